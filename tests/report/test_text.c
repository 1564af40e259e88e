/* A result as text for people. */
#include <string.h>

#include "report/forms.h"
#include "report/text_width.h"

static cr_estimate around(double value, double se)
{
    return cr_wald_limits(cr_estimated(value, se * se), 2);
}

/* Frees the result. */
static void assert_text_has(caprecap_result *result, const char *lines)
{
    char *text = text_of(result);

    assert_contains(text, lines);
    caprecap_text_free(text);
    caprecap_result_free(result);
}

static void equal_rows_are_folded_and_quantities_kept_together(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t occasion = 1; occasion <= 6; occasion++) {
        if (occasion != 5) {
            cr_add_estimate(result, "phi", occasion, NULL, around(occasion == 3 ? 0.7 : 0.60421, 0.0261));
        }
        cr_add_estimate(result, "N", occasion, NULL, around(1234.4, 150));
    }
    assert_text_has(result, "  Quantity             Occasion  Estimate      SE   Lower   Upper\n"
                            "  survival (phi)       1-2         0.6042  0.0261  0.5520  0.6564\n"
                            "                       3           0.7000  0.0261  0.6478  0.7522\n"
                            "                       4           0.6042  0.0261  0.5520  0.6564\n"
                            "                       6           0.6042  0.0261  0.5520  0.6564\n"
                            "  population size (N)  1-6           1234     150     934    1534\n");
}

static void groups_are_folded_only_where_all_agree(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t occasion = 1; occasion <= 2; occasion++) {
        cr_add_estimate(result, "p", occasion, "male", cr_fixed(0.5));
        cr_add_estimate(result, "p", occasion, "female", cr_fixed(0.5));
        cr_add_estimate(result, "c", occasion, "male", cr_fixed(0.5));
        cr_add_estimate(result, "c", occasion, "female", cr_fixed(occasion == 2 ? 0.25 : 0.5));
    }
    assert_text_has(result, "  capture probability (p)    (each)  1-2         0.5000  fixed\n"
                            "  recapture probability (c)  male    1-2         0.5000  fixed\n"
                            "                             female  1           0.5000  fixed\n"
                            "                                     2           0.2500  fixed\n");
}

static void cohorts_are_folded_by_occasion_or_by_age(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t cohort = 1; cohort <= 3; cohort++) {
        for (size_t occasion = cohort; occasion <= 3; occasion++) {
            const double values[] = {(double)occasion, occasion == cohort ? 5 : 6, (double)cohort};
            const char *const names[] = {"time", "age", "cohort"};
            for (size_t i = 0; i < CR_COUNT(names); i++) {
                cr_add_estimate(result, names[i], occasion, NULL, cr_fixed(values[i]));
                cr_set_integer(cr_result_table(result, "estimates"), "cohort", (double)cohort);
            }
        }
    }
    assert_text_has(result, "  Quantity  Cohort  Since marking  Occasion  Estimate  Note\n"
                            "  time                             1                1  fixed\n"
                            "                                   2                2  fixed\n"
                            "                                   3                3  fixed\n"
                            "  age               0                               5  fixed\n"
                            "                    1-2                             6  fixed\n"
                            "  cohort    1                      1-3              1  fixed\n"
                            "            2                      2-3              2  fixed\n"
                            "            3                      3                3  fixed\n");
}

static void unranked_fits_stand_side_by_side(void **state)
{
    caprecap_result *result = cr_result_new("comparison");

    (void)state;
    for (int i = 0; i < 2; i++) {
        caprecap_table *table = cr_result_add_row(result, "model_estimates");
        cr_set_text(table, "fit", i == 0 ? "schnabel" : "chao");
        cr_set_text(table, "name", "N");
        cr_set_number(table, "estimate", 100);
    }
    assert_text_has(result, "  population size (N)  schnabel       100\n"
                            "                       chao           100\n");
}

static void a_long_command_stays_whole_above_its_summary(void **state)
{
    static const char command[] = "caprecap fit cjs 'a folder with a long name/voles.csv' --by month";
    caprecap_result *result = cr_result_new("description");
    caprecap_table *table = cr_result_add_row(result, "methods");

    (void)state;
    cr_set_text(table, "population", "open");
    cr_set_text(table, "command", command);
    cr_set_text(table, "summary", "Survival");
    assert_text_has(result, cr_format(&result->arena, "\n  %s\n      Survival\n", command));
}

static void each_reason_is_one_note(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    cr_add_estimate(result, "N", 1, NULL, cr_undefined("nothing was marked yet"));
    cr_add_estimate(result, "N", 2, NULL, cr_boundary(40, "all were caught"));
    cr_add_estimate(result, "N", 3, NULL, cr_undefined("nothing was marked yet"));
    assert_text_has(result, "  -  undefined [1]\n\n  [1] nothing was marked yet\n  [2] all were caught\n");
}

