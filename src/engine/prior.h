/* The priors of --ci posterior: uniform on probabilities and on shares, and weakly normal on slopes. */
#ifndef CR_ENGINE_PRIOR_H
#define CR_ENGINE_PRIOR_H

#include "engine/model.h"

/* Adds the cells that carry the pseudo-observations: the model's own, with each numeric covariate at its mean. */
void cr_add_prior_cells(cr_design *design);

/* Once the design is complete, adds the priors to those of the method. */
void cr_add_priors(cr_model *model, size_t first_prior_cell);

#endif
