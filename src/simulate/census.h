/* The real numbers of a population, as drawn or as expected. */
#ifndef CR_SIMULATE_CENSUS_H
#define CR_SIMULATE_CENSUS_H

#include "simulate/scenario.h"

/* Each array has an element for each occasion. */
typedef struct cr_census {
    size_t occasions;
    double *entered; /* Just before the occasion. */
    double *N;       /* Alive at it. */
    double *M;       /* Alive and bearing a mark, just before it. */
    double *caught;
    double *lost;
} cr_census;

/* All zero. False if memory ran out. */
bool cr_census_init(cr_census *census, size_t occasions, cr_arena *arena);
void cr_census_clear(cr_census *census);

/* Every animal that was there at some occasion. */
double cr_census_total(const cr_census *census);

/* The share of the animals at large after an occasion that were alive at the next; NaN if there were none. */
double cr_census_surviving(const cr_census *census, size_t occasion);

/* Fills an empty census with its expectation. */
void cr_expect_census(const cr_scenario *scenario, cr_census *census);

/* The mean over the animals of a capture probability whose median is `p`. */
double cr_mean_probability(const cr_scenario *scenario, double p);

/* More than the expected number of different histories, and often not much more. NaN if memory ran out. */
double cr_bound_histories(const cr_scenario *scenario, cr_arena *arena);

#endif
