#include "data/read/header.h"

#include "core/words.h"
#include "data/read/detect.h"
#include "data/read/filter.h"
#include "data/read/roles.h"

enum { MOST_NOTES = 30 };

/* A row above that is just as full may be data, as where the header was sorted in with the rest. */
static bool stands_out(const cr_cells *cells, size_t row)
{
    const size_t filled = cr_filled_count(cells, &cells->rows[row]);

    for (size_t r = 0; r < row; r++) {
        if (cr_filled_count(cells, &cells->rows[r]) == filled) {
            return false;
        }
    }
    return true;
}

/* A row of data can pass for a header: zeros and ones are a series, and "captured" names a role. */
static bool may_be_data(const cr_reader *reader, const cr_sheet *sheet, cr_form form)
{
    if (form == CR_FORM_WIDE) {
        return cr_find_role(reader, sheet, CR_ROLE_ID) == CR_NONE;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (cr_is_digit(*sheet->columns[c].name)) {
            return true;
        }
    }
    return false;
}

/* Tries the cells with a reader of its own, whose warnings and refusals nobody sees. */
static cr_form try_header(cr_reader *reader, const cr_cells *cells, size_t first, char separator)
{
    cr_form form = CR_FORM_UNKNOWN;
    cr_reader trial;
    cr_sheet sheet = {0};

    cr_reader_start(&trial, NULL, reader->options);
    caprecap_status status = cr_sheet_from_cells(&trial, cells, first, separator, &sheet);
    if (status == CAPRECAP_OK) {
        status = cr_apply_rename(&trial, &sheet);
    }
    if (status == CAPRECAP_OK && sheet.row_count > 0) {
        form = cr_detect_form(&trial, &sheet);
        form = first > 0 && may_be_data(&trial, &sheet, form) ? CR_FORM_UNKNOWN : form;
    }
    reader->arena.failed |= cr_reader_end(&trial, status, NULL) == CAPRECAP_ERROR_MEMORY;
    return form;
}

cr_header cr_find_header(cr_reader *reader, const cr_cells *cells, char separator)
{
    for (size_t first = 0; first <= MOST_NOTES && first < cells->row_count; first++) {
        const cr_form form = stands_out(cells, first) ? try_header(reader, cells, first, separator) : CR_FORM_UNKNOWN;
        if (form != CR_FORM_UNKNOWN) {
            return (cr_header){first, form};
        }
    }
    return (cr_header){0, CR_FORM_UNKNOWN};
}
