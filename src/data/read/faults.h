/* Reading on past a fault, so that a check can list them all. */
#ifndef CR_DATA_READ_FAULTS_H
#define CR_DATA_READ_FAULTS_H

#include "core/index.h"
#include "core/warnings.h"

enum { CR_MOST_FAULTS = 1000 };

/* What a check has found. All its memory is that of `warnings.arena`. */
typedef struct cr_faults {
    size_t count;
    cr_warning *items;
    size_t capacity;
    cr_index places;
    cr_warnings warnings;
} cr_faults;

/* Lists an error, unless it only follows from one that is listed: one in the same cell, or a row of the wrong length.
 * False if the list is full. */
bool cr_faults_add(cr_faults *faults, const caprecap_error *error);

#endif
