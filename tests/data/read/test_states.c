/* States in every form of histories, and what becomes of them in selection, writing and fitting. */
#include <string.h>

#include "data/dataset.h"
#include "methods/method.h"
#include "support/reading.h"

#define STATES "--coding states"
#define LOG "id,year,state\na,1,marsh\nb,1,bog\na,2,bog\nb,3,bog\na,2,bog\n"

static void every_form_keeps_its_states(void **state)
{
    static const reading cases[] = {
        {"ch,freq\nb0A,2\n0A.,-1\n110,1\n", STATES, "ch,freq b0A,2 0A.,-1 110,1 --states 1,A,b", NULL},
        {"0B0 3;\nAAB 1;\n", "--states B,U,A", "ch,freq 0B0,3 AAB,1 --states B,U,A", NULL},
        {"0B0 3\nAAB 1;\n", STATES " --from inp", "ch,freq 0B0,3 AAB,1 --states A,B", "line 1|lacks its ';'"},
        {"H: H: H: S:\n2 0 3 4\n1 1 0 1\n", STATES, "ch,freq 203,4 110,1 --states 1,2,3", NULL},
        {"H: H: H: S:\n2 0 12 4\n1 1 0 1\n", STATES, "ch,freq C0B,4 AA0,1 --states A,B,C", NULL},
        {"y1,y2,y3\nA,0,B\nNA,B,B\n", STATES, "ch,freq A0B,1 .BB,1 --states A,B", NULL},
        {"a,b,c\nwet,0,dry\n0,dry,TRUE\n", STATES " --columns a:c", "ch,freq C0B,1 0BA,1 --states A,B,C", NULL},
        {"2021-05-01,2021-05-09,2021-06-01\nA,0,B\n0,B,0\nA,A,0\n", STATES " --by month",
         "ch,freq AB,1 B0,1 A0,1 --states A,B", NULL},
        {LOG, STATES, "ch,freq BA0,1 A0A,1 --states A,B", "1 row repeats"},
        {"id,year,site,state\na,1,Y,NY\na,2,X,NY\n", "--state-column site --states Y,X",
         "ch,freq,state YX,1,NY --states Y,X", NULL},
        {"id,year,state,seen\na,1,B,1\na,2,,0\na,3,A,1\n", STATES, "ch,freq B0A,1 --states A,B", NULL},
        {"id,year,state\na,1,Bog\na,2,bog\n", STATES, "ch,freq AB,1 --states A,B", "line 3|'bog'|'Bog'"},
    };

    (void)state;
    assert_readings(cases);
}

static void states_are_read_only_where_asked_for(void **state)
{
    static const reading cases[] = {
        {"ch\n101\n011\n", STATES, "ch,freq 101,1 011,1", NULL},
        {"ch\nA0B\n011\n", STATES " --states pool", "ch,freq 101,1 011,1", "--states pool|A, B"},
        {"id,year,state\na,1,NY\na,2,NJ\n", NULL, "ch,freq,state 11,1,NY", NULL},
        {"id,year,state\na,1,NY\na,2,NJ\n", STATES " --states pool", "ch,freq,state 11,1,NY", NULL},
        {"id,year,pond\na,1,X\na,2,Y\n", STATES, "ch,freq,pond 11,1,X", "no column 'state'|--state-column"},
        {"caught,recaptured\n5,0\n6,2\n", STATES, "occasion,caught,recaptured,released 1,5,0,5 2,6,2,6", NULL},
    };

    (void)state;
    assert_readings(cases);
}

