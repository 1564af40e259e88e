#include "data/read/sheet.h"

#include <string.h>

#include "core/words.h"
#include "data/read/roles.h"

/* Rows may be short, so a small file could otherwise stand for a vast table. */
enum { FREE_CELLS = 30000000, MOST_SPARSENESS = 16 };

/* The cells up to the last one that is filled. */
static size_t filled_width(const cr_cells *cells, const cr_row *row)
{
    size_t width = row->count;

    while (width > 0 && *cr_row_cell(cells, row, width - 1) == '\0') {
        width--;
    }
    return width;
}

static bool is_zeros_and_ones(const cr_cells *cells, const cr_row *row)
{
    for (size_t c = 0; c < row->count; c++) {
        const char *cell = cr_row_cell(cells, row, c);
        if (!cr_is_missing(cell) && (strchr("01.", cell[0]) == NULL || cell[1] != '\0')) {
            return false;
        }
    }
    return true;
}

static bool heads_a_lone_column(const cr_cells *cells, const cr_row *row)
{
    const char *name = cr_row_cell(cells, row, 0);
    return row->count == 1 && (cr_names_role(name, CR_ROLE_CH) || cr_names_role(name, CR_ROLE_CAUGHT));
}

/* The first row that is no title. */
static size_t header_row(const cr_cells *cells)
{
    const bool one_column = cells->rows[cells->row_count - 1].count == 1;

    for (size_t r = 0; r < cells->row_count; r++) {
        const cr_row *row = &cells->rows[r];
        if (one_column && heads_a_lone_column(cells, row) && r + 1 < cells->row_count && row[1].count == 1 &&
            !heads_a_lone_column(cells, &row[1])) {
            return r;
        }
        if (cr_filled_count(cells, row) > 1 || is_zeros_and_ones(cells, row)) {
            const bool under_row_names = r > 0 && cells->rows[r - 1].count == 2 && row->count == 2 &&
                                         *cr_row_cell(cells, &cells->rows[r - 1], 0) == '\0';
            const bool under_ch = r > 0 && cr_same_header(cr_row_cell(cells, &cells->rows[r - 1], 0), "ch");
            return under_row_names || under_ch ? r - 1 : r;
        }
        if (r > 0 && cr_is_digit(*cr_row_cell(cells, row, 0)) && row->count == 1 &&
            strspn(cr_row_cell(cells, row, 0), "01.") == strlen(cr_row_cell(cells, row, 0))) {
            return r - 1; /* A table of one column, whose data have begun. */
        }
    }
    return 0;
}

