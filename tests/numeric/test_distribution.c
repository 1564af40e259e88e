/* Expected values are from R 4.2, unless a formula gives them. */
#include "numeric/distribution.h"

#include "support/support.h"

static void normal_and_student_match_r(void **state)
{
    (void)state;
    assert_close(cr_normal_quantile(0.975), 1.95996398454005, 1e-14);
    assert_close(cr_normal_quantile(1e-300), -37.0470962993612, 1e-14);
    assert_close(cr_normal_cdf(1.95996398454005), 0.975, 1e-14);
    assert_close(cr_normal_cdf(-30), 4.90671392714819e-198, 1e-12);
    assert_true(cr_normal_quantile(0) == -INFINITY && cr_normal_quantile(1) == INFINITY);
    assert_close(cr_student_quantile(0.975, 1), 12.7062047361747, 1e-12);
    assert_close(cr_student_quantile(0.025, 2), -4.30265272974946, 1e-12);
    assert_close(cr_student_quantile(0.975, 9), 2.2621571627982, 1e-10);
    assert_close(cr_student_quantile(0.975, 1e9), 1.95996398691232, 1e-8);
}

/* GSL's own fails at the last. */
static void chi_square_tails_match_r(void **state)
{
    static const double cases[][3] = {
        {0, 3, 1},
        {INFINITY, 3, 0},
        {0.001, 1, 0.97477287936996},
        {3.84, 1, 0.0500435212487052},
        {30, 31, 0.517296549314896},
        {900, 4, 1.66594126388775e-193},
        {2300, 2159, 0.017393633603483},
        {100000, 99000, 0.0125030869963028},
        {2503000, 2500000, 0.0898948840036063},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_close(cr_chi_square_tail(cases[i][0], cases[i][1]), cases[i][2], cases[i][1] > 2e5 ? 1e-7 : 1e-10);
    }
    assert_true(isnan(cr_chi_square_tail(0, 0)));
}

/* GSL's own calls its error handler, or is silently wrong, at the shape 1079.5. */
static void gamma_quantiles_match_r(void **state)
{
    static const double cases[][3] = {
        {0.025, 0.2, 6.37253992002976e-09},
        {0.975, 1, 3.68887945411394},
        {5e-07, 7, 0.449901200312275},
        {0.995, 1079.5, 1166.0081125367},
        {0.005, 1079.5, 996.748113389689},
        {0.975, 1e9, 1000061980.45038},
        {0.025, 0, 0},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_close(cr_gamma_quantile(cases[i][0], cases[i][1]), cases[i][2], 1e-9);
    }
}

/* GSL's own quantile calls its error handler at the second, and hangs at the third. */
static void beta_quantiles_and_probabilities_match_r(void **state)
{
    static const double cases[][4] = {
        {0.025, 0.5, 0.5, 0.00154133313343601},     {0.9995, 2, 655, 0.0151377859512501},
        {0.025, 999012, 999012, 0.499306705762203}, {0.975, 6000, 9000, 0.407852105764687},
        {0.025, 3, 1e12, 6.18672122894796e-13},     {0.3, 2e9, 40, 0.999999978470073},
        {0.5, 4e11, 6e11, 0.399999999999933},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_close(cr_beta_quantile(cases[i][0], cases[i][1], cases[i][2]), cases[i][3], 1e-11);
        assert_close(cr_beta_cdf(cases[i][3], cases[i][1], cases[i][2]), cases[i][0], 1e-6);
    }
    assert_close(cr_beta_cdf(1 - 0x1p-39, 6e11, 0.6), 0.176056062889735, 1e-10);
}

/* With a shape of 1, the distribution function is a power. */
static void beta_probabilities_match_powers_at_every_size(void **state)
{
    (void)state;
    for (int power = 1; power <= 45; power++) {
        const double n = ldexp(1, power);
        assert_close(cr_beta_cdf(1 / n, 1, n), -expm1(n * log1p(-1 / n)), 1e-8);
        assert_close(cr_beta_cdf(1 - 1 / n, n, 1), exp(n * log1p(-1 / n)), 1e-8);
        assert_near(cr_beta_cdf(0.5, n, n), 0.5, 1e-8);
    }
}

static bool is_probability_or_missing(double P)
{
    return !(P < -1e-9 || P > 1 + 1e-9);
}

static void no_argument_reaches_the_error_handler(void **state)
{
    static const double values[] = {NAN, -1, 0, 5e-324, 1e-300, 1e-20, 0.5, 1, 2, 5000, 1e7, 1e15, 1e300, INFINITY};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(values) * CR_COUNT(values); i++) {
        const double x = values[i / CR_COUNT(values)];
        const double a = values[i % CR_COUNT(values)];
        const bool outside = !(x >= 0 && x <= 1);
        assert_true(is_probability_or_missing(cr_chi_square_tail(x, a)));
        assert_true(isnan(cr_normal_quantile(x)) || !outside);
        assert_true(isnan(cr_student_quantile(x, a)) || !outside);
        assert_false(cr_gamma_quantile(x, a) < 0);
        for (size_t j = 0; j < CR_COUNT(values); j++) {
            assert_true(is_probability_or_missing(cr_beta_cdf(x, a, values[j])));
            assert_true(isnan(cr_beta_quantile(x, a, values[j])) || !outside);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normal_and_student_match_r),
        cmocka_unit_test(chi_square_tails_match_r),
        cmocka_unit_test(gamma_quantiles_match_r),
        cmocka_unit_test(beta_quantiles_and_probabilities_match_r),
        cmocka_unit_test(beta_probabilities_match_powers_at_every_size),
        cmocka_unit_test(no_argument_reaches_the_error_handler),
    };
    return RUN_TESTS(tests);
}
