/* The factors of a cohort's chain, tilted so that only a narrow window of each matters. */
#ifndef CR_METHODS_BATCH_FACTOR_H
#define CR_METHODS_BATCH_FACTOR_H

#include <stdbool.h>
#include <stddef.h>

/* A binomial (sign -1) or negative binomial (sign 1) sequence, up to a constant:
 * f(k + 1) / f(k) = (size + sign k) / (k + 1) * exp(log_ratio). */
typedef struct cr_factor {
    double size;
    double sign;
    double log_ratio; /* Before the tilt. Infinite where k is pinned at an end. */
    double tilted;    /* The log-ratio after it. */
    double inverse;   /* exp(-tilted) */
    double mean;
    double variance;
} cr_factor;

/* Values at first, first + stride, ... */
typedef struct cr_window {
    double first;
    double stride;
    size_t count;
    double *values;
} cr_window;

/* An occasion with recaptures. Those without are merged into the next. */
typedef struct cr_cohort_step {
    size_t occasion;
    double r;
    double gap;   /* For each of the n animals, the log-chance of being missed on the merged occasions. */
    double least; /* The range of n that the counts allow. */
    double most;
    cr_factor node; /* Over n - r. */
    cr_factor edge; /* Over b. The last step has neither, since its n and b equal its r. */
    double tilt;
    double direction; /* These two belong to Newton's method. */
    double pivot;
    double stride;
    cr_window node_values; /* The rest is set by the sum. */
    cr_window edge_values;
    cr_window message; /* Over n: the sum over all later steps, times the node. */
} cr_cohort_step;

/* Multiplies each edge by exp(tilt b), and the nodes beside it by exp(-+ tilt n). That leaves the product as it was,
 * and moves the peak of every factor to where the product has its own. Also sets the strides. */
void cr_tilt(cr_cohort_step *steps, size_t count);

/* A factor is cut where it falls below this share of its peak. */
#define CR_NEGLIGIBLE 1e-18

/* Sets the factor's values over a window of whole k, and trims it. They are 1 at the k nearest the mean, which is
 * returned. */
double cr_factor_fill(const cr_factor *factor, cr_window *window);

#endif
