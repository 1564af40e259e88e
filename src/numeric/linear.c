/* The loops are our own so that the last digits do not depend on whichever BLAS the host has loaded, and because GSL's
 * Cholesky routine calls its error handler on a singular matrix. */
#include "numeric/linear.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_eigen.h>

double cr_dot(size_t n, const double *x, const double *y)
{
    double sums[4] = {0};
    size_t i = 0;

    for (; i + 4 <= n; i += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            sums[lane] += x[i + lane] * y[i + lane];
        }
    }
    for (; i < n; i++) {
        sums[0] += x[i] * y[i];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

void cr_add_scaled(size_t n, double a, const double *restrict x, double *restrict y)
{
    for (size_t i = 0; i < n; i++) {
        y[i] += a * x[i];
    }
}

void cr_multiply(size_t n, const double *A, const double *x, double *restrict y)
{
    for (size_t i = 0; i < n; i++) {
        y[i] = cr_dot(n, A + i * n, x);
    }
}

double cr_quadratic_form(size_t n, const double *A, const double *x)
{
    double sum = 0;

    for (size_t i = 0; i < n; i++) {
        sum += x[i] == 0 ? 0 : x[i] * cr_dot(n, A + i * n, x);
    }
    return sum;
}

void cr_add_outer(size_t n, double weight, const double *restrict x, double *restrict A)
{
    for (size_t i = 0; i < n; i++) {
        if (x[i] != 0) {
            cr_add_scaled(n, weight * x[i], x, A + i * n);
        }
    }
}

void cr_sandwich(size_t n, const double *B, double *restrict A, double *restrict work)
{
    for (size_t i = 0; i < n; i++) {
        cr_multiply(n, A, B + i * n, work + i * n);
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            A[i * n + j] = A[j * n + i] = cr_dot(n, B + i * n, work + j * n);
        }
    }
}

bool cr_cholesky(size_t n, double *A, double least)
{
    for (size_t i = 0; i < n; i++) {
        double *row = A + i * n;
        for (size_t j = 0; j < i; j++) {
            row[j] = (row[j] - cr_dot(j, row, A + j * n)) / A[j * n + j];
        }
        const double pivot = row[i] - cr_dot(i, row, row);
        if (!(pivot > least && isfinite(pivot))) {
            return false;
        }
        row[i] = sqrt(pivot);
    }
    return true;
}

void cr_solve_lower(size_t n, const double *L, double *x)
{
    for (size_t i = 0; i < n; i++) {
        x[i] = (x[i] - cr_dot(i, L + i * n, x)) / L[i * n + i];
    }
}

static void solve_lower_transposed(size_t n, const double *L, double *x)
{
    for (size_t i = n; i-- > 0;) {
        x[i] /= L[i * n + i];
        cr_add_scaled(i, -x[i], L + i * n, x);
    }
}

void cr_invert_factored(size_t n, const double *L, double *inverse)
{
    memset(inverse, 0, n * n * sizeof *inverse);
    for (size_t i = 0; i < n; i++) {
        inverse[i * n + i] = 1;
        cr_solve_lower(n, L, inverse + i * n);
        solve_lower_transposed(n, L, inverse + i * n);
    }
}

bool cr_eigen(size_t n, double *A, double *values, double *vectors, double *work)
{
    double scale = 0;

    for (size_t i = 0; i < n * n; i++) {
        if (!isfinite(A[i])) {
            return false;
        }
        scale = fmax(scale, fabs(A[i]));
    }
    if (n == 0) {
        return true;
    }
    for (size_t i = 0; i < n * n; i++) { /* GSL's iteration never ends on subnormal numbers. */
        A[i] = fabs(A[i]) > 1e-30 * scale ? A[i] / scale : 0;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(A, n, n);
    gsl_vector_view value_view = gsl_vector_view_array(values, n);
    gsl_matrix_view vector_view = gsl_matrix_view_array(vectors, n, n);
    gsl_eigen_symmv_workspace workspace = {n, work, work + n, work + 2 * n, work + 3 * n};
    gsl_eigen_symmv(&matrix.matrix, &value_view.vector, &vector_view.matrix, &workspace);
    gsl_matrix_transpose(&vector_view.matrix);
    for (size_t i = 0; i < n; i++) {
        values[i] *= scale;
    }
    return true;
}

/* The usual case, at a tenth of the cost: every eigenvalue is above `least`. */
static bool invert_definite(size_t n, const double *A, double least, double *inverse, double *L)
{
    memcpy(L, A, n * n * sizeof *L);
    for (size_t i = 0; i < n; i++) {
        L[i * n + i] -= least;
    }
    if (!cr_cholesky(n, L, 0) || !cr_cholesky(n, memcpy(L, A, n * n * sizeof *L), 0)) {
        return false;
    }
    if (inverse != NULL) {
        cr_invert_factored(n, L, inverse);
    }
    return true;
}

size_t cr_null_space(size_t n, const double *A, double least, double *inverse, double *null, double *work)
{
    double *vectors = work + n * n;
    double *values = vectors + n * n;
    size_t count = 0;

    if (invert_definite(n, A, least, inverse, work)) {
        return 0;
    }
    const bool finite = cr_eigen(n, memcpy(work, A, n * n * sizeof *work), values, vectors, values + n);
    for (size_t i = 0; i < n * n; i++) {
        vectors[i] = finite ? vectors[i] : i % (n + 1) == 0;
        if (inverse != NULL) {
            inverse[i] = finite ? 0 : NAN;
        }
    }
    for (size_t i = 0; i < n; i++) {
        const bool counts = finite && values[i] > least;
        if (counts && inverse != NULL) {
            cr_add_outer(n, 1 / values[i], vectors + i * n, inverse);
        } else if (!counts && null != NULL) {
            memcpy(null + count * n, vectors + i * n, n * sizeof *null);
        }
        count += !counts;
    }
    return count;
}

size_t cr_pseudo_inverse(size_t n, const double *A, double least, double *inverse, double *work)
{
    return n - cr_null_space(n, A, least, inverse, NULL, work);
}
