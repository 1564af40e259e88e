/* A superpopulation of n + f animals, of which n were seen. The share b_i enters just before occasion i, and the share
 * psi_i is then alive and still unmarked. */
#include "methods/open/entry.h"

#include <string.h>

#include "numeric/special.h"

/* One group at the state's coefficients. Making it sets scratch->share. */
typedef struct population {
    cr_state *state;
    const cr_track *track;
    size_t K;
    const cr_cell_id *pent;
    cr_cell_id unseen;
    double first_share;
    double free_share; /* What the fixed shares leave. */
    size_t free_count;
    const double *fresh;
    const double *lost;
    double n;
    double f;
    cr_open_scratch *scratch;
} population;

static double fixed_share(const population *group, size_t i)
{
    return i == 0 ? group->first_share : group->state->model->design.cells[group->pent[i]].fixed;
}

static population population_of(cr_state *state, size_t index)
{
    const cr_open_layout *layout = state->model->layout;
    const cr_catch *caught = state->observed;
    const size_t K = layout->occasions;
    population group = {state,
                        &layout->tracks[index],
                        K,
                        layout->pent + index * K,
                        layout->unseen[index],
                        layout->first_share,
                        .free_share = 1,
                        .fresh = caught->fresh + index * K,
                        .lost = caught->lost + index * K,
                        .f = state->cells[layout->unseen[index]].chance,
                        .scratch = state->scratch};
    double *b = group.scratch->share;
    double total = 0;

    for (size_t i = 0; i < K; i++) { /* A multinomial logit, on which the first occasion is 0. */
        const double fixed = fixed_share(&group, i);
        b[i] = !isnan(fixed) ? fixed : i == 0 ? 1 : state->cells[group.pent[i]].chance;
        total += isnan(fixed) ? b[i] : 0;
        group.free_share -= isnan(fixed) ? 0 : fixed;
        group.free_count += isnan(fixed) != 0;
        group.n += group.fresh[i];
    }
    group.free_share = fmax(group.free_share, 0);
    for (size_t i = 0; i < K; i++) {
        b[i] *= isnan(fixed_share(&group, i)) ? group.free_share / total : 1;
    }
    return group;
}

/* Turns scratch->weight from derivatives by each ln b_i into derivatives by its cell, and pulls them or adds them. */
static void pass_on_weights(const population *group, bool pull)
{
    const double *weight = group->scratch->weight;
    double total = 0;

    for (size_t i = 0; i < group->K; i++) {
        total += isnan(fixed_share(group, i)) ? weight[i] : 0;
    }
    for (size_t i = 1; i < group->K && group->free_share > 0; i++) {
        const double slope = weight[i] - group->scratch->share[i] / group->free_share * total;
        if (pull) {
            cr_add_score(group->state, group->pent[i], slope, 0);
        } else {
            group->state->cells[group->pent[i]].hits += slope;
        }
    }
}

static cr_chance *capture(const population *group, size_t i)
{
    return &group->state->cells[group->track->p[i]];
}

static cr_chance *survival(const population *group, size_t i)
{
    return &group->state->cells[group->track->phi[i]];
}

/* Sets psi in scratch->pool, and the fates. Returns P, the chance of never being caught, and sets its logarithm. */
static double follow_unmarked(const population *group, double *log_P)
{
    const double *b = group->scratch->share;
    double *psi = group->scratch->pool;
    double caught = 0;
    double P = 0;

    cr_find_fates(group->state, group->track, 0, &group->scratch->fates);
    for (size_t i = 0; i < group->K; i++) {
        psi[i] = b[i] + (i == 0 ? 0 : psi[i - 1] * capture(group, i - 1)->miss * survival(group, i - 1)->chance);
        caught += psi[i] * capture(group, i)->chance;
        P += b[i] * capture(group, i)->miss * group->scratch->fates.chi[i];
    }
    *log_P = caught < 0.5 ? log1p(-caught) : log(P);
    return P;
}

/* The multinomial chance of the first captures, as a run of binomials, in which large factorials do not cancel. */
static double log_multinomial(const population *group, double P)
{
    double later = P;
    double animals = group->f;
    double loglik = 0;

    for (size_t i = group->K; i-- > 0;) {
        const double now = group->scratch->pool[i] * capture(group, i)->chance;
        const double share = now > 0 ? now / (now + later) : 0;
        animals += group->fresh[i];
        loglik += cr_log_binomial(group->fresh[i], animals, log(share),
                                  share < 0.5 ? log1p(-share) : log(later / (now + later)));
        later += now;
    }
    return loglik;
}

