#include "data/summary.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/reduce.h"

enum { MOST_LISTED = 8 };

static void add_intervals(const caprecap_dataset *data, cr_text *text)
{
    const char *unit = data->time_unit == NULL ? "time unit" : data->time_unit;
    double least = INFINITY;
    double most = 0;

    if (data->occasions < 2) {
        return;
    }
    if (cr_has_equal_intervals(data)) {
        const double interval = cr_interval(data, 0);
        cr_text_printf(text, ", %s %s%s apart", cr_shown(interval).text, unit, interval == 1 ? "" : "s");
        return;
    }
    cr_text_add(text, " at intervals of ");
    for (size_t j = 0; j + 1 < data->occasions; j++) {
        least = fmin(least, cr_interval(data, j));
        most = fmax(most, cr_interval(data, j));
        if (data->occasions <= MOST_LISTED + 1) {
            cr_text_printf(text, "%s%s", j > 0 ? ", " : "", cr_shown(cr_interval(data, j)).text);
        }
    }
    if (data->occasions > MOST_LISTED + 1) {
        cr_text_printf(text, "%s to %s", cr_shown(least).text, cr_shown(most).text);
    }
    cr_text_printf(text, " %ss", unit);
}

static void add_names(cr_text *text, const char *noun, const char *const *names, size_t count)
{
    cr_text_printf(text, "; %zu %s%s (", count, noun, count == 1 ? "" : "s");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++) {
        cr_text_printf(text, "%s%s", i > 0 ? ", " : "", names[i]);
    }
    cr_text_add(text, count > MOST_LISTED ? ", ...)" : ")");
}

