/* Datasets from rows that a program hands over one at a time. */
#include <stdlib.h>
#include <string.h>

#include "data/read/detect.h"
#include "data/read/encoding.h"

/* The first row of its cells is the header, and counts as row 0. */
struct caprecap_builder {
    cr_cells cells;
    size_t column_count;
    size_t rows_added;
    size_t rows_removed; /* They stay among the rows, without any cell. */
};

static caprecap_status add_row(caprecap_builder *builder, const char *const *row, size_t number, caprecap_error **error)
{
    cr_cells *cells = &builder->cells;
    const size_t length = cells->text.length;

    for (size_t c = 0; c < builder->column_count && !cells->text.failed && cells->text.length <= CR_MOST_BYTES; c++) {
        const size_t start = cells->text.length;
        cr_add_decoded(&cells->text, row[c] == NULL ? "" : row[c], row[c] == NULL ? 0 : strlen(row[c]));
        cr_cells_end_cell(cells, start);
    }
    const bool too_large = cells->text.length > CR_MOST_BYTES;
    if (!cells->text.failed && !too_large) {
        cr_cells_end_row(cells, number);
    }
    if (!cells->text.failed && !too_large) {
        return CAPRECAP_OK;
    }
    cells->text.failed = false;
    cells->text.length = length;
    cells->count = cells->open;
    return too_large
               ? cr_fail_at(error, CR_TOO_LARGE, (cr_spot){.line = number},
                            "row %zu: the rows pass the limit of %zu MB; split them", number, CR_MOST_BYTES / 1000000)
               : cr_fail_memory(error);
}

caprecap_status caprecap_builder_new(size_t column_count, const char *const *columns, caprecap_builder **builder,
                                     caprecap_error **error)
{
    if (builder == NULL) {
        return cr_fail_null(error, __func__, "builder");
    }
    *builder = NULL;
    if (columns == NULL) {
        return cr_fail_null(error, __func__, "columns");
    }
    if (column_count == 0 || column_count > CR_MOST_COLUMNS) {
        return cr_fail(error, CR_BAD_ARGUMENT, "%s: there are %zu columns; give from 1 to %d", __func__, column_count,
                       CR_MOST_COLUMNS);
    }
    for (size_t c = 0; c < column_count; c++) {
        if (columns[c] == NULL) {
            return cr_fail(error, CR_BAD_ARGUMENT, "%s: column %zu has no name; give each one", __func__, c + 1);
        }
    }
    caprecap_builder *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return cr_fail_memory(error);
    }
    made->column_count = column_count;
    caprecap_status status = add_row(made, columns, 0, error);
    if (status == CAPRECAP_OK && made->cells.row_count == 0) {
        status = cr_fail(error, CR_BAD_ARGUMENT, "%s: no column has a name; give each one", __func__);
    }
    if (status != CAPRECAP_OK) {
        caprecap_builder_free(made);
        return status;
    }
    *builder = made;
    return CAPRECAP_OK;
}

caprecap_status caprecap_builder_add(caprecap_builder *builder, const char *const *cells, caprecap_error **error)
{
    if (builder == NULL || cells == NULL) {
        return cr_fail_null(error, __func__, builder == NULL ? "builder" : "cells");
    }
    const caprecap_status status = add_row(builder, cells, builder->rows_added + 1, error);
    builder->rows_added += status == CAPRECAP_OK;
    return status;
}

caprecap_status caprecap_builder_remove(caprecap_builder *builder, size_t line, caprecap_error **error)
{
    if (builder == NULL) {
        return cr_fail_null(error, __func__, "builder");
    }
    const size_t place = cr_cells_find_line(&builder->cells, line);
    cr_row *row = place == CR_NONE ? NULL : &builder->cells.rows[place];
    if (line == 0 || line > builder->rows_added || (row != NULL && row->count == 0)) {
        return cr_fail(error, CR_BAD_ARGUMENT, "%s: there is no row %zu; give one from 1 to %zu that is still there",
                       __func__, line, builder->rows_added);
    }
    if (row != NULL) { /* An empty row was never kept. */
        row->count = 0;
        builder->rows_removed++;
    }
    return CAPRECAP_OK;
}

/* A view of the cells, without the rows that were taken out. False if memory ran out. */
static bool view_rows(const caprecap_builder *builder, cr_arena *arena, cr_cells *view)
{
    *view = builder->cells;
    if (builder->rows_removed == 0) {
        return true;
    }
    view->rows = cr_alloc(arena, builder->cells.row_count, sizeof *view->rows);
    view->row_count = 0;
    for (size_t r = 0; view->rows != NULL && r < builder->cells.row_count; r++) {
        if (builder->cells.rows[r].count > 0) {
            view->rows[view->row_count++] = builder->cells.rows[r];
        }
    }
    return view->rows != NULL;
}

caprecap_status caprecap_dataset_from_builder(const caprecap_builder *builder, const caprecap_options *options,
                                              caprecap_dataset **data, caprecap_error **error)
{
    cr_reader reader;
    cr_cells cells;
    cr_sheet sheet = {0};

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (builder == NULL) {
        return cr_fail_null(error, __func__, "builder");
    }
    caprecap_status status = cr_reader_start_rows(&reader, options);
    if (status == CAPRECAP_OK) {
        status = view_rows(builder, &reader.arena, &cells) ? cr_sheet_under_header(&reader, &cells, &sheet)
                                                           : CAPRECAP_ERROR_MEMORY;
    }
    return cr_reader_finish(&reader, status == CAPRECAP_OK ? cr_read_sheet(&reader, &sheet, CR_FORM_UNKNOWN) : status,
                            data, error);
}

void caprecap_builder_free(caprecap_builder *builder)
{
    if (builder != NULL) {
        cr_cells_free(&builder->cells);
        free(builder);
    }
}
