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
    assert_text_has(result, "  Quantity                   Occasion   Estimate        SE     Lower      Upper\n"
                            "  phi       survival         1-2          0.6042    0.0261    0.5520     0.6564\n"
                            "                             3            0.7000    0.0261    0.6478     0.7522\n"
                            "                             4            0.6042    0.0261    0.5520     0.6564\n"
                            "                             6            0.6042    0.0261    0.5520     0.6564\n"
                            "  N         population size  1-6       1234       150       934       1534\n");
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
    char *text = text_of(result);
    assert_contains(text, "capture probability    (each)  1-2 ");
    assert_contains(text, "recapture probability  male    1-2 ");
    assert_contains(text, "  female  1 ");
    assert_contains(text, "  female  2 ");
    caprecap_text_free(text);
    caprecap_result_free(result);
}

static void each_reason_is_one_note(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    cr_add_estimate(result, "N", 1, NULL, cr_undefined("nothing was marked yet"));
    cr_add_estimate(result, "N", 2, NULL, cr_boundary(40, "all were caught"));
    cr_add_estimate(result, "N", 3, NULL, cr_undefined("nothing was marked yet"));
    assert_text_has(result, "  -    undefined [1]\n\n  [1] nothing was marked yet\n  [2] all were caught\n");
}

static void labels_are_aligned_and_harmless(void **state)
{
    static const char *const groups[] = {"雄鳥", "ma\xCC\x82le", "\x1b[2J", "\xC2\x9Bxx"};
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(groups); i++) {
        cr_add_estimate(result, "x", 0, groups[i], cr_fixed((double)i + 1));
    }
    assert_text_has(result, "  x         雄鳥      1.000  fixed\n"
                            "            ma\xCC\x82le      2.000  fixed\n"
                            "            ?[2J      3.000  fixed\n"
                            "            ??xx      4.000  fixed\n");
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
    cr_warn(&result->warnings, "%s", words.bytes);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_rows_are_folded_and_quantities_kept_together),
        cmocka_unit_test(groups_are_folded_only_where_all_agree),
        cmocka_unit_test(each_reason_is_one_note),
        cmocka_unit_test(labels_are_aligned_and_harmless),
        cmocka_unit_test(long_texts_are_wrapped),
        cmocka_unit_test(coefficients_are_shown_for_effects_only),
        cmocka_unit_test(a_fit_that_did_not_converge_says_so_at_the_top),
        cmocka_unit_test(null_arguments_are_errors),
    };
    return RUN_TESTS(tests);
}
