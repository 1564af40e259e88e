/* A model at its maximum: the search, the covariance, and the verdict on each quantity. */
#ifndef CR_ENGINE_FITTED_H
#define CR_ENGINE_FITTED_H

#include "engine/state.h"

/* Orthonormal directions in x, one in each row. */
typedef struct cr_directions {
    size_t count;
    double *rows;
} cr_directions;

typedef struct cr_fitted {
    const cr_model *model;
    cr_job *job;
    cr_state *state;
    double *x;
    double loglik;
    bool converged;
    bool several_peaks;
    double *covariance;      /* Of x, before c-hat; 0 along the flat directions. */
    cr_directions flat;      /* Those in which the likelihood of these data hardly curves: ridges and boundaries. */
    cr_state *generic;       /* The model at a point with nothing special about it. */
    cr_directions redundant; /* Those in which, there, no data of this design could tell points apart. */
    double *work;            /* Room for 2 n^2 + 5 n. */
    cr_estimate *estimates;  /* For each quantity. */
} cr_fitted;

/* Sets `generic` and `redundant`. The parameters that can be estimated are the coefficients less the redundant
 * directions. */
caprecap_status cr_find_structure(cr_fitted *fitted);

/* Sets `x`, `loglik`, `converged`, `several_peaks`, `covariance` and `flat`, and leaves the state at x. */
caprecap_status cr_search(cr_fitted *fitted);

/* Sets `estimates`, with Wald limits. */
caprecap_status cr_judge_quantities(cr_fitted *fitted);

/* Adds the table "coefficients". */
void cr_report_coefficients(cr_fitted *fitted);

/* A point near the maximum but clear of every boundary, from which to search again. False if that is the maximum. */
bool cr_inner_point(const cr_fitted *fitted, cr_state *state, double *x);

#endif
