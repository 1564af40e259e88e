#include "engine/start.h"

#include <math.h>

void cr_take_least_squares(cr_state *state, double *x)
{
    const cr_design *design = &state->model->design;

    cr_take_score(state, x);
    for (size_t i = 0; i < design->parameter_count; i++) {
        const cr_parameter *parameter = &design->parameters[i];
        for (size_t j = 0; j < parameter->column_count; j++) {
            x[parameter->first_column + j] *=
                (double)parameter->column_count / ((double)parameter->free_cells * parameter->step * parameter->step);
        }
    }
}

/* Holds the cells within reach of their start. */
static bool project(cr_state *state, double reach, double *x)
{
    const cr_design *design = &state->model->design;
    bool moved = false;

    for (size_t i = 0; i < design->parameter_count; i++) {
        const cr_parameter *parameter = &design->parameters[i];
        const bool per_unit = parameter->spec->timing == CR_PER_TIME && (!parameter->by_interval || state->per_unit);
        const double power = per_unit ? 1 / design->mean_interval : 1;
        const double least = cr_stretch_logit(parameter->start - reach, power, NULL);
        const double most = cr_stretch_logit(parameter->start + reach, power, NULL);
        for (size_t cell = 0; cell < design->basis_cells; cell++) {
            if (cr_is_free_cell_of(design, cell, i)) {
                const double eta = state->cells[cell].eta;
                cr_add_eta_score(state, cell, eta > most ? most : eta > least ? eta : least);
                moved |= eta < least || eta > most;
            }
        }
    }
    cr_take_least_squares(state, x);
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

bool cr_shrink(cr_state *state, double reach, double *x)
{
    cr_state_move(state, x);
    return project(state, reach, x);
}

void cr_point_per_unit(cr_state *state, double *x)
{
    const cr_design *design = &state->model->design;

    if (design->typical_spans == NULL) {
        return;
    }
    cr_state_move(state, x);
    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        if (design->cells[cell].kind == CR_FREE_CELL) {
            cr_add_eta_score(state, cell, cr_logit_over(state, cell, 1, NULL));
        }
    }
    cr_take_least_squares(state, x);
}
