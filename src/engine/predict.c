#include "engine/predict.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "engine/rows.h"

enum { EFFECT_POINTS = 25, MOST_EFFECT_GROUPS = 12, MOST_LEVELS = 12, MOST_PREDICTIONS = 200000 };

const cr_option cr_option_at = {
    .name = "at",
    .value = "NAME=VALUE,...;...",
    .repeatable = true,
    .help = "also predict at these values of a covariate, as in mass=10,20,30; several give every combination",
};

/* One covariate of the option, with its values as text and as numbers or levels. */
typedef struct setting {
    const char *name;
    const cr_variable *variable; /* NULL if only other models of a comparison have it. */
    size_t count;
    const char **words;
    size_t word_capacity;
    double *values;
    size_t value_capacity;
} setting;

/* A variable of a formula. */
typedef struct place {
    const cr_variable *variable;
    size_t parameter;
    size_t index;
} place;

/* Each variable of each formula in turn. Starts as {0}. */
static bool next_variable(const cr_design *design, place *at)
{
    at->index += at->variable != NULL;
    while (at->parameter < design->parameter_count &&
           at->index == design->parameters[at->parameter].formula.variable_count) {
        *at = (place){.parameter = at->parameter + 1};
    }
    at->variable =
        at->parameter < design->parameter_count ? &design->parameters[at->parameter].variables[at->index] : NULL;
    return at->variable != NULL;
}

/* The same, but only the first of those that stand for one covariate. */
static bool next_covariate(const cr_design *design, place *at)
{
    while (next_variable(design, at)) {
        place first = {0};
        while (next_variable(design, &first) && !cr_same_variable(first.variable, at->variable)) {
        }
        if (first.variable == at->variable && cr_is_covariate(at->variable)) {
            return true;
        }
    }
    return false;
}

/* As formulas find their columns: by the name as it stands, or else without regard to case. */
static const cr_variable *variable_named(const cr_design *design, const char *name)
{
    const cr_variable *loose = NULL;

    for (place at = {0}; next_variable(design, &at);) {
        const cr_variable *variable = at.variable;
        if (cr_same(variable->name, name) ||
            (cr_is_covariate(variable) && !variable->grows && cr_same(variable->columns[0]->name, name))) {
            return variable;
        }
        if (variable->grows && cr_same_header(variable->columns[0]->name, name)) {
            cr_variable column = *variable;
            column.grows = false;
            return cr_copy(design->job->arena, &column, 1, sizeof column);
        }
        loose = loose == NULL && cr_is_covariate(variable) && cr_same_header(variable->name, name) ? variable : loose;
    }
    return loose;
}

static bool is_changed(const cr_parameter *parameter, const cr_given *given)
{
    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        for (size_t i = 0; i < given->count; i++) {
            if (given->variables[i] != NULL && cr_decides(given->variables[i], &parameter->variables[v])) {
                return true;
            }
        }
    }
    return false;
}

/* Which of the first `count` rows a prediction repeats. Shares of the occasions, as `pent` is, come after the rest. */
typedef struct choice {
    size_t count;
    bool shares_of_time;
    bool once; /* Only at the first occasion and cohort. */
} choice;

static bool is_same_series(const cr_quantity *a, const cr_quantity *b)
{
    bool same = a->name == b->name;

    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        same &= a->site.at[key] == b->site.at[key];
    }
    return same;
}

/* Whether a row is of a parameter that the given covariates change, or is derived beside one. */
static bool is_repeated(const cr_design *design, choice rows, const cr_quantity *row, const cr_given *given)
{
    const cr_cell *cell = &design->cells[row->cell];
    const cr_parameter *parameter = &design->parameters[cell->parameter];
    const bool is_share_of_time = cr_is_multinomial(parameter->spec) && parameter->spec->sums_over == CR_OCCASION;

    if (row->derive != NULL) {
        return row->cells != NULL && !rows.once && !rows.shares_of_time &&
               (is_changed(&design->parameters[row->sources[0]], given) ||
                is_changed(&design->parameters[row->sources[1]], given));
    }
    return cell->kind != CR_FIXED_CELL && is_share_of_time == rows.shares_of_time && is_changed(parameter, given);
}

