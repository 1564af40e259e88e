#include "analysis/cite.h"

#include <string.h>

#include "core/words.h"
#include "methods/method.h"

void cr_cite_method(caprecap_result *result, const char *line)
{
    const char *start = line == NULL ? "" : cr_skip_blanks(line);
    const char *name = cr_substring(&result->arena, start, strcspn(start, " \t"));
    const caprecap_table *cited = caprecap_result_table(result, "citations");
    const cr_method *method = NULL;

    for (size_t row = 0; row < caprecap_table_row_count(cited); row++) {
        if (cr_same(cr_get_text(cited, "method", row), name)) {
            return;
        }
    }
    if (name != NULL && cr_method_find(name, &method, NULL) == CAPRECAP_OK) {
        caprecap_table *table = cr_result_add_row(result, "citations");
        cr_set_text(table, "method", method->name);
        cr_set_text(table, "assumptions", method->assumptions);
        cr_set_text(table, "reference", method->reference);
    }
}
