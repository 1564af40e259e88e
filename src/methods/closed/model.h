/* The models of Otis et al. (1978) and Pledger (2000) for a closed population, set up for one group's data.
 *
 * Each occasion has two cells, its first captures and its recaptures. A cell has either a fixed probability or one of
 * the model's logits. The unknown size is held as f = N - D, the number of animals never caught. */
#ifndef CR_METHODS_CLOSED_MODEL_H
#define CR_METHODS_CLOSED_MODEL_H

#include "methods/closed/tally.h"

typedef struct cr_closed_form {
    bool time;
    bool behaviour;
    bool two_classes;
} cr_closed_form;

/* The values of the option "fix"; NaN where free. Either array, with an element for each occasion, may be NULL. */
typedef struct cr_closed_fixes {
    const double *p;
    const double *c;
    double pi;
} cr_closed_fixes;

enum { CR_FIRST, CR_AGAIN };

typedef struct cr_closed_cell {
    size_t pool; /* CR_NONE if the cell is fixed. */
    double fixed;
} cr_closed_cell;

/* The cells that share a logit, summed by CR_FIRST and CR_AGAIN. */
typedef struct cr_closed_pool {
    size_t occasion; /* That of its first cell. */
    double caught[2];
    double missed[2];   /* Among the animals that were seen. */
    double first_cells; /* The times that each of the others was missed. */
} cr_closed_pool;

typedef struct cr_closed_model {
    cr_closed_form form;
    const cr_closed_tally *tally; /* NULL once the model outlives its data. */
    size_t occasions;
    double D;
    cr_closed_cell *cells[2];
    size_t pool_count;
    cr_closed_pool *pools;
    double fixed_loglik;     /* What the fixed cells give for the animals seen, */
    double fixed_log_unseen; /* and for each of the others. */
    double fixed_pi;

    /* The coefficients are the pools' logits, then those of these three that are not CR_NONE, and last ln f. */
    size_t b;  /* Added to the logit for a recapture. */
    size_t h;  /* Added to the logit in the class "high". */
    size_t pi; /* The logit of the share of the class "low". */
    size_t size;
} cr_closed_model;

/* A model's best values at one f. */
typedef struct cr_closed_solution {
    double f;
    double loglik;
    cr_estimate *coefficients; /* Without limits. NaN where infinite or not determined. */
    cr_estimate *rates;        /* See cr_closed_rate(). */
    double *covariance; /* NULL, or where to put that of the coefficients, without c-hat, in rows `stride` apart. */
    size_t stride;
} cr_closed_solution;

/* Refuses fixed values that make the data impossible. */
caprecap_status cr_closed_model_init(cr_job *job, const cr_closed_tally *tally, cr_closed_form form,
                                     cr_closed_fixes fixes, cr_arena *arena, cr_closed_model *model);

/* False if memory ran out. */
bool cr_closed_solution_init(const cr_closed_model *model, cr_arena *arena, cr_closed_solution *solution);

/* The probability of a pool's CR_FIRST or CR_AGAIN cells, in the class whose `side` is low (0) or high (1). */
static inline cr_estimate *cr_closed_rate(const cr_closed_solution *solution, size_t pool, size_t kind, size_t side)
{
    return &solution->rates[4 * pool + 2 * kind + side];
}

/* The part of the log-likelihood that no coefficient but ln f changes, and its derivative by f. */
double cr_closed_base(const cr_closed_model *model, double f);
double cr_closed_base_slope(const cr_closed_model *model, double f);

/* The greatest f at which a peak is believed. A single recapture puts N near D squared. */
double cr_closed_farthest(const cr_closed_model *model);

/* The least difference between two log-likelihoods near this f that is more than rounding. */
double cr_closed_resolution(const cr_closed_model *model, double f);

/* A probability with its limits, from its logit, the variance of that, and the chances of capture that it applies to.
 * It is on the boundary if next to no capture, or no miss, is expected among them. */
cr_estimate cr_rate_from_logit(const cr_job *job, double logit, double variance, double trials);

#endif
