/* A wide table: a row for each animal, and a column of 0 and 1 for each occasion. */
#include <string.h>

#include "core/words.h"
#include "data/read/coded.h"
#include "data/read/date.h"
#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/ids.h"
#include "data/read/months.h"
#include "data/read/occasion_columns.h"
#include "data/read/order.h"
#include "data/read/roles.h"
#include "data/read/states.h"
#include "data/read/union.h"
#include "data/read/values.h"
#include "data/read/when.h"

/* ---- The times of the occasions ---- */

/* The date or the year in a header, after any prefix, such as the X that R puts there; NULL if it has neither. */
static const char *time_in(const char *header, const char *first_header, bool pooled)
{
    const size_t prefix = strcspn(header, "0123456789");
    const char *rest = header + prefix;
    cr_written_date written;

    for (const char *at = header; at <= rest; at++) {
        const bool starts_word = at == header || at == rest || (!cr_is_letter(at[-1]) && (unsigned char)at[-1] < 0x80);
        if (starts_word && cr_scan_date(at, &written) && (written.count == 3 || pooled)) {
            return at;
        }
    }
    const size_t digits = strspn(rest, "0123456789");
    if (pooled && rest[digits] == '\0') { /* Such as 44269 or Mar-21. */
        if (digits > 4 || (digits == 2 && cr_month_named(header, cr_letter_span(header)) > 0)) {
            return digits > 4 ? rest : header;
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

static void warn_of_skipped_months(cr_reader *reader, const char *const *labels, size_t count)
{
    double *steps = cr_doubles(&reader->arena, count);
    const bool are_months = steps != NULL && cr_month_steps(labels, count, steps);
    cr_text intervals = {0};
    bool equal = true;

    for (size_t j = 0; are_months && j + 1 < count; j++) {
        cr_text_printf(&intervals, "%s%d", j > 0 ? "," : "", (int)steps[j]);
        equal &= steps[j] == steps[0];
    }
    if (!equal) {
        cr_warn(&reader->warnings, CR_INTERVALS_ASSUMED,
                "the occasions '%.60s' to '%.60s' count as equally far apart; if they are months, some are skipped, "
                "so give %s",
                labels[0], labels[count - 1],
                time_in(labels[0], labels[0], true) != NULL
                    ? "--by month"
                    : cr_suggest(reader, &cr_data_option_intervals, "%s", cr_text_string(&intervals)));
    }
    reader->arena.failed |= intervals.failed;
    cr_text_free(&intervals);
}

/* Headers that give no times stand one apart, in the order of the file unless that is plainly wrong. */
static caprecap_status order_headers(cr_reader *reader, const cr_sheet *sheet, cr_column_run run, cr_whens *whens)
{
    const char **names = cr_alloc(&reader->arena, run.count, sizeof *names);
    const char **sorted = cr_alloc(&reader->arena, run.count, sizeof *sorted);
    size_t *places = cr_alloc(&reader->arena, run.count, sizeof *places);

    whens->occasions = run.count;
    whens->times = cr_doubles(&reader->arena, run.count);
    if (reader->arena.failed || whens->values == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t j = 0; j < run.count; j++) {
        whens->times[j] = (double)(j + 1);
        names[j] = sheet->columns[run.first + j].name;
    }
    const cr_order order = cr_judge_order(&reader->arena, names, run.count, places);
    for (size_t j = 0; j < run.count; j++) {
        sorted[places[j]] = names[j];
        whens->values[j].occasion = order == CR_ORDER_MENDED ? places[j] : j;
    }
    whens->labels = sheet->headless ? NULL : order == CR_ORDER_MENDED ? sorted : names;
    if (order != CR_IN_ORDER) {
        const bool mended = order == CR_ORDER_MENDED;
        cr_text other = {0};
        for (size_t j = 0; j < run.count; j++) {
            cr_text_printf(&other, "%s%s", j > 0 ? "," : "", mended ? names[j] : sorted[j]);
        }
        cr_warn_of_repairs(reader, CR_OCCASION_ORDER, (cr_repairs){.count = 1, .line = sheet->header_line},
                           "the headers of the occasions are out of order, and were %s, from '%.60s' to '%.60s'; if "
                           "that is wrong, give %s",
                           mended ? "sorted" : "taken as they stand", mended ? sorted[0] : names[0],
                           (mended ? sorted : names)[run.count - 1],
                           cr_suggest(reader, &cr_data_option_occasion_order, "%s", cr_text_string(&other)));
        reader->arena.failed |= other.failed;
        cr_text_free(&other);
    }
    if (whens->labels != NULL && !cr_option_given(reader->options, &cr_data_option_intervals)) {
        warn_of_skipped_months(reader, whens->labels, run.count);
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Pairs stand in the order of the file, whatever their headers. */
static caprecap_status take_pairs(cr_reader *reader, cr_column_run run, cr_whens *whens)
{
    if (cr_option_given(reader->options, &cr_data_option_by) ||
        cr_option_given(reader->options, &cr_data_option_occasion_order)) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "the columns of live-dead pairs cannot be pooled or reordered; leave out --by and "
                         "--occasion-order, and give any times with --intervals");
    }
    *whens = (cr_whens){.count = run.count, .occasions = run.count};
    whens->values = cr_alloc(&reader->arena, run.count, sizeof *whens->values);
    for (size_t j = 0; whens->values != NULL && j < run.count; j++) {
        whens->values[j].occasion = j;
    }
    return whens->values == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

static caprecap_status find_occasions(cr_reader *reader, const cr_sheet *sheet, cr_column_run run, cr_whens *whens)
{
    const cr_heading *columns = &sheet->columns[run.first];
    cr_index names = {.arena = &reader->arena};
    const bool listed = cr_option_given(reader->options, &cr_data_option_occasion_order);
    const bool pooled = cr_option_given(reader->options, &cr_data_option_by);
    bool timed = listed || !sheet->headless;

    *whens = (cr_whens){.count = run.count, .values = cr_alloc(&reader->arena, run.count, sizeof(cr_when))};
    for (size_t j = 0; whens->values != NULL && j < run.count; j++) {
        whens->values[j] =
            (cr_when){.text = listed ? columns[j].name : time_in(columns[j].name, columns[0].name, pooled),
                      .line = sheet->header_line,
                      .occasion = j};
        timed &= whens->values[j].text != NULL;
        if (cr_index_add(&names, columns[j].name, strlen(columns[j].name)) != j) {
            return cr_refuse_twins(reader, sheet, columns[j].name);
        }
    }
    if (reader->arena.failed || timed) {
        return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_find_occasions(reader, sheet, whens);
    }
    if (pooled) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, sheet->header_line,
                         "--by pools dates, and not every header from '%.60s' to '%.60s' is a "
                         "date with a year; leave out --by, or write them as in 2021-05-14",
                         columns[0].name, columns[run.count - 1].name);
    }
    return order_headers(reader, sheet, run, whens);
}

/* ---- Reading the rows ---- */

typedef struct wide_table {
    cr_column_run run;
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
            const char symbol = cr_plain_symbol(sheet, table->run, cr_cell_text(sheet, r, c));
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
    const bool keeps_states = cr_keeps_states(reader);
    caprecap_status status = CAPRECAP_OK;

    memset(symbols, '.', table->whens.occasions);
    for (size_t c = 0; status == CAPRECAP_OK && c < table->run.count; c++) {
        const char *cell = cr_cell_text(sheet, row, table->run.first + c);
        char symbol = cr_plain_symbol(sheet, table->run, cell);
        char *pooled = &symbols[table->whens.values[c].occasion];
        if ((symbol == '\0' || symbol == '1') && keeps_states) {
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

/* A log whose column "id" only numbers its rows passes for a wide table, if it has flags such as swab1 and swab2. */
static void warn_of_other_ids(cr_reader *reader, const cr_sheet *sheet)
{
    const size_t other = cr_find_role(reader, sheet, CR_ROLE_ID);
    const size_t when = cr_find_role(reader, sheet, CR_ROLE_WHEN);

    if (other != CR_NONE && when != CR_NONE && !cr_option_given(reader->options, &cr_data_option_from) &&
        cr_share_of_single_ids(reader, sheet, other) < 1) {
        cr_warn_about(&reader->warnings, CR_DOUBTFUL_IDS, (cr_spot){.column = sheet->columns[other].name},
                      "each row counts as an animal, though '%.60s' repeats; if each is a capture, give %s %s, and "
                      "otherwise --from wide",
                      sheet->columns[other].name,
                      cr_suggest(reader, &cr_data_option_id, "%s", sheet->columns[other].name),
                      cr_suggest(reader, &cr_data_option_when, "%s", sheet->columns[when].name));
    }
}

/* Headers such as "May" or "night1" do not say that several files speak of the same occasions. */
static void warn_of_shared_headers(cr_reader *reader, const cr_sheet *sheet, cr_column_run run)
{
    const char *first = sheet->columns[run.first].name;

    for (const char *at = first; *at != '\0'; at++) {
        if (strspn(at, "0123456789") >= 4) {
            return;
        }
    }
    if (cr_may_share_occasions(reader) &&
        time_in(first, first, cr_option_given(reader->options, &cr_data_option_by)) == NULL && !sheet->headless &&
        !sheet->is_widened) {
        cr_warn_about(
            &reader->warnings, CR_OCCASIONS_SHARED, (cr_spot){.column = first},
            "'%.60s' to '%.60s' count as the same occasions in every file; if each file has its own, add "
            "its year to those headers, as in '%.60s 2020', and otherwise give --group-by file or --from wide",
            first, sheet->columns[run.first + run.count - 1].name, first);
    }
}

static caprecap_status check_ids(cr_reader *reader, cr_sheet *sheet)
{
    size_t id = CR_NONE;

    caprecap_status status = cr_find_ids(reader, sheet, &id);
    status = status == CAPRECAP_OK ? cr_refuse_repeated_ids(reader, sheet, id) : status;
    if (status == CAPRECAP_OK && id != CR_NONE) {
        sheet->columns[id].used = true;
        if (!cr_option_given(reader->options, &cr_data_option_id)) {
            warn_of_other_ids(reader, sheet);
        }
    }
    return status;
}

/* Numbers above 1 are rather catches than states where they have two digits, or the headers speak of passes. */
static caprecap_status refuse_catches(cr_reader *reader, const cr_sheet *sheet, cr_column_run run)
{
    const char *header = sheet->columns[run.first].name;
    const char *word = cr_substring(&reader->arena, header, cr_letter_span(header));
    const double most = word != NULL && cr_is_one_of(word, "pass|run|haul|catch|sweep|removal") ? 1 : 9;

    if (cr_expects_states(reader)) {
        return CAPRECAP_OK;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            const char *cell = cr_cell_text(sheet, r, c);
            double count = 0;
            if ((most < 9 || (cell[0] != '\0' && cell[1] != '\0')) && cr_cell_number(sheet, cell, &count) &&
                count > most) {
                return cr_refuse_at(reader, CR_BAD_SYMBOL, cr_cell_spot(sheet, r, c),
                                    "'%.60s' is '%.60s', which looks like a count; if each row has the catches of a "
                                    "site, give --from passes; if it is one animal, and any number but 0 a capture, "
                                    "as in multistate data, give --states pool",
                                    sheet->columns[c].name, cell);
            }
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_wide(cr_reader *reader, cr_sheet *sheet)
{
    wide_table table = {0};
    cr_history_layout layout = {.form = "wide table", .spell = spell, .context = &table};

    caprecap_status status = cr_find_run(reader, sheet, false, &table.run);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t c = table.run.first; c < table.run.first + table.run.count; c++) {
        sheet->columns[c].used = true;
    }
    status = refuse_catches(reader, sheet, table.run);
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_FREQ, &layout.first_freq);
    }
    if (status == CAPRECAP_OK) {
        status = check_ids(reader, sheet);
    }
    if (status == CAPRECAP_OK) {
        status = cr_reads_pairs(reader) ? take_pairs(reader, table.run, &table.whens)
                                        : find_occasions(reader, sheet, table.run, &table.whens);
    }
    if (status == CAPRECAP_OK) {
        warn_of_shared_headers(reader, sheet, table.run);
        settle_empty_cells(reader, sheet, &table);
        layout.occasions = table.whens.occasions;
        layout.freq_count = layout.first_freq != CR_NONE;
        status = cr_read_histories(reader, sheet, &layout);
    }
    if (status == CAPRECAP_OK && !cr_reads_pairs(reader)) {
        cr_keep_occasions(reader, &table.whens);
    }
    return status;
}
