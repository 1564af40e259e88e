/* Finding the maximum with no help from the user.
 *
 * One run of the optimiser is enough where the data speak clearly. Where they do not, two things go wrong: a logit that
 * has run far out has no gradient to bring it back, and sparse data can make the likelihood multimodal. So a doubtful
 * fit is searched for again from other points. */
#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "engine/mixture.h"
#include "engine/start.h"
#include "numeric/linear.h"

/* The Hessian's pivots count as zero below the first, or below the second times the largest, which is the error of its
 * differences. */
static const double LEAST_CURVATURE = 1e-5;
static const double LEAST_RELATIVE_CURVATURE = 1e-11;

/* Beyond this variance of a logit, the likelihood is far from quadratic. */
static const double DOUBTFUL_VARIANCE = 0.5;

/* On the link scale: how near the start a point is brought before a run begins again; how near, within a series of
 * runs; and how far out an approximate maximum may lie and still lend its curvature. */
static const double FRESH_REACH = 3;
static const double RERUN_REACH = 4;
static const double WARM_REACH = 6;

/* Where runs end further apart than this, in a model that always has several starts, they are on different peaks. */
static const double OTHER_PEAK = 1e-4;
enum { STARTS_AMONG_PEAKS = 48 };

const cr_option cr_option_starts = {
    .name = "starts",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "12",
    .least = 1,
    .most = 10000,
    .help = "with states or classes: the number of points to search from; at least 48 if they lead to different peaks",
};

void cr_inner_point(const cr_fitted *fitted, cr_state *state, double *x)
{
    const size_t size = fitted->model->design.size * sizeof *x;

    if (!cr_is_degenerate(fitted) || !cr_shrink(state, FRESH_REACH, memcpy(x, fitted->x, size))) {
        memcpy(x, fitted->x, size);
    }
}

static void keep_point(cr_fitted *fitted)
{
    memcpy(fitted->x, fitted->optimiser->x, fitted->model->design.size * sizeof(double));
    fitted->loglik = fitted->optimiser->value;
}

static void note_end(cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;

    if (fitted->optimiser->value > fitted->loglik - cr_same_peak(fitted) &&
        cr_grow(fitted->job->arena, &fitted->ends, &fitted->end_capacity, (fitted->end_count + 1) * (n + 1),
                sizeof(double))) {
        double *end = fitted->ends + fitted->end_count++ * (n + 1);
        end[0] = fitted->optimiser->value;
        memcpy(end + 1, fitted->optimiser->x, n * sizeof *end);
    }
}

/* Maximises from the optimiser's point, and takes that as the maximum, with the curvature of its Hessian. */
static void settle(cr_fitted *fitted, bool warm)
{
    cr_optimiser *optimiser = fitted->optimiser;

    cr_maximise(optimiser, warm);
    if (cr_order_classes(fitted->state, optimiser->x) == CR_EXCHANGED) {
        cr_maximise(optimiser, false);
    }
    keep_point(fitted);
    fitted->converged = optimiser->converged;
    const double largest = cr_largest_diagonal(fitted->model->design.size, optimiser->hessian);
    cr_curvature_set(fitted->curvature, optimiser->hessian, fmax(LEAST_CURVATURE, LEAST_RELATIVE_CURVATURE * largest),
                     cr_curvature_nullity(fitted->redundancy), optimiser->watch);
}

/* On a ridge the variances say nothing. */
static bool is_doubtful(const cr_fitted *fitted)
{
    return !fitted->converged || cr_is_degenerate(fitted) || fitted->model->is_multimodal ||
           (cr_curvature_largest_variance(fitted->curvature) > DOUBTFUL_VARIANCE &&
            cr_curvature_nullity(fitted->redundancy) == 0);
}

/* Runs from the optimiser's point, and again from just inside any boundary that it reaches, for as long as that gains.
 * Keeps the best point, and returns the log-likelihood that these runs reached. */
static double run_clear_of_boundaries(cr_fitted *fitted)
{
    enum { MOST_RUNS = 5 };
    cr_optimiser *optimiser = fitted->optimiser;
    const double known = fitted->loglik;
    const double tolerance = cr_same_peak(fitted);
    double reached = -INFINITY;

    for (int run = 0; run < MOST_RUNS; run++) {
        cr_run_bfgs(optimiser, false);
        if (cr_order_classes(fitted->state, optimiser->x) == CR_OUT_OF_ORDER) {
            break;
        }
        note_end(fitted);
        if (optimiser->value > fitted->loglik + tolerance / 100) {
            keep_point(fitted);
        }
        if (!(optimiser->value > reached + tolerance)) {
            break;
        }
        reached = optimiser->value;
        if (fabs(reached - known) < tolerance || !cr_shrink(fitted->state, RERUN_REACH, optimiser->x)) {
            break;
        }
    }
    return reached;
}

/* Further peaks come with few recaptures for each coefficient. A large model is slow to run, and seldom all in doubt.
 */
