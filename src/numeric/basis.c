/* Givens rotations and then Gram-Schmidt. X'X would lose a covariate that is far from 0, and the pivoted QR of GSL
 * would not keep the columns in their order. */
#include "numeric/basis.h"

#include <math.h>
#include <string.h>

#include "numeric/linear.h"

bool cr_basis_start(cr_basis *basis, size_t columns, cr_arena *arena)
{
    *basis = (cr_basis){
        .columns = columns,
        .row = cr_doubles(arena, columns),
        .triangle = cr_doubles(arena, columns * columns),
        .place = cr_alloc(arena, columns, sizeof(size_t)),
        .inverse = cr_doubles(arena, columns * columns),
        .relations = cr_doubles(arena, columns * columns),
    };
    return !arena->failed;
}

void cr_basis_add_row(cr_basis *basis)
{
    const size_t n = basis->columns;
    double *restrict row = basis->row;

    for (size_t i = 0; i < n; i++) {
        double *restrict upper = basis->triangle + i * n;
        const double length = row[i] == 0 ? 0 : sqrt(upper[i] * upper[i] + row[i] * row[i]);
        if (length > 0 && cr_watch_work(basis->watch, 2 * (double)(n - i))) {
            const double cosine = upper[i] / length;
            const double sine = row[i] / length;
            for (size_t j = i; j < n; j++) {
                const double above = upper[j];
                upper[j] = cosine * above + sine * row[j];
                row[j] = cosine * row[j] - sine * above;
            }
        }
        row[i] = 0;
    }
}

static void keep_relation(cr_basis *basis, size_t column, const double *combination, double length)
{
    double *relation = basis->relations + (column - basis->rank) * basis->columns;

    for (size_t j = 0; j <= column && length > 0; j++) {
        relation[j] = j == column ? 1 / length : basis->place[j] == CR_NONE ? 0 : combination[basis->place[j]] / length;
    }
}

void cr_basis_finish(cr_basis *basis)
{
    const size_t n = basis->columns;
    double *vectors = basis->triangle; /* Transposed, its rows are the columns; the first become the basis. */

    for (size_t i = 0; i < n; i++) {
        for (size_t j = i + 1; j < n; j++) {
            vectors[j * n + i] = vectors[i * n + j];
            vectors[i * n + j] = 0;
        }
    }
    for (size_t j = 0; j < n && cr_watch_work(basis->watch, 3 * (double)(j * basis->rank)); j++) {
        double *vector = memmove(vectors + basis->rank * n, vectors + j * n, n * sizeof *vectors);
        double *combination = memset(basis->inverse + basis->rank * n, 0, n * sizeof *combination);
        const double before = sqrt(cr_dot(j + 1, vector, vector));
        combination[basis->rank] = 1;
        for (size_t k = 0; k < basis->rank; k++) {
            const double shared = cr_dot(j + 1, vectors + k * n, vector);
            cr_add_scaled(j + 1, -shared, vectors + k * n, vector);
            cr_add_scaled(k + 1, -shared, basis->inverse + k * n, combination);
        }
        const double length = sqrt(cr_dot(j + 1, vector, vector));
        basis->place[j] = length > 1e-9 * before ? basis->rank++ : CR_NONE;
        if (basis->place[j] == CR_NONE) {
            keep_relation(basis, j, combination, before);
        }
        for (size_t i = 0; basis->place[j] != CR_NONE && i <= j; i++) {
            vector[i] /= length;
            combination[i] /= length;
        }
    }
}