/* Repeats, as `pattern` says, those rows that the given covariates change. */
static void repeat_rows(cr_model *model, choice rows, cr_quantity pattern, const cr_given *given)
{
    cr_design *design = &model->design;
    cr_quantity last = {0};
    cr_cell_id *sources = NULL;

    for (size_t row = 0; row < rows.count && cr_design_status(design) == CAPRECAP_OK; row++) {
        cr_quantity quantity = model->quantities[row];
        if (!is_repeated(design, rows, &quantity, given) ||
            (rows.once && (quantity.site.group >= MOST_EFFECT_GROUPS || is_same_series(&last, &quantity)))) {
            continue;
        }
        quantity.site.given = given;
        if (quantity.derive != NULL) {
            cr_set_sources(design, &quantity, &sources);
        } else {
            quantity.cell = cr_row_cell(design, design->cells[quantity.cell].parameter, &quantity.site);
        }
        quantity.site.given = NULL;
        quantity.table = pattern.table;
        quantity.covariate = pattern.covariate;
        quantity.value = pattern.value;
        quantity.at = pattern.at;
        cr_add_row(model, last = quantity);
    }
}

static bool read_value(const cr_variable *variable, const char *word, double *value)
{
    if (variable == NULL) {
        *value = NAN;
        cr_parse_number(word, value);
        return true;
    }
    if (!variable->factor) {
        return cr_parse_number(word, value) && fabs(*value) < 1e30;
    }
    for (size_t level = 0; level < variable->columns[0]->level_count; level++) {
        if (strcmp(variable->columns[0]->levels[level], word) == 0) {
            *value = (double)level;
            return true;
        }
    }
    return false;
}

static caprecap_status read_values(cr_job *job, const char *text, setting *out)
{
    const cr_list words = cr_split(job->arena, text, ",");
    const size_t count = out->count + words.count;

    if (words.count == 0 || !cr_grow(job->arena, &out->words, &out->word_capacity, count, sizeof *out->words) ||
        !cr_grow(job->arena, &out->values, &out->value_capacity, count, sizeof *out->values)) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < words.count; i++) {
        out->words[out->count] = words.items[i];
        if (!read_value(out->variable, words.items[i], &out->values[out->count++])) {
            return cr_fail(job->error, CR_BAD_OPTION, "--at %s cannot be '%.60s'; give %s", out->name, words.items[i],
                           out->variable != NULL && out->variable->factor ? "one of its values in the data"
                                                                          : "a number");
        }
    }
    return CAPRECAP_OK;
}

static bool is_same_setting(const setting *a, const setting *b)
{
    return a->variable == NULL || b->variable == NULL ? a->variable == b->variable && cr_same_header(a->name, b->name)
                                                      : cr_same_variable(a->variable, b->variable);
}

/* A covariate that is named again gains the values. */
static caprecap_status read_setting(cr_design *design, const char *text, setting *settings, size_t *count)
{
    cr_job *job = design->job;
    const cr_list sides = cr_split(job->arena, text, "=");
    size_t own = 0;

    if (sides.count == 0) {
        return cr_fail_memory(job->error);
    }
    const setting fresh = {sides.items[0], sides.count == 2 ? variable_named(design, sides.items[0]) : NULL,
                           .count = 0};
    if (fresh.variable == NULL ? sides.count != 2 || !job->compared || !cr_names_covariate(job, fresh.name)
                               : fresh.variable->factor && !cr_is_covariate(fresh.variable)) {
        return cr_fail(
            job->error, CR_BAD_OPTION,
            "--at %.60s names no covariate of the formulas; write it as mass=10,20,30, with mass in a formula", text);
    }
    while (own < *count && !is_same_setting(&settings[own], &fresh)) {
        own++;
    }
    if (own == CR_MOST_VARIABLES) {
        return cr_fail(job->error, CR_BAD_OPTION, "--at passes the limit of %d covariates; name fewer",
                       CR_MOST_VARIABLES);
    }
    if (own == *count) {
        settings[(*count)++] = fresh;
    }
    return read_values(job, sides.items[1], &settings[own]);
}

static caprecap_status read_settings(cr_design *design, setting *settings, size_t *count)
{
    cr_job *job = design->job;
    const char *text = NULL;
    caprecap_status status = CAPRECAP_OK;

    for (size_t nth = 0; status == CAPRECAP_OK && (text = cr_option_nth(job->options, &cr_option_at, nth)) != NULL;
         nth++) {
        const cr_list items = cr_split(job->arena, text, ";");
        for (size_t i = 0; i < items.count && status == CAPRECAP_OK; i++) {
            status = read_setting(design, items.items[i], settings, count);
        }
    }
    return status;
}

