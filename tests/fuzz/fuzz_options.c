/* A line of options. It is checked against some method's own, and what is written of it must parse to the same. */
#include "core/words.h"
#include "data/options.h"
#include "fuzz/fuzz.h"
#include "methods/method.h"

static void check_written_line(const caprecap_options *options)
{
    caprecap_options again = {0};
    cr_text line = {0};

    for (size_t i = 0; i < options->count; i++) {
        cr_setting_write(&options->settings[i], &line);
    }
    fuzz_require(caprecap_options_parse(&again, cr_text_string(&line), NULL) == CAPRECAP_OK &&
                     again.count == options->count,
                 "a written line parses");
    for (size_t i = 0; i < options->count; i++) {
        fuzz_require(cr_same(again.settings[i].name, options->settings[i].name) &&
                         cr_same(again.settings[i].value, options->settings[i].value),
                     "a written setting parses to the same");
    }
    cr_text_free(&line);
    cr_arena_free(&again.arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cr_text text = fuzz_text(bytes, size);
    caprecap_options options = {0};
    caprecap_options of_fit = {0};
    caprecap_error *error = NULL;
    const cr_method *method = cr_method_at(size % 32);
    const char *name = NULL;

    fuzz_succeeded(cr_options_parse_fit(&of_fit, cr_text_string(&text), &name, &error), &error);
    if (fuzz_succeeded(caprecap_options_parse(&options, cr_text_string(&text), &error), &error)) {
        check_written_line(&options);
        fuzz_succeeded(cr_options_check(&options, cr_data_options, NULL, "data", &error), &error);
        if (method != NULL) {
            fuzz_succeeded(cr_method_check_options(method, &options, &error), &error);
        }
    }
    cr_arena_free(&of_fit.arena);
    cr_arena_free(&options.arena);
    cr_text_free(&text);
    return 0;
}
