/* The parameters of a design, and their cells. */
#include "formula/design.h"

#include <math.h>
#include <string.h>

/* A key is these, and then what tells the cell apart: the variables of a free one, or the value of a fixed one. */
enum { KEY_PARAMETER, KEY_KIND, KEY_SPAN, KEY_HEAD };

/* About what it costs to look a cell up. */
enum { CELL_WORK = 50 };

static caprecap_status read_formula(cr_job *job, cr_parameter *parameter)
{
    const cr_parameter_spec *spec = parameter->spec;
    const char *text = job->set_values != NULL ? "~1"
                       : spec->text != NULL    ? spec->text
                       : spec->formula != NULL ? cr_option_text(job->options, spec->formula)
                       : (spec->varies & CR_BY_GROUP) != 0 && job->data->groups > 1 ? "~group"
                                                                                    : "~1";

    caprecap_status status = cr_formula_parse(&parameter->formula, spec->name, text, job->arena, job->error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    parameter->variables = cr_alloc(job->arena, parameter->formula.variable_count, sizeof(cr_variable));
    if (parameter->variables == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t v = 0; v < parameter->formula.variable_count && status == CAPRECAP_OK; v++) {
        cr_variable *variable = &parameter->variables[v];
        *variable = (cr_variable){.name = parameter->formula.names[v], .power = parameter->formula.powers[v]};
        status = cr_variable_resolve(job, spec, variable);
        parameter->uses |= variable->depends;
    }
    return status;
}

caprecap_status cr_design_start(cr_design *design, cr_job *job, const cr_parameter_spec *specs)
{
    size_t count = 0;
    caprecap_status status = CAPRECAP_OK;

    while (specs[count].name != NULL) {
        count++;
    }
    cr_fixes *fixes = cr_alloc(job->arena, count, sizeof *fixes);
    *design = (cr_design){.job = job, .parameter_count = count, .keys.arena = job->arena, .set_keys.arena = job->arena};
    design->mean_interval =
        (job->data->time[job->data->occasions - 1] - job->data->time[0]) / (double)(job->data->occasions - 1);
    design->parameters = cr_alloc(job->arena, count, sizeof *design->parameters);
    if (fixes == NULL || design->parameters == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < count && status == CAPRECAP_OK; i++) {
        cr_parameter *parameter = &design->parameters[i];
        parameter->spec = fixes[i].spec = &specs[i];
        parameter->fixes = &fixes[i];
        parameter->start = specs[i].start;
        status = read_formula(job, parameter);
        fixes[i].tells_recaptures = (parameter->uses & CR_BY_CAUGHT) != 0;
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    return job->set_values != NULL ? job->set_values(design, job->scenario) : cr_read_fixes(job, count, fixes);
}

unsigned cr_design_uses(const cr_design *design)
{
    unsigned uses = 0;

    for (size_t i = 0; i < design->parameter_count; i++) {
        uses |= design->parameters[i].uses;
    }
    return uses;
}

caprecap_status cr_design_status(cr_design *design)
{
    cr_job *job = design->job;

    if (design->status != CAPRECAP_OK) {
        return design->status;
    }
    if (job->arena->failed || job->watch.cancelled) {
        design->status = cr_job_status(job);
    } else if (design->cell_count > CR_MOST_CELLS) {
        design->status =
            cr_fail(job->error, CR_TOO_LARGE,
                    "the model passes the limit of %d distinct probabilities; round the covariates, or use fewer terms",
                    CR_MOST_CELLS);
    }
    return design->status;
}

/* The cell of this key, which is `fresh` if the key is new. */
static cr_cell_id find_cell(cr_design *design, cr_cell fresh, double *key, size_t length)
{
    cr_arena *arena = design->job->arena;

    cr_watch_work(&design->job->watch, CELL_WORK);
    if (cr_design_status(design) != CAPRECAP_OK) {
        return 0;
    }
    key[KEY_PARAMETER] = fresh.parameter;
    key[KEY_KIND] = fresh.kind;
    key[KEY_SPAN] = fresh.span;
    const size_t cell = cr_index_add(&design->keys, key, (KEY_HEAD + length) * sizeof *key);
    if (cell == design->cell_count &&
        cr_grow(arena, &design->cells, &design->cell_capacity, cell + 1, sizeof *design->cells)) {
        fresh.span = fresh.span > 0 ? fresh.span : CR_PLAIN;
        design->cells[design->cell_count++] = fresh;
    }
    return arena->failed ? 0 : (cr_cell_id)cell;
}

static cr_cell_id fixed_over(cr_design *design, size_t parameter, double value, double span)
{
    const cr_cell fresh = {.fixed = value, .span = span, .parameter = (uint16_t)parameter, .kind = CR_FIXED_CELL};
    return find_cell(design, fresh, (double[]){[KEY_HEAD] = value}, 1);
}

cr_cell_id cr_fixed_cell(cr_design *design, size_t parameter, double value)
{
    return fixed_over(design, parameter, value, CR_PLAIN);
}

cr_cell_id cr_compound_cell(cr_design *design, cr_cell_kind kind, cr_outcome first, cr_outcome second)
{
    if (cr_design_status(design) != CAPRECAP_OK) {
        return 0;
    }
    const cr_cell fresh = {
        .factors = {first, second}, .parameter = design->cells[first / 2].parameter, .kind = (uint8_t)kind};
    return find_cell(design, fresh, (double[]){[KEY_HEAD] = first, second}, 2);
}

cr_cell_id cr_share_cell(cr_design *design, size_t parameter, cr_cell_id weight, size_t set, size_t place)
{
    const cr_cell fresh = {
        .weight = weight, .set = (uint32_t)set, .parameter = (uint16_t)parameter, .kind = CR_SHARE_CELL};
    return find_cell(design, fresh, (double[]){[KEY_HEAD] = (double)set, (double)place}, 2);
}

cr_cell_id cr_cell_with(cr_design *design, size_t parameter, const double *values, double span)
{
    const size_t count = design->parameters[parameter].formula.variable_count;
    double key[KEY_HEAD + CR_MOST_VARIABLES];

    for (size_t v = 0; v < count; v++) {
        key[KEY_HEAD + v] = values[v];
    }
    return find_cell(design, (cr_cell){.span = span, .parameter = (uint16_t)parameter}, key, count);
}

cr_cell_id cr_cell_at(cr_design *design, size_t parameter, const cr_site *site)
{
    const caprecap_dataset *data = design->job->data;
    const cr_parameter *which = &design->parameters[parameter];
    const double span = which->spec->timing == CR_PER_TIME ? cr_interval(data, site->occasion) : CR_PLAIN;
    const double fixed = which->fixes->count == 0 ? NAN : cr_fixed_value(which->fixes, site);
    double values[CR_MOST_VARIABLES];

    if (!isnan(fixed)) {
        return fixed_over(design, parameter, fixed, span);
    }
    for (size_t v = 0; v < which->formula.variable_count; v++) {
        values[v] = cr_variable_value(&which->variables[v], data, which->spec, site);
    }
    return cr_cell_with(design, parameter, values, span);
}

/* A parameter that does not change over time needs looking up only once. */
void cr_cells_from(cr_design *design, size_t parameter, cr_site site, cr_cell_id *cells)
{
    const caprecap_dataset *data = design->job->data;
    const cr_parameter *which = &design->parameters[parameter];
    const bool steady = (which->uses & CR_BY_OCCASION) == 0 && which->fixes->count == 0;
    const bool per_time = which->spec->timing == CR_PER_TIME;
    const size_t end = cr_occasion_end(which->spec, data);

    for (const size_t first = site.occasion; site.occasion < end; site.occasion++) {
        const size_t j = site.occasion;
        const bool as_before = steady && j > first && (!per_time || cr_interval(data, j) == cr_interval(data, j - 1));
        cells[j] = as_before ? cells[j - 1] : cr_cell_at(design, parameter, &site);
    }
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
        if (cr_is_free_cell_of(design, cell, parameter)) {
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
