/* Counting the parameters that a design can estimate. */
#ifndef CR_ENGINE_RANK_H
#define CR_ENGINE_RANK_H

#include "engine/state.h"

/* Takes the state's score as the gradient of one term of an exhaustive summary. False once no more are needed. */
bool cr_rank_add(cr_rank *rank);

#endif
