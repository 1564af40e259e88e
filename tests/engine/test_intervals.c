/* Profile, bootstrap and posterior limits, and predictions. Their coverage is in the statistical suite. */
#include "core/number.h"
#include "numeric/special.h"
#include "support/likelihood.h"
#include "support/sense.h"
#include "support/study.h"

static const double DROP = 1.920729410347062; /* Half the 95% point of chi-square. */

static const char SCENARIO[] = "--size 200 --occasion-count 5 --phi 0.75 --p 0.45";

/* With p fixed at 1, survival is one binomial: 12 of 40. */
static const char BINOMIAL[] = "ch,freq\n11,12\n10,28\n";

static double loglik_with(const caprecap_dataset *data, const char *line, const char *name, double value)
{
    cr_text fixed = {0};

    cr_text_printf(&fixed, "%s --fix %s=%s", line, name, cr_significant(value, 15).text);
    caprecap_result *fit = fit_of(data, cr_text_string(&fixed));
    const double loglik = caprecap_result_number(fit, "loglik");
    caprecap_result_free(fit);
    cr_text_free(&fixed);
    return loglik;
}

static void profile_limits_are_where_a_fixed_value_loses_enough(void **state)
{
    static const char *const lines[] = {"cjs --phi ~time --ci profile", "popan --phi ~time --ci profile",
                                        "batch --phi ~time --ci profile", "batch-popan --phi ~time --ci profile"};
    caprecap_dataset *data = simulated("%s", SCENARIO);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(data, lines[i]);
        const double height = caprecap_result_number(fit, "loglik") - DROP;
        assert_near(loglik_with(data, lines[i], "phi[2]", estimate_of(fit, "phi", 2).lower), height, 1e-4);
        assert_near(loglik_with(data, lines[i], "p", estimate_of(fit, "p", 2).upper), height, 1e-4);
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

/* Holds the lower limit of every occasion to a fit with that value fixed. Returns how many are 0. */
static int check_lower_limits(const char *scenario, int seed, const char *line, const char *name)
{
    caprecap_dataset *data = simulated("%s --occasion-count 7 --seed %d", scenario, seed);
    cr_arena arena = {0};
    caprecap_result *fit = fit_of(data, cr_format(&arena, "%s --ci profile", line));
    const double height = caprecap_result_number(fit, "loglik") - DROP;
    int zeros = 0;

    for (size_t occasion = 2; occasion < 7; occasion++) {
        const double lower = estimate_of(fit, name, occasion).lower;
        const double loglik = loglik_with(data, line, cr_format(&arena, "%s[%zu]", name, occasion), lower);
        assert_near(lower == 0 ? fmin(loglik, height) : loglik, height, 1e-3);
        zeros += lower == 0;
    }
    cr_arena_free(&arena);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
    return zeros;
}

/* A share that may as well be 0 has that as its lower limit, however far the walk must go. */
static void profile_limits_of_entry_reach_zero_where_they_should(void **state)
{
    int zeros = 0;

    (void)state;
    for (int seed = 1; seed <= 12; seed++) {
        zeros += check_lower_limits("--size 150 --phi 0.75 --p 0.5", seed, "popan --pent ~time", "pent");
    }
    assert_in_range(zeros, 3, 50);
}

/* With survival this high, some interval's is nearly always estimated at 1. */
static void a_profile_lets_other_values_leave_their_boundary(void **state)
{
    (void)state;
    for (int seed = 21; seed <= 60; seed++) {
        check_lower_limits("--size 155 --phi 0.96 --p 0.33", seed, "cjs --phi ~time", "phi");
    }
}

/* All 30 came back, so the lower limit solves 30 ln phi = -1.92. */
static void the_profile_gives_limits_on_a_boundary(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n11,30\n", NULL);
    caprecap_result *fit = fit_of(data, "cjs --fix p=1 --ci profile");

    (void)state;
    assert_int_equal(estimate_of(fit, "phi", 1).status, CR_BOUNDARY);
    assert_close(estimate_of(fit, "phi", 1).lower, exp(-1.9207294 / 30), 1e-5);
    assert_near(estimate_of(fit, "phi", 1).upper, 1, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* The binomial's own quantiles are 7 and 18 of 40. */
static void the_bootstrap_finds_the_sampling_distribution(void **state)
{
    caprecap_dataset *data = data_from(BINOMIAL, NULL);
    caprecap_result *fit = fit_of(data, "cjs --fix p=1 --ci bootstrap --resamples 4000 --level 0.93");
    const cr_estimate phi = estimate_of(fit, "phi", 1);

    (void)state;
    assert_close(phi.se, sqrt(0.3 * 0.7 / 40), 0.04);
    assert_near(phi.lower, 7.0 / 40, 1e-4);
    assert_near(phi.upper, 17.5 / 40, 0.5 / 40 + 1e-4);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void the_posterior_matches_a_sum_over_a_grid(void **state)
{
    enum { POINTS = 100 };
    caprecap_dataset *data = simulated("%s --to batch", SCENARIO);
    caprecap_model *model = model_of(data, "batch");
    caprecap_result *fit = fit_of(data, "batch --ci posterior --iterations 3000");
    double moments[3] = {0};

    (void)state;
    for (int i = 0; i < POINTS; i++) {
        const double phi = (i + 0.5) / POINTS;
        for (int j = 0; j < POINTS; j++) {
            const double density = exp(loglik_at(model, (double[]){cr_logit(phi), cr_logit((j + 0.5) / POINTS)}, NULL));
            moments[0] += density;
            moments[1] += density * phi;
            moments[2] += density * phi * phi;
        }
    }
    const double mean = moments[1] / moments[0];
    const double sd = sqrt(moments[2] / moments[0] - mean * mean);
    const double size = cell_of(fit, "estimates", "phi", "ess");
    assert_true(size > 2000);
    assert_near(cell_of(fit, "estimates", "phi", "posterior_mean"), mean, 4 * sd / sqrt(size));
    assert_close(estimate_of(fit, "phi", 1).se, sd, 0.04);
    assert_near(cell_of(fit, "estimates", "phi", "r_hat"), 1, 0.01);
    assert_int_equal(caprecap_table_row_count(caprecap_result_table(fit, "draws")), 4 * 3000);
    caprecap_result_free(fit);
    caprecap_model_free(model);
    caprecap_dataset_free(data);
}

static void threads_change_nothing_and_the_seed_does(void **state)
{
    static const char *const lines[] = {"popan --ci bootstrap --resamples 50", "batch --ci posterior --iterations 100"};
    static const char *const variants[] = {"--threads 1", "--threads 3", "--seed 2"};
    caprecap_dataset *data = simulated("%s", SCENARIO);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fits[CR_COUNT(variants)];
        for (size_t v = 0; v < CR_COUNT(variants); v++) {
            cr_text line = {0};
            cr_text_printf(&line, "%s %s", lines[i], variants[v]);
            fits[v] = fit_of(data, cr_text_string(&line));
            cr_text_free(&line);
        }
        assert_same_result(fits[0], fits[1]);
        assert_true(estimate_of(fits[0], "N", 2).lower != estimate_of(fits[2], "N", 2).lower);
        for (size_t v = 0; v < CR_COUNT(variants); v++) {
            caprecap_result_free(fits[v]);
        }
    }
    caprecap_dataset_free(data);
}

static void long_runs_can_be_cancelled(void **state)
{
    caprecap_dataset *data = simulated("%s", SCENARIO);

    (void)state;
    assert_fit_can_be_cancelled(data, "batch --ci bootstrap --resamples 100000", 5);
    assert_fit_can_be_cancelled(data, "cjs --ci posterior --iterations 100000", 5);
    caprecap_dataset_free(data);
}

static void a_factor_is_predicted_at_each_level_unasked(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *fit = fit_of(data, "cjs --phi ~sex");
    const caprecap_table *table = caprecap_result_table(fit, "predictions");
    const size_t last = caprecap_table_row_count(table) - 1;
    const double male = cell_of(fit, "coefficients", "phi:(Intercept)", "estimate") +
                        cell_of(fit, "coefficients", "phi:sexM", "estimate");

    (void)state;
    assert_string_equal(cr_get_text(table, "at", 0), "sex=F");
    assert_string_equal(cr_get_text(table, "at", last), "sex=M");
    assert_close(cr_get_number(table, "estimate", last), cr_logistic(male), 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void predictions_follow_from_the_coefficients(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *fit = fit_of(data, "cjs --phi ~mass --at mass=2,-1");
    const caprecap_table *table = caprecap_result_table(fit, "predictions");
    const double logit = cell_of(fit, "coefficients", "phi:(Intercept)", "estimate") +
                         2 * cell_of(fit, "coefficients", "phi:mass", "estimate");
    const double variance = cell_of(fit, "covariance", "phi:(Intercept)", "phi:(Intercept)") +
                            4 * cell_of(fit, "covariance", "phi:mass", "phi:(Intercept)") +
                            4 * cell_of(fit, "covariance", "phi:mass", "phi:mass");

    (void)state;
    assert_int_equal(caprecap_table_row_count(table), 2 * 2 * 5);
    assert_string_equal(cr_get_text(table, "at", 0), "mass=2");
    assert_close(cr_get_number(table, "estimate", 0), cr_logistic(logit), 1e-12);
    assert_close(cr_get_number(table, "upper", 0), cr_logistic(logit + 1.959963984540054 * sqrt(variance)), 1e-10);
    assert_fit_refused(data, "cjs --at mass=1", CAPRECAP_ERROR_USAGE, "no covariate of the formulas");
    assert_fit_refused(data, "cjs --phi ~sex --at sex=X", CAPRECAP_ERROR_USAGE, "one of its values");
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void survives_failed_allocations(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n111,9\n101,4\n110,6\n100,20\n011,5\n010,9\n", NULL);

    (void)state;
    assert_fit_survives_failed_allocations(data, "cjs --ci profile --threads 1");
    assert_fit_survives_failed_allocations(data, "batch --ci bootstrap --resamples 20 --threads 1");
    assert_fit_survives_failed_allocations(data, "cjs --ci posterior --iterations 100 --chains 1 --threads 1");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(profile_limits_are_where_a_fixed_value_loses_enough),
        cmocka_unit_test(profile_limits_of_entry_reach_zero_where_they_should),
        cmocka_unit_test(a_profile_lets_other_values_leave_their_boundary),
        cmocka_unit_test(the_profile_gives_limits_on_a_boundary),
        cmocka_unit_test(the_bootstrap_finds_the_sampling_distribution),
        cmocka_unit_test(the_posterior_matches_a_sum_over_a_grid),
        cmocka_unit_test(threads_change_nothing_and_the_seed_does),
        cmocka_unit_test(long_runs_can_be_cancelled),
        cmocka_unit_test(a_factor_is_predicted_at_each_level_unasked),
        cmocka_unit_test(predictions_follow_from_the_coefficients),
        cmocka_unit_test(survives_failed_allocations),
    };

    return RUN_TESTS(tests);
}
