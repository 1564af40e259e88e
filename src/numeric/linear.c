/* The loops are our own so that the last digits do not depend on whichever BLAS the host has loaded, and because GSL's
 * Cholesky routine calls its error handler on a singular matrix. */
#include "numeric/linear.h"

#include <math.h>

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

double cr_largest_diagonal(size_t n, const double *A)
{
    double largest = 0;

    for (size_t i = 0; i < n; i++) {
        largest = fmax(largest, A[i * n + i]);
    }
    return largest;
}

void cr_sandwich(size_t n, const double *B, double *restrict A, double *restrict work, cr_watch *watch)
{
    for (size_t i = 0; i < n && cr_watch_work(watch, (double)(n * n)); i++) {
        cr_multiply(n, A, B + i * n, work + i * n);
    }
    for (size_t i = 0; i < n && cr_watch_work(watch, (double)(i * n)); i++) {
        for (size_t j = 0; j <= i; j++) {
            A[i * n + j] = A[j * n + i] = cr_dot(n, B + i * n, work + j * n);
        }
    }
}

bool cr_cholesky(size_t n, double *A, double least, cr_watch *watch)
{
    for (size_t i = 0; i < n; i++) {
        double *row = A + i * n;
        for (size_t j = 0; j < i; j++) {
            row[j] = (row[j] - cr_dot(j, row, A + j * n)) / A[j * n + j];
        }
        const double pivot = row[i] - cr_dot(i, row, row);
        if (!(pivot > least && isfinite(pivot)) || !cr_watch_work(watch, (double)(i * i) / 2)) {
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

/* Solves for each column from the diagonal down, and takes the rest from symmetry. */
void cr_invert_factored(size_t n, const double *L, double *inverse, cr_watch *watch)
{
    for (size_t i = 0; i < n && cr_watch_work(watch, (double)((n - i) * (n - i))); i++) {
        double *x = inverse + i * n;
        for (size_t j = i; j < n; j++) {
            x[j] = ((j == i) - cr_dot(j - i, L + j * n + i, x + i)) / L[j * n + j];
        }
        for (size_t j = n; j-- > i;) {
            x[j] /= L[j * n + j];
            cr_add_scaled(j - i, -x[j], L + j * n + i, x + i);
        }
        for (size_t j = 0; j < i; j++) {
            x[j] = inverse[j * n + i];
        }
    }
}
