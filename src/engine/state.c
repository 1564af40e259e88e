#include "engine/state.h"

#include <string.h>

#include "formula/span.h"
#include "numeric/linear.h"
#include "numeric/special.h"

/* About what it costs to set a cell, and to pass its hits and misses on. */
enum { CELL_WORK = 40 };

cr_state *cr_state_new(const cr_model *model, cr_arena *arena, cr_watch *watch)
{
    const cr_design *design = &model->design;
    const size_t sets = design->set_keys.count;
    cr_state *state = cr_alloc(arena, 1, sizeof *state);
    double *vectors = cr_doubles(arena, 2 * design->size);

    if (state == NULL || vectors == NULL) {
        return NULL;
    }
    *state = (cr_state){model, arena, watch, model->observed, model->trials.items, .workers = 1};
    state->coefficients = vectors;
    state->score = vectors + design->size;
    state->cells = cr_alloc(arena, design->cell_count, sizeof *state->cells);
    if (sets > 0) {
        state->share_scores = cr_doubles(arena, design->cell_count);
        state->waiting = cr_alloc(arena, sets, sizeof *state->waiting);
        state->is_waiting = cr_alloc(arena, sets, sizeof *state->is_waiting);
    }
    for (size_t cell = 0; state->cells != NULL && cell < design->cell_count; cell++) {
        if (design->cells[cell].kind == CR_FIXED_CELL) {
            state->cells[cell] = cr_known_chance(design->cells[cell].fixed);
            if (design->cells[cell].span != CR_PLAIN && design->cells[cell].span != 1) {
                cr_stretch(&state->cells[cell], design->cells[cell].span);
            }
        }
    }
    if (model->likelihood->prepare != NULL) {
        model->likelihood->prepare(state);
    }
    return arena->failed ? NULL : state;
}

/* The time over which a cell's eta is the logit. */
static double unit_of(const cr_state *state, size_t cell)
{
    const cr_design *design = &state->model->design;
    return design->parameters[design->cells[cell].parameter].by_interval && !state->per_unit
               ? cr_typical_span(design, cell)
               : 1;
}

double cr_logit_over(const cr_state *state, size_t cell, double span, double *slope)
{
    return cr_stretch_logit(state->cells[cell].eta, span / unit_of(state, cell), slope);
}

static void set_free(cr_state *state, size_t index)
{
    const cr_design *design = &state->model->design;
    const cr_cell *cell = &design->cells[index];
    double eta = 0;

    for (size_t i = cr_row_start(design, index); i < cell->end; i++) {
        eta += design->entries[i].value * state->coefficients[design->entries[i].column];
    }
    design->parameters[cell->parameter].spec->link->set(eta, &state->cells[index]);
    if (design->typical_spans != NULL && cell->span != CR_PLAIN && cell->span != unit_of(state, index)) {
        cr_stretch(&state->cells[index], cell->span / unit_of(state, index));
    }
}

/* A share's `hit_slope` and `miss_slope` are those by its own eta: 1 - b, and -b, where b is its part of the remainder.
 * Only the largest share can be so near 1 that its miss must be a sum of the others. */
static void set_shares(cr_state *state, const cr_set *set)
{
    const cr_cell *cells = state->model->design.cells + set->first;
    cr_chance *shares = state->cells + set->first;
    size_t largest = 0;
    double others = 0;

    for (size_t i = 0; i < set->count; i++) {
        shares[i].eta = cells[i].weight == CR_NO_CELL ? 0 : state->cells[cells[i].weight].eta;
        largest = shares[i].eta > shares[largest].eta ? i : largest;
    }
    const double top = shares[largest].eta;
    for (size_t i = 0; i < set->count; i++) {
        const bool as_before = i > 0 && shares[i].eta == shares[i - 1].eta;
        shares[i].chance = i == largest ? 1 : as_before ? shares[i - 1].chance : exp(shares[i].eta - top);
        others += i == largest ? 0 : shares[i].chance;
    }
    const double unit = 1 / (1 + others);
    const double log_unit = (set->remainder == 1 ? 0 : log(set->remainder)) - log1p(others) - top;
    for (size_t i = 0; i < set->count; i++) {
        const double part = shares[i].chance * unit;
        const double rest = i == largest ? others * unit : 1 - part;
        shares[i] = (cr_chance){set->remainder * part,    1 - set->remainder + set->remainder * rest,
                                shares[i].eta + log_unit, NAN,
                                .eta = shares[i].eta,     .hit_slope = rest,
                                .miss_slope = -part};
    }
}

