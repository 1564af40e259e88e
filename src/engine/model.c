/* Putting a model together, and offering its likelihood to a caller. */
#include <math.h>
#include <string.h>

#include "engine/intervals.h"
#include "engine/predict.h"
#include "engine/state.h"

const cr_option cr_option_ci = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "wald|profile|bootstrap|posterior",
    .fallback = "wald",
    .help = "kind of limits: on the link scale, by profile likelihood, by parametric bootstrap, or Bayesian",
};

void cr_model_add(cr_model *model, cr_quantity quantity)
{
    if (cr_grow(model->design.job->arena, &model->quantities, &model->quantity_capacity, model->quantity_count + 1,
                sizeof quantity)) {
        model->quantities[model->quantity_count++] = quantity;
    }
}

caprecap_status cr_model_complete(cr_model *model)
{
    cr_design *design = &model->design;
    cr_job *job = design->job;

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    if (cr_option_given(job->options, &cr_option_age_bins) && (cr_design_uses(design) >> CR_OF_AGE_CLASS & 1) == 0) {
        cr_warn(job->warnings, CR_IDLE_OPTION, "--age-bins has no effect, since no formula has the term 'age'");
    }
    design->basis_cells = design->cell_count;
    const caprecap_status status = cr_add_predictions(model);
    model->first_anchor = design->cell_count;
    if (status == CAPRECAP_OK && model->interval == CR_CI_POSTERIOR) {
        cr_add_anchors(model);
    }
    return status == CAPRECAP_OK ? cr_design_complete(design) : status;
}

static double evaluate_coefficients(void *context, const double *coefficients, double *gradient)
{
    cr_state *state = context;
    const size_t size = state->model->design.size;

    for (size_t i = 0; i < size; i++) {
        state->coefficients[i] = coefficients[i];
    }
    cr_state_set(state);
    const double loglik = cr_state_loglik(state);
    if (gradient != NULL) {
        if (isfinite(loglik)) {
            cr_pull_cells(state);
        }
        memcpy(gradient, state->pulled, size * sizeof *gradient);
        cr_take_pulled(state, NULL);
    }
    return loglik;
}

caprecap_status cr_model_bind(const cr_model *model, cr_job *job, cr_objective *objective, const double **start)
{
    const size_t size = model->design.size;
    cr_state *state = cr_state_new(model, job->arena);
    double *x = cr_doubles(job->arena, size);

    if (state == NULL || x == NULL) {
        return cr_fail_memory(job->error);
    }
    cr_start_point(state, x);
    cr_state_move(state, x);
    *start = memcpy(x, state->coefficients, size * sizeof *x);
    *objective = (cr_objective){size, evaluate_coefficients, state};
    return CAPRECAP_OK;
}
