#include "analysis/describe_events.h"

#include <math.h>
#include <stdio.h>

#include "data/coding.h"
#include "data/reduce.h"

/* Past these, nobody reads a table. */
enum { MOST_SHOWN_OCCASIONS = 200, MOST_SHOWN_CELLS = 1000000 };

bool cr_can_show_matrix(const caprecap_dataset *data, const char *form, caprecap_result *result)
{
    const size_t K = data->occasions;

    if (K <= MOST_SHOWN_OCCASIONS && data->groups * K * K <= MOST_SHOWN_CELLS) {
        return true;
    }
    cr_warn(&result->warnings, CR_TABLE_NOT_SHOWN,
            "the table of recaptures is too large to show; 'caprecap convert --to %s' writes it", form);
    return false;
}

bool cr_are_watched(const caprecap_dataset *data)
{
    return data->coding == CR_NESTS || data->coding == CR_FATE_COUNTS ||
           (data->coding == CR_PAIRS && cr_first_unwatched_death(data) == NULL && cr_first_recaptured(data) != NULL);
}

static caprecap_table *add_row(caprecap_result *result, const char *name, const caprecap_dataset *data, size_t group)
{
    caprecap_table *table = cr_result_add_row(result, name);

    cr_set_text(table, "group", cr_group_name(data, group));
    return table;
}

/* Releases by their state, and that of the next capture; the last of each row are those that had none. */
static void add_transitions(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    const size_t S = data->event_count;
    const size_t cells = data->groups * S * (S + 1);

    if (cells > MOST_SHOWN_CELLS) {
        cr_warn(&result->warnings, CR_TABLE_NOT_SHOWN,
                "the table of transitions is too large to show; describe fewer groups at a time, with --where");
        return;
    }
    double *counts = cr_doubles(scratch, cells);
    for (size_t h = 0; counts != NULL && h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        const uint8_t *states = cr_events(data, history);
        for (size_t c = 0; c + history->lost < history->captures; c++) {
            const size_t to = c + 1 < history->captures ? states[c + 1] : S;
            const bool can_return = cr_captures(data, history)[c] + 1U < data->occasions;
            counts[(history->group * S + states[c]) * (S + 1) + to] += can_return ? history->freq : 0;
        }
    }
    for (size_t cell = 0; counts != NULL && cell < cells; cell++) {
        caprecap_table *table = add_row(result, "transitions", data, cell / (S + 1) / S);
        cr_set_text(table, "state", data->event_labels[cell / (S + 1) % S]);
        cr_set_text(table, "to", cell % (S + 1) < S ? data->event_labels[cell % (S + 1)] : NULL);
        cr_set_integer(table, "count", counts[cell]);
    }
}

/* Recaptures of the animals that began with both tags, by the occasions since then. */
static void add_tags(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    const size_t K = data->occasions;
    double *counts = cr_doubles(scratch, 2 * data->groups * K);

    for (size_t h = 0; counts != NULL && h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        const uint16_t *at = cr_captures(data, history);
        const uint8_t *tags = cr_events(data, history);
        for (size_t c = 1; c < history->captures && tags[0] == CR_BOTH_TAGS; c++) {
            counts[2 * (history->group * K + at[c] - at[0]) + (tags[c] != CR_BOTH_TAGS)] += history->freq;
        }
    }
    for (size_t place = 0; counts != NULL && place < data->groups * K; place++) {
        if (counts[2 * place] + counts[2 * place + 1] > 0) {
            caprecap_table *table = add_row(result, "tags", data, place / K);
            cr_set_integer(table, "occasions_since", (double)(place % K));
            cr_set_integer(table, "both", counts[2 * place]);
            cr_set_integer(table, "one", counts[2 * place + 1]);
        }
    }
}

static void add_cohort(caprecap_table *table, const cr_counts *counts, size_t i)
{
    const double *deaths = counts->cells + i * counts->occasions;
    double total = 0;

    cr_set_integer(table, "occasion", (double)(i + 1));
    cr_set_integer(table, "released", counts->released[i]);
    for (size_t j = 0; j < counts->occasions; j++) {
        char name[24];
        snprintf(name, sizeof name, "d%zu", j + 1);
        cr_set_integer(table, name, j >= i ? deaths[j] : NAN);
        total += deaths[j];
    }
    cr_set_integer(table, "recovered", total);
}

static void add_recoveries(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    const cr_counts *counts =
        cr_can_show_matrix(data, "recoveries", result) ? cr_reduce_recoveries(data, scratch) : NULL;

    for (size_t group = 0; counts != NULL && group < data->groups; group++) {
        for (size_t i = 0; i < counts[group].occasions; i++) {
            add_cohort(add_row(result, "recoveries", data, group), &counts[group], i);
        }
    }
}

static void add_fates(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    const size_t K = cr_sampled_occasions(data);
    const cr_counts *counts = cr_reduce(data, CR_DATA_TALLY, scratch);
    const double *deaths = cr_count_deaths(data, scratch);

    for (size_t place = 0; !scratch->failed && place < data->groups * K; place++) {
        caprecap_table *table = add_row(result, "fates", data, place / K);
        cr_set_integer(table, "occasion", (double)(place % K + 1));
        cr_set_integer(table, "at_risk", counts[place / K].released[place % K]);
        cr_set_integer(table, "dead", deaths[place / K * data->occasions + place % K]);
    }
}

static void add_nests(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    struct nests {
        double found, failed, days, first, last;
    } *groups = cr_alloc(scratch, data->groups, sizeof *groups);

    for (size_t h = 0; groups != NULL && h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        const uint16_t *at = cr_captures(data, history);
        struct nests *own = &groups[history->group];
        own->first = own->found > 0 ? fmin(own->first, at[0] + 1) : at[0] + 1;
        own->last = fmax(own->last, at[history->captures - 1] + 1);
        own->found += history->freq;
        own->failed += cr_is_found_dead(data, history) ? history->freq : 0;
        own->days += history->freq * (at[cr_live_captures(data, history) - 1] - at[0]);
    }
    for (size_t group = 0; groups != NULL && group < data->groups; group++) {
        caprecap_table *table = add_row(result, "nests", data, group);
        cr_set_integer(table, "found", groups[group].found);
        cr_set_integer(table, "failed", groups[group].failed);
        cr_set_integer(table, "days_survived", groups[group].days);
        cr_set_integer(table, "first_day", groups[group].found > 0 ? groups[group].first : NAN);
        cr_set_integer(table, "last_day", groups[group].found > 0 ? groups[group].last : NAN);
    }
}

void cr_describe_events(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    if (data->coding == CR_NESTS) {
        add_nests(data, result, scratch);
    } else if (cr_are_watched(data)) {
        add_fates(data, result, scratch);
    } else if (data->coding == CR_PAIRS) {
        add_recoveries(data, result, scratch);
    } else if (data->events != NULL) {
        add_transitions(data, result, scratch);
    }
    if (data->coding == CR_TAGS) {
        add_tags(data, result, scratch);
    }
}
