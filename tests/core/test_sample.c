#include "core/sample.h"

#include "support/support.h"

/* The quantiles are R's type 7. */
static void samples_are_sorted_and_interpolated(void **state)
{
    double sample[] = {8, 1, 16, 4, 2};
    const double unbounded[] = {1, INFINITY, INFINITY};

    (void)state;
    cr_sort(NULL, 0);
    cr_sort(sample, 5);
    assert_close(cr_sample_quantile(sample, 5, 0.1), 1.4, 1e-15);
    assert_close(cr_sample_quantile(sample, 5, 0.9), 12.8, 1e-15);
    assert_true(cr_sample_quantile(sample, 5, 0) == 1 && cr_sample_quantile(sample, 5, 1) == 16);
    assert_true(cr_sample_quantile(unbounded, 3, 0) == 1 && cr_sample_quantile(unbounded, 3, 0.7) == INFINITY);
    assert_true(isnan(cr_sample_quantile(sample, 0, 0.5)) && isnan(cr_sample_quantile(sample, 5, 1.5)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_are_sorted_and_interpolated),
    };
    return RUN_TESTS(tests);
}
