/* BFGS (Nocedal and Wright 2006, Numerical Optimization, algorithm 6.1), restarted from the true Hessian. GSL's
 * minimisers allocate, call its error handler, and stop short. */
#include "numeric/optimise.h"

#include <math.h>
#include <string.h>

#include "numeric/linear.h"

/* Twice the gain that a Newton step promises, below which the search is over: 1e-5 standard errors from the maximum. */
static const double SETTLED = 1e-10;

/* The usual shares of the slope in Armijo's condition, and in the approximate Wolfe condition (Hager and Zhang 2005,
 * SIAM Journal on Optimization 16). */
static const double ARMIJO = 1e-4;
static const double WOLFE = 0.8;

/* The relative error of a long sum of logarithms. */
static const double ROUNDING = 1e-12;

cr_optimiser *cr_optimiser_new(cr_arena *arena, cr_objective objective)
{
    const size_t n = objective.size;
    cr_optimiser *optimiser = cr_alloc(arena, 1, sizeof *optimiser);
    double *block = cr_doubles(arena, 3 * n * n + 6 * n);

    if (optimiser == NULL || block == NULL) {
        return NULL;
    }
    *optimiser = (cr_optimiser){.objective = objective, .x = block, .gradient = block + n, .hessian = block + 2 * n};
    optimiser->inverse = optimiser->hessian + n * n;
    optimiser->work = optimiser->inverse + n * n;
    return optimiser;
}

static double evaluate(const cr_optimiser *optimiser, const double *x, double *gradient)
{
    const size_t n = optimiser->objective.size;

    if (!cr_watch_work(optimiser->watch, 3 * (double)(n * n))) {
        return NAN;
    }
    const double value = optimiser->objective.evaluate(optimiser->objective.context, x, gradient);
    const bool usable = isnan(value) || (isfinite(value) && isfinite(cr_dot(n, gradient, gradient)));

    return usable ? value : -INFINITY;
}

static void set_identity(size_t n, double scale, double *A)
{
    memset(A, 0, n * n * sizeof *A);
    for (size_t i = 0; i < n; i++) {
        A[i * n + i] = scale;
    }
}

/* Makes the inverse Hessian agree with a step s, over which the gradient fell by y. */
static void update_inverse(cr_optimiser *optimiser, const double *s, const double *y, bool first)
{
    const size_t n = optimiser->objective.size;
    const double sy = cr_dot(n, s, y);
    double *Hy = optimiser->work + 3 * n;

    if (!(sy > 1e-10 * sqrt(cr_dot(n, s, s) * cr_dot(n, y, y)))) {
        for (size_t i = 0; i < n * n; i++) { /* No curvature on the way: try a longer step. */
            optimiser->inverse[i] *= 2;
        }
        return;
    }
    if (first) {
        set_identity(n, cr_dot(n, s, s) / sy, optimiser->inverse);
    }
    cr_multiply(n, optimiser->inverse, y, Hy);
    const double along = (1 + cr_dot(n, y, Hy) / sy) / sy;
    for (size_t i = 0; i < n; i++) {
        cr_add_scaled(n, along * s[i] - Hy[i] / sy, s, optimiser->inverse + i * n);
        cr_add_scaled(n, -s[i] / sy, Hy, optimiser->inverse + i * n);
    }
}

/* Moves some way along `step`, which becomes the move made; `fall` becomes the fall of the gradient. Returns the share
 * of the step that was taken: 0 if there is no way up. */
