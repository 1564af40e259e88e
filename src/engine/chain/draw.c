/* Animals are followed in parties that have shared their path so far, which a multinomial splits at each step. So the
 * cost is that of the distinct paths, and not of the animals. */
#include "engine/chain/draw.h"

#include "engine/chain/pass.h"

typedef struct party {
    size_t occasion;
    const cr_arc *emission; /* Their state there, and their event. */
    size_t last_seen;
    double animals;
} party;

typedef struct drawing {
    const cr_arcs *arcs;
    const double *chances;
    cr_random *random;
    cr_tree *tree;
    const cr_chain_class *own;
    size_t first;
    uint16_t *events; /* Those of the party in hand. */
    size_t waiting;
    party *stack;
    size_t capacity;
} drawing;

/* Deals animals out, arc after arc, to those of a range that leave a state; with CR_NONE, to all of them. */
typedef struct deal {
    cr_arc_range range;
    size_t state;
    double animals;
    double chance; /* That is left. */
    size_t last;
} deal;

static bool is_dealt_to(const drawing *self, const deal *hand, size_t arc)
{
    return (hand->state == CR_NONE || self->arcs->all[arc].state == hand->state) && self->chances[arc] > 0;
}

static deal start_deal(const drawing *self, cr_arc_range range, size_t state, double animals)
{
    deal hand = {range, state, animals, 0, CR_NONE};

    for (size_t k = range.first; k < range.end; k++) {
        if (is_dealt_to(self, &hand, k)) {
            hand.chance += self->chances[k];
            hand.last = k;
        }
    }
    return hand;
}

/* The next arc that gets any; NULL at the end. */
static const cr_arc *deal_next(const drawing *self, deal *hand, double *animals)
{
    while (hand->animals > 0 && hand->range.first < hand->range.end) {
        const size_t k = hand->range.first++;
        if (!is_dealt_to(self, hand, k)) {
            continue;
        }
        *animals = k == hand->last ? hand->animals
                                   : cr_random_binomial(self->random, hand->animals, self->chances[k] / hand->chance);
        hand->animals -= *animals;
        hand->chance -= self->chances[k];
        if (*animals > 0) {
            return &self->arcs->all[k];
        }
    }
    return NULL;
}

static void emit(drawing *self, deal hand, size_t occasion, size_t last_seen)
{
    const cr_arc *arc = NULL;
    double animals = 0;

    while ((arc = deal_next(self, &hand, &animals)) != NULL &&
           cr_grow(self->tree->arena, &self->stack, &self->capacity, self->waiting + 1, sizeof(party))) {
        self->stack[self->waiting++] = (party){occasion, arc, arc->to == CR_NOT_SEEN ? last_seen : occasion, animals};
    }
}

static void end_history(drawing *self, const party *who, bool lost, double animals)
{
    if (animals > 0) {
        cr_tree_add(self->tree, (cr_sightings){self->first, who->last_seen, self->events, lost, animals});
    }
}

static void follow(drawing *self, party who)
{
    const size_t K = self->arcs->occasions;
    const cr_occasion_arcs *at = &self->own->at[who.occasion];
    const cr_arc *move = NULL;
    double animals = who.animals;

    self->events[who.occasion] = who.emission->to;
    if (who.emission->to != CR_NOT_SEEN) {
        animals = cr_random_binomial(self->random, animals, self->arcs->kept[self->own->group * K + who.occasion]);
        end_history(self, &who, true, who.animals - animals);
    }
    if (who.occasion + 1 == K) {
        end_history(self, &who, false, animals);
        return;
    }
    deal hand = start_deal(self, at->moves, who.emission->state, animals);
    while ((move = deal_next(self, &hand, &animals)) != NULL) {
        if (move->to == CR_DEAD) {
            end_history(self, &who, false, animals);
        } else {
            emit(self, start_deal(self, at[1].emissions, move->to, animals), who.occasion + 1, who.last_seen);
        }
    }
}

const void *cr_chain_resample(cr_state *state, cr_random *random)
{
    const cr_tree *real = state->model->observed;
    const cr_arcs *arcs = real->arcs;
    drawing self = {arcs, cr_arc_chances(state), random, cr_tree_new(arcs, state->arena),
                    .events = cr_alloc(state->arena, arcs->occasions, sizeof(uint16_t))};

    for (size_t c = 0; c < arcs->class_count && self.tree != NULL && self.events != NULL; c++) {
        self.own = &arcs->classes[c];
        cr_tree_begin_class(self.tree, c);
        for (size_t at = real->class_start[c]; at < real->class_start[c + 1]; at++) {
            const cr_tree_node *node = &real->nodes[at];
            if (cr_is_first_capture(node)) {
                self.first = node->occasion;
                emit(&self, start_deal(&self, node->arcs, CR_NONE, node->animals), self.first, self.first);
            }
            while (self.waiting > 0 && !state->arena->failed && cr_watch_work(state->watch, 1000)) {
                follow(&self, self.stack[--self.waiting]);
            }
        }
    }
    return self.tree;
}
