/* What the writer and the reader of stored results agree on. */
#ifndef CR_REPORT_JSON_H
#define CR_REPORT_JSON_H

#include <caprecap/caprecap.h>

/* As the field "types" spells it. */
static inline const char *cr_type_name(caprecap_type type)
{
    static const char *const names[] = {"none", "number", "integer", "boolean", "text"};
    return names[type];
}

#endif
