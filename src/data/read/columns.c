/* Looking at the columns of a sheet that has been made. */
#include "data/read/sheet.h"

enum { MOST_LISTED = 30 };

bool cr_column_is_empty(const cr_sheet *sheet, size_t column)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (!cr_is_missing(cr_cell_text(sheet, r, column))) {
            return false;
        }
    }
    return true;
}

const char *cr_list_headers(cr_reader *reader, const cr_sheet *sheet)
{
    cr_text list = {0};

    for (size_t c = 0; c < sheet->column_count && c < MOST_LISTED; c++) {
        cr_text_printf(&list, "%s'%.40s'", c > 0 ? ", " : "", sheet->columns[c].name);
    }
    cr_text_add(&list, sheet->column_count > MOST_LISTED ? ", ..." : "");
    const char *kept = cr_keep_text(&reader->arena, &list);
    return kept == NULL ? "" : kept;
}
