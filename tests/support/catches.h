/* Small datasets, given or random, for the tests of closed populations and of Bailey's methods. */
#ifndef CR_TESTS_CATCHES_H
#define CR_TESTS_CATCHES_H

#include "data/dataset.h"
#include "support/sense.h"

#define COUNTS(...) ((const double[]){__VA_ARGS__})

/* `recaptured` may be NULL for none, and `released` for all. */
caprecap_dataset *tally_of(size_t occasions, const double *caught, const double *recaptured, const double *released);

/* `cells` has the upper triangle, row after row. `time` may be NULL. */
caprecap_dataset *trellis_of(size_t occasions, const double *time, const double *caught, const double *released,
                             const double *cells);

/* A closed population with effects of time, behaviour and two classes, each present or not by chance. */
typedef struct closed_study {
    size_t occasions;
    size_t size;
    double freq; /* Each animal stands for so many. */
    double loss;
    size_t groups; /* 0 for none, or 2. */
} closed_study;

caprecap_dataset *random_closed_histories(cr_random *random, closed_study study);

/* One of the choices. */
double pick(cr_random *random, size_t count, const double *choices);

/* As sensible_fit_of(), but the fit must also converge, and each estimate lie within its range and its limits. */
caprecap_result *sound_fit_of(const caprecap_dataset *data, const char *line);

/* The row "N" of such a fit, without its reason. */
cr_estimate size_of(const caprecap_dataset *data, const char *line);

#endif
