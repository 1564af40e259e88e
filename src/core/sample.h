/* Numbers in order. */
#ifndef CR_CORE_SAMPLE_H
#define CR_CORE_SAMPLE_H

#include <stddef.h>

/* Sorts numbers, none of which is NaN, upwards. */
void cr_sort(double *values, size_t count);

/* The quantile of a sorted sample, by linear interpolation. NaN if it is empty, or P is no probability. */
double cr_sample_quantile(const double *sorted, size_t count, double P);

#endif
