/* Describes a dataset: what was read, its recaptures by release, its covariates, and the methods that it allows. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "analysis/describe_events.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/reduce.h"
#include "data/summary.h"
#include "methods/method.h"

enum { MOST_SHOWN_LEVELS = 6 };

static void add_totals(const caprecap_dataset *data, caprecap_result *result)
{
    const caprecap_table *captures = caprecap_result_table(result, "captures");
    double animals = 0;

    for (size_t row = 0; row < caprecap_table_row_count(captures); row++) {
        animals += cr_get_number(captures, "caught", row) - cr_get_number(captures, "recaptured", row);
    }
    cr_set_text(result->info, "data_kind", cr_kind_name(data->kind));
    cr_set_text(result->info, "form", data->form);
    cr_set_integer(result->info, "occasion_count", (double)cr_sampled_occasions(data));
    cr_set_integer(result->info, "group_count", (double)data->groups);
    cr_set_integer(result->info, "animals", data->coding == CR_FATE_COUNTS ? NAN : animals);
    cr_set_integer(result->info, "lost",
                   data->coding == CR_NESTS || data->coding == CR_FATE_COUNTS ? NAN : cr_lost_count(data));
}

static void add_release(caprecap_table *table, const cr_counts *counts, cr_kind kind, size_t i, size_t K)
{
    const double *cells = counts->cells + i * counts->occasions;
    double total = 0;

    cr_set_integer(table, "occasion", (double)(i + 1));
    cr_set_integer(table, "released", counts->released[i]);
    for (size_t j = 1; j < K; j++) {
        char name[24];
        snprintf(name, sizeof name, "%c%zu", kind == CR_DATA_BATCH ? 'r' : 'm', j + 1);
        cr_set_integer(table, name, j > i ? cells[j] : NAN);
        total += cells[j];
    }
    if (kind == CR_DATA_M_ARRAY) {
        cr_set_integer(table, "recaptured", total);
    }
}

static void add_recaptures(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch)
{
    const cr_kind kind = data->kind == CR_DATA_BATCH ? CR_DATA_BATCH : CR_DATA_M_ARRAY;
    const size_t K = cr_sampled_occasions(data);

    if (!cr_can_show_matrix(data, cr_kind_name(kind), result)) {
        return;
    }
    const cr_counts *counts = cr_reduce(data, kind, scratch);
    for (size_t group = 0; counts != NULL && group < data->groups; group++) {
        for (size_t i = 0; i + 1 < K; i++) {
            caprecap_table *table = cr_result_add_row(result, kind == CR_DATA_BATCH ? "batch" : "m_array");
            cr_set_text(table, "group", cr_group_name(data, group));
            add_release(table, &counts[group], kind, i, K);
        }
    }
}

static const char *list_levels(const cr_covariate *covariate, cr_arena *scratch)
{
    cr_text levels = {0};

    for (size_t i = 0; i < covariate->level_count && i <= MOST_SHOWN_LEVELS; i++) {
        cr_text_add_item(&levels, i < MOST_SHOWN_LEVELS ? covariate->levels[i] : "...");
    }
    return cr_keep_text(scratch, &levels);
}

/* `histories` weigh the values, and is NULL for an occasion covariate. */
static void add_covariate(caprecap_result *result, const cr_covariate *covariate, const cr_history *histories,
                          const char *owner, cr_arena *scratch)
{
    caprecap_table *table = cr_result_add_row(result, "covariates");
    const bool text = covariate->levels != NULL;
    double gaps = 0;
    double count = 0;
    double sum = 0;
    double least = NAN;
    double most = NAN;

    for (size_t i = 0; i < covariate->count; i++) {
        const double weight = histories == NULL ? 1 : histories[i].freq;
        const double value = covariate->values[i];
        gaps += isnan(value) ? weight : 0;
        count += isnan(value) ? 0 : weight;
        sum += isnan(value) ? 0 : weight * value;
        least = fmin(least, value);
        most = fmax(most, value);
    }
    cr_set_text(table, "name", covariate->name);
    cr_set_text(table, "belongs_to", owner);
    cr_set_text(table, "type", text ? "text" : "number");
    cr_set_integer(table, "gaps", gaps);
    cr_set_number(table, "least", text ? NAN : least);
    cr_set_number(table, "mean", text || count == 0 ? NAN : sum / count);
    cr_set_number(table, "most", text ? NAN : most);
    cr_set_integer(table, "level_count", text ? (double)covariate->level_count : NAN);
    cr_set_text(table, "levels", text ? list_levels(covariate, scratch) : NULL);
}

