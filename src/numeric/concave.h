/* Draws from a distribution on whole numbers whose probabilities have a concave logarithm. */
#ifndef CR_NUMERIC_CONCAVE_H
#define CR_NUMERIC_CONCAVE_H

#include "numeric/random.h"

/* A distribution f on 0, 1, ..., last, known only through ratios. */
typedef struct cr_log_concave {
    double last;
    double (*ratio)(const void *context, double x);                    /* f(x + 1) / f(x), which never rises. */
    double (*log_ratio)(const void *context, double low, double high); /* ln f(high) - ln f(low), for low < high. */
    const void *context;
} cr_log_concave;

/* Exact, in a time that grows with the logarithm of `last`. */
double cr_random_log_concave(cr_random *random, cr_log_concave distribution);

#endif
