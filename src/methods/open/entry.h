/* How animals enter the population and come to be caught for the first time: Schwarz and Arnason (1996),
 * Biometrics 52. `popan` and `batch-popan` add this to their likelihood of the recaptures. */
#ifndef CR_METHODS_OPEN_ENTRY_H
#define CR_METHODS_OPEN_ENTRY_H

#include "methods/open/track.h"

/* Asks for the cells of entry, and adds the rows of pent, N_super, N and B. */
void cr_entry_add(cr_model *model, cr_open_layout *layout);

/* These do what the members of cr_likelihood do, and nothing in a model without entry. */
double cr_entry_loglik(cr_state *state);
void cr_entry_structure(cr_state *state, cr_rank *rank);
double cr_entry_log_prior(cr_state *state);

/* Draws the first captures, at [group * occasions + i]. */
void cr_entry_resample(cr_state *state, cr_random *random, double *fresh);

#endif
