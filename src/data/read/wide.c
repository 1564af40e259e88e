/* A wide table: a row for each animal, and a column of 0 and 1 for each occasion. */
#include <string.h>

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/ids.h"
#include "data/read/roles.h"
#include "data/read/series.h"
#include "data/read/states.h"
#include "data/read/values.h"
#include "data/read/when.h"

typedef struct column_run {
    size_t first;
    size_t count;
} column_run;

/* ---- Finding the occasions ---- */

/* '0', '1' or '.'; a blank for an empty cell; otherwise a zero. */
static char plain_symbol(const cr_sheet *sheet, const char *cell)
{
    double value = 0;

    if (cell[0] == '\0' || (cell[1] == '\0' && (cell[0] == '0' || cell[0] == '1' || cell[0] == '.'))) {
        return (char)(cell[0] == '\0' ? ' ' : cell[0]);
    }
    if (cr_is_missing(cell)) {
        return '.';
    }
    if (cr_is_one_of(cell, "true|false|yes|no")) {
        return cr_is_one_of(cell, "true|yes") ? '1' : '0';
    }
    return (char)(!cr_cell_number(sheet, cell, &value) ? '\0' : value == 0 ? '0' : value == 1 ? '1' : '\0');
}

static bool holds_captures(const cr_reader *reader, const cr_sheet *sheet, column_run run)
{
    const bool has_states = cr_pools_states(reader) || cr_keeps_states(reader);
    size_t binary = 0;
    size_t other = 0;

    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            const char *cell = cr_cell_text(sheet, r, c);
            const char symbol = plain_symbol(sheet, cell);
            const bool state = has_states && symbol == '\0' && cr_is_state(cell, strlen(cell));
            binary += symbol == '0' || symbol == '1' || state;
            other += symbol == '\0' && !state;
        }
    }
    return binary > other;
}

/* The first run of occasion columns from this column on; one of no columns if there is none. */
static column_run next_run(const cr_reader *reader, const cr_sheet *sheet, size_t first)
{
    for (column_run run = {first, 0}; run.first < sheet->column_count; run.first += run.count) {
        run.count = 1;
        while (run.first + run.count < sheet->column_count &&
               cr_are_of_one_series(sheet, run.first, run.first + run.count)) {
            run.count++;
        }
        if (run.count >= 2 && holds_captures(reader, sheet, run)) {
            return run;
        }
    }
    return (column_run){sheet->column_count, 0};
}

bool cr_has_occasion_columns(const cr_reader *reader, const cr_sheet *sheet)
{
    return next_run(reader, sheet, 0).count > 0;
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

static caprecap_status read_given_run(cr_reader *reader, const cr_sheet *sheet, const char *given, column_run *run)
{
    const cr_list ends = cr_split(&reader->arena, given, ":");
    size_t last = 0;

    if (ends.count != 2) {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--columns cannot be '%.60s'; write FIRST:LAST", given);
    }
    caprecap_status status = find_end(reader, sheet, ends.items[0], &run->first);
    if (status == CAPRECAP_OK) {
        status = find_end(reader, sheet, ends.items[1], &last);
    }
    if (status == CAPRECAP_OK && last <= run->first) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--columns %.100s does not run from left to right over two or more; correct it", given);
    }
    run->count = last - run->first + 1;
    return status;
}

/* A slip in a header, such as "Juli3" after "Jun2", ends the run early. */
static void warn_of_neighbour(cr_reader *reader, const cr_sheet *sheet, size_t column)
{
    if (column >= sheet->column_count || strpbrk(sheet->columns[column].name, "0123456789") == NULL ||
        cr_column_is_empty(sheet, column)) {
        return;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (plain_symbol(sheet, cr_cell_text(sheet, r, column)) == '\0') {
            return;
        }
    }
    cr_warn_about(
        &reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = sheet->columns[column].name},
        "the column '%.60s' holds only 0 and 1, but its header is unlike those of the occasions beside it, so it is "
        "a covariate; if it is an occasion, give --columns FIRST:LAST",
        sheet->columns[column].name);
}

