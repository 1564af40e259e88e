#include "methods/open/gof_table.h"

#include "numeric/distribution.h"
#include "numeric/special.h"

/* The columns from `low` to `high` are left. */
typedef struct table {
    double *top;
    double *bottom;
    size_t low;
    size_t high;
    double top_total;
    double bottom_total;
} table;

static double column_total(const table *counts, size_t column)
{
    return counts->top[column] + counts->bottom[column];
}

static bool is_sparse(const table *counts, size_t column)
{
    return fmin(counts->top_total, counts->bottom_total) * column_total(counts, column) <
           CR_LEAST_EXPECTED * (counts->top_total + counts->bottom_total);
}

/* Merges the last two columns, and then always those at the end with the smaller total. Returns whether any column is
 * still sparse. */
static bool pool_columns(table *counts)
{
    size_t sparse = 0;
    bool at_high = true;

    for (size_t j = counts->low; j <= counts->high; j++) {
        sparse += is_sparse(counts, j);
    }
    while (sparse > 0 && counts->high - counts->low > 1) {
        const size_t from = at_high ? counts->high-- : counts->low++;
        const size_t into = at_high ? counts->high : counts->low;
        sparse -= (size_t)is_sparse(counts, from) + is_sparse(counts, into);
        counts->top[into] += counts->top[from];
        counts->bottom[into] += counts->bottom[from];
        sparse += is_sparse(counts, into);
        if (column_total(counts, at_high ? counts->low : counts->high) < column_total(counts, into)) {
            at_high = !at_high;
        }
    }
    return sparse > 0;
}

/* Observed - expected in the top row, times the grand total. */
static double excess(const table *counts, size_t column)
{
    return counts->top[column] * counts->bottom_total - counts->bottom[column] * counts->top_total;
}

static double pearson_statistic(const table *counts)
{
    double sum = 0;

    for (size_t j = counts->low; j <= counts->high; j++) {
        sum += excess(counts, j) * excess(counts, j) / column_total(counts, j);
    }
    return sum / (counts->top_total * counts->bottom_total);
}

/* ln P(x + 1) - ln P(x) for the cell whose row has the total r and whose column has c. */
static double hypergeometric_step(double x, double r, double c, double total)
{
    return log((r - x) * (c - x) / ((x + 1) * (total - r - c + x + 1)));
}

/* The logarithm of Fisher's two-sided p. It follows the cell of the smaller row and column, whose mean is below 2, so
 * that the sum starts at the peak and soon ends. */
static double fisher_log_p(const table *counts)
{
    const size_t column =
        column_total(counts, counts->low) < column_total(counts, counts->high) ? counts->low : counts->high;
    const size_t observed = (size_t)(counts->top_total < counts->bottom_total ? counts->top : counts->bottom)[column];
    const double r = fmin(counts->top_total, counts->bottom_total);
    const double c = column_total(counts, column);
    const double total = counts->top_total + counts->bottom_total;
    double log_observed = 0;
    double log_term = 0;
    double log_all = -INFINITY;
    double log_extreme = -INFINITY;

    for (size_t x = 0; x < observed; x++) {
        log_observed += hypergeometric_step((double)x, r, c, total);
    }
    for (size_t x = 0; x <= observed || log_term > fmin(log_observed, 0) - 40; x++) {
        log_all = cr_log_add(log_all, log_term);
        log_extreme = log_term <= log_observed + 1e-7 ? cr_log_add(log_extreme, log_term) : log_extreme;
        log_term += hypergeometric_step((double)x, r, c, total);
    }
    return log_extreme - log_all;
}

/* The value of chi-square on 1 df that has this upper tail. Where that underflows, by Mills' ratio. */
static double chi_square_at(double log_p)
{
    double x = -2 * log_p;

    if (log_p > -700) {
        return pow(cr_normal_quantile(exp(log_p) / 2), 2);
    }
    for (int step = 0; step < 4; step++) {
        x = -2 * log_p - log(x * 1.5707963267948966) - 2 / x;
    }
    return x;
}

cr_table_test cr_test_two_rows(double *top, double *bottom, size_t columns)
{
    table counts = {top, bottom, 0, columns - 1, 0, 0};

    for (size_t j = 0; j < columns; j++) {
        counts.top_total += top[j];
        counts.bottom_total += bottom[j];
    }
    if (counts.top_total == 0 || counts.bottom_total == 0) {
        return (cr_table_test){0};
    }
    const bool exact = pool_columns(&counts);
    if (column_total(&counts, counts.low) == 0 || column_total(&counts, counts.high) == 0) {
        return (cr_table_test){0};
    }
    const double statistic = exact ? chi_square_at(fisher_log_p(&counts)) : pearson_statistic(&counts);
    const double first = excess(&counts, counts.low);
    const double sign = statistic == 0 ? 0 : (first > 0) - (first < 0);
    return (cr_table_test){statistic, (double)(counts.high - counts.low), sign * sqrt(statistic), exact};
}
