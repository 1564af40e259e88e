/* Ridges that the Hessian does not show.
 *
 * Sparse data can fit equally well all along a ridge, and the optimiser may stop at its end, where some probability is
 * 0 or 1 and the others look well determined. So other maxima are sought: among the ends of the search's own runs, and
 * by drawing each quantity at a boundary a little way in. Whatever differs between them is not determined. */
#include <math.h>
#include <string.h>

#include "engine/constraint.h"
#include "numeric/linear.h"
#include "numeric/special.h"

/* How far from its bound a probability is first drawn, how many unseen animals a number at its floor is given, and to
 * what multiple of those seen one without end is brought down. A second step goes ten times as far. */
static const double FIRST_GAP = 0.003;
static const double FIRST_UNSEEN = 0.03;
static const double FIRST_MULTIPLE = 60;

/* In a model with more coefficients, a run from afresh for each boundary would take too long. */
enum { MOST_PROBED_AFRESH = 40 };

static bool is_probability(const cr_quantity *quantity)
{
    return quantity->scale == CR_PROBABILITY;
}

static double first_target(const cr_fitted *fitted, const cr_quantity *quantity, double floor, cr_edge edge)
{
    if (is_probability(quantity)) {
        return (double)edge * -cr_logit(FIRST_GAP);
    }
    return log(edge == CR_AT_MOST ? FIRST_MULTIPLE * fitted->model->animals : fmax(FIRST_UNSEEN, 1e-4 * floor));
}

/* Its link, with all that lies clearly beyond the first targets as one value. */
static double position(const cr_fitted *fitted, const cr_quantity *quantity, const cr_derived *at)
{
    const double margin = 0.4;
    const double link = at->status == CR_UNDEFINED ? INFINITY : isnan(at->link) ? -INFINITY : at->link;

    return fmax(first_target(fitted, quantity, at->floor, CR_AT_LEAST) - margin,
                fmin(first_target(fitted, quantity, at->floor, CR_AT_MOST) + margin, link));
}

/* Compares each quantity at another maximum. One peak holds it within sd sqrt(2 tolerance), and this allows ten times
 * that. Leaves the state there. */
static void compare_with(cr_fitted *fitted, const double *x)
{
    const double reach = 10 * sqrt(2 * cr_same_peak(fitted));

    cr_state_move(fitted->state, x);
    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const cr_quantity *quantity = &fitted->model->quantities[i];
        cr_finding *found = &fitted->findings[i];
        if (found->twin == i && !found->wanders && !found->is_redundant && found->at.status != CR_FIXED) {
            const cr_derived other = cr_derive(fitted->state, quantity, NULL);
            const double moved = fabs(position(fitted, quantity, &other) - position(fitted, quantity, &found->at));
            found->wanders = moved > fmax(1e-3, found->edge == CR_INSIDE ? reach * found->sd : 0.2);
        }
    }
}

/* Moves the optimiser's point from the maximum along the flat directions, or else along the gradient, so that a link
 * that is linear in x would reach its target. */
static void leap(cr_constraint *probe, const cr_finding *found, double target, double *way)
{
    const size_t n = probe->optimiser->objective.size;

    if (found->is_flat) {
        cr_curvature_null_part(probe->fitted->curvature, probe->gradient, way);
    } else {
        memcpy(way, probe->gradient, n * sizeof *way);
    }
    memcpy(probe->optimiser->x, probe->fitted->x, n * sizeof *way);
    cr_add_scaled(n, (target - found->at.link) / cr_dot(n, way, probe->gradient), way, probe->optimiser->x);
}

/* The usual case, for the price of one evaluation: the leap has lost what no other move promises to win back. */
static bool is_held(cr_fitted *fitted, const double *x, const double *way, double *flat_part)
{
    const size_t n = fitted->model->design.size;
    const cr_objective objective = cr_state_objective(fitted->state);
    const double loss = fitted->loglik - objective.evaluate(objective.context, x, fitted->gradient);

    cr_curvature_null_part(fitted->curvature, fitted->gradient, flat_part);
    cr_add_scaled(n, -cr_dot(n, way, flat_part) / cr_dot(n, way, way), way, flat_part);
    return loss > 10 * cr_same_peak(fitted) && isfinite(loss) &&
           cr_curvature_variance(fitted->curvature, fitted->gradient) < loss / 2 &&
           sqrt(cr_dot(n, flat_part, flat_part)) < 1e-3 * loss;
}

