#include "engine/chain/arcs.h"

#include <string.h>

#include "data/coding.h"
#include "formula/multinomial.h"

typedef struct list {
    size_t count;
    cr_arc *arcs;
    size_t capacity;
} list;

struct cr_step {
    cr_design *design;
    cr_arcs *arcs;
    const void *context;
    cr_site site; /* At the end of the step. */
    bool is_dotted;
    cr_arena scratch;
    list moves;
    list emissions;
    cr_index distinct;
    cr_arc_range *ranges; /* Of each distinct list. */
    size_t range_capacity;
    size_t shared_parameter; /* The row of a multinomial that was last asked for. */
    size_t shared_state;
    cr_cell_id *shares;
};

const void *cr_step_context(const cr_step *t)
{
    return t->context;
}

static cr_site site_of(const cr_step *t, size_t parameter, size_t state)
{
    const cr_parameter_spec *spec = t->design->parameters[parameter].spec;
    cr_site site = t->site;

    site.at[(spec->varies & CR_BY_CLASS) != 0 ? CR_CLASS : CR_STATE] = state;
    site.occasion = spec->timing == CR_TIMELESS ? 0 : site.occasion - cr_is_of_interval(spec);
    return site;
}

cr_outcome cr_hit(cr_step *t, size_t parameter, size_t state)
{
    const cr_site site = site_of(t, parameter, state);
    return 2 * cr_cell_at(t->design, parameter, &site);
}

cr_outcome cr_miss(cr_step *t, size_t parameter, size_t state)
{
    return cr_hit(t, parameter, state) + 1;
}

cr_outcome cr_share(cr_step *t, size_t parameter, size_t state, size_t to)
{
    if (t->shared_parameter != parameter || t->shared_state != state) {
        cr_share_cells(t->design, parameter, site_of(t, parameter, state), t->shares);
        t->shared_parameter = parameter;
        t->shared_state = state;
    }
    return 2 * t->shares[to];
}

void cr_row_outcomes(cr_step *t, size_t parameter, size_t state, cr_outcome *outcomes)
{
    const cr_parameter_spec *spec = t->design->parameters[parameter].spec;
    const cr_categories *row = &spec->rows[state];
    cr_site site = site_of(t, parameter, state);

    if (cr_is_multinomial(spec)) {
        cr_share_cells(t->design, parameter, site, outcomes);
        for (size_t i = 0; i < row->count; i++) {
            outcomes[i] *= 2;
        }
        return;
    }
    const size_t named = row->items[0].parameter == CR_NONE;
    site.to = row->items[named].to;
    outcomes[named] = 2 * cr_cell_at(t->design, parameter, &site);
    outcomes[1 - named] = outcomes[named] + 1;
}

cr_outcome cr_less(cr_step *t, cr_outcome a, cr_outcome b)
{
    return 2 * cr_compound_cell(t->design, CR_DIFFERENCE_CELL, a, b);
}

bool cr_is_closing(const cr_step *t)
{
    return t->site.occasion == cr_sampled_occasions(t->design->job->data);
}

bool cr_is_sampled(const cr_step *t)
{
    return !t->is_dotted && !cr_is_closing(t);
}

static bool is_impossible(const cr_design *design, cr_outcome outcome)
{
    return outcome != CR_SURE && design->cells[outcome / 2].kind == CR_FIXED_CELL &&
           design->cells[outcome / 2].fixed == outcome % 2;
}

cr_outcome cr_both(cr_step *t, cr_outcome a, cr_outcome b)
{
    if (a == CR_SURE || cr_design_status(t->design) != CAPRECAP_OK || is_impossible(t->design, b)) {
        return b;
    }
    return b == CR_SURE || is_impossible(t->design, a) ? a : 2 * cr_compound_cell(t->design, CR_PRODUCT_CELL, a, b);
}

cr_outcome cr_unless(cr_step *t, cr_outcome a, cr_outcome b)
{
    return cr_design_status(t->design) != CAPRECAP_OK || is_impossible(t->design, a) || is_impossible(t->design, b)
               ? a
               : 2 * cr_compound_cell(t->design, CR_QUOTIENT_CELL, a, b + 1 - 2 * (b % 2));
}

