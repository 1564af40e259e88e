/* Diagnostics for the draws of Markov chains: `chains` runs of `length` each, one after another. */
#ifndef CR_NUMERIC_CHAIN_H
#define CR_NUMERIC_CHAIN_H

#include <stddef.h>

/* How many independent draws would give a mean as precise. NaN if the draws do not vary. */
double cr_effective_size(const double *draws, size_t chains, size_t length);

/* Gelman and Rubin's ratio over the halves of the chains: near 1 when they agree. NaN if the draws do not vary. */
double cr_r_hat(const double *draws, size_t chains, size_t length);

#endif
