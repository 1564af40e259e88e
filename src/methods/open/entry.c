/* A superpopulation of n + f animals, of which n were seen. The share b_i enters just before occasion i, and the share
 * psi_i is then alive and still unmarked. */
#include "methods/open/entry.h"

#include "engine/penalty.h"
#include "engine/rows.h"
#include "engine/tape.h"
#include "formula/multinomial.h"
#include "numeric/special.h"

const cr_option cr_option_pent = {
    .name = "pent",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the share that enters before each later occasion depends on, as for --phi",
};

/* One group at the state's coefficients. */
typedef struct population {
    cr_state *state;
    const cr_indices *indices;
    size_t K;
    const cr_cell_id *pent;
    cr_cell_id unseen;
    const double *fresh;
    const double *lost;
    double n;
    double f;
    cr_open_workspace *work;
} population;

static double animals_seen(const cr_catch *caught, size_t group, size_t K)
{
    double n = 0;

    for (size_t i = 0; i < K; i++) {
        n += caught->fresh[group * K + i];
    }
    return n;
}

static population population_of(cr_state *state, size_t index)
{
    const cr_open_layout *layout = state->model->layout;
    const cr_catch *caught = state->observed;
    const size_t K = layout->occasions;

    return (population){.state = state,
                        .indices = &layout->classes[index],
                        .K = K,
                        .pent = layout->pent + index * K,
                        .unseen = layout->unseen[index],
                        .fresh = caught->fresh + index * K,
                        .lost = caught->lost + index * K,
                        .n = animals_seen(caught, index, K),
                        .f = state->cells[layout->unseen[index]].chance,
                        .work = state->workspace};
}

static cr_chance *entry(const population *group, size_t i)
{
    return &group->state->cells[group->pent[i]];
}

static cr_chance *capture(const population *group, size_t i)
{
    return &group->state->cells[group->indices->p[i]];
}

static cr_chance *survival(const population *group, size_t i)
{
    return &group->state->cells[group->indices->phi[i]];
}

/* Sets psi in the workspace, and the fates. Returns P, the chance of never being caught, and sets its logarithm. */
static double follow_unmarked(const population *group, double *log_P)
{
    double *psi = group->work->unmarked;
    double caught = 0;
    double P = 0;

    cr_find_fates(group->state, group->indices, 0, &group->work->fates);
    for (size_t i = 0; i < group->K; i++) {
        psi[i] = entry(group, i)->chance +
                 (i == 0 ? 0 : psi[i - 1] * capture(group, i - 1)->miss * survival(group, i - 1)->chance);
        caught += psi[i] * capture(group, i)->chance;
        P += entry(group, i)->chance * capture(group, i)->miss * group->work->fates.chi[i];
    }
    *log_P = caught < 0.5 ? log1p(-caught) : log(P);
    return P;
}

/* The multinomial chance of the first captures, as a run of binomials, in which large factorials do not cancel. */
static double log_binomials(const population *group, double P)
{
    double later = P;
    double animals = group->f;
    double loglik = 0;

    for (size_t i = group->K; i-- > 0;) {
        const double now = group->work->unmarked[i] * capture(group, i)->chance;
        const double share = now > 0 ? now / (now + later) : 0;
        animals += group->fresh[i];
        loglik += cr_log_binomial(group->fresh[i], animals, log(share),
                                  share < 0.5 ? log1p(-share) : log(later / (now + later)));
        later += now;
    }
    return loglik;
}

/* The same as it is written, at a third of the cost, where the animals are so few that rounding does not matter. */
static double log_multinomial(const population *group, double P, double log_P)
{
    const double few = 2000;

    if (group->n > few) {
        return log_binomials(group, P);
    }
    double loglik = cr_times_log(group->f, log_P) + cr_log_falling(group->n + group->f, group->n);
    for (size_t i = 0; i < group->K; i++) {
        if (group->fresh[i] > 0) {
            loglik += group->fresh[i] * (log(group->work->unmarked[i]) + capture(group, i)->log_chance) -
                      cr_log_gamma(group->fresh[i] + 1);
        }
    }
    return loglik;
}

/* Adds the animals that are expected to have entered, survived and been missed, before their first capture or without
 * one. */
