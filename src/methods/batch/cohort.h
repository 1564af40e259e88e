/* The exact likelihood of one batch-marked cohort. doc/methods/batch.md derives it.
 *
 * Let n_j be the number of the cohort's animals that are caught at occasion j or later, and b_j the number caught for
 * the last time at j. Then n_1 is binomial of the R released; the count r_j is binomial of n_j; b_j is binomial of r_j;
 * and n_{j+1} = n_j - b_j. The likelihood sums that chain over the n_j, so its cost follows the recaptures. */
#ifndef CR_METHODS_BATCH_COHORT_H
#define CR_METHODS_BATCH_COHORT_H

#include "core/memory.h"

/* The chances in those binomials at one occasion, as logarithms. */
typedef struct cr_conditionals {
    double never; /* An animal alive after it is never caught again: chi. */
    double again; /* 1 - chi */
    double now;   /* One that is caught at this occasion or later is caught at this one. */
    double later; /* It is not. */
} cr_conditionals;

/* The arrays are indexed by the occasions since the release, which is 0. */
typedef struct cr_cohort {
    size_t length;
    double released;
    const double *counts;
    const cr_conditionals *given;
    double *ahead; /* Receives the expectation of each n_j, given the counts, from which the gradient follows. */
} cr_cohort;

/* A thread's working storage. The sum allocates nothing, so that it can run on any thread. */
typedef struct cr_cohort_workspace {
    struct cr_cohort_step *steps;
    double *pool;
    size_t capacity;
    size_t used;
    double work;                  /* Grows by the multiplications in long sums. */
    size_t wanted;                /* Above `capacity` if a sum gave up for want of room. */
    const double *log_factorials; /* From 0 up to `tabled`. */
    double tabled;
    double *factorials; /* As far as a few recaptures need them, and their reciprocals. */
    double *reciprocals;
} cr_cohort_workspace;

void cr_cohort_workspace_init(cr_cohort_workspace *space, size_t occasions, cr_arena *arena);

/* Minus infinity for impossible counts. NaN if the workspace is too small, or the sum would take too long. */
double cr_cohort_loglik(const cr_cohort *cohort, cr_cohort_workspace *space);

#endif
