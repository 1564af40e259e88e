/* The Cormack-Jolly-Seber likelihood of the recaptures (Lebreton et al. 1992, Ecol. Monogr. 62), alone as `cjs`, and
 * with the first captures as `popan`.
 *
 * Between its first and last captures an animal's fate is known, so that part is counts times logarithms, added up once
 * for each cell. Only the time after the last capture needs a pass over each class. */
#include <string.h>

#include "engine/rows.h"
#include "engine/tables.h"
#include "formula/classes.h"
#include "methods/open/entry.h"
#include "methods/open/mixture.h"
#include "numeric/special.h"

typedef struct cjs_layout {
    cr_open_layout open;
    size_t cells;     /* That the classes use. */
    double *released; /* [class * occasions + i] */
    double *kept;     /* [group * occasions + i]: the share of the catch that was released, for the bootstrap. */
    const cr_counts *m_arrays; /* For the residuals; may be NULL. */
} cjs_layout;

typedef struct cjs_counts {
    cr_catch caught; /* Its `fresh` is by class, which is by group in a model of entry. */
    double *last;    /* [class * occasions + i]: released, and never seen again. */
    double *hits;    /* For each cell, between first and last captures. */
    double *misses;
} cjs_counts;

static cjs_counts *counts_new(const cjs_layout *layout, cr_arena *arena)
{
    const size_t K = layout->open.occasions;
    const cjs_counts counts = {
        .caught = {cr_doubles(arena, layout->open.class_count * K), cr_doubles(arena, layout->open.groups * K)},
        .last = cr_doubles(arena, layout->open.class_count * K),
        .hits = cr_doubles(arena, layout->cells),
        .misses = cr_doubles(arena, layout->cells),
    };

    return arena->failed ? NULL : cr_copy(arena, &counts, 1, sizeof counts);
}

/* Of the marked animals known to be alive at occasion j, m were caught and z were not. */
static void count_known(cjs_counts *counts, const cr_indices *indices, size_t j, double m, double z)
{
    counts->hits[indices->phi[j - 1]] += m + z;
    counts->hits[indices->p[j]] += m;
    counts->misses[indices->p[j]] += z;
}

static void prepare(cr_state *state)
{
    const cr_open_layout *layout = state->model->layout;

    state->workspace = cr_alloc(state->arena, 1, sizeof(cr_open_workspace));
    if (state->workspace != NULL) {
        cr_open_workspace_init(state->workspace, layout->occasions, state->arena);
    }
}

static double loglik(cr_state *state)
{
    const cjs_layout *layout = state->model->layout;
    const cjs_counts *counts = state->observed;
    const size_t K = layout->open.occasions;
    cr_fates *fates = &((cr_open_workspace *)state->workspace)->fates;
    double sum = cr_count_fates(state, layout->cells, counts->hits, counts->misses);

    for (size_t t = 0; t < layout->open.class_count; t++) {
        const cr_indices *indices = &layout->open.classes[t];
        const double *last = counts->last + t * K;
        size_t from = indices->first;
        while (from + 1 < K && last[from] == 0) {
            from++;
        }
        cr_find_fates(state, indices, from, fates);
        cr_count_unseen(state, indices, from, fates, last);
        for (size_t i = from; i + 1 < K; i++) {
            sum += last[i] > 0 ? last[i] * cr_log_chi(fates, i) : 0;
        }
    }
    return sum + cr_entry_loglik(state);
}

static void summarise(cr_state *state, cr_rank *rank)
{
    const cjs_layout *layout = state->model->layout;

    for (size_t t = 0; t < layout->open.class_count; t++) {
        if (!cr_summarise_recaptures(state, rank, &layout->open.classes[t],
                                     layout->released + t * layout->open.occasions, false)) {
            return;
        }
    }
    cr_entry_summarise(state, rank);
}

/* Keeps the first captures, unless the model explains them, and the share that was lost at each occasion. */
static const void *resample(cr_state *state, cr_random *random)
{
    const cjs_layout *layout = state->model->layout;
    const size_t K = layout->open.occasions;
    cr_fates *fates = &((cr_open_workspace *)state->workspace)->fates;
    cjs_counts *counts = counts_new(layout, state->arena);

    if (counts == NULL) {
        return NULL;
    }
    memcpy(counts->caught.fresh, ((const cr_catch *)state->observed)->fresh,
           layout->open.class_count * K * sizeof(double));
    cr_entry_resample(state, random, counts->caught.fresh);
    for (size_t t = 0; t < layout->open.class_count; t++) {
        const cr_indices *indices = &layout->open.classes[t];
        double ahead = 0; /* The marked animals that will be caught again. */
        cr_find_fates(state, indices, indices->first, fates);
        for (size_t j = indices->first; j < K; j++) {
            const double m =
                ahead > 0 ? cr_random_binomial(random, ahead, cr_share_caught_now(state, indices, fates, j)) : 0;
            const double n = m + counts->caught.fresh[t * K + j];
            const double R = cr_random_binomial(random, n, layout->kept[indices->group * K + j]);
            if (ahead > 0) {
                count_known(counts, indices, j, m, ahead - m);
            }
            counts->caught.lost[indices->group * K + j] += n - R;
            counts->last[t * K + j] = cr_random_binomial(random, R, fates->chi[j]);
            ahead += R - counts->last[t * K + j] - m;
        }
    }
    return counts;
}

