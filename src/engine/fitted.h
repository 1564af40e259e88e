/* A model at its maximum, and the steps that lead there. fit.c calls them in this order. */
#ifndef CR_ENGINE_FITTED_H
#define CR_ENGINE_FITTED_H

#include "engine/derive.h"
#include "numeric/curvature.h"

typedef enum cr_edge { CR_AT_LEAST = -1, CR_INSIDE, CR_AT_MOST } cr_edge;

/* What is known of a quantity at the maximum. */
typedef struct cr_finding {
    size_t twin; /* The first quantity of the same cell. Only that one has the rest. */
    cr_derived at;
    double sd;        /* Of its link, by the delta method, before c-hat. */
    double steepness; /* The length of its link's gradient. */
    bool is_redundant;
    bool is_flat; /* The likelihood does not curve along it. */
    cr_edge edge; /* A probability at 0 or 1; a number of animals at its floor, or without end. */
    bool wanders; /* It has another value at a point that fits as well. */
} cr_finding;

typedef struct cr_fitted {
    const cr_model *model;
    cr_job *job;
    cr_state *state;
    cr_state *generic;        /* The model at a point with nothing special about it. */
    cr_curvature *redundancy; /* Null in the directions in which, there, no data of this design tell points apart. */

    cr_optimiser *optimiser;
    double *x;
    double loglik;
    bool converged;
    bool several_peaks;
    bool has_mirror; /* Another maximum differs only in the labels of hidden states. */
    size_t starts;   /* Those that were tried, and of them those that reached the maximum. */
    size_t starts_at_top;
    double *pooled_x; /* Of a mixture, the fit with both classes alike; its log-likelihood is NaN if they cannot be. */
    double pooled_loglik;
    size_t idle_parameters;   /* Of a richer model that fitted no better, and that this one stands in for. */
    cr_curvature *curvature;  /* Of these data at x: null along ridges, and towards boundaries. */
    cr_curvature *covariance; /* The same, but for estimating equations. It is before c-hat. */
    size_t end_count;         /* Where other runs of the optimiser ended: each a log-likelihood, and then its x. */
    double *ends;
    size_t end_capacity;

    double *gradient;       /* Room for one. */
    cr_finding *findings;   /* For each quantity. */
    cr_estimate *estimates; /* Likewise. */
} cr_fitted;

/* Whether these data leave the likelihood flat in more directions than any data would. */
static inline bool cr_is_degenerate(const cr_fitted *fitted)
{
    return cr_curvature_nullity(fitted->curvature) > cr_curvature_nullity(fitted->redundancy);
}

/* Two log-likelihoods this close are those of one peak. */
static inline double cr_same_peak(const cr_fitted *fitted)
{
    return 5e-7 + 1e-13 * (fitted->loglik < 0 ? -fitted->loglik : fitted->loglik);
}

/* Sets `generic` and `redundancy`. */
void cr_find_redundancy(cr_fitted *fitted);

/* Sets from `optimiser` to `ends`, and leaves the state at x. Refuses data that have no likelihood. */
caprecap_status cr_search(cr_fitted *fitted);

/* The same, from a point that has turned out to be higher. */
void cr_resume_search(cr_fitted *fitted, const double *x);

/* Sets `covariance`, and `findings` but for `wanders`. */
void cr_examine(cr_fitted *fitted);

/* Sets `wanders`. If it comes upon a higher point, it resumes the search and returns true. */
bool cr_find_ridges(cr_fitted *fitted);

/* Whether another maximum has this one's values in other places. Leaves the state there. */
bool cr_is_mirror(cr_fitted *fitted, const double *x);

/* Sets `estimates`, with their statuses and Wald limits. */
void cr_estimate_all(cr_fitted *fitted);

/* Adds the tables "coefficients" and "covariance". */
void cr_report_coefficients(cr_fitted *fitted);

/* A point near the maximum but clear of every boundary, from which to search again. */
void cr_inner_point(const cr_fitted *fitted, cr_state *state, double *x);

/* Whether more than rounding of a gradient lies in the redundant directions, or more than a little in the flat ones. */
bool cr_is_redundant(const cr_fitted *fitted, const double *gradient);
bool cr_is_flat(const cr_fitted *fitted, const double *gradient);

#endif
