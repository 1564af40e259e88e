#include "numeric/concave.h"

#include "numeric/distribution.h"
#include "numeric/special.h"
#include "support/support.h"

/* The context is the mean of a Poisson distribution. */
static double poisson_ratio(const void *context, double x)
{
    return *(const double *)context / (x + 1);
}

static double poisson_log_ratio(const void *context, double low, double high)
{
    return (high - low) * log(*(const double *)context) - cr_log_falling(high, high - low);
}

static void draws_follow_a_cut_poisson_distribution(void **state)
{
    enum { DRAWS = 40000, MOST = 1200 };
    static const struct {
        double mean;
        size_t last;
    } cases[] = {{0.01, 50}, {1, 1}, {3, 100}, {40, 25}, {900, 1100}, {900, 890}, {1e6, 1000}};
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const cr_log_concave f = {(double)cases[i].last, poisson_ratio, poisson_log_ratio, &cases[i].mean};
        double seen[MOST] = {0};
        double log_total = 0;
        double statistic = 0;
        double df = 0;
        for (size_t draw = 0; draw < DRAWS; draw++) {
            const double x = cr_random_log_concave(&random, f);
            assert_true(x >= 0 && x <= f.last);
            seen[(size_t)x]++;
        }
        for (size_t x = 1; x <= cases[i].last; x++) {
            log_total = cr_log_add(log_total, poisson_log_ratio(f.context, 0, (double)x));
        }
        for (size_t x = 0; x <= cases[i].last; x++) {
            const double expected = DRAWS * exp(poisson_log_ratio(f.context, 0, (double)x) - log_total);
            statistic += expected > 5 ? pow(seen[x] - expected, 2) / expected : 0;
            df += expected > 5;
        }
        assert_true(cr_chi_square_tail(statistic, df) > 1e-3);
    }
}

static void a_huge_distribution_has_its_moments(void **state)
{
    const double mean = 1e12;
    cr_random random = cr_random_stream(2, 0);
    double sum = 0;
    double squares = 0;

    (void)state;
    for (int draw = 0; draw < 20000; draw++) {
        const double x =
            cr_random_log_concave(&random, (cr_log_concave){1e15, poisson_ratio, poisson_log_ratio, &mean});
        sum += (x - mean) / 1e6;
        squares += pow((x - mean) / 1e6, 2);
    }
    assert_near(sum / 20000, 0, 0.03);
    assert_near(squares / 20000, 1, 0.04);
    assert_near(cr_random_log_concave(&random, (cr_log_concave){0, poisson_ratio, poisson_log_ratio, &mean}), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_follow_a_cut_poisson_distribution),
        cmocka_unit_test(a_huge_distribution_has_its_moments),
    };
    return RUN_TESTS(tests);
}
