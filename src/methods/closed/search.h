/* Maximising the likelihood of two classes, which can have several peaks. */
#ifndef CR_METHODS_CLOSED_SEARCH_H
#define CR_METHODS_CLOSED_SEARCH_H

#include "methods/closed/mixture.h"

typedef struct cr_mixture_search {
    cr_mixture *mixture;
    cr_optimiser *joint; /* Over all coefficients. */
    cr_optimiser *given; /* Over all but the last, at `f`. */
    double f;
    size_t known_count; /* The points solved so far, from which searches near them start. */
    size_t sure_count;  /* The first so many of them were searched for afresh. */
    double *known;
    double *best; /* The best coefficients of the latest search, and their log-likelihood. */
    double best_loglik;
    double *base;
} cr_mixture_search;

/* NULL if memory ran out. Once the watch is cancelled, every search ends at once, and finds nothing. */
cr_mixture_search *cr_mixture_search_new(cr_mixture *mixture, cr_watch *watch, cr_arena *arena);

/* The log-likelihood maximised at f, with the coefficients left in `best`. The search starts from the nearest points
 * solved before and, if `thorough`, also afresh. */
double cr_mixture_profile(cr_mixture_search *search, double f, bool thorough);

/* The f of the highest peak, which is very large if the likelihood rises for ever. `hint` is that of one class. */
double cr_mixture_peak(cr_mixture_search *search, double hint);

/* Coefficients from which a search can start, with f at the hint. */
void cr_mixture_start(const cr_closed_model *model, double hint, double *x);

#endif
