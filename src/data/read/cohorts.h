/* Counts of animals by when they were marked and when they died, as histories of pairs. */
#ifndef CR_DATA_READ_COHORTS_H
#define CR_DATA_READ_COHORTS_H

#include "data/read/sheet.h"

/* Animals that were released together. Its counts may be NaN, in a check that reads on. */
typedef struct cr_release {
    size_t line;
    size_t group;
    size_t occasion;
    double released;
    size_t intervals;
    const double *deaths; /* In each interval, from its own. */
} cr_release;

/* Adds its histories to reader->data. Refuses more deaths than animals. */
caprecap_status cr_add_release(cr_reader *reader, cr_release cohort);

#endif
