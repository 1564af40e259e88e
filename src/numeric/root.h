/* Searches along one variable. */
#ifndef CR_NUMERIC_ROOT_H
#define CR_NUMERIC_ROOT_H

#include <stdbool.h>

typedef double (*cr_function)(void *context, double x);

/* A root of f between a and b, to within `tolerance` or rounding. NaN if f has one sign at both, or gives NaN. */
double cr_find_root(cr_function f, void *context, double a, double b, double tolerance);

/* The same, where the caller already has f(a) and f(b). */
double cr_find_root_from(cr_function f, void *context, double a, double fa, double b, double fb, double tolerance);

/* The least whole x from `first` to `last` that passes a test which, once passed, stays passed. Infinity if none does.
 * The cost grows with the logarithm of x - first. */
double cr_least_whole(bool (*passes)(void *context, double x), void *context, double first, double last);

#endif
