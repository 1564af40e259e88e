#include "data/read/short_rows.h"

#include "data/read/occasion_columns.h"
#include "data/read/roles.h"
#include "data/read/values.h"

/* The number of cells that a row cannot do without. Where misses are left empty, it needs none of the occasions'. */
static size_t cells_needed(const cr_reader *reader, const cr_sheet *sheet)
{
    static const cr_role roles[] = {CR_ROLE_CH, CR_ROLE_FREQ, CR_ROLE_ID, CR_ROLE_WHEN, CR_ROLE_DETECTED};
    const cr_column_run run = cr_next_run(reader, sheet, 0);
    size_t last = run.count > 0 && run.signs == NULL ? run.first + run.count - 1 : 0;

    if (reader->is_settings || sheet->separator == ' ' || sheet->headless ||
        cr_option_given(reader->options, &cr_data_option_columns)) {
        last = sheet->column_count - 1; /* Between blanks, any of the cells may be the one that is empty. */
    }
    for (size_t i = 0; i < CR_COUNT(roles); i++) {
        const size_t column = cr_find_role(reader, sheet, roles[i]);
        last = column != CR_NONE && column > last ? column : last;
    }
    return sheet->columns[last].place + 1;
}

typedef enum cell_kind { EMPTY, NUMBER, WORD } cell_kind;

static cell_kind kind_of(const cr_sheet *sheet, const cr_row *row, size_t place)
{
    const char *cell = cr_row_cell(sheet->cells, row, place);
    double value = 0;

    return cr_is_missing(cell) ? EMPTY : cr_cell_number(sheet, cell, &value) ? NUMBER : WORD;
}

/* Its last cell is unlike that of a whole row, but like the next there. */
static bool has_skipped_a_cell(const cr_sheet *sheet, const cr_row *row, const cr_row *whole)
{
    const cell_kind last = kind_of(sheet, row, row->count - 1);
    const cell_kind due = kind_of(sheet, whole, row->count - 1);

    return last != EMPTY && due != EMPTY && last != due && last == kind_of(sheet, whole, row->count);
}

caprecap_status cr_check_short_rows(cr_reader *reader, const cr_sheet *sheet)
{
    const size_t width = sheet->column_count == 0 ? 0 : sheet->columns[sheet->column_count - 1].place + 1;
    const cr_row *whole = NULL;
    cr_repairs short_rows = {0};
    bool any_short = false;

    for (size_t r = 0; sheet->separator != CR_NOT_SPLIT && !sheet->is_joined && r < sheet->row_count; r++) {
        any_short |= sheet->rows[r].count < width;
        whole = whole == NULL && sheet->rows[r].count >= width ? &sheet->rows[r] : whole;
    }
    const size_t needed = any_short ? cells_needed(reader, sheet) : 0;
    for (size_t r = 0; r < sheet->row_count && needed > 0; r++) {
        const cr_row *row = &sheet->rows[r];
        if (row->count < needed || (row->count < width && whole != NULL && has_skipped_a_cell(sheet, row, whole))) {
            const caprecap_status status =
                cr_read_on(reader, cr_refuse_row(reader, row, row->count, width, sheet->separator));
            if (status != CAPRECAP_OK) {
                return status;
            }
        } else if (row->count < width) {
            cr_note_repair(&short_rows, row->line);
        }
    }
    cr_warn_of_repairs(reader, CR_ROW_LENGTH, short_rows,
                       "a row ends before the header does, and its last cells were read as empty; if it lacks others, "
                       "give it a cell for each column");
    return CAPRECAP_OK;
}
