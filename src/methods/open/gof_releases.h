/* The releases of marked animals, sorted for the tests of fit. */
#ifndef CR_METHODS_OPEN_GOF_RELEASES_H
#define CR_METHODS_OPEN_GOF_RELEASES_H

#include "data/dataset.h"

/* Animals caught together with the same history, and their captures on either side. */
typedef struct cr_capture {
    double freq;
    uint16_t next; /* The occasion; the number of occasions, if never. */
    uint8_t previous_state;
    uint8_t next_state;
    bool first; /* They were new. */
} cr_capture;

typedef struct cr_sorted_releases {
    cr_capture *items; /* By group, then occasion, then state. */
    size_t *starts;
    size_t occasions;
    size_t states;
} cr_sorted_releases;

/* Leaves out the captures after which animals were not released. A failed allocation marks the arena. */
cr_sorted_releases cr_sort_releases(const caprecap_dataset *data, cr_arena *arena);

/* Those of a group, occasion and state end where the next state's begin. */
static inline const cr_capture *cr_releases_at(const cr_sorted_releases *releases, size_t group, size_t occasion,
                                               size_t state)
{
    return releases->items + releases->starts[(group * releases->occasions + occasion) * releases->states + state];
}

#endif
