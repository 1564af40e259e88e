/* The arcs of a chain, for each class of animals and each occasion. Equal lists are kept once. */
#ifndef CR_ENGINE_CHAIN_ARCS_H
#define CR_ENGINE_CHAIN_ARCS_H

#include "engine/chain/chain.h"
#include "formula/classes.h"

enum { CR_MOST_ARCS = 50000000 };

/* An arc whose probability is fixed at 0 is left out. */
typedef struct cr_arc {
    cr_outcome outcomes[2];
    uint16_t state;
    uint16_t to;      /* A state or CR_DEAD; of an emission, an event or CR_NOT_SEEN. */
    uint32_t reveals; /* Whether it is a sighting that no other state gives. */
} cr_arc;

/* Neighbouring arcs. Emissions are in the order of their events. */
typedef struct cr_arc_range {
    uint32_t first;
    uint32_t end;
} cr_arc_range;

typedef struct cr_occasion_arcs {
    cr_arc_range starts;    /* Of a first capture here; empty unless the class has one. */
    cr_arc_range emissions; /* Of a marked animal. */
    cr_arc_range moves;     /* To the next occasion. */
} cr_occasion_arcs;

typedef struct cr_chain_class {
    size_t group;
    size_t first; /* Occasion. */
    cr_occasion_arcs *at;
} cr_chain_class;

/* The layout of a model that is a chain. */
typedef struct cr_arcs {
    size_t occasions;
    size_t states;
    size_t events;
    size_t count;
    cr_arc *all; /* The first are one for each state, which is certain and not seen. */
    size_t capacity;
    size_t class_count;
    cr_chain_class *classes;
    double *kept; /* [group * occasions + i]: the share of the catch that was released. */
    bool models_first_event;
    bool is_watched;
    const char *const *labels;
    const char *const *symbols;
    const uint32_t *class_of; /* Each history's. */
} cr_arcs;

/* Asks for every cell. */
caprecap_status cr_list_arcs(cr_design *design, const cr_chain *chain, const cr_classes *classes, cr_arcs *arcs);

/* Those of some emissions that give an event. */
cr_arc_range cr_arcs_giving(const cr_arcs *arcs, cr_arc_range emissions, size_t event);

/* Whether an event leaves some state in doubt, or no event shows it. */
bool cr_has_hidden_states(const cr_arcs *arcs);

#endif
