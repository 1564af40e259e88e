/* How many animals were caught once, twice and so on: all that Chao's bound and the jackknife read. */
#ifndef CR_METHODS_CLOSED_FREQUENCIES_H
#define CR_METHODS_CLOSED_FREQUENCIES_H

#include "methods/closed/tally.h"

/* At [group * (occasions + 1) + i], the animals caught exactly i times. Warns that losses on capture are ignored, if
 * there are any. NULL if memory ran out. */
double *cr_capture_frequencies(cr_job *job);

/* Their option "ci". */
extern const cr_option cr_frequency_ci_option;

/* Adds the row "N" for an estimate from the frequencies, with the limits that the option asks for. */
void cr_add_frequency_estimate(cr_job *job, const cr_closed_tally *tally, cr_estimate N);

#endif
