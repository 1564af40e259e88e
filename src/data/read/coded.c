#include "data/read/coded.h"

#include "core/words.h"

bool cr_reads_pairs(const cr_reader *reader)
{
    return cr_has_coding(reader, cr_coding_name(CR_PAIRS)) ||
           cr_option_given(reader->options, &cr_data_option_found_dead);
}

bool cr_reads_tags(const cr_reader *reader)
{
    return cr_has_coding(reader, cr_coding_name(CR_TAGS));
}

caprecap_status cr_check_coding_options(cr_reader *reader)
{
    const caprecap_options *options = reader->options;
    const char *coding = cr_option_text(options, &cr_data_option_coding);
    const bool lists_states = cr_option_given(options, &cr_data_option_states);

    if (cr_option_given(options, &cr_data_option_found_dead) && coding != NULL && !cr_same(coding, "detect") &&
        !cr_same(coding, cr_coding_name(CR_PAIRS))) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--found-dead does not go with %s; leave it out, or use the method 'live-dead'", coding);
    }
    if (cr_reads_pairs(reader) && (lists_states || cr_option_given(options, &cr_data_option_state_column))) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--%s does not apply to live-dead pairs; leave it out, or use the method 'multistate'",
                         lists_states ? "states" : "state-column");
    }
    if (cr_reads_tags(reader) && lists_states) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--states does not apply to tags, which are 2, L and R, or 2 and 1; leave it out");
    }
    return CAPRECAP_OK;
}

caprecap_status cr_start_pairs(cr_reader *reader, size_t pairs, size_t groups)
{
    if (pairs >= CR_MOST_OCCASIONS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "there are %zu intervals, and the limit is %d; pool them into fewer",
                         pairs, CR_MOST_OCCASIONS - 1);
    }
    const caprecap_status status = cr_reader_new_dataset(reader, CR_DATA_HISTORIES, pairs + 1, groups);
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_set_coding(reader->data, CR_PAIRS, false);
    return reader->data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* The symbol at `place` is neither 0 nor the dot of a capture. */
static caprecap_status check_pair_symbol(cr_reader *reader, const char *symbols, size_t place,
                                         const cr_history *history, const uint8_t *events)
{
    const size_t length = 2 * cr_sampled_occasions(reader->data);

    if (symbols[place] == '.') {
        return cr_refuse(reader, CR_BAD_SYMBOL, history->line,
                         "pair %zu has a dot for its death; write 0, and if no deaths were reported in that interval, "
                         "give --fix 'r[%zu]=0'",
                         place / 2 + 1, place / 2 + 1);
    }
    if (symbols[place] != '1') {
        return cr_refuse(reader, CR_BAD_SYMBOL, history->line,
                         "pair %zu holds '%.*s', and live-dead pairs are of 0 and 1; correct it, or for states use the "
                         "method 'multistate', and for tags 'double-tag'",
                         place / 2 + 1, (int)cr_utf8_length(symbols + place, length - place), symbols + place);
    }
    if (history->captures > 0 && events[history->captures - 1] == CR_FOUND_DEAD) {
        return cr_refuse(reader, CR_CAUGHT_AFTER_DEATH, history->line,
                         "pair %zu has a 1 after the animal was found dead; correct it, or if each symbol is an "
                         "occasion of live captures, use a method for those, such as 'cjs'",
                         place / 2 + 1);
    }
    if (history->captures == 0 && place % 2 == 1) {
        return cr_refuse(reader, CR_IMPOSSIBLE_HISTORY, history->line,
                         "pair %zu has a death before the animal was marked; write 11 for one that died in its first "
                         "interval, or if each symbol is an occasion of live captures, use a method such as 'cjs'",
                         place / 2 + 1);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_pairs(cr_reader *reader, const char *symbols, cr_history *history, uint16_t *marks,
                              uint8_t *events)
{
    const size_t K = cr_sampled_occasions(reader->data);

    for (size_t place = 0; place < 2 * K; place++) {
        if (symbols[place] == '0' || (symbols[place] == '.' && place % 2 == 0)) {
            continue;
        }
        const caprecap_status status = check_pair_symbol(reader, symbols, place, history, events);
        if (status != CAPRECAP_OK) {
            return status;
        }
        events[history->captures] = place % 2 == 0 ? CR_ALIVE : CR_FOUND_DEAD;
        marks[history->captures++] = (uint16_t)((place + 1) / 2);
    }
    for (size_t j = 0; j < K; j++) {
        if (symbols[2 * j] == '.') {
            marks[history->captures + history->dots++] = (uint16_t)j;
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_refuse_lost_death(cr_reader *reader, size_t line)
{
    return cr_refuse(reader, CR_IMPOSSIBLE_HISTORY, line,
                     "this animal was not released at its last capture, and yet was found dead after it; mark it only "
                     "as a loss if it died in the hand, and otherwise only as found dead");
}

/* ---- Tags ---- */

enum { NO_TAGS = UINT8_MAX };

static uint8_t tags_of(const char *label, bool with_sides)
{
    return cr_same(label, "2")                      ? CR_BOTH_TAGS
           : cr_same(label, with_sides ? "L" : "1") ? CR_LEFT_TAG
           : cr_same(label, "R")                    ? CR_RIGHT_TAG
                                                    : NO_TAGS;
}

static caprecap_status settle_history(cr_reader *reader, const cr_history *history, const uint8_t *tags)
{
    const caprecap_dataset *data = reader->data;
    uint8_t *events = data->events + history->start;
    const char *before = NULL;

    for (size_t c = 0; c < history->captures && events[c] < data->event_count; c++) {
        const char *label = data->event_labels[events[c]];
        events[c] = tags[events[c]];
        if (events[c] == NO_TAGS) {
            return cr_refuse(reader, CR_BAD_SYMBOL, history->line,
                             "a capture is '%.60s'; write 2 for both tags, and for one either L and R throughout, or 1 "
                             "throughout; for states, use the method 'multistate'",
                             label);
        }
        if (c > 0 && events[c - 1] != CR_BOTH_TAGS && events[c] != events[c - 1]) {
            return cr_refuse(reader, CR_IMPOSSIBLE_HISTORY, history->line,
                             "this animal gains a tag: it has %s at occasion %d, after %s; correct it, or if it was "
                             "tagged again, end this history as a loss on capture there, and begin a new one",
                             label, cr_captures(data, history)[c] + 1, before);
        }
        before = label;
    }
    return CAPRECAP_OK;
}

caprecap_status cr_settle_tags(cr_reader *reader)
{
    caprecap_dataset *data = reader->data;
    uint8_t tags[CR_MOST_EVENTS];
    bool with_sides = false;
    caprecap_status status = CAPRECAP_OK;

    for (size_t e = 0; e < data->event_count; e++) {
        with_sides |= cr_same(data->event_labels[e], "L") || cr_same(data->event_labels[e], "R");
    }
    for (size_t e = 0; e < data->event_count; e++) {
        tags[e] = tags_of(data->event_labels[e], with_sides);
    }
    for (size_t i = 0; i < data->history_count && status == CAPRECAP_OK; i++) {
        status = cr_read_on(reader, settle_history(reader, &data->histories[i], tags));
    }
    cr_set_coding(data, CR_TAGS, with_sides);
    return data->arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}
