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
} cr_chain;

/* A parameter of intervals is taken over the step, and any other at its end. */
cr_outcome cr_hit(cr_step *t, size_t parameter, size_t state);
cr_outcome cr_miss(cr_step *t, size_t parameter, size_t state);
cr_outcome cr_share(cr_step *t, size_t parameter, size_t state, size_t to);

void cr_move(cr_step *t, size_t state, size_t to, cr_outcome a, cr_outcome b);
void cr_emit(cr_step *t, size_t state, size_t event, cr_outcome a, cr_outcome b);

/* Gives a model of histories its likelihood. Refuses a history that the chain cannot produce, by its line. */
caprecap_status cr_chain_build(cr_model *model, const cr_chain *chain);

#endif
