#include "methods/open/gof_grid.h"

#include <math.h>
#include <string.h>

#include "core/index.h"

/* EM ends when a step adds less than this to the log-likelihood. It is slow where a weight tends to 0, but the
 * statistic has long stopped moving by the last step allowed. */
static const double LEAST_GAIN = 1e-11;
static const double HARMLESS_GAIN = 1e-7;
enum { MOST_EM_STEPS = 100000 };

cr_grid cr_grid_new(cr_arena *arena, size_t most_rows, size_t most_columns, cr_watch *watch)
{
    return (cr_grid){
        .cells = cr_doubles(arena, most_rows * most_columns),
        .row_totals = cr_doubles(arena, most_rows),
        .column_totals = cr_doubles(arena, most_columns),
        .weights = cr_doubles(arena, most_rows * most_rows),
        .bases = cr_doubles(arena, most_rows * most_columns),
        .next_weights = cr_doubles(arena, most_rows * most_rows),
        .next_bases = cr_doubles(arena, most_rows * most_columns),
        .watch = watch,
    };
}

void cr_grid_clear(cr_grid *grid, size_t rows, size_t columns)
{
    grid->rows = rows;
    grid->columns = grid->stride = columns;
    memset(grid->cells, 0, rows * columns * sizeof *grid->cells);
    cr_watch_work(grid->watch, (double)(rows * columns));
}

/* ---- Pooling ---- */

/* Sets the totals, drops the empty rows and columns, and returns the grand total. */
static double compact(cr_grid *grid)
{
    size_t rows = 0;
    size_t columns = 0;
    double total = 0;

    memset(grid->column_totals, 0, grid->columns * sizeof *grid->column_totals);
    for (size_t r = 0; r < grid->rows; r++) {
        double sum = 0;
        for (size_t c = 0; c < grid->columns; c++) {
            const double count = *cr_grid_cell(grid, rows, c) = *cr_grid_cell(grid, r, c);
            grid->column_totals[c] += count;
            sum += count;
        }
        grid->row_totals[rows] = sum;
        rows += sum > 0;
        total += sum;
    }
    for (size_t c = 0; c < grid->columns; c++) {
        for (size_t r = 0; r < rows; r++) {
            *cr_grid_cell(grid, r, columns) = *cr_grid_cell(grid, r, c);
        }
        grid->column_totals[columns] = grid->column_totals[c];
        columns += grid->column_totals[c] > 0;
    }
    cr_watch_work(grid->watch, (double)(2 * grid->rows * grid->columns));
    grid->rows = rows;
    grid->columns = columns;
    return total;
}

/* The first of equals. */
static size_t smallest(const double *totals, size_t count, size_t except)
{
    size_t least = except == 0;

    for (size_t i = least + 1; i < count; i++) {
        least = i != except && totals[i] < totals[least] ? i : least;
    }
    return least;
}

/* The row absorbs the smallest other of the first `among`. */
static void merge_rows(cr_grid *grid, size_t row, size_t among)
{
    const size_t other = smallest(grid->row_totals, among, row);

    for (size_t c = 0; c < grid->columns; c++) {
        *cr_grid_cell(grid, row, c) += *cr_grid_cell(grid, other, c);
        *cr_grid_cell(grid, other, c) = 0;
    }
    compact(grid);
}

static void merge_columns(cr_grid *grid, size_t column)
{
    const size_t other = smallest(grid->column_totals, grid->columns, column);

    for (size_t r = 0; r < grid->rows; r++) {
        *cr_grid_cell(grid, r, column) += *cr_grid_cell(grid, r, other);
        *cr_grid_cell(grid, r, other) = 0;
    }
    compact(grid);
}

/* Merges lines while an expected count is small, down to `least_rows` by `least_columns`. The last `bases` rows are
 * never merged. */
static void pool(cr_grid *grid, double total, size_t bases, size_t least_rows, size_t least_columns)
{
    while ((grid->rows > least_rows || grid->columns > least_columns) && cr_watch_work(grid->watch, 0)) {
        const size_t mergeable = grid->rows - bases;
        const bool rows_only = grid->columns == least_columns;
        const size_t row = smallest(grid->row_totals, rows_only ? mergeable : grid->rows, CR_NONE);
        const size_t column = smallest(grid->column_totals, grid->columns, CR_NONE);
        const double R = grid->row_totals[row];
        const double C = grid->column_totals[column];
        if (R * C >= CR_LEAST_EXPECTED * total) {
            return;
        }
        if (!rows_only &&
            (grid->rows == least_rows || row >= mergeable || R * (double)grid->rows > C * (double)grid->columns)) {
            merge_columns(grid, column);
        } else {
            merge_rows(grid, row, mergeable);
        }
    }
}

static double pearson_term(double observed, double expected)
{
    return expected > 0 ? (observed - expected) * (observed - expected) / expected : 0;
}

