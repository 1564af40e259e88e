/* Dense linear algebra. A matrix is n by n, stored row after row. */
#ifndef CR_NUMERIC_LINEAR_H
#define CR_NUMERIC_LINEAR_H

#include <stdbool.h>
#include <stddef.h>

double cr_dot(size_t n, const double *x, const double *y);

/* y += a x */
void cr_add_scaled(size_t n, double a, const double *restrict x, double *restrict y);

/* y = A x */
void cr_multiply(size_t n, const double *A, const double *x, double *restrict y);

/* x' A x, which skips the zeros of x. */
double cr_quadratic_form(size_t n, const double *A, const double *x);

/* A += weight x x', which skips the zeros of x. */
void cr_add_outer(size_t n, double weight, const double *restrict x, double *restrict A);

/* A = B A B', with room for a matrix in `work`. */
void cr_sandwich(size_t n, const double *B, double *restrict A, double *restrict work);

/* Replaces the lower triangle of a symmetric matrix with L, where A = L L'. False unless every pivot, the square of a
 * diagonal element of L, is above `least`. */
bool cr_cholesky(size_t n, double *A, double least);

/* Replaces x with the solution of L y = x. */
void cr_solve_lower(size_t n, const double *L, double *x);

/* The inverse of L L'. */
void cr_invert_factored(size_t n, const double *L, double *inverse);

/* The eigenvalues of a symmetric matrix, in no order, with its eigenvectors as the rows of `vectors`. Destroys A, and
 * needs 4 n in `work`. False if A is not finite. */
bool cr_eigen(size_t n, double *A, double *values, double *vectors, double *work);

/* The inverse of a symmetric matrix over its eigenvalues above `least`, and their number. Needs 2 n^2 + 5 n in `work`.
 * A matrix that is not finite gives NaN throughout. */
size_t cr_pseudo_inverse(size_t n, const double *A, double least, double *inverse, double *work);

/* The same, but it returns the number of the other eigenvalues, and gives their eigenvectors as the first rows of
 * `null`. Either output may be NULL. A matrix that is not finite is null in every direction. */
size_t cr_null_space(size_t n, const double *A, double least, double *inverse, double *null, double *work);

#endif
