/* A sheet of passes, as in electrofishing: a row for each site, and a column of catches for each pass. */
#include <string.h>

#include "data/read/forms.h"
#include "data/read/occasion_columns.h"
#include "data/read/order.h"
#include "data/read/row_groups.h"
#include "data/read/values.h"

/* Puts the sheet's columns in the order of the passes' numbers, which cannot start again as those of months do. */
static caprecap_status order_passes(cr_reader *reader, cr_sheet *sheet, cr_column_run run)
{
    cr_heading *columns = &sheet->columns[run.first];
    const cr_heading *given = cr_copy(&reader->arena, columns, run.count, sizeof *columns);
    const char **names = cr_alloc(&reader->arena, run.count, sizeof *names);
    size_t *places = cr_alloc(&reader->arena, run.count, sizeof *places);

    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t j = 0; j < run.count; j++) {
        names[j] = columns[j].name;
    }
    if (cr_judge_order(&reader->arena, names, run.count, places) != CR_IN_ORDER) {
        for (size_t j = 0; j < run.count; j++) {
            columns[places[j]] = given[j];
        }
        cr_warn(&reader->warnings, CR_OCCASION_ORDER,
                "the headers of the passes are out of order, and were sorted, from '%.60s' to '%.60s'; if that is "
                "wrong, --rename them",
                columns[0].name, columns[run.count - 1].name);
    }
    return CAPRECAP_OK;
}

/* Gaps at the end of a row are passes that were not fished. */
static size_t passes_in(const cr_sheet *sheet, cr_column_run run, size_t row)
{
    while (run.count > 0 && cr_is_dash(cr_cell_text(sheet, row, run.first + run.count - 1))) {
        run.count--;
    }
    return run.count;
}

static caprecap_status count_passes(cr_reader *reader, const cr_sheet *sheet, cr_column_run run, size_t *passes)
{
    *passes = passes_in(sheet, run, 0);
    for (size_t r = 1; r < sheet->row_count; r++) {
        const size_t own = passes_in(sheet, run, r);
        if (own != *passes) {
            const char *name = sheet->columns[run.first + (own < *passes ? own : *passes)].name;
            return cr_refuse_at(reader, CR_TABLE_SHAPE, (cr_spot){.line = cr_line(sheet, r), .column = name},
                                "this row has %zu passes, and the first has %zu; read the sites apart, with %s and "
                                "then %s",
                                own, *passes, cr_suggest(reader, &cr_data_option_where, "%s=", name),
                                cr_suggest(reader, &cr_data_option_where, "%s!=", name));
        }
    }
    return CAPRECAP_OK;
}

/* Without --group-by, the first column names the rows if it can, and otherwise their lines do. */
static caprecap_status name_rows(cr_reader *reader, cr_sheet *sheet, cr_column_run run, cr_row_groups *groups)
{
    const bool given = cr_option_given(reader->options, &cr_data_option_group_by);

    caprecap_status status = cr_group_rows(reader, sheet, groups);
    for (size_t r = 0; status == CAPRECAP_OK && given && r < sheet->row_count; r++) {
        if (groups->of_row[r] != r) {
            return cr_refuse(reader, CR_REPEATED_NAME, cr_line(sheet, r),
                             "'%.60s' is also in %s, and each row is a study of its own; add a column that tells them "
                             "apart to --group-by, or choose one with --where",
                             cr_index_key(&groups->names, groups->of_row[r]),
                             cr_line_name(reader, cr_line(sheet, groups->of_row[r])).text);
        }
    }
    for (int by_line = run.first == 0; status == CAPRECAP_OK && !given && sheet->row_count > 1 && by_line < 2;
         by_line++) {
        groups->names = (cr_index){.arena = &reader->arena};
        for (size_t r = 0; r < sheet->row_count; r++) {
            const cr_place line = cr_line_name(reader, cr_line(sheet, r));
            const char *name = by_line ? line.text : cr_cell_text(sheet, r, 0);
            cr_index_add(&groups->names, name, strlen(name));
        }
        if (groups->names.count == sheet->row_count && cr_index_find(&groups->names, "", 0) == CR_NONE) {
            break;
        }
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}

caprecap_status cr_read_passes(cr_reader *reader, cr_sheet *sheet)
{
    cr_column_run run = {0};
    cr_row_groups groups = {0};
    size_t passes = 0;

    caprecap_status status = cr_find_run(reader, sheet, true, &run);
    if (status == CAPRECAP_OK) {
        status = order_passes(reader, sheet, run);
    }
    if (status == CAPRECAP_OK) {
        status = count_passes(reader, sheet, run, &passes);
    }
    if (status == CAPRECAP_OK) {
        status = name_rows(reader, sheet, run, &groups);
    }
    if (status == CAPRECAP_OK) {
        status = cr_reader_new_dataset(reader, CR_DATA_TALLY, passes, sheet->row_count);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    reader->data->form = "sheet of passes";
    reader->data->catches_only = true;
    cr_keep_row_groups(reader, &groups);
    for (size_t r = 0; r < sheet->row_count; r++) {
        cr_counts *table = &reader->data->counts[r];
        for (size_t j = 0; status == CAPRECAP_OK && j < passes; j++) {
            status = cr_read_count(reader, sheet, r, run.first + j, &table->caught[j]);
            table->released[j] = table->caught[j];
        }
    }
    return status;
}