static void add_count(cr_text *text, const char *before, double count, const char *noun)
{
    cr_text_printf(text, "%s%.0f %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void add_animals(const caprecap_dataset *data, const cr_counts *tallies, const double *deaths, cr_text *text)
{
    double caught = 0;
    double recaptured = 0;
    double dead = 0;

    for (size_t group = 0; group < data->groups; group++) {
        for (size_t j = 0; j < data->occasions; j++) {
            caught += tallies[group].caught[j];
            recaptured += tallies[group].recaptured[j];
            dead += deaths[group * data->occasions + j];
        }
    }
    if (data->coding == CR_NESTS) {
        add_count(text, "; ", caught - recaptured, "nest");
        add_count(text, ", ", recaptured, "day");
        add_count(text, " survived, ", dead, "failure");
    } else if (data->coding == CR_FATE_COUNTS) {
        add_count(text, "; ", caught, "interval");
        add_count(text, " watched, ", dead, "death");
    } else {
        add_count(text, "; ", caught - recaptured, "animal");
        if (recaptured > 0 || data->coding != CR_PAIRS) {
            add_count(text, ", ", recaptured, "recapture");
        }
    }
    if (data->coding == CR_PAIRS) {
        cr_text_printf(text, ", %.0f found dead", dead);
    }
}

static const char *phrase(const caprecap_dataset *data, const cr_counts *tallies, const double *deaths, cr_arena *arena)
{
    cr_text text = {0};

    cr_text_add(&text, data->form);
    add_count(&text, "; ", (double)cr_sampled_occasions(data), "occasion");
    add_intervals(data, &text);
    add_animals(data, tallies, deaths, &text);
    if (data->group_names != NULL) {
        add_names(&text, "group", data->group_names, data->groups);
    }
    if (data->events != NULL && !cr_has_deaths(data)) {
        add_names(&text, data->coding == CR_TAGS ? "tag state" : "state", data->event_labels, data->event_count);
    }
    const double lost = cr_lost_count(data);
    if (lost > 0 && data->coding != CR_NESTS) {
        cr_text_printf(&text, "; %.0f %s", lost,
                       data->kind == CR_DATA_BATCH ? "caught and not marked" : "not released");
    } else if (data->coding != CR_NESTS && data->coding != CR_FATE_COUNTS) {
        cr_text_add(&text, "; no losses");
    }
    cr_text_make_printable(&text);
    return cr_keep_text(arena, &text);
}

/* By their labels, so that neither the order of --states nor a state that is never seen matters. */
static uint64_t hash_events(uint64_t hash, const caprecap_dataset *data, const cr_history *history)
{
    for (uint16_t c = 0; data->events != NULL && c < history->captures; c++) {
        const char *label = data->event_labels[cr_events(data, history)[c]];
        if (!cr_same(label, CR_PLAIN_LABEL)) {
            hash = cr_hash(cr_hash(hash, &c, sizeof c), label, strlen(label));
        }
    }
    return hash;
}

/* Sums over histories, so that their order, and how they are pooled into rows, do not matter. */
static uint64_t fingerprint(const caprecap_dataset *data)
{
    const size_t K = data->occasions;
    uint64_t sum = 0;

    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        const size_t size = ((size_t)history->captures + history->dots) * sizeof *data->marks;
        const uint64_t hash = cr_hash(2U * history->dots + history->lost, cr_captures(data, history), size);
        sum += (uint64_t)history->freq * hash_events(hash, data, history);
    }
    for (size_t group = 0; data->counts != NULL && group < data->groups; group++) {
        const cr_counts *table = &data->counts[group];
        sum = cr_hash(sum, table->caught, K * sizeof(double));
        sum = cr_hash(sum, table->released, K * sizeof(double));
        sum = table->cells != NULL ? cr_hash(sum, table->cells, K * K * sizeof(double))
                                   : cr_hash(sum, table->recaptured, K * sizeof(double));
    }
    for (size_t j = 0; j + 1 < K; j++) {
        const double interval = cr_interval(data, j);
        sum = cr_hash(sum, &interval, sizeof interval);
    }
    return data->session == NULL ? sum : cr_hash(sum, data->session, K * sizeof *data->session);
}

void cr_summarise_data(const caprecap_dataset *data, caprecap_result *result)
{
    cr_arena scratch = {0};
    char id[17];
    const double *deaths = cr_count_deaths(data, &scratch);
    const cr_counts *tallies = deaths == NULL ? NULL : cr_reduce(data, CR_DATA_TALLY, &scratch);

    cr_warnings_copy(&result->warnings, &data->warnings);
    snprintf(id, sizeof id, "%016" PRIx64, fingerprint(data));
    cr_set_text(result->info, "source", data->source);
    cr_set_text(result->info, "data_options", data->options);
    cr_set_text(result->info, "data", tallies == NULL ? NULL : phrase(data, tallies, deaths, &scratch));
    cr_set_text(result->info, "time_unit", data->time_unit);
    cr_set_text(result->info, "data_id", id);
    if (data->title != NULL) {
        result->arena.failed |= caprecap_result_set_title(result, data->title, NULL) != CAPRECAP_OK;
    }
    for (size_t group = 0; tallies != NULL && group < data->groups; group++) {
        for (size_t j = 0; j < cr_sampled_occasions(data); j++) {
            caprecap_table *table = cr_result_add_row(result, "captures");
            cr_set_text(table, "group", cr_group_name(data, group));
            cr_set_integer(table, "occasion", (double)(j + 1));
            cr_set_text(table, "label", data->labels == NULL ? NULL : data->labels[j]);
            cr_set_number(table, "time", data->time[j]);
            cr_set_integer(table, "caught", tallies[group].caught[j]);
            cr_set_integer(table, "recaptured", tallies[group].recaptured[j]);
            cr_set_integer(table, "released", tallies[group].released[j]);
            cr_set_text(table, "first_date", data->first_dates == NULL ? NULL : data->first_dates[j]);
            cr_set_text(table, "last_date", data->first_dates == NULL ? NULL : data->last_dates[j]);
            if (data->session != NULL) {
                cr_set_integer(table, "session", data->session[j] + 1);
            }
            if (cr_has_deaths(data)) {
                cr_set_integer(table, "found_dead", deaths[group * data->occasions + j]);
            }
        }
    }
    result->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
}
