#include "core/warnings.h"

#include <string.h>

void cr_warn(cr_warnings *warnings, const char *format, ...)
{
    cr_text text = {0};
    va_list arguments;

    va_start(arguments, format);
    cr_text_vprintf(&text, format, arguments);
    va_end(arguments);
    cr_text_make_printable(&text);
    const char *kept = cr_keep_text(warnings->arena, &text);
    if (kept == NULL) {
        return;
    }
    for (size_t i = 0; i < warnings->count; i++) {
        if (strcmp(warnings->texts[i], kept) == 0) {
            return;
        }
    }
    if (cr_grow(warnings->arena, &warnings->texts, &warnings->capacity, warnings->count + 1, sizeof kept)) {
        warnings->texts[warnings->count++] = kept;
    }
}

void cr_warnings_copy(cr_warnings *warnings, const cr_warnings *source)
{
    for (size_t i = 0; i < source->count; i++) {
        cr_warn(warnings, "%s", source->texts[i]);
    }
}
