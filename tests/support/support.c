#include "support/support.h"

#include <locale.h>
#include <string.h>

#include <gsl/gsl_errno.h>

#include "core/options.h"
#include "core/words.h"

static void fail_on_gsl_error(const char *reason, const char *file, int line, int code)
{
    fail_msg("GSL's error handler was called: %s (%s:%d, code %d)", reason, file, line, code);
}

void prepare_tests(void)
{
    gsl_set_error_handler(fail_on_gsl_error);
    setlocale(LC_ALL, "");
}

void check_near(double got, double want, double absolute, double relative, const char *what, const char *file, int line)
{
    if (!(got == want || fabs(got - want) <= absolute + relative * fabs(want)) || (isinf(want) && got != want)) {
        print_error("%s is %.15g, not %.15g\n", what, got, want);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text == NULL || strstr(text, part) == NULL) {
        print_error("\"%s\" is not in \"%s\"\n", part, text == NULL ? "(null)" : text);
        _fail(file, line);
    }
}

void assert_ok(caprecap_status status, caprecap_error **error)
{
    if (status != CAPRECAP_OK) {
        fail_msg("status %d: %s", (int)status, caprecap_error_message(*error));
    }
}

caprecap_options *options_from(const char *line)
{
    caprecap_options *options = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_options_new(&options, &error), &error);
    assert_ok(caprecap_options_parse(options, line == NULL ? "" : line, &error), &error);
    return options;
}

static caprecap_status try_fit(const caprecap_dataset *data, const char *line, caprecap_result **result,
                               caprecap_error **error)
{
    caprecap_options options = {0};
    const char *method = NULL;

    caprecap_status status = cr_options_parse_fit(&options, line, &method, error);
    if (status == CAPRECAP_OK) {
        status = caprecap_fit(data, method, &options, result, error);
    }
    cr_arena_free(&options.arena);
    return status;
}

caprecap_result *fit_of(const caprecap_dataset *data, const char *line)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(try_fit(data, line, &result, &error), &error);
    return result;
}

void assert_fit_refused(const caprecap_dataset *data, const char *line, caprecap_status status, const char *words)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    const caprecap_status got = try_fit(data, line, &result, &error);

    assert_contains(caprecap_error_message(error), words);
    assert_int_equal(got, status);
    assert_null(result);
    caprecap_error_free(error);
}

typedef struct fit_attempt {
    const caprecap_dataset *data;
    const char *line;
} fit_attempt;

static caprecap_status attempt_fit(void *context, caprecap_error **error)
{
    const fit_attempt *attempt = context;
    caprecap_result *result = NULL;
    const caprecap_status status = try_fit(attempt->data, attempt->line, &result, error);

    assert_true((status == CAPRECAP_OK) == (result != NULL));
    caprecap_result_free(result);
    return status;
}

void assert_fit_survives_failed_allocations(const caprecap_dataset *data, const char *line)
{
    fit_attempt attempt = {data, line};
    assert_survives_failed_allocations(attempt_fit, &attempt, CAPRECAP_OK);
}

cr_estimate estimate_in(const caprecap_result *result, const char *name, size_t occasion, const char *group)
{
    const caprecap_table *table = caprecap_result_table(result, "estimates");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const double at = cr_get_number(table, "occasion", row);
        if (cr_same(cr_get_text(table, "name", row), name) && (isnan(at) ? occasion == 0 : at == (double)occasion) &&
            (group == NULL || cr_same(cr_get_text(table, "group", row), group))) {
            return cr_get_estimate(table, row);
        }
    }
    fail_msg("there is no estimate %s at occasion %zu", name, occasion);
    return cr_undefined(NULL);
}

cr_estimate estimate_of(const caprecap_result *result, const char *name, size_t occasion)
{
    return estimate_in(result, name, occasion, NULL);
}

double cell_of(const caprecap_result *result, const char *table, const char *name, const char *column)
{
    const caprecap_table *found = caprecap_result_table(result, table);

    for (size_t row = 0; row < caprecap_table_row_count(found); row++) {
        if (cr_same(cr_get_text(found, "name", row), name)) {
            return cr_get_number(found, column, row);
        }
    }
    fail_msg("the table %s has no row %s", table, name);
    return NAN;
}

bool has_warning(const caprecap_result *result, const char *words)
{
    for (size_t i = 0; i < result->warnings.count; i++) {
        if (strstr(result->warnings.items[i].text, words) != NULL) {
            return true;
        }
    }
    return false;
}

caprecap_result *comparison_of(const caprecap_dataset *data, const char *line)
{
    caprecap_options *options = options_from(line);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_compare(data, options, &result, &error), &error);
    caprecap_options_free(options);
    return result;
}
