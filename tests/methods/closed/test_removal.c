/* The removal estimators, against their likelihoods at every whole N, and on catches that tell nothing. */
#include "numeric/special.h"
#include "support/catches.h"

static const char *const lines[] = {"removal", "removal --estimator carle-strub", "closed --model Mb"};

/* Carle and Strub (1978), to the digits that they print. */
static void estimates_match_published_ones(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(38, 26, 12), NULL, NULL);
    caprecap_result *fit = fit_of(data, "removal --estimator carle-strub");

    (void)state;
    assert_near(estimate_of(fit, "N", 0).value, 91, 0);
    assert_near(estimate_of(fit, "N", 0).se, 9.7, 0.05);
    assert_near(estimate_of(fit, "p", 3).value, 0.444, 0.0005);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Two catches give N = u1^2 / (u1 - u2), with the variance u1^2 u2^2 (u1 + u2) / (u1 - u2)^4. */
static void two_catches_have_the_closed_form_at_any_size(void **state)
{
    static const double catches[][2] = {{6e3, 4e3}, {1e9, 5e8}, {1e9, 0.999e9}, {1e12, 1e11}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(catches); i++) {
        const double u1 = catches[i][0];
        const double u2 = catches[i][1];
        caprecap_dataset *data = tally_of(2, catches[i], NULL, NULL);
        for (size_t k = 0; k < CR_COUNT(lines); k++) {
            const cr_estimate N = size_of(data, lines[k]);
            assert_close(N.value, u1 * u1 / (u1 - u2), 3e-3);
            assert_close(N.se, u1 * u2 * sqrt(u1 + u2) / pow(u1 - u2, 2), 1e-2);
            assert_close(N.upper - N.lower, 2 * 1.959964 * N.se, 2e-2);
        }
        caprecap_dataset_free(data);
    }
}

/* The whole N at which the likelihood, averaged over a uniform p, first falls. */
static double best_average(double K, double D, double X)
{
    double previous = -INFINITY;

    for (int unseen = 0;; unseen++) {
        const double N = D + unseen;
        const double misses = K * N - X - D;
        const double loglik =
            cr_log_gamma(N + 1) - cr_log_gamma(N - D + 1) + cr_log_gamma(misses + 1) - cr_log_gamma(misses + D + 2);
        if (loglik < previous - 1e-11) {
            return N - 1;
        }
        previous = loglik;
    }
}

static double first_past_zippin(double K, double D, double X)
{
    double N = D;

    while ((N + 0.5) * pow(1 - D / (K * N - X), K) >= N - D + 0.5) {
        N++;
    }
    return N;
}

static void estimates_match_a_search_through_every_size(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t trial = 0; trial < 300; trial++) {
        const size_t K = 2 + trial % 5;
        double u[6];
        double D = 0;
        double X = 0;
        for (size_t j = 0; j < K; j++) {
            u[j] = (j == 0) + cr_random_binomial(&random, 40 - D, trial % 2 == 0 ? 0.15 : 0.5);
            X += D;
            D += u[j];
        }
        caprecap_dataset *data = tally_of(K, u, NULL, NULL);
        const cr_estimate N = size_of(data, "removal");
        assert_near(size_of(data, lines[1]).value, best_average((double)K, D, X), 0);
        if (2 * X > (double)(K - 1) * D) {
            const cr_estimate profile = size_of(data, "closed --model Mb");
            assert_near(N.value, first_past_zippin((double)K, D, X), 0);
            assert_near(N.lower, fmin(N.value, profile.lower), 0);
            assert_near(N.upper, fmax(N.value, profile.upper), 0);
        } else {
            assert_int_equal(N.status, CR_UNDEFINED);
        }
        caprecap_dataset_free(data);
    }
}

