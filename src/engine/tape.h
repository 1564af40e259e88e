/* Arithmetic on cells that records its steps, so that a derived quantity needs no gradient of its own: reverse-mode
 * automatic differentiation (Griewank and Walther 2008, Evaluating Derivatives, chapter 3). */
#ifndef CR_ENGINE_TAPE_H
#define CR_ENGINE_TAPE_H

#include "engine/state.h"

struct cr_tape {
    cr_state *state;
    bool records; /* Otherwise it only computes. */
    size_t count;
    struct cr_node *nodes;
    size_t capacity;
};

/* The state's tape, emptied. NULL if memory ran out. */
cr_tape *cr_tape_start(cr_state *state, bool records);

/* Adds `weight` times the gradient of a value to the state's score. */
void cr_add_tape_score(cr_tape *tape, cr_value value, double weight);

static inline cr_value cr_constant(double number)
{
    return (cr_value){number, 0};
}

/* A cell's value, 1 less that, and the logarithm of the latter. */
cr_value cr_real(cr_tape *tape, cr_cell_id cell);
cr_value cr_complement(cr_tape *tape, cr_cell_id cell);
cr_value cr_log_complement(cr_tape *tape, cr_cell_id cell);

cr_value cr_plus(cr_tape *tape, cr_value a, cr_value b);
cr_value cr_times(cr_tape *tape, cr_value a, cr_value b);
cr_value cr_over(cr_tape *tape, cr_value a, cr_value b);
cr_value cr_exp(cr_tape *tape, cr_value a);

/* 1 - exp(a), without cancelling. */
cr_value cr_one_less_exp(cr_tape *tape, cr_value a);

#endif