static double group_loglik(const population *group)
{
    cr_open_scratch *scratch = group->scratch;
    double log_P = 0;
    const double P = follow_unmarked(group, &log_P);
    double waiting = 0; /* The animals, of those first caught later, that were already there and were missed. */

    for (size_t i = group->K; i-- > 0;) {
        const double present = group->fresh[i] + waiting;
        scratch->last[i] =
            P > 0 ? group->f * scratch->share[i] * capture(group, i)->miss * scratch->fates.chi[i] / P : 0;
        capture(group, i)->hits += group->fresh[i];
        capture(group, i)->misses += waiting + scratch->last[i];
        const double entered = scratch->pool[i] > 0 ? present * (scratch->share[i] / scratch->pool[i]) : present;
        scratch->weight[i] = entered + scratch->last[i];
        waiting = present - entered;
        if (i > 0) {
            survival(group, i - 1)->hits += waiting;
        }
    }
    cr_count_unseen(group->state, group->track, 0, &scratch->fates, scratch->last);
    pass_on_weights(group, false);
    group->state->cells[group->unseen].hits +=
        cr_times_log(group->f, log_P + cr_log_falling_slope(group->n + group->f, group->n));
    const double loglik = log_multinomial(group, P);
    return isnan(loglik) ? -INFINITY : loglik; /* Where a share or f has overflowed. */
}

static size_t groups_with_entry(const cr_state *state)
{
    const cr_open_layout *layout = state->model->layout;
    return layout->pent == NULL ? 0 : layout->groups;
}

double cr_entry_loglik(cr_state *state)
{
    double loglik = 0;

    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        loglik += group_loglik(&group);
    }
    return loglik;
}

/* The expected number at an occasion, of all animals or of the unmarked, with the gradient of its logarithm pulled. */
static double pull_number(const population *group, size_t occasion, bool unmarked)
{
    const double *b = group->scratch->share;
    const double N = group->n + group->f;
    double *carried = group->scratch->pool; /* Those that reach each occasion from the one before. */
    double number = 0;

    for (size_t i = 0; i <= occasion; i++) {
        carried[i] = i == 0 ? 0
                            : survival(group, i - 1)->chance *
                                  (unmarked ? number * capture(group, i - 1)->miss : number - group->lost[i - 1]);
        number = carried[i] + N * b[i];
    }
    double slope = number == 0 ? 0 : 1 / number; /* Of the logarithm, by the number at occasion i. */
    memset(group->scratch->weight, 0, group->K * sizeof(double));
    for (size_t i = occasion + 1; i-- > 0;) {
        group->scratch->weight[i] = slope * N * b[i];
        cr_add_score(group->state, group->unseen, slope * group->f * b[i], 0);
        if (i > 0) {
            cr_add_score(group->state, group->track->phi[i - 1], slope * carried[i], 0);
            cr_add_score(group->state, group->track->p[i - 1], 0, unmarked ? slope * carried[i] : 0);
            slope *= survival(group, i - 1)->chance * (unmarked ? capture(group, i - 1)->miss : 1);
        }
    }
    pass_on_weights(group, true);
    return number;
}

void cr_entry_structure(cr_state *state, cr_rank *rank)
{
    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        for (size_t i = 0; i < group.K; i++) {
            if (capture(&group, i)->chance > 0 && pull_number(&group, i, true) > 0) {
                cr_add_score(state, group.track->p[i], 1, 0);
                cr_rank_add(rank);
            }
        }
    }
}

/* Uniform over the free shares, as far as the formula lets them vary, and 1 / N for the superpopulation. */
double cr_entry_log_prior(cr_state *state)
{
    const cr_design *design = &state->model->design;
    const cr_parameter *pent = &design->parameters[CR_PENT];
    const double groups = (double)groups_with_entry(state);
    double levels = 0;
    double value = 0;

    for (size_t j = 0; groups > 0 && j < pent->column_count; j++) {
        levels += design->slope_scale[pent->first_column + j] == 0;
    }
    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        const double first_weight = (pent->uses & CR_BY_GROUP) != 0 ? 1 : 1 / groups;
        const double later_weight = levels / groups / (double)(group.free_count - (isnan(group.first_share) != 0));
        for (size_t i = 0; i < group.K; i++) {
            const bool varies = isnan(fixed_share(&group, i)) && group.free_share > 0;
            group.scratch->weight[i] = !varies ? 0 : i == 0 ? first_weight : later_weight;
            value += cr_times_log(group.scratch->weight[i], log(group.scratch->share[i]));
        }
        pass_on_weights(&group, false);
        if (isnan(design->cells[group.unseen].fixed)) {
            value -= log1p(fmax(group.n, 1) / group.f);
            state->cells[group.unseen].hits += 1 / (1 + group.f / fmax(group.n, 1));
        }
    }
    return value;
}

