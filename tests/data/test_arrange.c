/* Intervals, occasions, groups and occasion covariates: when data are read, and when they are derived. */
#include "data/dataset.h"
#include "support/reading.h"

#define VOLES "ch,freq,sex,age\n1101,-1,f,2\n0110,-2,m,1\n0100,3,f,1\n"

static void occasions_are_left_out(void **state)
{
    static const reading cases[] = {
        {VOLES, "--occasions 1:3", "ch,freq,sex,age 110,1,f,2 011,-2,m,1 010,3,f,1", NULL},
        {VOLES, "--occasions 1,3-4 --intervals 1,2,4", "ch,freq,sex,age 101,-1,f,2 010,-2,m,1 --intervals 3,4",
         "3 animals"},
        {"ch\n1.1.\n0.10\n", "--intervals 0.5,1,2", "ch,freq 11.,1 010,1 --intervals 1.5,2", "occasion 2"},
        {"ch,w1,w2,w3\n111,5,6,7\n", "--occasions 2,3", "ch,freq,w1,w2 11,1,6,7", "renumbered"},
        {"ch,w1,w2\n111,5,6\n", "--occasions 1,3", "ch,freq 11,1 --intervals 2", "w1 to w2|left out"},
        {"released,r2,r3\n20,5,4\n10,,3\n0\n", "--occasions 1,2", "occasion,caught,released,r2 1,20,20,5 2,15,10,",
         NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void occasion_covariates_follow_their_occasions(void **state)
{
    static const reading cases[] = {
        {"ch\n111\n", "--occasion-covariate x=4,5,6 --occasions 1,3",
         "ch,freq 11,1 --intervals 2 --occasion-covariate x=4,6", NULL},
        {"ch\n111\n", "--occasion-covariate x=wet,dry --occasions 2,3", "ch,freq 11,1 --occasion-covariate x=dry",
         NULL},
        {"ch\n11\n", "--occasion-covariate x=1,2 --occasion-covariate x=3", "ch,freq 11,1 --occasion-covariate x=3",
         NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void groups_come_from_columns(void **state)
{
    static const reading cases[] = {
        {VOLES, "--group-by Sex", "ch,freq,sex,age 1101,-1,f,2 0110,-2,m,1 0100,3,f,1 --group-by sex", NULL},
        {VOLES, "--group-by sex,age",
         "ch,freq,group,sex,age 1101,-1,f.2,f,2 0110,-2,m.1,m,1 0100,3,f.1,f,1 --group-by group", NULL},
        {"ch,sex\n11,F\n10,f\n", "--group-by sex", "ch,freq,sex 11,1,F 10,1,f --group-by sex", "'F' and 'f'"},
        {"pond,released,r2\na,8,3\na,0,\n", "--group-by pond", "group,occasion,caught,released,r2 a,1,8,8,3 a,2,3,0,",
         NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void options_that_do_not_fit_the_data_are_refused(void **state)
{
    static const refusal cases[] = {
        {VOLES, "--intervals 1,1", "--intervals|give 3"},
        {VOLES, "--occasions 1,5", "occasion 5"},
        {VOLES, "--occasions 2", "fewer than two"},
        {"ch\n100\n", "--occasions 2,3", "no animals"},
        {"released,r2,r3\n20,5,4\n10,,3\n0\n", "--occasions 2,3", "first so many"},
        {VOLES, "--occasion-covariate x=1,2", "give 4|or 3"},
        {VOLES, "--occasion-covariate sex=1,2,3", "name of a column"},
        {VOLES, "--occasion-covariate x=1,2,3 --occasions 1,3,4", "occasion 2|'x'"},
        {VOLES, "--group-by site", "'site'|'sex', 'age'"},
        {"ch,sex\n11,f\n10,\n", "--group-by sex", "line 3|'sex'|--where"},
        {"11 1;\n", "--group-by sex", "--covariates"},
    };

    (void)state;
    assert_refusals(cases);
}

static void malformed_options_are_wrong_usage(void **state)
{
    static const refusal cases[] = {
        {VOLES, "--intervals 1,0,1", "value 2"},
        {VOLES, "--intervals 1,x,1", "intervals"},
        {VOLES, "--occasions 3,1", "rising"},
        {VOLES, "--occasion-covariate 1,2,3", "NAME="},
        {VOLES, "--occasion-covariate x=1,wet,3", "value 2"},
    };

    (void)state;
    assert_misuses(cases);
}

typedef struct derivation {
    caprecap_dataset *source;
    caprecap_options *options;
} derivation;

static caprecap_status derive_once(void *context, caprecap_error **error)
{
    const derivation *call = context;
    caprecap_dataset *data = NULL;
    const caprecap_status status = caprecap_dataset_derive(call->source, call->options, &data, error);

    caprecap_dataset_free(data);
    return status;
}

static void assert_derives_as_read(const char *content, const char *line)
{
    derivation call = {data_from(content, NULL), options_from(line)};
    caprecap_dataset *read = data_from(content, line);
    cr_text before = plain_form(call.source);
    cr_text expected = plain_form(read);
    caprecap_dataset *derived = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_dataset_derive(call.source, call.options, &derived, &error), &error);
    assert_survives_failed_allocations(derive_once, &call, CAPRECAP_OK);
    assert_plain_form(call.source, before.bytes);
    caprecap_dataset_free(call.source);
    caprecap_options_free(call.options);
    assert_plain_form(derived, expected.bytes);
    assert_string_equal(derived->options, line);
    caprecap_dataset_free(derived);
    caprecap_dataset_free(read);
    cr_text_free(&before);
    cr_text_free(&expected);
}

static void deriving_is_like_reading_and_leaves_the_source_alone(void **state)
{
    (void)state;
    assert_derives_as_read(VOLES, "--group-by sex --occasions 2:4 --intervals 1,2,3 --occasion-covariate x=a,b,a,c");
    assert_derives_as_read("group,year,released,m2,m3\na,2001,20,5,4\na,2003,10,,3\na,2004,9\n", "--occasions 1,2");
}

static void deriving_refuses_what_only_a_file_could_do(void **state)
{
    derivation call = {data_from("n,m,R\n4,0,4\n3,1,3\n", NULL), options_from("--by year")};
    caprecap_error *error = NULL;

    (void)state;
    assert_failed(derive_once(&call, &error), &error, CAPRECAP_ERROR_USAGE, "--by|first made");
    caprecap_options_free(call.options);
    call.options = options_from("--group-by sex");
    assert_failed(derive_once(&call, &error), &error, CAPRECAP_ERROR_DATA, "a tally|--group-by");
    caprecap_options_free(call.options);
    caprecap_dataset_free(call.source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(occasions_are_left_out),
        cmocka_unit_test(occasion_covariates_follow_their_occasions),
        cmocka_unit_test(groups_come_from_columns),
        cmocka_unit_test(options_that_do_not_fit_the_data_are_refused),
        cmocka_unit_test(malformed_options_are_wrong_usage),
        cmocka_unit_test(deriving_is_like_reading_and_leaves_the_source_alone),
        cmocka_unit_test(deriving_refuses_what_only_a_file_could_do),
    };
    return RUN_TESTS(tests);
}
