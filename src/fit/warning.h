/* Warnings that name the occasions and groups which they concern. */
#ifndef CR_FIT_WARNING_H
#define CR_FIT_WARNING_H

#include "fit/job.h"

enum { CR_MOST_PLACES = 12 };

/* Starts as {0}. All places are counted, and the first few are kept. */
typedef struct cr_places {
    size_t count;
    size_t group[CR_MOST_PLACES];
    size_t occasion[CR_MOST_PLACES];
    size_t last_group;
    size_t last_occasion;
} cr_places;

/* Notes an occasion, counted from 0, or with CR_NONE a whole group. Places come in order; a repeat is left out. */
void cr_places_add(cr_places *places, size_t group, size_t occasion);

/* Warns, if there is any place: "occasions 2, 3 of group F and occasion 5 of group M: " and then the message. */
void cr_warn_at(cr_job *job, cr_code code, const cr_places *places, const char *message);

/* Warns about one group, by name. Where there are many groups, those with the same trouble share one warning, which
 * waits for cr_warn_of_groups() at the end of the fit. */
void cr_warn_of_group(cr_job *job, cr_code code, size_t group, const char *warning);
void cr_warn_of_groups(cr_job *job);

#endif
