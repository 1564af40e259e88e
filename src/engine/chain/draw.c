/* Animals are followed in parties that have shared their path so far, which a multinomial splits at each step. So the
 * cost is that of the distinct paths, and not of the animals. */
#include "engine/chain/draw.h"

#include <math.h>
#include <string.h>

#include "engine/chain/pass.h"

typedef struct cr_party {
    size_t occasion;
    const cr_arc *emission; /* Their state there, and their event. */
    size_t last_seen;
    double animals;
} party;

/* Deals animals out, arc after arc, to those of a range that leave a state; with CR_NONE, to all of them. */
typedef struct deal {
    cr_arc_range range;
    size_t state;
    double animals;
    double chance; /* That is left. */
    size_t last;
} deal;

static bool is_dealt_to(const cr_walk *self, const deal *hand, size_t arc)
{
    return (hand->state == CR_NONE || self->arcs->all[arc].state == hand->state) && self->chances[arc] > 0;
}

static deal start_deal(const cr_walk *self, cr_arc_range range, size_t state, double animals)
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
static const cr_arc *deal_next(const cr_walk *self, deal *hand, double *animals)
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

static void emit(cr_walk *self, deal hand, size_t occasion, size_t last_seen)
{
    const cr_arc *arc = NULL;
    double animals = 0;

    while ((arc = deal_next(self, &hand, &animals)) != NULL &&
           cr_grow(self->arena, &self->parties, &self->capacity, self->waiting + 1, sizeof(party))) {
        self->parties[self->waiting++] = (party){occasion, arc, arc->to == CR_NOT_SEEN ? last_seen : occasion, animals};
    }
}

static void end_history(cr_walk *self, const cr_cohort *cohort, const party *who, bool lost, double animals)
{
    if (animals > 0) {
        self->sink(self->context, (cr_sightings){cohort->occasion, who->last_seen, self->events, lost, animals});
    }
}

static void follow(cr_walk *self, const cr_cohort *cohort, party who)
{
    const size_t K = self->arcs->occasions;
    const cr_occasion_arcs *at = &cohort->own->at[who.occasion];
    const cr_arc *move = NULL;
    double animals = who.animals;

    self->events[who.occasion] = who.emission->to;
    if (who.emission->to != CR_NOT_SEEN) {
        animals = cr_random_binomial(self->random, animals, self->arcs->kept[cohort->own->group * K + who.occasion]);
        end_history(self, cohort, &who, true, who.animals - animals);
    }
    if (who.occasion + 1 == K) {
        end_history(self, cohort, &who, false, animals);
        return;
    }
    deal hand = start_deal(self, at->moves, who.emission->state, animals);
    while ((move = deal_next(self, &hand, &animals)) != NULL) {
        if (move->to == CR_DEAD) {
            end_history(self, cohort, &who, false, animals);
        } else {
            emit(self, start_deal(self, at[1].emissions, move->to, animals), who.occasion + 1, who.last_seen);
        }
    }
}

bool cr_draw_cohort(cr_walk *walk, const cr_cohort *cohort)
{
    if (walk->events == NULL) {
        walk->events = cr_alloc(walk->arena, walk->arcs->occasions, sizeof *walk->events);
    }
    emit(walk, start_deal(walk, cohort->starts, cohort->state, cohort->animals), cohort->occasion, cohort->occasion);
    while (walk->waiting > 0 && !walk->arena->failed && cr_watch_work(walk->watch, 1000)) {
        follow(walk, cohort, walk->parties[--walk->waiting]);
    }
    return walk->waiting == 0 && !walk->arena->failed;
}

/* Carries the paths that have arrived in each state through the emissions, and returns how many may end in a loss. */
static double count_emissions(const cr_arcs *arcs, cr_arc_range emissions, const double *arrived, double *paths)
{
    double seen = 0;

    memset(paths, 0, arcs->states * sizeof *paths);
    for (const cr_arc *arc = arcs->all + emissions.first; arc < arcs->all + emissions.end; arc++) {
        paths[arc->state] += arrived[arc->state];
        seen += arc->to != CR_NOT_SEEN ? arrived[arc->state] : 0;
    }
    return seen;
}

double cr_most_paths(const cr_arcs *arcs, const cr_cohort *cohort)
{
    double arrived[CR_MOST_STATES] = {0};
    double paths[CR_MOST_STATES] = {0};
    double ended = 0;

    for (size_t state = 0; state < arcs->states; state++) {
        arrived[state] = cohort->state == CR_NONE || cohort->state == state;
    }
    for (size_t j = cohort->occasion; j < arcs->occasions && ended < cohort->animals; j++) {
        const cr_occasion_arcs *at = &cohort->own->at[j];
        const double seen =
            count_emissions(arcs, j == cohort->occasion ? cohort->starts : at->emissions, arrived, paths);
        ended += arcs->kept[cohort->own->group * arcs->occasions + j] < 1 ? seen : 0;
        memset(arrived, 0, sizeof arrived);
        for (const cr_arc *move = arcs->all + at->moves.first; move < arcs->all + at->moves.end; move++) {
            *(move->to == CR_DEAD ? &ended : &arrived[move->to]) += paths[move->state];
        }
    }
    for (size_t state = 0; state < arcs->states; state++) {
        ended += paths[state];
    }
    return fmin(ended, cohort->animals);
}

static void add_to_tree(void *tree, cr_sightings history)
{
    cr_tree_add(tree, history);
}

const void *cr_chain_resample(cr_state *state, cr_random *random)
{
    const cr_tree *real = state->model->observed;
    const cr_arcs *arcs = real->arcs;
    cr_tree *tree = cr_tree_new(arcs, state->arena);
    cr_walk walk = {arcs, cr_arc_chances(state), random, state->arena, state->watch, add_to_tree, .context = tree};

    for (size_t c = 0; c < arcs->class_count && tree != NULL; c++) {
        cr_tree_begin_class(tree, c);
        for (size_t at = real->class_start[c]; at < real->class_start[c + 1]; at++) {
            const cr_tree_node *node = &real->nodes[at];
            const cr_cohort cohort = {&arcs->classes[c], node->occasion, cr_root_arcs(real, c, node), CR_NONE,
                                      node->animals};
            if (cr_is_first_capture(node) && !cr_draw_cohort(&walk, &cohort)) {
                return tree;
            }
        }
    }
    return tree;
}
