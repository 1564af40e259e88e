/* Histories as a chain sees them.
 *
 * A history is cut at each sighting that reveals the state, since what follows does not depend on what went before.
 * Within a class, the pieces are kept in prefix trees, one for each occasion and state at which any starts. With known
 * states that leaves the m-array, so the cost of an evaluation does not grow with the number of animals. */
#ifndef CR_ENGINE_CHAIN_TREE_H
#define CR_ENGINE_CHAIN_TREE_H

#include "engine/chain/arcs.h"

/* An event at an occasion, after those of its ancestors. A node comes after its parent. 0 is no node. */
typedef struct cr_tree_node {
    uint32_t parent; /* Without one, it is a first capture, or the state in which a sighting left the animals. */
    uint32_t first_child;
    uint32_t next_sibling;
    uint16_t occasion;
    uint16_t event;
    cr_arc_range arcs; /* The emissions that give the event. */
    uint64_t possible; /* The states that the animals may be in, a bit for each. */
    double animals;    /* Those that pass here. */
    double ending;     /* Of them, those whose piece ends here; and those that are never seen again. */
    double vanishing;
} cr_tree_node;

typedef struct cr_tree {
    const cr_arcs *arcs;
    cr_arena *arena;
    size_t count;
    cr_tree_node *nodes;
    size_t capacity;
    size_t *class_start;  /* Each class's first node, and after the last class, `count`. */
    size_t current;       /* The class that is being added. */
    size_t largest;       /* The most nodes in a class. */
    uint32_t *roots;      /* By occasion, and then by state or else event. Those of earlier classes are stale. */
    uint64_t *can_vanish; /* By occasion, the states from which an animal may never be seen again. */
} cr_tree;

/* Some animals, with their event at each occasion from their first sighting to their last. */
typedef struct cr_sightings {
    size_t first;
    size_t last;
    const uint16_t *events; /* By occasion. */
    bool lost;
    double animals;
} cr_sightings;

/* NULL if memory ran out. */
cr_tree *cr_tree_new(const cr_arcs *arcs, cr_arena *arena);

/* Classes are added in their order. */
void cr_tree_begin_class(cr_tree *tree, size_t number);

/* False if the chain cannot produce this history, or if memory ran out. */
bool cr_tree_add(cr_tree *tree, cr_sightings history);

static inline bool cr_is_first_capture(const cr_tree_node *node)
{
    return node->parent == 0 && node->event != CR_NOT_SEEN;
}

/* How the animals of a root could have begun: where the first event is part of the model, with any. */
static inline cr_arc_range cr_root_arcs(const cr_tree *tree, size_t number, const cr_tree_node *root)
{
    return tree->arcs->models_first_event && cr_is_first_capture(root)
               ? tree->arcs->classes[number].at[root->occasion].starts
               : root->arcs;
}

#endif