static bool add_arc(cr_step *t, list *to, cr_arc arc)
{
    if (cr_design_status(t->design) != CAPRECAP_OK || is_impossible(t->design, arc.outcomes[0]) ||
        is_impossible(t->design, arc.outcomes[1]) ||
        !cr_grow(&t->scratch, &to->arcs, &to->capacity, to->count + 1, sizeof arc)) {
        return false;
    }
    to->arcs[to->count++] = arc;
    return true;
}

void cr_move(cr_step *t, size_t state, size_t to, cr_outcome a, cr_outcome b)
{
    add_arc(t, &t->moves, (cr_arc){{a, b}, (uint16_t)state, (uint16_t)to, false});
}

void cr_emit(cr_step *t, size_t state, size_t event, cr_outcome a, cr_outcome b)
{
    const cr_arc arc = {{a, b}, (uint16_t)state, (uint16_t)event, false};

    if (add_arc(t, &t->emissions, arc)) {
        cr_arc *place = &t->emissions.arcs[t->emissions.count - 1];
        for (; place > t->emissions.arcs && place[-1].to > event; place--) {
            *place = place[-1];
        }
        *place = arc;
    }
}

static void mark_revealing(list *emissions)
{
    cr_arc *arcs = emissions->arcs;

    for (size_t first = 0, end = 0; first < emissions->count; first = end) {
        bool reveals = arcs[first].to != CR_NOT_SEEN;
        for (; end < emissions->count && arcs[end].to == arcs[first].to; end++) {
            reveals &= arcs[end].state == arcs[first].state;
        }
        for (size_t i = first; i < end; i++) {
            arcs[i].reveals = reveals;
        }
    }
}

/* Empties the list. */
static cr_arc_range keep(cr_step *t, list *from)
{
    cr_arcs *arcs = t->arcs;
    const size_t count = from->count;
    const size_t known = t->distinct.count;
    const size_t number = count == 0 ? CR_NONE : cr_index_add(&t->distinct, from->arcs, count * sizeof(cr_arc));

    from->count = 0;
    if (number == known && cr_grow(&t->scratch, &t->ranges, &t->range_capacity, known + 1, sizeof *t->ranges) &&
        cr_grow(t->design->job->arena, &arcs->all, &arcs->capacity, arcs->count + count, sizeof(cr_arc))) {
        memcpy(arcs->all + arcs->count, from->arcs, count * sizeof(cr_arc));
        t->ranges[number] = (cr_arc_range){(uint32_t)arcs->count, (uint32_t)(arcs->count + count)};
        arcs->count += count;
    }
    t->design->job->arena->failed |= t->scratch.failed;
    if (arcs->count > CR_MOST_ARCS && cr_design_status(t->design) == CAPRECAP_OK) {
        t->design->status = cr_fail(t->design->job->error, CR_TOO_LARGE,
                                    "the model passes the limit of %d distinct moves and sightings; round the "
                                    "covariates, or use fewer states",
                                    CR_MOST_ARCS);
    }
    return number == CR_NONE || cr_design_status(t->design) != CAPRECAP_OK ? (cr_arc_range){0} : t->ranges[number];
}

/* Lists the step, or the start, that ends at an occasion. */
static void list_at(cr_step *t, size_t occasion, void (*lister)(cr_step *t, size_t states))
{
    t->site.occasion = occasion;
    t->shared_parameter = CR_NONE;
    lister(t, t->arcs->states);
    mark_revealing(&t->emissions);
}

static bool is_steady(const cr_design *design)
{
    bool steady = (cr_design_uses(design) & CR_BY_OCCASION) == 0;

    for (size_t i = 0; i < design->parameter_count; i++) {
        steady &= design->parameters[i].fixes->count == 0;
    }
    return steady;
}

static cr_site site_of_class(const cr_chain_class *own, const cr_history *earliest)
{
    return (cr_site){.group = own->group, .cohort = own->first, .history = earliest};
}

