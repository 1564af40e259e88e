/* Storing a result as JSON, and reading it back. tests/cli has the same JSON read by another parser. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/index.h"
#include "report/forms.h"

static uint64_t next_bits(uint64_t *count)
{
    ++*count;
    return cr_hash(7, count, sizeof *count);
}

static double any_number(uint64_t *count)
{
    static const double special[] = {NAN, INFINITY, -INFINITY, 0, 0.1, DBL_MAX, DBL_MIN, 5e-324, 1 - DBL_EPSILON / 2};
    const uint64_t bits = next_bits(count);
    double number = 0;

    memcpy(&number, &bits, sizeof number);
    return next_bits(count) % 3 == 0 ? special[bits % CR_COUNT(special)] : number;
}

static caprecap_result *any_result(uint64_t *count)
{
    static const char *const texts[] = {NULL, "", "null", "=1+1", "a\"b\\c", "two\nlines\t\x1b[2J\x7f", "雄 🐟 é", "1"};
    caprecap_result *result = cr_result_new("other");

    cr_set_number(result->info, "loglik", any_number(count));
    cr_set_text(result->info, "note", texts[next_bits(count) % CR_COUNT(texts)]);
    cr_table_declare(cr_result_table(result, "empty"), "whole", CAPRECAP_TYPE_INTEGER);
    for (size_t rows = 1 + next_bits(count) % 6; rows > 0; rows--) {
        caprecap_table *table = cr_result_add_row(result, "cells");
        cr_set_text(table, "label", texts[next_bits(count) % CR_COUNT(texts)]);
        cr_set_number(table, "number", any_number(count));
        cr_set_integer(table, "whole \"one\"", (double)(next_bits(count) >> 11));
        cr_set_boolean(table, "flag", next_bits(count) % 2 == 0);
        cr_set_text(table, "never set", NULL);
    }
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "100%% of \"them\"");
    return result;
}

static void every_cell_and_type_survives(void **state)
{
    uint64_t count = 0;

    (void)state;
    for (int trial = 0; trial < 500; trial++) {
        caprecap_result *result = any_result(&count);
        char *json = json_of(result);
        caprecap_result *back = read_json(json);
        const caprecap_table *before = caprecap_result_table(result, "cells");
        const caprecap_table *after = caprecap_result_table(back, "cells");

        assert_int_equal(caprecap_table_row_count(after), before->rows);
        for (size_t row = 0; row < before->rows; row++) {
            const double number = cr_get_number(before, "number", row);
            assert_true(isnan(number) ? isnan(cr_get_number(after, "number", row))
                                      : cr_get_number(after, "number", row) == number);
        }
        assert_int_equal(caprecap_table_column_type(after, "never set"), CAPRECAP_TYPE_TEXT);
        assert_int_equal(caprecap_table_column_type(caprecap_result_table(back, "empty"), "whole"),
                         CAPRECAP_TYPE_INTEGER);
        assert_survives_storing(result);
        caprecap_text_free(json);
        caprecap_result_free(back);
        caprecap_result_free(result);
    }
}

static void bytes_that_are_not_utf8_are_replaced(void **state)
{
    caprecap_result *result = cr_result_new("other");

    (void)state;
    cr_set_text(result->info, "source", "K\xF6ln \xED\xA0\x80 \xE2\x82");
    char *json = json_of(result);
    assert_contains(json, "\"source\": \"K?ln ??? ?"
                          "?\"");
    assert_survives_storing(result);
    caprecap_text_free(json);
    caprecap_result_free(result);
}

static void reads_what_another_program_rewrote(void **state)
{
    caprecap_result *result =
        read_json("\xEF\xBB\xBF{\"estimates\":[{\"group\":\"\\u00e9\\uD83D\\udc1f\\/\",\"upper\":null,\"se\":1E2}],\r\n"
                  "\"infinite\":[{\"column\":\"upper\",\"rows\":[0],\"sign\":1,\"table\":\"estimates\"}],\"later\":{"
                  "\"a\":[[1],{}]},"
                  "\"types\":{\"estimates\":{\"upper\":\"number\"}},\"format_version\":1.0}");
    const caprecap_table *table = caprecap_result_table(result, "estimates");

    (void)state;
    assert_string_equal(cr_get_text(table, "group", 0), "é🐟/");
    assert_near(cr_get_number(table, "upper", 0), INFINITY, 0);
    assert_near(cr_get_number(table, "se", 0), 100, 0);
    caprecap_result_free(result);
}

static void assert_refused(const char *json, const char *words)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_int_equal(caprecap_result_from_json(json, &result, &error), CAPRECAP_ERROR_DATA);
    assert_null(result);
    assert_contains(caprecap_error_message(error), words);
    caprecap_error_free(error);
}

#define START "{\"format_version\": 1, "

static void faults_are_refused_with_their_line(void **state)
{
    static const char *const cases[][2] = {
        {"", "line 1: the text ends too soon"},
        {"ch,freq\n101,3\n", "'{' was expected"},
        {"{}", "no format_version"},
        {"{\"format_version\": 0}", "no format_version"},
        {"{\"format_version\": \"1\"}", "a number was expected"},
        {"{\"estimates\": [[1]], \"format_version\": 2}", "format_version 2, and caprecap"},
        {START "\n\n\"a\": NaN}", "line 3: a number, a text"},
        {START "\"a\": 1e999}", "a number, a text"},
        {START "\"a\": 1,}", "a name in quotes"},
        {START "\"a\": 1} {}", "more text follows"},
        {START "\"a\": \"\\u0000\"}", "faulty character"},
        {START "\"a\": \"\\ud800x\"}", "faulty character"},
        {START "\"a\": \"\xFF\"}", "faulty character"},
        {START "\"kind\": 3}", "not of its column's type"},
        {START "\"t\": [1]}", "'{' was expected"},
        {START "\"t\": [{\"a\": [1]}]}", "a number, a text"},
        {START "\"t\": [{\"a\": 1}, {\"a\": \"x\"}]}", "not of its column's type"},
        {START "\"t\": [{\"a\": 1.5}], \"types\": {\"t\": {\"a\": \"integer\"}}}", "not of its column's type"},
        {START "\"t\": [{}], \"t\": [{}]}", "given twice"},
        {START "\"info\": [{}]}", "given twice"},
        {START "\"types\": {\"t\": {\"a\": \"date\"}}}", "no type of column"},
        {START "\"types\": {\"warnings\": {}}}", "no table can have this name"},
        {START "\"warnings\": [1]}", "a text was expected"},
        {START "\"infinite\": [{\"table\": \"info\", \"column\": \"kind\", \"rows\": [0]}]}", "'infinite' names"},
        {START "\"t\": [{\"a\": 1}], \"infinite\": [{\"table\": \"t\", \"column\": \"a\", \"rows\": [1e300]}]}",
         "'infinite' names"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_refused(cases[i][0], cases[i][1]);
    }
}

/* Each piece is written so many times, with its number in place of a '#'. */
static void assert_repeats_refused(const char *const pieces[4], const size_t counts[4], const char *words)
{
    cr_text json = {0};

    for (size_t i = 0; i < 4; i++) {
        const char *mark = strchr(pieces[i], '#');
        for (size_t n = 0; n < counts[i]; n++) {
            if (mark == NULL) {
                cr_text_add(&json, pieces[i]);
            } else {
                cr_text_printf(&json, "%.*s%zu%s", (int)(mark - pieces[i]), pieces[i], n, mark + 1);
            }
        }
    }
    cr_text_add(&json, "]}");
    assert_refused(json.bytes, words);
    cr_text_free(&json);
}

