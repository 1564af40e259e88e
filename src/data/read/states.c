#include "data/read/states.h"

#include <string.h>

#include "data/read/coded.h"
#include "data/read/records.h"
#include "data/read/roles.h"
#include "data/read/values.h"

/* The event of a capture whose row has not been read yet. */
enum { UNREAD = CR_MOST_EVENTS };

bool cr_pools_states(const cr_reader *reader)
{
    return cr_option_is(reader->options, &cr_data_option_states, "pool");
}

bool cr_keeps_states(const cr_reader *reader)
{
    return !cr_pools_states(reader) && (cr_option_given(reader->options, &cr_data_option_states) ||
                                        cr_option_given(reader->options, &cr_data_option_state_column) ||
                                        cr_has_coding(reader, "states") || cr_reads_tags(reader));
}

/* Letters that stand alone are told apart by case, but "Marsh" beside "marsh" is more often a slip. */
static void warn_of_similar(cr_reader *reader, size_t line, const char *label)
{
    const caprecap_dataset *data = reader->data;

    for (size_t e = 0; line > 0 && label[1] != '\0' && e < data->event_count; e++) {
        if (cr_same_header(label, data->event_labels[e])) {
            cr_warn_of_repairs(reader, CR_SIMILAR_LABELS, (cr_repairs){.count = 1, .line = line},
                               "the state '%.60s' is much like '%.60s', and they count as two; if they are one, write "
                               "them alike",
                               label, data->event_labels[e]);
        }
    }
}

static caprecap_status add_label(cr_reader *reader, size_t line, const char *text, size_t length)
{
    caprecap_dataset *data = reader->data;

    if (data->event_count == CR_MOST_EVENTS) {
        return cr_refuse(reader, CR_TOO_LARGE, line, "there are more than %d states, which is the limit; pool some",
                         CR_MOST_EVENTS);
    }
    const size_t number = cr_index_add(&reader->states, text, length);
    const char *label = number == CR_NONE ? NULL : cr_string(&data->arena, cr_index_key(&reader->states, number));
    if (label == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    warn_of_similar(reader, line, label);
    data->event_labels[data->event_count++] = label;
    return CAPRECAP_OK;
}

caprecap_status cr_start_states(cr_reader *reader)
{
    caprecap_dataset *data = reader->data;
    cr_list listed = {0};

    if (!cr_keeps_states(reader)) {
        return CAPRECAP_OK;
    }
    reader->states.arena = &reader->arena;
    reader->row_events = cr_alloc(&reader->arena, data->occasions, sizeof *reader->row_events);
    data->event_labels = cr_alloc(&data->arena, CR_MOST_EVENTS, sizeof *data->event_labels);
    data->event_count = 0;
    caprecap_status status = reader->row_events == NULL || data->event_labels == NULL
                                 ? CAPRECAP_ERROR_MEMORY
                                 : cr_option_names(reader, &cr_data_option_states, &listed);
    for (size_t i = 0; status == CAPRECAP_OK && i < listed.count; i++) {
        const char *label = listed.items[i];
        if (cr_index_find(&reader->states, label, strlen(label)) != CR_NONE) {
            return cr_fail(&reader->error, CR_BAD_OPTION, "--states lists '%.60s' twice; give each state once", label);
        }
        status = add_label(reader, 0, label, strlen(label));
    }
    data->events_are_listed = listed.count > 0;
    return status;
}

caprecap_status cr_number_state(cr_reader *reader, size_t line, const char *label, size_t length, uint8_t *event)
{
    const size_t number = cr_index_find(&reader->states, label, length);

    *event = (uint8_t)(number == CR_NONE ? reader->data->event_count : number);
    if (number != CR_NONE) {
        return CAPRECAP_OK;
    }
    if (reader->data->events_are_listed) {
        return cr_refuse(reader, CR_BAD_SYMBOL, line,
                         "the state '%.*s' is not among those of --states (%.100s); add it there, or correct it here",
                         length < 60 ? (int)length : 60, label,
                         cr_option_text(reader->options, &cr_data_option_states));
    }
    return add_label(reader, line, label, length);
}

static caprecap_status refuse_two(cr_reader *reader, size_t line, uint8_t first, uint8_t second)
{
    return cr_refuse(reader, CR_BAD_VALUE, line,
                     "an animal is in two states on one occasion, '%.60s' and '%.60s'; keep one of them, or make the "
                     "occasions shorter",
                     reader->data->event_labels[first], reader->data->event_labels[second]);
}

/* A dash or a question mark more likely stands for no capture, or for a state that was not seen. */
static bool could_be_label(const char *cell)
{
    return (cr_is_letter(*cell) || cr_is_digit(*cell) || (unsigned char)*cell >= 0x80) &&
           !cr_is_one_of(cell, "n/a|nan|null");
}

static caprecap_status refuse_label(cr_reader *reader, size_t line, const char *cell)
{
    return cr_refuse(reader, CR_BAD_SYMBOL, line,
                     "'%.60s' does not name a state; write a label that starts with a letter or a digit", cell);
}

caprecap_status cr_spell_state(cr_reader *reader, size_t line, const char *label, size_t occasion, char *symbols)
{
    uint8_t event = 0;

    const caprecap_status status = could_be_label(label) ? cr_number_state(reader, line, label, strlen(label), &event)
                                                         : refuse_label(reader, line, label);
    if (status == CAPRECAP_OK && symbols[occasion] == CR_NUMBERED_SYMBOL && reader->row_events[occasion] != event) {
        return refuse_two(reader, line, reader->row_events[occasion], event);
    }
    symbols[occasion] = CR_NUMBERED_SYMBOL;
    reader->row_events[occasion] = event;
    return status;
}

static caprecap_status find_state_column(cr_reader *reader, const cr_sheet *sheet, size_t *column)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_state_column);

    if (given != NULL) {
        return cr_named_column(reader, sheet, &cr_data_option_state_column, given, column);
    }
    const char *name = cr_reads_tags(reader) && cr_find_column(sheet, "tags") != CR_NONE ? "tags" : "state";
    *column = cr_keeps_states(reader) ? cr_find_column(sheet, name) : CR_NONE;
    if (*column != CR_NONE) {
        return cr_named_column(reader, sheet, &cr_data_option_state_column, name, column);
    }
    if (cr_reads_tags(reader)) {
        return cr_refuse(reader, CR_MISSING_COLUMN, sheet->header_line,
                         "there is no column 'tags' or 'state' among %s; name the one that holds 2, L, R or 1 with "
                         "--state-column",
                         cr_list_headers(reader, sheet));
    }
    if (cr_keeps_states(reader) && cr_option_given(reader->options, &cr_data_option_states)) {
        return cr_refuse(reader, CR_MISSING_COLUMN, sheet->header_line,
                         "--states lists states, and there is no column 'state' among %s; name it with --state-column",
                         cr_list_headers(reader, sheet));
    }
    if (cr_keeps_states(reader)) {
        cr_warn(&reader->warnings, CR_MISSING_COLUMN,
                "there is no column 'state', so all captures are in one state; if another holds the states, name it "
                "with --state-column");
    }
    return CAPRECAP_OK;
}

