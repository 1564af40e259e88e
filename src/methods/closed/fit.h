/* Fitting a closed model to one group, and following the profile likelihood of N. */
#ifndef CR_METHODS_CLOSED_FIT_H
#define CR_METHODS_CLOSED_FIT_H

#include "methods/closed/search.h"

/* The option "ci" of a method that can follow that profile. */
extern const cr_option cr_profile_ci_option;

typedef struct cr_closed_fit {
    const cr_closed_model *model;
    cr_mixture_search *search; /* NULL for one class, also where a second gains nothing. */
    double f;                  /* At the peak of the profile. */
    double loglik;
    const char *obstacle; /* Why there is no estimate; NULL if there is one. */
} cr_closed_fit;

/* Finds the peak. `search` is NULL for a model of one class. */
cr_closed_fit cr_closed_maximise(const cr_closed_model *model, cr_mixture_search *search);

/* The log-likelihood maximised at f. See cr_mixture_profile() for `thorough`. */
double cr_closed_profile(const cr_closed_fit *fit, double f, bool thorough);

/* Sets the limits of N to where the profile has fallen by `drop`. The upper one may be infinite. */
void cr_closed_limits(const cr_closed_fit *fit, double drop, cr_estimate *N);

#endif
