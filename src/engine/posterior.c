/* Bayesian limits. The latent numbers of animals are already summed out, so only the coefficients are sampled: by
 * Metropolis steps that alternate between a random walk and a jump to a Student's t around the bulk of the posterior.
 * Both proposals adapt during the burn-in, and are then held. */
#include <stdatomic.h>
#include <string.h>

#include "core/number.h"
#include "engine/limits.h"
#include "engine/mixture.h"
#include "engine/start.h"
#include "engine/tables.h"
#include "numeric/chain.h"
#include "numeric/linear.h"
#include "numeric/special.h"

const cr_option cr_option_chains = {
    .name = "chains",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "4",
    .least = 1,
    .most = 64,
    .help = "for --ci posterior: the number of chains",
};

const cr_option cr_option_iterations = {
    .name = "iterations",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1000",
    .least = 100,
    .most = 1e6,
    .help = "for --ci posterior: the draws kept from each chain, after a burn-in of half as many",
};

static const double JUMP_DF = 6;

/* Of a proposal, in any direction. */
static const double WIDEST_VARIANCE = 100;

typedef struct sampler {
    const cr_fitted *fitted;
    cr_samples *samples;
    size_t chains;
    size_t length;
    size_t thinning; /* Pairs of steps for each draw. */
    uint64_t seed;
    const double *mode;
    const double *covariance;
    atomic_size_t draws_done;
} sampler;

typedef struct chain {
    const sampler *all;
    cr_state *state;
    cr_random random;
    double *x;
    double log_density;
    double *trial;
    double *centre;
    double *root; /* The Cholesky factor of the proposals' covariance. */
    double scale; /* Of the random walk. */
    double *sum;  /* Over the burn-in so far: of x less the mode, and of its outer products. */
    double *products;
} chain;

/* The priors are on the parameters as they are reported, so the state must be `per_unit`. */
static double log_posterior(void *context, const double *x, double *gradient)
{
    const chain *self = context;
    cr_state *state = self->state;
    const cr_penalties *priors = &state->model->priors;
    const double c_hat = self->all->fitted->job->c_hat;
    const double weight = gradient != NULL;

    cr_state_move(state, x);
    double value = cr_state_loglik(state, weight / c_hat) / c_hat;
    for (size_t i = 0; i < priors->count; i++) {
        value += priors->items[i].log_density(state, &priors->items[i], weight);
    }
    cr_take_score(state, gradient);
    return value;
}

/* Sets the trial point to `from` plus `scale` times a normal draw with the proposals' covariance. */
static void propose(chain *self, size_t n, const double *from, double scale)
{
    for (size_t i = 0; i < n; i++) {
        self->trial[i] = scale * cr_random_normal(&self->random);
    }
    for (size_t i = n; i-- > 0;) {
        self->trial[i] = from[i] + cr_dot(i + 1, self->root + i * n, self->trial);
    }
}

static double log_jump_density(const chain *self, size_t n, const double *x)
{
    double *away = self->trial + n;

    for (size_t i = 0; i < n; i++) {
        away[i] = x[i] - self->centre[i];
    }
    cr_solve_lower(n, self->root, away);
    return -(JUMP_DF + (double)n) / 2 * log1p(cr_dot(n, away, away) / JUMP_DF);
}

static bool try_move(chain *self, size_t n, double log_correction)
{
    const double log_density = log_posterior(self, self->trial, NULL);

    if (!(log(cr_random_uniform(&self->random)) < log_density - self->log_density + log_correction)) {
        return false;
    }
    memcpy(self->x, self->trial, n * sizeof *self->x);
    self->log_density = log_density;
    return true;
}

static void advance(chain *self, size_t n, bool adapting)
{
    for (size_t step = 0; step < self->all->thinning && cr_watch_work(self->state->watch, 2 * (double)(n * n));
         step++) {
        propose(self, n, self->centre, sqrt(JUMP_DF / 2 / cr_random_gamma(&self->random, JUMP_DF / 2)));
        try_move(self, n, log_jump_density(self, n, self->x) - log_jump_density(self, n, self->trial));
        propose(self, n, self->x, self->scale);
        const bool moved = try_move(self, n, 0);
        self->scale *= !adapting ? 1 : moved ? 1.03 : 0.99; /* Settles where a quarter of the steps are taken. */
    }
}

