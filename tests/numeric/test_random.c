#include "numeric/random.h"

#include "numeric/distribution.h"
#include "support/support.h"

enum { DRAWS = 20000 };

/* The first outputs of Blackman and Vigna's xoshiro256++ from the state 1, 2, 3, 4. */
static void the_generator_is_xoshiro(void **state)
{
    static const uint64_t outputs[] = {41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205U};
    cr_random random = {{1, 2, 3, 4}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(outputs); i++) {
        assert_true(cr_random_bits(&random) == outputs[i]);
    }
}

static void a_uniform_draw_is_never_0_or_1(void **state)
{
    (void)state;
    assert_true(cr_random_uniform(&(cr_random){{0, 1, 1, 0}}) > 0);
    assert_true(cr_random_uniform(&(cr_random){{0, 1, 1, UINT64_MAX}}) < 1);
}

/* Kolmogorov's test of values that should be uniform, at the level 1e-4. */
static void assert_uniform(double *values)
{
    cr_sort(values, DRAWS);
    for (size_t i = 0; i < DRAWS; i++) {
        assert_near(values[i], ((double)i + 0.5) / DRAWS, 2.23 / sqrt(DRAWS));
    }
}

static double first_draw(uint64_t seed, uint64_t stream)
{
    cr_random random = cr_random_stream(seed, stream);
    return cr_random_uniform(&random);
}

/* The fractional part of a difference is uniform if its terms are independent. */
static void neighbouring_seeds_and_streams_are_unrelated(void **state)
{
    static double values[4][DRAWS];

    (void)state;
    for (uint64_t i = 0; i < DRAWS; i++) {
        values[0][i] = fmod(1 + first_draw(1, 2 * i) - first_draw(1, 2 * i + 1), 1);
        values[1][i] = fmod(1 + first_draw(2 * i, 0) - first_draw(2 * i + 1, 0), 1);
        values[2][i] = fmod(1 + first_draw(i, 0) - first_draw(i + (UINT64_C(1) << 32), 0), 1);
        values[3][i] = fmod(1 + first_draw(i, i + 1) - first_draw(i + 1, i), 1);
    }
    for (size_t k = 0; k < CR_COUNT(values); k++) {
        assert_uniform(values[k]);
    }
}

static void continuous_draws_follow_their_distribution_functions(void **state)
{
    static const double shapes[][2] = {{0.3, 0.8}, {1, 1}, {7.5, 300}, {1e12, 5e3}};
    static double values[3][DRAWS];
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t k = 0; k < CR_COUNT(shapes); k++) {
        const double a = shapes[k][0];
        const double b = shapes[k][1];
        for (size_t i = 0; i < DRAWS; i++) {
            values[0][i] = cr_normal_cdf(cr_random_normal(&random));
            values[1][i] = cr_chi_square_tail(2 * cr_random_gamma(&random, a), 2 * a);
            values[2][i] = cr_beta_cdf(cr_random_beta(&random, a, b), a, b);
        }
        for (size_t j = 0; j < CR_COUNT(values); j++) {
            assert_uniform(values[j]);
        }
    }
}

/* A draw of 0 for n stands for the Poisson distribution with the mean p. Each of three moments is judged by its own
 * standard error. GSL's binomial alone has 7% too much variance at 1e9. */
static void counts_of_any_size_have_their_moments(void **state)
{
    static const double cases[][2] = {
        {1, 0.3},    {20, 0.9},        {1e4, 0.01}, {1e7, 0.5}, {1e9, 0.5},   {2e9, 0.3}, {1e12, 3e-12},
        {1e15, 0.6}, {1e12, 1 - 1e-9}, {0, 0.2},    {0, 35},    {0, 1.005e7}, {0, 1e10},  {0, 1e15},
    };
    cr_random random = cr_random_stream(2, 0);

    (void)state;
    for (size_t k = 0; k < CR_COUNT(cases); k++) {
        const double n = cases[k][0];
        const double p = cases[k][1];
        const double mean = n > 0 ? n * p : p;
        const double sd = sqrt(n > 0 ? mean * (1 - p) : mean);
        const double wanted[] = {0, 1, (n > 0 ? 1 - 2 * p : 1) / sd};
        double sums[6] = {0};
        for (size_t i = 0; i < DRAWS; i++) {
            const double x = n > 0 ? cr_random_binomial(&random, n, p) : cr_random_poisson(&random, p);
            double term = 1;
            assert_true(x == floor(x) && x >= 0 && (n == 0 || x <= n));
            for (size_t power = 0; power < CR_COUNT(sums); power++) {
                term *= (x - mean) / sd;
                sums[power] += term / DRAWS;
            }
        }
        for (size_t j = 0; j < CR_COUNT(wanted); j++) {
            assert_near(sums[j], wanted[j], 4 * sqrt((sums[2 * j + 1] - sums[j] * sums[j]) / DRAWS));
        }
    }
}

/* GSL's binomial hangs if p is NaN. */
static void arguments_out_of_range_count_as_the_nearest(void **state)
{
    static const double binomials[][3] = {{9, NAN, 0}, {9, -1, 0},   {9, 2, 9},     {1e12, 1, 1e12},
                                          {0, 0.5, 0}, {-4, 0.5, 0}, {NAN, 0.5, 0}, {INFINITY, 0.5, INFINITY}};
    cr_random random = cr_random_stream(3, 0);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(binomials); i++) {
        assert_near(cr_random_binomial(&random, binomials[i][0], binomials[i][1]), binomials[i][2], 0);
    }
    assert_true(cr_random_poisson(&random, NAN) == 0 && cr_random_poisson(&random, -1) == 0);
    assert_true(cr_random_poisson(&random, INFINITY) == INFINITY);
    assert_true(cr_random_gamma(&random, 0) == 0 && cr_random_gamma(&random, NAN) == 0);
    assert_true(cr_random_beta(&random, 0, 3) == 0 && cr_random_beta(&random, 3, 0) == 1);
    assert_true(cr_random_beta(&random, 1e-300, 1e-300) >= 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_generator_is_xoshiro),
        cmocka_unit_test(a_uniform_draw_is_never_0_or_1),
        cmocka_unit_test(neighbouring_seeds_and_streams_are_unrelated),
        cmocka_unit_test(continuous_draws_follow_their_distribution_functions),
        cmocka_unit_test(counts_of_any_size_have_their_moments),
        cmocka_unit_test(arguments_out_of_range_count_as_the_nearest),
    };
    return RUN_TESTS(tests);
}
