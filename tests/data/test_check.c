#include <string.h>

#include "core/result.h"
#include "core/words.h"
#include "numeric/random.h"
#include "support/reading.h"

static caprecap_result *check_of(const char *content, const char *line)
{
    caprecap_options *options = options_from(line);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_check_bytes(content, strlen(content), "test.csv", options, &result, &error), &error);
    caprecap_options_free(options);
    return result;
}

/* As "3 date bad-date; 4 - row-length". */
static void assert_faults(const caprecap_result *result, const char *expected)
{
    const caprecap_table *table = caprecap_result_table(result, "diagnostics");
    cr_text found = {0};

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const char *column = cr_get_text(table, "column", row);
        if (cr_same(cr_get_text(table, "severity", row), "error")) {
            cr_text_printf(&found, "%s%.0f %s %s", found.length > 0 ? "; " : "",
                           fmax(cr_get_number(table, "line", row), 0), column == NULL ? "-" : column,
                           cr_get_text(table, "code", row));
        }
    }
    assert_string_equal(cr_text_string(&found), expected);
    cr_text_free(&found);
}

static void every_form_is_read_on_past_its_faults(void **state)
{
    static const refusal cases[] = {
        {"id,date,dead\nA,2021-05-01,\n,2021-02-30,\nB,,\nB,2021-05-02,1\nB,2021-06-02,\nC,2021-02-30,\nA,2021-06-01,,"
         "9\n"
         "9.85E+14,2021-06-01,\nD,2021-06-03,perhaps\n",
         "--by month",
         "3 id missing-value; 3 date bad-date; 4 date missing-value; 6 id caught-after-death; 7 date bad-date; "
         "8 - row-length; 9 id digits-lost; 10 dead bad-value"},
        {"id,occasion\nA,1\nB,2\nA,2b\nC,x\nC,3\n", NULL, "4 occasion occasion-order; 5 occasion occasion-order"},
        {"ch,freq,sex\n101,1,f\n1?1,x,f\n0110,1,m\n011,1.5,m\n,1,f\n110,1,\n111\n", "--group-by sex",
         "3 ch bad-symbol; 3 freq bad-count; 4 ch history-length; 5 freq bad-count; 6 ch missing-value; "
         "7 sex missing-value; 8 - row-length"},
        {"id,t1,t2,t3\nA,1,0,1\nA,?,1,!\nB,0,1,1\nB,1,1,0\n", "--columns t1:t3",
         "3 id repeated-id; 3 t1 bad-symbol; 3 t3 bad-symbol; 5 id repeated-id"},
        {"101 1 0;\n1011 0 1;\n011 1;\n110 0 2;\n11 1 0;\n111 1 0;\n", NULL,
         "2 - history-length; 3 - row-length; 5 - history-length"},
        {"occasion,caught,recaptured\n1,x,0\n2,20,5\n3,10,12\n4,-3,1\n5,30,9\n", NULL,
         "2 caught bad-count; 4 - impossible-counts; 5 caught bad-count"},
        {"occasion,released,m2,m3,m4\n1,10,50,1,0\n2,20,,x,2\n3,20,1,,4\n4,15,,,\n", NULL,
         "2 m2 impossible-counts; 3 m3 bad-count; 4 m2 impossible-counts"},
        {"ch,size\n101,small\n011,smal\n110,huge\n111,large\n", "--levels size=small,large",
         "3 size unlisted-level; 4 size unlisted-level"},
        {"id,year,state\nA,2020,x\nA,2021,\nB,2020,?\nB,2021,y\nB,2021,x\nC,2022,\n", "--coding states --occasions 1,2",
         "3 state missing-value; 4 - bad-symbol; 6 - bad-value; 7 state missing-value"},
        {"id,date\nA,\nB,\n", "--id id --when date", "2 date missing-value; 3 date missing-value"},
        {"ch,freq\n101,1\n011,2\n", NULL, ""},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *result = check_of(cases[i].content, cases[i].options);
        assert_faults(result, cases[i].words);
        assert_false(has_warning(result, "more faults"));
        caprecap_result_free(result);
    }
}