/* Only its chance, its miss and the logarithm of its chance. */
static cr_chance outcome_of(const cr_state *state, cr_outcome outcome)
{
    const cr_chance *cell = &state->cells[outcome / 2];
    return outcome % 2 == 0 ? *cell : (cr_chance){cell->miss, cell->chance, cell->log_miss, .eta = NAN};
}

static void set_compound(cr_state *state, size_t index)
{
    const cr_cell *cell = &state->model->design.cells[index];
    const cr_chance a = outcome_of(state, cell->factors[0]);
    const cr_chance b = outcome_of(state, cell->factors[1]);

    if (cell->kind == CR_QUOTIENT_CELL) {
        state->cells[index] = cr_known_chance(b.chance > 0 ? fmin(1, a.chance / b.chance) : 0);
        return;
    }
    if (cell->kind == CR_DIFFERENCE_CELL) { /* Never quite 0, since its derivative is passed on as a multiple of it. */
        const double chance = a.chance == b.chance ? 1e-300 : a.chance - b.chance;
        state->cells[index] = (cr_chance){chance, a.miss + b.chance, NAN, NAN, .eta = NAN};
        return;
    }
    const double chance = a.chance * b.chance;
    const double miss = a.miss + a.chance * b.miss;
    state->cells[index] =
        (cr_chance){chance, miss, a.log_chance + b.log_chance, chance < 0.5 ? log1p(-chance) : log(miss), .eta = NAN};
}

void cr_state_set(cr_state *state)
{
    const cr_design *design = &state->model->design;

    for (size_t index = 0; index < design->cell_count; index++) {
        const cr_cell *cell = &design->cells[index];
        if (cell->kind == CR_FREE_CELL) {
            set_free(state, index);
        } else if (cell->kind == CR_FIXED_CELL) {
            state->cells[index].hits = state->cells[index].misses = 0;
        } else if (cell->kind != CR_SHARE_CELL) {
            set_compound(state, index);
        } else if (design->sets[cell->set].first == index) {
            set_shares(state, &design->sets[cell->set]);
        }
    }
}

void cr_state_move(cr_state *state, const double *x)
{
    const cr_design *design = &state->model->design;

    for (size_t p = 0; p < design->parameter_count; p++) {
        const size_t end = design->parameters[p].first_column + design->parameters[p].column_count;
        for (size_t i = design->parameters[p].first_column; i < end; i++) {
            state->coefficients[i] = cr_dot(end - i, design->to_coefficients + i * design->size + i, x + i);
        }
    }
    cr_state_set(state);
    cr_watch_work(state->watch, (double)(CELL_WORK * design->cell_count + design->size * design->size));
}

void cr_add_eta_score(cr_state *state, size_t cell, double weight)
{
    const cr_design *design = &state->model->design;

    for (size_t i = cr_row_start(design, cell); i < design->cells[cell].end; i++) {
        state->score[design->entries[i].column] += weight * design->entries[i].value;
    }
}

static void add_outcome_score(cr_state *state, cr_outcome outcome, double animals)
{
    cr_add_score(state, outcome / 2, outcome % 2 == 0 ? animals : 0, outcome % 2 == 0 ? 0 : animals);
}

/* A cell that is made of others has only hits: d ln(1 - c) = -c / (1 - c) d ln c. */
static void add_compound_score(cr_state *state, size_t index, double hits, double misses)
{
    const cr_cell *cell = &state->model->design.cells[index];
    const cr_chance *at = &state->cells[index];

    hits -= misses != 0 && at->miss > 0 ? misses * at->chance / at->miss : 0;
    if (cell->kind == CR_DIFFERENCE_CELL) {
        add_outcome_score(state, cell->factors[0], hits / at->chance * outcome_of(state, cell->factors[0]).chance);
        add_outcome_score(state, cell->factors[1], -hits / at->chance * outcome_of(state, cell->factors[1]).chance);
        return;
    }
    if (cell->kind != CR_SHARE_CELL) {
        add_outcome_score(state, cell->factors[0], hits);
        add_outcome_score(state, cell->factors[1], cell->kind == CR_PRODUCT_CELL ? hits : -hits);
        return;
    }
    state->share_scores[index] += hits;
    if (!state->is_waiting[cell->set]) {
        state->is_waiting[cell->set] = true;
        state->waiting[state->waiting_count++] = cell->set;
    }
}