static caprecap_status find_run(cr_reader *reader, const cr_sheet *sheet, column_run *run)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_columns);

    if (given != NULL) {
        return read_given_run(reader, sheet, given, run);
    }
    *run = sheet->headless ? (column_run){0, sheet->column_count} : next_run(reader, sheet, 0);
    if (run->count == 0) {
        return cr_refuse(reader, CR_UNKNOWN_FORM, sheet->header_line,
                         "no run of occasions shows among the headers %s; give it with "
                         "--columns FIRST:LAST",
                         cr_list_headers(reader, sheet));
    }
    const column_run other = next_run(reader, sheet, run->first + run->count);
    if (other.count > 0) {
        return cr_refuse(reader, CR_AMBIGUOUS_FORM, sheet->header_line,
                         "the occasions may be '%.60s' to '%.60s', or '%.60s' to '%.60s'; say which with --columns "
                         "FIRST:LAST",
                         sheet->columns[run->first].name, sheet->columns[run->first + run->count - 1].name,
                         sheet->columns[other.first].name, sheet->columns[other.first + other.count - 1].name);
    }
    warn_of_neighbour(reader, sheet, run->first - 1);
    warn_of_neighbour(reader, sheet, run->first + run->count);
    return CAPRECAP_OK;
}

/* ---- Their times ---- */

/* The date or the year in a header, after any prefix, such as the X that R puts there; NULL if it has neither. */
static const char *time_in(const cr_reader *reader, const char *header, const char *first_header)
{
    const size_t prefix = strcspn(header, "0123456789");
    const char *rest = header + prefix;
    cr_written_date written;

    for (const char *at = header; at <= rest; at++) {
        const bool starts_word = at == header || at == rest || !cr_is_letter(at[-1]);
        if (starts_word && cr_scan_date(at, &written) &&
            (written.count == 3 || cr_option_given(reader->options, &cr_data_option_by))) {
            return at;
        }
    }
    const bool year = strlen(rest) == 4 && strspn(rest, "0123456789") == 4 &&
                      cr_is_year(1000 * (rest[0] - '0') + 100 * (rest[1] - '0') + 10 * (rest[2] - '0') + rest[3] - '0');
    for (size_t i = 0; year && i < prefix; i++) {
        if (cr_lower(header[i]) != cr_lower(first_header[i])) {
            return NULL;
        }
    }
    return year ? rest : NULL;
}

