/* Choosing the tilts. The log of the product of the factors' totals is convex in them, and is least where the means
 * satisfy n_j - n_{j+1} = b_j. Its Hessian is tridiagonal, so a Newton step is cheap. */
#include <math.h>

#include "methods/batch/factor.h"

/* Keeps the Hessian definite where factors are pinned. */
static const double RIDGE = 1e-6;

/* False if a negative binomial has no total. */
static bool set_moments(cr_factor *factor, double tilt)
{
    factor->tilted = factor->log_ratio + tilt;
    factor->inverse = exp(-factor->tilted);
    const double divisor =
        factor->sign > 0 && factor->tilted > -1e-3 ? expm1(-factor->tilted) : factor->inverse - factor->sign;
    const double reciprocal = 1 / divisor;
    factor->mean = factor->size * reciprocal;
    factor->variance = isinf(divisor) ? 0 : factor->mean * (factor->inverse * reciprocal);
    return divisor > 0;
}

/* Sets the moments at the tilts plus `along` times the directions. */
static bool move(cr_cohort_step *steps, size_t last, double along)
{
    double before = 0;
    bool finite = true;

    for (size_t j = 0; j < last; j++) {
        const double tilt = steps[j].tilt + along * steps[j].direction;
        finite &= set_moments(&steps[j].edge, tilt);
        finite &= set_moments(&steps[j].node, before - tilt);
        before = tilt;
    }
    return finite;
}

static double mismatch(const cr_cohort_step *step)
{
    return step->edge.mean - (step->r + step->node.mean) + (step[1].r + step[1].node.mean);
}

/* Sets the directions to Newton's step. Returns the squared distance to go, in standard deviations; or 0 if every
 * mean is within 0.1 of where it belongs, which is as near as a pinned factor can come. */
static double aim(cr_cohort_step *steps, size_t last)
{
    double worst = 0;
    double distance = 0;

    for (size_t j = 0; j < last; j++) {
        cr_cohort_step *step = &steps[j];
        const double carry = j == 0 ? 0 : step->node.variance * steps[j - 1].pivot;
        const double gap = mismatch(step);
        worst = fabs(gap) > worst ? fabs(gap) : worst;
        step->direction = (j == 0 ? 0 : carry * steps[j - 1].direction) - gap;
        step->pivot = 1 / (RIDGE + step->edge.variance + step[1].node.variance + step->node.variance * (1 - carry));
        distance += step->direction * step->direction * step->pivot;
    }
    for (size_t j = last; j-- > 0;) {
        steps[j].direction =
            (steps[j].direction + steps[j + 1].node.variance * steps[j + 1].direction) * steps[j].pivot;
    }
    return worst < 0.1 ? 0 : distance;
}

/* Halves the step until the function is still falling at its end, or has only just begun to rise. */
static bool descend(cr_cohort_step *steps, size_t last, double distance, double *reach)
{
    double longest = 0;

    for (size_t j = 0; j < last; j++) {
        longest = fabs(steps[j].direction) > longest ? fabs(steps[j].direction) : longest;
    }
    double along = longest > *reach ? *reach / longest : 1;
    for (int attempt = 0; attempt < 60; attempt++) {
        double slope = move(steps, last, along) ? 0 : INFINITY;
        for (size_t j = 0; j < last; j++) {
            slope += mismatch(&steps[j]) * steps[j].direction;
        }
        if (slope <= (along * longest < 1 ? distance / 2 : 0)) {
            for (size_t j = 0; j < last; j++) {
                steps[j].tilt += along * steps[j].direction;
            }
            *reach = 4 + 2 * along * longest;
            return true;
        }
        along /= 2;
    }
    move(steps, last, 0);
    return false;
}

/* A smooth peak of width s, summed at a stride h, errs by exp(-2 pi^2 s^2 / h^2): below rounding for h <= s / 2. The
 * width is that of n_j with its neighbours held, so a small count next to it keeps its stride at 1. */
static void set_strides(cr_cohort_step *steps, size_t last)
{
    for (size_t j = 0; j < last; j++) {
        cr_cohort_step *step = &steps[j];
        step->stride = 1;
        if (step->edge.variance > 16) {
            const double precision =
                1 / step->node.variance + 1 / step->edge.variance + (j == 0 ? 0 : 1 / steps[j - 1].edge.variance);
            while (16 * step->stride * step->stride * precision <= 1) {
                step->stride *= 2;
            }
        }
    }
}

void cr_tilt(cr_cohort_step *steps, size_t count)
{
    const size_t last = count - 1;
    double reach = 4;

    steps[last].node = (cr_factor){0};
    steps[last].direction = 0;
    for (size_t j = 0; j < last; j++) { /* No tilt, unless a negative binomial's mean would lie far beyond its range. */
        const cr_cohort_step *step = &steps[j];
        const double highest = -step->node.size / (2 * (step->most + 1) + step->node.size);
        const double needed = j == 0 ? 0 : step->node.log_ratio + steps[j - 1].tilt - highest;
        steps[j].tilt = needed > 0 ? needed : 0;
        steps[j].direction = 0;
    }
    move(steps, last, 0);
    for (int iteration = 0; iteration < 500; iteration++) {
        const double distance = aim(steps, last);
        if (!(distance > 1) || !descend(steps, last, distance, &reach)) {
            break;
        }
    }
    set_strides(steps, last);
}
