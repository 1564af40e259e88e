/* With T the moves of a step and e the emissions of a node's event, a node's forward vector is a = (a' T) o e / u,
 * where a' is its parent's and u scales it to a sum of 1. Its animals each add ln u to the log-likelihood. Those never
 * seen again add ln(a . chi), as in Cormack (1964). The dead need no place in a vector, since they count only in chi.
 *
 * Going back gives the derivative by each arc's probability. Times that probability, it is the number of animals that
 * are expected to have taken the arc, which are hits and misses of its cells. */
#include "engine/chain/pass.h"

#include <math.h>
#include <string.h>

#include "numeric/linear.h"

typedef struct workspace {
    const cr_arcs *arcs;
    double *chances; /* For each arc: its probability, and the derivative by that. */
    double *slopes;

    /* By occasion and then state, for one class. */
    double *chi;
    double *arrival;     /* chi for an animal that has just arrived in a state, before it is seen or missed. */
    double *chi_slopes;  /* The derivatives by chi. */
    const double *worth; /* Unless NULL, by occasion and then event: see cr_chain_summarise(). */

    /* For each node of one class: u, a, a T, and the derivatives by a T. */
    double *nodes;
    size_t node_capacity;
} workspace;

void cr_chain_prepare(cr_state *state)
{
    const cr_arcs *arcs = state->model->layout;
    const size_t size = arcs->occasions * arcs->states;
    const workspace own = {arcs,
                           cr_doubles(state->arena, arcs->count),
                           cr_doubles(state->arena, arcs->count),
                           cr_doubles(state->arena, size),
                           cr_doubles(state->arena, size),
                           .chi_slopes = cr_doubles(state->arena, size)};

    state->workspace = cr_copy(state->arena, &own, 1, sizeof own);
}

static double chance_of(const cr_state *state, cr_outcome outcome)
{
    return outcome == CR_SURE ? 1
           : outcome % 2 == 0 ? state->cells[outcome / 2].chance
                              : state->cells[outcome / 2].miss;
}

const double *cr_arc_chances(cr_state *state)
{
    workspace *w = state->workspace;

    for (size_t i = 0; i < w->arcs->count; i++) {
        w->chances[i] = chance_of(state, w->arcs->all[i].outcomes[0]) * chance_of(state, w->arcs->all[i].outcomes[1]);
        w->slopes[i] = 0;
    }
    return w->chances;
}

/* What an emission at an occasion multiplies by: 1 for an animal that is missed, and nothing for one that is seen. */
static double worth_of(const workspace *w, const cr_arc *emission, size_t occasion)
{
    return emission->to == CR_NOT_SEEN ? 1 : w->worth == NULL ? 0 : w->worth[occasion * w->arcs->events + emission->to];
}

/* chi_i = the chance of death + T (e_0 o chi_{i+1}) */
static void find_chi(workspace *w, const cr_chain_class *own)
{
    const size_t S = w->arcs->states;
    const size_t K = w->arcs->occasions;
    const size_t size = (K - own->first) * S * sizeof(double);

    memset(w->chi + own->first * S, 0, size);
    memset(w->arrival + own->first * S, 0, size);
    memset(w->chi_slopes + own->first * S, 0, size);
    for (size_t s = 0; s < S; s++) {
        w->chi[(K - 1) * S + s] = 1;
    }
    for (size_t i = K - 1; i-- > own->first;) {
        double *arrival = w->arrival + (i + 1) * S;
        for (size_t k = own->at[i + 1].emissions.first; k < own->at[i + 1].emissions.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            arrival[arc->state] +=
                w->chances[k] * worth_of(w, arc, i + 1) * (arc->reveals ? 1 : w->chi[(i + 1) * S + arc->state]);
        }
        for (size_t k = own->at[i].moves.first; k < own->at[i].moves.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            w->chi[i * S + arc->state] += w->chances[k] * (arc->to == CR_DEAD ? 1 : arrival[arc->to]);
        }
    }
}

/* Passes the derivatives by chi on to the arcs. */
static void differentiate_chi(workspace *w, const cr_chain_class *own)
{
    const size_t S = w->arcs->states;
    double arriving[CR_MOST_STATES];

    for (size_t i = own->first; i + 1 < w->arcs->occasions; i++) {
        memset(arriving, 0, S * sizeof *arriving);
        for (size_t k = own->at[i].moves.first; k < own->at[i].moves.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            const double slope = w->chi_slopes[i * S + arc->state];
            w->slopes[k] += slope * (arc->to == CR_DEAD ? 1 : w->arrival[(i + 1) * S + arc->to]);
            if (arc->to != CR_DEAD) {
                arriving[arc->to] += slope * w->chances[k];
            }
        }
        for (size_t k = own->at[i + 1].emissions.first; k < own->at[i + 1].emissions.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            const double slope = arriving[arc->state] * worth_of(w, arc, i + 1);
            w->slopes[k] += slope * (arc->reveals ? 1 : w->chi[(i + 1) * S + arc->state]);
            w->chi_slopes[(i + 1) * S + arc->state] += arc->reveals ? 0 : slope * w->chances[k];
        }
    }
}

