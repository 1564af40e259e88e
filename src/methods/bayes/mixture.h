/* The posterior of a probability, as a mixture of beta distributions. Those that are nearly alike share a bin. */
#ifndef CR_METHODS_BAYES_MIXTURE_H
#define CR_METHODS_BAYES_MIXTURE_H

#include "core/index.h"
#include "fit/estimate.h"

/* Starts as {.index.arena = ...}. A failed allocation marks that arena. */
typedef struct cr_mixture {
    cr_index index;
    struct cr_mixture_bin *bins;
    size_t capacity;
} cr_mixture;

/* The bin for Beta(a, b), with a and b at least 1. CR_NONE if memory ran out. */
size_t cr_mixture_bin(cr_mixture *mixture, double a, double b);

/* Adds a component to its own bin, or to that of a near neighbour. Accepts CR_NONE. */
void cr_mixture_add(cr_mixture *mixture, size_t bin, double weight, double a, double b);

/* The mean and standard deviation, which are exact, and limits with equal tails, which are right to 0.1%. */
cr_estimate cr_mixture_estimate(const cr_mixture *mixture, double level);

#endif
