#include "methods/closed/two_classes.h"

#include <math.h>
#include <string.h>

#include "numeric/curvature.h"
#include "numeric/linear.h"

/* The information, scaled to a diagonal of 1 so that its rank does not depend on the size of a class. */
typedef struct information {
    size_t size;
    double *scale; /* 0 for a coefficient that has run to infinity, and is held there. */
    double *gradient;
    double *inverse;
    cr_curvature *curvature;
} information;

/* Information that is less than this belongs to a probability on its boundary. */
static const double NONE = 1e-6;

static bool invert_information(const cr_optimiser *optimiser, cr_arena *arena, information *info)
{
    const size_t n = optimiser->objective.size;
    double *matrix = cr_doubles(arena, n * n);

    *info = (information){n, cr_doubles(arena, n), cr_doubles(arena, n), matrix, cr_curvature_new(arena, n, true)};
    if (arena->failed) {
        return false;
    }
    for (size_t i = 0; i < n; i++) {
        const double diagonal = optimiser->hessian[i * n + i];
        info->scale[i] = diagonal > NONE ? 1 / sqrt(diagonal) : 0;
    }
    for (size_t i = 0; i < n * n; i++) {
        matrix[i] = optimiser->hessian[i] * info->scale[i / n] * info->scale[i % n];
    }
    cr_curvature_set(info->curvature, matrix, 1e-8, 0, NULL);
    cr_curvature_write_inverse(info->curvature, 0, info->inverse, NULL);
    return true;
}

/* The variance of a coefficient, or of the sum of two; NaN if the data leave it open. */
static double variance_of(const information *info, size_t first, size_t second)
{
    const size_t n = info->size;
    double *gradient = info->gradient;

    memset(gradient, 0, n * sizeof *gradient);
    gradient[first] = info->scale[first];
    if (second != CR_NONE) {
        gradient[second] = info->scale[second];
    }
    return cr_curvature_null_part(info->curvature, gradient, NULL) < 1e-3 * sqrt(cr_dot(n, gradient, gradient))
               ? cr_curvature_variance(info->curvature, gradient)
               : NAN;
}

/* Makes h positive, so that the class "high" is the easier to catch. */
static void order_classes(const cr_closed_model *model, double *x)
{
    if (x[model->h] < 0 && model->pi != CR_NONE) {
        for (size_t k = 0; k < model->pool_count; k++) {
            x[k] += x[model->h];
        }
        x[model->pi] = -x[model->pi];
    }
    x[model->h] = fabs(x[model->h]);
}

static void set_estimates(const cr_job *job, const cr_mixture *mixture, const double *x, const information *info,
                          cr_closed_solution *solution)
{
    const cr_closed_model *model = mixture->model;

    solution->loglik = cr_mixture_loglik_at(mixture, x, solution->f, NULL, NULL);
    for (size_t i = 0; i < info->size; i++) {
        const double variance = variance_of(info, i, CR_NONE);
        if (!isnan(variance)) {
            solution->coefficients[i] = cr_estimated(x[i], variance * job->c_hat);
        }
        for (size_t j = 0; j < info->size && solution->covariance != NULL; j++) {
            solution->covariance[i * solution->stride + j] =
                info->inverse[i * info->size + j] * info->scale[i] * info->scale[j];
        }
    }
    for (size_t k = 0; k < model->pool_count; k++) {
        for (size_t side = 0; side < 2; side++) {
            *cr_closed_rate(solution, k, CR_FIRST, side) = *cr_closed_rate(solution, k, CR_AGAIN, side) =
                cr_rate_from_logit(job, x[k] + (double)side * x[model->h],
                                   variance_of(info, k, side == 0 ? CR_NONE : model->h),
                                   mixture->classes[side].trials[k]);
        }
    }
}

bool cr_two_classes_solve(const cr_job *job, cr_mixture_search *search, double f, bool peak, cr_arena *arena,
                          cr_closed_solution *solution)
{
    const cr_closed_model *model = search->mixture->model;
    const size_t last = model->size - 1;
    const bool free_f = peak && f > 0;
    cr_optimiser *optimiser = free_f ? search->joint : search->given;
    information info;

    cr_mixture_profile(search, f, !peak);
    memcpy(optimiser->x, search->best, last * sizeof *search->best);
    if (free_f) {
        optimiser->x[last] = log(f);
    }
    for (int pass = 0; pass == 0 || (pass == 1 && optimiser->x[model->h] < 0); pass++) {
        order_classes(model, optimiser->x);
        cr_maximise(optimiser, false);
    }
    solution->f = free_f ? exp(optimiser->x[last]) : f;
    if (invert_information(optimiser, arena, &info)) {
        set_estimates(job, search->mixture, optimiser->x, &info, solution);
    }
    return optimiser->converged;
}
