/* The method 'closed': its profile, its options, and data that give no estimate. */
#include <stdio.h>

#include "numeric/special.h"
#include "support/catches.h"

static const char *const models[] = {"M0", "Mt", "Mb", "Mtb", "Mh", "Mth", "Mbh"};

static const char MIXED[] = "ch,freq\n10000,14\n01000,19\n00100,9\n00010,11\n00001,13\n11000,4\n01100,3\n10010,3\n"
                            "00101,2\n01001,4\n00011,2\n11100,2\n01011,3\n11010,2\n11011,4\n01111,3\n11111,3\n";

static const double CAUGHT[] = {67, 71, 78, 83, 72};
static const double RECAPTURED[] = {0, 15, 34, 48, 45};

static caprecap_result *fit_model(const caprecap_dataset *data, const char *model, const char *options)
{
    char line[100];

    snprintf(line, sizeof line, "closed --model %s %s", model, options);
    caprecap_result *fit = sound_fit_of(data, line);
    return fit;
}

/* Otis et al. (1978), for model Mt or else M0, on the counts above, in which 229 animals were seen. */
static double naive_profile(double N, bool time)
{
    double loglik = cr_log_gamma(N + 1) - cr_log_gamma(N - 229 + 1);

    for (size_t j = 0; j < 5; j++) {
        const double p = time ? CAUGHT[j] / N : 371 / (5 * N);
        loglik += CAUGHT[j] * log(p) + (N - CAUGHT[j]) * log(1 - p);
    }
    return loglik;
}

