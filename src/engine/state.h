/* Evaluating a model. Apart from cr_state_set(), these work in the orthonormal coordinates x. */
#ifndef CR_ENGINE_STATE_H
#define CR_ENGINE_STATE_H

#include "engine/model.h"

/* NULL if memory ran out. */
cr_state *cr_state_new(const cr_model *model, cr_arena *arena);

/* Sets the cells from state->coefficients, or from x. */
void cr_state_set(cr_state *state);
void cr_state_move(cr_state *state, const double *x);

/* The log-likelihood at the state, with the trial of retention; the cells are left with their hits and misses. */
double cr_state_loglik(cr_state *state);

/* Pulls the hits and misses of every cell. */
void cr_pull_cells(cr_state *state);

/* The log-likelihood over x. */
cr_objective cr_state_objective(cr_state *state);

/* A quantity at the state. Unless `gradient` is NULL, it receives that of the link, by x. */
cr_derived cr_derive(cr_state *state, const cr_quantity *quantity, double *gradient);

/* The x at which to start a search. */
void cr_start_point(cr_state *state, double *x);

/* The same, plus normal noise. */
void cr_scattered_point(cr_state *state, double spread, cr_random *random, double *x);

/* Moves x so that no cell is further than about `reach` from its start on the link scale. False if none was. */
bool cr_draw_in(cr_state *state, double reach, double *x);

#endif
