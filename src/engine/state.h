/* Evaluating a model: from coefficients to cells, and from their hits and misses back to the score.
 *
 * Apart from cr_state_set(), points and gradients are in the orthonormal coordinates x. */
#ifndef CR_ENGINE_STATE_H
#define CR_ENGINE_STATE_H

#include "engine/model.h"
#include "numeric/optimise.h"

/* A model at some coefficients, and all else that an evaluation writes to. Each thread has its own. */
struct cr_state {
    const cr_model *model;
    cr_arena *arena;
    cr_watch *watch;      /* May be NULL. */
    const void *observed; /* The model's data and trials, or a resample of them. */
    const cr_penalty *trials;
    size_t workers;
    bool is_approximate; /* The likelihood's cheaper likeness stands in for it. */
    bool per_unit;       /* Every eta is per unit of time, as coefficients are reported: see "formula/span.h". */
    void *workspace;     /* The likelihood's own. */
    cr_tape *tape;       /* NULL until it is needed. */
    double *coefficients;
    cr_chance *cells;

    double *score; /* A gradient by the coefficients, while it is being added up. */
    /* The part of it that is still a derivative by the logarithms of shares, and the sets that have any. */
    double *share_scores;
    size_t waiting_count;
    uint32_t *waiting;
    bool *is_waiting;
};

/* NULL if memory ran out. */
cr_state *cr_state_new(const cr_model *model, cr_arena *arena, cr_watch *watch);

/* Sets the cells from state->coefficients, or from x. */
void cr_state_set(cr_state *state);
void cr_state_move(cr_state *state, const double *x);

/* The log-likelihood at the state, with its trials. Unless `weight` is 0, adds that times its gradient to the score. */
double cr_state_loglik(cr_state *state, double weight);

/* The log-likelihood over x. */
cr_objective cr_state_objective(cr_state *state);

/* An optimiser in the state's arena, under its watch. NULL if memory ran out. */
cr_optimiser *cr_state_optimiser(cr_state *state, cr_objective objective);

/* The logit of a free cell's chance over some span of time. `slope` receives its derivative by eta. */
double cr_logit_over(const cr_state *state, size_t cell, double span, double *slope);

/* Adds known numbers of hits and misses to the first `count` cells, and returns their log-likelihood. */
double cr_count_fates(cr_state *state, size_t count, const double *hits, const double *misses);

/* Adds to the score the gradient of: hits times the log of a cell's chance, plus misses times that of its miss. */
void cr_add_score(cr_state *state, size_t cell, double hits, double misses);

/* Adds `weight` times the gradient of a free cell's eta. */
void cr_add_eta_score(cr_state *state, size_t cell, double weight);

/* Completes state->score, as a gradient by the coefficients. */
void cr_settle_score(cr_state *state);

/* Takes the score as a gradient by x, unless that is NULL, and leaves zeros. */
void cr_take_score(cr_state *state, double *gradient);

#endif
