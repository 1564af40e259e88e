/* Dense, by Cholesky's factorisation with complete pivoting, which reveals the rank (Higham 2002, Accuracy and
 * Stability of Numerical Algorithms, section 10.3). GSL's eigenvalues cost ten times as much, and cannot be
 * interrupted. */
#include "numeric/curvature.h"

#include <math.h>
#include <string.h>

#include "numeric/linear.h"

struct cr_curvature {
    size_t n;
    size_t rank;
    size_t *order;     /* The rows of the matrix, in the order of their pivots. */
    double *remaining; /* The diagonal of the Schur complement. */
    double *factor;    /* L, in that order: n rows of `rank` columns. */
    double *null;      /* Orthonormal rows. */
    double *inverse;   /* NULL unless it inverts. */
    double *vector;
};

cr_curvature *cr_curvature_new(cr_arena *arena, size_t n, bool inverts)
{
    cr_curvature *H = cr_alloc(arena, 1, sizeof *H);
    size_t *order = cr_alloc(arena, n, sizeof *order);
    double *block = cr_doubles(arena, (inverts ? 3 : 2) * n * n + 2 * n);

    if (H == NULL || order == NULL || block == NULL) {
        return NULL;
    }
    *H = (cr_curvature){.n = n, .rank = n, .order = order, .remaining = block, .vector = block + n};
    H->factor = block + 2 * n;
    H->null = H->factor + n * n;
    H->inverse = inverts ? H->null + n * n : NULL;
    return H;
}

static void swap(double *a, double *b)
{
    const double kept = *a;

    *a = *b;
    *b = kept;
}

/* Brings the largest remaining pivot to place k. */
static void choose_pivot(cr_curvature *H, size_t k)
{
    const size_t row = H->order[k];
    size_t best = k;

    for (size_t i = k + 1; i < H->n; i++) {
        best = H->remaining[i] > H->remaining[best] ? i : best;
    }
    H->order[k] = H->order[best];
    H->order[best] = row;
    swap(&H->remaining[k], &H->remaining[best]);
    for (size_t j = 0; j < k; j++) {
        swap(&H->factor[k * H->n + j], &H->factor[best * H->n + j]);
    }
}

static void factorise(cr_curvature *H, const double *A, double least, size_t most_rank, cr_watch *watch)
{
    const size_t n = H->n;
    double *L = H->factor;

    for (size_t i = 0; i < n; i++) {
        H->order[i] = i;
        H->remaining[i] = A[i * n + i];
    }
    for (H->rank = 0; H->rank < most_rank; H->rank++) {
        const size_t k = H->rank;
        choose_pivot(H, k);
        if (!(H->remaining[k] > least) || !cr_watch_work(watch, (double)(k * (n - k)))) {
            return;
        }
        const double root = L[k * n + k] = sqrt(H->remaining[k]);
        for (size_t i = k + 1; i < n; i++) {
            L[i * n + k] = (A[H->order[k] * n + H->order[i]] - cr_dot(k, L + i * n, L + k * n)) / root;
            H->remaining[i] -= L[i * n + k] * L[i * n + k];
        }
    }
}

/* Each row that was left over is a combination of the pivots' rows. Modified Gram-Schmidt makes those orthonormal. */
static void find_null_space(cr_curvature *H, cr_watch *watch)
{
    const size_t n = H->n;
    double *combination = H->vector;

    for (size_t d = 0; d < n - H->rank && cr_watch_work(watch, (double)(H->rank * H->rank + 2 * d * n)); d++) {
        double *direction = memset(H->null + d * n, 0, n * sizeof *direction);
        memcpy(combination, H->factor + (H->rank + d) * n, H->rank * sizeof *combination);
        for (size_t k = H->rank; k-- > 0;) {
            combination[k] /= H->factor[k * n + k];
            cr_add_scaled(k, -combination[k], H->factor + k * n, combination);
            direction[H->order[k]] = -combination[k];
        }
        direction[H->order[H->rank + d]] = 1;
        for (const double *earlier = H->null; earlier < direction; earlier += n) {
            cr_add_scaled(n, -cr_dot(n, earlier, direction), earlier, direction);
        }
        const double length = sqrt(cr_dot(n, direction, direction));
        for (size_t i = 0; i < n; i++) {
            direction[i] /= length;
        }
    }
}

