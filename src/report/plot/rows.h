/* Picks rows of a table, sorts them into panels and series, and reads them as points.
 *
 * Any table or column may be missing. What a failed allocation leaves is empty. Several columns are named in one text,
 * with blanks between them. */
#ifndef CR_REPORT_PLOT_ROWS_H
#define CR_REPORT_PLOT_ROWS_H

#include "core/quantity.h"

typedef struct cr_rows {
    cr_arena *arena;
    const caprecap_table *table;
    size_t count;
    size_t *at;
} cr_rows;

typedef struct cr_parts {
    size_t count;
    cr_rows *rows;
} cr_parts;

typedef struct cr_point {
    double x;
    double value;
    double lower;
    double upper;
    const char *status;
} cr_point;

typedef struct cr_points {
    size_t count;
    cr_point *at;
} cr_points;

/* Whether a result's table has a finite number in this column. Allocates nothing. */
bool cr_has_numbers(const caprecap_result *result, const char *table, const char *column);

cr_rows cr_all_rows(cr_arena *arena, const caprecap_table *table);

/* The row at this place among them. */
cr_rows cr_one_row(cr_rows rows, size_t index);

/* An empty table in the arena. NULL if memory ran out. */
caprecap_table *cr_new_table(cr_arena *arena);

/* Whether two numbers differ only by rounding, or are both missing. */
bool cr_nearly_equal(double a, double b);

/* The columns of a set of keys, after `others`. Never NULL. */
const char *cr_key_columns(cr_arena *arena, const char *others, unsigned keys);

/* Those that agree with the first row of `model`, which may be of another table, in these columns. */
cr_rows cr_rows_like(cr_rows rows, cr_rows model, const char *columns);

/* Those with this text in a column. */
cr_rows cr_rows_named(cr_rows rows, const char *column, const char *text);

/* One part for each combination of values in these columns, in the order in which they are first met. */
cr_parts cr_rows_split(cr_rows rows, const char *columns);

/* A cell of the row at this place among them; NaN or NULL if there is none. */
double cr_rows_number(cr_rows rows, const char *column, size_t index);
const char *cr_rows_text(cr_rows rows, const char *column, size_t index);

/* The first row's values in these columns, such as "male, cohort 2". Never NULL. */
const char *cr_rows_label(cr_rows rows, const char *columns);

/* With the rows' limits and status. They rise in x, and leave out rows where it is not finite. If `x` is NULL, they
 * stand at 1, 2, 3, ... */
cr_points cr_rows_points(cr_rows rows, const char *x, const char *value);

cr_points cr_points_new(cr_arena *arena, size_t count);

typedef struct cr_sample {
    size_t count;
    double *values; /* Finite, and rising once sorted. */
} cr_sample;

/* The finite numbers of a column, sorted. */
cr_sample cr_rows_sample(cr_rows rows, const char *column);

/* NaN if there are none. */
double cr_quantile_of(cr_sample sample, double share);

#endif
