/* The exact batch-marking likelihood of Cowen et al. (2014), alone as `batch`, and with the unmarked animals as
 * `batch-popan`.
 *
 * Given how many animals are still to be seen at each occasion, it is the Cormack-Jolly-Seber likelihood, whose
 * logarithm is linear in those numbers. So its gradient is that likelihood's, at their expectations. */
#include <string.h>

#include "methods/batch/batch.h"
#include "numeric/parallel.h"
#include "numeric/special.h"

static void find_outlooks(const cr_state *state, const cr_track *track, size_t K, const cr_fates *fates,
                          cr_outlook *outlooks)
{
    double again = -INFINITY;

    for (size_t j = K - 1; j > track->first; j--) {
        const cr_chance *p = &state->cells[track->p[j]];
        const double chance = p->chance + p->miss * fates->seen[j]; /* Of a capture at j or later, if alive at j. */
        const double log_chance = chance > 1e-200 ? log(chance) : cr_log_add(p->log_chance, p->log_miss + again);
        const double now = chance > 1e-200 ? p->chance / chance : exp(p->log_chance - log_chance);
        outlooks[j] = (cr_outlook){cr_log_chi(fates, j), again, -INFINITY, 0};
        if (log_chance > -INFINITY) {
            outlooks[j].now = p->log_chance - log_chance;
            outlooks[j].later = now < 0.1 ? log1p(-now) : p->log_miss + again - log_chance;
        }
        again = state->cells[track->phi[j - 1]].log_chance + log_chance;
    }
    outlooks[track->first] = (cr_outlook){.never = cr_log_chi(fates, track->first), .again = again};
}

static bool sum_batch(void *context, size_t b, size_t worker)
{
    const cr_state *state = context;
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    cr_batch_scratch *scratch = state->scratch;
    const size_t K = layout->open.occasions;
    const size_t i = layout->batches[b].occasion;
    const cr_cohort cohort = {K - i, counts->released[b], counts->counts + b * K + i,
                              scratch->outlooks + layout->batches[b].track * K + i, scratch->ahead + b * K + i};
    cr_room room = scratch->rooms[worker]; /* A copy, so that threads do not write to one line of cache. */

    if (isnan(scratch->logliks[b])) {
        scratch->logliks[b] = cr_cohort_loglik(&cohort, &room);
    }
    if (room.wanted > scratch->rooms[worker].wanted) {
        scratch->rooms[worker].wanted = room.wanted;
    }
    return true;
}

static bool make_rooms(cr_state *state)
{
    const cr_batch_layout *layout = state->model->layout;
    cr_batch_scratch *scratch = state->scratch;
    const size_t K = layout->open.occasions;
    const size_t count = layout->worth_threads ? state->workers : 1;

    scratch->outlooks = cr_alloc(state->arena, layout->open.track_count * K, sizeof *scratch->outlooks);
    scratch->ahead = cr_doubles(state->arena, layout->batch_count * K);
    scratch->logliks = cr_doubles(state->arena, layout->batch_count);
    scratch->rooms = cr_alloc(state->arena, count, sizeof *scratch->rooms);
    for (size_t i = 0; scratch->rooms != NULL && i < count; i++) {
        scratch->rooms[i] =
            (cr_room){.wanted = 200 * K, .log_factorials = layout->log_factorials, .tabled = (double)layout->tabled};
        cr_room_init(&scratch->rooms[i], K, state->arena);
    }
    scratch->room_count = state->arena->failed ? 0 : count;
    return !state->arena->failed;
}

/* Gives every room what any has asked for. False if none has asked for more, or if memory ran out. */
static bool enlarge_rooms(cr_state *state)
{
    cr_batch_scratch *scratch = state->scratch;
    size_t wanted = 0;
    bool enlarged = false;

    for (size_t i = 0; i < scratch->room_count; i++) {
        wanted = scratch->rooms[i].wanted > wanted ? scratch->rooms[i].wanted : wanted;
    }
    for (size_t i = 0; i < scratch->room_count; i++) {
        cr_room *room = &scratch->rooms[i];
        enlarged |= wanted > room->capacity;
        cr_grow(state->arena, &room->pool, &room->capacity, wanted, sizeof *room->pool);
    }
    return enlarged && !state->arena->failed;
}

