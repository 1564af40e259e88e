#include "engine/state.h"

#include <string.h>

#include "numeric/linear.h"
#include "numeric/special.h"

cr_state *cr_state_new(const cr_model *model, cr_arena *arena)
{
    cr_state *state = cr_alloc(arena, 1, sizeof *state);

    if (state == NULL) {
        return NULL;
    }
    *state = (cr_state){
        .model = model,
        .arena = arena,
        .observed = model->observed,
        .workers = 1,
        .coefficients = cr_doubles(arena, model->design.size),
        .cells = cr_alloc(arena, model->design.cell_count, sizeof(cr_chance)),
        .pulled = cr_doubles(arena, model->design.size),
    };
    if (model->loses_marks) {
        state->trial = model->design.parameters[model->design.cells[model->retention].parameter].start;
    }
    model->likelihood->prepare(state);
    return arena->failed ? NULL : state;
}

static cr_chance from_logit(double eta)
{
    const double odds = exp(-fabs(eta));
    const double larger = 1 / (1 + odds);
    const double log_larger = odds < 0.01 ? -log1p(odds) : log(larger);
    cr_chance cell = eta >= 0 ? (cr_chance){larger, odds * larger, log_larger, log_larger - eta, .eta = eta}
                              : (cr_chance){odds * larger, larger, log_larger + eta, log_larger, .eta = eta};

    cell.hit_slope = cell.miss;
    cell.miss_slope = -cell.chance;
    return cell;
}

/* From a chance per unit of time to that over a span, on which a mark may also be lost. */
static void stretch(cr_chance *cell, double span, double log_retention)
{
    cell->log_chance = span * (cell->log_chance + log_retention);
    cell->chance = exp(cell->log_chance);
    cell->miss = -expm1(cell->log_chance);
    cell->log_miss = cell->chance < 0.5 ? log1p(-cell->chance) : log(cell->miss);
    cell->hit_slope *= span;
    cell->miss_slope = cell->miss > 0 ? -cell->chance * cell->hit_slope / cell->miss : -1;
}

static void set_cell(cr_state *state, size_t index, double log_retention)
{
    const cr_design *design = &state->model->design;
    const cr_cell *cell = &design->cells[index];
    cr_chance *out = &state->cells[index];
    double eta = 0;

    for (size_t i = cr_row_start(design, index); i < cell->end; i++) {
        eta += design->entries[i].value * state->coefficients[design->entries[i].column];
    }
    if (!isnan(cell->fixed)) {
        *out = (cr_chance){cell->fixed, 1 - cell->fixed, log(cell->fixed), log1p(-cell->fixed), .eta = NAN};
    } else if (design->parameters[cell->parameter].link == CR_LINK_LOG) {
        *out = (cr_chance){.chance = exp(eta), .log_chance = eta, .eta = eta, .hit_slope = 1};
    } else {
        *out = from_logit(eta);
    }
    if (cell->span != CR_PLAIN && (cell->span != 1 || log_retention != 0)) {
        stretch(out, cell->span, log_retention);
    }
}

void cr_state_set(cr_state *state)
{
    const cr_model *model = state->model;
    double log_retention = 0;

    if (model->loses_marks) {
        set_cell(state, model->retention, 0);
        log_retention = state->cells[model->retention].log_chance;
    }
    for (size_t cell = 0; cell < model->design.cell_count; cell++) {
        set_cell(state, cell, log_retention);
    }
}

/* Where the parameter of a coefficient ends: `to_coefficients` is 0 from there on, as it is before the diagonal. */
static size_t block_end(const cr_design *design, size_t column)
{
    const cr_parameter *parameter = design->parameters;

    while (column >= parameter->first_column + parameter->column_count) {
        parameter++;
    }
    return parameter->first_column + parameter->column_count;
}

void cr_state_move(cr_state *state, const double *x)
{
    const cr_design *design = &state->model->design;

    for (size_t i = 0; i < design->size; i++) {
        state->coefficients[i] =
            cr_dot(block_end(design, i) - i, design->to_coefficients + i * design->size + i, x + i);
    }
    cr_state_set(state);
}

static void pull_eta(cr_state *state, size_t cell, double weight)
{
    const cr_design *design = &state->model->design;

    for (size_t i = cr_row_start(design, cell); i < design->cells[cell].end; i++) {
        state->pulled[design->entries[i].column] += weight * design->entries[i].value;
    }
}

