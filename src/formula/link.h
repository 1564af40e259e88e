/* Links, from a linear predictor eta to a parameter's value; and probabilities over spans of time. */
#ifndef CR_FORMULA_LINK_H
#define CR_FORMULA_LINK_H

#include "core/quantity.h"

/* The value of a cell at some coefficients. Under the log link, `miss` and its kin mean nothing. */
typedef struct cr_chance {
    double chance; /* Over the cell's span. */
    double miss;   /* 1 - chance */
    double log_chance;
    double log_miss;
    /* The derivatives of the log-likelihood by those two logarithms, which are the numbers of animals that are
     * expected, given the data, to have met each fate. A likelihood adds to them. */
    double hits;
    double misses;
    double eta;
    double hit_slope; /* The derivatives of the two logarithms by eta. */
    double miss_slope;
} cr_chance;

typedef struct cr_link {
    const char *name;
    cr_scale scale; /* Of the values. */
    void (*set)(double eta, cr_chance *cell);
} cr_link;

extern const cr_link cr_logit_link;
extern const cr_link cr_log_link;

/* Weights exp(eta), which become shares of 1 along one key of the parameter. */
extern const cr_link cr_multinomial_link;

cr_chance cr_known_chance(double chance);

/* From a chance over some time to that over `power` times as long. */
void cr_stretch(cr_chance *cell, double power);

/* The same from logit to logit. Unless `slope` is NULL, it receives the derivative. */
double cr_stretch_logit(double logit, double power, double *slope);

#endif