cr_table_test cr_test_homogeneity(cr_grid *grid)
{
    const double total = compact(grid);
    double statistic = 0;

    if (grid->rows < 2 || grid->columns < 2) {
        return (cr_table_test){0};
    }
    pool(grid, total, 0, 2, 2);
    if (grid->rows == 2 && grid->columns == 2) {
        return cr_test_two_rows(cr_grid_cell(grid, 0, 0), cr_grid_cell(grid, 1, 0), 2);
    }
    for (size_t r = 0; r < grid->rows; r++) {
        for (size_t c = 0; c < grid->columns; c++) {
            statistic += pearson_term(*cr_grid_cell(grid, r, c), grid->row_totals[r] * grid->column_totals[c] / total);
        }
    }
    return (cr_table_test){.statistic = statistic, .df = (double)((grid->rows - 1) * (grid->columns - 1))};
}

/* ---- Mixtures ---- */

static double mixed(const cr_grid *grid, size_t bases, size_t row, size_t column)
{
    double sum = 0;

    for (size_t b = 0; b < bases; b++) {
        sum += grid->weights[row * bases + b] * grid->bases[b * grid->columns + column];
    }
    return sum;
}

/* Sets each row of `shares` to that of `counts` over its sum. Returns the sum of count times ln(new / old share): in
 * EM, the gain in the expected log-likelihood, which keeps its digits however large the counts are. */
static double set_shares(double *shares, const double *counts, size_t rows, size_t columns)
{
    double gain = 0;

    for (size_t start = 0; start < rows * columns; start += columns) {
        double sum = 0;
        for (size_t k = start; k < start + columns; k++) {
            sum += counts[k];
        }
        for (size_t k = start; k < start + columns; k++) {
            const double share = counts[k] / sum;
            /* To second order, since the changes sum to 0. */
            gain += shares[k] > 0 ? sum * (share - shares[k]) * (share - shares[k]) / (share + shares[k]) : 0;
            shares[k] = share < 1e-100 ? 0 : share; /* Denormal numbers are slow. */
        }
    }
    return gain;
}

/* One step of EM (Dempster, Laird and Rubin 1977): each mixture's animals are shared out among the bases. */
static double em_step(const cr_grid *grid, size_t bases)
{
    const size_t mixtures = grid->rows - bases;
    const size_t columns = grid->columns;

    memset(grid->next_weights, 0, mixtures * bases * sizeof *grid->next_weights);
    for (size_t b = 0; b < bases; b++) {
        memcpy(grid->next_bases + b * columns, cr_grid_cell(grid, mixtures + b, 0), columns * sizeof *grid->cells);
    }
    for (size_t r = 0; r < mixtures; r++) {
        for (size_t c = 0; c < columns; c++) {
            const double count = *cr_grid_cell(grid, r, c);
            const double ratio = count > 0 ? count / mixed(grid, bases, r, c) : 0;
            for (size_t b = 0; b < bases; b++) {
                const double share = ratio * grid->weights[r * bases + b] * grid->bases[b * columns + c];
                grid->next_weights[r * bases + b] += share;
                grid->next_bases[b * columns + c] += share;
            }
        }
    }
    return set_shares(grid->weights, grid->next_weights, mixtures, bases) +
           set_shares(grid->bases, grid->next_bases, bases, columns);
}

static void fit_mixtures(cr_grid *grid, size_t bases)
{
    const size_t mixtures = grid->rows - bases;
    const size_t columns = grid->columns;
    const double work = (double)(3 * grid->rows * bases * columns);
    double gain = INFINITY;

    for (size_t k = 0; k < mixtures * bases; k++) {
        grid->weights[k] = 1 / (double)bases;
    }
    for (size_t b = 0; b < bases; b++) {
        for (size_t c = 0; c < columns; c++) {
            grid->bases[b * columns + c] =
                (*cr_grid_cell(grid, mixtures + b, c) + 0.5) / (grid->row_totals[mixtures + b] + 0.5 * (double)columns);
        }
    }
    for (size_t step = 0; step < MOST_EM_STEPS && gain >= LEAST_GAIN && cr_watch_work(grid->watch, work); step++) {
        gain = em_step(grid, bases);
    }
    grid->unsettled |= gain > HARMLESS_GAIN;
}

static bool has_empty_base(const cr_grid *grid, size_t bases)
{
    for (size_t r = grid->rows - bases; r < grid->rows; r++) {
        size_t c = 0;
        while (c < grid->columns && *cr_grid_cell(grid, r, c) == 0) {
            c++;
        }
        if (c == grid->columns) {
            return true;
        }
    }
    return false;
}

cr_table_test cr_test_mixtures(cr_grid *grid, size_t bases)
{
    double statistic = 0;

    if (has_empty_base(grid, bases)) {
        return (cr_table_test){0};
    }
    const double total = compact(grid);
    if (grid->rows == bases || grid->columns <= bases) {
        return (cr_table_test){0};
    }
    pool(grid, total, bases, bases + 1, bases + 1);
    fit_mixtures(grid, bases);
    const size_t mixtures = grid->rows - bases;
    for (size_t r = 0; r < grid->rows; r++) {
        for (size_t c = 0; c < grid->columns; c++) {
            const double share =
                r < mixtures ? mixed(grid, bases, r, c) : grid->bases[(r - mixtures) * grid->columns + c];
            statistic += pearson_term(*cr_grid_cell(grid, r, c), grid->row_totals[r] * share);
        }
    }
    return (cr_table_test){.statistic = statistic, .df = (double)(mixtures * (grid->columns - bases))};
}
