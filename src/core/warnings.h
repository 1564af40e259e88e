/* A list of warnings, as datasets and results keep them. */
#ifndef CR_CORE_WARNINGS_H
#define CR_CORE_WARNINGS_H

#include "core/code.h"

typedef struct cr_warning {
    cr_code code;
    cr_spot spot;
    const char *text;
} cr_warning;

typedef struct cr_warnings {
    cr_arena *arena; /* Its owner's. A failed allocation marks it. */
    size_t count;
    cr_warning *items;
    size_t capacity;
} cr_warnings;

/* Adds a warning, unless the list has its text. It is worded as an error is, for a field biologist. */
void cr_warn(cr_warnings *warnings, cr_code code, const char *format, ...) CR_PRINTF(3, 4);

/* The same, where the line, the column or the one group is known. */
void cr_warn_about(cr_warnings *warnings, cr_code code, cr_spot spot, const char *format, ...) CR_PRINTF(4, 5);

void cr_warnings_copy(cr_warnings *warnings, const cr_warnings *source);

#endif
