/* The occasions and groups that one warning speaks of, so that it need not be repeated for each. */
#ifndef CR_MODEL_PLACES_H
#define CR_MODEL_PLACES_H

#include "model/job.h"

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

#endif
