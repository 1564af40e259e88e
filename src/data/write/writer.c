#include "data/write/writer.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/coding.h"
#include "data/options.h"
#include "data/pairs.h"

void cr_require_option(cr_writer *writer, const cr_option *option, cr_text *value)
{
    cr_setting_write(&(cr_setting){option->name, cr_text_string(value)}, &writer->options);
    writer->options.failed |= value->failed;
    cr_text_free(value);
}

void cr_require_intervals(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    cr_text intervals = {0};

    if (data->session == NULL && cr_has_equal_intervals(data) && cr_interval(data, 0) == 1) {
        return;
    }
    for (size_t j = 0; j + 1 < data->occasions; j++) {
        const bool is_within = data->session != NULL && data->session[j] == data->session[j + 1];
        /* Fewer digits than a double has, since a difference of times carries their rounding. */
        cr_text_printf(&intervals, "%s%s", j > 0 ? "," : "",
                       cr_significant(is_within ? 0 : cr_interval(data, j), 12).text);
    }
    cr_require_option(writer, &cr_data_option_intervals, &intervals);
}

void cr_require_form(cr_writer *writer, const char *form)
{
    if (cr_first_paired_death(writer->data) != NULL) {
        cr_setting_write(&(cr_setting){cr_data_option_from.name, form}, &writer->options);
    }
}

void cr_require_factor(cr_writer *writer, const cr_covariate *covariate, const char *name)
{
    bool seems_numeric = covariate->levels != NULL && name != NULL;

    for (size_t i = 0; seems_numeric && i < covariate->count; i++) {
        double number = 0;
        seems_numeric =
            isnan(covariate->values[i]) || cr_parse_number(covariate->levels[(size_t)covariate->values[i]], &number);
    }
    if (seems_numeric) {
        cr_setting_write(&(cr_setting){cr_data_option_factors.name, name}, &writer->options);
    }
}

static bool has_symbols_as_labels(const caprecap_dataset *data)
{
    for (size_t e = 0; e < data->event_count; e++) {
        if (data->event_labels[e][1] != '\0' || strchr(CR_STATE_SYMBOLS, data->event_labels[e][0]) == NULL) {
            return false;
        }
    }
    return true;
}

void cr_require_states(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    const bool as_they_are = has_symbols_as_labels(data);
    cr_text states = {0};
    cr_text key = {0};

    if (data->coding != CR_CAPTURES) {
        const char *coding = cr_coding_name(cr_has_pairs(data) ? CR_PAIRS : data->coding);
        for (size_t e = 0; e < data->event_count; e++) {
            writer->symbols[e] = *(data->coding == CR_TAGS ? data->event_labels[e] : &"1D"[e]);
        }
        if (coding != NULL) {
            cr_setting_write(&(cr_setting){cr_data_option_coding.name, coding}, &writer->options);
        }
        return;
    }
    for (size_t e = 0; e < data->event_count; e++) {
        writer->symbols[e] = *(as_they_are ? data->event_labels[e] : &CR_STATE_SYMBOLS[e]);
        cr_text_printf(&states, "%s%c", e > 0 ? "," : "", writer->symbols[e]);
        cr_text_printf(&key, "%s%c for '%.60s'", e > 0 ? ", " : "", writer->symbols[e], data->event_labels[e]);
    }
    if (!as_they_are) {
        cr_warn(writer->warnings, CR_RENAMED_IN_CONVERSION,
                "a history has one symbol for each occasion, so the states are written as %s", cr_text_string(&key));
    }
    writer->arena.failed |= key.failed || states.failed;
    if (data->events != NULL) {
        cr_require_option(writer, &cr_data_option_states, &states);
    }
    cr_text_free(&states);
    cr_text_free(&key);
}

void cr_write_history(cr_writer *writer, const cr_history *history)
{
    const caprecap_dataset *data = writer->data;
    const size_t width = cr_has_pairs(data) ? 2 : 1; /* The symbols of an occasion. */
    const size_t length = width * cr_sampled_occasions(data);
    char symbols[2 * CR_MOST_OCCASIONS];

    memset(symbols, '0', length);
    for (size_t c = 0; c < history->captures; c++) {
        const size_t event = cr_events(data, history)[c];
        const size_t place = width * cr_captures(data, history)[c];
        if (width == 2 && event == CR_FOUND_DEAD) {
            symbols[place - 1] = '1';
        } else {
            symbols[place] = writer->symbols[event];
        }
    }
    for (size_t d = 0; d < history->dots; d++) {
        symbols[width * cr_dots(data, history)[d]] = '.';
    }
    cr_text_add_bytes(&writer->text, symbols, length);
}

void cr_write_nest(cr_writer *writer, const cr_history *history, char separator)
{
    const uint16_t *days = cr_captures(writer->data, history);
    const int fields[] = {days[0] + 1, days[cr_live_captures(writer->data, history) - 1] + 1,
                          days[history->captures - 1] + 1, cr_is_found_dead(writer->data, history)};

    for (size_t f = 0; f < CR_COUNT(fields); f++) {
        cr_text_printf(&writer->text, "%d%c", fields[f], separator);
    }
    cr_text_printf(&writer->text, "%.0f", history->freq);
}

void cr_warn_of_lost_covariates(cr_writer *writer, const char *form)
{
    const caprecap_dataset *data = writer->data;
    cr_text names = {0};

    for (size_t c = 0; c < data->covariate_count; c++) {
        if (!cr_same(data->covariates[c].name, data->group_column)) {
            cr_text_add_item(&names, data->covariates[c].name);
        }
    }
    if (names.length > 0) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "%s cannot hold the covariates of animals, so these were left out: %s", form, cr_text_string(&names));
    }
    writer->arena.failed |= names.failed;
    cr_text_free(&names);
}

const char *cr_covariate_text(const cr_covariate *covariate, size_t index, cr_digits *digits)
{
    const double value = covariate->values[index];

    if (isnan(value)) {
        return NULL;
    }
    if (covariate->levels != NULL) {
        return covariate->levels[(size_t)value];
    }
    *digits = cr_exact(value);
    return digits->text;
}
