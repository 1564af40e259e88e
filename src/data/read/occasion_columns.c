#include "data/read/occasion_columns.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/read/histories.h"
#include "data/read/roles.h"
#include "data/read/series.h"
#include "data/read/states.h"
#include "data/read/values.h"

/* Such letters could be states, but then there would be others, and 0 for an animal that was not seen. */
typedef struct cr_signs {
    const char *yes;
    const char *no;
} cr_signs;

static const cr_signs sign_sets[] = {
    {"x|+|\xC3\x97|\xE2\x9C\x93|\xE2\x9C\x94|\xE2\x88\x9A", "0|-|\xE2\x80\x93"}, /* Crosses and ticks. */
    {"y|j", "n"},
    {"t", "f"},
};

char cr_plain_symbol(const cr_sheet *sheet, cr_column_run run, const char *cell)
{
    double value = 0;

    if (cell[0] == '\0' || (cell[1] == '\0' && (cell[0] == '0' || cell[0] == '1' || cell[0] == '.'))) {
        return (char)(cell[0] == '\0' ? ' ' : cell[0]);
    }
    if (cr_is_missing(cell)) {
        return '.';
    }
    if (run.signs != NULL) {
        return cr_is_one_of(cell, run.signs->yes) ? '1' : '0';
    }
    if (cr_cell_number(sheet, cell, &value)) {
        return (char)(value == 0 ? '0' : value == 1 ? '1' : '\0');
    }
    const cr_answer answer = cell[1] == '\0' ? CR_NEITHER : cr_yes_or_no(cell);
    return (char)(answer == CR_YES ? '1' : answer == CR_NO ? '0' : '\0');
}

const char *cr_sign_of_miss(cr_column_run run)
{
    return run.signs == NULL || *run.signs->no == '0' ? "0" : run.signs->no;
}

static bool is_written_in(const cr_sheet *sheet, cr_column_run run, const cr_signs *signs)
{
    bool any = false;

    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            const char *cell = cr_cell_text(sheet, r, c);
            const bool yes = cr_is_one_of(cell, signs->yes);
            if (!yes && !cr_is_missing(cell) && !cr_same(cell, ".") && !cr_is_one_of(cell, signs->no)) {
                return false;
            }
            any |= yes;
        }
    }
    return any;
}

static cr_column_run with_signs(const cr_reader *reader, const cr_sheet *sheet, cr_column_run run)
{
    const bool has_states = cr_expects_states(reader);

    for (size_t i = 0; !has_states && run.count > 0 && run.signs == NULL && i < CR_COUNT(sign_sets); i++) {
        run.signs = is_written_in(sheet, run, &sign_sets[i]) ? &sign_sets[i] : NULL;
    }
    return run;
}

static bool holds_captures(const cr_reader *reader, const cr_sheet *sheet, cr_column_run run)
{
    const bool pooled = cr_expects_states(reader);
    size_t binary = 0;
    size_t other = 0;

    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            const char *cell = cr_cell_text(sheet, r, c);
            const char symbol = cr_plain_symbol(sheet, run, cell);
            const bool state = pooled && symbol == '\0' && cr_is_state(cell, strlen(cell));
            binary += symbol == '0' || symbol == '1' || state;
            other += symbol == '\0' && !state;
        }
    }
    return binary > other;
}

static bool holds_counts(const cr_sheet *sheet, cr_column_run run)
{
    bool any = false;

    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            const char *cell = cr_cell_text(sheet, r, c);
            double value = 0;
            const bool is_count = cr_read_thousands(cell, ",", &value) || cr_read_thousands(cell, ".", &value) ||
                                  cr_read_grouped(cell, &value) || cr_cell_number(sheet, cell, &value);
            if (!cr_is_dash(cell) && (!is_count || value < 0 || value != floor(value))) {
                return false;
            }
            any |= value > 0;
        }
    }
    return any;
}

/* The next two or more columns whose headers are a series. */
static cr_column_run next_series(const cr_sheet *sheet, size_t first)
{
    for (cr_column_run run = {.first = first}; run.first < sheet->column_count; run.first += run.count) {
        run.count = 1;
        while (run.first + run.count < sheet->column_count &&
               cr_are_of_one_series(sheet, run.first, run.first + run.count)) {
            run.count++;
        }
        if (run.count >= 2) {
            return run;
        }
    }
    return (cr_column_run){.first = sheet->column_count};
}

cr_column_run cr_next_run(const cr_reader *reader, const cr_sheet *sheet, size_t first)
{
    cr_column_run run = with_signs(reader, sheet, next_series(sheet, first));

    while (run.count > 0 && !holds_captures(reader, sheet, run)) {
        run = with_signs(reader, sheet, next_series(sheet, run.first + run.count));
    }
    return run;
}

