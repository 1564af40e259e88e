#include "engine/bind.h"

#include <string.h>

#include "engine/start.h"

static double evaluate(void *context, const double *coefficients, double *gradient)
{
    cr_state *state = context;
    const size_t size = state->model->design.size;

    for (size_t i = 0; i < size; i++) {
        state->coefficients[i] = coefficients[i];
    }
    cr_state_set(state);
    const double loglik = cr_state_loglik(state, gradient != NULL);
    cr_settle_score(state);
    if (gradient != NULL) {
        memcpy(gradient, state->score, size * sizeof *gradient);
    }
    cr_take_score(state, NULL);
    return loglik;
}

caprecap_status cr_model_bind(const cr_model *model, cr_job *job, cr_objective *objective, const double **start)
{
    const size_t size = model->design.size;
    cr_state *state = cr_state_new(model, job->arena, NULL);
    double *x = cr_doubles(job->arena, size);

    if (state == NULL || x == NULL) {
        return cr_fail_memory(job->error);
    }
    state->per_unit = true;
    cr_start_point(state, x);
    cr_state_move(state, x);
    *start = memcpy(x, state->coefficients, size * sizeof *x);
    *objective = (cr_objective){size, evaluate, state};
    return CAPRECAP_OK;
}