typedef struct vectors {
    double *u;
    double *a;
    double *ahead; /* a T */
    double *ahead_slopes;
} vectors;

static vectors vectors_of(const workspace *w, size_t place)
{
    const size_t S = w->arcs->states;
    double *block = w->nodes + place * (3 * S + 1);

    return (vectors){block, block + 1, block + 1 + S, block + 1 + 2 * S};
}

/* Returns the log-likelihood of one class. */
static double pass_forward(workspace *w, const cr_tree *tree, size_t number)
{
    const cr_chain_class *own = &w->arcs->classes[number];
    const size_t S = w->arcs->states;
    const size_t start = tree->class_start[number];
    double loglik = 0;

    for (size_t at = start; at < tree->class_start[number + 1]; at++) {
        const cr_tree_node *node = &tree->nodes[at];
        const double *before = node->parent == 0 ? NULL : vectors_of(w, node->parent - start).ahead;
        const bool goes_on = node->first_child != 0 || node->vanishing > 0;
        const vectors v = vectors_of(w, at - start);
        memset(v.u, 0, (goes_on ? 3 * S + 1 : 1) * sizeof *v.u);
        for (size_t k = node->arcs.first; k < node->arcs.end; k++) {
            const size_t state = w->arcs->all[k].state;
            const double part = w->chances[k] * (before == NULL ? 1 : before[state]);
            v.a[state] += goes_on ? part : 0;
            *v.u += part;
        }
        if (!(*v.u > 0)) {
            return -INFINITY;
        }
        loglik += *v.u == 1 ? 0 : node->animals * log(*v.u);
        for (size_t s = 0; goes_on && s < S; s++) {
            v.a[s] /= *v.u;
        }
        const double chi =
            goes_on && (node->vanishing > 0 || node->parent == 0) ? cr_dot(S, v.a, w->chi + node->occasion * S) : 1;
        if (chi < 0) { /* Only with a difference among the arcs. */
            return -INFINITY;
        }
        loglik += node->vanishing > 0 ? node->vanishing * log(chi) : 0;
        const cr_arc_range moves = node->first_child != 0 ? own->at[node->occasion].moves : (cr_arc_range){0};
        for (size_t k = moves.first; k < moves.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            if (arc->to != CR_DEAD) {
                v.ahead[arc->to] += v.a[arc->state] * w->chances[k];
            }
        }
    }
    return loglik;
}

/* Sets b, the derivatives by a node's vector a, once its children have been passed. */
static void look_ahead(workspace *w, const cr_tree_node *node, cr_arc_range moves, vectors v, double *b)
{
    const size_t S = w->arcs->states;
    const double *chi = w->chi + node->occasion * S;
    const double weight = node->vanishing > 0 ? node->vanishing / cr_dot(S, v.a, chi) : 0;

    for (size_t s = 0; s < S; s++) {
        b[s] = node->ending + weight * chi[s];
    }
    if (weight > 0) {
        cr_add_scaled(S, weight, v.a, w->chi_slopes + node->occasion * S);
    }
    for (size_t k = moves.first; node->first_child != 0 && k < moves.end; k++) {
        const cr_arc *arc = &w->arcs->all[k];
        if (arc->to != CR_DEAD) {
            b[arc->state] += w->chances[k] * v.ahead_slopes[arc->to];
            w->slopes[k] += v.a[arc->state] * v.ahead_slopes[arc->to];
        }
    }
}

static void pass_backward(workspace *w, const cr_tree *tree, size_t number)
{
    const size_t start = tree->class_start[number];
    double b[CR_MOST_STATES] = {0};

    for (size_t at = tree->class_start[number + 1]; at-- > start;) {
        const cr_tree_node *node = &tree->nodes[at];
        const vectors v = vectors_of(w, at - start);
        const vectors before = vectors_of(w, node->parent == 0 ? 0 : node->parent - start);
        look_ahead(w, node, w->arcs->classes[number].at[node->occasion].moves, v, b);
        for (size_t k = node->arcs.first; k < node->arcs.end; k++) {
            const size_t state = w->arcs->all[k].state;
            const double slope = b[state] / *v.u;
            w->slopes[k] += node->parent == 0 ? slope : slope * before.ahead[state];
            if (node->parent != 0) {
                before.ahead_slopes[state] += slope * w->chances[k];
            }
        }
    }
}

static void count_fate(cr_state *state, size_t cell, double hits, double misses)
{
    state->cells[cell].hits += hits;
    state->cells[cell].misses += misses;
}

/* Hands the animals that are expected on each arc to its cells. */
static void count_arcs(cr_state *state, void (*add)(cr_state *state, size_t cell, double hits, double misses))
{
    workspace *w = state->workspace;

    for (size_t k = 0; k < w->arcs->count; k++) {
        const double animals = w->chances[k] * w->slopes[k];
        for (size_t i = 0; i < 2; i++) {
            const cr_outcome outcome = w->arcs->all[k].outcomes[i];
            if (outcome != CR_SURE) {
                add(state, outcome / 2, outcome % 2 == 0 ? animals : 0, outcome % 2 == 0 ? 0 : animals);
            }
        }
        w->slopes[k] = 0;
    }
}

