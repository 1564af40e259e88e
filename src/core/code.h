/* The stable codes of errors and warnings, and where in the data one applies. */
#ifndef CR_CORE_CODE_H
#define CR_CORE_CODE_H

#include "core/table.h"

typedef enum cr_code {
#define CR_CODE(constant, name, kind, meaning) constant,
#include "core/codes.def"
#undef CR_CODE
    CR_CODE_COUNT
} cr_code;

/* Each member is 0 or NULL where it does not apply. */
typedef struct cr_spot {
    size_t line;
    const char *column; /* Its header. */
    const char *group;
    const char *stratum;
    const char *file; /* Where several were joined. */
} cr_spot;

/* A copy whose texts are in the arena. */
cr_spot cr_keep_spot(cr_arena *arena, cr_spot spot);

/* Such as "repeated-capture". */
const char *cr_code_name(cr_code code);

/* CR_UNCLASSIFIED if no code has this name, which may be NULL. */
cr_code cr_code_named(const char *name);

/* Any code can refuse data, and any can be a warning: these give the status of the one and the severity of the other.
 */
caprecap_status cr_code_status(cr_code code);
const char *cr_code_severity(cr_code code);

/* Adds a row for each code: code, kind, meaning. */
void cr_codes_describe(caprecap_table *table);

#endif
