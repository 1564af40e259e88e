/* The estimators from two samples, against published figures and exact sums. */
#include <stdio.h>

#include "numeric/special.h"
#include "support/catches.h"

static cr_estimate size_from(const char *method, double a, double n, double r)
{
    char line[200];

    snprintf(line, sizeof line, "%s --marked %.0f --caught %.0f --recaptured %.0f", method, a, n, r);
    return size_of(NULL, line);
}

static double hypergeometric(int N, int a, int n, int k)
{
    return exp(cr_log_choose(a, k) + cr_log_choose(N - a, n - k) - cr_log_choose(N, n));
}

static double hypergeometric_sum(int N, int a, int n, int first, int last)
{
    double sum = 0;

    for (int k = first; k <= last; k++) {
        sum += hypergeometric(N, a, n, k);
    }
    return sum;
}

/* Krebs (1989), Ecological Methodology, Box 2.1, which rounds to a whole animal. */
static void estimates_match_published_ones(void **state)
{
    (void)state;
    assert_near(size_from("petersen", 948, 421, 167).value, 2390, 0.5);
    assert_near(size_from("chapman", 948, 421, 167).value, 2383, 0.5);
}

static void exact_limits_match_a_search_through_every_size(void **state)
{
    const double tail = 0.025 * (1 + 1e-9);
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 60; trial++) {
        const int a = 1 + (int)(cr_random_bits(&random) % 14);
        const int n = 1 + (int)(cr_random_bits(&random) % 14);
        const int r = 1 + (int)(cr_random_bits(&random) % (uint64_t)(a < n ? a : n));
        int lower = a + n - r;
        int inverse_lower = lower;
        int upper = lower;
        while (hypergeometric_sum(lower, a, n, 0, r) <= tail) {
            lower++;
        }
        while (hypergeometric_sum(inverse_lower, a, n - 1, 0, r - 1) <= tail) {
            inverse_lower++;
        }
        while (hypergeometric_sum(upper + 1, a, n, r, n) > tail) {
            upper++;
        }
        assert_near(size_from("petersen", a, n, r).lower, lower, 0);
        assert_near(size_from("chapman", a, n, r).upper, upper, 0);
        assert_near(size_from("bailey-inverse", a, n, r).lower, inverse_lower, 0);
        assert_near(size_from("bailey-inverse", a, n, r).upper, upper, 0);
    }
}

/* One animal, marked and caught again, has the probability 1 / N. */
static void a_probability_equal_to_the_tail_is_outside_the_limits(void **state)
{
    (void)state;
    assert_near(size_from("petersen", 1, 1, 1).upper, 39, 0);
    assert_near(size_from("petersen --level 0.9", 1, 1, 1).upper, 19, 0);
}

/* Bailey (1952), section 2(a): 1000 animals, 100 marked and 100 caught. He gives the leading terms of the relative
 * biases: 10% for eq. 1, less than 2.5e-5 for eq. 3, and 2.5e-3 for eq. 4. */
static void biases_are_those_that_bailey_states(void **state)
{
    double petersen = 0;
    double mean = 0;
    double mean_square = 0;
    double mean_variance = 0;

    (void)state;
    for (int r = 0; r <= 60; r++) {
        const double chance = exp(cr_log_binomial(r, 100, log(0.1), log(0.9)));
        const cr_estimate N = size_from("bailey --ci wald", 100, 100, r);
        petersen += r == 0 ? 0 : chance * size_from("petersen --ci wald", 100, 100, r).value / (1 - pow(0.9, 100));
        mean += chance * N.value;
        mean_square += chance * N.value * N.value;
        mean_variance += chance * N.se * N.se;
    }
    assert_near(petersen / 1000 - 1, 0.1, 0.02);
    assert_close(1 - mean / 1000, pow(0.9, 101), 1e-6);
    assert_true(fabs(mean / 1000 - 1) < 2.5e-5);
    assert_near(fabs(mean_variance / (mean_square - mean * mean) - 1), 2e-3, 0.5e-3);
}

