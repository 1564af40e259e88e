/* Primary periods stay with their occasions through copying, selection, writing and the fingerprint. */
#include "data/dataset.h"
#include "support/reading.h"

static caprecap_dataset *with_sessions(const uint16_t *session)
{
    caprecap_dataset *data = data_from("ch\n110011\n011110\n", "--from ch");

    data->session = session == NULL ? NULL : cr_copy(&data->arena, session, data->occasions, sizeof *session);
    return data;
}

static const uint16_t three_pairs[] = {0, 0, 1, 1, 2, 2};

static void a_session_without_occasions_loses_its_number(void **state)
{
    static const uint16_t expected[] = {0, 1, 1};
    caprecap_dataset *data = with_sessions(three_pairs);
    caprecap_options *options = options_from("--occasions 2,5,6");
    caprecap_dataset *derived = NULL;

    (void)state;
    assert_int_equal(caprecap_dataset_derive(data, options, &derived, NULL), CAPRECAP_OK);
    assert_memory_equal(data->session, three_pairs, sizeof three_pairs);
    caprecap_dataset_free(data);
    assert_memory_equal(derived->session, expected, sizeof expected);
    assert_plain_form(derived, "ch,freq 111,1 110,1 --intervals 3,0");
    caprecap_dataset_free(derived);
    caprecap_options_free(options);
}

static void sessions_are_written_as_intervals_of_zero(void **state)
{
    static const char *const forms[] = {"--to ch", "--to inp", "--to m-array"};
    caprecap_dataset *data = with_sessions(three_pairs);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(forms); i++) {
        caprecap_options *options = options_from(forms[i]);
        caprecap_result *result = NULL;
        assert_int_equal(caprecap_convert(data, options, &result, NULL), CAPRECAP_OK);
        assert_contains(caprecap_result_text(result, "options"), "--intervals 0,1,0,1,0");
        caprecap_result_free(result);
        caprecap_options_free(options);
    }
    caprecap_dataset_free(data);
}

static void sessions_are_described_and_part_of_the_fingerprint(void **state)
{
    const uint16_t *const sessions[] = {NULL, three_pairs, (const uint16_t[]){0, 0, 0, 1, 1, 1}};
    caprecap_result *results[CR_COUNT(sessions)] = {NULL};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(sessions); i++) {
        caprecap_dataset *data = with_sessions(sessions[i]);
        assert_int_equal(caprecap_describe(data, &results[i], NULL), CAPRECAP_OK);
        caprecap_dataset_free(data);
        for (size_t j = 0; j < i; j++) {
            assert_string_not_equal(caprecap_result_text(results[i], "data_id"),
                                    caprecap_result_text(results[j], "data_id"));
        }
    }
    assert_null(caprecap_table_numbers(caprecap_result_table(results[0], "captures"), "session"));
    assert_near(caprecap_table_numbers(caprecap_result_table(results[1], "captures"), "session")[4], 3, 0);
    for (size_t i = 0; i < CR_COUNT(sessions); i++) {
        caprecap_result_free(results[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_without_occasions_loses_its_number),
        cmocka_unit_test(sessions_are_written_as_intervals_of_zero),
        cmocka_unit_test(sessions_are_described_and_part_of_the_fingerprint),
    };
    return RUN_TESTS(tests);
}
