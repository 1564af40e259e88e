/* Sums that do not depend on the order of their terms, since nothing is rounded while they are added. */
#ifndef CR_NUMERIC_SUM_H
#define CR_NUMERIC_SUM_H

#include <stdbool.h>
#include <stdint.h>

enum { CR_SUM_LIMBS = 13 };

/* A fixed-point number, in units of 2^-160. Starts as {0}. */
typedef struct cr_sum {
    int64_t limbs[CR_SUM_LIMBS];
} cr_sum;

/* Takes up to 2^31 terms, each less than 2^200 in size; any other, or NaN, is left out. */
void cr_sum_add(cr_sum *sum, double term);
void cr_sum_merge(cr_sum *sum, const cr_sum *other);
double cr_sum_value(const cr_sum *sum);

/* The whole sum in hexadecimal, with a binary exponent: "-18p-4" is -1.5. */
typedef struct cr_sum_text {
    char text[8 * CR_SUM_LIMBS + 16];
} cr_sum_text;

cr_sum_text cr_sum_write(const cr_sum *sum);

/* False if the text, which may be NULL, is not such a number. */
bool cr_sum_read(cr_sum *sum, const char *text);

#endif
