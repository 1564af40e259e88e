#include "engine/predict.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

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
    cr_list words;
    double *values;
} setting;

/* Gives a covariate one value in every formula, or with NaN, its own again. Returns one of its variables. */
static const cr_variable *force(cr_design *design, const char *name, double value)
{
    const cr_variable *found = NULL;

    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t v = 0; v < design->parameters[i].formula.variable_count; v++) {
            cr_variable *variable = &design->parameters[i].variables[v];
            if (strcmp(variable->name, name) == 0) {
                variable->forced = value;
                found = variable;
            }
        }
    }
    return found;
}

static bool is_forced(const cr_parameter *parameter)
{
    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        if (!isnan(parameter->variables[v].forced)) {
            return true;
        }
    }
    return false;
}

/* Repeats, as `pattern` says, those of the first `rows` quantities that the forced covariates change. With `once`, only
 * the first of each name and group. */
static void repeat_rows(cr_model *model, size_t rows, cr_quantity pattern, bool once)
{
    cr_design *design = &model->design;
    const cr_quantity *last = NULL;

    for (size_t row = 0; row < rows && !design->job->arena->failed; row++) {
        cr_quantity quantity = model->quantities[row];
        const cr_cell cell = design->cells[quantity.cell];
        if (quantity.derive != NULL || !isnan(cell.fixed) || !is_forced(&design->parameters[cell.parameter]) ||
            (once && quantity.site.group >= MOST_EFFECT_GROUPS) ||
            (once && last != NULL && last->name == quantity.name && last->site.group == quantity.site.group)) {
            continue;
        }
        quantity.cell = cr_cell_at(design, cell.parameter, quantity.site);
        quantity.table = pattern.table;
        quantity.covariate = pattern.covariate;
        quantity.value = pattern.value;
        quantity.at = pattern.at;
        cr_model_add(model, quantity);
        last = &model->quantities[model->quantity_count - 1];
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

static caprecap_status read_setting(cr_design *design, const char *text, setting *out)
{
    cr_job *job = design->job;
    const cr_list sides = cr_split(job->arena, text, "=");

    if (sides.count == 0) {
        return cr_fail_memory(job->error);
    }
    out->variable = sides.count == 2 ? force(design, sides.items[0], NAN) : NULL;
    out->name = sides.items[0];
    if (out->variable == NULL ? sides.count != 2 || !job->compared || !cr_is_covariate(job, out->name)
                              : out->variable->factor && out->variable->source < CR_OF_OCCASION) {
        return cr_fail(
            job->error, CR_BAD_OPTION,
            "--at %.60s names no covariate of the formulas; write it as mass=10,20,30, with mass in a formula", text);
    }
    out->words = cr_split(job->arena, sides.items[1], ",");
    out->values = cr_doubles(job->arena, out->words.count);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < out->words.count; i++) {
        if (!read_value(out->variable, out->words.items[i], &out->values[i])) {
            return cr_fail(
                job->error, CR_BAD_OPTION, "--at %s cannot be '%.60s'; give %s", out->name, out->words.items[i],
                out->variable != NULL && out->variable->factor ? "one of its values in the data" : "a number");
        }
    }
    return CAPRECAP_OK;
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
            status = *count == CR_MOST_VARIABLES
                         ? cr_fail(job->error, CR_BAD_OPTION, "--at names too many covariates; name each once")
                         : read_setting(design, items.items[i], &settings[(*count)++]);
        }
    }
    return status;
}

