#include "data/read/filter.h"

#include <string.h>

#include "core/words.h"
#include "data/read/roles.h"
#include "data/read/values.h"

static cr_sheet with_own_headings(cr_reader *reader, const cr_sheet *sheet)
{
    cr_sheet copy = *sheet;

    copy.columns = cr_copy(&reader->arena, sheet->columns, sheet->column_count, sizeof *sheet->columns);
    return copy;
}

/* Looks for the old name in `before`, so that two columns can swap their names. */
static caprecap_status rename_column(cr_reader *reader, const cr_sheet *before, const char *pair, cr_sheet *sheet)
{
    const cr_list names = cr_split(&reader->arena, pair, "=");
    size_t column = 0;

    if (names.count != 2 || *names.items[1] == '\0') {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--rename cannot be '%.60s'; write OLD=NEW", pair);
    }
    const caprecap_status status = cr_named_column(reader, before, &cr_data_option_rename, names.items[0], &column);
    if (status == CAPRECAP_OK) {
        sheet->columns[column].name = names.items[1];
        sheet->columns[column].is_named = true;
    }
    return status;
}

caprecap_status cr_apply_rename(cr_reader *reader, cr_sheet *sheet)
{
    caprecap_status status = CAPRECAP_OK;
    const char *value = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (value = cr_option_nth(reader->options, &cr_data_option_rename, n)) != NULL; n++) {
        const cr_list pairs = cr_split(&reader->arena, value, ",");
        const cr_sheet before = with_own_headings(reader, sheet);
        status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
        for (size_t i = 0; i < pairs.count && status == CAPRECAP_OK; i++) {
            status = rename_column(reader, &before, pairs.items[i], sheet);
        }
    }
    return status;
}

/* A binding names a data frame's factors as they were `before` any --rename. */
static caprecap_status mark_factors(cr_reader *reader, const cr_sheet *before, const char *value, cr_sheet *sheet)
{
    const bool one_name = cr_find_column(sheet, value) != CR_NONE || cr_find_column(before, value) != CR_NONE;
    const cr_list names = cr_split(&reader->arena, value, one_name ? "" : ",");

    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const bool renamed = cr_find_column(sheet, name) == CR_NONE && cr_find_column(before, name) != CR_NONE;
        size_t column = 0;
        const caprecap_status status =
            cr_named_column(reader, renamed ? before : sheet, &cr_data_option_factors, name, &column);
        if (status != CAPRECAP_OK) {
            return status;
        }
        sheet->columns[column].is_text = true;
    }
    return CAPRECAP_OK;
}

/* Cells are compared as text, since the id 007 is not 7. */
static bool has_value(const char *cell, const char *value)
{
    return cr_is_missing(value) ? cr_is_missing(cell) : strcmp(cell, value) == 0;
}

static caprecap_status keep_rows(cr_reader *reader, cr_sheet *sheet, const char *condition)
{
    const char *equals = strchr(condition, '=');
    size_t column = 0;
    size_t kept = 0;

    if (equals == NULL || equals == condition) {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--where cannot be '%.60s'; write COL=VALUE or COL!=VALUE",
                       condition);
    }
    const bool unequal = equals[-1] == '!';
    const char *name = cr_substring(&reader->arena, condition, (size_t)(equals - condition) - unequal);
    const cr_list value = cr_split(&reader->arena, equals + 1, "");
    cr_row *rows = cr_alloc(&reader->arena, sheet->row_count, sizeof *rows);
    const caprecap_status status = reader->arena.failed
                                       ? CAPRECAP_ERROR_MEMORY
                                       : cr_named_column(reader, sheet, &cr_data_option_where, name, &column);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (has_value(cr_cell_text(sheet, r, column), value.items[0]) != unequal) {
            rows[kept++] = sheet->rows[r];
        }
    }
    if (kept == 0 && sheet->row_count > 0) {
        return cr_refuse(reader, CR_NO_DATA, 0,
                         "--where %.100s leaves no rows; check the value, which is '%.60s' in %s %zu", condition,
                         cr_cell_text(sheet, 0, column), reader->line_word, cr_line(sheet, 0));
    }
    cr_warn(&reader->warnings, CR_ROWS_FILTERED, "--where %.100s left out %zu of %zu rows", condition,
            sheet->row_count - kept, sheet->row_count);
    sheet->rows = rows;
    sheet->row_count = kept;
    return CAPRECAP_OK;
}

static caprecap_status apply_where(cr_reader *reader, cr_sheet *sheet)
{
    caprecap_status status = CAPRECAP_OK;
    const char *condition = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (condition = cr_option_nth(reader->options, &cr_data_option_where, n)) != NULL; n++) {
        status = keep_rows(reader, sheet, condition);
    }
    return status;
}

caprecap_status cr_apply_filters(cr_reader *reader, cr_sheet *sheet)
{
    const cr_sheet before = with_own_headings(reader, sheet);
    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_apply_rename(reader, sheet);
    const char *value = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (value = cr_option_nth(reader->options, &cr_data_option_factors, n)) != NULL; n++) {
        status = mark_factors(reader, &before, value, sheet);
    }
    return status != CAPRECAP_OK ? status : apply_where(reader, sheet);
}

static bool is_in_an_earlier_row(const cr_sheet *sheet, size_t place, const char *label)
{
    for (size_t r = 0; r + 1 < sheet->row_count; r++) {
        if (strcmp(cr_row_cell(sheet->cells, &sheet->rows[r], place), label) == 0) {
            return true;
        }
    }
    return false;
}

/* Such a label, with no other word before it. In other rows too, "sum" is rather a season. */
static bool ends_with_total(const cr_sheet *sheet)
{
    const cr_row *row = &sheet->rows[sheet->row_count - 1];
    bool labelled = false;

    for (size_t place = 0; place < row->count; place++) {
        const char *cell = cr_row_cell(sheet->cells, row, place);
        if (cr_is_one_of(cell, "total|totals|total:|totals:|sum|sum:|grand total")) {
            labelled = labelled || !is_in_an_earlier_row(sheet, place, cell);
        } else if (cr_is_letter(*cell) && !cr_is_missing(cell) && !labelled) {
            return false;
        }
    }
    return labelled;
}

void cr_drop_total(cr_reader *reader, cr_sheet *sheet)
{
    if (sheet->row_count > 0 && ends_with_total(sheet)) {
        sheet->row_count--;
        cr_warn_of_repairs(reader, CR_TOTAL_SKIPPED, (cr_repairs){1, cr_line(sheet, sheet->row_count), NULL},
                           "a row of totals was left out");
    }
}
