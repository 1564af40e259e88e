#include "core/result.h"
#include "core/words.h"
#include "support/reading.h"

static const char field_log[] =
    "tag,date,sex,first,dead\n007,2021-05-20,f,1.5,\n=B,2021-06-11,m,2,\n007,2021-07-02,f,3,1\n"
    "C,2021-05-03,m,,\n=B,2021-07-30,m,2,\n";

typedef struct conversion {
    const caprecap_dataset *data;
    const caprecap_options *options;
} conversion;

static caprecap_status list_animals(void *context, caprecap_error **error)
{
    const conversion *call = context;
    caprecap_result *result = NULL;
    const caprecap_status status = caprecap_convert(call->data, call->options, &result, error);

    caprecap_result_free(result);
    return status;
}

static void assert_animals(caprecap_dataset *data, const char *expected)
{
    caprecap_options *options = options_from("--to animals");
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    char *csv = NULL;

    assert_ok(caprecap_convert(data, options, &result, &error), &error);
    assert_ok(caprecap_result_to_csv(result, "animals", &csv, &error), &error);
    assert_string_equal(csv, expected);
    assert_string_equal(caprecap_result_text(result, "text"), expected);
    assert_survives_failed_allocations(list_animals, &(conversion){data, options}, CAPRECAP_OK);
    caprecap_text_free(csv);
    caprecap_result_free(result);
    caprecap_options_free(options);
    caprecap_dataset_free(data);
}

static void animals_keep_their_ids_in_every_form(void **state)
{
    (void)state;
    assert_animals(data_from(field_log, "--by month --group-by sex"),
                   "id,ch,freq,group,first,last,captures,line,sex,first_covariate\n"
                   "007,101,-1,f,1,3,2,2,f,1.5\n'=B,011,1,m,2,3,2,3,m,2\nC,100,1,m,1,1,1,5,m,\n");
    assert_animals(data_from("id,t1,t2\nx,0,0\ny,0,1\n,1,1\n", NULL),
                   "id,ch,freq,group,first,last,captures,line\ny,01,1,,2,2,1,3\n,11,1,,1,2,2,4\n");
    assert_animals(data_from("ring,ch,group\nR1,1.1,a\n", "--group-by group --from ch"),
                   "id,ch,freq,group,first,last,captures,line\nR1,11,1,a,1,2,2,2\n");
    assert_animals(data_from("101 2 3;\n", "--groups F,M"),
                   "id,ch,freq,group,first,last,captures,line\n,101,2,F,1,3,2,1\n,101,3,M,1,3,2,1\n");
}

static void ids_dates_and_labels_follow_the_occasions_that_stay(void **state)
{
    caprecap_dataset *whole = data_from(field_log, "--by month --occasion-labels spring,summer,autumn");
    caprecap_options *options = options_from("--occasions 2,3");
    caprecap_dataset *part = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_dataset_derive(whole, options, &part, &error), &error);
    caprecap_dataset_free(whole);
    caprecap_result *fit = fit_of(part, "cjs");
    const caprecap_table *captures = caprecap_result_table(fit, "captures");
    assert_string_equal(cr_get_text(captures, "last_date", 0), "2021-06-11");
    assert_string_equal(cr_get_text(captures, "first_date", 1), "2021-07-02");
    assert_string_equal(cr_get_text(captures, "last_date", 1), "2021-07-30");
    assert_string_equal(cr_get_text(caprecap_result_table(fit, "estimates"), "label", 0), "summer");
    assert_string_equal(cr_get_text(caprecap_result_table(fit, "estimates"), "label", 1), "autumn");
    assert_animals(part, "id,ch,freq,group,first,last,captures,line,sex,first_covariate\n"
                         "007,01,-1,,2,2,1,2,f,1.5\n'=B,11,1,,1,2,2,3,m,2\n");
    caprecap_result_free(fit);
    caprecap_options_free(options);
}

static void only_whole_dates_are_given(void **state)
{
    static const refusal cases[] = {
        {"date,caught,recaptured\n2021-05-03,9,0\n2021-05-09,8,2\n", NULL, "2021-05-09"},
        {"id,2021-05-03,2021-05-09\nA,1,1\n", "--by day", "2021-05-09"},
        {"id,date\nA,2021-05\nA,2021-06\n", "--by month", NULL},
        {"id,year\nA,2021\nA,2022\n", NULL, NULL},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i].content, cases[i].options);
        caprecap_result *fit = fit_of(data, "chapman");
        assert_true(cr_same(cr_get_text(caprecap_result_table(fit, "captures"), "first_date", 1), cases[i].words));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(animals_keep_their_ids_in_every_form),
        cmocka_unit_test(ids_dates_and_labels_follow_the_occasions_that_stay),
        cmocka_unit_test(only_whole_dates_are_given),
    };
    return RUN_TESTS(tests);
}
