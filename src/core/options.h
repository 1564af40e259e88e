/* Options as the caller gave them: names with values, not yet checked. See "core/option.h" for their meaning. */
#ifndef CR_CORE_OPTIONS_H
#define CR_CORE_OPTIONS_H

#include <caprecap/caprecap.h>

#include "core/memory.h"

typedef struct cr_setting {
    const char *name; /* Without "--", and with hyphens. */
    const char *value;
} cr_setting;

/* Inside the library, one may start as {0} on the stack and end with cr_arena_free(&options.arena). */
struct caprecap_options {
    cr_arena arena;
    size_t count;
    cr_setting *settings; /* In the order given, repeats too. */
    size_t capacity;
    caprecap_progress progress;
    void *progress_context;
    struct cr_faults *faults; /* Only in the copy with which a check reads its data. */
};

/* Whether a name, as a caller may spell it, is this option's. */
bool cr_is_option_name(const char *given, const char *name);

/* Reads a fit as `compare` and `study` take it, "cjs --phi ~time": adds its options, and gives its first word, which
 * lives in their arena. */
caprecap_status cr_options_parse_fit(caprecap_options *options, const char *line, const char **method,
                                     caprecap_error **error);

/* Adds a setting to a line that a shell, or caprecap_options_parse(), reads back. */
void cr_setting_write(const cr_setting *setting, cr_text *line);

/* Reports to the progress callback, if there is one; false means cancel. Only for the thread that made the call. */
bool cr_progress(const caprecap_options *options, double done);

#endif
