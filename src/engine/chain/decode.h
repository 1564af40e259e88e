/* The table "states": the probability of each state at each occasion, given an animal's whole history. */
#ifndef CR_ENGINE_CHAIN_DECODE_H
#define CR_ENGINE_CHAIN_DECODE_H

#include "engine/state.h"

/* Refuses, before the fit, a table that would be too long. */
caprecap_status cr_check_decoding(cr_job *job, size_t states);

/* A member of cr_likelihood. */
void cr_chain_decode(cr_state *state, cr_job *job);

#endif
