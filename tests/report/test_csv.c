/* A table of a result as CSV. */
#include "report/forms.h"

static int make_sample(void **state)
{
    caprecap_result *result = cr_result_new("other");
    caprecap_table *table = cr_result_add_row(result, "estimates");

    cr_set_text(table, "group", "=1+1");
    cr_set_number(table, "lower", -0.1);
    cr_set_number(table, "upper", INFINITY);
    cr_set_boolean(table, "used", true);
    cr_table_add_row(table);
    cr_set_text(table, "group", "a, \"b\"");
    cr_table_declare(cr_result_table(result, "tests"), "name", CAPRECAP_TYPE_TEXT);
    *state = result;
    return 0;
}

static int free_sample(void **state)
{
    caprecap_result_free(*state);
    return 0;
}

static void labels_stay_text_and_numbers_stay_numbers(void **state)
{
    char *csv = csv_of(*state, "estimates");

    assert_string_equal(csv, "group,lower,upper,used\n'=1+1,-0.1,Inf,true\n\"a, \"\"b\"\"\",,,\n");
    caprecap_text_free(csv);
}

static void an_empty_table_has_its_header(void **state)
{
    char *csv = csv_of(*state, "tests");

    assert_string_equal(csv, "name\n");
    caprecap_text_free(csv);
}

static void an_unknown_table_is_refused_with_the_known_ones(void **state)
{
    caprecap_error *error = NULL;
    char *csv = NULL;

    assert_int_equal(caprecap_result_to_csv(*state, "estimate", &csv, &error), CAPRECAP_ERROR_USAGE);
    assert_contains(caprecap_error_message(error), "did you mean 'estimates'? its tables are: info, estimates, tests");
    caprecap_error_free(error);
    assert_int_equal(caprecap_result_to_csv(*state, NULL, &csv, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_to_csv(*state, "tests", NULL, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_to_csv(NULL, "tests", &csv, NULL), CAPRECAP_ERROR_USAGE);
    assert_null(csv);
}

static caprecap_status write_known_then_unknown(void *result, caprecap_error **error)
{
    char *csv = NULL;
    const caprecap_status status = caprecap_result_to_csv(result, "estimates", &csv, error);

    caprecap_text_free(csv);
    return status != CAPRECAP_OK ? status : caprecap_result_to_csv(result, "none", &csv, error);
}

static void reports_every_failed_allocation(void **state)
{
    assert_survives_failed_allocations(write_known_then_unknown, *state, CAPRECAP_ERROR_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(labels_stay_text_and_numbers_stay_numbers, make_sample, free_sample),
        cmocka_unit_test_setup_teardown(an_empty_table_has_its_header, make_sample, free_sample),
        cmocka_unit_test_setup_teardown(an_unknown_table_is_refused_with_the_known_ones, make_sample, free_sample),
        cmocka_unit_test_setup_teardown(reports_every_failed_allocation, make_sample, free_sample),
    };
    return RUN_TESTS(tests);
}
