#include "formula/variable.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/quote.h"
#include "core/words.h"
#include "formula/design.h"

const cr_option cr_option_age_bins = {
    .name = "age-bins",
    .value = "AGE,...",
    .help = "lower ends of the classes of the term 'age'; 0,1 sets the first interval apart, as for transients",
};

/* In the order of cr_source. */
static const char *const built_in[] = {"time", "Time", "group", "cohort", "age", "Age", "b"};

static bool allowed(const cr_scope *scope, cr_source source)
{
    return ((scope->allows | CR_BY_OCCASION | CR_BY_GROUP) >> source & 1) != 0;
}

static const cr_covariate *find_covariate(const cr_covariate *list, size_t count, const char *name,
                                          bool (*same)(const char *, const char *))
{
    for (size_t i = 0; i < count; i++) {
        if (same(list[i].name, name)) {
            return &list[i];
        }
    }
    return NULL;
}

/* Looks for a column, an occasion covariate, or a run of columns. */
static bool find_in_data(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *))
{
    const caprecap_dataset *data = job->data;
    const cr_covariate *column = find_covariate(data->covariates, data->covariate_count, variable->name, same);

    if (data->group_column != NULL && same(data->group_column, variable->name)) {
        variable->source = CR_OF_GROUP;
        return true;
    }
    variable->source = CR_OF_ANIMAL;
    variable->length = 1;
    if (column == NULL) {
        column = find_covariate(data->occasion_covariates, data->occasion_covariate_count, variable->name, same);
        variable->source = column == NULL ? CR_OF_ANIMAL : CR_OF_OCCASION;
        variable->length = column == NULL ? 0 : column->count;
    }
    variable->columns[0] = column;
    while (column == NULL) {
        const char *next = cr_format(job->arena, "%s%zu", variable->name, variable->length + 1);
        variable->columns[variable->length] =
            next == NULL ? NULL : find_covariate(data->covariates, data->covariate_count, next, same);
        if (variable->columns[variable->length] == NULL) {
            break;
        }
        variable->length++;
    }
    return column != NULL || variable->length > 1 || (variable->length == 1 && data->occasions == 2);
}

static bool find_source(cr_job *job, const cr_scope *scope, cr_variable *variable)
{
    const bool in_data = find_in_data(job, variable, cr_same);

    for (cr_source source = CR_OF_TIME; source <= CR_OF_BEHAVIOUR; source++) {
        if (strcmp(variable->name, built_in[source]) != 0 || (in_data && variable->source == source)) {
            continue;
        }
        const bool reserved = source == CR_OF_TIME || (source == CR_OF_GROUP && job->data->group_names != NULL);
        if (in_data && allowed(scope, source) && (reserved || source != CR_OF_GROUP)) {
            cr_warn_about(
                job->warnings, CR_AMBIGUOUS_TERM, (cr_spot){.column = variable->name},
                "'%s' is both a column of the data and a term of formulas, and was taken as the %s; for the other "
                "meaning, give the column another name with --rename",
                variable->name, reserved ? "term" : "column");
        }
        variable->source = in_data && !reserved ? variable->source : source;
        return true;
    }
    return in_data || find_in_data(job, variable, cr_same_header);
}

bool cr_is_covariate(cr_job *job, const char *name)
{
    cr_variable variable = {
        .name = name, .columns = cr_alloc(job->arena, job->data->covariate_count + 1, sizeof(const cr_covariate *))};

    return cr_same(name, built_in[CR_OF_TREND]) || cr_same(name, built_in[CR_OF_AGE]) ||
           (variable.columns != NULL && find_in_data(job, &variable, cr_same_header));
}

static caprecap_status refuse_unknown(cr_job *job, const cr_scope *scope, const char *name)
{
    const caprecap_dataset *data = job->data;
    cr_nearest nearest = {.word = name};
    cr_text list = {0};
    const size_t columns = allowed(scope, CR_OF_ANIMAL) ? data->covariate_count : 0;

    for (size_t i = 0; i < CR_COUNT(built_in) + data->occasion_covariate_count + columns && list.length < 400; i++) {
        const size_t past = i - CR_COUNT(built_in);
        const char *known = i < CR_COUNT(built_in) ? built_in[i]
                            : past < data->occasion_covariate_count
                                ? data->occasion_covariates[past].name
                                : data->covariates[past - data->occasion_covariate_count].name;
        if (i >= CR_COUNT(built_in) || allowed(scope, (cr_source)i)) {
            cr_nearest_offer(&nearest, known);
            cr_text_add_item(&list, known);
        }
    }
    const char *known = cr_keep_text(job->arena, &list);
    if (known == NULL) {
        return cr_fail_memory(job->error);
    }
    return cr_fail(job->error, CR_BAD_FORMULA, "--%s: there is no term '%.60s'; %sthe known ones are: %s%s",
                   scope->name, name, cr_nearest_hint(&nearest).text, known,
                   allowed(scope, CR_OF_ANIMAL) && data->kind != CR_DATA_HISTORIES
                       ? " (individual covariates need capture histories)"
                       : "");
}