static void count_expected(cr_state *state, size_t b)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    cr_batch_scratch *scratch = state->scratch;
    const size_t K = layout->open.occasions;
    const cr_track *track = &layout->open.tracks[layout->batches[b].track];
    double before = counts->released[b];

    for (size_t j = layout->batches[b].occasion + 1; j < K && before > 0; j++) {
        const double n = scratch->ahead[b * K + j];
        const double r = counts->counts[b * K + j];
        scratch->open.last[j - 1] += before - n;
        state->cells[track->phi[j - 1]].hits += n;
        state->cells[track->p[j]].hits += r;
        state->cells[track->p[j]].misses += n - r;
        before = n;
    }
}

static double exact_loglik(cr_state *state)
{
    const cr_batch_layout *layout = state->model->layout;
    cr_batch_scratch *scratch = state->scratch;
    const size_t K = layout->open.occasions;
    cr_fates *fates = &scratch->open.fates;
    double loglik = 0;

    if (scratch->room_count == 0 && !make_rooms(state)) {
        return NAN;
    }
    for (size_t t = 0; t < layout->open.track_count; t++) {
        cr_find_fates(state, &layout->open.tracks[t], layout->open.tracks[t].first, fates);
        find_outlooks(state, &layout->open.tracks[t], K, fates, scratch->outlooks + t * K);
    }
    for (size_t b = 0; b < layout->batch_count; b++) {
        scratch->logliks[b] = NAN;
    }
    enlarge_rooms(state);
    do {
        cr_parallel(state->arena->failed ? 0 : layout->batch_count, scratch->room_count, sum_batch, state);
    } while (enlarge_rooms(state));
    for (size_t t = 0, b = 0; t < layout->open.track_count; t++) {
        const cr_track *track = &layout->open.tracks[t];
        memset(scratch->open.last, 0, K * sizeof(double));
        for (; b < layout->batch_count && layout->batches[b].track == t; b++) {
            loglik += scratch->logliks[b];
            count_expected(state, b);
        }
        if (layout->open.track_count > 1) {
            cr_find_fates(state, track, track->first, fates);
        }
        cr_count_unseen(state, track, track->first, fates, scratch->open.last);
    }
    return loglik;
}

/* The pseudo-likelihood is far cheaper and peaks close by, so the search starts on that. */
static double loglik(cr_state *state)
{
    const double recaptures = state->rough ? cr_pseudo_loglik(state) : exact_loglik(state);
    return recaptures + cr_entry_loglik(state);
}

/* Recaptured animals go back, so every occasion that can catch a batch is as good as a release of it. */
static void structure(cr_state *state, cr_rank *rank)
{
    const cr_open_layout *layout = state->model->layout;

    for (size_t t = 0, b = 0; t < layout->track_count; t++) {
        double *released = cr_batch_releases(state, t, &b);
        bool marked = false;
        for (size_t j = layout->tracks[t].first; j < layout->occasions; j++) {
            released[j] += marked && state->cells[layout->tracks[t].p[j]].chance > 0;
            marked |= released[j] > 0;
        }
        cr_track_structure(state, rank, &layout->tracks[t], released, false);
    }
    cr_entry_structure(state, rank);
}

static caprecap_status build_batch(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {.name = "recaptures of batch-marked animals",
                                             .prepare = cr_batch_prepare,
                                             .loglik = loglik,
                                             .has_rough_form = true,
                                             .structure = structure,
                                             .resample = cr_batch_resample,
                                             .residuals = cr_batch_residuals,
                                             .misfit = cr_batch_misfit,
                                             .misfit_name = "batch-fit"};

    model->likelihood = &likelihood;
    return cr_batch_build(model, job, false);
}

static caprecap_status build_batch_popan(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {
        .name = "first captures and recaptures of batch-marked animals",
        .prepare = cr_batch_prepare,
        .loglik = loglik,
        .has_rough_form = true,
        .structure = structure,
        .resample = cr_batch_resample,
        .log_prior = cr_entry_log_prior,
        .residuals = cr_batch_residuals,
        .misfit = cr_batch_misfit,
        .misfit_name = "batch-fit",
        .if_all_caught = "with few animals this model is drawn to a capture probability of 1, which makes survival too "
                         "low and its limits too narrow; check with --ci posterior, or with 'batch'",
    };

    model->likelihood = &likelihood;
    return cr_batch_build(model, job, true);
}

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
    .options = (const cr_option *const[]){&cr_option_phi, &cr_option_p, &cr_option_age_bins, &cr_option_retention,
                                          &cr_option_retention_se, CR_MODEL_OPTIONS, NULL},
    .family = cr_open_family,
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
    .options = (const cr_option *const[]){&cr_option_phi, &cr_option_p, &cr_option_pent, &cr_option_retention,
                                          &cr_option_retention_se, CR_MODEL_OPTIONS, NULL},
    .family = cr_entry_family,
    .build = build_batch_popan,
};
