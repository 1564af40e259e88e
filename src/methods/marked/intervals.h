/* Chances that grow with an interval's length, and are not modelled per unit of time. */
#ifndef CR_METHODS_MARKED_INTERVALS_H
#define CR_METHODS_MARKED_INTERVALS_H

#include "fit/job.h"

/* Warns if the intervals differ. `chance` is as "psi is the chance of a move", and `formula` as "--psi". */
void cr_warn_of_intervals(cr_job *job, const char *chance, const char *formula);

#endif
