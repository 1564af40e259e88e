#include "core/warnings.h"

#include <string.h>

static void add_warning(cr_warnings *warnings, cr_code code, cr_spot spot, const char *format, va_list arguments)
    CR_PRINTF(4, 0);

static void add_warning(cr_warnings *warnings, cr_code code, cr_spot spot, const char *format, va_list arguments)
{
    cr_arena *arena = warnings->arena;
    cr_text text = {0};

    cr_text_vprintf(&text, format, arguments);
    cr_text_make_printable(&text);
    const char *kept = cr_keep_text(arena, &text);
    if (kept == NULL) {
        return;
    }
    for (size_t i = 0; i < warnings->count; i++) {
        if (strcmp(warnings->items[i].text, kept) == 0) {
            return;
        }
    }
    if (cr_grow(arena, &warnings->items, &warnings->capacity, warnings->count + 1, sizeof *warnings->items)) {
        warnings->items[warnings->count++] = (cr_warning){code, cr_keep_spot(arena, spot), kept};
    }
}

void cr_warn(cr_warnings *warnings, cr_code code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add_warning(warnings, code, (cr_spot){0}, format, arguments);
    va_end(arguments);
}

void cr_warn_about(cr_warnings *warnings, cr_code code, cr_spot spot, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add_warning(warnings, code, spot, format, arguments);
    va_end(arguments);
}

void cr_warnings_copy(cr_warnings *warnings, const cr_warnings *source)
{
    for (size_t i = 0; i < source->count; i++) {
        const cr_warning *warning = &source->items[i];
        cr_warn_about(warnings, warning->code, warning->spot, "%s", warning->text);
    }
}