void cr_add_score(cr_state *state, size_t cell, double hits, double misses)
{
    const cr_model *model = state->model;
    const cr_chance *at = &state->cells[cell];

    pull_eta(state, cell, hits * at->hit_slope + misses * at->miss_slope);
    if (model->retention_sd > 0 && at->miss > 0) {
        pull_eta(state, model->retention,
                 model->design.cells[cell].span * state->cells[model->retention].miss *
                     (hits - misses * at->chance / at->miss));
    }
}

double cr_count_fates(cr_state *state, size_t count, const double *hits, const double *misses)
{
    double loglik = 0;

    for (size_t i = 0; i < count; i++) {
        cr_chance *cell = &state->cells[i];
        cell->hits += hits[i];
        cell->misses += misses[i];
        loglik += cr_times_log(hits[i], cell->log_chance) + cr_times_log(misses[i], cell->log_miss);
    }
    return loglik;
}

void cr_pull_cells(cr_state *state)
{
    for (size_t cell = 0; cell < state->model->design.cell_count; cell++) {
        cr_add_score(state, cell, state->cells[cell].hits, state->cells[cell].misses);
    }
}

void cr_take_pulled(cr_state *state, double *gradient)
{
    const cr_design *design = &state->model->design;

    if (gradient != NULL) {
        memset(gradient, 0, design->size * sizeof *gradient);
        for (size_t i = 0; i < design->size; i++) {
            if (state->pulled[i] != 0) {
                cr_add_scaled(block_end(design, i) - i, state->pulled[i],
                              design->to_coefficients + i * design->size + i, gradient + i);
            }
        }
    }
    memset(state->pulled, 0, design->size * sizeof *state->pulled);
}

double cr_state_loglik(cr_state *state)
{
    const cr_model *model = state->model;
    double loglik = model->likelihood->loglik(state);

    if (model->retention_sd > 0) { /* eta is the log of the chance less that of the miss. */
        cr_chance *cell = &state->cells[model->retention];
        const double z = (cell->eta - state->trial) / model->retention_sd;
        loglik -= z * z / 2;
        cell->hits -= z / model->retention_sd;
        cell->misses += z / model->retention_sd;
    }
    return state->arena->failed ? NAN : loglik;
}

static double evaluate(void *context, const double *x, double *gradient)
{
    cr_state *state = context;

    cr_state_move(state, x);
    const double loglik = cr_state_loglik(state);
    if (gradient != NULL) {
        cr_pull_cells(state);
        cr_take_pulled(state, gradient);
    }
    return loglik;
}

cr_objective cr_state_objective(cr_state *state)
{
    return (cr_objective){state->model->design.size, evaluate, state};
}

cr_derived cr_derive(cr_state *state, const cr_quantity *quantity, double *gradient)
{
    const double fixed = state->model->design.cells[quantity->cell].fixed;
    const double eta = state->cells[quantity->cell].eta;
    cr_derived derived = {.value = fixed, .status = CR_FIXED};

    if (quantity->derive != NULL) {
        derived = quantity->derive(state, quantity);
    } else if (isnan(fixed)) {
        derived = (cr_derived){.value = cr_logistic(eta), .link = eta};
        pull_eta(state, quantity->cell, 1);
    }
    cr_take_pulled(state, gradient);
    return derived;
}

/* The x whose cells come nearest, by least squares, to where they are now, but within `reach` of their start. */
static bool project(cr_state *state, double reach, double *x)
{
    const cr_design *design = &state->model->design;
    double cells[CR_MOST_PARAMETERS] = {0};
    bool moved = false;

    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        const size_t parameter = design->cells[cell].parameter;
        const double start = design->parameters[parameter].start;
        if (isnan(design->cells[cell].fixed)) {
            const double away = state->cells[cell].eta - start;
            pull_eta(state, cell, start + fmax(-reach, fmin(reach, away)));
            moved |= fabs(away) > reach;
            cells[parameter]++;
        }
    }
    cr_take_pulled(state, x);
    for (size_t i = 0; i < design->parameter_count; i++) {
        const cr_parameter *parameter = &design->parameters[i];
        for (size_t j = 0; j < parameter->column_count; j++) {
            x[parameter->first_column + j] *= (double)parameter->column_count / cells[i];
        }
    }
    return moved;
}

void cr_start_point(cr_state *state, double *x)
{
    project(state, 0, x);
}

void cr_scattered_point(cr_state *state, double spread, cr_random *random, double *x)
{
    cr_start_point(state, x);
    for (size_t i = 0; i < state->model->design.size; i++) {
        x[i] += spread * cr_random_normal(random);
    }
}

bool cr_draw_in(cr_state *state, double reach, double *x)
{
    cr_state_move(state, x);
    return project(state, reach, x);
}
