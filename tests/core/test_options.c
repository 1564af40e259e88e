#include "core/options.h"

#include "numeric/random.h"
#include "support/support.h"

static void assert_settings(const caprecap_options *options, const char *wanted)
{
    cr_text text = {0};

    for (size_t i = 0; i < options->count; i++) {
        cr_text_printf(&text, "[%s|%s]", options->settings[i].name, options->settings[i].value);
    }
    assert_string_equal(cr_text_string(&text), wanted);
    cr_text_free(&text);
}

static void a_value_runs_up_to_the_next_name(void **state)
{
    static const char *const cases[][2] = {
        {" \n", ""},
        {"--phi ~time --p ~1", "[phi|~time][p|~1]"},
        {"  --phi  ~time  +\tmass \n--c_hat=1.5 ", "[phi|~time + mass][c-hat|1.5]"},
        {"--fix \"p[3]=0;  p[4]=0\" --fix=phi=1", "[fix|p[3]=0;  p[4]=0][fix|phi=1]"},
        {"--fit 'cjs --p \"~time\"'", "[fit|cjs --p \"~time\"]"},
        {"--at -1 -2 --where a--b", "[at|-1 -2][where|a--b]"},
        {"--groups '' --by=--", "[groups|][by|--]"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_options *options = options_from(cases[i][0]);
        assert_settings(options, cases[i][1]);
        caprecap_options_free(options);
    }
}

static void a_bad_line_changes_nothing(void **state)
{
    static const char *const cases[][2] = {
        {"phi ~time", "'phi ~time' is no option"},
        {"-p ~time", "is no option"},
        {"--p 1 -- 2", "is no option"},
        {"--p 1 --phi", "--phi has no value"},
        {"--phi --p 1", "--phi has no value"},
        {"--phi= --p 1", "--phi has no value"},
        {"--p 1 --fix 'p=0", "--fix is never closed"},
    };
    caprecap_options *options = options_from("--seed 2");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_error *error = NULL;
        assert_int_equal(caprecap_options_parse(options, cases[i][0], &error), CAPRECAP_ERROR_USAGE);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        assert_settings(options, "[seed|2]");
        caprecap_error_free(error);
    }
    caprecap_options_free(options);
}

static void any_value_is_written_so_that_it_reads_back(void **state)
{
    static const char alphabet[] = "a--=;'\" \t\n\\";
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t trial = 0; trial < 5000; trial++) {
        char value[8] = {0};
        cr_text line = {0};
        for (size_t i = 0; i < trial % sizeof value; i++) {
            value[i] = alphabet[cr_random_bits(&random) % (sizeof alphabet - 1)];
        }
        cr_setting_write(&(cr_setting){"first", value}, &line);
        cr_setting_write(&(cr_setting){"second", value}, &line);
        caprecap_options *options = options_from(line.bytes);
        assert_int_equal(options->count, 2);
        assert_string_equal(options->settings[0].value, value);
        assert_string_equal(options->settings[1].value, value);
        caprecap_options_free(options);
        cr_text_free(&line);
    }
}

static void names_have_several_spellings_and_null_removes_them(void **state)
{
    caprecap_options *options = options_from("--c.hat 1 --c 7");

    (void)state;
    assert_int_equal(caprecap_options_set(options, "--c_hat", "2", NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set_number(options, "level", 0.30000000000000004, NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_options_set_number(options, "level", NAN, NULL), CAPRECAP_ERROR_USAGE);
    assert_settings(options, "[c-hat|1][c|7][c-hat|2][level|0.30000000000000004]");
    assert_int_equal(caprecap_options_set(options, "c.hat", NULL, NULL), CAPRECAP_OK);
    assert_settings(options, "[c|7][level|0.30000000000000004]");
    caprecap_options_free(options);
}

static int cancel_past(void *context, double done)
{
    return done > *(const double *)context;
}

static void the_callback_decides_whether_to_go_on(void **state)
{
    caprecap_options options = {0};
    double limit = 0.5;

    (void)state;
    caprecap_options_set_progress(&options, cancel_past, &limit);
    assert_true(cr_progress(&options, 0.2) && !cr_progress(&options, 0.7));
    caprecap_options_set_progress(&options, NULL, NULL);
    assert_true(cr_progress(&options, 0.7) && cr_progress(NULL, 0.7));
}

static caprecap_status parse_fit(void *context, caprecap_error **error)
{
    caprecap_options *options = NULL;
    const char *method = NULL;
    caprecap_status status = caprecap_options_new(&options, error);

    (void)context;
    if (status == CAPRECAP_OK) {
        status = cr_options_parse_fit(options, " cjs --phi ~time + mass --fix 'p[2]=0'", &method, error);
        assert_int_equal(options->count, status == CAPRECAP_OK ? 2 : 0);
    }
    if (status == CAPRECAP_OK) {
        assert_string_equal(method, "cjs");
    }
    caprecap_options_free(options);
    return status;
}

static void a_fit_is_read_whole_or_not_at_all(void **state)
{
    (void)state;
    assert_survives_failed_allocations(parse_fit, NULL, CAPRECAP_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_runs_up_to_the_next_name),
        cmocka_unit_test(a_bad_line_changes_nothing),
        cmocka_unit_test(any_value_is_written_so_that_it_reads_back),
        cmocka_unit_test(names_have_several_spellings_and_null_removes_them),
        cmocka_unit_test(the_callback_decides_whether_to_go_on),
        cmocka_unit_test(a_fit_is_read_whole_or_not_at_all),
    };
    return RUN_TESTS(tests);
}