double cr_chain_loglik(cr_state *state)
{
    workspace *w = state->workspace;
    const cr_tree *tree = state->observed;
    double loglik = 0;

    if (!cr_grow(state->arena, &w->nodes, &w->node_capacity, tree->largest * (3 * w->arcs->states + 1),
                 sizeof(double))) {
        return NAN;
    }
    cr_arc_chances(state);
    for (size_t c = 0; c < w->arcs->class_count && isfinite(loglik); c++) {
        find_chi(w, &w->arcs->classes[c]);
        loglik += pass_forward(w, tree, c);
        if (isfinite(loglik)) {
            pass_backward(w, tree, c);
            differentiate_chi(w, &w->arcs->classes[c]);
        }
    }
    count_arcs(state, count_fate);
    return loglik;
}

/* Gives each root of a class, and each event there, a weight: 1, or else a random one. The sum that is differentiated
 * is that of the weights times chi at the roots. */
static void weigh_roots(workspace *w, const cr_tree *tree, size_t number, cr_random *random)
{
    const size_t S = w->arcs->states;

    for (size_t at = tree->class_start[number]; at < tree->class_start[number + 1]; at++) {
        const cr_tree_node *node = &tree->nodes[at];
        const cr_arc_range arcs = node->parent != 0 ? (cr_arc_range){0} : cr_root_arcs(tree, number, node);
        double weight = 1;
        for (size_t k = arcs.first; k < arcs.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            weight = random != NULL && (k == arcs.first || arc->to != arc[-1].to) ? cr_random_normal(random) : weight;
            w->slopes[k] += weight * (arc->reveals ? 1 : w->chi[node->occasion * S + arc->state]);
            w->chi_slopes[node->occasion * S + arc->state] += arc->reveals ? 0 : weight * w->chances[k];
        }
    }
}

/* For each class and occasion, how many of one animal from each root are alive and not yet seen again. */
static double *count_unseen(workspace *w, const cr_tree *tree, cr_arena *arena)
{
    const size_t K = w->arcs->occasions;
    const size_t S = w->arcs->states;
    double *unseen = cr_doubles(arena, w->arcs->class_count * K);

    for (size_t c = 0; unseen != NULL && c < w->arcs->class_count; c++) {
        find_chi(w, &w->arcs->classes[c]);
        weigh_roots(w, tree, c, NULL);
        differentiate_chi(w, &w->arcs->classes[c]);
        for (size_t i = w->arcs->classes[c].first * S; i < K * S; i++) {
            unseen[c * K + i / S] += w->chi_slopes[i];
        }
    }
    return unseen;
}

/* A sighting that ends a piece is worth more where few animals get that far, so that late occasions are not lost in
 * rounding. One that does not end it is worth about 1, as a miss is. */
static void draw_worths(const workspace *w, const cr_chain_class *own, const double *unseen, cr_random *random,
                        double *worth)
{
    for (size_t j = own->first + 1; j < w->arcs->occasions; j++) {
        for (size_t k = own->at[j].emissions.first; k < own->at[j].emissions.end; k++) {
            const cr_arc *arc = &w->arcs->all[k];
            if (arc->to != CR_NOT_SEEN) {
                worth[j * w->arcs->events + arc->to] = arc->reveals
                                                           ? cr_random_normal(random) / fmin(1, unseen[j - 1] + 1e-200)
                                                           : 2 * cr_random_uniform(random);
            }
        }
    }
}

/* The probabilities of all possible pieces, from the roots that the data have, are an exhaustive summary. They are too
 * many to list. But give each event at each occasion a random worth, and a piece the product of its events': then the
 * recursion for chi sums worth times probability over all pieces, and its gradient is a random element of the space
 * that theirs span. A few more such gradients than coefficients span it all, with probability 1. */
void cr_chain_summarise(cr_state *state, cr_rank *rank)
{
    workspace *w = state->workspace;
    const cr_tree *tree = state->observed;
    const size_t K = w->arcs->occasions;
    const size_t draws = 2 * state->model->design.size + 10;
    cr_arena scratch = {0};
    double *worth = cr_doubles(&scratch, K * w->arcs->events);
    cr_random random = cr_random_stream(0, 3);

    cr_arc_chances(state);
    const double *unseen = count_unseen(w, tree, &scratch);
    memset(w->slopes, 0, w->arcs->count * sizeof *w->slopes);
    w->worth = worth;
    for (size_t draw = 0; draw < draws && worth != NULL && unseen != NULL; draw++) {
        for (size_t c = 0; c < w->arcs->class_count; c++) {
            draw_worths(w, &w->arcs->classes[c], unseen + c * K, &random, worth);
            find_chi(w, &w->arcs->classes[c]);
            weigh_roots(w, tree, c, &random);
            differentiate_chi(w, &w->arcs->classes[c]);
        }
        count_arcs(state, cr_add_score);
        cr_watch_work(state->watch, state->model->work);
        if (!cr_rank_add(rank)) {
            break;
        }
    }
    w->worth = NULL;
    state->arena->failed |= scratch.failed;
    cr_arena_free(&scratch);
}
