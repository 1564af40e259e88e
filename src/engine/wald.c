/* The status of each quantity, and Wald's limits: symmetric in the logit of a probability, and log-normal for a number
 * of animals. */
#include <math.h>

#include "engine/fitted.h"
#include "engine/rows.h"
#include "numeric/special.h"

static const char REDUNDANT[] =
    "with this model and these occasions, no data could separate it from other parameters; hold "
    "one of them with --fix, or use a simpler formula";
static const char RIDGE[] = "these data fit equally well over a range of its values; use a simpler formula";
static const char UNFOUNDED[] =
    "no animal with these values could have been caught again, or the formula cannot tell their effect from that of "
    "other terms";

static cr_estimate at_edge(const cr_quantity *quantity, const cr_finding *found)
{
    if (quantity->scale == CR_PROBABILITY) {
        return found->edge == CR_AT_MOST
                   ? cr_boundary(1, "the best fit is 1, the highest value possible, which has no standard error")
                   : cr_boundary(0, "the best fit is 0, the lowest value possible, which has no standard error");
    }
    if (found->edge == CR_AT_MOST) {
        return cr_undefined("the capture probability is estimated at 0, so the data set no upper limit");
    }
    return cr_boundary(found->at.floor, found->at.floor > 0 ? "the data suggest that no animal was missed"
                                                            : "the best fit is no animals");
}

/* From the logit itself, since the value may have rounded to 1; and per unit of time, as MARK's are. */
static cr_estimate probability_with_limits(const cr_job *job, const cr_finding *found)
{
    double slope = 0;
    const double logit = cr_stretch_logit(found->at.link, 1 / found->at.span, &slope);
    const double sd = sqrt(job->c_hat) * slope * found->sd;
    cr_estimate estimate = cr_estimated(found->at.value, 0);

    estimate.se = isfinite(sd) ? sd / (2 + 2 * cosh(logit)) : NAN;
    estimate.lower = cr_logistic(logit - job->z * sd);
    estimate.upper = cr_logistic(logit + job->z * sd);
    return estimate;
}

static cr_estimate number_with_limits(const cr_fitted *fitted, const cr_finding *found)
{
    const cr_job *job = fitted->job;
    const double sd = exp(found->at.link) * found->sd;
    cr_estimate estimate = cr_estimated(found->at.value, job->c_hat * (sd * sd + found->at.variance));

    if (!fitted->model->symmetric_counts) {
        return cr_lognormal_limits(estimate, job->z, found->at.floor);
    }
    estimate = cr_wald_limits(estimate, job->z);
    estimate.lower = estimate.lower < found->at.floor ? found->at.floor : estimate.lower;
    return estimate;
}

/* The first status that applies. */
static cr_estimate estimate_of(const cr_fitted *fitted, const cr_quantity *quantity, const cr_finding *found)
{
    const cr_derived *at = &found->at;

    if (cr_is_unfounded_row(&fitted->model->design, quantity)) {
        return cr_undefined(UNFOUNDED);
    }
    if (fitted->model->obstacle != NULL && cr_derive(fitted->generic, quantity, NULL).status != CR_FIXED) {
        return cr_undefined(fitted->model->obstacle);
    }
    if (found->is_redundant || found->wanders) {
        return cr_confounded(found->is_redundant ? REDUNDANT : RIDGE);
    }
    if (at->status != CR_OK) {
        return (cr_estimate){at->status == CR_UNDEFINED ? NAN : at->value, NAN, NAN, NAN, at->status, at->reason};
    }
    if (found->edge != CR_INSIDE) {
        return at_edge(quantity, found);
    }
    if (found->is_flat) {
        return cr_confounded(RIDGE);
    }
    return quantity->scale == CR_PROBABILITY ? probability_with_limits(fitted->job, found)
                                             : number_with_limits(fitted, found);
}

void cr_estimate_all(cr_fitted *fitted)
{
    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const size_t twin = fitted->findings[i].twin;
        fitted->estimates[i] = twin < i ? fitted->estimates[twin]
                                        : estimate_of(fitted, &fitted->model->quantities[i], &fitted->findings[i]);
    }
}
