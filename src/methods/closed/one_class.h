/* Models M0, Mt, Mb and Mtb, in which all animals are alike. Given N and b, each logit has a closed form. For a model
 * of two classes, these functions fit the one that is left without h and pi. */
#ifndef CR_METHODS_CLOSED_ONE_CLASS_H
#define CR_METHODS_CLOSED_ONE_CLASS_H

#include "methods/closed/model.h"

/* The log-likelihood maximised at f. The pools' logits and b, which may be infinite, go to `x` unless it is NULL. */
double cr_one_class_profile(const cr_closed_model *model, double f, double *x);

/* The f at which that is highest, which is very large if it rises for ever. */
double cr_one_class_peak(const cr_closed_model *model);

/* The best values at f, with standard errors that hold if f is the peak. */
void cr_one_class_solve(const cr_job *job, const cr_closed_model *model, double f, cr_closed_solution *solution);

/* The log-likelihood at any coefficients, with its gradient unless that is NULL. */
double cr_one_class_loglik(const cr_closed_model *model, const double *x, double *gradient);

#endif