/* Bailey (1952), eqs. 6 and 7, summed over the catch n at which the fifth of 20 marks turns up among 100 animals. */
static void inverse_sampling_is_unbiased_with_the_stated_variance(void **state)
{
    double mean = 0;
    double variance = 0;

    (void)state;
    for (int n = 5; n <= 85; n++) {
        const double chance = hypergeometric(100, 20, n - 1, 4) * 16 / (101 - n);
        const double N = size_from("bailey-inverse --ci wald", 20, n, 5).value;
        mean += chance * N;
        variance += chance * (N - 100) * (N - 100);
    }
    assert_close(mean, 100, 1e-10);
    assert_close(variance, 16.0 * 101 * 80 / (5 * 22), 1e-10);
    assert_close(pow(size_from("bailey-inverse", 20, 25, 5).se, 2), 16.0 * 105 * 84 / (5 * 22), 1e-12);
}

static void binomial_limits_leave_the_tail_beyond_them(void **state)
{
    const cr_estimate N = size_from("bailey", 196, 90, 9);
    double at_most = 0;
    double at_least = 1;

    (void)state;
    for (int k = 0; k <= 9; k++) {
        at_most += exp(cr_log_binomial(k, 90, log(196 / N.lower), log1p(-196 / N.lower)));
        at_least -= k == 9 ? 0 : exp(cr_log_binomial(k, 90, log(196 / N.upper), log1p(-196 / N.upper)));
    }
    assert_near(at_most, 0.025, 1e-10);
    assert_near(at_least, 0.025, 1e-10);
}

static void no_recaptures_still_give_a_lower_limit(void **state)
{
    caprecap_result *fit = fit_of(NULL, "petersen --marked 50 --caught 40 --recaptured 0");
    const cr_estimate N = estimate_of(fit, "N", 0);

    (void)state;
    assert_int_equal(N.status, CR_UNDEFINED);
    assert_true(hypergeometric((int)N.lower, 50, 40, 0) > 0.025 && hypergeometric((int)N.lower - 1, 50, 40, 0) < 0.025);
    assert_true(isinf(N.upper) && has_warning(fit, "no marked animal was recaptured"));
    assert_near(estimate_of(fit, "reciprocal_N", 0).lower, 0, 0);
    assert_close(estimate_of(fit, "reciprocal_N", 0).upper, 1 / N.lower, 1e-15);
    caprecap_result_free(fit);
    fit = fit_of(NULL, "chapman --marked 50 --caught 40 --recaptured 0");
    assert_near(estimate_of(fit, "N", 0).value, 51 * 41 - 1, 0);
    assert_true(has_warning(fit, "says little"));
    caprecap_result_free(fit);
}

static void a_wholly_marked_catch_is_on_the_boundary(void **state)
{
    const cr_estimate N = size_from("chapman", 30, 12, 12);

    (void)state;
    assert_int_equal(N.status, CR_BOUNDARY);
    assert_near(N.value, 30, 0);
    assert_near(N.lower, 30, 0);
    assert_true(N.upper > 30 && isnan(size_from("chapman --ci wald", 30, 12, 12).upper));
}

/* At these sizes the exact limits are the normal ones. */
static void huge_counts_keep_their_accuracy(void **state)
{
    static const double counts[][3] = {{1e9, 1e9, 1e8}, {1e12, 1e12, 1e9}, {1e12, 1e8, 5e7}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(counts); i++) {
        const cr_estimate N = size_from("chapman", counts[i][0], counts[i][1], counts[i][2]);
        assert_close(N.value, counts[i][0] * counts[i][1] / counts[i][2], 1e-7);
        assert_close(N.upper - N.lower, 2 * 1.959964 * N.se, 1e-3);
        const cr_estimate binomial = size_from("bailey", counts[i][0], counts[i][1], counts[i][2]);
        assert_close(binomial.upper - binomial.lower, 2 * 1.959964 * binomial.se, 1e-3);
    }
    assert_close(size_from("petersen", 1e12, 1e12, 1).upper, 1e24 / -log(0.975), 1e-9);
}

