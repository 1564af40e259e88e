/* Dense linear algebra. A matrix is n by n, stored row after row. What takes a watch, which may be NULL, leaves
 * its result unfinished once that is cancelled. */
#ifndef CR_NUMERIC_LINEAR_H
#define CR_NUMERIC_LINEAR_H

#include "core/watch.h"

double cr_dot(size_t n, const double *x, const double *y);

/* y += a x */
void cr_add_scaled(size_t n, double a, const double *restrict x, double *restrict y);

/* y = A x */
void cr_multiply(size_t n, const double *A, const double *x, double *restrict y);

/* x' A x, which skips the zeros of x. */
double cr_quadratic_form(size_t n, const double *A, const double *x);

/* A += weight x x', which skips the zeros of x. */
void cr_add_outer(size_t n, double weight, const double *restrict x, double *restrict A);

/* At least 0. */
double cr_largest_diagonal(size_t n, const double *A);

/* A = B A B', with room for a matrix in `work`. */
void cr_sandwich(size_t n, const double *B, double *restrict A, double *restrict work, cr_watch *watch);

/* Replaces the lower triangle of a symmetric matrix with L, where A = L L'. False unless every pivot, the square of a
 * diagonal element of L, is above `least`. */
bool cr_cholesky(size_t n, double *A, double least, cr_watch *watch);

/* Replaces x with the solution of L y = x. */
void cr_solve_lower(size_t n, const double *L, double *x);

/* The inverse of L L'. */
void cr_invert_factored(size_t n, const double *L, double *inverse, cr_watch *watch);

#endif
