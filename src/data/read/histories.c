#include "data/read/histories.h"

#include <math.h>
#include <string.h>

#include "data/pairs.h"
#include "data/read/coded.h"
#include "data/read/covariates.h"
#include "data/read/ids.h"
#include "data/read/losses.h"
#include "data/read/states.h"
#include "data/read/values.h"

typedef struct collector {
    cr_reader *reader;
    const cr_sheet *sheet;
    const cr_history_layout *layout;
    cr_losses losses;
    bool pool_states;
    bool seen[128]; /* The symbols that were read as captures. */
    char *symbols;
    uint16_t *marks;
    uint8_t *events; /* Beside them; NULL unless states are kept. */
    uint32_t *rows;  /* The row of each history. */
    size_t row_capacity;
    cr_repairs never_caught;
    cr_repairs of_no_animal;
} collector;

bool cr_is_state(const char *symbol, size_t length)
{
    for (size_t i = 1; i < length; i++) {
        if (!cr_is_digit(symbol[i])) {
            return false;
        }
    }
    return cr_is_letter(*symbol) || (cr_is_digit(*symbol) && *symbol != '0');
}

caprecap_status cr_refuse_symbol(cr_reader *reader, cr_spot spot, const char *symbol, size_t length)
{
    const int shown = length < 60 ? (int)length : 60;

    if (cr_is_state(symbol, length)) {
        reader->hint = "states";
        return cr_refuse_at(
            reader, CR_UNSUPPORTED_DATA, spot,
            "a history holds '%.*s', as data with states do; correct it if it is a slip, or else use the "
            "method 'multistate'%s, give --coding states to describe or convert them, or give --states "
            "pool to read every state as a capture",
            shown, symbol,
            length == 1 && strchr("2LR", *symbol) != NULL ? " (for tags, 'double-tag' and --coding tags)" : "");
    }
    return cr_refuse_at(reader, CR_BAD_SYMBOL, spot,
                        "a history holds '%.*s'; write 1 for a capture, 0 for none, and a dot where there "
                        "could have been none",
                        shown, symbol);
}

static caprecap_status read_event(collector *rows, cr_history *history, size_t occasion)
{
    uint8_t *event = &rows->events[history->captures];

    rows->marks[history->captures++] = (uint16_t)occasion;
    *event = rows->reader->row_events[occasion];
    return rows->symbols[occasion] == CR_NUMBERED_SYMBOL
               ? CAPRECAP_OK
               : cr_number_state(rows->reader, history->line, &rows->symbols[occasion], 1, event);
}

/* Most histories are of 0 and 1 alone, which need no branch that is hard to predict. False for any other. */
static bool read_plain_symbols(const collector *rows, cr_history *history)
{
    const size_t K = rows->layout->occasions;
    const char *symbols = rows->symbols;
    uint16_t *marks = rows->marks;
    size_t captures = 0;

    for (size_t j = 0; j < K; j++) {
        if ((symbols[j] | 1) != '1') {
            return false;
        }
        marks[captures] = (uint16_t)j;
        captures += symbols[j] == '1';
    }
    history->captures = (uint16_t)captures;
    return true;
}