static caprecap_status find_occasions(cr_reader *reader, const cr_sheet *sheet, column_run run, cr_whens *whens)
{
    const cr_heading *columns = &sheet->columns[run.first];
    cr_index names = {.arena = &reader->arena};
    bool timed = !sheet->headless;

    *whens = (cr_whens){.count = run.count, .values = cr_alloc(&reader->arena, run.count, sizeof(cr_when))};
    for (size_t j = 0; whens->values != NULL && j < run.count; j++) {
        whens->values[j] = (cr_when){
            .text = time_in(reader, columns[j].name, columns[0].name), .line = sheet->header_line, .occasion = j};
        timed &= whens->values[j].text != NULL;
        if (cr_index_add(&names, columns[j].name, strlen(columns[j].name)) != j) {
            return cr_refuse_twins(reader, sheet, columns[j].name);
        }
    }
    if (reader->arena.failed || timed) {
        return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_find_occasions(reader, sheet, whens);
    }
    if (cr_option_given(reader->options, &cr_data_option_by)) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, sheet->header_line,
                         "--by pools dates, and not every header from '%.60s' to '%.60s' is a "
                         "date with a year; leave out --by, or write them as in 2021-05-14",
                         columns[0].name, columns[run.count - 1].name);
    }
    whens->occasions = run.count;
    whens->times = cr_doubles(&reader->arena, run.count);
    whens->labels = sheet->headless ? NULL : cr_alloc(&reader->arena, run.count, sizeof *whens->labels);
    for (size_t j = 0; !reader->arena.failed && j < run.count; j++) {
        whens->times[j] = (double)(j + 1);
        if (whens->labels != NULL) {
            whens->labels[j] = columns[j].name;
        }
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* ---- Reading the rows ---- */

typedef struct wide_table {
    column_run run;
    cr_whens whens;
    char empty; /* What an empty cell stands for. */
} wide_table;

static void settle_empty_cells(cr_reader *reader, const cr_sheet *sheet, wide_table *table)
{
    cr_repairs gapped = {0};
    bool any_zero = false;

    for (size_t r = 0; r < sheet->row_count; r++) {
        bool any_empty = false;
        for (size_t c = table->run.first; c < table->run.first + table->run.count; c++) {
            const char symbol = plain_symbol(sheet, cr_cell_text(sheet, r, c));
            any_zero |= symbol == '0';
            any_empty |= symbol == ' ';
        }
        if (any_empty) {
            cr_note_repair(&gapped, cr_line(sheet, r));
        }
    }
    table->empty = any_zero ? '.' : '0';
    cr_warn_of_repairs(reader, CR_EMPTY_CELL, gapped, "an empty cell was read as %s",
                       any_zero ? "a dot: the animal could not have been caught; if it was only missed, write 0"
                                : "0, since no occasion's cell holds a 0");
}

/* Where columns are pooled into one occasion, a capture outweighs a miss, and a miss outweighs a dot. */
static caprecap_status spell(cr_reader *reader, const cr_sheet *sheet, const void *context, size_t row, char *symbols)
{
    const wide_table *table = context;
    caprecap_status status = CAPRECAP_OK;

    memset(symbols, '.', table->whens.occasions);
    for (size_t c = 0; status == CAPRECAP_OK && c < table->run.count; c++) {
        const char *cell = cr_cell_text(sheet, row, table->run.first + c);
        char symbol = plain_symbol(sheet, cell);
        char *pooled = &symbols[table->whens.values[c].occasion];
        if ((symbol == '\0' || symbol == '1') && cr_keeps_states(reader)) {
            status = cr_read_on(reader, cr_spell_state(reader, cr_line(sheet, row), symbol == '1' ? "1" : cell,
                                                       table->whens.values[c].occasion, symbols));
            continue;
        }
        if (symbol == '\0' && (!cr_pools_states(reader) || !cr_is_state(cell, strlen(cell)))) {
            status = cr_read_on(
                reader, cr_refuse_symbol(reader, cr_cell_spot(sheet, row, table->run.first + c), cell, strlen(cell)));
            symbol = '1';
        }
        symbol = (char)(symbol == ' ' ? table->empty : symbol == '\0' ? *cell : symbol);
        *pooled = (char)((symbol != '0' && symbol != '.') || *pooled == '.' ? symbol : *pooled);
    }
    return status;
}

static caprecap_status check_ids(cr_reader *reader, cr_sheet *sheet)
{
    size_t id = CR_NONE;

    caprecap_status status = cr_find_ids(reader, sheet, &id);
    status = status == CAPRECAP_OK ? cr_refuse_repeated_ids(reader, sheet, id) : status;
    if (id != CR_NONE) {
        sheet->columns[id].used = true;
    }
    return status;
}

caprecap_status cr_read_wide(cr_reader *reader, cr_sheet *sheet)
{
    wide_table table = {0};
    cr_history_layout layout = {.form = "wide table", .spell = spell, .context = &table};

    caprecap_status status = find_run(reader, sheet, &table.run);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t c = table.run.first; c < table.run.first + table.run.count; c++) {
        sheet->columns[c].used = true;
    }
    status = cr_take_role(reader, sheet, CR_ROLE_FREQ, &layout.first_freq);
    if (status == CAPRECAP_OK) {
        status = check_ids(reader, sheet);
    }
    if (status == CAPRECAP_OK) {
        status = find_occasions(reader, sheet, table.run, &table.whens);
    }
    if (status == CAPRECAP_OK) {
        settle_empty_cells(reader, sheet, &table);
        layout.occasions = table.whens.occasions;
        layout.freq_count = layout.first_freq != CR_NONE;
        status = cr_read_histories(reader, sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        cr_keep_occasions(reader, &table.whens);
    }
    return status;
}
