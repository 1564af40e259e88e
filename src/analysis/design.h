/* The options of study design. */
#ifndef CR_ANALYSIS_DESIGN_H
#define CR_ANALYSIS_DESIGN_H

#include "core/option.h"

extern const cr_option *const cr_design_options[];

#endif