static caprecap_status read_age_bins(cr_job *job, const cr_scope *scope, cr_variable *variable)
{
    const char *text = cr_option_text(job->options, &cr_option_age_bins);
    double youngest = scope->of_interval ? 0 : INFINITY;

    if (text == NULL) {
        return CAPRECAP_OK;
    }
    const caprecap_status status =
        cr_parse_numbers(job->arena, cr_option_age_bins.name, text, &variable->bins, &variable->bin_count, job->error);
    for (size_t j = 0; j + 1 < job->data->occasions; j++) {
        youngest = fmin(youngest, cr_interval(job->data, j));
    }
    for (size_t i = 0; status == CAPRECAP_OK && i < variable->bin_count; i++) {
        if (i == 0 ? (float)variable->bins[0] > (float)youngest : variable->bins[i] <= variable->bins[i - 1]) {
            return cr_fail(job->error, CR_BAD_OPTION,
                           "--age-bins %.60s leaves an age of %s without one class; give rising ages that start at 0",
                           text, scope->name);
        }
    }
    return status;
}

static caprecap_status check_length(cr_job *job, const cr_scope *scope, cr_variable *variable)
{
    const size_t K = job->data->occasions;
    const bool takes_intervals = scope->of_interval || scope->first > 0;

    if (variable->length != K && (variable->length != K - 1 || !takes_intervals)) {
        return cr_fail(job->error, CR_OPTION_MISMATCH,
                       "--%s: the covariate '%s' has %zu values; give one for each of the %zu occasions%s", scope->name,
                       variable->name, variable->length, K, takes_intervals ? ", or for each interval" : "");
    }
    variable->lag = variable->length == K - 1 && !scope->of_interval;
    return CAPRECAP_OK;
}

/* Whether a history needs a value in this column of an individual covariate. */
static bool needs_value(const caprecap_dataset *data, const cr_scope *scope, const cr_variable *variable,
                        const cr_history *history, size_t column)
{
    const uint16_t *captures = cr_captures(data, history);
    const size_t occasion = column + variable->lag;
    const size_t last = history->lost ? captures[history->captures - 1] : data->occasions - 1;

    if (variable->length == 1 || !allowed(scope, CR_OF_COHORT)) { /* The latter does not start at the first capture. */
        return true;
    }
    return scope->of_interval ? occasion >= captures[0] && occasion < last : occasion > captures[0] && occasion <= last;
}

/* Whether the formula's name would have found a later column just as well. */
static bool has_twin(const caprecap_dataset *data, const cr_variable *variable, size_t index)
{
    const cr_covariate *column = variable->columns[index];
    const bool exact = variable->length > 1 || cr_same(column->name, variable->name);

    return find_covariate(column + 1, data->covariate_count - (size_t)(column - data->covariates) - 1, column->name,
                          exact ? cr_same : cr_same_header) != NULL;
}

/* Refuses a name that two columns have, and a gap that matters, and takes the mean of each column. */
static caprecap_status check_values(cr_job *job, const cr_scope *scope, cr_variable *variable)
{
    const caprecap_dataset *data = job->data;
    double *animals = cr_doubles(job->arena, variable->length);

    variable->typical = cr_doubles(job->arena, variable->length);
    if (animals == NULL || variable->typical == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t c = 0; c < variable->length; c++) {
        if (has_twin(data, variable, c)) {
            return cr_fail(job->error, CR_REPEATED_NAME,
                           "--%s: two columns are named '%.60s'; change the header of one", scope->name,
                           variable->columns[c]->name);
        }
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
            if (isnan(value) && needs_value(data, scope, variable, history, c)) {
                return cr_fail_at(job->error, CR_MISSING_VALUE,
                                  (cr_spot){.line = history->line, .column = column->name},
                                  "%s: '%s' has no value, and --%s uses it; fill it in, or leave such rows out with "
                                  "--where %s",
                                  cr_history_place(data, history).text, column->name, scope->name,
                                  cr_quoted("%s!=", column->name).text);
            }
            if (!isnan(value) && !variable->factor) {
                animals[c] += history->freq;
                variable->typical[c] += (value - variable->typical[c]) * history->freq / animals[c];
            }
        }
    }
    return CAPRECAP_OK;
}