/* A state without captures is unobservable to a model, which only --states may ask for. */
static void a_state_that_is_left_out_keeps_its_label_only_if_listed(void **state)
{
    static const reading cases[] = {
        {"ch\nAC.B\nA000\n0B0C\n", STATES " --occasions 2:4", "ch,freq C.B,1 B0C,1 --states B,C", "left out 1 animal"},
        {"ch\nACB\n0BC\n", "--states C,A,B --occasions 2,3", "ch,freq CB,1 BC,1 --states C,A,B", NULL},
        {"ch\nA11\n010\n", STATES " --occasions 2,3", "ch,freq 11,1 10,1", NULL},
        {"ch,freq\nA0A,0\nBB0,1\n", STATES, "ch,freq BB0,1 --states B", "frequency of 0"},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_states_are_refused(void **state)
{
    static const refusal faulty[] = {
        {"ch\n101\nA0B\n", NULL, "line 3|'A'|'multistate'|--coding states|--states pool"},
        {"ch\nA0A\nA0C\n", "--states A,B", "line 3|'C'|--states"},
        {"ch\nA0A\nA-B\n", STATES, "line 3|'-'"},
        {"ch\nABA\nAB\nA\n", STATES, "symbols"},
        {"a,b\nwet,0\n?,dry\n", STATES " --columns a:b", "line 3|'?'"},
        {"2021-05-01,2021-05-09,2021-06-01\nA,B,0\n", STATES " --by month", "line 2|two states|'A'|'B'"},
        {LOG "b,3,marsh\n", STATES, "line 7|two states|'bog'|'marsh'"},
        {LOG "b,2,\n", STATES, "line 7|'state' is missing"},
        {LOG, "--states bog", "line 2|'marsh'|--states"},
        {LOG, "--state-column pond", "pond"},
        {"id,year\na,1\na,2\n", "--states A,B", "no column 'state'|--state-column"},
        {"ch,site\n101,A\n", "--state-column site", "--state-column does not apply"},
    };
    static const refusal misused[] = {
        {"ch\nA0B\n", "--states A,B,A", "'A' twice"},
        {"ch\nA0B\n", "--states A,,B", "name 2 is empty"},
        {"ch\n102\n", "--states 0,1,2", "lists 0"},
    };

    (void)state;
    assert_refusals(faulty);
    assert_misuses(misused);
}

static void the_number_of_states_is_limited(void **state)
{
    caprecap_options *options = NULL;
    caprecap_dataset *data = NULL;
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    cr_text log = {0};

    (void)state;
    cr_text_add(&log, "id,year,state\n");
    for (int i = 0; i < CR_MOST_EVENTS; i++) {
        cr_text_printf(&log, "a%d,%d,s%d\n", i, i % 3, i);
    }
    data = data_from(cr_text_string(&log), STATES);
    assert_int_equal(data->event_count, CR_MOST_EVENTS);
    assert_failed(caprecap_convert(data, NULL, &result, &error), &error, CAPRECAP_ERROR_DATA, "255 states|61");
    caprecap_dataset_free(data);
    cr_text_add(&log, "b,1,another\n");
    assert_int_equal(caprecap_options_new(&options, NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set(options, "coding", "states", NULL), CAPRECAP_OK);
    assert_failed(caprecap_dataset_from_bytes(log.bytes, log.length, NULL, options, &data, &error), &error,
                  CAPRECAP_ERROR_DATA, "line 257|255 states");
    caprecap_options_free(options);
    cr_text_free(&log);
}

static void arrays_and_derived_datasets_keep_states(void **state)
{
    static const double captures[] = {3, 0, 1, 0, 2, 3};
    caprecap_options *options = NULL;
    caprecap_dataset *data = NULL;
    caprecap_dataset *derived = NULL;

    (void)state;
    assert_int_equal(caprecap_options_new(&options, NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set(options, "coding", "states", NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_dataset_from_histories(2, 3, captures, NULL, 0, NULL, options, &data, NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set(options, "coding", NULL, NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set(options, "occasions", "1,2", NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_dataset_derive(data, options, &derived, NULL), CAPRECAP_OK);
    assert_plain_form(data, "ch,freq 301,1 023,1 --states 1,2,3");
    caprecap_dataset_free(data);
    assert_plain_form(derived, "ch,freq 30,1 02,1 --states 2,3");
    caprecap_dataset_free(derived);
    caprecap_options_free(options);
}

static void plain_captures_are_one_state(void **state)
{
    caprecap_dataset *data = data_from("ch\n111\n", "");

    (void)state;
    assert_null(data->events);
    assert_int_equal(data->event_count, 1);
    assert_string_equal(data->event_labels[0], "1");
    assert_int_equal(cr_events(data, data->histories)[2], 0);
    caprecap_dataset_free(data);
}

static bool have_one_id(const char *text, const char *options, const char *other_text, const char *other_options)
{
    caprecap_dataset *data[] = {data_from(text, options), data_from(other_text, other_options)};
    caprecap_result *results[] = {NULL, NULL};

    assert_int_equal(caprecap_describe(data[0], &results[0], NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_describe(data[1], &results[1], NULL), CAPRECAP_OK);
    const bool same =
        strcmp(caprecap_result_text(results[0], "data_id"), caprecap_result_text(results[1], "data_id")) == 0;
    for (size_t i = 0; i < 2; i++) {
        caprecap_result_free(results[i]);
        caprecap_dataset_free(data[i]);
    }
    return same;
}

static void the_fingerprint_follows_the_states_and_not_their_order(void **state)
{
    (void)state;
    assert_true(have_one_id("ch\nAB0\n0BA\nAB0\n", STATES, "0BA 1;\nAB0 2;\n", "--states B,U,A"));
    assert_true(have_one_id("ch\n110\n", "", "ch\n110\n", "--states U,1"));
    assert_false(have_one_id("ch\nAB0\n", STATES, "ch\nBA0\n", STATES));
    assert_false(have_one_id("ch\n120\n", STATES, "ch\n210\n", STATES));
    assert_false(have_one_id("ch\nAB0\n", STATES, "ch\nAB0\n", "--states pool"));
}

static void only_methods_with_states_take_and_imply_them(void **state)
{
    caprecap_dataset *data = data_from("ch\n110\n012\n", STATES);
    caprecap_options *options = NULL;
    caprecap_error *error = NULL;
    const cr_method *method = NULL;

    (void)state;
    for (size_t i = 0; (method = cr_method_at(i)) != NULL; i++) {
        caprecap_options_free(options);
        assert_int_equal(caprecap_options_new(&options, NULL), CAPRECAP_OK);
        assert_int_equal(caprecap_options_set(options, "family", method->name, NULL), CAPRECAP_OK);
        assert_int_equal(caprecap_coding(method->name, NULL) != NULL,
                         method->takes_events || method->coding == CR_PAIRS || method->coding == CR_TAGS);
        assert_ptr_equal(caprecap_coding("compare", options), caprecap_coding(method->name, NULL));
        assert_true(method->takes_events || cr_method_check_data(method, data, NULL) == CAPRECAP_ERROR_DATA);
    }
    assert_null(caprecap_coding(NULL, NULL));
    assert_int_equal(cr_method_check_data(&(cr_method){.name = "new", .takes_events = true}, data, NULL), CAPRECAP_OK);
    assert_failed(cr_method_check_data(&(cr_method){.name = "old"}, data, &error), &error, CAPRECAP_ERROR_DATA,
                  "line 3|'old'|'multistate'|--states pool");
    caprecap_options_free(options);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_keeps_its_states),
        cmocka_unit_test(states_are_read_only_where_asked_for),
        cmocka_unit_test(a_state_that_is_left_out_keeps_its_label_only_if_listed),
        cmocka_unit_test(faulty_states_are_refused),
        cmocka_unit_test(the_number_of_states_is_limited),
        cmocka_unit_test(arrays_and_derived_datasets_keep_states),
        cmocka_unit_test(plain_captures_are_one_state),
        cmocka_unit_test(the_fingerprint_follows_the_states_and_not_their_order),
        cmocka_unit_test(only_methods_with_states_take_and_imply_them),
    };
    return RUN_TESTS(tests);
}
