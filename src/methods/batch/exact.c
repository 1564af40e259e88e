/* The exact batch-marking likelihood of Cowen et al. (2014), alone as `batch`, and with the unmarked animals as
 * `batch-popan`.
 *
 * Given how many animals are still to be seen at each occasion, it is the Cormack-Jolly-Seber likelihood, whose
 * logarithm is linear in those numbers. So its gradient is that likelihood's, at their expectations. */
#include <string.h>

#include "methods/batch/batch.h"
#include "numeric/parallel.h"
#include "numeric/special.h"

static void find_conditionals(const cr_state *state, const cr_indices *indices, size_t K, const cr_fates *fates,
                              cr_conditionals *conditionals)
{
    double again = -INFINITY;

    for (size_t j = K - 1; j > indices->first; j--) {
        const cr_chance *p = &state->cells[indices->p[j]];
        const double chance = p->chance + p->miss * fates->seen[j]; /* Of a capture at j or later, if alive at j. */
        const double log_chance = chance > 1e-200 ? log(chance) : cr_log_add(p->log_chance, p->log_miss + again);
        const double now = chance > 1e-200 ? p->chance / chance : exp(p->log_chance - log_chance);
        conditionals[j] = (cr_conditionals){cr_log_chi(fates, j), again, -INFINITY, 0};
        if (log_chance > -INFINITY) {
            conditionals[j].now = p->log_chance - log_chance;
            conditionals[j].later = now < 0.1 ? log1p(-now) : p->log_miss + again - log_chance;
        }
        again = state->cells[indices->phi[j - 1]].log_chance + log_chance;
    }
    conditionals[indices->first] = (cr_conditionals){.never = cr_log_chi(fates, indices->first), .again = again};
}

static bool sum_batch(void *context, size_t b, size_t worker)
{
    const cr_state *state = context;
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    cr_batch_workspace *work = state->workspace;
    const size_t K = layout->open.occasions;
    const size_t i = layout->batches[b].occasion;
    const cr_cohort cohort = {K - i, counts->released[b], counts->counts + b * K + i,
                              work->conditionals + layout->batches[b].class_number * K + i, work->ahead + b * K + i};
    cr_cohort_workspace space = work->spaces[worker]; /* A copy, so that threads do not write to one line of cache. */

    if (isnan(work->logliks[b])) {
        work->logliks[b] = cr_cohort_loglik(&cohort, &space);
    }
    work->spaces[worker].work = space.work;
    if (space.wanted > work->spaces[worker].wanted) {
        work->spaces[worker].wanted = space.wanted;
    }
    return true;
}

static bool make_workspaces(cr_state *state)
{
    const cr_batch_layout *layout = state->model->layout;
    cr_batch_workspace *work = state->workspace;
    const size_t K = layout->open.occasions;
    const size_t count = layout->worth_threads ? state->workers : 1;

    work->conditionals = cr_alloc(state->arena, layout->open.class_count * K, sizeof *work->conditionals);
    work->ahead = cr_doubles(state->arena, layout->batch_count * K);
    work->logliks = cr_doubles(state->arena, layout->batch_count);
    work->spaces = cr_alloc(state->arena, count, sizeof *work->spaces);
    for (size_t i = 0; work->spaces != NULL && i < count; i++) {
        work->spaces[i] = (cr_cohort_workspace){
            .wanted = 200 * K, .log_factorials = layout->log_factorials, .tabled = (double)layout->tabled};
        cr_cohort_workspace_init(&work->spaces[i], K, state->arena);
    }
    work->worker_count = state->arena->failed ? 0 : count;
    return !state->arena->failed;
}

/* Gives every workspace what any has asked for. False if none has asked for more, or if memory ran out. */
static bool enlarge_workspaces(cr_state *state)
{
    cr_batch_workspace *work = state->workspace;
    size_t wanted = 0;
    bool enlarged = false;

    for (size_t i = 0; i < work->worker_count; i++) {
        wanted = work->spaces[i].wanted > wanted ? work->spaces[i].wanted : wanted;
    }
    for (size_t i = 0; i < work->worker_count; i++) {
        cr_cohort_workspace *space = &work->spaces[i];
        enlarged |= wanted > space->capacity;
        cr_grow(state->arena, &space->pool, &space->capacity, wanted, sizeof *space->pool);
    }
    return enlarged && !state->arena->failed;
}

static void count_expected(cr_state *state, size_t b)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    cr_batch_workspace *work = state->workspace;
    const size_t K = layout->open.occasions;
    const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
    double before = counts->released[b];

    for (size_t j = layout->batches[b].occasion + 1; j < K && before > 0; j++) {
        const double n = work->ahead[b * K + j];
        const double r = counts->counts[b * K + j];
        work->open.last[j - 1] += before - n;
        state->cells[indices->phi[j - 1]].hits += n;
        state->cells[indices->p[j]].hits += r;
        state->cells[indices->p[j]].misses += n - r;
        before = n;
    }
}