/* Blends the mean and covariance of the draws so far with those of the normal approximation at the mode. */
static void adapt(chain *self, size_t n, double draws)
{
    const double total = draws + 5 * (double)n;

    for (size_t i = 0; i < n; i++) {
        self->centre[i] = self->all->mode[i] + self->sum[i] / total;
        for (size_t j = 0; j < n; j++) {
            self->root[i * n + j] = ((total - draws) * self->all->covariance[i * n + j] + self->products[i * n + j] -
                                     self->sum[i] * self->sum[j] / total) /
                                    total;
        }
    }
    cr_cholesky(n, self->root, 0, self->state->watch);
}

static void run_chain(void *context, size_t task, cr_state *state)
{
    sampler *all = context;
    const size_t n = state->model->design.size;
    const size_t burn_in = all->length / 2;
    double *block = cr_doubles(state->arena, 2 * n * n + 5 * n);

    if (block == NULL) {
        return;
    }
    state->per_unit = true;
    chain self = {all,
                  state,
                  cr_random_stream(all->seed, task),
                  .x = block,
                  .trial = block + n,
                  .centre = block + 3 * n,
                  .sum = block + 4 * n,
                  .root = block + 5 * n,
                  .products = block + 5 * n + n * n,
                  .scale = 2.38 / sqrt((double)n + 0.5)};
    adapt(&self, n, 0);
    propose(&self, n, all->mode, 1.5); /* Chains start apart, so that R-hat can tell if they stay so. */
    self.log_density = log_posterior(&self, memcpy(self.x, self.trial, n * sizeof *self.x), NULL);
    for (size_t draw = 0; draw < burn_in + all->length && !state->watch->cancelled && !state->arena->failed; draw++) {
        advance(&self, n, draw < burn_in);
        if (draw >= burn_in) {
            cr_order_classes(state, memcpy(self.trial, self.x, n * sizeof *self.x));
            cr_state_move(state, self.trial);
            cr_samples_record(all->fitted, all->samples, task * all->length + draw - burn_in, state, &self.random);
        } else {
            cr_add_scaled(n, -1, all->mode, memcpy(self.trial, self.x, n * sizeof *self.x));
            cr_add_scaled(n, 1, self.trial, self.sum);
            cr_add_outer(n, 1, self.trial, self.products);
            if ((draw + 1) % (burn_in / 5) == 0) {
                adapt(&self, n, (double)draw + 1);
            }
        }
        const double done =
            (double)atomic_fetch_add(&all->draws_done, 1) / (double)(all->chains * (burn_in + all->length));
        if (draw % 16 == 0) {
            cr_watch_report(state->watch, done);
        }
    }
}

/* The mode, and the covariance of the normal approximation there. */
static caprecap_status approximate(sampler *all)
{
    const cr_fitted *fitted = all->fitted;
    const size_t n = fitted->model->design.size;
    cr_job *job = fitted->job;
    chain self = {.all = all, .state = cr_state_new(fitted->model, job->arena, &job->watch)};
    cr_optimiser *optimiser = cr_state_optimiser(fitted->state, (cr_objective){n, log_posterior, &self});
    cr_curvature *curvature = cr_curvature_new(job->arena, n, true);

    if (self.state == NULL || optimiser == NULL || curvature == NULL) {
        return cr_fail_memory(job->error);
    }
    cr_inner_point(fitted, self.state, optimiser->x);
    cr_point_per_unit(self.state, optimiser->x);
    self.state->per_unit = true;
    cr_maximise(optimiser, false);
    cr_curvature_set(curvature, optimiser->hessian, 1 / WIDEST_VARIANCE, 0, &job->watch);
    cr_curvature_write_inverse(curvature, WIDEST_VARIANCE, optimiser->inverse, &job->watch);
    all->mode = optimiser->x;
    all->covariance = optimiser->inverse;
    return cr_job_status(job);
}

static bool has_posterior(const cr_fitted *fitted, size_t quantity)
{
    return fitted->estimates[quantity].status == CR_OK || fitted->estimates[quantity].status == CR_BOUNDARY;
}

