/* Maximising a smooth function of variables that are on the scale of logits. */
#ifndef CR_NUMERIC_OPTIMISE_H
#define CR_NUMERIC_OPTIMISE_H

#include "core/watch.h"

typedef struct cr_objective {
    size_t size;
    /* The value, and the gradient unless that is NULL. Minus infinity marks an impossible point; NaN gives up. */
    double (*evaluate)(void *context, const double *x, double *gradient);
    void *context;
} cr_objective;

typedef struct cr_optimiser {
    cr_objective objective;
    cr_watch *watch; /* NULL at first. Once it is cancelled, the value is NaN. */
    double *x;       /* Where to start, and afterwards the best point found. */
    double value;
    double *gradient;
    double *hessian; /* Of minus the function, at x; set by cr_maximise(). */
    bool converged;
    double *inverse; /* The rest is working storage. */
    double *work;
} cr_optimiser;

/* NULL if memory ran out. One optimiser serves any number of searches. */
cr_optimiser *cr_optimiser_new(cr_arena *arena, cr_objective objective);

/* Ascends from x by BFGS, until no more than about 1e-10 is left to gain. With `warm`, it starts from the curvature
 * that the last search left. */
void cr_run_bfgs(cr_optimiser *optimiser, bool warm);

/* Runs BFGS, then checks with the Hessian that the point is a maximum, and goes on by Newton's method if it is not.
 * That also carries an estimate that belongs on a boundary to within about 1e-9 of it. */
void cr_maximise(cr_optimiser *optimiser, bool warm);

#endif