static size_t count_starts(const cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;
    const double evidence = fitted->model->is_multimodal ? 0 : fitted->model->recaptures / (double)n;

    if (fitted->model->starts > 0) {
        return (fitted->several_peaks && fitted->model->starts < STARTS_AMONG_PEAKS ? STARTS_AMONG_PEAKS
                                                                                    : fitted->model->starts) -
               1;
    }
    if (n > 100 || (evidence > 200 && !fitted->several_peaks)) {
        return 1;
    }
    if (n > 40 || n < 3) {
        return 4;
    }
    return fitted->several_peaks ? STARTS_AMONG_PEAKS : evidence > 8 ? 3 : n > 20 ? 8 : 24;
}

/* The starts after the first count from 0. Those past the usual number go further afield. */
static void choose_start(cr_fitted *fitted, size_t start, cr_random *random, double *x)
{
    const cr_model *model = fitted->model;
    const double spread = model->starts == 0 ? (start % 2 == 0 ? 1.5 : 3.5) : start > 10 && start % 2 == 1 ? 2 : 1;

    if (model->mixture == NULL || !cr_split_classes(fitted->state, start + 1, fitted->pooled_x, x)) {
        cr_scattered_point(fitted->state, spread, random, x);
    }
}

static void count_start(cr_fitted *fitted, double reached, double top_before)
{
    fitted->starts++;
    fitted->starts_at_top = fitted->loglik > top_before + OTHER_PEAK ? 0 : fitted->starts_at_top;
    fitted->starts_at_top += reached > fitted->loglik - OTHER_PEAK;
}

static void search_again(cr_fitted *fitted)
{
    double *x = fitted->optimiser->x;
    const double first = fitted->loglik;
    cr_random random = cr_random_stream(0, 1);

    note_end(fitted);
    if (cr_shrink(fitted->state, FRESH_REACH, x)) {
        run_clear_of_boundaries(fitted);
    }
    double lowest = fitted->loglik;
    count_start(fitted, lowest, lowest);
    for (size_t start = 0; start < count_starts(fitted) && !fitted->job->watch.cancelled; start++) {
        const double top = fitted->loglik;
        choose_start(fitted, start, &random, x);
        const double reached = run_clear_of_boundaries(fitted);
        const double gap = fitted->model->starts > 0 ? OTHER_PEAK : cr_same_peak(fitted);
        count_start(fitted, reached, top);
        lowest = isfinite(reached) ? fmin(lowest, reached) : lowest;
        fitted->several_peaks = lowest < fitted->loglik - gap - 1e-12 * fabs(first);
    }
    if (fitted->loglik > first) {
        cr_resume_search(fitted, fitted->x);
    }
}

void cr_resume_search(cr_fitted *fitted, const double *x)
{
    memcpy(fitted->optimiser->x, x, fitted->model->design.size * sizeof *x);
    settle(fitted, false);
    cr_state_move(fitted->state, fitted->x);
}

static caprecap_status refuse(const cr_fitted *fitted)
{
    cr_job *job = fitted->job;
    const char *fix = cr_option_text(job->options, &cr_option_fix);

    if (fix != NULL && !isnan(fitted->loglik)) {
        return cr_fail(
            job->error, CR_IMPOSSIBLE_FIX,
            "--fix %.100s makes these data impossible, as p[3]=0 would with captures at occasion 3; free that value",
            fix);
    }
    return cr_fail(job->error, CR_NOT_COMPUTABLE,
                   "the likelihood of these data is beyond what can be computed; check the counts and the intervals");
}

caprecap_status cr_search(cr_fitted *fitted)
{
    cr_job *job = fitted->job;
    cr_state *state = fitted->state;
    bool warm = false;

    fitted->optimiser = cr_state_optimiser(state, cr_state_objective(state));
    fitted->curvature = cr_curvature_new(job->arena, fitted->model->design.size, true);
    if (fitted->optimiser == NULL || fitted->curvature == NULL) {
        return cr_fail_memory(job->error);
    }
    cr_start_point(state, fitted->optimiser->x);
    if (fitted->model->mixture != NULL) {
        fitted->pooled_x = cr_copy(job->arena, fitted->optimiser->x, fitted->model->design.size, sizeof(double));
        if (fitted->pooled_x == NULL) {
            return cr_fail_memory(job->error);
        }
        fitted->pooled_loglik = cr_fit_pooled(state, fitted->pooled_x);
        cr_split_classes(state, 0, fitted->pooled_x, fitted->optimiser->x);
    }
    if (fitted->model->likelihood->approximate != NULL) {
        state->is_approximate = true;
        cr_run_bfgs(fitted->optimiser, false);
        state->is_approximate = false;
        warm = !cr_shrink(state, WARM_REACH, fitted->optimiser->x);
    }
    settle(fitted, warm);
    if (cr_order_classes(state, fitted->x) == CR_OUT_OF_ORDER) {
        fitted->loglik = fitted->pooled_loglik; /* Unless a start does better, the classes will be pooled. */
    }
    if (isfinite(fitted->loglik) && fitted->model->obstacle == NULL && is_doubtful(fitted)) {
        search_again(fitted);
    }
    cr_state_move(state, fitted->x);
    const caprecap_status status = cr_job_status(job);
    return status != CAPRECAP_OK || isfinite(fitted->loglik) ? status : refuse(fitted);
}
