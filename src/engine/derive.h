/* The value of a row's quantity at some coefficients. */
#ifndef CR_ENGINE_DERIVE_H
#define CR_ENGINE_DERIVE_H

#include "engine/state.h"

/* Unless `gradient` is NULL, it receives that of the link, by x. */
cr_derived cr_derive(cr_state *state, const cr_quantity *quantity, double *gradient);

/* The value that the same quantity would have at another link. */
double cr_value_at(const cr_quantity *quantity, const cr_derived *at, double link);

#endif
