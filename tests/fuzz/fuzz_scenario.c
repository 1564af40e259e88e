/* The options of a scenario of marked animals, with a design's target. What is drawn is also written. */
#include "analysis/design_trial.h"
#include "fuzz/fuzz.h"
#include "simulate/scenario.h"

static const cr_option option_target = {.name = "target", .fallback = "N"};

/* Large draws would only slow the search, and a file of the host is no input. */
static bool is_small(const caprecap_options *options)
{
    static const cr_option option_replicates = {.name = "replicates"};

    return cr_option_given(options, &cr_option_model) && !cr_option_given(options, &cr_option_true_structure_file) &&
           !(cr_option_number(options, &cr_option_occasion_count) > 6) &&
           !(cr_option_number(options, &option_replicates) > 3);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cr_text text = fuzz_text(bytes, size);
    caprecap_options options = {0};
    caprecap_dataset *data = NULL;
    caprecap_result *truth = NULL;
    caprecap_result *file = NULL;
    caprecap_error *error = NULL;
    cr_design_goal goal;

    if (fuzz_succeeded(caprecap_options_parse(&options, cr_text_string(&text), &error), &error) && is_small(&options)) {
        const char *target = cr_option_text(&options, &option_target);
        fuzz_succeeded(cr_read_design_target(&goal, target, &options.arena, &error), &error);
        caprecap_options_set(&options, option_target.name, NULL, NULL);
        if (fuzz_succeeded(caprecap_simulate(&options, &data, &truth, &error), &error)) {
            fuzz_succeeded(caprecap_convert(data, NULL, &file, &error), &error);
        }
    }
    caprecap_result_free(file);
    caprecap_result_free(truth);
    caprecap_dataset_free(data);
    cr_arena_free(&options.arena);
    cr_text_free(&text);
    return 0;
}
