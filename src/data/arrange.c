#include "data/arrange.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/events.h"
#include "data/read/covariates.h"

/* Sums of counts stay exact in a double up to here. */
#define MOST_CAPTURES 9e15

static caprecap_status set_intervals(cr_reader *reader)
{
    caprecap_dataset *data = reader->data;
    const char *text = cr_option_text(reader->options, &cr_data_option_intervals);
    double *intervals = NULL;
    size_t count = 0;

    if (text == NULL) {
        return CAPRECAP_OK;
    }
    const caprecap_status status =
        cr_parse_numbers(&reader->arena, "intervals", text, &intervals, &count, &reader->error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (count + 1 != data->occasions) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--intervals has %zu value%s, and the data have %zu occasions%s; give %zu", count,
                         count == 1 ? "" : "s", cr_sampled_occasions(data),
                         cr_has_pairs(data) ? ", each with an interval after it" : "", data->occasions - 1);
    }
    data->time[0] = 1;
    data->time_unit = NULL;
    for (size_t j = 0; j < count; j++) {
        data->time[j + 1] = data->time[j] + intervals[j];
        if (!(data->time[j + 1] > data->time[j])) {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--intervals: value %zu is %s; give times above 0, in "
                           "a unit that keeps them near 1",
                           j + 1, cr_shown(intervals[j]).text);
        }
    }
    return CAPRECAP_OK;
}

/* Numbers, or with any word among them, labels. */
static caprecap_status read_values(cr_reader *reader, const char *text, cr_covariate *covariate)
{
    const cr_list list = cr_split(&reader->arena, text, strchr(text, ',') != NULL ? "," : " \t");
    cr_index labels = {.arena = &reader->arena};
    size_t numbers = 0;

    covariate->count = list.count;
    covariate->values = cr_doubles(&reader->data->arena, list.count);
    if (list.count == 0 || covariate->values == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t i = 0; i < list.count; i++) {
        numbers += cr_parse_number(list.items[i], &covariate->values[i]);
    }
    for (size_t i = 0; numbers < list.count && i < list.count; i++) {
        double number = 0;
        if (cr_is_missing(list.items[i]) || (numbers > 0 && !cr_parse_number(list.items[i], &number))) {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--occasion-covariate %.60s: value %zu is '%.60s'; give numbers throughout, or labels "
                           "throughout",
                           covariate->name, i + 1, list.items[i]);
        }
        covariate->values[i] = (double)cr_index_add(&labels, list.items[i], strlen(list.items[i]));
    }
    if (numbers < list.count && (reader->arena.failed || !cr_sort_levels(covariate, &labels, &reader->data->arena))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return CAPRECAP_OK;
}

static bool suits(const cr_covariate *covariate, size_t occasions)
{
    return covariate->count == occasions || covariate->count + 1 == occasions;
}

static caprecap_status read_occasion_covariate(cr_reader *reader, const char *text, const cr_selection *selection,
                                               cr_covariate *covariate)
{
    const caprecap_dataset *data = reader->data;
    const cr_list parts = cr_split(&reader->arena, text, "=");

    if (parts.count != 2 || *parts.items[0] == '\0') {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--occasion-covariate cannot be '%.60s'; write NAME=V1,V2,...",
                       text);
    }
    *covariate = (cr_covariate){.name = cr_string(&reader->data->arena, parts.items[0])};
    const caprecap_status status =
        covariate->name == NULL ? CAPRECAP_ERROR_MEMORY : read_values(reader, parts.items[1], covariate);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < data->covariate_count; i++) {
        if (cr_same(data->covariates[i].name, covariate->name)) {
            return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                             "--occasion-covariate %.60s has the name of a column; choose another", covariate->name);
        }
    }
    if (cr_has_pairs(data) && covariate->count + 1 != selection->before && covariate->count + 1 != selection->count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--occasion-covariate %.60s has %zu value%s; give %zu, one for each occasion with the "
                         "interval after it",
                         covariate->name, covariate->count, covariate->count == 1 ? "" : "s", selection->before - 1);
    }
    if (!suits(covariate, selection->before) && !suits(covariate, selection->count)) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--occasion-covariate %.60s has %zu value%s; give %zu, one for each occasion, or %zu, one for "
                         "each interval",
                         covariate->name, covariate->count, covariate->count == 1 ? "" : "s", selection->before,
                         selection->before - 1);
    }
    return CAPRECAP_OK;
}

