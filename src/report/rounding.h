/* How many digits of a number are worth showing to people. */
#ifndef CR_REPORT_ROUNDING_H
#define CR_REPORT_ROUNDING_H

#include "core/number.h"
#include "core/quantity.h"

/* The decimals that show so many significant digits of a number; 0 if it is 0 or not finite. */
int cr_decimals_for(double value, int digits);

/* The decimals for an estimate: those of the third digit of its standard
 * error, or without one, of its own fourth. A number of animals gets at most one. */
int cr_estimate_decimals(cr_scale scale, double estimate, double se);

/* As cr_decimals(), with "-" for NaN, and an exponent in place of a long row of zeros. */
cr_digits cr_rounded(double value, int decimals);

/* The same for an estimate, with more decimals where a probability would wrongly read as exactly 0 or 1. */
cr_digits cr_rounded_quantity(cr_scale scale, double value, int decimals);

/* Such as "0.0312" or "<0.0001". */
cr_digits cr_rounded_p_value(double p);

#endif
