/* The forward and backward passes over a chain (Rabiner 1989, Proceedings of the IEEE 77, sections III and V). */
#ifndef CR_ENGINE_CHAIN_PASS_H
#define CR_ENGINE_CHAIN_PASS_H

#include "engine/chain/tree.h"
#include "engine/rank.h"

/* Members of cr_likelihood, for a model whose layout is a cr_arcs and whose data are a cr_tree. */
void cr_chain_prepare(cr_state *state);
double cr_chain_loglik(cr_state *state);
void cr_chain_summarise(cr_state *state, cr_rank *rank);

/* The probability of each arc at the state, in its workspace. */
const double *cr_arc_chances(cr_state *state);

#endif
