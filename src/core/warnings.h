/* A list of warnings, as datasets and results keep them. */
#ifndef CR_CORE_WARNINGS_H
#define CR_CORE_WARNINGS_H

#include "core/memory.h"

typedef struct cr_warnings {
    cr_arena *arena; /* Its owner's. A failed allocation marks it. */
    size_t count;
    const char **texts;
    size_t capacity;
} cr_warnings;

/* Adds a warning, unless the list has it. It is worded as an error is, for a field biologist. */
void cr_warn(cr_warnings *warnings, const char *format, ...) CR_PRINTF(2, 3);

void cr_warnings_copy(cr_warnings *warnings, const cr_warnings *source);

#endif
