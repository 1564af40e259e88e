/* The estimates and standard errors of a model with two classes. */
#ifndef CR_METHODS_CLOSED_TWO_CLASSES_H
#define CR_METHODS_CLOSED_TWO_CLASSES_H

#include "methods/closed/search.h"

/* The best values at f, with standard errors that hold if f is the `peak`, which is then refined. Returns whether the
 * search settled. A failed allocation marks the arena. */
bool cr_two_classes_solve(const cr_job *job, cr_mixture_search *search, double f, bool peak, cr_arena *arena,
                          cr_closed_solution *solution);

#endif