static void count_unmarked(const population *group, double P, double log_P)
{
    cr_open_workspace *work = group->work;
    double waiting = 0; /* The animals, of those first caught later, that were already there and were missed. */

    for (size_t i = group->K; i-- > 0;) {
        const double present = group->fresh[i] + waiting;
        const double b = entry(group, i)->chance;
        work->last[i] = P > 0 ? group->f * b * capture(group, i)->miss * work->fates.chi[i] / P : 0;
        capture(group, i)->hits += group->fresh[i];
        capture(group, i)->misses += waiting + work->last[i];
        const double entered = work->unmarked[i] > 0 ? present * (b / work->unmarked[i]) : present;
        entry(group, i)->hits += entered + work->last[i];
        waiting = present - entered;
        if (i > 0) {
            survival(group, i - 1)->hits += waiting;
        }
    }
    cr_count_unseen(group->state, group->indices, 0, &work->fates, work->last);
    group->state->cells[group->unseen].hits +=
        cr_times_log(group->f, log_P + cr_log_falling_slope(group->n + group->f, group->n));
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
        double log_P = 0;
        const double P = follow_unmarked(&group, &log_P);
        loglik += log_multinomial(&group, P, log_P);
        count_unmarked(&group, P, log_P);
    }
    return isnan(loglik) ? -INFINITY : loglik; /* Where f has overflowed. */
}

static cr_value superpopulation(cr_tape *tape, const population *group)
{
    return cr_plus(tape, cr_constant(group->n), cr_real(tape, group->unseen));
}

/* The expected number at occasion i: of the animals that were `left` after the one before, and the newcomers. */
static cr_value number_at(cr_tape *tape, const population *group, cr_value N_super, size_t i, cr_value left)
{
    const cr_value entering = cr_times(tape, N_super, cr_real(tape, group->pent[i]));
    return i == 0 ? entering : cr_plus(tape, entering, cr_times(tape, left, cr_real(tape, group->indices->phi[i - 1])));
}

/* The logarithms of the expected first captures. */
void cr_entry_summarise(cr_state *state, cr_rank *rank)
{
    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        cr_tape *tape = cr_tape_start(state, true);
        if (tape == NULL) {
            return;
        }
        const cr_value N_super = superpopulation(tape, &group);
        cr_value missed = cr_constant(0);
        for (size_t i = 0; i < group.K; i++) {
            const cr_value unmarked = number_at(tape, &group, N_super, i, missed);
            const cr_value caught = cr_times(tape, unmarked, cr_real(tape, group.indices->p[i]));
            missed = cr_times(tape, unmarked, cr_complement(tape, group.indices->p[i]));
            if (caught.number > 0) {
                cr_add_tape_score(tape, caught, 1 / caught.number);
                if (!cr_rank_add(rank)) {
                    return;
                }
            }
        }
    }
}

/* The prior 1 / N_super, on the scale of ln f. The penalty's `scale` is n. */
static double reciprocal_prior(cr_state *state, const cr_penalty *prior, double weight)
{
    const double f = state->cells[prior->index].chance;

    cr_add_score(state, prior->index, weight / (1 + f / prior->scale), 0);
    return -log1p(prior->scale / f);
}

void cr_entry_resample(cr_state *state, cr_random *random, double *fresh)
{
    for (size_t index = 0; index < groups_with_entry(state); index++) {
        const population group = population_of(state, index);
        double animals = round(group.n + group.f);
        double log_P = 0;
        double later = follow_unmarked(&group, &log_P);
        for (size_t i = 0; i < group.K; i++) {
            later += group.work->unmarked[i] * capture(&group, i)->chance;
        }
        for (size_t i = 0; i < group.K; i++) {
            const double now = group.work->unmarked[i] * capture(&group, i)->chance;
            fresh[index * group.K + i] = cr_random_binomial(random, animals, now / fmax(later, now));
            animals -= fresh[index * group.K + i];
            later -= now;
        }
    }
}

static bool is_fixed_at(const cr_design *design, cr_cell_id cell, double value)
{
    return design->cells[cell].kind == CR_FIXED_CELL && design->cells[cell].fixed == value;
}

