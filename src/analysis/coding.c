/* How the data must be read for a fit or a comparison. */
#include <string.h>

#include "analysis/compare.h"
#include "core/words.h"
#include "data/coding.h"
#include "methods/method.h"

/* The line starts with a method's name. */
static const char *coding_of(const char *line)
{
    const char *name = cr_skip_blanks(line);
    const size_t length = strcspn(name, " \t\r\n");
    const cr_method *method = NULL;

    for (size_t i = 0; (method = cr_method_at(i)) != NULL; i++) {
        if (strlen(method->name) == length && strncmp(method->name, name, length) == 0) {
            return method->detects_states ? "detect" : method->takes_events ? "states" : cr_coding_name(method->coding);
        }
    }
    return NULL;
}

const char *caprecap_coding(const char *subject, const caprecap_options *options)
{
    static const char *const naming_methods[] = {"family", "fit"};
    const char *line = NULL;

    if (cr_same(subject, "describe")) {
        return "detect";
    }
    if (!cr_same(subject, "compare")) {
        return subject == NULL ? NULL : coding_of(subject);
    }
    for (size_t i = 0; i < CR_COUNT(naming_methods); i++) {
        const cr_option *option = cr_option_find(cr_compare_options, naming_methods[i]);
        for (size_t n = 0; (line = cr_option_nth(options, option, n)) != NULL; n++) {
            if (coding_of(line) != NULL) {
                return coding_of(line);
            }
        }
    }
    return NULL;
}