static void a_check_that_cannot_go_on_says_so(void **state)
{
    caprecap_result *result = check_of("id,date\nA,2021-05-01\n,2021-05-02\nA,2021-06-01\n", NULL);

    (void)state;
    assert_faults(result, "3 id missing-value; 0 - occasions-undefined");
    assert_true(has_warning(result, "there may be more faults"));
    caprecap_result_free(result);
}

/* The faults that were planted are the independent list. */
static void planted_faults_are_found_and_no_others(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 50; seed++) {
        cr_random random = cr_random_stream(seed, 0);
        cr_text file = {0};
        cr_text planted = {0};
        cr_text_add(&file, "id,date\nA,2021-01-15\nA,2021-02-15\n");
        for (int line = 4; line < 200; line++) {
            static const char *const faults[] = {"id missing-value", "date missing-value", "date bad-date",
                                                 "- row-length"};
            const int kind = (int)(60 * cr_random_uniform(&random));
            cr_text_printf(&file, "%.0d,", kind == 0 ? 0 : 101 + (int)(40 * cr_random_uniform(&random)));
            if (kind != 1) {
                cr_text_printf(&file, "2021-%02d-%d", 1 + line % 6, kind == 2 ? 32 + line % 3 : 13 + line % 9);
            }
            cr_text_add(&file, kind == 3 ? ",extra\n" : "\n");
            if (kind < 4) {
                cr_text_printf(&planted, "%s%d %s", planted.length > 0 ? "; " : "", line, faults[kind]);
            }
        }
        caprecap_result *result = check_of(file.bytes, "--by month");
        assert_faults(result, cr_text_string(&planted));
        caprecap_result_free(result);
        cr_text_free(&file);
        cr_text_free(&planted);
    }
}

static void at_most_a_thousand_are_listed(void **state)
{
    (void)state;
    for (int faults = 1000; faults <= 1001; faults++) {
        cr_text file = {0};
        cr_text_add(&file, "ch,freq\n");
        for (int i = 0; i < faults; i++) {
            cr_text_add(&file, "101,1\n011,many\n");
        }
        caprecap_result *result = check_of(file.bytes, NULL);
        assert_near(caprecap_result_number(result, "error_count"), 1000, 0);
        assert_true(has_warning(result, "there are more") == (faults > 1000));
        caprecap_result_free(result);
        cr_text_free(&file);
    }
}

static void a_refused_row_can_be_taken_out_of_a_builder(void **state)
{
    static const char *const rows[][2] = {{"id", "year"}, {"A", "2020"}, {NULL, "2020"},
                                          {NULL, NULL},   {"A", "2021"}, {"B", NULL}};
    caprecap_builder *builder = NULL;
    caprecap_dataset *data = NULL;
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_builder_new(2, rows[0], &builder, &error), &error);
    for (size_t r = 1; r < CR_COUNT(rows); r++) {
        assert_ok(caprecap_builder_add(builder, rows[r], &error), &error);
    }
    assert_ok(caprecap_check_builder(builder, NULL, &result, &error), &error);
    assert_faults(result, "2 id missing-value; 5 year missing-value");
    for (size_t line = 2; line <= 5; line += 3) {
        assert_int_equal(caprecap_dataset_from_builder(builder, NULL, &data, &error), CAPRECAP_ERROR_DATA);
        assert_string_equal(caprecap_error_code(error), "missing-value");
        assert_string_equal(caprecap_error_column(error), line == 2 ? "id" : "year");
        assert_int_equal(caprecap_error_line(error), line);
        caprecap_error_free(error);
        error = NULL;
        assert_ok(caprecap_builder_remove(builder, line, &error), &error);
    }
    for (size_t line = 0; line <= 6; line += line == 0 ? 2 : 4) {
        assert_failed(caprecap_builder_remove(builder, line, &error), &error, CAPRECAP_ERROR_USAGE, "no row");
    }
    assert_ok(caprecap_dataset_from_builder(builder, NULL, &data, &error), &error);
    assert_plain_form(data, "ch,freq 11,1");
    caprecap_dataset_free(data);
    caprecap_result_free(result);
    caprecap_builder_free(builder);
}

