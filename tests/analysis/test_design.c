#include <stdio.h>

#include "support/support.h"

#define TWO_SAMPLES "--population closed --size 10000 --occasion-count 2 --fit 'chapman --ci wald' --target N "
#define OPEN "--size 1000 --occasion-count 5 --phi 0.8 --fit jolly-seber --replicates 50 --cv 0.1 "

static caprecap_result *design_of(const char *line)
{
    caprecap_options *options = options_from(line);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_design(options, &result, &error), &error);
    caprecap_options_free(options);
    return result;
}

/* For two samples the CV is (1 - p) / (p sqrt N), so 0.04 needs p = 0.2. */
static void least_p_and_its_error_agree_with_theory(void **state)
{
    enum { SEEDS = 12 };
    double squared_error = 0;
    double se = 0;
    char line[200];

    (void)state;
    for (int seed = 1; seed <= SEEDS; seed++) {
        snprintf(line, sizeof line, TWO_SAMPLES "--cv 0.04 --replicates 400 --seed %d", seed);
        caprecap_result *design = design_of(line);
        assert_true(caprecap_result_number(design, "cv") <= 0.04);
        assert_close(caprecap_result_number(design, "cv_se"), 0.04 / sqrt(800), 0.3);
        assert_null(caprecap_result_warning(design, 0));
        squared_error += pow(caprecap_result_number(design, "value") - 0.2, 2) / SEEDS;
        se += caprecap_result_number(design, "value_se") / SEEDS;
        caprecap_result_free(design);
    }
    assert_close(se, 0.2 * 0.8 / sqrt(800), 0.25);
    assert_close(sqrt(squared_error), se, 0.6);
}

/* Under model M0, var N = N / (q^-K + K - 1 - K / q), a CV of 0.0565 with 7 occasions and 0.0480 with 8. */
static void least_occasions_agree_with_theory(void **state)
{
    caprecap_result *design = design_of("--population closed --size 1000 --p 0.1 --fit 'closed --ci wald' --target N "
                                        "--cv 0.052 --vary occasions");

    (void)state;
    assert_near(caprecap_result_number(design, "value"), 8, 0);
    assert_string_equal(caprecap_result_text(design, "vary"), "occasion-count");
    caprecap_result_free(design);
}

static void a_goal_out_of_reach_says_so(void **state)
{
    static const char *const cases[][2] = {
        {OPEN "--target N[3] --cv 0.001", "the best was"},
        {OPEN "--target N[3] --p 0.05 --vary occasion-count --most 6", "out of reach"},
        {OPEN "--target N[1]", "too few replicates"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *design = design_of(cases[i][0]);
        assert_near(caprecap_result_number(design, "reached"), 0, 0);
        assert_true(isnan(caprecap_result_number(design, "value")));
        assert_true(has_warning(design, cases[i][1]));
        caprecap_result_free(design);
    }
}

static void a_precise_but_biased_estimate_has_a_warning(void **state)
{
    caprecap_result *design = design_of(TWO_SAMPLES "--cv 0.05 --retention 0.5 --replicates 50");

    (void)state;
    assert_true(has_warning(design, "too high"));
    caprecap_result_free(design);
}

static void bad_goals_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"", "needs --fit"},
        {TWO_SAMPLES, "needs --cv"},
        {TWO_SAMPLES "--cv 0", "--cv cannot"},
        {TWO_SAMPLES "--cv 0.1 --vary occasions", "use --vary p"},
        {TWO_SAMPLES "--cv 0.1 --fit bailey", "one --fit"},
        {OPEN "--target N[0]", "--target cannot"},
        {OPEN "--target N[3", "--target cannot"},
        {OPEN "--target N", "such as N[1], M[1]"},
        {OPEN "--target size[3]", "no estimate 'size'"},
        {OPEN "--target N[9]", "at occasion 9"},
        {OPEN "--target N[3] --most 2", "below 1"},
        {OPEN "--target N[3] --vary occasions", "no --p"},
        {OPEN "--target N[3] --vary occasions --p 0.5 --most 2", "at least 3"},
    };
    caprecap_result *design = NULL;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_options *options = options_from(cases[i][0]);
        caprecap_error *error = NULL;
        assert_int_equal(caprecap_design(options, &design, &error), CAPRECAP_ERROR_USAGE);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        assert_null(design);
        caprecap_error_free(error);
        caprecap_options_free(options);
    }
    assert_int_equal(caprecap_design(NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
}

static int stop_at_zero(void *countdown, double done)
{
    (void)done;
    return --*(int *)countdown == 0;
}

static void a_search_can_be_cancelled_at_any_report(void **state)
{
    caprecap_options *options = options_from(TWO_SAMPLES "--cv 0.1 --replicates 10 --threads 1");
    caprecap_result *design = NULL;

    (void)state;
    for (int nth = 1; nth < 25; nth++) {
        int countdown = nth;
        caprecap_options_set_progress(options, stop_at_zero, &countdown);
        assert_int_equal(caprecap_design(options, &design, NULL), CAPRECAP_ERROR_CANCELLED);
        assert_null(design);
    }
    caprecap_options_free(options);
}

static caprecap_status attempt(void *options, caprecap_error **error)
{
    caprecap_result *design = NULL;
    const caprecap_status status = caprecap_design(options, &design, error);

    caprecap_result_free(design);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    caprecap_options *options = options_from(TWO_SAMPLES "--cv 0.001 --replicates 10 --most 0.6 --threads 1");

    (void)state;
    assert_survives_failed_allocations(attempt, options, CAPRECAP_OK);
    caprecap_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(least_p_and_its_error_agree_with_theory),
        cmocka_unit_test(least_occasions_agree_with_theory),
        cmocka_unit_test(a_goal_out_of_reach_says_so),
        cmocka_unit_test(a_precise_but_biased_estimate_has_a_warning),
        cmocka_unit_test(bad_goals_are_refused),
        cmocka_unit_test(a_search_can_be_cancelled_at_any_report),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
