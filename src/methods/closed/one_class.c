#include "methods/closed/one_class.h"

#include "numeric/root.h"
#include "numeric/special.h"

/* A pool at given N and b, by CR_FIRST and CR_AGAIN. */
typedef struct pool_fit {
    double odds[2];
    double missed[2];
    double p[2];
    double q[2];
} pool_fit;

typedef struct point {
    const cr_closed_model *model;
    double f;
} point;

static pool_fit pool_with_odds(const cr_closed_pool *pool, double f, double odds, double odds_ratio)
{
    pool_fit fit = {
        .odds = {odds, odds * odds_ratio},
        .missed = {pool->missed[CR_FIRST] + f * pool->first_cells, pool->missed[CR_AGAIN]},
    };

    for (size_t kind = 0; kind < 2; kind++) {
        fit.q[kind] = 1 / (1 + fit.odds[kind]);
        fit.p[kind] = isinf(fit.odds[kind]) ? 1 : fit.odds[kind] * fit.q[kind];
    }
    return fit;
}

/* The best odds make the expected catch equal the real one, which is a quadratic equation. `odds_ratio` is exp(b). */
static pool_fit fit_pool(const cr_closed_pool *pool, double f, double odds_ratio)
{
    const double missed_first = pool->missed[CR_FIRST] + f * pool->first_cells;
    const double missed = missed_first + pool->missed[CR_AGAIN];
    const double caught = pool->caught[CR_FIRST] + pool->caught[CR_AGAIN];

    if (caught == 0 || missed == 0 || odds_ratio == 1) {
        return pool_with_odds(pool, f, caught == 0 ? 0 : caught / missed, odds_ratio);
    }
    const double square = odds_ratio * missed;
    const double linear =
        missed_first - pool->caught[CR_AGAIN] + odds_ratio * (pool->missed[CR_AGAIN] - pool->caught[CR_FIRST]);
    const double root = sqrt(linear * linear + 4 * square * caught);
    return pool_with_odds(pool, f, linear > 0 ? 2 * caught / (linear + root) : (root - linear) / (2 * square),
                          odds_ratio);
}

static double pool_loglik(const cr_closed_pool *pool, const pool_fit *fit)
{
    double sum = 0;

    for (size_t kind = 0; kind < 2; kind++) {
        sum -= pool->caught[kind] == 0 ? 0 : pool->caught[kind] * log1p(1 / fit->odds[kind]);
        sum -= fit->missed[kind] == 0 ? 0 : fit->missed[kind] * log1p(fit->odds[kind]);
    }
    return sum;
}

/* The derivative of the log-likelihood by the logit of one kind of cell, and minus the second derivative. */
static double pool_score(const cr_closed_pool *pool, const pool_fit *fit, size_t kind)
{
    return pool->caught[kind] * fit->q[kind] - fit->missed[kind] * fit->p[kind];
}

static double pool_weight(const cr_closed_pool *pool, const pool_fit *fit, size_t kind)
{
    return (pool->caught[kind] + fit->missed[kind]) * fit->p[kind] * fit->q[kind];
}

/* Falls with b, since the log-likelihood is concave in the logits. A pool's two scores add up to 0, and that of the
 * cell with the less weight has the less rounding. */
static double offset_score(void *context, double b)
{
    const point *at = context;
    const double odds_ratio = exp(b);
    double sum = 0;

    for (size_t k = 0; k < at->model->pool_count; k++) {
        const cr_closed_pool *pool = &at->model->pools[k];
        const pool_fit fit = fit_pool(pool, at->f, odds_ratio);
        sum += pool_weight(pool, &fit, CR_AGAIN) < pool_weight(pool, &fit, CR_FIRST)
                   ? pool_score(pool, &fit, CR_AGAIN)
                   : -pool_score(pool, &fit, CR_FIRST);
    }
    return sum;
}

static double best_offset(const cr_closed_model *model, double f)
{
    enum { DOUBLINGS = 7 }; /* At the last, exp(b) is as good as infinite. */
    point at = {model, f};
    double b = 0;
    double score = model->b == CR_NONE ? 0 : offset_score(&at, b);

    for (int doubling = 1; doubling <= DOUBLINGS && score != 0; doubling++) {
        const double next = copysign(ldexp(1, doubling), score);
        const double next_score = offset_score(&at, next);
        if ((next_score > 0) != (score > 0)) {
            return cr_find_root_from(offset_score, &at, b, score, next, next_score, 1e-14);
        }
        b = next;
        score = next_score;
    }
    return b;
}

