#include "core/error.h"

#include "support/support.h"

static caprecap_status fail_in_a_place(void *context, caprecap_error **error)
{
    caprecap_status status = cr_fail(error, CR_BAD_COUNT, "'%s' is no count; mend it", "a\tb");

    (void)context;
    status = cr_fail_within(error, status, "%s, line %d", "100%s\n.csv", 7);
    assert_contains(caprecap_error_message(*error), status == CAPRECAP_ERROR_MEMORY
                                                        ? "out of memory"
                                                        : "100%s?.csv, line 7: 'a?b' is no count; mend it");
    return status;
}

static void a_message_gains_its_place_and_stays_on_one_line(void **state)
{
    (void)state;
    assert_survives_failed_allocations(fail_in_a_place, NULL, CAPRECAP_ERROR_DATA);
}

static void the_status_is_returned_where_no_error_is_wanted(void **state)
{
    caprecap_error *error = NULL;

    (void)state;
    assert_int_equal(cr_fail(NULL, CR_FILE_ERROR, "unread"), CAPRECAP_ERROR_IO);
    assert_int_equal(cr_fail_within(NULL, CAPRECAP_ERROR_IO, "unread"), CAPRECAP_ERROR_IO);
    assert_int_equal(cr_fail_memory(NULL), CAPRECAP_ERROR_MEMORY);
    assert_int_equal(cr_fail_cancelled(NULL), CAPRECAP_ERROR_CANCELLED);
    assert_int_equal(cr_fail_within(&error, CAPRECAP_OK, "unread"), CAPRECAP_OK);
    assert_null(error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_gains_its_place_and_stays_on_one_line),
        cmocka_unit_test(the_status_is_returned_where_no_error_is_wanted),
    };
    return RUN_TESTS(tests);
}
