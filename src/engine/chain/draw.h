/* Histories drawn from a chain. */
#ifndef CR_ENGINE_CHAIN_DRAW_H
#define CR_ENGINE_CHAIN_DRAW_H

#include "engine/chain/tree.h"
#include "engine/state.h"

/* Newly marked animals. They are shared among those of the `starts` that leave `state`, which may be CR_NONE for any,
 * in proportion to the arcs' chances. */
typedef struct cr_cohort {
    const cr_chain_class *own;
    size_t occasion;
    cr_arc_range starts;
    size_t state;
    double animals;
} cr_cohort;

/* The members from `events` on start as zeros. */
typedef struct cr_walk {
    const cr_arcs *arcs;
    const double *chances; /* Of each arc. */
    cr_random *random;
    cr_arena *arena;
    cr_watch *watch;
    /* Takes whole histories. One comes more than once if several hidden paths lead to it. */
    void (*sink)(void *context, cr_sightings history);
    void *context;

    uint16_t *events; /* Those of the party in hand. */
    size_t waiting;
    struct cr_party *parties;
    size_t capacity;
} cr_walk;

/* False if memory ran out, or if the watch was cancelled. */
bool cr_draw_cohort(cr_walk *walk, const cr_cohort *cohort);

/* The most times that it may call the sink. */
double cr_most_paths(const cr_arcs *arcs, const cr_cohort *cohort);

/* A member of cr_likelihood. It keeps the first captures, and the share that was lost at each occasion. */
const void *cr_chain_resample(cr_state *state, cr_random *random);

#endif