static double exact_loglik(cr_state *state)
{
    const cr_batch_layout *layout = state->model->layout;
    cr_batch_workspace *work = state->workspace;
    const size_t K = layout->open.occasions;
    cr_fates *fates = &work->open.fates;
    double loglik = 0;

    if (work->worker_count == 0 && !make_workspaces(state)) {
        return NAN;
    }
    for (size_t t = 0; t < layout->open.class_count; t++) {
        cr_find_fates(state, &layout->open.classes[t], layout->open.classes[t].first, fates);
        find_conditionals(state, &layout->open.classes[t], K, fates, work->conditionals + t * K);
    }
    for (size_t b = 0; b < layout->batch_count; b++) {
        work->logliks[b] = NAN;
    }
    enlarge_workspaces(state);
    do {
        cr_parallel(state->arena->failed ? 0 : layout->batch_count, work->worker_count, sum_batch, state);
    } while (enlarge_workspaces(state));
    for (size_t i = 0; i < work->worker_count; i++) {
        cr_watch_work(state->watch, work->spaces[i].work);
        work->spaces[i].work = 0;
    }
    for (size_t t = 0, b = 0; t < layout->open.class_count; t++) {
        const cr_indices *indices = &layout->open.classes[t];
        memset(work->open.last, 0, K * sizeof(double));
        for (; b < layout->batch_count && layout->batches[b].class_number == t; b++) {
            loglik += work->logliks[b];
            count_expected(state, b);
        }
        if (layout->open.class_count > 1) {
            cr_find_fates(state, indices, indices->first, fates);
        }
        cr_count_unseen(state, indices, indices->first, fates, work->open.last);
    }
    return loglik;
}

static double loglik(cr_state *state)
{
    const double recaptures = exact_loglik(state);
    return recaptures + cr_entry_loglik(state);
}

/* The pseudo-likelihood is far cheaper, and peaks close by. */
static double approximate(cr_state *state)
{
    const double recaptures = cr_pseudo_loglik(state);
    return recaptures + cr_entry_loglik(state);
}

/* Recaptured animals go back, so every occasion that can catch a batch is as good as a release of it. */
static void summarise(cr_state *state, cr_rank *rank)
{
    const cr_open_layout *layout = state->model->layout;

    for (size_t t = 0, b = 0; t < layout->class_count; t++) {
        double *released = cr_batch_releases(state, t, &b);
        bool marked = false;
        for (size_t j = layout->classes[t].first; j < layout->occasions; j++) {
            released[j] += marked && state->cells[layout->classes[t].p[j]].chance > 0;
            marked |= released[j] > 0;
        }
        cr_summarise_recaptures(state, rank, &layout->classes[t], released, false);
    }
    cr_entry_summarise(state, rank);
}

#define LIKELIHOOD                                                                                                     \
    .loglik = loglik, .summarise = summarise, .resample = cr_batch_resample, .prepare = cr_batch_prepare,              \
    .approximate = approximate, .residuals = cr_batch_residuals, .misfit = cr_batch_misfit, .misfit_name = "batch-fit"

static caprecap_status build_batch(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {"recaptures of batch-marked animals", LIKELIHOOD};

    model->likelihood = &likelihood;
    return cr_batch_build(model, job, false);
}

static caprecap_status build_batch_popan(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {"first captures and recaptures of batch-marked animals", LIKELIHOOD};

    model->likelihood = &likelihood;
    return cr_batch_build(model, job, true);
}

static const cr_parameter_spec batch_parameters[] = {
    {CR_SURVIVAL, .varies = CR_BY_COHORT, .usual = cr_by_time},
    {CR_CAPTURE, .first = 1, .fixes_first = true, .varies = CR_BY_COHORT, .usual = cr_by_time},
    {CR_MARKS_KEPT},
    {0},
};

static const cr_parameter_spec batch_popan_parameters[] = {
    {CR_SURVIVAL, .usual = cr_by_time},
    {CR_CAPTURE, .usual = cr_by_time,
     .if_one = "with few animals this model is drawn to a capture probability of 1, which makes survival too low and "
               "its limits too narrow; check with --ci posterior, or with 'batch'"},
    {CR_ENTRY},
    {CR_NEVER_CAUGHT},
    {0},
};

const cr_method cr_method_batch = {
    .name = "batch",
    .summary = "Survival and size from batch marks, by the exact likelihood",
    .assumptions =
        "Animals are independent, and those that the formulas treat alike have the same chances of surviving "
        "and of being caught. Each keeps the mark of its first capture, and goes back after every recapture. "
        "Marks last, unless a retention is given. For N, unmarked animals are as catchable as marked ones.",
    .reference = "Cowen, Besbeas, Morgan and Schwarz (2014), Ecology and Evolution 4: 210-218",
    .estimates = "phi, p, N",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&cr_option_age_bins, &cr_option_retention, &cr_option_retention_se,
                                          CR_MODEL_OPTIONS, NULL},
    .parameters = batch_parameters,
    .build = build_batch,
};

const cr_method cr_method_batch_popan = {
    .name = "batch-popan",
    .summary = "Size, entries and survival from batch marks and the unmarked catch, exactly",
    .assumptions = "Animals are independent, and within a group all have the same chances of surviving and of being "
                   "caught, marked or not. Each keeps the mark of its first capture, and goes back after every "
                   "recapture. An unmarked animal that is caught is either marked or taken out of the population.",
    .reference = "Cowen, Besbeas, Morgan and Schwarz (2014), Ecology and Evolution 4: 210-218, with the entries of "
                 "Schwarz and Arnason (1996), Biometrics 52: 860-873",
    .estimates = "phi, p, pent, N_super, N, B",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&cr_option_retention, &cr_option_retention_se, CR_MODEL_OPTIONS, NULL},
    .parameters = batch_popan_parameters,
    .build = build_batch_popan,
};
