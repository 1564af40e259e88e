#include "core/sample.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

static int compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

void cr_sort(double *values, size_t count)
{
    if (count > 1) {
        qsort(values, count, sizeof *values, compare_doubles);
    }
}

double cr_sample_quantile(const double *sorted, size_t count, double P)
{
    if (count == 0 || !(P >= 0 && P <= 1)) {
        return NAN;
    }
    const double place = P * (double)(count - 1);
    const size_t below = (size_t)place;
    const double share = place - (double)below;
    const bool between = share > 0 && sorted[below] != sorted[below + 1];
    return between ? (1 - share) * sorted[below] + share * sorted[below + 1] : sorted[below];
}