caprecap_status cr_start_log_states(cr_reader *reader, cr_sheet *sheet, size_t *column)
{
    caprecap_dataset *data = reader->data;

    const caprecap_status status = find_state_column(reader, sheet, column);
    if (status != CAPRECAP_OK || *column == CR_NONE) {
        return status;
    }
    sheet->columns[*column].used = true;
    if (cr_pools_states(reader)) {
        *column = CR_NONE;
        return CAPRECAP_OK;
    }
    data->events = cr_alloc(&data->arena, data->mark_capacity, sizeof *data->events);
    if (data->events == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    memset(data->events, UNREAD, data->mark_count);
    return cr_start_states(reader);
}

/* The occasion is among them. */
static size_t place_of(const uint16_t *captures, size_t count, size_t occasion)
{
    size_t low = 0;

    while (count > 1) {
        const size_t half = count / 2;
        low += captures[low + half] <= occasion ? half : 0;
        count -= half;
    }
    return low;
}

caprecap_status cr_read_log_state(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, size_t animal,
                                  size_t occasion)
{
    const caprecap_dataset *data = reader->data;
    const cr_history *history = &data->histories[animal];
    const char *label = cr_cell_text(sheet, row, column);
    const size_t line = cr_line(sheet, row);
    uint8_t *known = &data->events[history->start + place_of(cr_captures(data, history), history->captures, occasion)];
    uint8_t event = 0;

    if (cr_is_missing(label)) {
        return cr_refuse_at(reader, CR_MISSING_VALUE, cr_cell_spot(sheet, row, column),
                            "'%.60s' is missing, so this capture has no state; fill it in, or leave such rows out "
                            "with --where",
                            sheet->columns[column].name);
    }
    const caprecap_status status = could_be_label(label) ? cr_number_state(reader, line, label, strlen(label), &event)
                                                         : refuse_label(reader, line, label);
    if (status == CAPRECAP_OK && *known != UNREAD && *known != event) {
        return refuse_two(reader, line, *known, event);
    }
    *known = event;
    return status;
}