caprecap_status cr_check_table_size(cr_reader *reader, size_t rows, size_t width, size_t cells)
{
    if (width > CR_MOST_COLUMNS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "there are %zu columns, and the limit is %d; remove some", width,
                         CR_MOST_COLUMNS);
    }
    if ((double)width * (double)rows > FREE_CELLS + MOST_SPARSENESS * (double)cells) {
        return cr_refuse(reader, CR_TOO_LARGE, 0,
                         "%zu rows of %zu columns pass the limit of %d cells for a table that is almost empty; remove "
                         "the columns that are not needed",
                         rows, width, FREE_CELLS);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_sheet_of_rows(cr_reader *reader, const cr_cells *cells, size_t first, size_t width, cr_sheet *sheet)
{
    *sheet = (cr_sheet){
        .cells = cells, .separator = ' ', .row_count = cells->row_count - first, .rows = cells->rows + first};
    const caprecap_status status = cr_check_table_size(reader, sheet->row_count, width, cells->count);
    if (status != CAPRECAP_OK) {
        return status;
    }
    sheet->columns = cr_alloc(&reader->arena, width, sizeof *sheet->columns);
    for (size_t c = 0; c < width && !reader->arena.failed; c++) {
        sheet->columns[sheet->column_count++] =
            (cr_heading){.name = cr_format(&reader->arena, "column%zu", c + 1), .place = c};
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* R's write.table() gives its row names, which are distinct, no cell in the header. */
static bool has_unheaded_row_names(cr_reader *reader, const cr_cells *cells, size_t header)
{
    const size_t width = cells->rows[header].count + 1;
    cr_index names = {.arena = &reader->arena};
    bool last_is_filled = false;

    for (size_t r = header + 1; r < cells->row_count; r++) {
        const cr_row *row = &cells->rows[r];
        if (row->count != width) {
            return false;
        }
        last_is_filled |= *cr_row_cell(cells, row, width - 1) != '\0';
    }
    for (size_t r = header + 1; last_is_filled && r < cells->row_count; r++) {
        const char *name = cr_row_cell(cells, &cells->rows[r], 0);
        if (cr_index_add(&names, name, strlen(name)) != r - header - 1) {
            return false;
        }
    }
    return last_is_filled && (names.count > 1 || cr_same(cr_index_key(&names, 0), "1"));
}

caprecap_status cr_refuse_row(cr_reader *reader, const cr_row *row, size_t count, size_t width, char separator)
{
    return cr_refuse(reader, CR_ROW_LENGTH, row->line, "this row has %zu cell%s, and the table has %zu column%s; %s",
                     count, count == 1 ? "" : "s", width, width == 1 ? "" : "s",
                     count < width ? "give it a cell for each, with NA for a missing value"
                     : separator == ','
                         ? "remove the extra ones, or put quotes around a cell that holds a comma"
                         : "remove the extra ones, or put quotes around a cell that holds the separator");
}

/* In a workbook the widest row sets the width; in text, no row may be wider than the first. */
static caprecap_status measure(cr_reader *reader, const cr_cells *cells, size_t first, char separator, size_t *width)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = first; status == CAPRECAP_OK && r < cells->row_count; r++) {
        const cr_row *row = &cells->rows[r];
        if (row->count > *width && filled_width(cells, row) > *width) {
            if (separator != CR_NOT_SPLIT) {
                status = cr_read_on(reader, cr_refuse_row(reader, row, filled_width(cells, row), *width, separator));
            } else {
                *width = filled_width(cells, row);
            }
        }
    }
    return status;
}

/* Names the columns, and leaves out those without a name that are empty or hold row names. */
static void name_columns(cr_sheet *sheet, const cr_row *header, size_t shift)
{
    size_t kept = 0;
    bool first = true;

    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *name = c < shift ? "" : cr_row_cell(sheet->cells, header, c - shift);
        if (*name == '\0' && cr_column_is_empty(sheet, c)) {
            continue;
        }
        if (*name != '\0' && !sheet->headless) {
            sheet->columns[c].name = name;
            sheet->columns[c].is_named = true;
        }
        if (*name != '\0' || !first || sheet->headless) {
            sheet->columns[kept++] = sheet->columns[c];
        }
        first = false;
    }
    sheet->column_count = kept;
}

caprecap_status cr_sheet_from_cells(cr_reader *reader, const cr_cells *cells, size_t first, char separator,
                                    cr_sheet *sheet)
{
    *sheet = (cr_sheet){.cells = cells};
    if (cells->row_count == 0) {
        return cr_refuse(reader, CR_NO_DATA, 0, "it is empty; give a table with a header and at least one row");
    }
    const size_t top = reader->is_settings || first > 0 ? first : header_row(cells);
    const cr_row *header = &cells->rows[top];
    const bool headless = is_zeros_and_ones(cells, header);
    const size_t shift = !headless && separator != CR_NOT_SPLIT && has_unheaded_row_names(reader, cells, top);
    size_t width = header->count + shift;

    caprecap_status status = measure(reader, cells, top, separator, &width);
    if (status == CAPRECAP_OK) {
        status = cr_sheet_of_rows(reader, cells, headless ? top : top + 1, width, sheet);
    }
    if (status == CAPRECAP_OK) {
        sheet->separator = separator;
        sheet->headless = headless;
        sheet->header_line = header->line;
        name_columns(sheet, header, shift);
        cr_warn_of_repairs(reader, CR_TITLE_SKIPPED, (cr_repairs){top, cells->rows[0].line, NULL},
                           "a title above the header was left out");
    }
    return status;
}

caprecap_status cr_sheet_without_header(cr_reader *reader, const cr_cells *cells, char separator, cr_sheet *sheet)
{
    size_t width = cells->rows[0].count;

    caprecap_status status = measure(reader, cells, 0, separator, &width);
    if (status == CAPRECAP_OK) {
        status = cr_sheet_of_rows(reader, cells, 0, width, sheet);
        sheet->separator = separator;
    }
    return status;
}

caprecap_status cr_sheet_under_header(cr_reader *reader, const cr_cells *cells, cr_sheet *sheet)
{
    const caprecap_status status = cr_sheet_of_rows(reader, cells, 1, cells->rows[0].count, sheet);

    if (status == CAPRECAP_OK) {
        sheet->separator = CR_NOT_SPLIT;
        name_columns(sheet, &cells->rows[0], 0);
    }
    return status;
}