static void every_corner_is_sensible(void **state)
{
    static const char *const lines[] = {"petersen", "chapman --ci lognormal", "bailey", "bailey --ci wald",
                                        "bailey-inverse"};
    static const double sizes[] = {1, 2, 7, 1e4, 1e9, 1e12};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(sizes) * CR_COUNT(sizes); i++) {
        const double a = sizes[i / CR_COUNT(sizes)];
        const double n = sizes[i % CR_COUNT(sizes)];
        const double recaptures[] = {0, 1, fmin(a, n) - 1, fmin(a, n)};
        for (size_t k = 0; k < CR_COUNT(recaptures) * CR_COUNT(lines); k++) {
            const double r = recaptures[k / CR_COUNT(lines)];
            if (r > 0 || k % CR_COUNT(lines) != 4) {
                const cr_estimate N = size_from(lines[k % CR_COUNT(lines)], a, n, r);
                assert_false(N.value < a + n - r || N.lower < a + n - r);
            }
        }
    }
}

static void impossible_counts_are_refused(void **state)
{
    (void)state;
    assert_fit_refused(NULL, "chapman --marked 5 --caught 20 --recaptured 7", CAPRECAP_ERROR_DATA, "the 5 marked");
    assert_fit_refused(NULL, "bailey --marked 0 --caught 5 --recaptured 0", CAPRECAP_ERROR_DATA, "both samples");
    assert_fit_refused(NULL, "bailey --marked 5 --caught 0 --recaptured 0", CAPRECAP_ERROR_DATA, "both samples");
    assert_fit_refused(NULL, "bailey-inverse --marked 5 --caught 5 --recaptured 0", CAPRECAP_ERROR_DATA, "inverse");
}

static void every_failed_allocation_is_reported(void **state)
{
    (void)state;
    assert_fit_survives_failed_allocations(NULL, "petersen --marked 50 --caught 40 --recaptured 0");
    assert_fit_survives_failed_allocations(NULL, "bailey --marked 50 --caught 40 --recaptured 3");
}

/* Of 60 animals 40 go back, and 12 new ones follow: 72 are seen. Those that were left number about 40 * 42 / 30. */
static void animals_lost_from_the_first_sample_are_left_out_with_a_warning(void **state)
{
    static const char *const lines[] = {"petersen", "chapman --ci wald", "bailey --ci lognormal", "bailey-inverse"};
    caprecap_dataset *with_losses = tally_of(2, COUNTS(60, 20), COUNTS(0, 10), COUNTS(40, 20));
    caprecap_dataset *without = tally_of(2, COUNTS(40, 20), COUNTS(0, 10), COUNTS(40, 20));

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(with_losses, lines[i]);
        assert_near(estimate_of(fit, "N", 0).value, size_of(without, lines[i]).value, 0);
        assert_near(estimate_of(fit, "N", 0).lower, size_of(without, lines[i]).lower, 0);
        assert_true(has_warning(fit, "leave out the animals that were not released on occasion 1"));
        caprecap_result_free(fit);
    }
    assert_near(size_of(with_losses, "petersen").value, 80, 1e-9);
    caprecap_dataset_free(with_losses);
    caprecap_dataset_free(without);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_match_published_ones),
        cmocka_unit_test(exact_limits_match_a_search_through_every_size),
        cmocka_unit_test(a_probability_equal_to_the_tail_is_outside_the_limits),
        cmocka_unit_test(biases_are_those_that_bailey_states),
        cmocka_unit_test(inverse_sampling_is_unbiased_with_the_stated_variance),
        cmocka_unit_test(binomial_limits_leave_the_tail_beyond_them),
        cmocka_unit_test(no_recaptures_still_give_a_lower_limit),
        cmocka_unit_test(a_wholly_marked_catch_is_on_the_boundary),
        cmocka_unit_test(huge_counts_keep_their_accuracy),
        cmocka_unit_test(every_corner_is_sensible),
        cmocka_unit_test(impossible_counts_are_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
        cmocka_unit_test(animals_lost_from_the_first_sample_are_left_out_with_a_warning),
    };
    return RUN_TESTS(tests);
}