static bool fits_as_well(const cr_fitted *fitted, cr_constraint *probe)
{
    cr_constraint_measure(probe);
    return probe->loglik > fitted->loglik - cr_same_peak(fitted) / 20;
}

/* Where something is known to wander, the way off a boundary may lie at the far end of its ridge, as when survival can
 * leave 0 once capture has gone there. So it is then also sought from within all the boundaries. True if this found a
 * higher point, which is then the optimiser's. */
static bool probe_boundary(cr_fitted *fitted, cr_constraint *probe, size_t index, bool afresh, double *vectors)
{
    const cr_finding *found = &fitted->findings[index];
    const double target = first_target(fitted, &fitted->model->quantities[index], found->at.floor, found->edge);

    cr_constrain(probe, index, 1, false);
    leap(probe, found, target, vectors);
    const bool held = is_held(fitted, probe->optimiser->x, vectors, vectors + fitted->model->design.size);
    if (held && !afresh) {
        return false;
    }
    cr_constraint_prepare(probe);
    if (!held) {
        cr_constraint_run(probe, target);
    }
    if (held || (afresh && !fits_as_well(fitted, probe))) {
        cr_inner_point(fitted, fitted->state, probe->optimiser->x);
        cr_constraint_run(probe, target);
    }
    for (int step = 0; step < 2 && fits_as_well(fitted, probe) && probe->loglik < fitted->loglik + cr_same_peak(fitted);
         step++) {
        compare_with(fitted, probe->optimiser->x);
        if (step == 0) {
            cr_constraint_run(probe, target - (double)found->edge * log(10));
        }
    }
    return probe->loglik > fitted->loglik + cr_same_peak(fitted);
}

static bool needs_probe(const cr_fitted *fitted, size_t index)
{
    const cr_finding *found = &fitted->findings[index];
    const cr_quantity *quantity = &fitted->model->quantities[index];

    return found->twin == index && found->edge != CR_INSIDE &&
           (!found->wanders || fitted->model->design.size <= MOST_PROBED_AFRESH) && !found->is_redundant &&
           isfinite(found->at.link) && found->steepness > 0 && (quantity->table == NULL || quantity->at != NULL);
}

static bool has_ridge(const cr_fitted *fitted)
{
    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const cr_finding *found = &fitted->findings[i];
        if (found->twin == i && !found->is_redundant &&
            (found->wanders || (found->is_flat && found->edge == CR_INSIDE))) {
            return true;
        }
    }
    return false;
}

bool cr_find_ridges(cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;
    cr_constraint probe = {0};
    double *vectors = NULL;

    for (size_t i = 0; i < fitted->end_count && !fitted->job->watch.cancelled; i++) {
        const double *end = fitted->ends + i * (n + 1);
        if (!(end[0] > fitted->loglik - cr_same_peak(fitted))) {
            continue;
        }
        if (fitted->model->has_hidden_states && fitted->model->mixture == NULL && cr_is_mirror(fitted, end + 1)) {
            fitted->has_mirror = true;
        } else {
            compare_with(fitted, end + 1);
        }
    }
    for (size_t i = 0; i < fitted->model->quantity_count && !fitted->job->watch.cancelled; i++) {
        if (!needs_probe(fitted, i)) {
            continue;
        }
        if (vectors == NULL) {
            vectors = cr_doubles(fitted->job->arena, 2 * n);
            if (!cr_constraint_init(&probe, fitted, fitted->state) || vectors == NULL) {
                return false;
            }
        }
        if (probe_boundary(fitted, &probe, i, n <= MOST_PROBED_AFRESH && has_ridge(fitted), vectors)) {
            cr_resume_search(fitted, probe.optimiser->x);
            return true;
        }
    }
    if (fitted->end_count > 0 || vectors != NULL) {
        cr_state_move(fitted->state, fitted->x);
    }
    return false;
}
