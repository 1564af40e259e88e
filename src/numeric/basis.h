/* An orthonormal basis for the columns of a tall matrix X that is given a row at a time. */
#ifndef CR_NUMERIC_BASIS_H
#define CR_NUMERIC_BASIS_H

#include "core/index.h"
#include "core/watch.h"

typedef struct cr_basis {
    size_t columns;
    double *row;      /* Zeros, to be filled with the next row. */
    double *triangle; /* R, where X = Q R. */
    size_t rank;      /* The rest is set by cr_basis_finish(). */
    size_t *place;    /* For each column, its place among those kept; CR_NONE if it depends on earlier ones. */
    double *inverse; /* Row j, of length `columns`, combines the first j + 1 kept columns into the j-th basis vector. */
    /* For each column that is not kept, a row of weights, by which the columns of any row of X add up to 0. They are
     * relative to that column's length. */
    double *relations;
    cr_watch *watch; /* NULL at first. */
} cr_basis;

/* False if memory ran out. */
bool cr_basis_start(cr_basis *basis, size_t columns, cr_arena *arena);
void cr_basis_add_row(cr_basis *basis);
void cr_basis_finish(cr_basis *basis);

#endif