/* Adds a class's next captures, at [release * occasions + occasion], to their expectations and then their variances. */
static void expect_recaptures(const cr_state *state, const cr_indices *indices, const double *released, double *moments)
{
    const size_t K = ((const cr_open_layout *)state->model->layout)->occasions;

    for (size_t i = indices->first; i + 1 < K; i++) {
        double unseen = 1;
        for (size_t j = i + 1; j < K && released[i] > 0; j++) {
            unseen *= state->cells[indices->phi[j - 1]].chance;
            const double q = unseen * state->cells[indices->p[j]].chance;
            unseen *= state->cells[indices->p[j]].miss;
            moments[i * K + j] += released[i] * q;
            moments[(K + i) * K + j] += released[i] * q * (1 - q);
        }
    }
}

/* Of the m-array. One that is too large to look at is left out. */
static void residuals(cr_state *state, cr_job *job)
{
    const cjs_layout *layout = state->model->layout;
    const size_t K = layout->open.occasions;
    const cr_counts *tables = layout->m_arrays;

    if (tables == NULL) {
        return;
    }
    double *moments = cr_doubles(job->arena, layout->open.groups * 2 * K * K);
    for (size_t t = 0; t < layout->open.class_count && !job->arena->failed; t++) {
        const cr_indices *indices = &layout->open.classes[t];
        expect_recaptures(state, indices, layout->released + t * K, moments + indices->group * 2 * K * K);
    }
    for (cr_site site = {0}; site.group < layout->open.groups && !job->arena->failed; site.group++) {
        for (site.cohort = 0; site.cohort < K; site.cohort++) {
            const cr_counts *table = &tables[site.group];
            const double *own = moments + site.group * 2 * K * K;
            for (site.occasion = site.cohort + 1; site.occasion < K && table->released[site.cohort] > 0;
                 site.occasion++) {
                const size_t cell = site.cohort * K + site.occasion;
                cr_add_residual(job, &site, table->cells[cell], own[cell], own[K * K + cell]);
            }
        }
    }
}

static void count_group(cjs_layout *layout, cjs_counts *counts, size_t group, const cr_open_counts *table)
{
    const size_t K = layout->open.occasions;

    for (size_t j = 0; j < K; j++) {
        counts->caught.fresh[group * K + j] = table->n[j] - table->m[j];
        counts->last[group * K + j] = table->R[j] - table->r[j];
        layout->released[group * K + j] = table->R[j];
        if (j > 0) {
            count_known(counts, &layout->open.classes[group], j, table->m[j], table->z[j]);
        }
    }
}

static void count_history(cjs_layout *layout, cjs_counts *counts, size_t t, const uint16_t *captures,
                          const cr_history *history)
{
    const size_t row = t * layout->open.occasions;

    counts->caught.fresh[row + captures[0]] += history->freq;
    counts->last[row + captures[history->captures - 1]] += history->lost ? 0 : history->freq;
    for (size_t c = 0; c < history->captures; c++) {
        layout->released[row + captures[c]] += history->lost && c + 1 == history->captures ? 0 : history->freq;
        for (size_t j = c == 0 ? captures[0] + 1U : captures[c - 1] + 1U; j <= captures[c]; j++) {
            const double m = j == captures[c] ? history->freq : 0;
            count_known(counts, &layout->open.classes[t], j, m, history->freq - m);
        }
    }
}

/* The indices of each class of histories, from the earliest first capture among them. */
static caprecap_status index_classes(cr_model *model, cr_open_layout *layout, cr_classes *classes)
{
    caprecap_status status = cr_classify(&model->design, classes);

    if (status == CAPRECAP_OK) {
        status = cr_open_layout_start(model, layout, classes->count);
    }
    for (size_t t = 0; status == CAPRECAP_OK && t < classes->count; t++) {
        const cr_history *earliest = classes->earliest[t];
        const size_t first = cr_captures(model->design.job->data, earliest)[0];
        cr_fill_indices(model, &layout->classes[t],
                        (cr_site){.group = earliest->group, .cohort = first, .occasion = first, .history = earliest});
        status = model->design.status;
    }
    return status;
}

