#include "methods/closed/tally.h"

#include <math.h>

#include "data/reduce.h"

/* The work at which the fit to a group is reported as half done. */
static const double LONG_FIT = 3e8;

static caprecap_status read_tally(cr_job *job, const cr_counts *counts, cr_closed_tally *tally)
{
    double at_large = 0;

    tally->n = counts->caught;
    tally->m = counts->recaptured;
    for (size_t j = 0; j < tally->occasions; j++) {
        tally->M[j] = at_large;
        at_large += counts->released[j] - tally->m[j];
        tally->X += tally->D;
        tally->D += tally->n[j] - tally->m[j];
        tally->R += tally->m[j];
    }
    if (tally->D == 0) {
        return cr_fail_at(job->error, CR_TOO_FEW_ANIMALS, cr_group_spot(job->data, tally->group),
                          "%sno animal was caught, so there is nothing to estimate from; check the counts",
                          cr_group_prefix(job, tally->group));
    }
    return CAPRECAP_OK;
}

caprecap_status cr_for_each_tally(cr_job *job,
                                  caprecap_status (*fit)(cr_job *job, const cr_closed_tally *tally, void *context),
                                  void *context)
{
    const caprecap_dataset *data = job->data;
    const cr_counts *counts = cr_reduce(data, CR_DATA_TALLY, job->arena);
    double *M = cr_doubles(job->arena, data->occasions);
    caprecap_status status = CAPRECAP_OK;

    if (counts == NULL || M == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t group = 0; group < data->groups && status == CAPRECAP_OK; group++) {
        cr_closed_tally tally = {.group = group, .occasions = data->occasions, .M = M};
        if (group > 0 && !cr_watch_report(&job->watch, 1)) {
            return cr_fail_cancelled(job->error);
        }
        cr_watch_stage(&job->watch, (double)(group + 1) / (double)data->groups, LONG_FIT);
        status = read_tally(job, &counts[group], &tally);
        if (status == CAPRECAP_OK) {
            status = fit(job, &tally, context);
        }
    }
    return status == CAPRECAP_OK ? cr_job_status(job) : status;
}

cr_estimate cr_abundance(double N, double variance, double D)
{
    if (N <= D) {
        return cr_boundary(D, "the estimate is no more than the number of animals seen, so it has no standard error");
    }
    return cr_estimated(N, variance > 0 ? variance : NAN);
}

cr_estimate cr_normal_limits(const cr_job *job, const cr_option *ci, cr_estimate N, double D)
{
    if (cr_option_is(job->options, ci, "lognormal")) {
        return cr_lognormal_limits(N, job->z, D);
    }
    return cr_option_is(job->options, ci, "wald") ? cr_wald_limits(N, job->z) : N;
}

cr_estimate cr_add_abundance(cr_job *job, size_t group, cr_estimate N, double D)
{
    N.lower = N.lower < D ? D : N.lower;
    N.upper = N.upper < D ? D : N.upper;
    if (N.status == CR_UNDEFINED) {
        cr_warn_of_group(job, CR_UNDEFINED_ESTIMATE, group, N.reason);
    } else if (isinf(N.upper)) {
        cr_warn_of_group(job, CR_NO_UPPER_LIMIT, group,
                         "the data set no upper limit to N, so the population may be far larger than the estimate");
    }
    cr_add_estimate(job->result, "N", 0, cr_group_name(job->data, group), N);
    return N;
}

cr_estimate cr_capture_probability(const cr_job *job, double p, double se)
{
    if (p <= 0 || p >= 1) {
        return cr_boundary(p > 0, p > 0 ? "every animal that this probability applies to was caught"
                                        : "no animal that this probability applies to was caught");
    }
    return cr_logit_limits(cr_estimated(p, se > 0 ? se * se : NAN), job->z);
}
