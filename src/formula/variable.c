#include "formula/variable.h"

#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "formula/covariate.h"

const cr_option cr_option_age_bins = {
    .name = "age-bins",
    .value = "AGE,...",
    .help = "lower ends of the classes of the term 'age'; 0,1 sets the first interval apart, as for transients",
};

/* The terms that need no data: one for each key, and then these. */
static const cr_variable times[] = {
    {"Time", .source = CR_OF_TREND, .depends = CR_BY_OCCASION},
    {"age", .source = CR_OF_AGE_CLASS, .depends = CR_BY_COHORT | CR_BY_OCCASION, .factor = true},
    {"Age", .source = CR_OF_AGE, .depends = CR_BY_COHORT | CR_BY_OCCASION},
};

enum { BUILT_IN_COUNT = CR_KEYS + CR_COUNT(times) };

static cr_variable built_in(size_t index)
{
    return index >= CR_KEYS ? times[index - CR_KEYS]
                            : (cr_variable){cr_keys[index].term, .source = CR_OF_KEY, .key = (cr_key)index,
                                            .depends = 1U << index, .factor = index != CR_CAUGHT};
}

static bool is_allowed(const cr_parameter_spec *spec, const cr_variable *variable)
{
    return (variable->depends & ~cr_varies_by(spec)) == 0;
}

static void become(cr_variable *variable, cr_variable term)
{
    term.name = variable->name;
    term.power = variable->power;
    *variable = term;
}

static bool is_key(const cr_variable *variable, cr_key key)
{
    return variable->source == CR_OF_KEY && variable->key == key;
}

/* The one column that the groups came from means the same as "group". */
static bool find_in_data(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *))
{
    if (job->data->group_column != NULL && same(job->data->group_column, variable->name)) {
        become(variable, built_in(CR_GROUP));
        return true;
    }
    return cr_find_covariate(job, variable, same);
}

/* A column wins over a term of its name, but for those that tell a model's rows apart. */
static bool find_source(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const bool in_data = find_in_data(job, variable, cr_same);

    for (size_t i = 0; i < BUILT_IN_COUNT; i++) {
        const cr_variable term = built_in(i);
        const bool is_allowed_term = is_allowed(spec, &term);
        const bool is_familiar = is_allowed_term || (term.depends & (CR_BY_COHORT | CR_BY_OCCASION)) != 0;
        if (!cr_same(variable->name, term.name) || !is_familiar || (in_data && cr_same_variable(variable, &term))) {
            continue;
        }
        const bool is_group = is_key(&term, CR_GROUP);
        const bool reserved = is_group ? job->data->group_names != NULL
                                       : is_key(&term, CR_OCCASION) || is_key(&term, CR_STATE) || is_key(&term, CR_TO);
        if (in_data && is_allowed_term && (reserved || !is_group)) {
            cr_warn(job->warnings, CR_AMBIGUOUS_TERM,
                    "'%s' is both a column of the data and a term of formulas, and was taken as the %s; for the other "
                    "meaning, give the column another name with --rename",
                    variable->name, reserved ? "term" : "column");
        }
        if (!in_data || reserved) {
            become(variable, term);
        }
        return true;
    }
    return in_data || find_in_data(job, variable, cr_same_header);
}

bool cr_names_covariate(cr_job *job, const char *name)
{
    cr_variable variable = {.name = name};

    for (size_t i = 0; i < CR_COUNT(times); i++) {
        if (!times[i].factor && cr_same(name, times[i].name)) {
            return true;
        }
    }
    return find_in_data(job, &variable, cr_same_header);
}

bool cr_same_variable(const cr_variable *a, const cr_variable *b)
{
    return a->source == b->source &&
           (cr_is_covariate(a) ? a->columns[0] == b->columns[0] && a->length == b->length && a->grows == b->grows
                               : a->key == b->key);
}

bool cr_decides(const cr_variable *given, const cr_variable *variable)
{
    return cr_same_variable(given, variable) ||
           (variable->grows && cr_is_covariate(given) && given->columns[0] == variable->columns[0]);
}

static void offer(cr_nearest *nearest, cr_text *list, const char *known)
{
    if (list->length < 400) {
        cr_nearest_offer(nearest, known);
        cr_text_add_item(list, known);
    }
}

static caprecap_status refuse_unknown(cr_job *job, const cr_parameter_spec *spec, const char *name)
{
    const caprecap_dataset *data = job->data;
    const bool takes_columns = (spec->varies & CR_BY_ANIMAL) != 0;
    cr_nearest nearest = {.word = name};
    cr_text list = {0};

    for (size_t i = 0; i < BUILT_IN_COUNT; i++) {
        const cr_variable term = built_in(i);
        if (is_allowed(spec, &term)) {
            offer(&nearest, &list, term.name);
        }
    }
    for (size_t i = 0; i < data->occasion_covariate_count; i++) {
        offer(&nearest, &list, data->occasion_covariates[i].name);
    }
    for (size_t i = 0; takes_columns && i < data->covariate_count; i++) {
        offer(&nearest, &list, data->covariates[i].name);
    }
    const char *known = cr_keep_text(job->arena, &list);
    if (known == NULL) {
        return cr_fail_memory(job->error);
    }
    return cr_fail(job->error, CR_BAD_FORMULA, "%s: there is no term '%.60s'; %sthe known ones are: %s%s",
                   cr_formula_source(spec).text, name, cr_nearest_hint(&nearest).text, known,
                   takes_columns && data->kind != CR_DATA_HISTORIES ? " (individual covariates need capture histories)"
                                                                    : "");
}