double cr_one_class_profile(const cr_closed_model *model, double f, double *x)
{
    const double b = best_offset(model, f);
    const double odds_ratio = exp(b);
    double loglik = cr_closed_base(model, f);

    for (size_t k = 0; k < model->pool_count; k++) {
        const pool_fit fit = fit_pool(&model->pools[k], f, odds_ratio);
        loglik += pool_loglik(&model->pools[k], &fit);
        if (x != NULL) {
            x[k] = log(fit.odds[CR_FIRST]);
        }
    }
    if (x != NULL && model->b != CR_NONE) {
        x[model->b] = b;
    }
    return loglik;
}

/* The derivative of the profile by f, at ln(1 + f). The logits are at their best, so their change adds nothing. */
static double profile_slope(void *context, double place)
{
    const cr_closed_model *model = ((const point *)context)->model;
    const double f = expm1(place);
    const double odds_ratio = exp(best_offset(model, f));
    double slope = cr_closed_base_slope(model, f);

    for (size_t k = 0; k < model->pool_count; k++) {
        const cr_closed_pool *pool = &model->pools[k];
        slope -= pool->first_cells == 0 ? 0 : pool->first_cells * log1p(fit_pool(pool, f, odds_ratio).odds[CR_FIRST]);
    }
    return slope;
}

/* Walks up through ln(1 + f), and refines each turn of the slope. Only with b can there be more than one. */
double cr_one_class_peak(const cr_closed_model *model)
{
    const bool single = model->b == CR_NONE;
    const double step = single ? 1 : 0.25;
    const double end = log(cr_closed_farthest(model));
    point context = {model, 0};
    double best_f = 0;
    double best = cr_one_class_profile(model, 0, NULL);
    double place = 0;
    double slope = profile_slope(&context, place);

    while (place < end && (slope > 0 || !single)) {
        const double next = place + (place > log(1e3 * model->D) ? 2 : step);
        const double next_slope = profile_slope(&context, next);
        if (slope > 0 && (next_slope <= 0 || next >= end)) {
            const double f = expm1(
                next_slope > 0 ? next : cr_find_root_from(profile_slope, &context, place, slope, next, next_slope, 0));
            const double loglik = cr_one_class_profile(model, f, NULL);
            best_f = loglik > best || single ? f : best_f;
            best = fmax(best, loglik);
        }
        place = next;
        slope = next_slope;
    }
    return best_f;
}

/* Each logit is tied only to b and N, so the covariance of those two settles all others. */
typedef struct covariance {
    double bb;
    double bN;
    double NN;
    bool b_free; /* Otherwise b is infinite or not determined, and is held. */
} covariance;

static covariance shared_covariance(const cr_closed_model *model, double f, double odds_ratio)
{
    double bb = 0;
    double bN = 0;
    double NN = -cr_log_falling_curvature(model->D + f, model->D);

    for (size_t k = 0; k < model->pool_count; k++) {
        const cr_closed_pool *pool = &model->pools[k];
        const pool_fit fit = fit_pool(pool, f, odds_ratio);
        const double first = pool_weight(pool, &fit, CR_FIRST);
        const double again = pool_weight(pool, &fit, CR_AGAIN);
        const double with_N = pool->first_cells * fit.p[CR_FIRST];
        if (first + again > 0) {
            bb += first * again / (first + again);
            bN -= again * with_N / (first + again);
            NN -= with_N * with_N / (first + again);
        }
    }
    const bool b_free = model->b != CR_NONE && bb > 1e-9;
    if (f == 0 || !b_free) {
        return (covariance){b_free ? 1 / bb : 0, 0, f == 0 ? 0 : 1 / NN, b_free};
    }
    const double determinant = bb * NN - bN * bN;
    return (covariance){NN / determinant, -bN / determinant, bb / determinant, true};
}

/* The error of an estimate is a part of its own, with this variance, plus multiples of the errors of b and N. */
typedef struct error_parts {
    double own;
    double by_b;
    double by_N;
} error_parts;

static error_parts logit_error(const cr_closed_pool *pool, const pool_fit *fit, size_t kind)
{
    const double again = pool_weight(pool, fit, CR_AGAIN);
    const double weight = pool_weight(pool, fit, CR_FIRST) + again;

    return (error_parts){1 / weight, (double)kind - again / weight, -pool->first_cells * fit->p[CR_FIRST] / weight};
}