cr_column_run cr_next_run_of_counts(const cr_sheet *sheet, size_t first)
{
    cr_column_run run = next_series(sheet, first);

    while (run.count > 0 && !holds_counts(sheet, run)) {
        run = next_series(sheet, run.first + run.count);
    }
    return run;
}

/* A header, or failing that, a column's number. */
static caprecap_status find_end(cr_reader *reader, const cr_sheet *sheet, const char *name, size_t *column)
{
    double number = 0;

    if (cr_find_column(sheet, name) == CR_NONE && name[strspn(name, "0123456789")] == '\0' &&
        cr_cell_number(sheet, name, &number) && number >= 1 && number <= (double)sheet->column_count) {
        *column = (size_t)number - 1;
        return CAPRECAP_OK;
    }
    return cr_named_column(reader, sheet, &cr_data_option_columns, name, column);
}

static caprecap_status read_given_run(cr_reader *reader, const cr_sheet *sheet, const char *given, cr_column_run *run)
{
    const cr_list ends = cr_split(&reader->arena, given, ":");
    size_t last = 0;

    *run = (cr_column_run){0};
    if (ends.count != 2) {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--columns cannot be '%.60s'; write FIRST:LAST", given);
    }
    caprecap_status status = find_end(reader, sheet, ends.items[0], &run->first);
    if (status == CAPRECAP_OK) {
        status = find_end(reader, sheet, ends.items[1], &last);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (last <= run->first) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--columns %.100s does not run from left to right over two or more; correct it", given);
    }
    run->count = last - run->first + 1;
    *run = with_signs(reader, sheet, *run);
    return CAPRECAP_OK;
}

static const char *suggest_columns(cr_reader *reader, const cr_sheet *sheet, size_t first, size_t last)
{
    return cr_suggest(reader, &cr_data_option_columns, "%s:%s", sheet->columns[first].name, sheet->columns[last].name);
}

/* A slip in a header, such as "Jnu3" after "Jun2", ends the run early. So does a header that is missing. */
static void warn_of_neighbour(cr_reader *reader, const cr_sheet *sheet, cr_column_run run, size_t column)
{
    const bool before = column < run.first;

    if (column >= sheet->column_count || cr_column_is_empty(sheet, column) ||
        (strpbrk(sheet->columns[column].name, "0123456789") == NULL && !cr_may_be_month(sheet, run.first, column))) {
        return;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        if (run.signs == NULL
                ? cr_plain_symbol(sheet, run, cell) == '\0'
                : !cr_is_missing(cell) && !cr_is_one_of(cell, run.signs->yes) && !cr_is_one_of(cell, run.signs->no)) {
            return;
        }
    }
    cr_warn_about(
        &reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = sheet->columns[column].name},
        "the column '%.60s' holds only 0 and 1, but its header is unlike those of the occasions beside it, "
        "so it is a covariate; if it is an occasion, give %s",
        sheet->columns[column].name,
        suggest_columns(reader, sheet, before ? column : run.first, before ? run.first + run.count - 1 : column));
}

caprecap_status cr_find_run(cr_reader *reader, const cr_sheet *sheet, bool of_counts, cr_column_run *run)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_columns);

    if (given != NULL) {
        return read_given_run(reader, sheet, given, run);
    }
    *run = sheet->headless ? (cr_column_run){.count = sheet->column_count}
           : of_counts     ? cr_next_run_of_counts(sheet, 0)
                           : cr_next_run(reader, sheet, 0);
    if (run->count == 0) {
        return cr_refuse(reader, CR_MISSING_COLUMN, sheet->header_line,
                         "no run of occasions shows among the headers %s; give it with --columns FIRST:LAST",
                         cr_list_headers(reader, sheet));
    }
    const size_t end = run->first + run->count;
    const cr_column_run other = of_counts ? cr_next_run_of_counts(sheet, end) : cr_next_run(reader, sheet, end);
    if (other.count > 0) {
        const size_t last = other.first + other.count - 1;
        return cr_refuse(reader, CR_AMBIGUOUS_COLUMN, sheet->header_line,
                         "more than one run of columns could be the occasions; give %s or %s, or for both and all "
                         "between them, %s",
                         suggest_columns(reader, sheet, run->first, end - 1),
                         suggest_columns(reader, sheet, other.first, last),
                         suggest_columns(reader, sheet, run->first, last));
    }
    if (!of_counts) {
        warn_of_neighbour(reader, sheet, *run, run->first - 1);
        warn_of_neighbour(reader, sheet, *run, end);
    }
    return CAPRECAP_OK;
}
