/* The description of a dataset. Its numbers are counted by hand. */
#include "core/table.h"
#include "core/words.h"
#include "support/support.h"

typedef struct description {
    caprecap_dataset *data;
    caprecap_result *result;
} description;

static caprecap_status describe_once(void *context, caprecap_error **error)
{
    description *call = context;

    caprecap_result_free(call->result);
    return caprecap_describe(call->data, &call->result, error);
}

static caprecap_result *described(const char *content, const char *options)
{
    description call = {data_from(content, options), NULL};

    assert_survives_failed_allocations(describe_once, &call, CAPRECAP_OK);
    caprecap_dataset_free(call.data);
    return call.result;
}

/* NULL if the method is not offered. */
static const char *command_for(const caprecap_result *result, const char *method)
{
    const caprecap_table *table = caprecap_result_table(result, "methods");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (cr_same(cr_get_text(table, "method", row), method)) {
            return cr_get_text(table, "command", row);
        }
    }
    return NULL;
}

static void a_log_is_described_with_the_options_that_read_it(void **state)
{
    caprecap_result *result =
        described("tag,day caught,mass,dead\na,2019-05-01,20,\nb,2019-06-01,30,\na,2020-05-01,21,\n"
                  "c,2020-05-01,,\nb,2022-05-01,,1\na,2022-05-02,,\n",
                  "--when 'day caught' --by year");
    const caprecap_table *captures = caprecap_result_table(result, "captures");
    const caprecap_table *m_array = caprecap_result_table(result, "m_array");

    (void)state;
    assert_string_equal(caprecap_result_text(result, "data"),
                        "capture log; 3 occasions at intervals of 1, 2 years; 3 animals, 3 recaptures; 1 not released");
    assert_string_equal(caprecap_result_text(result, "data_options"), "--when 'day caught' --by year");
    assert_string_equal(cr_get_text(captures, "label", 2), "2022");
    assert_near(cr_get_number(captures, "recaptured", 2), 2, 0);
    assert_near(cr_get_number(captures, "released", 2), 1, 0);
    assert_near(cr_get_number(m_array, "m3", 0), 1, 0);
    assert_near(cr_get_number(m_array, "recaptured", 0), 2, 0);
    assert_near(cell_of(result, "covariates", "mass", "mean"), 25, 0);
    assert_near(cell_of(result, "covariates", "mass", "gaps"), 1, 0);
    assert_string_equal(command_for(result, "cjs"), "caprecap fit cjs FILE --when 'day caught' --by year");
    assert_null(command_for(result, "petersen"));
    caprecap_result_free(result);
}

static void only_methods_that_the_kind_allows_are_offered(void **state)
{
    caprecap_result *tally = described("n,m,R\n10,0,9\n12,3,12\n", NULL);
    caprecap_result *batch = described("released,r2,r3\n20,5,4\n10,,3\n0\n", NULL);

    (void)state;
    assert_non_null(command_for(tally, "petersen"));
    assert_null(command_for(tally, "batch"));
    assert_null(caprecap_result_table(tally, "m_array"));
    assert_non_null(command_for(batch, "batch"));
    assert_null(command_for(batch, "cjs"));
    assert_near(cr_get_number(caprecap_result_table(batch, "batch"), "r3", 1), 3, 0);
    caprecap_result_free(tally);
    caprecap_result_free(batch);
}

static void the_fingerprint_follows_the_data_and_not_their_form(void **state)
{
    caprecap_result *results[] = {described("ch,freq\n11,2\n01,1\n", NULL), described("t1,t2\n1,1\n0,1\n1,1\n", NULL),
                                  described("ch,freq\n11,1\n01,2\n", NULL)};

    (void)state;
    assert_string_equal(caprecap_result_text(results[0], "data_id"), caprecap_result_text(results[1], "data_id"));
    assert_string_not_equal(caprecap_result_text(results[0], "data_id"), caprecap_result_text(results[2], "data_id"));
    for (size_t i = 0; i < CR_COUNT(results); i++) {
        caprecap_result_free(results[i]);
    }
}

static void assert_column(const caprecap_result *result, const char *table, const char *column, const char *expected)
{
    const caprecap_table *found = caprecap_result_table(result, table);
    cr_text text = {0};

    for (size_t row = 0; row < caprecap_table_row_count(found); row++) {
        const double value = cr_get_number(found, column, row);
        cr_text_printf(&text, " %d", isnan(value) ? -1 : (int)value);
    }
    assert_string_equal(cr_text_string(&text), expected);
    cr_text_free(&text);
}

static void each_kind_of_event_gets_its_table_and_its_methods(void **state)
{
    static const struct {
        const char *content;
        const char *options;
        const char *table, *column, *counts;
        const char *method, *command;
    } cases[] = {
        {"ch,freq\nA0B,3\nAAB,2\nBA0,-4\n0B0,7\n00A,9\n", "--coding detect", "transitions", "count", " 2 5 0 4 0 7",
         "multistate", "caprecap fit multistate FILE --coding states"},
        {"ch,freq\n22L,3\n20R,2\n022,4\nLL0,9\n", "--coding detect", "tags", "one", " 0 5", "double-tag",
         "caprecap fit double-tag FILE --coding tags"},
        {"ch,freq\n221,3\n201,2\n022,4\n", "--coding detect", "transitions", "count", " 0 0 0 5 7 0", "double-tag",
         "caprecap fit double-tag FILE"},
        {"ch,freq\n1100,3\n1001,2\n0011,4\n1000,9\n", "--coding ldld", "recoveries", "d2", " 2 4", "recovery",
         "caprecap fit recovery FILE --coding ldld"},
        {"ch,freq\n1010,3\n1011,2\n1100,4\n0010,1\n", "--coding ldld", "fates", "at_risk", " 9 6", "known-fate",
         "caprecap fit known-fate FILE --coding ldld"},
        {"FirstFound,LastPresent,LastChecked,Fate,Freq\n1,9,9,0,2\n2,6,8,1,3\n", "--coding detect", "nests",
         "days_survived", " 28", "nest", "caprecap fit nest FILE"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *result = described(cases[i].content, cases[i].options);
        assert_column(result, cases[i].table, cases[i].column, cases[i].counts);
        assert_string_equal(command_for(result, cases[i].method), cases[i].command);
        assert_null(command_for(result, "cjs"));
        caprecap_result_free(result);
    }
}

static void known_fates_are_offered_their_own_method_first(void **state)
{
    caprecap_result *result = described("ch,freq\n1010,3\n1011,2\n1100,4\n0010,1\n", "--coding ldld");

    (void)state;
    assert_string_equal(cr_get_text(caprecap_result_table(result, "methods"), "method", 0), "known-fate");
    assert_non_null(command_for(result, "live-dead"));
    caprecap_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_is_described_with_the_options_that_read_it),
        cmocka_unit_test(only_methods_that_the_kind_allows_are_offered),
        cmocka_unit_test(each_kind_of_event_gets_its_table_and_its_methods),
        cmocka_unit_test(the_fingerprint_follows_the_data_and_not_their_form),
        cmocka_unit_test(known_fates_are_offered_their_own_method_first),
    };
    return RUN_TESTS(tests);
}
