/* The m-array and the batch table: releases in rows, and their recaptures in a column for each later occasion. */

#include <math.h>

#include "data/read/forms.h"
#include "data/read/roles.h"
#include "data/read/stack.h"
#include "data/read/triangle.h"
#include "data/read/values.h"

typedef struct trellis {
    cr_kind kind;
    cr_stack stack;
    size_t caught;
    size_t released; /* CR_NONE where the releases are on the diagonal. */
    size_t *columns; /* For each occasion; that of the first is only there in a triangle. */
} trellis;

static caprecap_status find_columns(cr_reader *reader, cr_sheet *sheet, trellis *layout)
{
    const char letter = layout->kind == CR_DATA_BATCH ? 'r' : 'm';
    const size_t K = layout->stack.occasions;

    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *name = sheet->columns[c].name;
        const size_t J = sheet->columns[c].used ? 0 : cr_numbered_header(name, letter);
        if (J > K) {
            return cr_refuse_at(
                reader, CR_TABLE_SHAPE, (cr_spot){.line = sheet->header_line, .column = name},
                "there is a column '%.60s', but only %zu row%s; give a row for every occasion, the last "
                "too",
                name, K, K == 1 ? "" : "s");
        }
        if (J > 0 && layout->columns[J - 1] != CR_NONE) {
            return cr_refuse_twins(reader, sheet, name);
        }
        if (J > 0) {
            layout->columns[J - 1] = c;
            sheet->columns[c].used = true;
        }
    }
    for (size_t j = 1; j < K; j++) {
        if (layout->columns[j] == CR_NONE) {
            return cr_refuse(
                reader, CR_MISSING_COLUMN, sheet->header_line,
                "there are %zu rows, but no column '%c%zu'; give a column for each occasion after the first", K, letter,
                j + 1);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status read_release(cr_reader *reader, const cr_sheet *sheet, const trellis *layout, size_t row,
                                    size_t i, cr_counts *table)
{
    const size_t K = table->occasions;
    const bool diagonal = layout->released == CR_NONE;
    double total = 0;

    const size_t source = diagonal ? layout->columns[i] : layout->released;
    caprecap_status status = diagonal && i + 1 == K && cr_is_dash(cr_cell_text(sheet, row, source))
                                 ? CAPRECAP_OK
                                 : cr_read_count(reader, sheet, row, source, &table->released[i]);
    for (size_t j = 0; status == CAPRECAP_OK && j < K; j++) {
        const size_t column = layout->columns[j];
        if (j <= i && column != CR_NONE && !diagonal && !cr_is_void(sheet, cr_cell_text(sheet, row, column))) {
            status = cr_read_on(
                reader,
                cr_refuse_at(reader, CR_IMPOSSIBLE_COUNTS, cr_cell_spot(sheet, row, column),
                             "'%.60s' is %.60s, but animals released at occasion %zu can only be recaptured later; "
                             "leave the cell empty",
                             sheet->columns[column].name, cr_cell_text(sheet, row, column), i + 1));
        }
        if (j <= i) {
            continue;
        }
        status = cr_read_count(reader, sheet, row, column, &table->cells[i * K + j]);
        table->recaptured[j] += table->cells[i * K + j];
        total = table->cells[i * K + j] + (layout->kind == CR_DATA_BATCH ? 0 : total);
        if (status == CAPRECAP_OK && total > table->released[i]) {
            status = cr_read_on(
                reader, cr_refuse_at(reader, CR_IMPOSSIBLE_COUNTS, cr_cell_spot(sheet, row, column),
                                     "more were recaptured (%.0f %s '%.60s') than released (%.0f); %s", total,
                                     layout->kind == CR_DATA_BATCH ? "in" : "up to", sheet->columns[column].name,
                                     table->released[i],
                                     layout->kind == CR_DATA_BATCH
                                         ? "correct the one or the other"
                                         : "an m-array counts only an animal's first recapture after each release"));
            total = table->recaptured[j] = NAN;
        }
    }
    return status;
}

static void count_only_marked(cr_reader *reader, cr_counts *table)
{
    table->caught[table->occasions - 1] = table->recaptured[table->occasions - 1];
    cr_warn(&reader->warnings, CR_LAST_CATCH_UNKNOWN,
            "the table does not say how many unmarked animals were caught on the last occasion, so none are counted; "
            "survival does not depend on it, but for abundance give that occasion a row, and a count under 'caught'");
}

static caprecap_status read_catch(cr_reader *reader, const cr_sheet *sheet, const trellis *layout, size_t row, size_t i,
                                  cr_counts *table)
{
    if (layout->caught != CR_NONE) {
        const caprecap_status status = cr_read_count(reader, sheet, row, layout->caught, &table->caught[i]);
        return status != CAPRECAP_OK ? status : cr_check_catch(reader, cr_line(sheet, row), table, i);
    }
    table->caught[i] = table->released[i] + (layout->kind == CR_DATA_BATCH ? table->recaptured[i] : 0);
    if (!(table->recaptured[i] > table->caught[i])) {
        return CAPRECAP_OK;
    }
    if (i + 1 < table->occasions) {
        return cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, cr_line(sheet, row),
                         "more were recaptured at this occasion (%.0f) than released (%.0f); if some were lost on "
                         "capture, add a column 'caught'",
                         table->recaptured[i], table->released[i]);
    }
    count_only_marked(reader, table);
    return CAPRECAP_OK;
}

static caprecap_status find_layout(cr_reader *reader, cr_sheet *sheet, trellis *layout)
{
    const bool has_releases = cr_find_role(reader, sheet, CR_ROLE_RELEASED) != CR_NONE;
    const cr_triangle triangle = has_releases ? (cr_triangle){0} : cr_find_triangle(sheet);
    caprecap_status status = CAPRECAP_OK;

    if (triangle.occasions > 0) {
        sheet->rows = triangle.rows;
        sheet->row_count = triangle.row_count;
    }
    layout->columns = cr_alloc(&reader->arena, sheet->row_count + 1, sizeof *layout->columns);
    if (layout->columns == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t j = 0; j <= sheet->row_count; j++) {
        layout->columns[j] = j < triangle.occasions ? triangle.first_column + j : CR_NONE;
        if (j < triangle.occasions) {
            sheet->columns[layout->columns[j]].used = true;
        }
    }
    if (triangle.occasions == 0) {
        status = cr_require_role(reader, sheet, CR_ROLE_RELEASED, &layout->released);
    }
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_CAUGHT, &layout->caught);
    }
    if (status == CAPRECAP_OK) {
        status = cr_find_stack(reader, sheet, &layout->stack);
    }
    if (status != CAPRECAP_OK || triangle.occasions == 0) {
        return status != CAPRECAP_OK ? status : find_columns(reader, sheet, layout);
    }
    layout->stack.trail = triangle.occasions - triangle.row_count;
    return layout->stack.groups == 1
               ? CAPRECAP_OK
               : cr_refuse(reader, CR_TABLE_SHAPE, 0,
                           "the rows of a triangle are of several groups; give each its own table");
}