static double search_line(cr_optimiser *optimiser, double *step, double *fall)
{
    const size_t n = optimiser->objective.size;
    const double slope = cr_dot(n, optimiser->gradient, step);
    const double noise = ROUNDING * (1 + fabs(optimiser->value));
    double *trial = optimiser->work + 2 * n;
    double t = 1;

    for (int attempt = 0; attempt < 25; attempt++) {
        memcpy(trial, optimiser->x, n * sizeof *trial);
        cr_add_scaled(n, t, step, trial);
        const double value = evaluate(optimiser, trial, fall);
        if (isnan(value)) {
            optimiser->value = NAN;
            return 0;
        }
        /* Armijo's condition; or where rounding hides the gain, the approximate Wolfe condition. */
        const double gain = value - optimiser->value;
        if (gain > ARMIJO * t * slope + noise || (gain > -noise && cr_dot(n, fall, step) > -WOLFE * slope)) {
            for (size_t i = 0; i < n; i++) {
                const double before = optimiser->gradient[i];
                optimiser->gradient[i] = fall[i];
                fall[i] = before - fall[i];
                step[i] *= t;
                optimiser->x[i] = trial[i];
            }
            optimiser->value = value;
            return t;
        }
        t *= fmin(0.5, fmax(0.1, 0.5 * t * slope / (t * slope - gain))); /* Towards the top of a parabola. */
    }
    return 0;
}

/* BFGS from the present point, value, gradient and inverse. True if it settled. */
static bool iterate(cr_optimiser *optimiser, bool first)
{
    const size_t n = optimiser->objective.size;
    double *step = optimiser->work;
    double *fall = optimiser->work + n;
    double reach = 2; /* The longest step allowed; a long one could land on the flat far end of a logit. */

    for (size_t iteration = 0; iteration < 200 + 10 * n && isfinite(optimiser->value); iteration++) {
        cr_multiply(n, optimiser->inverse, optimiser->gradient, step);
        const double promise = cr_dot(n, optimiser->gradient, step);
        if (!(promise > (first ? 0 : SETTLED / 10))) {
            return promise >= 0;
        }
        const double cut = fmin(1, reach / sqrt(cr_dot(n, step, step)));
        for (size_t i = 0; i < n; i++) {
            step[i] *= cut;
        }
        const double taken = search_line(optimiser, step, fall);
        if (taken == 0) {
            return promise < 1e4 * SETTLED;
        }
        const bool still_rising = cr_dot(n, optimiser->gradient, step) > cr_dot(n, fall, step);
        reach = cut < 1 && taken == 1 && still_rising ? 2 * reach : fmax(2, reach / 2);
        update_inverse(optimiser, step, fall, first);
        first = false;
    }
    return false;
}

void cr_run_bfgs(cr_optimiser *optimiser, bool warm)
{
    const size_t n = optimiser->objective.size;

    optimiser->value = evaluate(optimiser, optimiser->x, optimiser->gradient);
    if (!warm) {
        set_identity(n, 1 / (1 + sqrt(cr_dot(n, optimiser->gradient, optimiser->gradient))), optimiser->inverse);
    }
    optimiser->converged = iterate(optimiser, !warm) && isfinite(optimiser->value);
}

/* By central differences of the gradient. False if the function gave up, or is impossible right beside the point. */
static bool measure_hessian(cr_optimiser *optimiser)
{
    const size_t n = optimiser->objective.size;
    const double h = 1e-4;
    double *H = optimiser->hessian;
    double *above = optimiser->work;
    bool finite = true;

    for (size_t i = 0; i < n && finite; i++) {
        const double centre = optimiser->x[i];
        optimiser->x[i] = centre - h;
        finite = isfinite(evaluate(optimiser, optimiser->x, H + i * n));
        optimiser->x[i] = centre + h;
        finite = finite && isfinite(evaluate(optimiser, optimiser->x, above));
        optimiser->x[i] = centre;
        for (size_t j = 0; j < n; j++) {
            H[i * n + j] = (H[i * n + j] - above[j]) / (2 * h);
        }
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            H[i * n + j] = H[j * n + i] = finite ? (H[i * n + j] + H[j * n + i]) / 2 : NAN;
        }
    }
    return finite;
}

/* Sets the inverse from the Hessian, with the least ridge that makes it definite. Returns whether that ridge is more
 * than the error of the differences, so that the point is a saddle. */
