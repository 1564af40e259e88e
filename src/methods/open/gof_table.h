/* The test of whether the two rows of a table of counts are alike, with the rules of U-CARE for sparse tables. */
#ifndef CR_METHODS_OPEN_GOF_TABLE_H
#define CR_METHODS_OPEN_GOF_TABLE_H

#include <stdbool.h>
#include <stddef.h>

/* A table with a smaller expected count is sparse. */
enum { CR_LEAST_EXPECTED = 2 };

typedef struct cr_table_test {
    double statistic; /* On the scale of chi-square. */
    double df;        /* 0 if the table is too sparse to test. */
    double root;      /* The root of the statistic, with the sign of observed - expected in the first cell. */
    bool exact;       /* Fisher's test was used, and not Pearson's. */
} cr_table_test;

/* Needs two columns or more. Pools sparse columns in place. */
cr_table_test cr_test_two_rows(double *top, double *bottom, size_t columns);

#endif