static void profile_and_limits_match_the_closed_forms(void **state)
{
    caprecap_dataset *data = tally_of(5, CAUGHT, RECAPTURED, NULL);

    (void)state;
    for (size_t time = 0; time < 2; time++) {
        caprecap_result *fit = fit_model(data, models[time], "--level 0.9");
        const caprecap_table *profile = caprecap_result_table(fit, "profile");
        const size_t rows = caprecap_table_row_count(profile);
        const cr_estimate N = estimate_of(fit, "N", 0);
        const double top = naive_profile(N.value, time);
        const double k = time ? 6 : 2;
        assert_near(naive_profile(N.value + 0.01, time), naive_profile(N.value - 0.01, time), 1e-8);
        assert_near(top - naive_profile(N.lower, time), 2.7055435 / 2, 1e-7);
        assert_near(top - naive_profile(N.upper, time), 2.7055435 / 2, 1e-7);
        assert_near(caprecap_result_number(fit, "aicc"), -2 * top + 2 * k + 2 * k * (k + 1) / (229 * 5 - k - 1), 1e-9);
        assert_true(cr_get_number(profile, "value", 0) < N.lower &&
                    cr_get_number(profile, "value", rows - 1) > N.upper);
        for (size_t row = 0; row < rows; row++) {
            assert_near(cr_get_number(profile, "loglik", row),
                        naive_profile(cr_get_number(profile, "value", row), time), 1e-9);
        }
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void a_whole_size_is_that_of_a_search_through_every_one(void **state)
{
    caprecap_dataset *data = tally_of(5, CAUGHT, RECAPTURED, NULL);
    caprecap_result *fit = fit_of(data, "closed --integer true");
    const cr_estimate N = estimate_of(fit, "N", 0);
    double best = 229;

    (void)state;
    while (naive_profile(best + 1, false) > naive_profile(best, false)) {
        best++;
    }
    const double line = naive_profile(best, false) - 3.841459 / 2;
    assert_near(N.value, best, 0);
    assert_true(naive_profile(N.lower, false) > line && naive_profile(N.lower - 1, false) < line);
    assert_true(naive_profile(N.upper, false) > line && naive_profile(N.upper + 1, false) < line);
    assert_close(estimate_of(fit, "p", 1).value, 371 / (5 * best), 1e-14);
    assert_close(N.se, size_of(data, "closed").se, 1e-14);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* A c-hat of 4 doubles each standard error, and takes the profile as far as the level of twice the z does. */
static void c_hat_widens_all_limits(void **state)
{
    caprecap_dataset *data = data_from(MIXED, "");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(models); i++) {
        caprecap_result *plain = fit_model(data, models[i], "--level 0.6826894921370859");
        caprecap_result *wide = fit_model(data, models[i], "--level 0.3829249225480262 --c-hat 4");
        assert_close(estimate_of(wide, "N", 0).se, 2 * estimate_of(plain, "N", 0).se, 1e-9);
        assert_close(estimate_of(wide, "N", 0).lower, estimate_of(plain, "N", 0).lower, 1e-7);
        assert_close(estimate_of(wide, "p", 2).upper, estimate_of(plain, "p", 2).upper, 1e-9);
        assert_near(caprecap_result_number(wide, "qaicc") - caprecap_result_number(plain, "aicc"),
                    1.5 * caprecap_result_number(plain, "loglik"), 1e-9);
        caprecap_result_free(plain);
        caprecap_result_free(wide);
    }
    caprecap_dataset_free(data);
}

static void a_known_probability_needs_no_recaptures(void **state)
{
    caprecap_dataset *data = tally_of(2, COUNTS(500, 250), NULL, NULL);
    caprecap_result *fit = fit_of(data, "closed --fix p=0.5");

    (void)state;
    assert_near(estimate_of(fit, "N", 0).value, 750 / 0.75 - 0.5, 0.01);
    assert_close(estimate_of(fit, "N", 0).se, sqrt(1000 * 0.25 / 0.75), 1e-3);
    assert_int_equal(estimate_of(fit, "p", 2).status, CR_FIXED);
    assert_near(caprecap_result_number(fit, "parameters"), 1, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void an_occasion_without_trapping_can_be_fixed_away(void **state)
{
    caprecap_dataset *data = tally_of(3, COUNTS(40, 36, 30), COUNTS(0, 12, 19), NULL);
    caprecap_dataset *gap = tally_of(4, COUNTS(40, 0, 36, 30), COUNTS(0, 0, 12, 19), NULL);
    caprecap_result *fit = fit_of(gap, "closed --model Mt");

    (void)state;
    assert_close(size_of(gap, "closed --fix p[2]=0").upper, size_of(data, "closed").upper, 1e-10);
    assert_close(size_of(gap, "closed --model Mb --fix p[2]=0;c[2]=0").se, size_of(data, "closed --model Mb").se, 1e-9);
    assert_close(estimate_of(fit, "N", 0).se, size_of(data, "closed --model Mt").se, 1e-10);
    assert_int_equal(estimate_of(fit, "p", 2).status, CR_BOUNDARY);
    assert_near(caprecap_result_number(fit, "parameters"), 5, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
    caprecap_dataset_free(gap);
}

static caprecap_dataset *group_of(const caprecap_dataset *data, size_t group)
{
    caprecap_dataset *part = cr_dataset_new(CR_DATA_HISTORIES, data->occasions, 1);

    for (size_t i = 0; i < data->history_count; i++) {
        cr_history history = data->histories[i];
        if (history.group == group) {
            history.group = 0;
            assert_true(cr_dataset_add_history(part, history, cr_captures(data, &history)));
        }
    }
    return part;
}

static void groups_are_fitted_apart_and_add_up(void **state)
{
    cr_random random = cr_random_stream(1, 7);
    caprecap_dataset *data = random_closed_histories(&random, (closed_study){6, 400, 1, 0.05, 2});

    (void)state;
    for (size_t i = 0; i < CR_COUNT(models); i++) {
        caprecap_result *whole = fit_model(data, models[i], "");
        double loglik = 0;
        double parameters = 0;
        for (size_t group = 0; group < 2; group++) {
            caprecap_dataset *part = group_of(data, group);
            caprecap_result *fit = fit_model(part, models[i], "");
            assert_close(estimate_in(whole, "N", 0, data->group_names[group]).lower, estimate_of(fit, "N", 0).lower, 0);
            loglik += caprecap_result_number(fit, "loglik");
            parameters += caprecap_result_number(fit, "parameters");
            caprecap_result_free(fit);
            caprecap_dataset_free(part);
        }
        assert_near(caprecap_result_number(whole, "loglik"), loglik, 1e-9);
        assert_near(caprecap_result_number(whole, "parameters"), parameters, 0);
        assert_near(cell_of(whole, "covariance", "f0:(Intercept):groupF", "f0:(Intercept):groupM"), 0, 0);
        assert_close(cell_of(whole, "covariance", "f0:(Intercept):groupM", "f0:(Intercept):groupM"),
                     pow(cell_of(whole, "coefficients", "f0:(Intercept):groupM", "se"), 2), 1e-12);
        caprecap_result_free(whole);
    }
    caprecap_dataset_free(data);
}

/* Every history of 4 occasions, as often as expected among 1e10 animals of two classes with p = 0.1 and 0.5. */
static void huge_counts_give_back_the_truth(void **state)
{
    caprecap_dataset *data = cr_dataset_new(CR_DATA_HISTORIES, 4, 1);

    (void)state;
    for (unsigned bits = 1; bits < 16; bits++) {
        cr_history history = {0};
        uint16_t marks[4];
        for (uint16_t j = 0; j < 4; j++) {
            marks[history.captures] = j;
            history.captures = (uint16_t)(history.captures + (bits >> j & 1U));
        }
        history.freq = round(6e9 * pow(0.1, history.captures) * pow(0.9, 4 - history.captures) + 4e9 / 16);
        assert_true(cr_dataset_add_history(data, history, marks));
    }
    for (size_t i = 0; i < CR_COUNT(models); i++) {
        caprecap_result *fit = fit_model(data, models[i], "");
        const cr_estimate N = estimate_of(fit, "N", 0);
        assert_close(N.upper - N.lower, 2 * 1.959964 * N.se, 1e-2);
        if (i >= 4) {
            assert_near(N.value, 1e10, 0.01 * N.se);
            assert_near(estimate_of(fit, "pi", 0).value, 0.6, 1e-5);
        }
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void one_recapture_among_huge_catches_has_an_estimate(void **state)
{
    caprecap_dataset *data = tally_of(2, COUNTS(1e9, 1e9), COUNTS(0, 1), NULL);
    const cr_estimate N = size_of(data, "closed --model Mt");

    (void)state;
    assert_close(N.value, 1e18, 1e-4);
    assert_close(N.lower, 1e18 / 4.40299, 1e-3); /* The profile limits of a Poisson mean, from a count of 1. */
    assert_close(N.upper, 1e18 / 0.0570589, 1e-3);
    caprecap_dataset_free(data);
}

static void no_recaptures_leave_only_model_mb(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n1000,20\n0100,12\n0010,7\n0001,4\n", "");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(models); i++) {
        caprecap_result *fit = fit_model(data, models[i], "");
        assert_int_equal(estimate_of(fit, "N", 0).status, i == 2 ? CR_OK : CR_UNDEFINED);
        assert_true(i == 2 || (has_warning(fit, "recaptured") && isnan(caprecap_result_number(fit, "loglik"))));
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void a_likelihood_without_a_maximum_gives_no_estimate(void **state)
{
    caprecap_dataset *data = tally_of(4, COUNTS(20, 35, 50, 70), COUNTS(0, 10, 20, 30), NULL);
    caprecap_result *fit = fit_model(data, "Mtb", "");

    (void)state;
    assert_int_equal(estimate_of(fit, "N", 0).status, CR_UNDEFINED);
    assert_true(has_warning(fit, "does not fall however large"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void animals_that_are_all_alike_have_one_class(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n1100,9\n0011,9\n1010,8\n0101,8\n1000,3\n0001,3\n", "");
    caprecap_result *fit = fit_model(data, "Mh", "");
    const cr_estimate N = estimate_of(fit, "N", 0);

    (void)state;
    assert_int_equal(estimate_of(fit, "pi", 0).status, CR_CONFOUNDED);
    assert_close(N.value, size_of(data, "closed").value, 0);
    assert_true(has_warning(fit, "second class"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void what_cannot_be_done_is_refused(void **state)
{
    caprecap_dataset *tally = tally_of(2, COUNTS(9, 9), COUNTS(0, 3), NULL);
    caprecap_dataset *three = data_from("ch\n101\n011\n", "");
    caprecap_dataset *data = data_from(MIXED, "");

    (void)state;
    assert_fit_refused(tally, "closed --model Mh", CAPRECAP_ERROR_DATA, "needs capture histories");
    assert_fit_refused(tally, "closed --model Mtb", CAPRECAP_ERROR_DATA, "at least 3 occasions");
    assert_fit_refused(three, "closed --model Mbh", CAPRECAP_ERROR_DATA, "at least 4 occasions");
    assert_fit_refused(data, "closed --fix p[2]=0", CAPRECAP_ERROR_DATA, "makes the data impossible");
    assert_fit_refused(data, "closed --fix c=0.5", CAPRECAP_ERROR_USAGE, "no such parameter");
    assert_fit_refused(data, "closed --model Mh --fix pi=1", CAPRECAP_ERROR_USAGE, "only one class");
    caprecap_dataset_free(tally);
    caprecap_dataset_free(three);
    caprecap_dataset_free(data);
}

static caprecap_status attempt_binding(void *data, caprecap_error **error)
{
    caprecap_options *options = NULL;
    caprecap_model *model = NULL;

    caprecap_status status = caprecap_options_new(&options, error);
    if (status == CAPRECAP_OK) {
        status = caprecap_options_parse(options, "--model Mbh", error);
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_model_new(data, "closed", options, &model, error);
    }
    caprecap_model_free(model);
    caprecap_options_free(options);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    caprecap_dataset *data = data_from(MIXED, "");

    (void)state;
    assert_fit_survives_failed_allocations(data, "closed --model Mtb --fix p[2]=0.3 --integer true");
    assert_fit_survives_failed_allocations(data, "closed --model Mh --integer true");
    assert_survives_failed_allocations(attempt_binding, data, CAPRECAP_OK);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(profile_and_limits_match_the_closed_forms),
        cmocka_unit_test(a_whole_size_is_that_of_a_search_through_every_one),
        cmocka_unit_test(c_hat_widens_all_limits),
        cmocka_unit_test(a_known_probability_needs_no_recaptures),
        cmocka_unit_test(an_occasion_without_trapping_can_be_fixed_away),
        cmocka_unit_test(groups_are_fitted_apart_and_add_up),
        cmocka_unit_test(huge_counts_give_back_the_truth),
        cmocka_unit_test(one_recapture_among_huge_catches_has_an_estimate),
        cmocka_unit_test(no_recaptures_leave_only_model_mb),
        cmocka_unit_test(a_likelihood_without_a_maximum_gives_no_estimate),
        cmocka_unit_test(animals_that_are_all_alike_have_one_class),
        cmocka_unit_test(what_cannot_be_done_is_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