/* Before any cell is made, since there would be one for each animal and occasion. */
static caprecap_status check_level_count(cr_job *job, const cr_scope *scope, const cr_covariate *column)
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
                         "--%s: '%.60s' is text with %zu levels, past the limit of %d coefficients; pool its levels, "
                         "or if it is a measurement, correct the cells that are not numbers",
                         scope->name, column->name, count, CR_MOST_COEFFICIENTS);
}

caprecap_status cr_variable_resolve(cr_job *job, const cr_scope *scope, cr_variable *variable)
{
    const caprecap_dataset *data = job->data;

    variable->forced = NAN;
    variable->columns = cr_alloc(job->arena, data->covariate_count + 1, sizeof(const cr_covariate *));
    const bool found = variable->columns != NULL && find_source(job, scope, variable);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    const cr_source source = variable->source;
    if (!found || (source == CR_OF_BEHAVIOUR && !allowed(scope, source))) {
        return refuse_unknown(job, scope, variable->name);
    }
    if (!allowed(scope, source)) {
        return cr_fail(
            job->error, CR_BAD_FORMULA,
            "--%s: '%s' cannot use '%s', which it does not know for every animal; leave it out, or use 'cjs'",
            scope->name, job->method, variable->name);
    }
    if ((CR_BY_COHORT >> source & 1) != 0 && data->kind == CR_DATA_M_ARRAY) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "--%s: '%s' needs capture histories, since an m-array does not say when an animal was first "
                       "caught; leave it out",
                       scope->name, variable->name);
    }
    if (source == CR_OF_GROUP && data->group_names == NULL) {
        return cr_fail(job->error, CR_OPTION_MISMATCH,
                       "--%s uses 'group', and these data have no groups; make some with --group-by or --groups",
                       scope->name);
    }
    const bool covariate = source >= CR_OF_OCCASION;
    variable->factor = covariate ? variable->columns[0]->levels != NULL
                                 : source != CR_OF_TREND && source != CR_OF_AGE && source != CR_OF_BEHAVIOUR;
    if (variable->factor && variable->power != 1) {
        return cr_fail(job->error, CR_BAD_FORMULA, "--%s: '%s' is not a number, so it has no powers; leave out I()",
                       scope->name, variable->name);
    }
    caprecap_status status = source == CR_OF_AGE_CLASS ? read_age_bins(job, scope, variable) : CAPRECAP_OK;
    if (source == CR_OF_OCCASION || (covariate && variable->length > 1)) {
        status = check_length(job, scope, variable);
    }
    if (status == CAPRECAP_OK && source == CR_OF_ANIMAL) {
        status = check_level_count(job, scope, variable->columns[0]);
    }
    return status == CAPRECAP_OK && source == CR_OF_ANIMAL ? check_values(job, scope, variable) : status;
}

/* Ages are compared as floats, so that equal ones stay equal however their intervals were added up. */
static double age_class(const cr_variable *variable, double age)
{
    size_t bin = 0;

    while (bin + 1 < variable->bin_count && (float)variable->bins[bin + 1] <= (float)age) {
        bin++;
    }
    return variable->bin_count > 0 ? variable->bins[bin] : (float)age;
}

double cr_variable_value(const cr_variable *variable, const caprecap_dataset *data, const cr_scope *scope, cr_site site)
{
    const size_t place = variable->length > 1 ? site.occasion - variable->lag : 0;

    if (!isnan(variable->forced)) {
        return variable->forced;
    }
    switch (variable->source) {
    case CR_OF_TIME:
        return (double)site.occasion + 1;
    case CR_OF_TREND:
        return data->time[site.occasion] - data->time[scope->first];
    case CR_OF_GROUP:
        return (double)site.group;
    case CR_OF_COHORT:
        return (double)site.cohort + 1;
    case CR_OF_AGE_CLASS:
        return age_class(variable, data->time[site.occasion] - data->time[site.cohort]);
    case CR_OF_AGE:
        return data->time[site.occasion] - data->time[site.cohort];
    case CR_OF_BEHAVIOUR:
        return site.caught_before;
    case CR_OF_OCCASION:
        return variable->columns[0]->values[place];
    case CR_OF_ANIMAL:
        break;
    }
    const double value = site.history == NULL ? NAN : variable->columns[place]->values[site.history - data->histories];
    return isnan(value) ? variable->typical[place] : value;
}

void cr_variable_label(const cr_variable *variable, const caprecap_dataset *data, double level, cr_text *label)
{
    if (variable->power != 1) {
        cr_text_printf(label, "I(%s^%d)", variable->name, variable->power);
        return;
    }
    cr_text_add(label, variable->name);
    if (variable->source == CR_OF_GROUP) {
        cr_text_add(label, cr_group_name(data, (size_t)level));
    } else if (variable->factor) {
        cr_text_add(label, variable->source >= CR_OF_OCCASION ? variable->columns[0]->levels[(size_t)level]
                                                              : cr_shown(level).text);
    }
}