static void warnings_keep_their_codes_and_places_when_stored_and_compared(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n111,9\n000,1\n101,7\n110,8\n011,9\n100,20\n", NULL);
    caprecap_result *fit = fit_of(data, "cjs");
    caprecap_result *stored = NULL;
    caprecap_result *comparison = NULL;
    char *json = NULL;

    (void)state;
    caprecap_result_to_json(fit, &json, NULL);
    caprecap_result_from_json(json, &stored, NULL);
    caprecap_compare_fits(1, (const caprecap_result *const[]){stored}, &comparison, NULL);
    const caprecap_table *table = caprecap_result_table(comparison, "diagnostics");
    assert_int_equal(caprecap_table_row_count(table), fit->warnings.count);
    assert_string_equal(cr_get_text(table, "code", 0), "empty-history");
    assert_string_equal(cr_get_text(table, "severity", 0), "note");
    assert_near(cr_get_number(table, "line", 0), 3, 0);
    caprecap_text_free(json);
    caprecap_result_free(comparison);
    caprecap_result_free(stored);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void a_repeated_capture_has_its_line(void **state)
{
    caprecap_result *result = check_of("id,year\nA,2020\nB,2020\nB,2021\nB,2020\nA,2020\n", NULL);
    const caprecap_table *table = caprecap_result_table(result, "diagnostics");

    (void)state;
    assert_string_equal(cr_get_text(table, "code", 0), "repeated-capture");
    assert_near(cr_get_number(table, "line", 0), 5, 0);
    caprecap_result_free(result);
}

typedef struct watcher {
    int calls;
    int cancel_at;
    double done;
} watcher;

static int watch(void *context, double done)
{
    watcher *self = context;

    assert_true(done >= self->done && done <= 1);
    self->done = done;
    return ++self->calls == self->cancel_at;
}

static void reading_reports_progress_and_stops_at_any_report(void **state)
{
    caprecap_options *options = options_from(NULL);
    cr_text file = {0};

    (void)state;
    cr_text_add(&file, "id,occasion\n");
    for (int i = 0; i < 5000; i++) {
        cr_text_printf(&file, "T%d,%d\n", i % 999, 1 + i % 5);
    }
    for (int cancel_at = 1;; cancel_at++) {
        watcher self = {.cancel_at = cancel_at};
        caprecap_dataset *data = NULL;
        caprecap_options_set_progress(options, watch, &self);
        const caprecap_status status = caprecap_dataset_from_bytes(file.bytes, file.length, NULL, options, &data, NULL);
        caprecap_dataset_free(data);
        if (self.calls < cancel_at) {
            assert_true(status == CAPRECAP_OK && self.calls > 5 && self.done == 1);
            break;
        }
        assert_true(status == CAPRECAP_ERROR_CANCELLED && data == NULL && self.calls == cancel_at);
    }
    cr_text_free(&file);
    caprecap_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_is_read_on_past_its_faults),
        cmocka_unit_test(a_check_that_cannot_go_on_says_so),
        cmocka_unit_test(planted_faults_are_found_and_no_others),
        cmocka_unit_test(at_most_a_thousand_are_listed),
        cmocka_unit_test(a_refused_row_can_be_taken_out_of_a_builder),
        cmocka_unit_test(warnings_keep_their_codes_and_places_when_stored_and_compared),
        cmocka_unit_test(a_repeated_capture_has_its_line),
        cmocka_unit_test(reading_reports_progress_and_stops_at_any_report),
    };
    return RUN_TESTS(tests);
}
