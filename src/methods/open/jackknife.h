/* The generalised jackknife of Manly (1977), Acta Theriologica 22, for any estimator of capture histories. */
#ifndef CR_METHODS_OPEN_JACKKNIFE_H
#define CR_METHODS_OPEN_JACKKNIFE_H

#include "fit/estimate.h"
#include "fit/job.h"

extern const cr_option cr_option_subsamples;

/* An estimator, as a function of sums over the animals of a group. At worst, there is a sum for each history. */
typedef struct cr_history_estimator {
    size_t sum_count;
    size_t value_count;
    /* Adds animals with at least one capture; a negative `freq` takes them out again. */
    void (*add)(const void *context, double *sums, const uint16_t *captures, size_t count, bool lost, double freq);
    /* May overwrite the sums. A value that they do not give is NaN. */
    void (*estimate)(const void *context, double *sums, double *values);
    const void *context;
    /* The sums follow from the m-array. A history then costs about the same, however many animals share it. */
    bool needs_only_m_array;
} cr_history_estimator;

/* The estimates with each subsample of the captures left out in turn. */
typedef struct cr_partials {
    size_t subsamples;
    size_t value_count;
    double *values;
} cr_partials;

/* Follows the options "subsamples" and "seed". Refuses data that are not histories. */
caprecap_status cr_jackknife(cr_job *job, const cr_history_estimator *estimator, cr_partials *partials);

/* The partial estimates of one value, one for each subsample. */
static inline double *cr_partials_of(const cr_partials *partials, size_t group, size_t value)
{
    return partials->values + (group * partials->value_count + value) * partials->subsamples;
}

/* Each returns the estimate with the jackknife's `se` and limits, which are NaN if a partial estimate is unusable. The
 * first works on logarithms, and also gives the jackknife's own estimate. */
cr_estimate cr_jackknife_log_limits(const cr_job *job, cr_estimate estimate, const double *partial, size_t subsamples,
                                    double *jackknifed);
cr_estimate cr_jackknife_limits(const cr_job *job, cr_estimate estimate, const double *partial, size_t subsamples);

#endif