static bool invert_hessian(cr_optimiser *optimiser)
{
    const size_t n = optimiser->objective.size;
    double *L = optimiser->work;
    double largest = 1;

    for (size_t i = 0; i < n * n; i++) {
        largest = fmax(largest, fabs(optimiser->hessian[i]));
    }
    double ridge = 1e-12 * largest;
    for (;;) {
        memcpy(L, optimiser->hessian, n * n * sizeof *L);
        for (size_t i = 0; i < n; i++) {
            L[i * n + i] += ridge;
        }
        if (cr_cholesky(n, L, ridge / 2, optimiser->watch) || !isfinite(ridge) || !cr_watch_work(optimiser->watch, 0)) {
            break;
        }
        ridge *= 10;
    }
    cr_invert_factored(n, L, optimiser->inverse, optimiser->watch);
    return ridge > 1e-5 * largest;
}

/* The direction in which the function curves upwards most is the first eigenvector of that inverse, which the power
 * method finds. */
static void find_upward_direction(const cr_optimiser *optimiser, double *direction, double *next)
{
    enum { ITERATIONS = 100 };
    const size_t n = optimiser->objective.size;
    size_t largest = 0;

    for (size_t i = 1; i < n; i++) {
        largest = optimiser->inverse[i * n + i] > optimiser->inverse[largest * n + largest] ? i : largest;
    }
    memcpy(direction, optimiser->inverse + largest * n, n * sizeof *direction);
    for (int iteration = 0; iteration < ITERATIONS && cr_watch_work(optimiser->watch, (double)(n * n)); iteration++) {
        cr_multiply(n, optimiser->inverse, direction, next);
        const double length = sqrt(cr_dot(n, next, next));
        for (size_t i = 0; i < n; i++) {
            direction[i] = next[i] / length;
        }
    }
}

/* Steps along that direction, if that gains anything. */
static bool leave_saddle(cr_optimiser *optimiser)
{
    const size_t n = optimiser->objective.size;
    double *direction = optimiser->work;
    double *trial = direction + n;
    double *gradient = trial + n;

    find_upward_direction(optimiser, direction, trial);
    for (int attempt = 0; attempt < 8; attempt++) {
        memcpy(trial, optimiser->x, n * sizeof *trial);
        cr_add_scaled(n, ldexp(attempt % 2 == 0 ? 1 : -1, -2 * (attempt / 2)), direction, trial);
        const double value = evaluate(optimiser, trial, gradient);
        if (value > optimiser->value + 10 * SETTLED + ROUNDING * fabs(value)) {
            memcpy(optimiser->x, trial, n * sizeof *trial);
            memcpy(optimiser->gradient, gradient, n * sizeof *gradient);
            optimiser->value = value;
            return true;
        }
    }
    return false;
}

void cr_maximise(cr_optimiser *optimiser, bool warm)
{
    enum { MOST_ROUNDS = 12 };
    const size_t n = optimiser->objective.size;
    double gain = INFINITY; /* In the last round. */

    cr_run_bfgs(optimiser, warm);
    for (int round = 0;; round++) {
        if (!isfinite(optimiser->value) || !measure_hessian(optimiser)) {
            optimiser->converged = false;
            return;
        }
        const double before = optimiser->value;
        const bool saddle = invert_hessian(optimiser) && round < MOST_ROUNDS && leave_saddle(optimiser);
        const double promise = cr_quadratic_form(n, optimiser->inverse, optimiser->gradient);
        const double noise = ROUNDING * fabs(before);
        if (!saddle && (promise < 10 * SETTLED || gain < 10 * SETTLED + noise || round == MOST_ROUNDS)) {
            optimiser->converged = promise < 1e-6 + noise || gain < 10 * SETTLED + noise;
            return;
        }
        iterate(optimiser, false);
        gain = optimiser->value - before;
    }
}
