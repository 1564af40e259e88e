/* The result of a likelihood fit. */
#ifndef CR_ENGINE_REPORT_H
#define CR_ENGINE_REPORT_H

#include "engine/limits.h"

/* Adds the rows, the facts, the tests and the warnings. */
void cr_report_fit(cr_fitted *fitted, const cr_samples *samples);

#endif