static caprecap_status add_requested(cr_model *model, size_t rows)
{
    cr_design *design = &model->design;
    setting settings[CR_MOST_VARIABLES] = {{0}};
    size_t places[CR_MOST_VARIABLES] = {0};
    size_t count = 0;
    size_t points = 1;

    const caprecap_status status = read_settings(design, settings, &count);
    if (status != CAPRECAP_OK || count == 0) {
        return status;
    }
    for (size_t s = 0; s < count && points <= MOST_PREDICTIONS; s++) {
        points *= settings[s].words.count;
    }
    if ((double)points * (double)rows > MOST_PREDICTIONS) {
        return cr_fail(design->job->error, CR_BAD_OPTION, "--at passes the limit of %d rows; give fewer values",
                       MOST_PREDICTIONS);
    }
    for (size_t point = 0; point < points; point++) {
        cr_quantity pattern = {.table = "predictions", .covariate = settings[0].name};
        cr_text at = {0};
        for (size_t s = 0; s < count; s++) {
            const size_t i = places[s];
            force(design, settings[s].name, settings[s].values[i]);
            cr_text_printf(&at, "%s%s=%s", s > 0 ? ";" : "", settings[s].name, settings[s].words.items[i]);
        }
        const bool is_level = settings[0].variable != NULL && settings[0].variable->factor;
        pattern.value = is_level ? NAN : settings[0].values[places[0]];
        pattern.at = cr_keep_text(design->job->arena, &at);
        repeat_rows(model, rows, pattern, false);
        for (size_t s = 0; s < count && ++places[s] == settings[s].words.count; s++) { /* As an odometer turns. */
            places[s] = 0;
        }
    }
    for (size_t s = 0; s < count; s++) {
        force(design, settings[s].name, NAN);
    }
    return CAPRECAP_OK;
}

static void add_curve(cr_model *model, size_t rows, const char *name, cr_spread spread)
{
    for (int point = 0; point < EFFECT_POINTS && spread.least < spread.most; point++) {
        const double value = spread.least + (spread.most - spread.least) * point / (EFFECT_POINTS - 1);
        force(&model->design, name, value);
        repeat_rows(model, rows, (cr_quantity){.table = "effects", .covariate = name, .value = value}, true);
    }
}

/* The rows of "estimates" are at a factor's first level, which alone would hide what the formula asked for. */
static void add_levels(cr_model *model, size_t rows, const cr_variable *variable)
{
    const size_t count = variable->columns[0]->level_count;
    cr_quantity pattern = {.table = "predictions", .covariate = variable->name, .value = NAN};

    for (size_t level = 0; level < count && count <= MOST_LEVELS && count * rows <= MOST_PREDICTIONS; level++) {
        pattern.at = cr_format(model->design.job->arena, "%s=%s", variable->name, variable->columns[0]->levels[level]);
        force(&model->design, variable->name, (double)level);
        repeat_rows(model, rows, pattern, false);
    }
}

static void follow_covariates(cr_model *model, size_t rows)
{
    cr_design *design = &model->design;
    cr_index done = {.arena = design->job->arena};

    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t v = 0; v < design->parameters[i].formula.variable_count; v++) {
            const cr_variable *variable = &design->parameters[i].variables[v];
            const size_t before = done.count;
            if (variable->source < CR_OF_OCCASION ||
                cr_index_add(&done, variable->name, strlen(variable->name)) != before) {
                continue;
            }
            if (!variable->factor) {
                add_curve(model, rows, variable->name, cr_variable_spread(design, i, v));
            } else if (variable->source == CR_OF_ANIMAL && !cr_option_given(design->job->options, &cr_option_at)) {
                add_levels(model, rows, variable);
            }
            force(design, variable->name, NAN);
        }
    }
}

/* Says which animal the rows of "estimates" are for, where animals differ in a covariate of the formulas. */
static void name_typical_animal(const cr_design *design)
{
    cr_index done = {.arena = design->job->arena};
    cr_text text = {0};

    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t v = 0; v < design->parameters[i].formula.variable_count; v++) {
            const cr_variable *variable = &design->parameters[i].variables[v];
            const size_t before = done.count;
            if (variable->source == CR_OF_ANIMAL &&
                cr_index_add(&done, variable->name, strlen(variable->name)) == before) {
                cr_text_printf(&text, "%s%s=%s", before > 0 ? ";" : "", variable->name,
                               variable->factor       ? variable->columns[0]->levels[0]
                               : variable->length > 1 ? "its mean"
                                                      : cr_significant(variable->typical[0], 4).text);
            }
        }
    }
    const char *typical = cr_keep_text(design->job->arena, &text);
    if (done.count > 0) {
        cr_set_text(design->job->result->info, "estimates_at", typical);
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
