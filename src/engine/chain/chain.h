/* Hidden Markov models of capture histories (Pradel 2005, Biometrics 61).
 *
 * A model lists the arcs of one step: how an animal moves between states from an occasion to the next, and what is then
 * seen of it. The probability of an arc is a product of two cells. From those lists the engine has the likelihood, its
 * gradient, the rank and simulated data. A history is conditioned on its first capture. */
#ifndef CR_ENGINE_CHAIN_CHAIN_H
#define CR_ENGINE_CHAIN_CHAIN_H

#include "engine/model.h"

/* States and events count from 0. The dead are never seen, and stay so; a death that can be reported is a state. */
enum { CR_MOST_STATES = 64, CR_MOST_LABELS = 255, CR_DEAD = UINT16_MAX, CR_NOT_SEEN = UINT16_MAX };

typedef struct cr_step cr_step;

typedef struct cr_chain {
    const char *name; /* Of its likelihood. */
    size_t states;

    /* Calls cr_move() and cr_emit(). From each state, the moves add up to 1, and so do the emissions. */
    void (*step)(cr_step *t, size_t states);

    /* Calls cr_emit() for a first capture: with the chance of being in each state, given each event. */
    void (*start)(cr_step *t, size_t states);

    /* The rest may be left out. */
    const void *context;
    size_t events;              /* If there are more than the data have, which come first. */
    bool models_first_event;    /* Then `start` gives the chance of each state and event together. */
    const char *const *labels;  /* For the table "states": of each state, and then of the dead. */
    const char *const *symbols; /* Of each event, if there are more than the data have. */

    /* A capture begins an interval whose outcome is known, and nothing is known of the others. So each run of captures
     * is a history of its own, which ends an occasion later. */
    bool is_watched;
} cr_chain;

extern const cr_option cr_option_state_table;

const void *cr_step_context(const cr_step *t);

/* A parameter of intervals is taken over the step, and any other at its end. In a mixture, the class is the state. */
cr_outcome cr_hit(cr_step *t, size_t parameter, size_t state);
cr_outcome cr_miss(cr_step *t, size_t parameter, size_t state);
cr_outcome cr_share(cr_step *t, size_t parameter, size_t state, size_t to);

/* Of each entry in a state's row of the matrix that the parameter belongs to. */
void cr_row_outcomes(cr_step *t, size_t parameter, size_t state, cr_outcome *outcomes);

/* That both happen, for an arc of more than two; and that `a` does, given that `b`, which excludes it, does not. */
cr_outcome cr_both(cr_step *t, cr_outcome a, cr_outcome b);
cr_outcome cr_unless(cr_step *t, cr_outcome a, cr_outcome b);

/* The chance of `a` less that of `b`. Where it falls below 0, no animal is drawn along the arc. */
cr_outcome cr_less(cr_step *t, cr_outcome a, cr_outcome b);

/* Of data with deaths: whether the step ends at the closing occasion; and whether living animals can be caught where it
 * ends, which they cannot there or at a dot. */
bool cr_is_closing(const cr_step *t);
bool cr_is_sampled(const cr_step *t);

void cr_move(cr_step *t, size_t state, size_t to, cr_outcome a, cr_outcome b);
void cr_emit(cr_step *t, size_t state, size_t event, cr_outcome a, cr_outcome b);

/* Gives a model of histories its likelihood. Refuses a history that the chain cannot produce, by its line. */
caprecap_status cr_chain_build(cr_model *model, const cr_chain *chain);

#endif