/* The inverse of the pivots' block is a generalised inverse. Projected off the null space, it is Moore and Penrose's.
 */
static void invert(cr_curvature *H, cr_watch *watch)
{
    const size_t n = H->n;
    const size_t r = H->rank;
    double *V = H->inverse;

    for (size_t i = 1; i < r && r < n; i++) {
        memmove(H->factor + i * r, H->factor + i * n, (i + 1) * sizeof *V);
    }
    cr_invert_factored(r, H->factor, V, watch);
    const double *block = memcpy(H->factor, V, r * r * sizeof *V);
    memset(V, 0, n * n * sizeof *V);
    for (size_t i = 0; i < r; i++) {
        for (size_t j = 0; j < r; j++) {
            V[H->order[i] * n + H->order[j]] = block[i * r + j];
        }
    }
    for (size_t d = 0; d < n - r && cr_watch_work(watch, 3 * (double)(n * n)); d++) {
        const double *z = H->null + d * n;
        cr_multiply(n, V, z, H->vector);
        cr_add_scaled(n, -cr_dot(n, z, H->vector) / 2, z, H->vector);
        for (size_t i = 0; i < n; i++) {
            cr_add_scaled(n, -z[i], H->vector, V + i * n);
            cr_add_scaled(n, -H->vector[i], z, V + i * n);
        }
    }
}

void cr_curvature_set(cr_curvature *H, const double *matrix, double least, size_t nullity, cr_watch *watch)
{
    const size_t n = H->n;
    bool finite = true;

    for (size_t i = 0; i < n * n; i++) {
        finite &= isfinite(matrix[i]) != 0;
    }
    factorise(H, matrix, least, finite ? n - nullity : 0, watch);
    find_null_space(H, watch);
    if (H->inverse != NULL && finite) {
        invert(H, watch);
    }
    for (size_t i = 0; H->inverse != NULL && !finite && i < n * n; i++) {
        H->inverse[i] = NAN;
    }
}

size_t cr_curvature_nullity(const cr_curvature *H)
{
    return H->n - H->rank;
}

double cr_curvature_null_part(const cr_curvature *H, const double *vector, double *part)
{
    double squares = 0;

    if (part != NULL) {
        memset(part, 0, H->n * sizeof *part);
    }
    for (size_t d = 0; d < H->n - H->rank; d++) {
        const double along = cr_dot(H->n, H->null + d * H->n, vector);
        squares += along * along;
        if (part != NULL) {
            cr_add_scaled(H->n, along, H->null + d * H->n, part);
        }
    }
    return sqrt(squares);
}

double cr_curvature_variance(const cr_curvature *H, const double *gradient)
{
    const double variance = cr_quadratic_form(H->n, H->inverse, gradient);
    return variance < 0 ? 0 : variance;
}

double cr_curvature_largest_variance(const cr_curvature *H)
{
    return cr_largest_diagonal(H->n, H->inverse);
}

void cr_curvature_write_inverse(const cr_curvature *H, double null_variance, double *inverse, cr_watch *watch)
{
    const size_t n = H->n;

    memcpy(inverse, H->inverse, n * n * sizeof *inverse);
    for (size_t d = 0; d < n - H->rank && null_variance != 0 && cr_watch_work(watch, (double)(n * n)); d++) {
        cr_add_outer(n, null_variance, H->null + d * n, inverse);
    }
}

void cr_curvature_sandwich(cr_curvature *H, double *B, cr_watch *watch)
{
    cr_sandwich(H->n, H->inverse, B, H->factor, watch);
    memcpy(H->inverse, B, H->n * H->n * sizeof *B);
}
