#include "engine/chain/tree.h"

cr_tree *cr_tree_new(const cr_arcs *arcs, cr_arena *arena)
{
    const cr_tree tree = {
        arcs,
        arena,
        .count = 1,
        .class_start = cr_alloc(arena, arcs->class_count + 1, sizeof(size_t)),
        .roots = cr_alloc(arena, arcs->occasions * (arcs->states + arcs->events), sizeof(uint32_t)),
        .can_vanish = cr_alloc(arena, arcs->occasions, sizeof(uint64_t)),
    };

    return arena->failed ? NULL : cr_copy(arena, &tree, 1, sizeof tree);
}

static uint64_t bit(size_t state)
{
    return UINT64_C(1) << state;
}

static uint64_t states_of(const cr_arcs *arcs, cr_arc_range range)
{
    uint64_t states = 0;

    for (size_t i = range.first; i < range.end; i++) {
        states |= bit(arcs->all[i].state);
    }
    return states;
}

void cr_tree_begin_class(cr_tree *tree, size_t number)
{
    const cr_arcs *arcs = tree->arcs;
    const cr_chain_class *own = &arcs->classes[number];

    tree->current = number;
    tree->class_start[number] = tree->class_start[number + 1] = tree->count;
    tree->can_vanish[arcs->occasions - 1] = UINT64_MAX;
    for (size_t i = arcs->occasions - 1; i-- > own->first;) {
        const uint64_t missed =
            states_of(arcs, cr_arcs_giving(arcs, own->at[i + 1].emissions, CR_NOT_SEEN)) & tree->can_vanish[i + 1];
        tree->can_vanish[i] = 0;
        for (const cr_arc *move = arcs->all + own->at[i].moves.first; move < arcs->all + own->at[i].moves.end; move++) {
            tree->can_vanish[i] |= move->to == CR_DEAD || (missed & bit(move->to)) != 0 ? bit(move->state) : 0;
        }
    }
}

/* 0 if no state is possible, or if memory ran out. */
static uint32_t add_node(cr_tree *tree, cr_tree_node node)
{
    node.possible &= states_of(tree->arcs, node.arcs);
    tree->arena->failed |= tree->count == UINT32_MAX;
    if (node.possible == 0 || tree->arena->failed ||
        !cr_grow(tree->arena, &tree->nodes, &tree->capacity, tree->count + 1, sizeof node)) {
        return 0;
    }
    tree->nodes[tree->count++] = node;
    tree->class_start[tree->current + 1] = tree->count;
    const size_t own = tree->count - tree->class_start[tree->current];
    tree->largest = own > tree->largest ? own : tree->largest;
    return (uint32_t)(tree->count - 1);
}

static uint32_t root_at(cr_tree *tree, size_t occasion, size_t place, size_t event, cr_arc_range arcs)
{
    uint32_t *root = &tree->roots[occasion * (tree->arcs->states + tree->arcs->events) + place];

    if (*root < tree->class_start[tree->current]) {
        *root = add_node(
            tree, (cr_tree_node){
                      .occasion = (uint16_t)occasion, .event = (uint16_t)event, .arcs = arcs, .possible = UINT64_MAX});
    }
    return *root;
}

static uint32_t child_of(cr_tree *tree, uint32_t parent, size_t event)
{
    const cr_arcs *arcs = tree->arcs;
    const cr_tree_node *before = &tree->nodes[parent];
    const cr_occasion_arcs *at = &arcs->classes[tree->current].at[before->occasion];
    uint32_t child = before->first_child;

    while (child != 0 && tree->nodes[child].event != event) {
        child = tree->nodes[child].next_sibling;
    }
    if (child != 0) {
        return child;
    }
    cr_tree_node node = {parent,
                         0,
                         before->first_child,
                         (uint16_t)(before->occasion + 1),
                         (uint16_t)event,
                         cr_arcs_giving(arcs, at[1].emissions, event),
                         .possible = 0};
    for (const cr_arc *move = arcs->all + at->moves.first; move < arcs->all + at->moves.end; move++) {
        node.possible |= move->to != CR_DEAD && (before->possible & bit(move->state)) != 0 ? bit(move->to) : 0;
    }
    child = add_node(tree, node);
    tree->nodes[parent].first_child = child != 0 ? child : node.next_sibling;
    return child;
}

bool cr_tree_add(cr_tree *tree, cr_sightings history)
{
    const cr_arcs *arcs = tree->arcs;
    const size_t event = history.events[history.first];
    const bool is_followed = !history.lost && history.last + 1 < arcs->occasions; /* After its last sighting. */
    uint32_t at = root_at(tree, history.first, arcs->states + event, event,
                          cr_arcs_giving(arcs, arcs->classes[tree->current].at[history.first].starts, event));

    for (size_t j = history.first; at != 0;) {
        cr_tree_node *node = &tree->nodes[at];
        const cr_arc *arc = &arcs->all[node->arcs.first];
        node->animals += history.animals;
        if (j == history.last && !is_followed) {
            node->ending += history.animals;
            return true;
        }
        if (arc->reveals) {
            node->ending += history.animals;
            at = root_at(tree, j, arc->state, CR_NOT_SEEN, (cr_arc_range){arc->state, arc->state + 1U});
        } else if (j < history.last) {
            at = child_of(tree, at, history.events[++j]);
        } else {
            node->vanishing += history.animals;
            return (node->possible & tree->can_vanish[j]) != 0;
        }
    }
    return false;
}
