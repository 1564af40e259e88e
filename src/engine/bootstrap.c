/* The parametric bootstrap: fit again to data drawn from the fitted model, and take percentile limits. */
#include <string.h>

#include "engine/limits.h"
#include "engine/mixture.h"
#include "engine/penalty.h"
#include "engine/start.h"
#include "numeric/special.h"

const cr_option cr_option_resamples = {
    .name = "resamples",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1000",
    .least = 20,
    .most = 1e6,
    .help = "for --ci bootstrap: the number of datasets to draw and fit",
};

typedef struct bootstrap {
    const cr_fitted *fitted;
    cr_samples *samples;
    uint64_t seed;
} bootstrap;

/* Starts from the fit to the real data, with its curvature, and checks a boundary from inside. */
static void refit(const cr_fitted *fitted, cr_state *state, cr_optimiser *optimiser)
{
    const size_t n = fitted->model->design.size;
    double *best = optimiser->hessian;

    cr_curvature_write_inverse(fitted->covariance, 0, optimiser->inverse, state->watch);
    cr_inner_point(fitted, state, optimiser->x);
    cr_run_bfgs(optimiser, cr_curvature_nullity(fitted->curvature) == 0);
    const double loglik = optimiser->value;
    memcpy(best, optimiser->x, n * sizeof *best);
    if (cr_shrink(state, 6, optimiser->x)) {
        cr_run_bfgs(optimiser, false);
    }
    best = optimiser->value > loglik ? optimiser->x : best;
    cr_order_classes(state, best);
    cr_state_move(state, best);
}

static void resample(void *context, size_t task, cr_state *state)
{
    const bootstrap *self = context;
    const cr_model *model = self->fitted->model;
    cr_random random = cr_random_stream(self->seed, task);
    cr_optimiser *optimiser = cr_state_optimiser(state, cr_state_objective(state));
    double counts = 0;

    cr_state_move(state, self->fitted->x);
    state->observed = model->likelihood->resample(state, &random);
    cr_resample_trials(state, &random);
    if (!state->arena->failed && !state->watch->cancelled) {
        refit(self->fitted, state, optimiser);
        cr_samples_record(self->fitted, self->samples, task, state, &random);
        if (self->samples->misfits != NULL) {
            self->samples->misfits[task] = model->likelihood->misfit(state, &counts);
        }
    }
}

/* The resamples know nothing of overdispersion, so it stretches their limits, on the link scale. */
static double stretched(double limit, double value, cr_scale scale, double factor)
{
    return scale != CR_PROBABILITY ? value * pow(limit / value, factor)
                                   : cr_logistic(cr_logit(value) + factor * (cr_logit(limit) - cr_logit(value)));
}

caprecap_status cr_bootstrap_limits(cr_fitted *fitted, cr_samples *samples)
{
    const cr_model *model = fitted->model;
    cr_job *job = fitted->job;
    bootstrap self = {fitted, samples, (uint64_t)cr_option_number(job->options, &cr_option_seed)};

    caprecap_status status =
        cr_samples_start(fitted, samples, (size_t)cr_option_number(job->options, &cr_option_resamples));
    if (status == CAPRECAP_OK && model->likelihood->misfit != NULL) {
        samples->misfits = cr_doubles(job->arena, samples->count);
    }
    if (status == CAPRECAP_OK) {
        status = cr_run_tasks(fitted, samples->count, resample, &self);
    }
    for (size_t i = 0; status == CAPRECAP_OK && i < model->quantity_count; i++) {
        cr_estimate *estimate = &fitted->estimates[i];
        /* From a boundary, every resample would stay on it. */
        if (estimate->status != CR_OK || !cr_watch_work(&job->watch, 100 * (double)samples->count)) {
            continue;
        }
        cr_samples_summarise(fitted, samples, i);
        if (job->c_hat != 1) {
            estimate->se *= sqrt(job->c_hat);
            estimate->lower = stretched(estimate->lower, estimate->value, model->quantities[i].scale, sqrt(job->c_hat));
            estimate->upper = stretched(estimate->upper, estimate->value, model->quantities[i].scale, sqrt(job->c_hat));
        }
    }
    cr_mend_limits(fitted);
    return status;
}
