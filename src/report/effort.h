/* What a design varies, in words. */
#ifndef CR_REPORT_EFFORT_H
#define CR_REPORT_EFFORT_H

#include "core/result.h"

typedef struct cr_effort {
    const char *option;
    const char *heading; /* Of a column. */
    const char *least;
    const char *axis;
    bool is_whole;
} cr_effort;

const cr_effort *cr_effort_of(const caprecap_result *design);

#endif