static caprecap_status lay_out(cr_model *model, cjs_layout *layout, const cr_open_counts *tables)
{
    cr_job *job = model->design.job;
    const caprecap_dataset *data = job->data;
    const bool by_group =
        (cr_design_uses(&model->design) & (CR_BY_COHORT | CR_BY_ANIMAL)) == 0 && cr_first_dotted(data) == NULL;
    cr_classes classes = {0};

    const caprecap_status status = by_group ? cr_open_layout_start(model, &layout->open, data->groups)
                                            : index_classes(model, &layout->open, &classes);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t group = 0; by_group && group < data->groups; group++) {
        cr_fill_indices(model, &layout->open.classes[group], (cr_site){.group = group});
    }
    layout->cells = model->design.cell_count;
    layout->released = cr_doubles(job->arena, layout->open.class_count * data->occasions);
    layout->kept = model->interval == CR_CI_BOOTSTRAP ? cr_released_shares(data, job->arena) : NULL;
    cjs_counts *counts = counts_new(layout, job->arena);
    if (counts == NULL || cr_design_status(&model->design) != CAPRECAP_OK) {
        return cr_design_status(&model->design);
    }
    for (size_t group = 0; group < data->groups; group++) {
        for (size_t j = 0; j < data->occasions; j++) {
            counts->caught.lost[group * data->occasions + j] = tables[group].n[j] - tables[group].R[j];
        }
        if (by_group) {
            count_group(layout, counts, group, &tables[group]);
        }
    }
    for (size_t i = 0; !by_group && i < data->history_count; i++) {
        count_history(layout, counts, classes.of_history[i], cr_captures(data, &data->histories[i]),
                      &data->histories[i]);
    }
    model->observed = counts;
    return CAPRECAP_OK;
}

static caprecap_status build(cr_model *model, cr_job *job, bool has_entry)
{
    cjs_layout *layout = cr_alloc(job->arena, 1, sizeof *layout);
    cr_releases releases = {0};

    if (layout == NULL) {
        return cr_fail_memory(job->error);
    }
    caprecap_status status = cr_count_releases(model, &releases);
    if (status == CAPRECAP_OK) {
        status = lay_out(model, layout, releases.tables);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    layout->open.caught = releases.caught;
    layout->m_arrays = releases.m_arrays;
    cr_add_parameter_rows(model, CR_PHI, releases.marked);
    cr_add_parameter_rows(model, CR_P, releases.marked);
    if (has_entry) {
        model->effective_size = releases.captures;
        cr_entry_add(model, &layout->open);
    }
    return CAPRECAP_OK;
}

#define LIKELIHOOD                                                                                                     \
    .loglik = loglik, .summarise = summarise, .resample = resample, .prepare = prepare, .residuals = residuals

static caprecap_status build_cjs(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {CR_RECAPTURES_LIKELIHOOD, LIKELIHOOD};

    if (cr_needs_cjs_chain(job)) {
        return cr_build_cjs_chain(model, job);
    }
    model->likelihood = &likelihood;
    return build(model, job, false);
}

static caprecap_status build_popan(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {"first captures and recaptures of tagged animals", LIKELIHOOD};

    model->likelihood = &likelihood;
    return build(model, job, true);
}

static const cr_parameter_spec cjs_parameters[] = {
    {CR_SURVIVAL, .varies = CR_BY_COHORT | CR_BY_ANIMAL, .usual = cr_by_time},
    {CR_CAPTURE, .first = 1, .varies = CR_BY_COHORT | CR_BY_ANIMAL, .usual = cr_by_time},
    {0},
};

static const cr_parameter_spec popan_parameters[] = {
    {CR_SURVIVAL, .usual = cr_by_time}, {CR_CAPTURE, .usual = cr_by_time}, {CR_ENTRY}, {CR_NEVER_CAUGHT}, {0},
};

static caprecap_status start_cjs(cr_model *model, cr_job *job)
{
    if (cr_is_mixture(job)) {
        return cr_start_cjs_mixture(model, job);
    }
    cr_warn_of_mixture_options(job);
    return cr_model_start(model, job, cjs_parameters);
}

const cr_method cr_method_cjs = {
    .name = "cjs",
    .summary = "Survival of tagged animals (Cormack-Jolly-Seber), with formulas",
    .assumptions = "Tagged animals are independent, and those that the formulas treat alike have the same chances of "
                   "surviving and of being caught. Tags are neither lost nor misread. Sampling is brief beside the "
                   "intervals. An animal that leaves for good counts as dead, so survival is apparent survival.",
    .reference = "Lebreton, Burnham, Clobert and Anderson (1992), Ecological Monographs 62: 67-118",
    .estimates = "phi, p",
    .open = true,
    .needs = CR_DATA_M_ARRAY,
    .least_occasions = 2,
    .takes_dots = true,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, CR_MIXTURE_OPTIONS, NULL},
    .parameters = cjs_parameters,
    .build = build_cjs,
    .start = start_cjs,
};

const cr_method cr_method_popan = {
    .name = "popan",
    .summary = "Size, entries and survival of an open population (POPAN), with formulas",
    .assumptions =
        "Animals are independent, and within a group all have the same chances of surviving and of being "
        "caught, whether they are tagged or not. Tags are neither lost nor misread. Sampling is brief beside "
        "the intervals, the study area stays the same, and an animal that leaves does so for good.",
    .reference = "Schwarz and Arnason (1996), Biometrics 52: 860-873",
    .estimates = "phi, p, pent, N_super, N, B",
    .open = true,
    .needs = CR_DATA_M_ARRAY,
    .least_occasions = 2,
    .options = (const cr_option *const[]){CR_MODEL_OPTIONS, NULL},
    .parameters = popan_parameters,
    .build = build_popan,
};
