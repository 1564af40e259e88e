/* Tests on tables of counts with any number of rows, as the multistate tests of U-CARE make and pool them. */
#ifndef CR_METHODS_OPEN_GOF_GRID_H
#define CR_METHODS_OPEN_GOF_GRID_H

#include "core/memory.h"
#include "core/watch.h"
#include "methods/open/gof_table.h"

/* Room for the largest table, which is used for each in turn. A test leaves the table pooled. */
typedef struct cr_grid {
    size_t rows;
    size_t columns;
    size_t stride;
    double *cells;
    double *row_totals;
    double *column_totals;
    double *weights; /* Of the bases in each mixture. */
    double *bases;   /* Their probabilities, by column. */
    double *next_weights;
    double *next_bases;
    cr_watch *watch;
    bool unsettled; /* The fit of some mixture ran out of steps. */
} cr_grid;

/* A failed allocation marks the arena. */
cr_grid cr_grid_new(cr_arena *arena, size_t most_rows, size_t most_columns, cr_watch *watch);

/* Begins a table of zeros. */
void cr_grid_clear(cr_grid *grid, size_t rows, size_t columns);

static inline double *cr_grid_cell(const cr_grid *grid, size_t row, size_t column)
{
    return &grid->cells[row * grid->stride + column];
}

/* Whether all the rows are alike. */
cr_table_test cr_test_homogeneity(cr_grid *grid);

/* Whether each of the first rows is a mixture of the last `bases` ones. */
cr_table_test cr_test_mixtures(cr_grid *grid, size_t bases);

#endif