static void labels_are_aligned_and_harmless(void **state)
{
    static const char *const groups[] = {"雄鳥", "ma\xCC\x82le", "\x1b[2J", "\xC2\x9Bxx"};
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(groups); i++) {
        cr_add_estimate(result, "x", 0, groups[i], cr_fixed((double)i + 1));
    }
    assert_text_has(result, "  x         雄鳥          1  fixed\n"
                            "            ma\xCC\x82le          2  fixed\n"
                            "            ?[2J          3  fixed\n"
                            "            ??xx          4  fixed\n");
}

static void long_texts_are_wrapped(void **state)
{
    caprecap_result *result = cr_result_new("fit");
    cr_text words = {0};

    (void)state;
    for (int i = 0; i < 60; i++) {
        cr_text_add(&words, "größe ");
    }
    cr_set_text(result->info, "data", words.bytes);
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "%s", words.bytes);
    cr_add_estimate(result, "N", 1, words.bytes, cr_undefined(words.bytes));
    char *text = text_of(result);
    size_t count = 0;
    for (const char *line = text; *line != '\0'; line += strcspn(line, "\n") + 1) {
        assert_in_range(cr_text_width(line, strcspn(line, "\n")), 0, 100);
    }
    for (size_t at = 0; text[at] != '\0'; at++) {
        count += strncmp(text + at, "größe", strlen("größe")) == 0;
    }
    assert_int_equal(count, 4 * 60);
    caprecap_text_free(text);
    cr_text_free(&words);
    caprecap_result_free(result);
}

static void coefficients_are_shown_for_effects_only(void **state)
{
    static const struct {
        const char *name;
        bool shown;
    } cases[] = {
        {"phi:(Intercept)", false}, {"p:time12", false}, {"phi:Time", true}, {"phi:timeofday", true}, {"p:mass", true}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *result = cr_result_new("fit");
        cr_set_text(result->info, "fit", "cjs --phi ~x");
        cr_set_text(cr_result_add_row(result, "coefficients"), "name", cases[i].name);
        assert_text_has(result, cases[i].shown ? cases[i].name : "--csv TABLE: coefficients\n");
    }
}

static void a_fit_that_did_not_converge_says_so_at_the_top(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    cr_set_number(result->info, "loglik", -124.984192);
    cr_set_boolean(result->info, "converged", false);
    assert_text_has(result, "log-likelihood -124.98419, DID NOT CONVERGE\n");
}

static void null_arguments_are_errors(void **state)
{
    char *text = NULL;

    (void)state;
    assert_int_equal(caprecap_result_to_text(NULL, &text, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_to_text(NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
}

static void a_test_of_all_groups_is_not_taken_for_the_last_group(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (int i = 0; i < 2; i++) {
        caprecap_table *table = cr_result_add_row(result, "tests");
        cr_set_text(table, "name", "X");
        cr_set_text(table, "group", i == 0 ? "male" : NULL);
    }
    assert_text_has(result, "  X     male\n"
                            "  X     (all)\n");
}

static void the_test_for_transients_is_explained_by_its_direction(void **state)
{
    (void)state;
    for (int z = -3; z <= 3; z += 6) {
        caprecap_result *result = cr_result_new("fit");
        caprecap_table *table = cr_result_add_row(result, "tests");
        cr_set_text(table, "name", "TEST3.SR");
        cr_set_number(table, "z", z);
        assert_text_has(result, z < 0 ? "old animals dying more" : "animals that only pass through");
    }
}

static void the_last_lines_name_further_tables_and_the_plots(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    cr_add_estimate(result, "N", 0, NULL, around(100, 10));
    cr_set_number(cr_result_add_row(result, "covariance"), "value", 100);
    assert_text_has(result, "\n\nMore tables, with --csv TABLE: covariance\n"
                            "Plots, with --plot NAME=FILE.svg: estimates\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_rows_are_folded_and_quantities_kept_together),
        cmocka_unit_test(groups_are_folded_only_where_all_agree),
        cmocka_unit_test(cohorts_are_folded_by_occasion_or_by_age),
        cmocka_unit_test(unranked_fits_stand_side_by_side),
        cmocka_unit_test(a_long_command_stays_whole_above_its_summary),
        cmocka_unit_test(each_reason_is_one_note),
        cmocka_unit_test(labels_are_aligned_and_harmless),
        cmocka_unit_test(long_texts_are_wrapped),
        cmocka_unit_test(coefficients_are_shown_for_effects_only),
        cmocka_unit_test(a_fit_that_did_not_converge_says_so_at_the_top),
        cmocka_unit_test(null_arguments_are_errors),
        cmocka_unit_test(a_test_of_all_groups_is_not_taken_for_the_last_group),
        cmocka_unit_test(the_test_for_transients_is_explained_by_its_direction),
        cmocka_unit_test(the_last_lines_name_further_tables_and_the_plots),
    };
    return RUN_TESTS(tests);
}
