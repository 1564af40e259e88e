/* A matrix of second derivatives, or any other that is positive semi-definite, as a fit uses it: for variances, and for
 * its null space, the directions in which a function does not curve. How it is stored and factored stays in here. */
#ifndef CR_NUMERIC_CURVATURE_H
#define CR_NUMERIC_CURVATURE_H

#include "core/watch.h"

typedef struct cr_curvature cr_curvature;

/* For n coefficients. Without `inverts` it offers only its null space. NULL if memory ran out. */
cr_curvature *cr_curvature_new(cr_arena *arena, size_t n, bool inverts);

/* Takes a symmetric matrix, row after row. Its null space is what is left once no pivot is above `least`, and has at
 * least `nullity` dimensions. A matrix that is not finite is null in every direction, and has variances of NaN. */
void cr_curvature_set(cr_curvature *H, const double *matrix, double least, size_t nullity, cr_watch *watch);

/* The dimension of the null space. */
size_t cr_curvature_nullity(const cr_curvature *H);

/* The length of the part of a vector that lies in the null space. Unless `part` is NULL, it receives that part. */
double cr_curvature_null_part(const cr_curvature *H, const double *vector, double *part);

/* g' V g, where V is the pseudo-inverse: the variance, by the delta method, of what has this gradient. */
double cr_curvature_variance(const cr_curvature *H, const double *gradient);

/* The largest element on the diagonal of V. */
double cr_curvature_largest_variance(const cr_curvature *H);

/* Writes V as a dense matrix, with this variance in each direction of the null space. */
void cr_curvature_write_inverse(const cr_curvature *H, double null_variance, double *inverse, cr_watch *watch);

/* Replaces V with V B V, as estimating equations need, where B is the variance of the score. Destroys B. */
void cr_curvature_sandwich(cr_curvature *H, double *B, cr_watch *watch);

#endif