static double shared_part(error_parts x, error_parts y, covariance shared)
{
    return x.by_b * y.by_b * shared.bb + (x.by_b * y.by_N + x.by_N * y.by_b) * shared.bN + x.by_N * y.by_N * shared.NN;
}

static error_parts coefficient_error(const cr_closed_model *model, size_t i, double f, double odds_ratio)
{
    if (i >= model->pool_count) {
        return (error_parts){0, i == model->b, i + 1 == model->size ? 1 / f : 0};
    }
    const pool_fit fit = fit_pool(&model->pools[i], f, odds_ratio);
    return logit_error(&model->pools[i], &fit, CR_FIRST);
}

static void set_covariance(const cr_closed_model *model, double odds_ratio, covariance shared,
                           const cr_closed_solution *solution)
{
    for (size_t i = 0; i < model->size; i++) {
        const error_parts x = coefficient_error(model, i, solution->f, odds_ratio);
        for (size_t j = 0; j < model->size; j++) {
            solution->covariance[i * solution->stride + j] =
                (i == j ? x.own : 0) + shared_part(x, coefficient_error(model, j, solution->f, odds_ratio), shared);
        }
    }
}

static void solve_pool(const cr_job *job, const cr_closed_model *model, size_t k, double odds_ratio, covariance shared,
                       cr_closed_solution *solution)
{
    const cr_closed_pool *pool = &model->pools[k];
    const pool_fit fit = fit_pool(pool, solution->f, odds_ratio);
    const double trials[] = {pool->caught[0] + fit.missed[0], pool->caught[1] + fit.missed[1]};

    for (size_t kind = 0; kind < 2; kind++) {
        const bool tied = model->b == CR_NONE || (shared.b_free && trials[kind] == 0);
        const double chances = tied ? trials[0] + trials[1] : trials[kind];
        const error_parts error = logit_error(pool, &fit, kind);
        const double variance = chances > 0 ? error.own + shared_part(error, error, shared) : NAN;
        const cr_estimate rate = cr_rate_from_logit(job, log(fit.odds[kind]), variance, chances);
        *cr_closed_rate(solution, k, kind, 0) = *cr_closed_rate(solution, k, kind, 1) = rate;
        if (kind == CR_FIRST && rate.status == CR_OK) {
            solution->coefficients[k] = cr_estimated(log(fit.odds[kind]), variance * job->c_hat);
        }
    }
}

void cr_one_class_solve(const cr_job *job, const cr_closed_model *model, double f, cr_closed_solution *solution)
{
    const double b = best_offset(model, f);
    const covariance shared = shared_covariance(model, f, exp(b));

    solution->f = f;
    solution->loglik = cr_one_class_profile(model, f, NULL);
    for (size_t k = 0; k < model->pool_count; k++) {
        solve_pool(job, model, k, exp(b), shared, solution);
    }
    if (shared.b_free) {
        solution->coefficients[model->b] = cr_estimated(b, shared.bb * job->c_hat);
    }
    if (f > 0) {
        solution->coefficients[model->size - 1] = cr_estimated(log(f), shared.NN / (f * f) * job->c_hat);
    }
    if (solution->covariance != NULL) {
        set_covariance(model, exp(b), shared, solution);
    }
}

double cr_one_class_loglik(const cr_closed_model *model, const double *x, double *gradient)
{
    const double f = exp(x[model->size - 1]);
    const double b = model->b == CR_NONE ? 0 : x[model->b];
    double loglik = cr_closed_base(model, f);
    double by_f = cr_closed_base_slope(model, f);
    double by_b = 0;

    for (size_t k = 0; k < model->pool_count; k++) {
        const cr_closed_pool *pool = &model->pools[k];
        const pool_fit fit = pool_with_odds(pool, f, exp(x[k]), exp(b));
        loglik += pool_loglik(pool, &fit);
        by_f -= pool->first_cells * cr_softplus(x[k]);
        by_b += pool_score(pool, &fit, CR_AGAIN);
        if (gradient != NULL) {
            gradient[k] = pool_score(pool, &fit, CR_FIRST) + pool_score(pool, &fit, CR_AGAIN);
        }
    }
    if (gradient != NULL) {
        gradient[model->size - 1] = f * by_f;
    }
    if (gradient != NULL && model->b != CR_NONE) {
        gradient[model->b] = by_b;
    }
    return loglik;
}
