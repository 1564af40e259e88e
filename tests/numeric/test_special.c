#include "numeric/special.h"

#include "support/support.h"

/* R 4.2: lgamma(), digamma() and trigamma(). The series take over at 16. */
static void gamma_functions_match_r(void **state)
{
    static const double cases[][4] = {
        {1e-120, 276.310211159285, -1e+120, 1e+240},
        {0.001, 6.90717888538385, -1000.57557193181, 1000001.6425332},
        {0.5, 0.5723649429247, -1.96351002602142, 4.93480220054468},
        {3.7, 1.42807232666539, 1.16715353936151, 0.310037857670038},
        {15.99, 27.87186447594, 2.74036818250355, 0.0645353903198183},
        {16, 27.8992713838409, 2.74101332832746, 0.0644937834032394},
        {250.5, 1131.28400133226, 5.52146158452705, 0.00399999466669653},
        {1e12, 26631021115915.6, 27.631021115928, 1.0000000000005e-12},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_close(cr_log_gamma(cases[i][0]), cases[i][1], 1e-13);
        assert_close(cr_digamma(cases[i][0]), cases[i][2], 1e-13);
        assert_close(cr_trigamma(cases[i][0]), cases[i][3], 1e-13);
    }
}

/* At N = 1e15, a difference of two log-gammas would have no digit right. */
static void falling_factorials_match_their_products(void **state)
{
    static const double excesses[] = {0, 0.25, 7, 14.5, 15, 16, 300.75, 1e6, 1e15};
    static const int lengths[] = {1, 2, 17, 400};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(excesses); i++) {
        for (size_t j = 0; j < CR_COUNT(lengths); j++) {
            const double N = excesses[i] + lengths[j];
            double sums[3] = {0};
            for (int k = 0; k < lengths[j]; k++) {
                sums[0] += log(N - k);
                sums[1] += 1 / (N - k);
                sums[2] -= 1 / ((N - k) * (N - k));
            }
            assert_near(cr_log_falling(N, lengths[j]), sums[0], 1e-13 * (1 + sums[0]));
            assert_close(cr_log_falling_slope(N, lengths[j]), sums[1], 1e-12);
            assert_close(cr_log_falling_curvature(N, lengths[j]), sums[2], 1e-12);
        }
        assert_near(cr_log_falling(excesses[i], 0), 0, 0);
    }
}

static void binomial_coefficients_match_pascals_triangle(void **state)
{
    double row[201] = {1};

    (void)state;
    for (int n = 1; n < (int)CR_COUNT(row); n++) {
        for (int k = n; k > 0; k--) {
            row[k] += row[k - 1];
            assert_close(cr_log_choose(n, k), log(row[k]), 1e-13);
        }
        assert_near(cr_log_choose(n, n + 1), -INFINITY, 0);
        assert_near(cr_log_choose(n, -1), -INFINITY, 0);
    }
}

/* R 4.2: dbinom(log = TRUE). */
static void binomial_probabilities_match_r(void **state)
{
    static const double cases[][4] = {
        {0, 10, 0.3, -3.56674943938732},
        {3, 10, 0.3, -1.32115127776689},
        {16, 40, 0.1, -14.5059636531282},
        {500, 1000, 0.48, -4.48055967558105},
        {5e8, 1e9, 0.50001, -10.7874242714056},
        {1000, 1e12, 1.1e-9, -9.06271970620144},
        {999999e6, 1e12, 0.999999, -7.82669339553427},
        {0, 100, 0, 0},
        {100, 100, 1, 0},
        {50, 100, 0, -INFINITY},
        {1, 100, 1, -INFINITY},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const double p = cases[i][2];
        assert_close(cr_log_binomial(cases[i][0], cases[i][1], log(p), log1p(-p)), cases[i][3], 1e-11);
    }
}

static void links_and_sums_of_logarithms_hold_at_their_far_ends(void **state)
{
    (void)state;
    assert_close(cr_logit(0.75), log(3), 1e-15);
    assert_close(cr_logit(cr_logistic(-700)), -700, 1e-15);
    assert_true(cr_logistic(-1000) == 0 && cr_logistic(INFINITY) == 1 && cr_logit(1) == INFINITY);
    assert_close(cr_softplus(log(3)), log(4), 1e-15);
    assert_close(cr_softplus(-100), exp(-100), 1e-15);
    assert_near(cr_softplus(1000), 1000, 0);
    assert_close(cr_log_add(-2000 + log(3), -2000), -2000 + log(4), 1e-15);
    assert_true(cr_log_add(-INFINITY, -INFINITY) == -INFINITY && cr_log_add(2, -INFINITY) == 2);
    assert_true(cr_times_log(0, -INFINITY) == 0 && cr_times_log(2, -INFINITY) == -INFINITY);
}

static void no_argument_reaches_the_error_handler(void **state)
{
    static const double values[] = {NAN, -INFINITY, -3, -0.5, 0, 5e-324, 1e-200, 1e-100, 1, 1e100, 1e300, INFINITY};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(values); i++) {
        const double x = values[i];
        assert_int_equal(isnan(cr_log_gamma(x)) != 0, !(x >= 0));
        assert_int_equal(isnan(cr_digamma(x)) != 0, !(x > 0));
        assert_int_equal(isnan(cr_trigamma(x)) != 0, !(x > 0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gamma_functions_match_r),
        cmocka_unit_test(falling_factorials_match_their_products),
        cmocka_unit_test(binomial_coefficients_match_pascals_triangle),
        cmocka_unit_test(binomial_probabilities_match_r),
        cmocka_unit_test(links_and_sums_of_logarithms_hold_at_their_far_ends),
        cmocka_unit_test(no_argument_reaches_the_error_handler),
    };
    return RUN_TESTS(tests);
}
