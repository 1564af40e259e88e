/* How animals enter the population and come to be caught for the first time: Schwarz and Arnason (1996),
 * Biometrics 52. `popan` and `batch-popan` add this to their likelihood of the recaptures. */
#ifndef CR_METHODS_OPEN_ENTRY_H
#define CR_METHODS_OPEN_ENTRY_H

#include "methods/open/fates.h"

extern const cr_option cr_option_pent;

/* The lines for CR_PENT and CR_UNSEEN, the animals never caught, in a table of parameters. */
#define CR_ENTRY                                                                                                       \
    .name = "pent", .formula = &cr_option_pent, .link = &cr_multinomial_link, .sums_over = CR_OCCASION, .first = 1,    \
    .fixes_first = true, .usual = cr_by_time
#define CR_NEVER_CAUGHT                                                                                                \
    .name = "N", .is_inner = true, .link = &cr_log_link, .timing = CR_TIMELESS, .varies = CR_BY_GROUP

/* Asks for the cells of entry, and adds the rows of pent, N_super, N and B. */
void cr_entry_add(cr_model *model, cr_open_layout *layout);

/* These do what the members of cr_likelihood do, and nothing in a model without entry. */
double cr_entry_loglik(cr_state *state);
void cr_entry_summarise(cr_state *state, cr_rank *rank);

/* Draws the first captures, at [group * occasions + i]. */
void cr_entry_resample(cr_state *state, cr_random *random, double *fresh);

#endif
