/* The profile likelihood: the log-likelihood at its highest, with one quantity held at a target.
 *
 * The log-likelihood is maximised less a quadratic penalty that draws the quantity's link towards the target. Wherever
 * that ends, it ends on the profile, so one unconstrained optimiser serves any smooth quantity. */
#ifndef CR_ENGINE_CONSTRAINT_H
#define CR_ENGINE_CONSTRAINT_H

#include "engine/fitted.h"

typedef struct cr_constraint {
    const cr_fitted *fitted;
    cr_state *state;
    cr_optimiser *optimiser; /* Its objective has the penalty. */
    const cr_quantity *quantity;
    double *gradient; /* Of the quantity's link, where that was last found. */
    double *inverse;  /* The inverse Hessian with which each run starts. */
    double stiffness;
    double binomial_weight; /* Unless 0, the number of animals is itself a parameter, and the target is its link. */
    double target;
    double link; /* At the point that was last evaluated. */
    double loglik;
} cr_constraint;

/* False if memory ran out. It must then stay where it is. */
bool cr_constraint_init(cr_constraint *self, const cr_fitted *fitted, cr_state *state);

/* Chooses the quantity, and sets `gradient` to that at the maximum. `sd` is about the standard error of its link. With
 * `binomial`, a Horvitz-Thompson estimate is allowed its scatter at known coefficients. */
void cr_constrain(cr_constraint *self, size_t quantity, double sd, bool binomial);

/* Sets `inverse`, which the first run needs. `gradient` must still be that at the maximum. */
void cr_constraint_prepare(cr_constraint *self);

/* Maximises from the optimiser's point. */
void cr_constraint_run(cr_constraint *self, double target);

/* Sets `link` and `loglik` at the optimiser's point, and returns the objective there. */
double cr_constraint_measure(cr_constraint *self);

#endif
