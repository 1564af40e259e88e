#include "support/sense.h"

static const char STUDY[] = "ch,freq\n11111,12\n11011,9\n10110,14\n11100,25\n10100,16\n10010,5\n10000,120\n11000,40\n"
                            "01110,18\n01011,8\n01100,30\n01001,4\n01000,90\n00111,21\n00101,13\n00110,27\n00100,70\n"
                            "00011,35\n00010,80\n00001,75\n01100,-3\n00100,-4\n";

/* Jolly (1965), as in Seber (1982), Table 5.3, which was worked by hand. */
static void capsids_match_the_published_table(void **state)
{
    caprecap_dataset *data = shared_data("open-jolly-marray.csv", NULL);
    caprecap_result *fit = fit_of(data, "jolly-seber --correction none");

    (void)state;
    assert_near(estimate_of(fit, "M", 3).value, 170.54, 0.01);
    assert_near(estimate_of(fit, "N", 2).value, 511.2, 0.3);
    assert_near(estimate_of(fit, "N", 4).value, 963.0, 0.3);
    assert_near(estimate_of(fit, "phi", 2).value, 1.015, 0.001);
    assert_true(has_warning(fit, "phi is above 1"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* FSA 0.10.0, mrOpen(), with the two signs of its Manly limits put right. */
static void capsids_match_fsa(void **state)
{
    caprecap_dataset *data = shared_data("open-jolly-marray.csv", NULL);
    caprecap_result *fit = fit_of(data, "jolly-seber");
    const cr_estimate N = estimate_of(fit, "N", 2);
    const cr_estimate phi = estimate_of(fit, "phi", 2);

    (void)state;
    assert_string_equal(caprecap_result_text(fit, "ci"), "manly");
    assert_close(N.value, 466.2424, 1e-6);
    assert_close(N.se, 133.3062, 1e-6);
    assert_close(N.lower, 308.3686, 1e-6);
    assert_close(N.upper, 937.1549, 1e-6);
    assert_close(phi.se, 0.110379, 1e-5);
    assert_close(phi.lower, 0.8175219, 1e-6);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* At occasion 2: n = R = 239, m = 86, r = 109, z = 35. */
static void estimates_follow_from_the_counts(void **state)
{
    caprecap_dataset *data = data_from(STUDY, NULL);
    caprecap_result *fit = fit_of(data, "jolly-seber --level 0.9");
    const double M = 86 + 240.0 * 35 / 110;
    const cr_estimate N = estimate_of(fit, "N", 2);

    (void)state;
    assert_string_equal(caprecap_result_text(fit, "ci"), "wald");
    assert_close(N.value, 240 * M / 87, 1e-14);
    assert_close(N.upper, N.value + 1.644853627 * N.se, 1e-9);
    assert_close(estimate_of(fit, "p", 2).value, 86 / M, 1e-14);
    assert_close(estimate_of(fit, "phi", 1).value, M / 241, 1e-14);
    assert_int_equal(caprecap_table_row_count(caprecap_result_table(fit, "estimates")), 3 * 5 + 2 * 4);
    assert_int_equal(estimate_of(fit, "M", 1).status, CR_UNDEFINED);
    assert_int_equal(estimate_of(fit, "B", 1).status, CR_UNDEFINED);
    assert_int_equal(estimate_of(fit, "phi", 4).status, CR_UNDEFINED);
    assert_null(caprecap_result_warning(fit, 0));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void uncorrected_estimates_are_those_of_cjs(void **state)
{
    caprecap_dataset *data = data_from(STUDY, "--intervals 1,2,0.5,1");
    caprecap_result *jolly = fit_of(data, "jolly-seber --correction none");
    caprecap_result *cjs = fit_of(data, "cjs --phi ~time --p ~time");

    (void)state;
    for (size_t i = 1; i <= 3; i++) {
        assert_close(estimate_of(jolly, "phi", i).value, estimate_of(cjs, "phi", i).value, 1e-5);
        assert_close(estimate_of(jolly, "phi", i).se, estimate_of(cjs, "phi", i).se, 1e-4);
        assert_close(estimate_of(jolly, "p", i + 1).value, estimate_of(cjs, "p", i + 1).value, 1e-5);
        assert_close(estimate_of(jolly, "p", i + 1).se, estimate_of(cjs, "p", i + 1).se, 1e-4);
    }
    caprecap_result_free(cjs);
    caprecap_result_free(jolly);
    caprecap_dataset_free(data);
}

static void intervals_rescale_survival_alone_and_c_hat_every_variance(void **state)
{
    caprecap_dataset *data = data_from(STUDY, NULL);
    caprecap_dataset *slow = data_from(STUDY, "--intervals 1,2,1,1");
    caprecap_result *plain = fit_of(data, "jolly-seber");
    caprecap_result *scaled = fit_of(slow, "jolly-seber");
    caprecap_result *wide = fit_of(data, "jolly-seber --c-hat 4");
    const cr_estimate phi = estimate_of(plain, "phi", 2);

    (void)state;
    assert_close(estimate_of(scaled, "phi", 2).value, sqrt(phi.value), 1e-14);
    assert_close(estimate_of(scaled, "phi", 2).se, phi.se / (2 * sqrt(phi.value)), 1e-14);
    assert_close(estimate_of(scaled, "phi", 2).lower, sqrt(phi.lower), 1e-14);
    assert_close(estimate_of(scaled, "B", 2).value, estimate_of(plain, "B", 2).value, 0);
    assert_close(estimate_of(wide, "B", 2).se, 2 * estimate_of(plain, "B", 2).se, 1e-14);
    assert_true(estimate_of(wide, "phi", 2).lower < phi.lower);
    assert_true(estimate_of(wide, "N", 2).upper > estimate_of(plain, "N", 2).upper);
    caprecap_result_free(wide);
    caprecap_result_free(scaled);
    caprecap_result_free(plain);
    caprecap_dataset_free(slow);
    caprecap_dataset_free(data);
}

static void degenerate_counts_say_what_is_wrong(void **state)
{
    static const char none_missed[] = "ch,freq\n111,20\n110,20\n100,30\n010,30\n";
    static const char empty[] = "ch,freq\n1011,20\n1001,20\n1000,30\n0010,30\n";
    static const char none_again[] = "ch,freq\n101,20\n110,20\n100,30\n010,30\n";
    static const char none_marked[] = "ch,freq\n101,20\n011,20\n100,30\n010,30\n";
    static const struct {
        const char *data;
        const char *fit;
        const char *name;
        size_t occasion;
        cr_verdict status;
        double value;
        const char *words; /* In the reason, or else in a warning. */
    } cases[] = {
        {none_missed, "jolly-seber", "N", 2, CR_BOUNDARY, 70, "missed"},
        {none_missed, "jolly-seber", "p", 2, CR_BOUNDARY, 1, "missed"},
        {empty, "jolly-seber", "N", 2, CR_UNDEFINED, 0, "released at occasion 2"},
        {empty, "jolly-seber", "phi", 1, CR_UNDEFINED, 0, "released at occasion 2"},
        {empty, "jolly-seber", "B", 2, CR_UNDEFINED, 0, "released at occasion 2"},
        {none_again, "jolly-seber", "M", 2, CR_OK, 1040, "occasion 2: no marked animal was caught, or none"},
        {none_again, "jolly-seber --correction none", "M", 2, CR_UNDEFINED, 0, "released at occasion 2"},
        {none_marked, "jolly-seber", "p", 2, CR_OK, 0, "no standard error"},
        {none_marked, "jolly-seber --correction none", "N", 2, CR_UNDEFINED, 0, "no marked animal was caught at"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i].data, NULL);
        caprecap_result *fit = fit_of(data, cases[i].fit);
        const cr_estimate x = estimate_of(fit, cases[i].name, cases[i].occasion);
        assert_int_equal(x.status, cases[i].status);
        assert_true(isnan(x.se) && (x.status == CR_UNDEFINED ? isnan(x.value) : x.value == cases[i].value));
        if (x.status == CR_OK) {
            assert_true(has_warning(fit, cases[i].words));
        } else {
            assert_contains(x.reason, cases[i].words);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void random_tables_give_sense(void **state)
{
    static const char *const lines[] = {
        "jolly-seber",
        "jolly-seber --correction none --c-hat 2.5",
        "jolly-seber --level 0.5",
        "jolly-seber --ci jackknife --subsamples 2",
        "jolly-seber --ci jackknife --subsamples 7 --correction none",
    };
    cr_random random = cr_random_stream(3, 0);

    (void)state;
    for (size_t trial = 0; trial < 1000; trial++) {
        caprecap_dataset *data = random_histories(&random, 3 + trial % 6, trial % 7 == 0 ? 1e12 : 5);
        caprecap_result *fit = sensible_fit_of(data, lines[trial % CR_COUNT(lines)]);
        const cr_estimate N = estimate_of(fit, "N", 2);
        const double caught = cr_get_number(caprecap_result_table(fit, "captures"), "caught", 1);
        assert_false(N.value < caught * (1 - 1e-15) || estimate_of(fit, "p", 2).value > 1);
        assert_false(trial % CR_COUNT(lines) < 2 && N.lower < caught);
        assert_true(N.se > 0 || caprecap_result_warning(fit, 0) != NULL);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void refusals_and_failed_allocations_are_clean(void **state)
{
    caprecap_dataset *data = data_from(STUDY, NULL);
    caprecap_dataset *sparse = data_from("ch,sex\n1011,F\n1101,F\n0110,M\n", "--group-by sex");
    caprecap_dataset *two = data_from("ch\n11\n10\n", NULL);

    (void)state;
    assert_fit_refused(data, "jolly-seber --ci manly --level 0.9", CAPRECAP_ERROR_USAGE, "0.95");
    assert_fit_refused(two, "jolly-seber", CAPRECAP_ERROR_DATA, "3 occasions");
    assert_fit_survives_failed_allocations(sparse, "jolly-seber");
    assert_fit_survives_failed_allocations(data, "jolly-seber --ci jackknife --subsamples 3");
    caprecap_dataset_free(two);
    caprecap_dataset_free(sparse);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(capsids_match_the_published_table),
        cmocka_unit_test(capsids_match_fsa),
        cmocka_unit_test(estimates_follow_from_the_counts),
        cmocka_unit_test(uncorrected_estimates_are_those_of_cjs),
        cmocka_unit_test(intervals_rescale_survival_alone_and_c_hat_every_variance),
        cmocka_unit_test(degenerate_counts_say_what_is_wrong),
        cmocka_unit_test(random_tables_give_sense),
        cmocka_unit_test(refusals_and_failed_allocations_are_clean),
    };
    return RUN_TESTS(tests);
}