/* Every combination of the values, with the first covariate changing fastest. */
static void add_combinations(cr_model *model, choice rows, const setting *settings, size_t count, size_t points)
{
    const cr_variable *variables[CR_MOST_VARIABLES];
    double values[CR_MOST_VARIABLES];
    const bool is_level = settings[0].variable != NULL && settings[0].variable->factor;

    for (size_t point = 0; point < points; point++) {
        cr_quantity pattern = {.table = "predictions", .covariate = settings[0].name};
        cr_text at = {0};
        for (size_t s = 0, rest = point; s < count; rest /= settings[s++].count) {
            variables[s] = settings[s].variable;
            values[s] = settings[s].values[rest % settings[s].count];
            cr_text_printf(&at, "%s%s=%s", s > 0 ? ";" : "", settings[s].name,
                           settings[s].words[rest % settings[s].count]);
        }
        pattern.value = is_level ? NAN : settings[0].values[point % settings[0].count];
        pattern.at = cr_keep_text(model->design.job->arena, &at);
        repeat_rows(model, rows, pattern, &(cr_given){count, variables, values});
    }
}

static caprecap_status add_requested(cr_model *model, size_t rows)
{
    cr_job *job = model->design.job;
    setting settings[CR_MOST_VARIABLES];
    size_t count = 0;
    size_t points = 1;

    const caprecap_status status = read_settings(&model->design, settings, &count);
    if (status != CAPRECAP_OK || count == 0) {
        return status;
    }
    for (size_t s = 0; s < count && points <= MOST_PREDICTIONS; s++) {
        points *= settings[s].count;
    }
    if ((double)points * (double)rows > MOST_PREDICTIONS) {
        return cr_fail(job->error, CR_BAD_OPTION, "--at passes the limit of %d rows; give fewer values",
                       MOST_PREDICTIONS);
    }
    add_combinations(model, (choice){rows, false, false}, settings, count, points);
    add_combinations(model, (choice){rows, true, false}, settings, count, points);
    if (model->quantity_count == rows && !job->compared) {
        cr_warn(job->warnings, CR_IDLE_OPTION, "--at has no effect, since all that depends on its covariates is fixed");
    }
    return CAPRECAP_OK;
}

static void add_curve(cr_model *model, size_t rows, const cr_variable *variable, cr_spread spread)
{
    for (int point = 0; point < EFFECT_POINTS && spread.least < spread.most; point++) {
        const double value = spread.least + (spread.most - spread.least) * point / (EFFECT_POINTS - 1);
        repeat_rows(model, (choice){rows, false, true},
                    (cr_quantity){.table = "effects", .covariate = variable->name, .value = value},
                    &(cr_given){1, &variable, &value});
    }
}

/* The rows of "estimates" are at a factor's first level, which alone would hide what the formula asked for. */
static void add_levels(cr_model *model, size_t rows, const cr_variable *variable)
{
    const size_t count = variable->columns[0]->level_count;
    cr_quantity pattern = {.table = "predictions", .covariate = variable->name, .value = NAN};

    for (size_t level = 0; level < count && count <= MOST_LEVELS && count * rows <= MOST_PREDICTIONS; level++) {
        pattern.at = cr_format(model->design.job->arena, "%s=%s", variable->name, variable->columns[0]->levels[level]);
        repeat_rows(model, (choice){rows, false, false}, pattern, &(cr_given){1, &variable, &(double){(double)level}});
    }
}

static void follow_covariates(cr_model *model, size_t rows)
{
    cr_design *design = &model->design;

    for (place at = {0}; next_covariate(design, &at);) {
        if (!at.variable->factor) {
            add_curve(model, rows, at.variable, cr_variable_spread(design, at.parameter, at.index));
        } else if (at.variable->source == CR_OF_ANIMAL && !cr_option_given(design->job->options, &cr_option_at)) {
            add_levels(model, rows, at.variable);
        }
    }
}

/* Says which animal the rows of "estimates" are for, where the keys of a row leave a covariate open. */
static void name_typical_animal(const cr_design *design)
{
    cr_text text = {0};

    for (place at = {0}; next_covariate(design, &at);) {
        const cr_variable *variable = at.variable;
        const bool from_first_capture = (design->parameters[at.parameter].spec->varies & CR_BY_COHORT) != 0;
        if (variable->source == CR_OF_ANIMAL) {
            cr_text_printf(&text, "%s%s=%s", text.length > 0 ? ";" : "",
                           variable->grows ? variable->columns[0]->name : variable->name,
                           variable->factor        ? variable->columns[0]->levels[0]
                           : variable->length == 1 ? cr_significant(variable->typical[0], 4).text
                           : from_first_capture    ? "its mean over the animals marked by that occasion"
                                                   : "its mean");
        }
    }
    if (text.length > 0 || text.failed) {
        cr_set_text(design->job->result->info, "estimates_at", cr_keep_text(design->job->arena, &text));
    }
}

caprecap_status cr_add_predictions(cr_model *model)
{
    const size_t rows = model->quantity_count;
    const caprecap_status status = add_requested(model, rows);

    if (status == CAPRECAP_OK && !model->design.job->brief) {
        follow_covariates(model, rows);
        name_typical_animal(&model->design);
    }
    return status;
}