static caprecap_status read_trellis(cr_reader *reader, cr_sheet *sheet, cr_kind kind)
{
    trellis layout = {.kind = kind, .released = CR_NONE};

    caprecap_status status = find_layout(reader, sheet, &layout);
    if (status == CAPRECAP_OK) {
        status = cr_start_tables(reader, sheet, &layout.stack, kind);
    }
    for (size_t n = 0; status == CAPRECAP_OK && n < sheet->row_count; n++) {
        cr_counts *table = &reader->data->counts[n / layout.stack.occasions];
        const size_t i = n % layout.stack.occasions;
        status = read_release(reader, sheet, &layout, layout.stack.rows[n], i, table);
        if (status == CAPRECAP_OK) {
            status = cr_read_on(reader, read_catch(reader, sheet, &layout, layout.stack.rows[n], i, table));
        }
    }
    if (status == CAPRECAP_OK && layout.stack.trail > 0) {
        count_only_marked(reader, reader->data->counts);
    }
    return status;
}

caprecap_status cr_read_m_array(cr_reader *reader, cr_sheet *sheet)
{
    return read_trellis(reader, sheet, CR_DATA_M_ARRAY);
}

caprecap_status cr_read_batch(cr_reader *reader, cr_sheet *sheet)
{
    return read_trellis(reader, sheet, CR_DATA_BATCH);
}
