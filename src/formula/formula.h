/* Formulas in R's notation: names joined by +, -, * and :, with brackets, 1 and 0, and I(name^power). */
#ifndef CR_FORMULA_FORMULA_H
#define CR_FORMULA_FORMULA_H

#include <stdint.h>

#include "core/error.h"
#include "core/memory.h"

enum { CR_LONGEST_FORMULA = 1000, CR_MOST_VARIABLES = 32, CR_MOST_TERMS = 128 };

/* Each term is a set of variables, one bit for each. The empty set is the intercept. */
typedef struct cr_terms {
    size_t count;
    uint32_t sets[CR_MOST_TERMS];
} cr_terms;

typedef struct cr_formula {
    size_t variable_count;
    const char *names[CR_MOST_VARIABLES];
    int powers[CR_MOST_VARIABLES];
    cr_terms terms; /* At least one; in R's order, by the number of variables. */
} cr_formula;

/* `parameter` is the option that gave the text, for messages. */
caprecap_status cr_formula_parse(cr_formula *formula, const char *parameter, const char *text, cr_arena *arena,
                                 caprecap_error **error);

/* Takes a variable out of every term, as if it had one value. */
void cr_terms_drop(cr_terms *terms, size_t variable);

bool cr_terms_have(const cr_terms *terms, uint32_t set);

#endif
