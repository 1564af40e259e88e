/* Standard errors by the delta method, and the status of each quantity. */
#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "numeric/linear.h"

static const char REDUNDANT[] =
    "with this model and these occasions, no data could separate it from other parameters; hold "
    "one of them with --fix, or use a simpler formula";
static const char FLAT[] = "these data fit equally well over a wide range of its values; use a simpler formula";

/* The share of a gradient's length that lies in some directions. `part`, unless NULL, receives that part. */
static double share_in(const cr_directions *directions, size_t n, const double *gradient, double *part)
{
    double squares = 0;

    for (size_t i = 0; i < directions->count; i++) {
        const double along = cr_dot(n, directions->rows + i * n, gradient);
        squares += along * along;
        if (part != NULL) {
            cr_add_scaled(n, along, directions->rows + i * n, part);
        }
    }
    return squares > 0 ? sqrt(squares / cr_dot(n, gradient, gradient)) : 0;
}

static bool is_redundant(const cr_fitted *fitted, const double *gradient)
{
    return share_in(&fitted->redundant, fitted->model->design.size, gradient, NULL) > 1e-5;
}

static bool is_flat(const cr_fitted *fitted, const double *gradient)
{
    return share_in(&fitted->flat, fitted->model->design.size, gradient, NULL) > 1e-2;
}

/* Whether the data push a probability to its bound. It may only have drifted there, as survival does when capture is 0.
 */
static bool is_held(cr_fitted *fitted, const cr_quantity *quantity, double link, const double *gradient)
{
    const size_t n = fitted->model->design.size;
    const double middle = fitted->model->design.parameters[fitted->model->design.cells[quantity->cell].parameter].start;
    const cr_objective objective = cr_state_objective(fitted->state);
    double *way = memset(fitted->work + n, 0, n * sizeof *way);
    double *trial = memcpy(way + n, fitted->x, n * sizeof *trial);

    share_in(&fitted->flat, n, gradient, way);
    cr_add_scaled(n, (middle - link) / cr_dot(n, way, gradient), way, trial);
    const double loglik = objective.evaluate(objective.context, trial, NULL);
    cr_state_move(fitted->state, fitted->x);
    return !(loglik > fitted->loglik - 1e-3);
}

/* A quantity along whose gradient the likelihood is flat has run to a bound, or lies on a ridge. */
static cr_estimate judge_flat(cr_fitted *fitted, const cr_quantity *quantity, cr_derived at, const double *gradient)
{
    if (quantity->is_count && at.value - at.floor < 1e-3 * (1 + at.floor)) {
        return cr_boundary(at.floor,
                           at.floor > 0 ? "the data suggest that no animal was missed" : "the best fit is no animals");
    }
    if (quantity->is_count && at.value > 1e3 * fitted->model->animals) {
        return cr_undefined("the capture probability is estimated at 0, so the data set no upper limit");
    }
    if (quantity->is_count || fmin(at.value, 1 - at.value) > 1e-3 ||
        (quantity->derive == NULL && !is_held(fitted, quantity, at.link, gradient))) {
        return cr_confounded(FLAT);
    }
    return cr_boundary(round(at.value),
                       at.value > 0.5 ? "the best fit is 1, the highest value possible, which has no standard error"
                                      : "the best fit is 0, the lowest value possible, which has no standard error");
}

static cr_estimate with_wald_limits(const cr_fitted *fitted, const cr_quantity *quantity, cr_derived at,
                                    const double *gradient)
{
    const cr_job *job = fitted->job;
    const double variance = fmax(0, cr_quadratic_form(fitted->model->design.size, fitted->covariance, gradient));
    const double slope = quantity->is_count ? exp(at.link) : 1 / (2 + 2 * cosh(at.link));
    cr_estimate estimate = cr_estimated(at.value, job->c_hat * (slope * slope * variance + at.variance));

    if (!quantity->is_count) { /* From the link itself, since the value may have rounded to 1. */
        const double half_width = job->z * sqrt(job->c_hat * variance);
        estimate.lower = 1 / (1 + exp(half_width - at.link));
        estimate.upper = 1 / (1 + exp(-half_width - at.link));
        return estimate;
    }
    if (!fitted->model->symmetric_counts) {
        return cr_lognormal_limits(estimate, job->z, at.floor);
    }
    estimate = cr_wald_limits(estimate, job->z);
    estimate.lower = estimate.lower < at.floor ? at.floor : estimate.lower;
    return estimate;
}

static cr_estimate judge(cr_fitted *fitted, const cr_quantity *quantity)
{
    double *gradient = fitted->work;

    if (fitted->model->obstacle != NULL && cr_derive(fitted->generic, quantity, NULL).status != CR_FIXED) {
        return cr_undefined(fitted->model->obstacle);
    }
    if (fitted->redundant.count > 0 && cr_derive(fitted->generic, quantity, gradient).status != CR_FIXED &&
        is_redundant(fitted, gradient)) {
        return cr_confounded(REDUNDANT);
    }
    const cr_derived at = cr_derive(fitted->state, quantity, gradient);
    if (at.status != CR_OK) {
        return (cr_estimate){at.status == CR_UNDEFINED ? NAN : at.value, NAN, NAN, NAN, at.status, at.reason};
    }
    return is_flat(fitted, gradient) ? judge_flat(fitted, quantity, at, gradient)
                                     : with_wald_limits(fitted, quantity, at, gradient);
}

caprecap_status cr_judge_quantities(cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    size_t *judged = cr_alloc(fitted->job->arena, model->design.cell_count, sizeof *judged); /* A cell's row, plus 1. */

    fitted->estimates = cr_alloc(fitted->job->arena, model->quantity_count, sizeof *fitted->estimates);
    if (judged == NULL || fitted->estimates == NULL) {
        return cr_fail_memory(fitted->job->error);
    }
    for (size_t i = 0; i < model->quantity_count; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        const size_t twin = quantity->derive == NULL ? judged[quantity->cell] : 0;
        fitted->estimates[i] = twin > 0 ? fitted->estimates[twin - 1] : judge(fitted, quantity);
        if (quantity->derive == NULL) {
            judged[quantity->cell] = i + 1;
        }
    }
    return CAPRECAP_OK;
}

void cr_report_coefficients(cr_fitted *fitted)
{
    const cr_design *design = &fitted->model->design;

    for (size_t i = 0; i < design->size; i++) {
        const double *gradient = design->to_coefficients + i * design->size;
        const bool redundant = is_redundant(fitted, gradient);
        const double variance = fitted->job->c_hat * cr_quadratic_form(design->size, fitted->covariance, gradient);
        cr_add_coefficient(fitted->job, design->names[i], redundant ? NAN : fitted->state->coefficients[i],
                           redundant || is_flat(fitted, gradient) ? NAN : sqrt(variance));
    }
}
