#include "formula/covariate.h"

#include <math.h>

#include "core/quote.h"
#include "core/words.h"
#include "data/coding.h"

static const cr_covariate *find_among(const cr_covariate *list, size_t count, const char *name,
                                      bool (*same)(const char *, const char *))
{
    for (size_t i = 0; i < count; i++) {
        if (same(list[i].name, name)) {
            return &list[i];
        }
    }
    return NULL;
}

/* The value of each group, if each has animals and they all have the same; otherwise NULL. */
static double *value_by_group(cr_job *job, const cr_covariate *column)
{
    const caprecap_dataset *data = job->data;
    double *values = data->groups > 1 ? cr_doubles(job->arena, data->groups) : NULL;
    size_t known = 0;

    for (size_t group = 0; values != NULL && group < data->groups; group++) {
        values[group] = NAN;
    }
    for (size_t i = 0; values != NULL && i < data->history_count; i++) {
        double *value = &values[data->histories[i].group];
        known += isnan(*value) != 0;
        *value = isnan(*value) ? column->values[i] : *value;
        if (*value != column->values[i]) {
            return NULL;
        }
    }
    return known == data->groups ? values : NULL;
}

static bool find_run(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *))
{
    const caprecap_dataset *data = job->data;

    for (variable->length = 0; variable->length < data->covariate_count; variable->length++) {
        const char *next = cr_format(job->arena, "%s%zu", variable->name, variable->length + 1);
        variable->columns[variable->length] =
            next == NULL ? NULL : find_among(data->covariates, data->covariate_count, next, same);
        if (variable->columns[variable->length] == NULL) {
            break;
        }
    }
    return variable->length > 1 || (variable->length == 1 && data->occasions == 2);
}

/* As in RMark: the age on the first day of the season, and a day more with each day. */
static bool find_nest_age(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *))
{
    const caprecap_dataset *data = job->data;

    variable->columns[0] = find_among(data->covariates, data->covariate_count, "AgeDay1", cr_same_header);
    if (data->coding != CR_NESTS || !same(variable->name, CR_NEST_AGE) || variable->columns[0] == NULL ||
        variable->columns[0]->levels != NULL) {
        return false;
    }
    variable->length = 1;
    variable->source = CR_OF_ANIMAL;
    variable->depends = CR_BY_ANIMAL | CR_BY_OCCASION;
    variable->grows = true;
    return true;
}

bool cr_find_covariate(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *))
{
    const caprecap_dataset *data = job->data;
    const cr_covariate *column = find_among(data->covariates, data->covariate_count, variable->name, same);
    const cr_covariate *series =
        find_among(data->occasion_covariates, data->occasion_covariate_count, variable->name, same);

    variable->columns = cr_alloc(job->arena, data->covariate_count + 1, sizeof(const cr_covariate *));
    if (variable->columns == NULL) {
        return false;
    }
    variable->columns[0] = column != NULL ? column : series;
    if (column != NULL) {
        variable->length = 1;
        variable->typical = value_by_group(job, column);
        variable->source = variable->typical != NULL ? CR_OF_GROUP : CR_OF_ANIMAL;
        variable->depends = variable->typical != NULL ? CR_BY_GROUP : CR_BY_ANIMAL;
    } else if (series != NULL) {
        variable->length = series->count;
        variable->source = CR_OF_OCCASION;
        variable->depends = CR_BY_OCCASION;
    } else if (find_run(job, variable, same)) {
        variable->source = CR_OF_ANIMAL;
        variable->depends = CR_BY_ANIMAL | CR_BY_OCCASION;
    } else if (!find_nest_age(job, variable, same)) {
        return false;
    }
    variable->factor = variable->columns[0]->levels != NULL;
    return true;
}

static caprecap_status check_length(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const size_t K = job->data->occasions;
    const bool takes_intervals = cr_is_of_interval(spec) || spec->first > 0;

    if (cr_has_pairs(job->data)) { /* Each value is of an occasion, and of the interval after it. */
        return variable->length == K - 1
                   ? CAPRECAP_OK
                   : cr_fail(job->error, CR_OPTION_MISMATCH,
                             "--%s: the covariate '%s' has %zu values; give one for each of the %zu occasions",
                             spec->name, variable->name, variable->length, K - 1);
    }
    if (variable->length != K && (variable->length != K - 1 || !takes_intervals)) {
        return cr_fail(job->error, CR_OPTION_MISMATCH,
                       "%s: the covariate '%s' has %zu values; give one for each of the %zu occasions%s",
                       cr_formula_source(spec).text, variable->name, variable->length, K,
                       takes_intervals ? ", or for each interval" : "");
    }
    variable->lag = variable->length == K - 1 && !cr_is_of_interval(spec);
    return CAPRECAP_OK;
}

static bool starts_at_first_capture(const cr_parameter_spec *spec, const cr_variable *variable)
{
    return variable->length > 1 && ((spec->varies & CR_BY_COHORT) != 0 || spec->rows != NULL);
}

bool cr_value_counts(const caprecap_dataset *data, const cr_parameter_spec *spec, const cr_variable *variable,
                     const cr_history *history, size_t column)
{
    return !starts_at_first_capture(spec, variable) || column >= cr_captures(data, history)[0];
}

