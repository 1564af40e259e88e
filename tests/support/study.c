#include "support/study.h"

#include <string.h>

#include "core/quantity.h"
#include "core/words.h"

caprecap_result *study_of(const char *scenarios, const char *line)
{
    caprecap_options *options = options_from(line);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_study(scenarios, scenarios == NULL ? 0 : strlen(scenarios), options, &result, &error), &error);
    caprecap_options_free(options);
    return result;
}

void assert_same_result(const caprecap_result *a, const caprecap_result *b)
{
    char *first = NULL;
    char *second = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_result_to_json(a, &first, &error), &error);
    assert_ok(caprecap_result_to_json(b, &second, &error), &error);
    assert_string_equal(first, second);
    caprecap_text_free(first);
    caprecap_text_free(second);
}

double summary_of(const caprecap_result *study, const char *fit, const char *name, size_t occasion, const char *column)
{
    const caprecap_table *table = caprecap_result_table(study, "summary");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const double at = cr_get_number(table, "occasion", row);
        if ((isnan(at) ? 0 : at) == (double)occasion && cr_same(cr_get_text(table, "name", row), name) &&
            (fit == NULL || cr_same(cr_get_text(table, "fit", row), fit))) {
            return cr_get_number(table, column, row);
        }
    }
    fail_msg("the summary has no %s at occasion %zu", name, occasion);
    return NAN;
}

double labelled_summary_of(const caprecap_result *study, const char *fit, const char *label, const char *column)
{
    const caprecap_table *table = caprecap_result_table(study, "summary");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const cr_row_keys keys = cr_get_keys(table, row);
        cr_text own = {0};
        cr_label_keys(cr_get_text(table, "name", row), &keys, &own);
        const bool is_it = cr_same(own.bytes, label) && (fit == NULL || cr_same(cr_get_text(table, "fit", row), fit));
        cr_text_free(&own);
        if (is_it) {
            return cr_get_number(table, column, row);
        }
    }
    fail_msg("the summary has no %s", label);
    return NAN;
}
