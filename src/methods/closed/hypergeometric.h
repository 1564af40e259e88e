/* Exact limits for N from two samples: a animals are marked, then n caught, of which r have a mark. Each limit is a
 * whole number, and leaves at most the probability `tail` beyond it. */
#ifndef CR_METHODS_CLOSED_HYPERGEOMETRIC_H
#define CR_METHODS_CLOSED_HYPERGEOMETRIC_H

/* The least N, from a + n - r, at which r or fewer marks have a probability above `tail`. */
double cr_hypergeometric_lower(double a, double n, double r, double tail);

/* The greatest N at which r or more marks have; infinite for r = 0. */
double cr_hypergeometric_upper(double a, double n, double r, double tail);

#endif
