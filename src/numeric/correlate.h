/* The hot loop of the batch-marking likelihood. */
#ifndef CR_NUMERIC_CORRELATE_H
#define CR_NUMERIC_CORRELATE_H

#include <stddef.h>

enum { CR_MARGIN = 16 };

typedef struct cr_sequence {
    double *values;
    size_t count;
    ptrdiff_t step;
} cr_sequence;

/* out[t] = the sum over i of in[i] kernel[offset + out.step t + in.step i], where one of the steps is 1 or -1. The
 * kernel needs CR_MARGIN zeros on each side, and `out` as much room after it. The result is the same on every
 * processor. */
void cr_correlate(cr_sequence out, cr_sequence in, const double *kernel, size_t length, ptrdiff_t offset);

#endif