void cr_entry_resample(cr_state *state, cr_random *random, double *fresh)
{
    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        double animals = round(group.n + group.f);
        double log_P = 0;
        double later = follow_unmarked(&group, &log_P);
        for (size_t i = 0; i < group.K; i++) {
            later += group.scratch->pool[i] * capture(&group, i)->chance;
        }
        for (size_t i = 0; i < group.K; i++) {
            const double now = group.scratch->pool[i] * capture(&group, i)->chance;
            fresh[index * group.K + i] = cr_random_binomial(random, animals, now / fmax(later, now));
            animals -= fresh[index * group.K + i];
            later -= now;
        }
    }
}

static cr_derived derive_share(cr_state *state, const cr_quantity *quantity)
{
    const population group = population_of(state, quantity->site.group);
    const double *b = group.scratch->share;
    const size_t own = quantity->site.occasion;
    double others = 0;

    if (!isnan(fixed_share(&group, own)) || group.free_count == 1 || group.free_share == 0) {
        return (cr_derived){.value = b[own], .status = CR_FIXED};
    }
    for (size_t i = 0; i < group.K; i++) {
        others += i == own ? 0 : b[i];
    }
    for (size_t i = 0; i < group.K; i++) {
        group.scratch->weight[i] = i == own ? 1 : -b[i] / others;
    }
    pass_on_weights(&group, true);
    return (cr_derived){.value = b[own], .link = log(b[own] / others)};
}

static cr_derived derive_superpopulation(cr_state *state, const cr_quantity *quantity)
{
    const population group = population_of(state, quantity->site.group);

    if (!isnan(state->model->design.cells[group.unseen].fixed)) {
        return (cr_derived){
            .value = group.n, .status = CR_BOUNDARY, .reason = "with p fixed at 1, no animal was missed"};
    }
    cr_add_score(state, group.unseen, 1, 0);
    return (cr_derived){.value = group.n + group.f, .link = log(group.f), .floor = group.n};
}

static cr_derived derive_size(cr_state *state, const cr_quantity *quantity)
{
    const population group = population_of(state, quantity->site.group);
    const double N = pull_number(&group, quantity->site.occasion, false);

    if (N < 0) {
        return (cr_derived){.status = CR_UNDEFINED,
                            .reason = "more animals were lost on capture than the model expects to be there"};
    }
    return (cr_derived){.value = N, .link = log(N), .status = N == 0 ? CR_FIXED : CR_OK};
}

static cr_derived derive_births(cr_state *state, const cr_quantity *quantity)
{
    const population group = population_of(state, quantity->site.group);
    const size_t next = quantity->site.occasion + 1;
    const double B = (group.n + group.f) * group.scratch->share[next];

    for (size_t i = 0; i < group.K; i++) {
        group.scratch->weight[i] = i == next;
    }
    pass_on_weights(&group, true);
    cr_add_score(state, group.unseen, group.f / (group.n + group.f), 0);
    return (cr_derived){.value = B, .link = log(B), .status = fixed_share(&group, next) == 0 ? CR_FIXED : CR_OK};
}

void cr_entry_add(cr_model *model, cr_open_layout *layout)
{
    static const cr_quantity rows[] = {
        {.name = "pent", .derive = derive_share},
        {.name = "N_super", .derive = derive_superpopulation, .is_count = true, .timeless = true},
        {.name = "N", .derive = derive_size, .is_count = true},
        {.name = "B", .derive = derive_births, .is_count = true},
    };
    cr_design *design = &model->design;
    const size_t K = layout->occasions;
    bool all_caught = true;

    /* A poor catch may be of many animals at a low p, or of a few at a high one. */
    model->is_rugged = (design->parameters[CR_P].uses & CR_BY_OCCASION) != 0;
    layout->pent = cr_alloc(design->job->arena, layout->groups * K, sizeof *layout->pent);
    layout->unseen = cr_alloc(design->job->arena, layout->groups, sizeof *layout->unseen);
    for (size_t i = 0; i < K; i++) {
        all_caught &= design->parameters[CR_P].fixed[i] == 1;
    }
    for (size_t group = 0; group < layout->groups && !design->job->arena->failed; group++) {
        layout->unseen[group] =
            all_caught ? cr_fixed_cell(design, CR_UNSEEN, 0) : cr_cell_at(design, CR_UNSEEN, (cr_site){.group = group});
        for (size_t i = 1; i < K; i++) {
            layout->pent[group * K + i] = cr_cell_at(design, CR_PENT, (cr_site){.group = group, .occasion = i});
        }
    }
    for (size_t r = 0; r < CR_COUNT(rows); r++) {
        cr_quantity row = rows[r];
        const size_t end = row.timeless ? 1 : row.derive == derive_births ? K - 1 : K;
        for (row.site.group = 0; row.site.group < layout->groups; row.site.group++) {
            for (row.site.occasion = 0; row.site.occasion < end; row.site.occasion++) {
                cr_model_add(model, row);
            }
        }
    }
}
