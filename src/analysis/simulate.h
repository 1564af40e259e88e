/* The options of a simulation. */
#ifndef CR_ANALYSIS_SIMULATE_H
#define CR_ANALYSIS_SIMULATE_H

#include "core/option.h"

extern const cr_option *const cr_simulate_options[];

#endif
