/* What the methods for a closed population share: the counts that they read, and the rules for reporting N. */
#ifndef CR_METHODS_CLOSED_TALLY_H
#define CR_METHODS_CLOSED_TALLY_H

#include "fit/warning.h"
#include "methods/method.h"

#define CR_CLOSED_POPULATION                                                                                           \
    "No animal is born, dies, arrives or leaves during the study. Marks are neither lost nor overlooked. "

/* One group's counts. Each array has an element for each occasion. */
typedef struct cr_closed_tally {
    size_t group;
    size_t occasions;
    const double *n; /* Caught. */
    const double *m; /* Caught and already marked. */
    double *M;       /* Marked animals at large just before the occasion. */
    double D;        /* Distinct animals. */
    double R;        /* Recaptures. */
    double X;        /* The sum over the occasions of the distinct animals seen before each. */
} cr_closed_tally;

/* Calls `fit` for each group in turn. Refuses a group with no animals. */
caprecap_status cr_for_each_tally(cr_job *job,
                                  caprecap_status (*fit)(cr_job *job, const cr_closed_tally *tally, void *context),
                                  void *context);

/* Whether first captures fall over the occasions, without which they tell nothing of N (Seber and Whale 1970). */
static inline bool cr_is_depleted(double occasions, double D, double X)
{
    return 2 * X > (occasions - 1) * D;
}

/* An estimate of N where D animals were seen: on the boundary if it is not above D. */
cr_estimate cr_abundance(double N, double variance, double D);

/* Gives N log-normal or Wald limits, whichever the option `ci` names, and otherwise leaves it as it is. */
cr_estimate cr_normal_limits(const cr_job *job, const cr_option *ci, cr_estimate N, double D);

/* Adds the row "N", with no limit below D, and warns if it is undefined or has no upper limit. Returns that row. */
cr_estimate cr_add_abundance(cr_job *job, size_t group, cr_estimate N, double D);

/* A probability with limits on the logit scale; on the boundary if it is 0 or 1. */
cr_estimate cr_capture_probability(const cr_job *job, double p, double se);

#endif
