/* Histories drawn from a chain. */
#ifndef CR_ENGINE_CHAIN_DRAW_H
#define CR_ENGINE_CHAIN_DRAW_H

#include "engine/state.h"

/* A member of cr_likelihood. It keeps the first captures, and the share that was lost at each occasion. */
const void *cr_chain_resample(cr_state *state, cr_random *random);

#endif