/* What follows a method's name in the command that fits it to these data. */
static const char *data_arguments(const caprecap_dataset *data, cr_arena *scratch)
{
    cr_text line = {0};

    cr_text_add(&line, data->paths != NULL ? data->paths : "FILE");
    if (data->options != NULL) {
        cr_text_printf(&line, " %s", data->options);
    }
    return cr_keep_text(scratch, &line);
}

static void add_method(caprecap_result *result, const cr_method *method, const char *command)
{
    caprecap_table *table = cr_result_add_row(result, "methods");

    cr_set_text(table, "method", method->name);
    cr_set_text(table, "population", method->open ? "open" : "closed");
    cr_set_text(table, "summary", method->summary);
    cr_set_text(table, "command", command);
}

/* Whether the states are 1 and 2, and no animal goes from 1 to 2. */
static bool could_be_tags(const caprecap_dataset *data)
{
    bool could = data->coding == CR_CAPTURES && !data->events_are_listed && data->event_count == 2 &&
                 cr_same(data->event_labels[0], "1") && cr_same(data->event_labels[1], "2");

    for (size_t h = 0; could && h < data->history_count; h++) {
        const uint8_t *states = cr_events(data, &data->histories[h]);
        for (size_t c = 1; c < data->histories[h].captures; c++) {
            could &= states[c] <= states[c - 1];
        }
    }
    return could;
}

/* A method for states is left out for plain captures. One whose model must first be described has its help for a
 * command. Adds either the method that `leads`, which is that of known fates if the data look like them, or the rest.
 */
static void add_methods(const caprecap_dataset *data, bool leads, caprecap_result *result, cr_arena *scratch)
{
    static const char as_states[] = " --coding states";
    const char *arguments = data_arguments(data, scratch);
    const char *coding = arguments != NULL && could_be_tags(data) ? strstr(arguments, as_states) : NULL;
    const cr_method *method = NULL;

    for (size_t i = 0; arguments != NULL && (method = cr_method_at(i)) != NULL; i++) {
        if ((method->takes_fate_counts && cr_are_watched(data)) != leads) {
            continue;
        }
        const bool is_idle = method->takes_events && !method->detects_states && data->events == NULL;
        if (!is_idle && cr_method_check_data(method, data, NULL) == CAPRECAP_OK) {
            add_method(result, method,
                       method->build != NULL && method->parameters == NULL
                           ? cr_format(scratch, "caprecap fit %s --help", method->name)
                           : cr_format(scratch, "caprecap fit %s %s", method->name, arguments));
        } else if (method->coding == CR_TAGS && coding != NULL) {
            add_method(result, method,
                       cr_format(scratch, "caprecap fit %s %.*s%s", method->name, (int)(coding - arguments), arguments,
                                 coding + strlen(as_states)));
        }
    }
}

static void describe(const caprecap_dataset *data, caprecap_result *result)
{
    cr_arena scratch = {0};

    cr_summarise_data(data, result);
    add_totals(data, result);
    if (data->kind != CR_DATA_TALLY && !cr_are_watched(data) &&
        (data->coding != CR_PAIRS || cr_first_recaptured(data) != NULL)) {
        add_recaptures(data, result, &scratch);
    }
    cr_describe_events(data, result, &scratch);
    for (size_t c = 0; c < data->covariate_count; c++) {
        add_covariate(result, &data->covariates[c], data->histories, "animal", &scratch);
    }
    for (size_t c = 0; c < data->occasion_covariate_count; c++) {
        const cr_covariate *covariate = &data->occasion_covariates[c];
        add_covariate(result, covariate, NULL, covariate->count == data->occasions ? "occasion" : "interval", &scratch);
    }
    add_methods(data, true, result, &scratch);
    add_methods(data, false, result, &scratch);
    result->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
}

caprecap_status caprecap_describe(const caprecap_dataset *data, caprecap_result **result, caprecap_error **error)
{
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    caprecap_result *made = cr_result_new("description");
    if (made != NULL) {
        describe(data, made);
    }
    return cr_result_finish(made, CAPRECAP_OK, result, error);
}
