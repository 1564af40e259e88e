/* What the curvature at the maximum says of each quantity. */
#include <math.h>

#include "engine/fitted.h"
#include "engine/penalty.h"
#include "numeric/linear.h"
#include "numeric/special.h"

/* The shares of a gradient's length that count, among the redundant directions and among the flat ones. */
static const double REDUNDANT_SHARE = 1e-5;
static const double FLAT_SHARE = 1e-2;

/* A link whose gradient is shorter does not depend on that direction: it is made of cells that are at a boundary. */
static const double LEAST_STEEPNESS = 1e-3;

/* How near a bound the optimiser carries a probability: where the data push it there, and where they only let it go. */
static const double PUSHED = 1e-5;
static const double DRIFTED = 1e-3;

/* A number of animals that passes so many times those seen has perhaps run away. */
static const double RUNAWAY = 1e3;

bool cr_is_redundant(const cr_fitted *fitted, const double *gradient)
{
    return cr_curvature_null_part(fitted->redundancy, gradient, NULL) >
           REDUNDANT_SHARE * sqrt(cr_dot(fitted->model->design.size, gradient, gradient));
}

bool cr_is_flat(const cr_fitted *fitted, const double *gradient)
{
    return cr_curvature_null_part(fitted->curvature, gradient, NULL) >
           FLAT_SHARE * sqrt(cr_dot(fitted->model->design.size, gradient, gradient));
}

/* Among very many animals a tiny probability can be well known, and so can one that a covariate makes tiny. */
static cr_edge edge_of_probability(const cr_fitted *fitted, const cr_finding *found)
{
    const double gap = cr_logistic(-fabs(found->at.link));
    const double events = gap * fitted->model->animals;
    const bool at_bound = found->is_flat
                              ? gap < PUSHED || (gap < DRIFTED && events < 1)
                              : gap < PUSHED && events < DRIFTED && (cr_is_degenerate(fitted) || found->sd > 1);

    return !at_bound ? CR_INSIDE : found->at.link < 0 ? CR_AT_LEAST : CR_AT_MOST;
}

/* A single recapture gives the logarithm a standard error of 1, and a number below the square of those seen. */
static cr_edge edge_of_number(const cr_fitted *fitted, const cr_finding *found)
{
    const double animals = fitted->model->animals;
    const double floor = found->at.floor;
    const double unseen = exp(found->at.link);

    if (found->is_flat ? unseen < fmax(DRIFTED * fmin(1 + floor, 100), PUSHED * floor)
                       : unseen < PUSHED && cr_is_degenerate(fitted)) {
        return CR_AT_LEAST;
    }
    return !(unseen < RUNAWAY * animals) && (found->is_flat || !(found->sd < 1.5) || !(unseen < animals * animals))
               ? CR_AT_MOST
               : CR_INSIDE;
}

static cr_finding examine(cr_fitted *fitted, const cr_quantity *quantity)
{
    const size_t n = fitted->model->design.size;
    double *gradient = fitted->gradient;
    cr_finding found = {0};

    if (cr_curvature_nullity(fitted->redundancy) > 0) {
        const cr_verdict status = cr_derive(fitted->generic, quantity, gradient).status;
        found.is_redundant = status != CR_FIXED && cr_is_redundant(fitted, gradient);
    }
    found.at = cr_derive(fitted->state, quantity, gradient);
    found.sd = sqrt(cr_curvature_variance(fitted->covariance, gradient));
    found.steepness = sqrt(cr_dot(n, gradient, gradient));
    found.is_flat = found.steepness > LEAST_STEEPNESS && cr_is_flat(fitted, gradient);
    if (found.at.status == CR_OK) {
        found.edge = (quantity->scale == CR_PROBABILITY ? edge_of_probability : edge_of_number)(fitted, &found);
    }
    if (found.at.status == CR_OK && found.edge == CR_INSIDE && found.at.variance == 0 &&
        (cr_is_degenerate(fitted) ? found.steepness <= LEAST_STEEPNESS : found.steepness == 0)) {
        found.at.status = cr_is_degenerate(fitted) ? CR_BOUNDARY : CR_FIXED;
        found.at.reason =
            cr_is_degenerate(fitted) ? "it follows from values on a boundary, which have no standard error" : NULL;
    }
    return found;
}

/* A^-1 B A^-1, with A the information and B the variance of the score. */
static cr_curvature *sandwich(cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    cr_curvature *covariance = cr_curvature_new(fitted->job->arena, n, true);
    double *information = cr_doubles(fitted->job->arena, 2 * n * n);

    if (covariance == NULL || information == NULL) {
        return fitted->curvature;
    }
    double *variance = information + n * n;
    model->likelihood->sandwich(fitted->state, information, variance);
    for (size_t i = 0; i < model->trials.count; i++) {
        cr_trial_gradient(fitted->state, &model->trials.items[i], fitted->gradient);
        cr_add_outer(n, 1, fitted->gradient, information);
        cr_add_outer(n, 1, fitted->gradient, variance);
    }
    cr_curvature_set(covariance, information, 1e-5, 0, &fitted->job->watch);
    cr_curvature_sandwich(covariance, variance, &fitted->job->watch);
    return covariance;
}

void cr_examine(cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    size_t *first_row = cr_alloc(fitted->job->arena, model->design.cell_count, sizeof *first_row); /* Plus 1. */

    fitted->covariance = model->likelihood->sandwich != NULL ? sandwich(fitted) : fitted->curvature;
    for (size_t i = 0; first_row != NULL && i < model->quantity_count; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        if (quantity->derive == NULL && first_row[quantity->cell] > 0) {
            fitted->findings[i].twin = first_row[quantity->cell] - 1;
        } else if (cr_watch_work(&fitted->job->watch, 2 * (double)(n * n))) {
            fitted->findings[i] = examine(fitted, quantity);
            fitted->findings[i].twin = i;
            first_row[quantity->cell] = quantity->derive == NULL ? i + 1 : first_row[quantity->cell];
        }
    }
}