void cr_add_score(cr_state *state, size_t cell, double hits, double misses)
{
    const cr_cell_kind kind = state->model->design.cells[cell].kind;

    if (kind == CR_FREE_CELL) {
        cr_add_eta_score(state, cell, hits * state->cells[cell].hit_slope + misses * state->cells[cell].miss_slope);
    } else if (kind != CR_FIXED_CELL) {
        add_compound_score(state, cell, hits, misses);
    }
}

/* The derivative by a category's eta is its hits less its part of all the hits. */
void cr_settle_score(cr_state *state)
{
    const cr_design *design = &state->model->design;

    while (state->waiting_count > 0) {
        const uint32_t number = state->waiting[--state->waiting_count];
        const cr_set *set = &design->sets[number];
        double total = 0;
        for (size_t cell = set->first; cell < set->first + set->count; cell++) {
            total += state->share_scores[cell];
        }
        for (size_t cell = set->first; cell < set->first + set->count; cell++) {
            const double own = state->share_scores[cell];
            if (design->cells[cell].weight != CR_NO_CELL) {
                cr_add_eta_score(state, design->cells[cell].weight,
                                 own * state->cells[cell].hit_slope + (total - own) * state->cells[cell].miss_slope);
            }
            state->share_scores[cell] = 0;
        }
        state->is_waiting[number] = false;
    }
}

void cr_take_score(cr_state *state, double *gradient)
{
    const cr_design *design = &state->model->design;

    cr_settle_score(state);
    for (size_t p = 0; gradient != NULL && p < design->parameter_count; p++) {
        const size_t first = design->parameters[p].first_column;
        const size_t end = first + design->parameters[p].column_count;
        for (size_t i = first; i < end; i++) {
            gradient[i] = 0;
        }
        for (size_t i = first; i < end; i++) {
            if (state->score[i] != 0) {
                cr_add_scaled(end - i, state->score[i], design->to_coefficients + i * design->size + i, gradient + i);
            }
        }
    }
    memset(state->score, 0, design->size * sizeof *state->score);
}

double cr_count_fates(cr_state *state, size_t count, const double *hits, const double *misses)
{
    double loglik = 0;

    for (size_t i = 0; i < count; i++) {
        cr_chance *cell = &state->cells[i];
        cell->hits += hits[i];
        cell->misses += misses[i];
        loglik += cr_times_log(hits[i], cell->log_chance) + cr_times_log(misses[i], cell->log_miss);
    }
    return loglik;
}

double cr_state_loglik(cr_state *state, double weight)
{
    const cr_model *model = state->model;
    double loglik = state->is_approximate ? model->likelihood->approximate(state) : model->likelihood->loglik(state);

    weight = isfinite(loglik) ? weight : 0;
    for (size_t cell = 0; weight != 0 && cell < model->design.basis_cells; cell++) {
        cr_add_score(state, cell, weight * state->cells[cell].hits, weight * state->cells[cell].misses);
    }
    for (size_t i = 0; i < model->trials.count; i++) {
        loglik += state->trials[i].log_density(state, &state->trials[i], weight);
    }
    return cr_watch_work(state->watch, model->work) && !state->arena->failed ? loglik : NAN;
}

static double evaluate(void *context, const double *x, double *gradient)
{
    cr_state *state = context;

    cr_state_move(state, x);
    const double loglik = cr_state_loglik(state, gradient != NULL);
    cr_take_score(state, gradient);
    return loglik;
}

cr_objective cr_state_objective(cr_state *state)
{
    return (cr_objective){state->model->design.size, evaluate, state};
}

cr_optimiser *cr_state_optimiser(cr_state *state, cr_objective objective)
{
    cr_optimiser *optimiser = cr_optimiser_new(state->arena, objective);

    if (optimiser != NULL) {
        optimiser->watch = state->watch;
    }
    return optimiser;
}
