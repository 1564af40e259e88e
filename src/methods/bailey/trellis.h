/* What the methods of Bailey (1952), J. Anim. Ecol. 21, share: the batch table, or trellis, that they read, and the
 * rules for their rows. Occasions count from 0 here. */
#ifndef CR_METHODS_BAILEY_TRELLIS_H
#define CR_METHODS_BAILEY_TRELLIS_H

#include "methods/method.h"

#define CR_BAILEY_PAPER "Bailey (1952), J. Anim. Ecol. 21: 120-127"
#define CR_BAILEY_ASSUMPTIONS                                                                                          \
    "Marked and unmarked animals mix, survive alike and are equally likely to be caught. Marks are neither lost nor "  \
    "overlooked, and recaptured animals go back into the population. "

extern const cr_option *const cr_trellis_options[];

/* One group's table, and the fit that it is for. */
typedef struct cr_trellis {
    cr_job *job;
    size_t group;
    size_t occasions;
    const double *t; /* Times. */
    const double *n; /* Caught. */
    const double *m; /* Caught and already marked. */
    const double *s; /* Newly marked and released. */
    const double *cells;
} cr_trellis;

/* The animals first marked at i that were caught at j. */
static inline double cr_recaptures(const cr_trellis *trellis, size_t i, size_t j)
{
    return trellis->cells[i * trellis->occasions + j];
}

/* Calls `fit` for each group in turn. */
caprecap_status cr_for_each_trellis(cr_job *job, void (*fit)(const cr_trellis *trellis));

/* An estimate on the scale of its logarithm. It is undefined, for this reason, unless that logarithm is finite. */
typedef struct cr_log_estimate {
    double logarithm;
    double variance;
    const char *reason;
    bool boundary; /* With a finite logarithm, the reason then tells why there is no variance. */
} cr_log_estimate;

/* The same for a number of animals, which is kept as it is so that whole numbers stay whole. */
typedef struct cr_size_estimate {
    double value;
    double relative_variance; /* The variance over the square of the value. */
    const char *reason;
    bool boundary;
} cr_size_estimate;

/* Each adds its rows with their limits, and warns of what is undefined or implausible. */
void cr_add_size(const cr_trellis *trellis, const char *name, size_t occasion, cr_size_estimate size);

/* "phi" and "death_rate", or "dilution" and "birth_rate", for the intervals from `first` up to `end`. */
void cr_add_survival(const cr_trellis *trellis, size_t first, size_t end, cr_log_estimate phi);
void cr_add_dilution(const cr_trellis *trellis, size_t first, size_t end, cr_log_estimate dilution);

/* Whether Jackson's methods have an adjusted estimate. If not, adds the row that says so. */
bool cr_check_adjustable(const cr_trellis *trellis, size_t occasion);

#endif
