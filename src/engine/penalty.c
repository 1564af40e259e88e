#include "engine/penalty.h"

void cr_add_penalty(cr_penalties *penalties, cr_penalty penalty, cr_arena *arena)
{
    if (cr_grow(arena, &penalties->items, &penalties->capacity, penalties->count + 1, sizeof penalty)) {
        penalties->items[penalties->count++] = penalty;
    }
}

static double normal_logit(cr_state *state, const cr_penalty *trial, double weight)
{
    double slope = 0;
    const double z = (cr_logit_over(state, trial->index, 1, &slope) - trial->centre) / trial->scale;

    cr_add_eta_score(state, trial->index, -weight * z / trial->scale * slope);
    return -z * z / 2;
}

cr_penalty cr_trial(cr_cell_id cell, double logit, double se)
{
    return (cr_penalty){normal_logit, cell, logit, se};
}

void cr_trial_gradient(cr_state *state, const cr_penalty *trial, double *gradient)
{
    double slope = 0;

    cr_logit_over(state, trial->index, 1, &slope);
    cr_add_eta_score(state, trial->index, slope / trial->scale);
    cr_take_score(state, gradient);
}

void cr_resample_trials(cr_state *state, cr_random *random)
{
    const cr_penalties *real = &state->model->trials;
    cr_penalty *trials = real->count == 0 ? NULL : cr_copy(state->arena, real->items, real->count, sizeof *trials);

    for (size_t i = 0; trials != NULL && i < real->count; i++) {
        trials[i].centre = cr_logit_over(state, trials[i].index, 1, NULL) + trials[i].scale * cr_random_normal(random);
        state->trials = trials;
    }
}
