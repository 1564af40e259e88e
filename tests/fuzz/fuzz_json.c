/* A stored result. Whatever is accepted must go through every writer, and its JSON must read back as the same. */
#include "core/words.h"
#include "fuzz/fuzz.h"

static void check_json(const caprecap_result *result)
{
    caprecap_result *back = NULL;
    char *json = NULL;
    char *again = NULL;

    fuzz_require(caprecap_result_to_json(result, &json, NULL) == CAPRECAP_OK &&
                     caprecap_result_from_json(json, &back, NULL) == CAPRECAP_OK &&
                     caprecap_result_to_json(back, &again, NULL) == CAPRECAP_OK && cr_same(json, again),
                 "a result's JSON reads back as the same");
    caprecap_text_free(json);
    caprecap_text_free(again);
    caprecap_result_free(back);
}

static void check_writers(const caprecap_result *result)
{
    caprecap_error *error = NULL;
    const char *table = NULL;
    char *text = NULL;

    fuzz_succeeded(caprecap_result_to_text(result, &text, &error), &error);
    caprecap_text_free(text);
    fuzz_succeeded(caprecap_result_to_html(result, NULL, &text, &error), &error);
    caprecap_text_free(text);
    for (size_t i = 0; (table = caprecap_result_table_name(result, i)) != NULL; i++) {
        fuzz_succeeded(caprecap_result_to_csv(result, table, &text, &error), &error);
        caprecap_text_free(text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cr_text text = fuzz_text(bytes, size);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    if (fuzz_succeeded(caprecap_result_from_json(cr_text_string(&text), &result, &error), &error)) {
        check_json(result);
        check_writers(result);
    }
    caprecap_result_free(result);
    cr_text_free(&text);
    return 0;
}
