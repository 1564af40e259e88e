#include "support/reading.h"

#include <string.h>

#include "core/words.h"
#include "data/dataset.h"

/* Failing each allocation of a larger file in turn would take too long. */
enum { MOST_RETRIED_BYTES = 3000 };

static bool has_parts(const char *text, const char *words)
{
    cr_arena arena = {0};
    const cr_list parts = cr_split(&arena, words, "|");
    bool all = text != NULL;

    for (size_t i = 0; all && i < parts.count; i++) {
        all = strstr(text, parts.items[i]) != NULL;
    }
    cr_arena_free(&arena);
    return all;
}

void assert_failed(caprecap_status got, caprecap_error **error, caprecap_status status, const char *words)
{
    if (got != status || !has_parts(caprecap_error_message(*error), words)) {
        fail_msg("wanted status %d with \"%s\", and got %d: %s", (int)status, words, (int)got,
                 *error == NULL ? "no error" : caprecap_error_message(*error));
    }
    caprecap_error_free(*error);
    *error = NULL;
}

cr_text plain_form(const caprecap_dataset *data)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    cr_text text = {0};

    assert_ok(caprecap_convert(data, NULL, &result, &error), &error);
    for (const char *at = caprecap_result_text(result, "text"); at[1] != '\0'; at++) {
        cr_text_add_char(&text, (char)(*at == '\n' ? ' ' : *at));
    }
    if (caprecap_result_text(result, "options") != NULL) {
        cr_text_printf(&text, " %s", caprecap_result_text(result, "options"));
    }
    caprecap_result_free(result);
    return text;
}

void assert_plain_form(const caprecap_dataset *data, const char *expected)
{
    cr_text text = plain_form(data);

    assert_string_equal(cr_text_string(&text), expected);
    cr_text_free(&text);
}

typedef struct read_call {
    const char *content;
    size_t size;
    caprecap_options *options;
} read_call;

static caprecap_status read_once(void *context, caprecap_error **error)
{
    const read_call *call = context;
    caprecap_dataset *data = NULL;
    const caprecap_status status =
        caprecap_dataset_from_bytes(call->content, call->size, "test.csv", call->options, &data, error);

    assert_true((status == CAPRECAP_OK) == (data != NULL));
    caprecap_dataset_free(data);
    return status;
}

static caprecap_status check_once(void *context, caprecap_error **error)
{
    const read_call *call = context;
    caprecap_result *result = NULL;
    const caprecap_status status =
        caprecap_check_bytes(call->content, call->size, "test.csv", call->options, &result, error);

    caprecap_result_free(result);
    return status;
}

/* A check finds no fault in what is read, and lists the one for which a file is refused. */
static void assert_check_agrees(read_call *call)
{
    caprecap_result *result = NULL;
    caprecap_error *refused = NULL;
    bool listed = read_once(call, &refused) == CAPRECAP_OK;

    assert_int_equal(caprecap_check_bytes(call->content, call->size, "test.csv", call->options, &result, NULL),
                     CAPRECAP_OK);
    assert_true(listed == (caprecap_result_number(result, "error_count") == 0));
    const caprecap_table *table = caprecap_result_table(result, "diagnostics");
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        listed |= cr_same(cr_get_text(table, "message", row), caprecap_error_message(refused));
    }
    assert_true(listed);
    caprecap_error_free(refused);
    caprecap_result_free(result);
}

static void finish(read_call *call, caprecap_status expected)
{
    if (call->size <= MOST_RETRIED_BYTES) {
        assert_survives_failed_allocations(read_once, call, expected);
    }
    if (expected != CAPRECAP_ERROR_USAGE) {
        assert_check_agrees(call);
    }
    if (expected == CAPRECAP_ERROR_DATA && call->size <= MOST_RETRIED_BYTES) {
        assert_survives_failed_allocations(check_once, call, CAPRECAP_OK);
    }
    caprecap_options_free(call->options);
}

void assert_bytes_read(reading one, size_t size)
{
    read_call call = {one.content, size, options_from(one.options)};
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    bool warned = false;

    if (caprecap_dataset_from_bytes(one.content, size, "test.csv", call.options, &data, &error) != CAPRECAP_OK) {
        fail_msg("%s\nwas refused: %s", one.content, caprecap_error_message(error));
        return;
    }
    assert_plain_form(data, one.expected);
    for (size_t i = 0; i < data->warnings.count; i++) {
        warned |= one.warning == NULL || has_parts(data->warnings.items[i].text, one.warning);
    }
    if (warned != (one.warning != NULL)) {
        fail_msg("%s\nwarned: %s", one.content, data->warnings.count > 0 ? data->warnings.items[0].text : "of nothing");
    }
    caprecap_dataset_free(data);
    finish(&call, CAPRECAP_OK);
}

void assert_bytes_refused(refusal one, size_t size, caprecap_status status)
{
    read_call call = {one.content, size, options_from(one.options)};
    caprecap_error *error = NULL;

    assert_failed(read_once(&call, &error), &error, status, one.words);
    finish(&call, status);
}

void check_readings(const reading *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_bytes_read(cases[i], strlen(cases[i].content));
    }
}

void check_refusals(const refusal *cases, size_t count, caprecap_status status)
{
    for (size_t i = 0; i < count; i++) {
        assert_bytes_refused(cases[i], strlen(cases[i].content), status);
    }
}