static caprecap_status read_age_bins(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const char *text = cr_option_text(job->options, &cr_option_age_bins);
    double youngest = cr_is_of_interval(spec) ? 0 : INFINITY;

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
                           text, spec->name);
        }
    }
    return status;
}

caprecap_status cr_variable_resolve(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable)
{
    const caprecap_dataset *data = job->data;

    const bool found = find_source(job, spec, variable);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    if (!found && data->coding == CR_NESTS && cr_same_header(variable->name, CR_NEST_AGE)) {
        return cr_fail(job->error, CR_MISSING_COLUMN,
                       "%s: '%s' needs a column of numbers 'AgeDay1', the age that each nest would have had on day 1; "
                       "add it, as the age when found less FirstFound plus 1",
                       cr_formula_source(spec).text, variable->name);
    }
    if (!found) {
        return refuse_unknown(job, spec, variable->name);
    }
    if (!is_allowed(spec, variable)) {
        return cr_fail(job->error, CR_BAD_FORMULA,
                       "%s: '%s' cannot use '%s', which it does not know for every animal; leave it out, or use 'cjs'",
                       cr_formula_source(spec).text, job->method, variable->name);
    }
    if ((variable->depends & CR_BY_COHORT) != 0 && data->kind == CR_DATA_M_ARRAY) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "%s: '%s' needs capture histories, since an m-array does not say when an animal was first "
                       "caught; leave it out",
                       cr_formula_source(spec).text, variable->name);
    }
    if ((variable->depends & CR_BY_COHORT) != 0 && data->coding == CR_FATE_COUNTS) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "%s: '%s' needs each animal's history, since counts do not say when it was first watched; leave "
                       "it out, or give the data as pairs",
                       cr_formula_source(spec).text, variable->name);
    }
    if (is_key(variable, CR_GROUP) && data->group_names == NULL) {
        return cr_fail(job->error, CR_OPTION_MISMATCH,
                       "%s uses 'group', and these data have no groups; make some with --group-by or --groups",
                       cr_formula_source(spec).text);
    }
    if (variable->factor && variable->power != 1) {
        return cr_fail(job->error, CR_BAD_FORMULA, "%s: '%s' is not a number, so it has no powers; leave out I()",
                       cr_formula_source(spec).text, variable->name);
    }
    return cr_is_covariate(variable)             ? cr_check_covariate(job, spec, variable)
           : variable->source == CR_OF_AGE_CLASS ? read_age_bins(job, spec, variable)
                                                 : CAPRECAP_OK;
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

static double value_of_animal(const cr_variable *variable, const caprecap_dataset *data, const cr_parameter_spec *spec,
                              const cr_history *history, size_t column)
{
    const bool counts = history != NULL && cr_value_counts(data, spec, variable, history, column);
    const double value = counts ? variable->columns[column]->values[history - data->histories] : NAN;

    return isnan(value) ? variable->typical[column] : value;
}

double cr_variable_value(const cr_variable *variable, const caprecap_dataset *data, const cr_parameter_spec *spec,
                         const cr_site *site)
{
    const size_t column = variable->length > 1 ? site->occasion - variable->lag : 0;
    const double growth = variable->grows ? data->time[site->occasion] - 1 : 0;

    for (size_t i = 0; site->given != NULL && i < site->given->count; i++) {
        if (site->given->variables[i] != NULL && cr_decides(site->given->variables[i], variable)) {
            return site->given->values[i] + (site->given->variables[i]->grows ? 0 : growth);
        }
    }
    switch (variable->source) {
    case CR_OF_KEY:
        return (double)site->at[variable->key];
    case CR_OF_TREND:
        return data->time[site->occasion] - data->time[spec->first];
    case CR_OF_AGE_CLASS:
        return age_class(variable, data->time[site->occasion] - data->time[site->cohort]);
    case CR_OF_AGE:
        return data->time[site->occasion] - data->time[site->cohort];
    case CR_OF_OCCASION:
        return variable->columns[0]->values[column];
    case CR_OF_GROUP:
        return variable->typical[site->group];
    case CR_OF_ANIMAL:
        break;
    }
    return value_of_animal(variable, data, spec, site->history, column) + growth;
}

void cr_variable_label(const cr_variable *variable, const caprecap_dataset *data, const cr_parameter_spec *spec,
                       double level, cr_text *label)
{
    if (variable->power != 1) {
        cr_text_printf(label, "I(%s^%d)", variable->name, variable->power);
        return;
    }
    cr_text_add(label, variable->name);
    if (!variable->factor) {
        return;
    }
    if (cr_is_covariate(variable)) {
        cr_text_add(label, variable->columns[0]->levels[(size_t)level]);
    } else if (variable->source == CR_OF_KEY && variable->key < CR_TEXT_KEYS) {
        cr_text_add(label, cr_key_label(data, spec, variable->key, (size_t)level));
    } else {
        cr_text_add(label, cr_shown(level + (variable->source == CR_OF_KEY)).text);
    }
}
