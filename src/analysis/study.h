/* The options of a simulation study. */
#ifndef CR_ANALYSIS_STUDY_H
#define CR_ANALYSIS_STUDY_H

#include "core/option.h"

extern const cr_option *const cr_study_options[];

#endif
