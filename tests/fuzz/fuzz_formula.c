/* A formula. Its terms must be distinct sets of its own variables. */
#include "formula/formula.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cr_text text = fuzz_text(bytes, size);
    caprecap_error *error = NULL;
    cr_arena arena = {0};
    cr_formula formula = {0};

    if (fuzz_succeeded(cr_formula_parse(&formula, "phi", cr_text_string(&text), &arena, &error), &error)) {
        fuzz_require(formula.terms.count >= 1 && formula.terms.count <= CR_MOST_TERMS, "a formula has terms");
        for (size_t i = 0; i < formula.terms.count; i++) {
            fuzz_require((uint64_t)formula.terms.sets[i] >> formula.variable_count == 0, "a term's variables exist");
            for (size_t j = 0; j < i; j++) {
                fuzz_require(formula.terms.sets[j] != formula.terms.sets[i], "no term stands twice");
            }
        }
    }
    cr_arena_free(&arena);
    cr_text_free(&text);
    return 0;
}