static cr_value derive_superpopulation(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const population group = population_of(tape->state, quantity->site.group);

    known->floor = group.n;
    if (is_fixed_at(&tape->state->model->design, group.unseen, 0)) {
        known->status = CR_BOUNDARY;
        known->reason = "with p fixed at 1, no animal was missed";
    }
    return cr_real(tape, group.unseen);
}

static cr_value derive_size(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const cr_open_layout *layout = tape->state->model->layout;
    const population group = population_of(tape->state, quantity->site.group);
    const cr_value N_super = superpopulation(tape, &group);
    cr_value N = number_at(tape, &group, N_super, 0, cr_constant(0));
    bool is_empty = is_fixed_at(&tape->state->model->design, group.pent[0], 0);

    for (size_t i = 1; i <= quantity->site.occasion; i++) {
        N = number_at(tape, &group, N_super, i, cr_plus(tape, N, cr_constant(-group.lost[i - 1])));
        is_empty = is_fixed_at(&tape->state->model->design, group.pent[i], 0) &&
                   (is_empty || is_fixed_at(&tape->state->model->design, group.indices->phi[i - 1], 0));
    }
    known->caught = layout->caught[quantity->site.group * group.K + quantity->site.occasion];
    known->status = N.number < 0 ? CR_UNDEFINED : is_empty ? CR_FIXED : CR_OK;
    known->reason = N.number < 0 ? "more animals were lost on capture than the model expects to be there" : NULL;
    return N;
}

static cr_value derive_births(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const population group = population_of(tape->state, quantity->site.group);
    const cr_cell_id share = group.pent[quantity->site.occasion + 1];

    known->status = is_fixed_at(&tape->state->model->design, share, 0) ? CR_FIXED : CR_OK;
    return cr_times(tape, superpopulation(tape, &group), cr_real(tape, share));
}

static void add_group(cr_model *model, cr_open_layout *layout, size_t group)
{
    cr_design *design = &model->design;
    const size_t K = layout->occasions;
    const cr_site site = {.group = group};
    bool all_caught = true;

    for (size_t i = 0; i < K; i++) {
        const cr_cell_id p = layout->classes[group].p[i];
        all_caught &= is_fixed_at(design, p, 1);
        /* It would peak where every animal is caught on arrival and dies, which only looks like an answer. */
        if (model->recaptures == 0 && design->cells[p].kind != CR_FIXED_CELL) {
            model->obstacle = "no marked animal was recaptured; mark more, or sample more often";
        }
    }
    layout->unseen[group] = all_caught ? cr_fixed_cell(design, CR_UNSEEN, 0) : cr_cell_at(design, CR_UNSEEN, &site);
    cr_share_cells(design, CR_PENT, site, layout->pent + group * K);
    if (!all_caught && model->interval == CR_CI_POSTERIOR) {
        const double n = fmax(animals_seen(model->observed, group, K), 1);
        cr_add_penalty(&model->priors, (cr_penalty){reciprocal_prior, layout->unseen[group], 0, n}, design->job->arena);
    }
}

void cr_entry_add(cr_model *model, cr_open_layout *layout)
{
    cr_design *design = &model->design;
    cr_meaning expected_size = cr_meaning_of(NULL, "N");

    /* A poor catch may be of many animals at a low p, or of a few at a high one. */
    model->is_multimodal = (design->parameters[CR_P].uses & CR_BY_OCCASION) != 0;
    model->work += 200 * (double)(layout->groups * layout->occasions);
    design->parameters[CR_UNSEEN].start = log(model->animals / (double)layout->groups / 2);
    layout->pent = cr_alloc(design->job->arena, layout->groups * layout->occasions, sizeof *layout->pent);
    layout->unseen = cr_alloc(design->job->arena, layout->groups, sizeof *layout->unseen);
    for (size_t group = 0; group < layout->groups && cr_design_status(design) == CAPRECAP_OK; group++) {
        add_group(model, layout, group);
    }
    expected_size.includes_seen = false;
    cr_add_parameter_rows(model, CR_PENT, NULL);
    cr_add_derived_rows(model, cr_meaning_of(NULL, "N_super"), derive_superpopulation);
    cr_add_derived_rows(model, expected_size, derive_size);
    cr_add_derived_rows(model, cr_meaning_of(NULL, "B"), derive_births);
}
