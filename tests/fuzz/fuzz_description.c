/* The description of a multievent model. One that is taken must give some histories a probability, or refuse them. */
#include <math.h>
#include <string.h>

#include "fuzz/fuzz.h"

static const char HISTORIES[] = "ch,freq\n101,3\n110,2\n010,1\n011,-1\n";

static void evaluate(caprecap_model *model)
{
    caprecap_error *error = NULL;
    double loglik = NAN;

    fuzz_require(
        fuzz_succeeded(caprecap_model_loglik(model, caprecap_model_start(model), &loglik, NULL, &error), &error),
        "a model can be evaluated");
    fuzz_require(isfinite(loglik) && loglik < 1e-9, "the histories that were taken have a probability");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cr_text text = fuzz_text(bytes, size);
    caprecap_options *options = NULL;
    caprecap_dataset *data = NULL;
    caprecap_model *model = NULL;
    caprecap_error *error = NULL;

    if (fuzz_succeeded(caprecap_options_new(&options, &error), &error) &&
        fuzz_succeeded(caprecap_options_set(options, "structure", cr_text_string(&text), &error), &error) &&
        fuzz_succeeded(caprecap_dataset_from_bytes(HISTORIES, strlen(HISTORIES), "data", NULL, &data, &error),
                       &error) &&
        fuzz_succeeded(caprecap_model_new(data, "multievent", options, &model, &error), &error)) {
        evaluate(model);
    }
    caprecap_model_free(model);
    caprecap_dataset_free(data);
    caprecap_options_free(options);
    cr_text_free(&text);
    return 0;
}
