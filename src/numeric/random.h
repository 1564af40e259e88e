/* Random streams. Counts are doubles, exact up to 2^53, and no draw takes longer than the logarithm of its size. */
#ifndef CR_NUMERIC_RANDOM_H
#define CR_NUMERIC_RANDOM_H

#include <stdint.h>

typedef struct cr_random {
    uint64_t state[4];
} cr_random;

/* No two pairs of seed and stream share a state. Give each replicate a stream of its own, so that the result does not
 * depend on the threads. */
cr_random cr_random_stream(uint64_t seed, uint64_t stream);

uint64_t cr_random_bits(cr_random *random);

/* Strictly between 0 and 1. */
double cr_random_uniform(cr_random *random);
double cr_random_normal(cr_random *random);

/* With unit scale; 0 unless the shape is positive. */
double cr_random_gamma(cr_random *random, double shape);
double cr_random_beta(cr_random *random, double a, double b);

/* A p outside 0 to 1 counts as the nearer end, and NaN as 0. */
double cr_random_binomial(cr_random *random, double n, double p);
double cr_random_poisson(cr_random *random, double mean);

#endif
