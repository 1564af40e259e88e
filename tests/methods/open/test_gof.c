#include <stdio.h>

#include "methods/open/gof_table.h"
#include "support/sense.h"

/* R 4.2: chisq.test(correct = FALSE), and qchisq(fisher.test()$p.value, 1, lower.tail = FALSE). */
static void tables_match_r(void **state)
{
    static const struct {
        size_t columns;
        double top[5];
        double bottom[5];
        double statistic;
        double df;
        bool exact;
    } cases[] = {
        {2, {12, 5}, {7, 16}, 6.3198918, 1, false},
        {2, {3, 0}, {2, 9}, 4.86086698, 1, true},
        {2, {1, 1}, {1, 1}, 0, 1, true},
        {5, {10, 6, 3, 1, 0}, {8, 12, 2, 0, 1}, 2.1663216, 2, false}, /* Pooled to 10 6 4 over 8 12 3. */
        {4, {1, 9, 4, 9}, {0, 7, 9, 3}, 0.190184412, 1, false},       /* Turned round: 10 13 over 7 12. */
        {3, {0, 0, 0}, {4, 5, 6}, 0, 0, false},
        {3, {7, 0, 0}, {4, 0, 0}, 0, 0, false},
        {2, {1000, 0}, {0, 1e12}, 43426.6554, 1, true}, /* p = 1 / choose(1e12 + 1000, 1000), which underflows. */
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        double top[5];
        double bottom[5];
        for (size_t j = 0; j < 5; j++) {
            top[j] = cases[i].top[j];
            bottom[j] = cases[i].bottom[j];
        }
        const cr_table_test test = cr_test_two_rows(top, bottom, cases[i].columns);
        assert_close(test.statistic, cases[i].statistic, 1e-7);
        assert_near(test.df, cases[i].df, 0);
        assert_int_equal(test.exact, cases[i].exact);
    }
}

/* R2ucare 1.0.2, which rounds each table to three decimals. */
static void wolves_match_r2ucare(void **state)
{
    caprecap_dataset *data = shared_data("open-wolf.inp", NULL);
    caprecap_result *fit = fit_of(data, "gof-open");

    (void)state;
    assert_near(cell_of(fit, "tests", "TEST3.SR", "statistic"), 65.414, 0.01);
    assert_near(cell_of(fit, "tests", "TEST3.SM", "statistic"), 22.977, 0.01);
    assert_near(cell_of(fit, "tests", "TEST2.CT", "statistic"), 64.451, 0.01);
    assert_near(cell_of(fit, "tests", "TEST2.CL", "statistic"), 27.888, 0.01);
    assert_near(cell_of(fit, "tests", "overall", "df"), 115, 0);
    assert_true(has_warning(fit, "--c-hat 1.57"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static caprecap_result *test_simulated(const char *departure, int seed)
{
    char line[200];
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    snprintf(line, sizeof line, "--size 3000 --occasion-count 6 --phi 0.8 --p 0.4 --seed %d %s", seed, departure);
    caprecap_options *options = options_from(line);
    assert_ok(caprecap_simulate(options, &data, NULL, &error), &error);
    caprecap_result *fit = fit_of(data, "gof-open");
    caprecap_dataset_free(data);
    caprecap_options_free(options);
    return fit;
}

static void a_true_model_is_rejected_at_the_stated_rate(void **state)
{
    enum { TRIALS = 400 };
    double rejected = 0;
    double c_hat = 0;

    (void)state;
    for (int seed = 0; seed < TRIALS; seed++) {
        caprecap_result *fit = test_simulated("--loss 0.05", seed);
        rejected += cell_of(fit, "tests", "overall", "p") < 0.05;
        c_hat += cell_of(fit, "tests", "overall", "c_hat");
        caprecap_result_free(fit);
    }
    assert_near(rejected / TRIALS, 0.05, 0.03);
    assert_near(c_hat / TRIALS, 1, 0.06);
}

static void departures_are_found_and_named(void **state)
{
    static const struct {
        const char *data;
        const char *test;
        double sign;
        const char *words;
    } cases[] = {
        {"ch,freq\n111,60\n110,40\n011,20\n010,80\n", "TEST3.SR", 1, "--age-bins 0,1"},
        {"ch,freq\n111,20\n110,80\n011,60\n010,40\n", "TEST3.SR", -1, "more often"},
        {"ch,freq\n1110,80\n1101,20\n1010,30\n1001,70\n", "TEST2.CT", -1, "trap-happiness"},
        {"ch,freq\n1110,20\n1101,80\n1010,70\n1001,30\n", "TEST2.CT", 1, "trap-shyness"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i].data, NULL);
        caprecap_result *fit = fit_of(data, "gof-open");
        assert_close(cell_of(fit, "tests", cases[i].test, "z"),
                     cases[i].sign * sqrt(cell_of(fit, "tests", cases[i].test, "statistic")), 1e-12);
        assert_true(has_warning(fit, cases[i].words) && has_warning(fit, "--c-hat"));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void random_tables_give_sums_of_their_components(void **state)
{
    cr_random random = cr_random_stream(4, 0);

    (void)state;
    for (size_t trial = 0; trial < 1000; trial++) {
        caprecap_dataset *data = random_histories(&random, 3 + trial % 9, trial % 4 == 0 ? 1e12 : 5);
        caprecap_result *fit = fit_of(data, "gof-open");
        const caprecap_table *tests = caprecap_result_table(fit, "tests");
        const caprecap_table *parts = caprecap_result_table(fit, "components");
        const size_t last = caprecap_table_row_count(tests) - 1;
        double sum = 0;
        for (size_t row = 0; row < caprecap_table_row_count(parts); row++) {
            assert_true(cr_get_number(parts, "statistic", row) >= 0 && cr_get_number(parts, "p", row) <= 1);
            sum += cr_get_number(parts, "statistic", row);
        }
        assert_true(isfinite(sum) && cr_get_text(tests, "group", last) == NULL);
        assert_close(cr_get_number(tests, "statistic", last), sum, 1e-12);
        assert_true(isnan(cr_get_number(tests, "p", last)) == has_warning(fit, "to test anything"));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void refusals_and_failed_allocations_are_clean(void **state)
{
    caprecap_dataset *data =
        data_from("ch,freq,sex\n111,60,F\n110,40,F\n011,20,F\n010,80,F\n111,1,M\n", "--group-by sex");
    caprecap_dataset *table = data_from("occasion,released,m2,m3\n1,50,10,5\n2,40,,12\n3,0,,\n", NULL);

    (void)state;
    assert_fit_refused(table, "gof-open", CAPRECAP_ERROR_DATA, "histories");
    assert_fit_survives_failed_allocations(data, "gof-open");
    assert_fit_can_be_cancelled(data, "gof-open", 2);
    caprecap_dataset_free(table);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_match_r),
        cmocka_unit_test(wolves_match_r2ucare),
        cmocka_unit_test(a_true_model_is_rejected_at_the_stated_rate),
        cmocka_unit_test(departures_are_found_and_named),
        cmocka_unit_test(random_tables_give_sums_of_their_components),
        cmocka_unit_test(refusals_and_failed_allocations_are_clean),
    };
    return RUN_TESTS(tests);
}