static caprecap_status read_symbols(collector *rows, cr_history *history)
{
    const size_t K = rows->layout->occasions;
    bool dotted = false;

    if (cr_has_pairs(rows->reader->data)) {
        return cr_read_pairs(rows->reader, rows->symbols, history, rows->marks, rows->events);
    }
    if (rows->events == NULL && read_plain_symbols(rows, history)) {
        return CAPRECAP_OK;
    }
    for (size_t j = 0; j < K; j++) {
        const char symbol = rows->symbols[j];
        if (symbol == '0' || symbol == '.') {
            dotted |= symbol == '.';
        } else if (rows->events != NULL && (symbol == CR_NUMBERED_SYMBOL || cr_is_state(&symbol, 1))) {
            const caprecap_status status = read_event(rows, history, j);
            if (status != CAPRECAP_OK) {
                return status;
            }
        } else if (symbol == '1' || (rows->pool_states && cr_is_state(&symbol, 1))) {
            rows->seen[(unsigned char)symbol] = true;
            rows->marks[history->captures++] = (uint16_t)j;
        } else {
            return cr_refuse_symbol(rows->reader, (cr_spot){.line = history->line, .column = rows->layout->column},
                                    &rows->symbols[j], cr_utf8_length(&rows->symbols[j], K - j));
        }
    }
    for (size_t j = 0; dotted && j < K; j++) {
        if (rows->symbols[j] == '.') {
            rows->marks[history->captures + history->dots++] = (uint16_t)j;
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status add_history(collector *rows, size_t row, cr_history history, double freq)
{
    caprecap_dataset *data = rows->reader->data;

    if (freq == 0) {
        return CAPRECAP_OK;
    }
    if (history.captures == 0) {
        cr_note_repair(&rows->never_caught, history.line);
        return CAPRECAP_OK;
    }
    history.freq = fabs(freq);
    history.lost |= freq < 0;
    if (history.lost && cr_has_pairs(data) && rows->events[history.captures - 1] == CR_FOUND_DEAD) {
        return cr_read_on(rows->reader, cr_refuse_lost_death(rows->reader, history.line));
    }
    if (!cr_grow(&rows->reader->arena, &rows->rows, &rows->row_capacity, data->history_count + 1, sizeof *rows->rows) ||
        !cr_dataset_add_events(data, history, rows->marks, rows->events)) {
        return CAPRECAP_ERROR_MEMORY;
    }
    rows->rows[data->history_count - 1] = (uint32_t)row;
    return CAPRECAP_OK;
}

static caprecap_status read_row(collector *rows, size_t row)
{
    const cr_history_layout *layout = rows->layout;
    cr_reader *reader = rows->reader;
    cr_history history = {.line = (uint32_t)cr_line(rows->sheet, row)};
    bool any_animal = false;

    caprecap_status status = layout->spell(reader, rows->sheet, layout->context, row, rows->symbols);
    if (status == CAPRECAP_OK) {
        status = read_symbols(rows, &history);
    }
    const bool is_sound = status == CAPRECAP_OK;
    status = cr_read_on(reader, status);
    if (status == CAPRECAP_OK) {
        status = cr_read_loss(reader, rows->sheet, &rows->losses, row, &history.lost);
    }
    for (; status == CAPRECAP_OK && history.group < reader->data->groups; history.group++) {
        double freq = 1;
        if (layout->freq_count > 0) {
            status = cr_read_frequency(reader, rows->sheet, row, layout->first_freq + history.group, &freq);
        }
        status = status == CAPRECAP_OK && is_sound ? add_history(rows, row, history, freq) : status;
        any_animal |= freq != 0;
    }
    if (!any_animal) {
        cr_note_repair(&rows->of_no_animal, history.line);
    }
    return status;
}

static caprecap_status name_groups(cr_reader *reader, const cr_sheet *sheet, const cr_history_layout *layout)
{
    caprecap_dataset *data = reader->data;
    cr_index names = {.arena = &reader->arena};

    if (layout->freq_count < (layout->named_groups ? 1 : 2)) {
        return CAPRECAP_OK;
    }
    data->group_names = cr_alloc(&data->arena, data->groups, sizeof *data->group_names);
    for (size_t group = 0; data->group_names != NULL && group < data->groups; group++) {
        const char *name = sheet->columns[layout->first_freq + group].name;
        if (cr_index_add(&names, name, strlen(name)) != group) {
            return cr_refuse(reader, CR_REPEATED_NAME, 0,
                             "two groups are named '%.60s'; give each its own name with --groups", name);
        }
        data->group_names[group] = cr_string(&data->arena, name);
    }
    return data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

static caprecap_status start_states(cr_reader *reader)
{
    const caprecap_status status = cr_start_states(reader);

    if (status == CAPRECAP_OK && cr_index_find(&reader->states, "0", 1) != CR_NONE) {
        return cr_fail(&reader->error, CR_BAD_OPTION,
                       "--states lists 0, which in a history means that the animal was not seen; leave it out");
    }
    return status;
}

/* One of them may well have meant "no", or "found dead". */
static void warn_of_pooled_states(const collector *rows)
{
    cr_text states = {0};

    for (size_t symbol = '2'; symbol < CR_COUNT(rows->seen); symbol++) {
        if (rows->seen[symbol]) {
            cr_text_add_item(&states, (char[]){(char)symbol, '\0'});
        }
    }
    if (states.length > 0) {
        cr_warn(&rows->reader->warnings, CR_STATES_POOLED, "--states pool read each of these as a live capture: %s",
                cr_text_string(&states));
    }
    rows->reader->arena.failed |= states.failed;
    cr_text_free(&states);
}

static caprecap_status check_whole(const collector *rows)
{
    cr_reader *reader = rows->reader;
    const bool in_doubt =
        rows->layout->may_be_pairs && !cr_option_given(reader->options, &cr_data_option_from) && !cr_reads_tags(reader);
    const cr_history *death = in_doubt ? cr_first_paired_death(reader->data) : NULL;

    if (death != NULL) {
        reader->hint = cr_coding_name(CR_PAIRS);
        return cr_refuse(reader, CR_UNSUPPORTED_DATA, death->line,
                         "these histories look like live-dead pairs (LDLD); use the method 'live-dead', 'recovery' or "
                         "'known-fate', give --coding ldld to describe or convert them, or if each symbol is an "
                         "occasion of live captures, give the form with --from");
    }
    warn_of_pooled_states(rows);
    cr_warn_of_repairs(reader, CR_EMPTY_HISTORY, rows->never_caught, "a history without a capture was left out");
    cr_warn_of_repairs(reader, CR_EMPTY_HISTORY, rows->of_no_animal, "a history with a frequency of 0 was left out");
    return reader->data->history_count > 0
               ? CAPRECAP_OK
               : cr_refuse(reader, CR_NO_DATA, 0,
                           "there are no animals; give a history with a 1 and a frequency other than 0");
}

static caprecap_status start_dataset(cr_reader *reader, const cr_sheet *sheet, const cr_history_layout *layout)
{
    const size_t groups = layout->freq_count > 0 ? layout->freq_count : 1;

    if (!cr_reads_pairs(reader)) {
        return cr_reader_new_dataset(reader, CR_DATA_HISTORIES, layout->occasions, groups);
    }
    if (layout->occasions % 2 == 1) {
        return cr_refuse(reader, CR_HISTORY_LENGTH, cr_line(sheet, 0),
                         "the histories have %zu symbol%s, and live-dead pairs have two for each occasion; correct "
                         "them, or if each symbol is an occasion of live captures, use a method such as 'cjs'",
                         layout->occasions, layout->occasions == 1 ? "" : "s");
    }
    return cr_start_pairs(reader, layout->occasions / 2, groups);
}

static caprecap_status read_histories(cr_reader *reader, cr_sheet *sheet, const cr_history_layout *layout)
{
    collector rows = {.reader = reader, .sheet = sheet, .layout = layout, .pool_states = cr_pools_states(reader)};

    caprecap_status status = start_dataset(reader, sheet, layout);
    if (status != CAPRECAP_OK) {
        return status;
    }
    reader->data->form = layout->form;
    for (size_t group = 0; group < layout->freq_count; group++) {
        sheet->columns[layout->first_freq + group].used = true;
    }
    rows.symbols = cr_alloc(&reader->arena, layout->occasions, 1);
    rows.marks = cr_alloc(&reader->arena, layout->occasions, sizeof *rows.marks);
    rows.events = cr_keeps_states(reader) || cr_reads_pairs(reader)
                      ? cr_alloc(&reader->arena, layout->occasions, sizeof *rows.events)
                      : NULL;
    status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : name_groups(reader, sheet, layout);
    if (status == CAPRECAP_OK) {
        status = start_states(reader);
    }
    if (status == CAPRECAP_OK) {
        status = cr_find_losses(reader, sheet, &rows.losses);
    }
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        status = cr_step(reader, CR_READING_ROWS, r, sheet->row_count);
        status = status == CAPRECAP_OK ? read_row(&rows, r) : status;
    }
    if (status == CAPRECAP_OK) {
        cr_keep_ids(reader, sheet, rows.rows);
        status = check_whole(&rows);
    }
    if (status == CAPRECAP_OK && cr_reads_tags(reader)) {
        status = cr_settle_tags(reader);
    }
    for (size_t c = 0; status == CAPRECAP_OK && c < sheet->column_count; c++) {
        status = sheet->columns[c].used ? CAPRECAP_OK : cr_add_covariate(reader, sheet, c, rows.rows);
    }
    return status;
}

/* A few other symbols among plain captures are more likely slips than states. */
static bool is_nearly_plain(const caprecap_dataset *data)
{
    enum { ROWS_PER_SLIP = 50 };
    size_t with_ones = 0;
    size_t with_others = 0;

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        size_t ones = 0;
        for (size_t c = 0; c < history->captures; c++) {
            ones += cr_same(data->event_labels[cr_events(data, history)[c]], CR_PLAIN_LABEL);
        }
        with_ones += ones > 0;
        with_others += ones < history->captures;
    }
    return with_ones > 0 && with_others <= 1 + with_ones / ROWS_PER_SLIP;
}

/* Whether the states are called 2, and L or R. */
static bool are_named_as_tags(const caprecap_dataset *data)
{
    size_t both = 0;
    size_t sides = 0;

    for (size_t e = 0; e < data->event_count; e++) {
        both += cr_same(data->event_labels[e], "2");
        sides += cr_same(data->event_labels[e], "L") || cr_same(data->event_labels[e], "R");
    }
    return both > 0 && sides > 0 && both + sides == data->event_count;
}

static caprecap_status read_again(cr_reader *reader, cr_sheet *sheet, const cr_history_layout *layout,
                                  const char *coding, size_t warnings)
{
    caprecap_error_free(reader->error);
    caprecap_dataset_free(reader->data);
    reader->error = NULL;
    reader->data = NULL;
    reader->states = (cr_index){0};
    reader->warnings.count = warnings;
    reader->found = coding;
    return read_histories(reader, sheet, layout);
}

/* Under --coding detect, histories are read again as their refusal suggests. */
caprecap_status cr_read_histories(cr_reader *reader, cr_sheet *sheet, const cr_history_layout *layout)
{
    const size_t warnings = reader->warnings.count;

    caprecap_status status = read_histories(reader, sheet, layout);
    if (status != CAPRECAP_ERROR_DATA || reader->hint == NULL || reader->faults != NULL ||
        !cr_has_coding(reader, "detect") || cr_expects_states(reader) || cr_reads_pairs(reader)) {
        return status;
    }
    status = read_again(reader, sheet, layout, reader->hint, warnings);
    if (status != CAPRECAP_OK || reader->data->arena.failed) {
        return status;
    }
    if (cr_reads_pairs(reader)) {
        cr_warn(&reader->warnings, CR_CODING_GUESSED,
                "these histories were read as live-dead pairs (LDLD); if each symbol is an occasion of live captures, "
                "give the form with --from");
        return CAPRECAP_OK;
    }
    return is_nearly_plain(reader->data)     ? read_again(reader, sheet, layout, NULL, warnings)
           : are_named_as_tags(reader->data) ? read_again(reader, sheet, layout, cr_coding_name(CR_TAGS), warnings)
                                             : CAPRECAP_OK;
}

size_t cr_commonest(cr_reader *reader, size_t count, size_t (*size_of)(const void *context, size_t index),
                    const void *context)
{
    /* Sizes past every limit share the last counter. */
    enum { COUNTERS = CR_MOST_COLUMNS + 2 };
    uint32_t *seen = cr_alloc(&reader->arena, COUNTERS, sizeof *seen);
    size_t best = 0;
    size_t most = 0;

    for (int pass = 0; seen != NULL && pass < 2; pass++) {
        for (size_t i = 0; i < count; i++) {
            const size_t size = size_of(context, i);
            uint32_t *counter = &seen[size < COUNTERS ? size : COUNTERS - 1];
            if (pass == 0) {
                ++*counter;
            } else if (*counter > most) {
                most = *counter;
                best = size;
            }
        }
    }
    return best;
}