/* One that has the name of an earlier one replaces it. */
static caprecap_status add_occasion_covariates(cr_reader *reader, const cr_selection *selection)
{
    caprecap_dataset *data = reader->data;
    const cr_covariate *earlier = data->occasion_covariates;
    const char *text = NULL;

    if (!cr_option_given(reader->options, &cr_data_option_occasion_covariate)) {
        return CAPRECAP_OK;
    }
    data->occasion_covariates =
        cr_alloc(&data->arena, data->occasion_covariate_count + reader->options->count, sizeof *earlier);
    if (data->occasion_covariates == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t i = 0; i < data->occasion_covariate_count; i++) {
        data->occasion_covariates[i] = earlier[i];
    }
    for (size_t n = 0; (text = cr_option_nth(reader->options, &cr_data_option_occasion_covariate, n)) != NULL; n++) {
        cr_covariate covariate = {0};
        size_t place = 0;
        const caprecap_status status = read_occasion_covariate(reader, text, selection, &covariate);
        if (status != CAPRECAP_OK) {
            return status;
        }
        while (place < data->occasion_covariate_count &&
               !cr_same(data->occasion_covariates[place].name, covariate.name)) {
            place++;
        }
        data->occasion_covariates[place] = covariate;
        data->occasion_covariate_count += place == data->occasion_covariate_count;
    }
    return CAPRECAP_OK;
}

static caprecap_status check_totals(cr_reader *reader)
{
    const caprecap_dataset *data = reader->data;
    double captures = 0;

    for (size_t i = 0; i < data->history_count; i++) {
        captures += data->histories[i].freq * data->histories[i].captures;
    }
    for (size_t group = 0; data->counts != NULL && group < data->groups; group++) {
        for (size_t j = 0; j < data->occasions; j++) {
            captures += data->counts[group].caught[j];
        }
    }
    if (captures == 0) {
        return cr_refuse(reader, CR_NO_DATA, 0, "there are no animals; give occasions on which some were caught");
    }
    if (captures > MOST_CAPTURES) {
        return cr_refuse(reader, CR_TOO_LARGE, 0,
                         "there are %s captures in all, past the limit of %s; check the counts",
                         cr_shown(captures).text, cr_shown(MOST_CAPTURES).text);
    }
    if (!isfinite(data->time[data->occasions - 1] - data->time[0])) {
        return cr_refuse(reader, CR_TOO_LARGE, 0,
                         "the times are too far apart to compute with; give them in a larger unit");
    }
    return CAPRECAP_OK;
}

static bool is_grouped_by(const caprecap_dataset *data, const cr_covariate *covariate, cr_arena *arena)
{
    size_t *first = cr_alloc(arena, data->groups, sizeof *first); /* Each group's first history with a value, plus 1. */

    for (size_t i = 0; first != NULL && i < data->history_count; i++) {
        size_t *known = &first[data->histories[i].group];
        if (isnan(covariate->values[i])) {
            continue;
        }
        *known = *known == 0 ? i + 1 : *known;
        if (covariate->values[*known - 1] != covariate->values[i]) {
            return false;
        }
    }
    return true;
}

static void warn_of_mixed_species(cr_reader *reader)
{
    const caprecap_dataset *data = reader->data;

    for (size_t c = 0; c < data->covariate_count; c++) {
        const char *name = data->covariates[c].name;
        if ((cr_same_header(name, "species") || cr_same_header(name, "scientific name")) &&
            !is_grouped_by(data, &data->covariates[c], &reader->arena)) {
            cr_warn_about(&reader->warnings, CR_MIXED_SPECIES, (cr_spot){.column = name},
                          "'%s' has several values, so different species count as one population; "
                          "choose one with --where, or part them with --group-by",
                          name);
        }
    }
}

caprecap_status cr_arrange(cr_reader *reader)
{
    const size_t warnings = reader->warnings.count;
    cr_selection selection = {0};

    caprecap_status status = set_intervals(reader);
    if (status == CAPRECAP_OK) {
        status = cr_choose_occasions(reader, &selection);
    }
    if (status == CAPRECAP_OK) {
        status = add_occasion_covariates(reader, &selection);
    }
    if (status == CAPRECAP_OK && selection.count < selection.before) {
        status = cr_keep_selection(reader, &selection);
    }
    if (status == CAPRECAP_OK) {
        status = check_totals(reader);
    }
    if (status == CAPRECAP_OK) {
        status = cr_label_occasions(reader, &selection);
    }
    if (status == CAPRECAP_OK) {
        status = cr_order_covariates(reader);
    }
    if (status == CAPRECAP_OK && reader->data->kind == CR_DATA_HISTORIES) {
        if (!cr_has_faults(reader)) { /* A faulty capture has no event. */
            cr_settle_events(reader->data);
        }
        status = cr_group_histories(reader);
        warn_of_mixed_species(reader);
    }
    if (cr_option_given(reader->options, &cr_option_title)) {
        reader->data->title = cr_string(&reader->data->arena, cr_option_text(reader->options, &cr_option_title));
    }
    if (cr_has_faults(reader)) { /* What these say of the whole may not hold once the faulty rows are mended. */
        reader->warnings.count = warnings;
        return status;
    }
    return status != CAPRECAP_OK ? status : cr_order_groups(reader);
}
