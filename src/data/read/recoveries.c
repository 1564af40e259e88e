/* A recovery matrix as a table: a row for each release, with its deaths in a column for each interval. */
#include "core/words.h"
#include "data/coding.h"
#include "data/read/cohorts.h"
#include "data/read/forms.h"
#include "data/read/roles.h"
#include "data/read/stack.h"
#include "data/read/values.h"

typedef struct matrix {
    cr_stack stack;
    size_t released;
    size_t intervals;
    size_t *columns; /* For each interval. */
    double *deaths;  /* Of one row. */
} matrix;

static caprecap_status find_columns(cr_reader *reader, cr_sheet *sheet, matrix *layout)
{
    layout->columns = cr_alloc(&reader->arena, sheet->column_count + 1, sizeof *layout->columns);
    layout->deaths = cr_doubles(&reader->arena, sheet->column_count);
    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t j = 0; j <= sheet->column_count; j++) {
        layout->columns[j] = CR_NONE;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        const size_t J = sheet->columns[c].used ? 0 : cr_numbered_header(sheet->columns[c].name, 'd');
        layout->intervals = J > layout->intervals ? J : layout->intervals;
        if (J > 0 && J <= sheet->column_count) {
            if (layout->columns[J - 1] != CR_NONE) {
                return cr_refuse_twins(reader, sheet, sheet->columns[c].name);
            }
            layout->columns[J - 1] = c;
            sheet->columns[c].used = true;
        }
    }
    for (size_t j = 0; j < layout->intervals || j < layout->stack.occasions; j++) {
        if (layout->columns[j] == CR_NONE) {
            return cr_refuse(reader, CR_MISSING_COLUMN, sheet->header_line,
                             "there is no column 'd%zu'; give one for the recoveries of each interval, from d1 to at "
                             "least that of the last release",
                             j + 1);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status read_cohort(cr_reader *reader, const cr_sheet *sheet, const matrix *layout, size_t place)
{
    const size_t row = layout->stack.rows[place];
    const size_t i = place % layout->stack.occasions;
    cr_release cohort = {cr_line(sheet, row), place / layout->stack.occasions, i, 0, layout->intervals - i,
                         layout->deaths};

    caprecap_status status = cr_read_count(reader, sheet, row, layout->released, &cohort.released);
    for (size_t j = 0; j < layout->intervals && status == CAPRECAP_OK; j++) {
        const size_t column = layout->columns[j];
        if (j >= i) {
            status = cr_read_count(reader, sheet, row, column, &layout->deaths[j - i]);
        } else if (!cr_is_void(sheet, cr_cell_text(sheet, row, column))) {
            status = cr_read_on(
                reader, cr_refuse_at(reader, CR_IMPOSSIBLE_COUNTS, cr_cell_spot(sheet, row, column),
                                     "'%.60s' is %.60s, but animals released at occasion %zu cannot be recovered "
                                     "before it; leave the cell empty, and start the row's counts at d%zu",
                                     sheet->columns[column].name, cr_cell_text(sheet, row, column), i + 1, i + 1));
        }
    }
    return status != CAPRECAP_OK ? status : cr_add_release(reader, cohort);
}

caprecap_status cr_read_recoveries(cr_reader *reader, cr_sheet *sheet)
{
    matrix layout = {0};

    caprecap_status status = cr_require_role(reader, sheet, CR_ROLE_RELEASED, &layout.released);
    if (status == CAPRECAP_OK) {
        status = cr_find_stack(reader, sheet, &layout.stack);
    }
    if (status == CAPRECAP_OK) {
        status = find_columns(reader, sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        layout.stack.trail = layout.intervals + 1 - layout.stack.occasions;
        status = cr_start_tables(reader, sheet, &layout.stack, CR_DATA_HISTORIES);
    }
    if (status == CAPRECAP_OK) {
        cr_set_coding(reader->data, CR_PAIRS, false);
        reader->data->form = "recovery matrix";
        reader->is_grouped = true;
    }
    for (size_t place = 0; place < sheet->row_count && status == CAPRECAP_OK; place++) {
        status = read_cohort(reader, sheet, &layout, place);
    }
    return status;
}
