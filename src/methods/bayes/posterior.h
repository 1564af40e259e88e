/* A distribution on the whole numbers 0, 1, 2, ..., summed from its weights. */
#ifndef CR_METHODS_BAYES_POSTERIOR_H
#define CR_METHODS_BAYES_POSTERIOR_H

#include "core/options.h"
#include "numeric/root.h"

typedef struct cr_weights {
    cr_function log_weight; /* Up to a constant. Smooth in real x >= 0, with one peak. */
    void *context;
    double last; /* May be infinite. */
    double tail; /* Far out, the weights fall as x^-tail. Above 1 if `last` is infinite. */
} cr_weights;

enum { CR_CELL_NODES = 3 };

/* A run of whole numbers. The sum of a smooth function over it, by probability, is that over its nodes. */
typedef struct cr_posterior_cell {
    double first;
    double count;
    double below;               /* The probability of all earlier cells. */
    double node[CR_CELL_NODES]; /* The first is the centre. */
    double probability[CR_CELL_NODES];
} cr_posterior_cell;

typedef struct cr_posterior {
    cr_weights weights;
    double log_total;
    double mean; /* These two mean nothing where the tail is too heavy for them to exist. */
    double variance;
    size_t cell_count;
    cr_posterior_cell *cells;
} cr_posterior;

double cr_weights_mode(const cr_weights *weights);

/* Reports to the progress callback of `options`, always with the share `done`. */
caprecap_status cr_posterior_sum(cr_posterior *posterior, cr_weights weights, cr_arena *arena,
                                 const caprecap_options *options, double done, caprecap_error **error);

/* The probability of x itself, and of all numbers up to and with x. */
double cr_posterior_at(const cr_posterior *posterior, double x);
double cr_posterior_cdf(const cr_posterior *posterior, double x);

/* Cumulative probabilities this near to P count as P: exact ties do occur, and rounding must not decide them. */
#define CR_QUANTILE_SLACK 1e-12

/* The least whole number whose cumulative probability reaches P. */
double cr_posterior_quantile(const cr_posterior *posterior, double P);

#endif
