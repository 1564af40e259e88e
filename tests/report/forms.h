/* A result in each of its forms, for the tests of those forms. Every call must succeed. */
#ifndef CR_TESTS_REPORT_FORMS_H
#define CR_TESTS_REPORT_FORMS_H

#include "support/support.h"

static inline char *text_of(const caprecap_result *result)
{
    caprecap_error *error = NULL;
    char *text = NULL;

    assert_ok(caprecap_result_to_text(result, &text, &error), &error);
    return text;
}

static inline char *json_of(const caprecap_result *result)
{
    caprecap_error *error = NULL;
    char *json = NULL;

    assert_ok(caprecap_result_to_json(result, &json, &error), &error);
    return json;
}

static inline char *csv_of(const caprecap_result *result, const char *table)
{
    caprecap_error *error = NULL;
    char *csv = NULL;

    assert_ok(caprecap_result_to_csv(result, table, &csv, &error), &error);
    return csv;
}

static inline caprecap_result *read_json(const char *json)
{
    caprecap_error *error = NULL;
    caprecap_result *result = NULL;

    assert_ok(caprecap_result_from_json(json, &result, &error), &error);
    return result;
}

/* Frees both. */
static inline void assert_same_text(char *got, char *want)
{
    assert_string_equal(got, want);
    caprecap_text_free(got);
    caprecap_text_free(want);
}

static inline void assert_survives_storing(const caprecap_result *result)
{
    char *json = json_of(result);
    caprecap_result *back = read_json(json);

    assert_same_text(json_of(back), json);
    assert_same_text(text_of(back), text_of(result));
    for (size_t i = 0; caprecap_result_table_name(result, i) != NULL; i++) {
        const char *table = caprecap_result_table_name(result, i);
        assert_same_text(csv_of(back, table), csv_of(result, table));
    }
    caprecap_result_free(back);
}

#endif
