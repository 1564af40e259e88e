/* Schnabel's method, and Schumacher and Eschmeyer's. */
#include "numeric/special.h"
#include "support/catches.h"

/* The sunfish of Krebs (1989), Ecological Methodology, p. 32. Some died on capture. */
static caprecap_dataset *sunfish(void)
{
    return tally_of(14, COUNTS(10, 27, 17, 7, 1, 5, 6, 15, 9, 18, 16, 5, 7, 19),
                    COUNTS(0, 0, 0, 0, 0, 0, 2, 1, 5, 5, 4, 2, 2, 3),
                    COUNTS(10, 27, 17, 7, 1, 5, 6, 15, 9, 18, 14, 5, 6, 0));
}

static double poisson_at_most(int count, double mean)
{
    double sum = 0;

    for (int k = 0; k <= count; k++) {
        sum += exp(k * log(mean) - mean - cr_log_gamma(k + 1));
    }
    return sum;
}

static void estimates_match_published_ones(void **state)
{
    caprecap_dataset *data = sunfish();

    (void)state;
    assert_close(size_of(data, "schnabel").value, 447.5, 1e-14);
    assert_close(size_of(data, "schnabel --correction chapman").value, 10740.0 / 25, 1e-14);
    assert_close(size_of(data, "schumacher-eschmeyer").value, 970296.0 / 2294, 1e-14);
    caprecap_dataset_free(data);
}

static void poisson_limits_leave_the_tail_beyond_them(void **state)
{
    caprecap_dataset *data = sunfish();
    const cr_estimate N = size_of(data, "schnabel --level 0.9");

    (void)state;
    assert_near(poisson_at_most(24, 10740 / N.lower), 0.05, 1e-10);
    assert_near(poisson_at_most(23, 10740 / N.upper), 0.95, 1e-10);
    assert_close(size_of(data, "schnabel --level 0.9 --correction chapman").upper, N.upper, 0);
    caprecap_dataset_free(data);
}

static void wald_limits_are_symmetric_in_the_reciprocal(void **state)
{
    caprecap_dataset *data = sunfish();
    caprecap_dataset *few = tally_of(3, COUNTS(20, 20, 20), COUNTS(0, 1, 2), NULL);
    const cr_estimate N = size_of(data, "schnabel --ci wald");

    (void)state;
    assert_close(N.se, 447.5 / sqrt(24), 1e-12);
    assert_close(1 / N.lower, (24 + 1.959964 * sqrt(24)) / 10740, 1e-7);
    assert_close(1 / N.upper, (24 - 1.959964 * sqrt(24)) / 10740, 1e-7);
    assert_true(isinf(size_of(few, "schnabel --ci wald").upper));
    caprecap_dataset_free(data);
    caprecap_dataset_free(few);
}

/* R 4.2.2: confint(lm(m / n ~ 0 + M, weights = n)) over the 13 occasions with marks at large. */
static void regression_limits_match_a_weighted_regression(void **state)
{
    caprecap_dataset *data = sunfish();
    const cr_estimate N = size_of(data, "schumacher-eschmeyer");

    (void)state;
    assert_close(1 / N.upper, 1.3913260264e-03, 1e-9);
    assert_close(1 / N.lower, 3.3371279712e-03, 1e-9);
    caprecap_dataset_free(data);
}

static void two_occasions_give_petersens_estimate(void **state)
{
    caprecap_dataset *data = tally_of(2, COUNTS(80, 60), COUNTS(0, 12), NULL);
    caprecap_result *fit = fit_of(data, "schumacher-eschmeyer");
    const cr_estimate N = estimate_of(fit, "N", 0);

    (void)state;
    assert_close(size_of(data, "schnabel").value, 400, 1e-15);
    assert_close(N.value, 400, 1e-15);
    assert_true(isnan(N.se) && isnan(N.lower) && isnan(N.upper) && has_warning(fit, "scatter"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void no_recaptures_give_only_a_lower_limit(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(20, 20, 20), NULL, NULL);
    const cr_estimate N = size_of(data, "schnabel");

    (void)state;
    assert_int_equal(N.status, CR_UNDEFINED);
    assert_close(N.lower, 1200 / -log(0.025), 1e-10);
    assert_true(isinf(N.upper));
    assert_close(size_of(data, "schnabel --correction chapman").value, 1200, 1e-15);
    assert_int_equal(size_of(data, "schumacher-eschmeyer").status, CR_UNDEFINED);
    caprecap_dataset_free(data);
}

static void no_limit_lies_below_the_animals_seen(void **state)
{
    caprecap_dataset *data = tally_of(4, COUNTS(10, 10, 10, 10), COUNTS(0, 9, 10, 10), NULL);
    const cr_estimate N = size_of(data, "schnabel");

    (void)state;
    assert_true(N.value > 11);
    assert_near(N.lower, 11, 0);
    caprecap_dataset_free(data);
}

static void huge_counts_keep_their_accuracy(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(1e9, 1e9, 1e9), COUNTS(0, 1e8, 1.9e8 + 1e4), NULL);
    const cr_estimate N = size_of(data, "schnabel");

    (void)state;
    assert_close(N.value, 2.9e18 / (2.9e8 + 1e4), 1e-14);
    assert_close(N.upper - N.lower, 2 * 1.959964 * N.se, 1e-4);
    assert_close(size_of(data, "schumacher-eschmeyer").value, 1e10, 1e-4);
    caprecap_dataset_free(data);
}

static void groups_are_fitted_apart(void **state)
{
    caprecap_dataset *data = data_from("group,occasion,caught,recaptured\nA,1,80,0\nA,2,60,12\nB,1,9,0\nB,2,9,0\n", "");
    caprecap_result *fit = fit_of(data, "schnabel");

    (void)state;
    assert_close(estimate_in(fit, "N", 0, "A").value, 400, 1e-15);
    assert_int_equal(estimate_in(fit, "N", 0, "B").status, CR_UNDEFINED);
    assert_true(has_warning(fit, "group B: no marked animal"));
    assert_fit_survives_failed_allocations(data, "schnabel");
    assert_fit_survives_failed_allocations(data, "schumacher-eschmeyer");
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void what_cannot_be_done_is_refused(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(20, 10, 5), NULL, COUNTS(0, 0, 0));

    (void)state;
    assert_fit_refused(data, "schnabel", CAPRECAP_ERROR_DATA, "use 'removal'");
    assert_fit_refused(data, "schumacher-eschmeyer", CAPRECAP_ERROR_DATA, "use 'removal'");
    assert_fit_refused(data, "schumacher-eschmeyer --correction chapman", CAPRECAP_ERROR_USAGE, "correction");
    assert_fit_refused(data, "schnabel --c-hat 2", CAPRECAP_ERROR_USAGE, "c-hat");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_match_published_ones),
        cmocka_unit_test(poisson_limits_leave_the_tail_beyond_them),
        cmocka_unit_test(wald_limits_are_symmetric_in_the_reciprocal),
        cmocka_unit_test(regression_limits_match_a_weighted_regression),
        cmocka_unit_test(two_occasions_give_petersens_estimate),
        cmocka_unit_test(no_recaptures_give_only_a_lower_limit),
        cmocka_unit_test(no_limit_lies_below_the_animals_seen),
        cmocka_unit_test(huge_counts_keep_their_accuracy),
        cmocka_unit_test(groups_are_fitted_apart),
        cmocka_unit_test(what_cannot_be_done_is_refused),
    };
    return RUN_TESTS(tests);
}