static void depth_and_size_are_limited(void **state)
{
    (void)state;
    assert_repeats_refused((const char *[]){START "\"a\":", "[", "", ""}, (size_t[]){1, 1000000, 0, 0}, "too deeply");
    assert_repeats_refused((const char *[]){START, "\"t#\": [],", "\"u\": [", ""}, (size_t[]){1, 1000, 1, 0},
                           "too many tables");
    assert_repeats_refused((const char *[]){START "\"t\": [{", "\"c#\": 1,", "\"d\": 1}", ",{}"},
                           (size_t[]){1, 1000, 1, 100000}, "lack most of their columns");
}

static void damaged_text_is_read_or_refused(void **state)
{
    static const char damage[] = "\0\"\\{}[],:0-n\xC3";
    uint64_t count = 0;
    caprecap_result *sample = any_result(&count);
    char *json = json_of(sample);
    const size_t length = strlen(json);

    (void)state;
    for (size_t at = 0; at < length; at++) {
        const char kept = json[at];
        for (size_t i = 0; i + 1 < sizeof damage; i++) {
            caprecap_result *result = NULL;
            json[at] = damage[i];
            if (caprecap_result_from_json(json, &result, NULL) == CAPRECAP_OK) {
                assert_true(damage[i] != '\0' || at + 1 == length); /* Only the last line end can be spared. */
                caprecap_text_free(text_of(result));
            }
            caprecap_result_free(result);
        }
        json[at] = kept;
    }
    caprecap_text_free(json);
    caprecap_result_free(sample);
}

static caprecap_status store_and_read(void *sample, caprecap_error **error)
{
    caprecap_result *back = NULL;
    char *json = NULL;

    caprecap_status status = caprecap_result_to_json(sample, &json, error);
    status = status == CAPRECAP_OK ? caprecap_result_from_json(json, &back, error) : status;
    assert_true((status == CAPRECAP_OK) == (back != NULL));
    caprecap_text_free(json);
    caprecap_result_free(back);
    return status;
}

static void reports_every_failed_allocation(void **state)
{
    uint64_t count = 0;
    caprecap_result *sample = any_result(&count);

    (void)state;
    cr_set_number(sample->info, "limit", INFINITY);
    assert_survives_failed_allocations(store_and_read, sample, CAPRECAP_OK);
    caprecap_result_free(sample);
}

static void null_arguments_are_errors(void **state)
{
    caprecap_result *result = NULL;
    char *json = NULL;

    (void)state;
    assert_int_equal(caprecap_result_to_json(NULL, &json, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_to_json(NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_from_json(NULL, &result, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_from_json("{}", NULL, NULL), CAPRECAP_ERROR_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_and_type_survives),       cmocka_unit_test(bytes_that_are_not_utf8_are_replaced),
        cmocka_unit_test(reads_what_another_program_rewrote), cmocka_unit_test(faults_are_refused_with_their_line),
        cmocka_unit_test(depth_and_size_are_limited),         cmocka_unit_test(damaged_text_is_read_or_refused),
        cmocka_unit_test(reports_every_failed_allocation),    cmocka_unit_test(null_arguments_are_errors),
    };
    return RUN_TESTS(tests);
}
