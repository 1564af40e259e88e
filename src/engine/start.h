/* Points from which to search. Each is the x whose cells come nearest, by least squares, to some values of eta. */
#ifndef CR_ENGINE_START_H
#define CR_ENGINE_START_H

#include "engine/state.h"

/* Every parameter at its start. */
void cr_start_point(cr_state *state, double *x);

/* The same, plus normal noise. */
void cr_scattered_point(cr_state *state, double spread, cr_random *random, double *x);

/* Shrinks x towards the start, so that no cell is further from it than about `reach` on the link scale, over an average
 * interval. False if none was. */
bool cr_shrink(cr_state *state, double reach, double *x);

/* Turns x into the same point for a state that is `per_unit`. This one must not be. */
void cr_point_per_unit(cr_state *state, double *x);

/* Turns the score, the sum over the free cells of the basis of a value times the cell's row, into that x. */
void cr_take_least_squares(cr_state *state, double *x);

#endif
