#include "numeric/chain.h"

#include "numeric/random.h"
#include "support/support.h"

enum { CHAINS = 4, LENGTH = 50001, DRAWS = CHAINS * LENGTH };

/* Chains in which draws k apart have the correlation rho^k. The last lies `apart` standard deviations from the rest. */
static const double *autoregression(double rho, double centre, double apart)
{
    static double draws[DRAWS];
    cr_random random = cr_random_stream(1, 0);
    double x = 0;

    for (size_t i = 0; i < DRAWS; i++) {
        x = rho * x + sqrt(1 - rho * rho) * cr_random_normal(&random);
        draws[i] = centre + x + (i >= DRAWS - LENGTH ? apart : 0);
    }
    return draws;
}

/* Such a chain is worth (1 - rho) / (1 + rho) of its length. */
static void effective_sizes_match_those_of_autoregressions(void **state)
{
    static const double cases[][3] = {{0, 0, 0.03}, {0.5, 1e12, 0.05}, {0.9, 0, 0.1}, {0.99, -5, 0.2}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const double rho = cases[i][0];
        const double *draws = autoregression(rho, cases[i][1], 0);
        assert_close(cr_effective_size(draws, CHAINS, LENGTH), DRAWS * (1 - rho) / (1 + rho), cases[i][2]);
        assert_close(cr_effective_size(draws, 1, DRAWS), DRAWS * (1 - rho) / (1 + rho), cases[i][2]);
        assert_near(cr_r_hat(draws, CHAINS, LENGTH), 1, 0.01);
    }
}

/* Two of the eight halves lie 2 apart, so their means have the variance 6/7. */
static void a_chain_that_disagrees_is_noticed(void **state)
{
    const double *draws = autoregression(0, 0, 2);

    (void)state;
    assert_close(cr_r_hat(draws, CHAINS, LENGTH), sqrt(1 + 6.0 / 7), 0.01);
    assert_true(cr_effective_size(draws, CHAINS, LENGTH) < 10);
    assert_true(cr_r_hat(draws, 1, DRAWS) > 1.1);
}

static void constant_or_short_chains_have_no_diagnostics(void **state)
{
    static const double draws[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 3, 4, 5};

    (void)state;
    assert_true(isnan(cr_effective_size(draws, 1, 6)) && isnan(cr_r_hat(draws, 1, 6)));
    assert_true(isnan(cr_effective_size(draws, 3, 3)) && isnan(cr_r_hat(draws, 3, 3)));
    assert_true(isnan(cr_effective_size(NULL, 0, 9)) && isnan(cr_r_hat(NULL, 0, 9)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(effective_sizes_match_those_of_autoregressions),
        cmocka_unit_test(a_chain_that_disagrees_is_noticed),
        cmocka_unit_test(constant_or_short_chains_have_no_diagnostics),
    };
    return RUN_TESTS(tests);
}