/* A column for each distinct quantity: one that the model holds constant has only that of its first occasion. */
static void report_draws(const sampler *all)
{
    const cr_fitted *fitted = all->fitted;
    const cr_samples *samples = all->samples;
    cr_job *job = fitted->job;
    cr_index distinct = {.arena = job->arena};
    const char **labels = cr_alloc(job->arena, fitted->model->quantity_count, sizeof *labels);

    for (size_t i = 0; labels != NULL && i < fitted->model->quantity_count; i++) {
        const size_t before = distinct.count;
        if (has_posterior(fitted, i) && fitted->model->quantities[i].table == NULL &&
            cr_index_add(&distinct, samples->values + i * samples->count, 8 * sizeof(double)) == before) {
            cr_text label = {0};
            cr_quantity_label(job, &fitted->model->quantities[i], &label);
            labels[i] = cr_keep_text(job->arena, &label);
        }
    }
    for (size_t row = 0; labels != NULL && row < samples->count &&
                         cr_watch_work(&job->watch, 50 * (double)fitted->model->quantity_count);
         row++) {
        caprecap_table *table = cr_result_add_row(job->result, "draws");
        cr_set_integer(table, "chain", floor((double)row / (double)all->length) + 1);
        cr_set_integer(table, "draw", (double)(row % all->length + 1));
        for (size_t i = 0; i < fitted->model->quantity_count; i++) {
            if (labels[i] != NULL) {
                cr_set_number(table, labels[i], samples->values[i * samples->count + row]);
            }
        }
    }
}

static void summarise(const sampler *all)
{
    const cr_fitted *fitted = all->fitted;
    cr_samples *samples = all->samples;
    double worst_r_hat = 1;
    double least_size = INFINITY;

    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const double *values = samples->values + i * samples->count;
        samples->mean[i] = samples->effective_size[i] = samples->r_hat[i] = NAN;
        if (has_posterior(fitted, i) && cr_watch_work(&fitted->job->watch, 1e3 * (double)samples->count)) {
            double sum = 0;
            for (size_t row = 0; row < samples->count; row++) {
                sum += values[row];
            }
            samples->mean[i] = isfinite(sum) ? sum / (double)samples->count : NAN;
            samples->effective_size[i] = cr_effective_size(values, all->chains, all->length);
            samples->r_hat[i] = cr_r_hat(values, all->chains, all->length);
            worst_r_hat = fmax(worst_r_hat, samples->r_hat[i]);
            least_size = fmin(least_size, samples->effective_size[i]);
            cr_samples_summarise(fitted, samples, i);
        }
    }
    if (worst_r_hat > 1.05 || least_size < 400) {
        cr_warn(
            fitted->job->warnings, CR_SHORT_CHAINS,
            "the chains have not run long enough (R-hat up to %s, effective sample size down to %.0f), so the limits "
            "are rough; raise --iterations",
            cr_decimals(worst_r_hat, 2).text, least_size);
    }
}

caprecap_status cr_posterior_limits(cr_fitted *fitted, cr_samples *samples)
{
    cr_job *job = fitted->job;
    sampler all = {
        .fitted = fitted,
        .samples = samples,
        .chains = (size_t)cr_option_number(job->options, &cr_option_chains),
        .length = (size_t)cr_option_number(job->options, &cr_option_iterations),
        .thinning = 1 + fitted->model->design.size / 3,
        .seed = (uint64_t)cr_option_number(job->options, &cr_option_seed),
    };

    atomic_init(&all.draws_done, 0);
    samples->mean = cr_doubles(job->arena, fitted->model->quantity_count);
    samples->effective_size = cr_doubles(job->arena, fitted->model->quantity_count);
    samples->r_hat = cr_doubles(job->arena, fitted->model->quantity_count);
    caprecap_status status =
        job->arena->failed ? cr_fail_memory(job->error) : cr_samples_start(fitted, samples, all.chains * all.length);
    if (status == CAPRECAP_OK) {
        status = approximate(&all);
    }
    if (status == CAPRECAP_OK) {
        status = cr_run_tasks(fitted, all.chains, run_chain, &all);
    }
    if (status == CAPRECAP_OK) {
        if (!job->brief) {
            report_draws(&all);
        }
        summarise(&all);
        cr_mend_limits(fitted);
    }
    return status;
}
