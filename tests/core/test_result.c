#include "core/result.h"

#include "support/support.h"

/* A result, even where memory ran out on the way; NULL if it did so at the start. */
static caprecap_result *sample_result(void)
{
    caprecap_result *result = cr_result_new("test");

    if (result != NULL) {
        cr_add_estimate(result, "N", 0, NULL, cr_wald_limits(cr_estimated(100, 25), 2));
        for (size_t occasion = 1; occasion <= 20; occasion++) {
            cr_add_estimate(result, "phi", occasion, "F", cr_fixed((double)occasion / 32));
        }
        cr_add_estimate(result, "phi", 20, "F", cr_undefined("a second cohort"));
        cr_set_boolean(result->info, "converged", true);
        for (int i = 0; i < 40; i++) {
            cr_warn(&result->warnings, CR_UNCLASSIFIED, "100%% odd\n%d", i % 20);
        }
    }
    return result;
}

static void an_estimate_is_found_by_name_occasion_and_group(void **state)
{
    caprecap_result *result = sample_result();
    double x[4] = {0};

    (void)state;
    assert_int_equal(caprecap_result_estimate(result, "N", 0, NULL, x, x + 1, x + 2, x + 3, NULL), CAPRECAP_OK);
    assert_true(x[0] == 100 && x[1] == 5 && x[2] == 90 && x[3] == 110);
    assert_int_equal(caprecap_result_estimate(result, "phi", 8, "F", x, x + 1, NULL, NULL, NULL), CAPRECAP_OK);
    assert_true(x[0] == 0.25 && isnan(x[1]));
    caprecap_result_free(result);
}

static void an_estimate_is_found_by_any_keys(void **state)
{
    static const char *const keys[] = {"occasion", "state", "to", "group", "site"};
    static const char *const values[] = {"2", "2", "1", NULL, "A"};
    static const char *const refusals[] = {"give 'occasion'", "give 'state'", "give 'to'", NULL, NULL, "no key 'site'"};
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (int row = 0; row < 8; row++) {
        caprecap_table *table = cr_result_add_row(result, "estimates");
        cr_set_text(table, "name", "psi");
        cr_set_text(table, "state", row & 2 ? "2" : "1");
        cr_set_text(table, "to", row & 4 ? "2" : "1");
        cr_set_integer(table, "occasion", 1 + (row & 1));
        cr_set_number(table, "estimate", row);
    }
    for (size_t count = 0; count < CR_COUNT(refusals); count++) {
        caprecap_error *error = NULL;
        double x = 0;
        const caprecap_status status =
            caprecap_result_estimate_by(result, "psi", count, keys, values, &x, NULL, NULL, NULL, &error);
        assert_true(refusals[count] == NULL ? status == CAPRECAP_OK && x == 3 : isnan(x));
        if (refusals[count] != NULL) {
            assert_contains(caprecap_error_message(error), refusals[count]);
        }
        caprecap_error_free(error);
    }
    caprecap_result_free(result);
}

static void a_lookup_of_no_row_or_several_is_refused(void **state)
{
    static const struct {
        const char *name;
        size_t occasion;
        const char *group;
        const char *words;
    } cases[] = {
        {"n", 0, NULL, "no estimate 'n'"},   {"N", 1, NULL, "at occasion 1"}, {"N", 0, "F", "of group F"},
        {"phi", 1, NULL, "without a group"}, {"phi", 0, "F", "no estimate"},  {"phi", SIZE_MAX, "F", "no estimate"},
        {"phi", 20, "F", "more than one"},
    };
    caprecap_result *result = sample_result();

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_error *error = NULL;
        double x = 0;
        assert_int_equal(caprecap_result_estimate(result, cases[i].name, cases[i].occasion, cases[i].group, &x, NULL,
                                                  NULL, NULL, &error),
                         CAPRECAP_ERROR_USAGE);
        assert_contains(caprecap_error_message(error), cases[i].words);
        assert_true(isnan(x));
        caprecap_error_free(error);
    }
    caprecap_result_free(result);
}

static void fields_tables_and_warnings_are_listed(void **state)
{
    caprecap_result *result = sample_result();

    (void)state;
    assert_string_equal(caprecap_result_text(result, "kind"), "test");
    assert_string_equal(caprecap_result_text(result, "version"), caprecap_version());
    assert_true(caprecap_result_number(result, "converged") == 1 && caprecap_result_text(result, "converged") == NULL);
    assert_true(isnan(caprecap_result_number(result, "kind")) && isnan(caprecap_result_number(result, "loglik")));
    assert_string_equal(caprecap_result_table_name(result, 0), "info");
    assert_string_equal(caprecap_result_table_name(result, 1), "estimates");
    assert_true(caprecap_result_table_name(result, 2) == NULL && caprecap_result_table(result, "tests") == NULL);
    assert_string_equal(caprecap_result_warning(result, 19), "100% odd?19");
    assert_null(caprecap_result_warning(result, 20));
    caprecap_result_free(result);
}

/* The copy is read after its source has gone. */
static caprecap_status copy_result(void *context, caprecap_error **error)
{
    caprecap_result *source = NULL;
    caprecap_status status = cr_result_finish(sample_result(), CAPRECAP_OK, &source, error);
    caprecap_result *copy = status == CAPRECAP_OK ? cr_result_new("copy") : NULL;

    (void)context;
    if (copy != NULL) {
        cr_result_copy_table(copy, caprecap_result_table(source, "estimates"));
        cr_result_copy_table(copy, NULL);
        cr_warnings_copy(&copy->warnings, &source->warnings);
    }
    caprecap_result_free(source);
    status = cr_result_finish(copy, status, &copy, error);
    assert_true((status == CAPRECAP_OK) == (copy != NULL));
    if (copy != NULL) {
        assert_true(estimate_in(copy, "phi", 16, "F").value == 0.5 && has_warning(copy, "100% odd?19"));
        assert_string_equal(cr_get_text(caprecap_result_table(copy, "estimates"), "reason", 21), "a second cohort");
    }
    caprecap_result_free(copy);
    return status;
}

static void a_result_is_handed_over_whole_or_not_at_all(void **state)
{
    (void)state;
    assert_survives_failed_allocations(copy_result, NULL, CAPRECAP_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_estimate_is_found_by_name_occasion_and_group),
        cmocka_unit_test(an_estimate_is_found_by_any_keys),
        cmocka_unit_test(a_lookup_of_no_row_or_several_is_refused),
        cmocka_unit_test(fields_tables_and_warnings_are_listed),
        cmocka_unit_test(a_result_is_handed_over_whole_or_not_at_all),
    };
    return RUN_TESTS(tests);
}