static void list_steps(cr_step *t, const cr_chain *chain, cr_chain_class *own, const cr_history *earliest)
{
    const caprecap_dataset *data = t->design->job->data;
    const bool steady = is_steady(t->design);

    t->site = site_of_class(own, earliest);
    for (size_t j = own->first + 1; j < data->occasions; j++) {
        if (steady && j > own->first + 1 && j < cr_sampled_occasions(data) &&
            cr_interval(data, j - 1) == cr_interval(data, j - 2)) {
            own->at[j - 1].moves = own->at[j - 2].moves;
            own->at[j].emissions = own->at[j - 1].emissions;
        } else {
            list_at(t, j, chain->step);
            own->at[j - 1].moves = keep(t, &t->moves);
            own->at[j].emissions = keep(t, &t->emissions);
        }
    }
    for (size_t d = 0; d < earliest->dots; d++) {
        const size_t j = cr_dots(data, earliest)[d];
        if (!cr_has_deaths(data)) {
            own->at[j].emissions = (cr_arc_range){0, (uint32_t)chain->states};
        } else if (j > own->first) { /* The chain says what a dot hides. */
            t->is_dotted = true;
            list_at(t, j, chain->step);
            t->is_dotted = false;
            own->at[j - 1].moves = keep(t, &t->moves);
            own->at[j].emissions = keep(t, &t->emissions);
        }
    }
}

static void list_classes(cr_step *t, const cr_chain *chain, const cr_classes *classes, cr_occasion_arcs *occasions)
{
    const caprecap_dataset *data = t->design->job->data;

    for (size_t state = 0; state < chain->states; state++) {
        cr_emit(t, state, CR_NOT_SEEN, CR_SURE, CR_SURE);
    }
    keep(t, &t->emissions);
    for (size_t c = 0; c < classes->count && t->design->status == CAPRECAP_OK; c++) {
        const cr_history *earliest = classes->earliest[c];
        t->arcs->classes[c] =
            (cr_chain_class){earliest->group, cr_captures(data, earliest)[0], occasions + c * data->occasions};
        list_steps(t, chain, &t->arcs->classes[c], earliest);
    }
    for (size_t i = 0; i < data->history_count && t->design->status == CAPRECAP_OK; i++) {
        cr_chain_class *own = &t->arcs->classes[classes->of_history[i]];
        for (size_t c = 0; c < (chain->is_watched ? data->histories[i].captures : 1); c++) {
            const size_t first = cr_captures(data, &data->histories[i])[c];
            if (own->at[first].starts.end == 0) {
                t->site = site_of_class(own, classes->earliest[classes->of_history[i]]);
                list_at(t, first, chain->start);
                own->at[first].starts = keep(t, &t->emissions);
            }
        }
    }
}

caprecap_status cr_list_arcs(cr_design *design, const cr_chain *chain, const cr_classes *classes, cr_arcs *arcs)
{
    cr_job *job = design->job;
    cr_step t = {design, arcs, chain->context, .distinct.arena = &t.scratch};
    cr_occasion_arcs *occasions = cr_alloc(job->arena, classes->count * job->data->occasions, sizeof *occasions);

    *arcs = (cr_arcs){job->data->occasions, chain->states, job->data->event_count, .class_count = classes->count};
    arcs->events = chain->events > arcs->events ? chain->events : arcs->events;
    arcs->models_first_event = chain->models_first_event;
    arcs->is_watched = chain->is_watched;
    arcs->labels = chain->labels;
    arcs->symbols = chain->symbols;
    arcs->class_of = classes->of_history;
    arcs->classes = cr_alloc(job->arena, classes->count, sizeof *arcs->classes);
    t.shares = cr_alloc(job->arena, CR_MOST_LABELS, sizeof *t.shares);
    if (occasions != NULL && arcs->classes != NULL && t.shares != NULL) {
        list_classes(&t, chain, classes, occasions);
    }
    cr_arena_free(&t.scratch);
    return cr_design_status(design);
}

cr_arc_range cr_arcs_giving(const cr_arcs *arcs, cr_arc_range emissions, size_t event)
{
    cr_arc_range own = {emissions.first, emissions.first};

    for (; own.end < emissions.end && arcs->all[own.end].to <= event; own.end++) {
        own.first += arcs->all[own.end].to < event;
    }
    return own;
}

bool cr_has_hidden_states(const cr_arcs *arcs)
{
    bool shown[CR_MOST_STATES] = {false};
    size_t count = 0;

    for (size_t c = 0; c < arcs->class_count; c++) {
        for (size_t j = arcs->classes[c].first + 1; j < arcs->occasions; j++) {
            const cr_arc_range emissions = arcs->classes[c].at[j].emissions;
            for (const cr_arc *arc = arcs->all + emissions.first; arc < arcs->all + emissions.end; arc++) {
                if (arc->to != CR_NOT_SEEN && !arc->reveals) {
                    return true;
                }
                count += arc->reveals && !shown[arc->state];
                shown[arc->state] |= arc->reveals != 0;
            }
        }
    }
    return count < arcs->states;
}