static void rising_or_level_catches_have_no_estimate(void **state)
{
    static const double catches[][3] = {{100, 75, 240}, {7, 7, 7}, {0, 5, 0}, {0, 0, 1}, {1e9, 1e9, 1e9}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(catches) * CR_COUNT(lines); i++) {
        caprecap_dataset *data = tally_of(3, catches[i / CR_COUNT(lines)], NULL, NULL);
        caprecap_result *fit = fit_of(data, lines[i % CR_COUNT(lines)]);
        const cr_estimate N = estimate_of(fit, "N", 0);
        assert_true(has_warning(fit, "do not fall") && isnan(N.lower) && isnan(N.upper));
        if (i % CR_COUNT(lines) == 1) {
            assert_true(has_warning(fit, "do not rely on it"));
        } else {
            assert_int_equal(N.status, CR_UNDEFINED);
            assert_int_equal(estimate_of(fit, "p", 1).status, CR_UNDEFINED);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void catches_that_end_at_zero_are_on_the_boundary(void **state)
{
    static const double catches[][3] = {{4, 2, 0}, {6, 0, 0}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(catches) * CR_COUNT(lines); i++) {
        caprecap_dataset *data = tally_of(3, catches[i / CR_COUNT(lines)], NULL, NULL);
        const cr_estimate N = size_of(data, lines[i % CR_COUNT(lines)]);
        assert_int_equal(N.status, CR_BOUNDARY);
        assert_near(N.value, 6, 0);
        assert_near(N.lower, 6, 0);
        assert_true(N.upper > 6 && N.upper < 20);
        caprecap_dataset_free(data);
    }
}

static void no_catch_at_all_is_refused(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(0, 0, 0), NULL, NULL);

    (void)state;
    for (size_t k = 0; k < CR_COUNT(lines); k++) {
        assert_fit_refused(data, lines[k], CAPRECAP_ERROR_DATA, "no animal was caught");
    }
    caprecap_dataset_free(data);
}

static void slight_depletion_sets_no_upper_limit(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(20, 18, 17), NULL, NULL);
    caprecap_result *fit = fit_of(data, "removal");

    (void)state;
    assert_true(isinf(estimate_of(fit, "N", 0).upper) && has_warning(fit, "no upper limit"));
    assert_near(size_of(data, "removal --ci wald").lower, 55, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void only_first_captures_count(void **state)
{
    caprecap_dataset *removed = tally_of(3, COUNTS(38, 26, 12), NULL, COUNTS(0, 0, 0));
    caprecap_dataset *marked = tally_of(3, COUNTS(38, 46, 42), COUNTS(0, 20, 30), NULL);

    (void)state;
    assert_near(size_of(marked, "removal").value, size_of(removed, "removal").value, 0);
    assert_close(size_of(marked, "removal").upper, size_of(removed, "removal").upper, 1e-9);
    assert_fit_survives_failed_allocations(removed, "removal");
    caprecap_dataset_free(removed);
    caprecap_dataset_free(marked);
}

/* The manual's example. N! / (N - D)! p^D (1 - p)^(K N - X - D), at the best p, is highest at 154. */
static void zippins_rule_can_pass_the_peak(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(88, 35, 19), NULL, NULL);

    (void)state;
    assert_near(size_of(data, "removal").value, 155, 0);
    assert_near(size_of(data, "closed --model Mb --integer true").value, 154, 0);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_match_published_ones),
        cmocka_unit_test(two_catches_have_the_closed_form_at_any_size),
        cmocka_unit_test(estimates_match_a_search_through_every_size),
        cmocka_unit_test(rising_or_level_catches_have_no_estimate),
        cmocka_unit_test(catches_that_end_at_zero_are_on_the_boundary),
        cmocka_unit_test(no_catch_at_all_is_refused),
        cmocka_unit_test(slight_depletion_sets_no_upper_limit),
        cmocka_unit_test(only_first_captures_count),
        cmocka_unit_test(zippins_rule_can_pass_the_peak),
    };
    return RUN_TESTS(tests);
}
