/* Likelihoods seen from outside, through caprecap_model, and data to try them on. */
#ifndef CR_TESTS_LIKELIHOOD_H
#define CR_TESTS_LIKELIHOOD_H

#include "core/text.h"
#include "numeric/random.h"
#include "support/support.h"

/* A dataset drawn from a line such as "--size 500 --occasion-count 5 --phi 0.8 --p 0.4", as printf() makes it. */
caprecap_dataset *simulated(const char *format, ...) CR_PRINTF(1, 2);

/* Six occasions at unequal intervals, in the groups "a" and "b", with losses. Animals have `mass`, `sex`, and `size1`
 * to `size6` with gaps before their first capture; occasions have `rain`, and intervals `flood`. */
caprecap_dataset *varied_histories(uint64_t seed);

/* The model of a line such as "cjs --phi ~time", which must succeed. */
caprecap_model *model_of(const caprecap_dataset *data, const char *line);

double loglik_at(caprecap_model *model, const double *coefficients, double *gradient);

/* The gradient must match central differences, at coefficients within `spread` of the model's start. */
void assert_gradient(const caprecap_dataset *data, const char *line, double spread, cr_random *random);

/* The highest point that the optimiser reaches from so many random starts. */
double best_of_random_starts(caprecap_model *model, int starts, cr_random *random);

#endif