/* Whether the likelihood of a history uses its value in this column. */
static bool needs_value(const caprecap_dataset *data, const cr_parameter_spec *spec, const cr_variable *variable,
                        const cr_history *history, size_t column)
{
    const size_t occasion = column + variable->lag;
    const size_t first = cr_captures(data, history)[0];
    const size_t last = history->lost || cr_is_found_dead(data, history)
                            ? cr_captures(data, history)[history->captures - 1]
                            : data->occasions - 1;

    if (spec->is_watched && starts_at_first_capture(spec, variable)) {
        return cr_is_watched(data, history, occasion);
    }
    if (occasion >= cr_occasion_end(spec, data) || (occasion == last && cr_is_found_dead(data, history))) {
        return !starts_at_first_capture(spec, variable);
    }
    return !starts_at_first_capture(spec, variable) ||
           (cr_is_of_interval(spec) ? occasion >= first && occasion < last
                                    : occasion >= first + spec->first && occasion <= last);
}

/* Whether the formula's name would have found a later column just as well. */
static bool has_twin(const caprecap_dataset *data, const cr_variable *variable, size_t index)
{
    const cr_covariate *column = variable->columns[index];
    const bool exact = variable->length > 1 || cr_same(column->name, variable->name);

    return find_among(column + 1, data->covariate_count - (size_t)(column - data->covariates) - 1, column->name,
                      exact ? cr_same : cr_same_header) != NULL;
}

/* A column without an animal takes the mean of the next that has one, or else of the last. */
static void fill_means(double *means, const double *animals, size_t count)
{
    for (size_t c = 1; c < count; c++) {
        means[c] = animals[c] > 0 ? means[c] : means[c - 1];
    }
    for (size_t c = count - 1; c-- > 0;) {
        means[c] = animals[c] > 0 ? means[c] : means[c + 1];
    }
}

/* Refuses a gap that matters, and takes the mean of each column over the animals whose values count. */
static caprecap_status check_values(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const caprecap_dataset *data = job->data;
    double *animals = cr_doubles(job->arena, variable->length);

    variable->typical = cr_doubles(job->arena, variable->length);
    if (animals == NULL || variable->typical == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        for (size_t c = 0; c < variable->length; c++) {
            const cr_covariate *column = variable->columns[c];
            const double value = column->values[i];
            if (variable->length > 1 && column->levels != NULL) {
                return cr_fail_at(job->error, CR_BAD_VALUE, (cr_spot){.column = column->name},
                                  "the column '%s' holds text; a covariate that varies by occasion must be a number",
                                  column->name);
            }
            if (isnan(value) && needs_value(data, spec, variable, history, c)) {
                return cr_fail_at(job->error, CR_MISSING_VALUE, cr_history_spot(data, history, column->name),
                                  "%s: '%s' has no value, and %s uses it; fill it in, or leave such rows out with "
                                  "--where %s",
                                  cr_history_place(data, history).text, column->name, cr_formula_source(spec).text,
                                  cr_quoted("%s!=", column->name).text);
            }
            if (!isnan(value) && !variable->factor && cr_value_counts(data, spec, variable, history, c)) {
                animals[c] += history->freq;
                variable->typical[c] += (value - variable->typical[c]) * history->freq / animals[c];
            }
        }
    }
    fill_means(variable->typical, animals, variable->length);
    return CAPRECAP_OK;
}

/* Before any cell is made, since there would be one for each animal and occasion. */
static caprecap_status check_level_count(cr_job *job, const cr_parameter_spec *spec, const cr_covariate *column)
{
    bool *seen = cr_alloc(job->arena, column->level_count, sizeof *seen);
    size_t count = 0;

    for (size_t i = 0; seen != NULL && column->levels != NULL && i < column->count; i++) {
        if (!isnan(column->values[i]) && !seen[(size_t)column->values[i]]) {
            seen[(size_t)column->values[i]] = true;
            count++;
        }
    }
    return count <= CR_MOST_COEFFICIENTS
               ? CAPRECAP_OK
               : cr_fail(job->error, CR_TOO_LARGE,
                         "%s: '%.60s' is text with %zu levels, past the limit of %d coefficients; pool its levels, "
                         "or if it is a measurement, correct the cells that are not numbers",
                         cr_formula_source(spec).text, column->name, count, CR_MOST_COEFFICIENTS);
}

caprecap_status cr_check_covariate(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const bool over_time = variable->source == CR_OF_OCCASION || variable->length > 1;
    caprecap_status status = over_time ? check_length(job, spec, variable) : CAPRECAP_OK;

    if (status != CAPRECAP_OK || variable->source == CR_OF_OCCASION) {
        return status;
    }
    for (size_t c = 0; c < variable->length; c++) {
        if (has_twin(job->data, variable, c)) {
            return cr_fail(job->error, CR_REPEATED_NAME, "%s: two columns are named '%.60s'; change the header of one",
                           cr_formula_source(spec).text, variable->columns[c]->name);
        }
    }
    status = check_level_count(job, spec, variable->columns[0]);
    return status == CAPRECAP_OK && variable->source == CR_OF_ANIMAL ? check_values(job, spec, variable) : status;
}
