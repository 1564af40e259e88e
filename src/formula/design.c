/* The parameters of a design, and their cells. */
#include "formula/design.h"

#include <math.h>
#include <string.h>

/* A key is these, and then the variables. */
enum { KEY_PARAMETER, KEY_FIXED, KEY_SPAN, KEY_HEAD };

caprecap_status cr_design_add(cr_design *design, cr_parameter parameter, const char *formula)
{
    cr_job *job = design->job;

    caprecap_status status =
        cr_formula_parse(&parameter.formula, parameter.scope.name, formula, job->arena, job->error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    parameter.variables = cr_alloc(job->arena, parameter.formula.variable_count, sizeof(cr_variable));
    if (parameter.variables == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t v = 0; v < parameter.formula.variable_count && status == CAPRECAP_OK; v++) {
        parameter.variables[v] =
            (cr_variable){.name = parameter.formula.names[v], .power = parameter.formula.powers[v]};
        status = cr_variable_resolve(job, &parameter.scope, &parameter.variables[v]);
        parameter.uses |= 1U << parameter.variables[v].source;
    }
    design->keys.arena = job->arena;
    design->parameters[design->parameter_count++] = parameter;
    return status;
}

static cr_cell_id find_cell(cr_design *design, const double *key, size_t length)
{
    cr_arena *arena = design->job->arena;
    const size_t size = length * sizeof *key;
    const size_t last = design->cell_count - 1;

    if (design->cell_count > CR_MOST_CELLS || arena->failed) {
        return 0;
    }
    if (design->cell_count > 0 && design->cells[last].parameter == (uint32_t)key[KEY_PARAMETER] &&
        isnan(design->cells[last].fixed) && length > KEY_HEAD &&
        memcmp(cr_index_key(&design->keys, last), key, size) == 0) {
        return (cr_cell_id)last;
    }
    const size_t cell = cr_index_add(&design->keys, key, size);
    if (cell == design->cell_count &&
        cr_grow(arena, &design->cells, &design->cell_capacity, cell + 1, sizeof *design->cells)) {
        design->cells[design->cell_count++] = (cr_cell){
            .fixed = key[KEY_FIXED], .span = fmax(key[KEY_SPAN], CR_PLAIN), .parameter = (uint32_t)key[KEY_PARAMETER]};
    }
    return arena->failed ? 0 : (cr_cell_id)cell;
}

cr_cell_id cr_fixed_cell(cr_design *design, size_t parameter, double value)
{
    return find_cell(design, (const double[]){(double)parameter, value, CR_PLAIN}, KEY_HEAD);
}

cr_cell_id cr_cell_with(cr_design *design, size_t parameter, const double *values, double span)
{
    const size_t count = design->parameters[parameter].formula.variable_count;
    double key[KEY_HEAD + CR_MOST_VARIABLES];

    key[KEY_PARAMETER] = (double)parameter;
    key[KEY_FIXED] = NAN;
    key[KEY_SPAN] = span;
    for (size_t v = 0; v < count; v++) {
        key[KEY_HEAD + v] = values[v];
    }
    return find_cell(design, key, KEY_HEAD + count);
}

cr_cell_id cr_cell_at(cr_design *design, size_t parameter, cr_site site)
{
    const caprecap_dataset *data = design->job->data;
    const cr_parameter *which = &design->parameters[parameter];
    const double span = which->scope.of_interval ? cr_interval(data, site.occasion) : CR_PLAIN;
    double values[CR_MOST_VARIABLES];

    if (which->fixed != NULL && !isnan(which->fixed[site.occasion])) {
        return find_cell(design, (const double[]){(double)parameter, which->fixed[site.occasion], span}, KEY_HEAD);
    }
    for (size_t v = 0; v < which->formula.variable_count; v++) {
        values[v] = cr_variable_value(&which->variables[v], data, &which->scope, site);
    }
    return cr_cell_with(design, parameter, values, span);
}

void cr_cell_values(const cr_design *design, size_t cell, double *values)
{
    const size_t count = design->parameters[design->cells[cell].parameter].formula.variable_count;

    memcpy(values, cr_index_key(&design->keys, cell) + KEY_HEAD * sizeof *values, count * sizeof *values);
}

cr_spread cr_variable_spread(const cr_design *design, size_t parameter, size_t variable)
{
    cr_spread spread = {.least = INFINITY, .most = -INFINITY};
    double values[CR_MOST_VARIABLES];
    double count = 0;
    double squares = 0;

    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        if (design->cells[cell].parameter == parameter && isnan(design->cells[cell].fixed)) {
            cr_cell_values(design, cell, values);
            const double step = values[variable] - spread.mean;
            spread.mean += step / ++count;
            squares += step * (values[variable] - spread.mean);
            spread.least = fmin(spread.least, values[variable]);
            spread.most = fmax(spread.most, values[variable]);
        }
    }
    spread.sd = count > 0 ? sqrt(squares / count) : 0;
    return spread;
}

unsigned cr_design_uses(const cr_design *design)
{
    unsigned uses = 0;

    for (size_t i = 0; i < design->parameter_count; i++) {
        uses |= design->parameters[i].uses;
    }
    return uses;
}

static void add_covariates(const cr_design *design, size_t history, cr_text *key)
{
    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t v = 0; v < design->parameters[i].formula.variable_count; v++) {
            const cr_variable *variable = &design->parameters[i].variables[v];
            for (size_t c = 0; variable->source == CR_OF_ANIMAL && c < variable->length; c++) {
                cr_text_add_bytes(key, (const char *)&variable->columns[c]->values[history], sizeof(double));
            }
        }
    }
}

const uint32_t *cr_classify(const cr_design *design, size_t *count)
{
    const caprecap_dataset *data = design->job->data;
    const unsigned uses = cr_design_uses(design);
    uint32_t *classes = cr_alloc(design->job->arena, data->history_count, sizeof *classes);
    cr_arena scratch = {0};
    cr_index index = {.arena = &scratch};
    cr_text key = {0};

    for (size_t i = 0; classes != NULL && i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        const uint16_t head[] = {history->group, (uses & CR_BY_COHORT) != 0 ? cr_captures(data, history)[0] : 0};
        key.length = 0;
        cr_text_add_bytes(&key, (const char *)head, sizeof head);
        add_covariates(design, i, &key);
        cr_text_add_bytes(&key, (const char *)cr_dots(data, history), history->dots * sizeof *data->marks);
        const size_t number = key.failed ? CR_NONE : cr_index_add(&index, key.bytes, key.length);
        classes[i] = (uint32_t)number;
        classes = number == CR_NONE ? NULL : classes;
    }
    *count = index.count;
    cr_text_free(&key);
    cr_arena_free(&scratch);
    return classes;
}

caprecap_status cr_check_classes(cr_job *job, size_t count)
{
    const double most = 5e7;

    if ((double)count * (double)job->data->occasions <= most) {
        return CAPRECAP_OK;
    }
    return cr_fail(job->error, CR_TOO_LARGE,
                   "%zu kinds of animal times %zu occasions pass the limit of %.0f; round the covariates, so that more "
                   "animals share their values",
                   count, job->data->occasions, most);
}
