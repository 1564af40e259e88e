/* The list of methods, and each subject's options. */
#include <string.h>

#include "core/quantity.h"
#include "core/words.h"
#include "methods/method.h"
#include "support/support.h"

static caprecap_result *listed(const char *subject)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_methods(subject, &result, &error), &error);
    return result;
}

static void every_method_is_listed_and_its_quantities_have_words(void **state)
{
    caprecap_result *result = listed(NULL);
    const caprecap_table *table = caprecap_result_table(result, "methods");
    cr_arena arena = {0};

    (void)state;
    assert_true(table->rows > 0);
    assert_null(cr_method_at(table->rows));
    for (size_t row = 0; row < table->rows; row++) {
        const cr_method *method = cr_method_at(row);
        assert_string_equal(cr_get_text(table, "name", row), method->name);
        assert_non_null(cr_get_text(table, "title", row));
        assert_non_null(cr_get_text(table, "assumptions", row));
        assert_non_null(cr_get_text(table, "reference", row));
        const cr_list names = cr_split(&arena, method->estimates != NULL ? method->estimates : "", ",");
        for (size_t i = 0; i < names.count; i++) {
            if (method->parameters == NULL && cr_meaning_of(NULL, names.items[i]).words == NULL &&
                *names.items[i] != '\0' && !cr_same(names.items[i], "tests")) {
                fail_msg("%s gives '%s', which core/quantity.c has no words for", method->name, names.items[i]);
            }
        }
    }
    cr_arena_free(&arena);
    caprecap_result_free(result);
}

/* The command sorts options by name alone, so one name must not mean two things. */
static void assert_options_can_be_typed(const char *subject, bool beside_data)
{
    static const char *const own[] = {"json", "csv", "output", "plot", "report", "truth", "help", "version"};
    caprecap_result *result = listed(subject);
    const caprecap_table *table = caprecap_result_table(result, "options");

    assert_string_equal(caprecap_result_text(result, "subject"), subject);
    assert_true(caprecap_table_row_count(table) > 0);
    for (size_t row = 0; row < table->rows; row++) {
        const char *name = cr_get_text(table, "name", row);
        assert_non_null(cr_get_text(table, "value", row));
        assert_non_null(cr_get_text(table, "help", row));
        if (beside_data && caprecap_is_data_option(name)) {
            fail_msg("--%s of '%s' is also a data option", name, subject);
        }
        for (size_t i = 0; i < CR_COUNT(own); i++) {
            assert_string_not_equal(name, own[i]);
        }
        for (size_t earlier = 0; earlier < row; earlier++) {
            assert_string_not_equal(name, cr_get_text(table, "name", earlier));
        }
    }
    caprecap_result_free(result);
}

static void every_option_has_help_and_a_name_of_its_own(void **state)
{
    (void)state;
    for (size_t i = 0; cr_method_at(i) != NULL; i++) {
        assert_options_can_be_typed(cr_method_at(i)->name, true);
    }
    assert_options_can_be_typed("compare", true);
    assert_options_can_be_typed("convert", true);
    assert_options_can_be_typed("data", false);
    assert_options_can_be_typed("simulate", false);
    assert_options_can_be_typed("study", false);
    assert_options_can_be_typed("design", false);
}

static void an_unknown_subject_gets_the_nearest(void **state)
{
    static const char *const cases[][2] = {{"peterson", "'petersen'?"}, {"simluate", "'simulate'?"}, {"", "no method"}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *result = NULL;
        caprecap_error *error = NULL;
        assert_int_equal(caprecap_methods(cases[i][0], &result, &error), CAPRECAP_ERROR_USAGE);
        assert_null(result);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        caprecap_error_free(error);
    }
    assert_int_equal(caprecap_methods(NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
}

static caprecap_status list(void *subject, caprecap_error **error)
{
    caprecap_result *result = NULL;
    const caprecap_status status = caprecap_methods(subject, &result, error);

    caprecap_result_free(result);
    return status;
}

static void reports_every_failed_allocation(void **state)
{
    (void)state;
    assert_survives_failed_allocations(list, NULL, CAPRECAP_OK);
    assert_survives_failed_allocations(list, (char[]){"petersen"}, CAPRECAP_OK);
    assert_survives_failed_allocations(list, (char[]){"data"}, CAPRECAP_OK);
    assert_survives_failed_allocations(list, (char[]){"none"}, CAPRECAP_ERROR_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_is_listed_and_its_quantities_have_words),
        cmocka_unit_test(every_option_has_help_and_a_name_of_its_own),
        cmocka_unit_test(an_unknown_subject_gets_the_nearest),
        cmocka_unit_test(reports_every_failed_allocation),
    };
    return RUN_TESTS(tests);
}
