/* The model of a batch table: its batches and classes, mark loss, abundance, and resampling. */
#include <string.h>

#include "engine/penalty.h"
#include "engine/rows.h"
#include "engine/tape.h"
#include "methods/batch/batch.h"
#include "numeric/special.h"

const cr_option cr_option_retention = {
    .name = "retention",
    .type = CR_OPTION_NUMBER,
    .value = "P",
    .fallback = "1",
    .least = 1e-6,
    .most = 1,
    .help = "the share of marks that last one unit of time, from a separate trial",
};

const cr_option cr_option_retention_se = {
    .name = "retention-se",
    .type = CR_OPTION_NUMBER,
    .value = "SE",
    .fallback = "0",
    .most = 0.5,
    .help = "the standard error of that share, which is added to the uncertainty of survival",
};

/* A longer table of log-factorials would cost more to make than it saves, and its differences would cancel. */
enum { MOST_TABLED = 512 };

/* Of the logit. A trial that is more precise is too stiff to search, and no different from a known value. */
static const double LEAST_TRIAL_SE = 1e-4;

/* With a standard error, retention is a parameter, on which the trial is one more observation. */
static caprecap_status add_retention(cr_model *model, cr_open_layout *layout, bool has_entry)
{
    cr_job *job = model->design.job;
    const double retention = cr_option_number(job->options, &cr_option_retention);
    const double se = cr_option_number(job->options, &cr_option_retention_se);

    if (retention == 1) {
        return se == 0 ? CAPRECAP_OK
                       : cr_fail(job->error, CR_BAD_OPTION, "--retention-se needs a --retention below 1; give both");
    }
    if (has_entry) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "'batch-popan' cannot allow for --retention, since it would take an animal that lost its mark "
                       "for a newcomer; use 'batch', whose abundance stays right");
    }
    cr_design *design = &model->design;
    const double logit_se = se / (retention * (1 - retention));
    design->parameters[CR_RETENTION].start = cr_stretch_logit(cr_logit(retention), design->mean_interval, NULL);
    if (logit_se < LEAST_TRIAL_SE) {
        cr_add_fix(design->parameters[CR_RETENTION].fixes, cr_fix_everywhere(retention), job->arena);
    } else {
        const cr_cell_id cell = cr_cell_at(design, CR_RETENTION, &(cr_site){.occasion = 0});
        cr_add_penalty(&model->trials, cr_trial(cell, cr_logit(retention), logit_se), job->arena);
    }
    for (cr_indices *own = layout->classes; own < layout->classes + layout->class_count; own++) {
        for (cr_site site = {.occasion = own->first}; site.occasion + 1 < layout->occasions; site.occasion++) {
            own->phi[site.occasion] =
                cr_product_cell(design, own->phi[site.occasion], cr_cell_at(design, CR_RETENTION, &site));
        }
    }
    return cr_design_status(design);
}

/* Horvitz and Thompson's N = c / p, whose variance at a known p is c (1 - p) / p^2. */
static cr_value derive_size(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const cr_model *model = tape->state->model;
    const cr_batch_layout *layout = model->layout;
    const size_t place = quantity->site.group * layout->open.occasions + quantity->site.occasion;
    const double c = layout->open.caught[place];

    if (layout->size_p[place] == CR_NO_CELL) {
        known->status = CR_UNDEFINED;
        known->reason = (model->design.parameters[CR_P].uses & CR_BY_COHORT) != 0
                            ? "p depends on when an animal was marked, so unmarked animals have none"
                            : "nothing is recaptured on the first occasion, and this formula for p does not reach it";
        return cr_constant(0);
    }
    const cr_value p = cr_real(tape, layout->size_p[place]);
    const cr_value odds = cr_over(tape, cr_complement(tape, layout->size_p[place]), p);
    if (p.number == 0 || (c == 0 && p.number < 1e-5)) {
        known->status = CR_UNDEFINED;
        known->reason = "the capture probability is 0, so the catch says nothing of the size";
        return cr_constant(0);
    }
    known->floor = c;
    known->variance = c * odds.number / p.number;
    if (c == 0 || odds.number == 0) {
        known->status = CR_BOUNDARY;
        known->reason = c == 0 ? "nothing was caught on this occasion" : "with p at 1, no animal was missed";
    }
    return cr_times(tape, cr_constant(c), odds);
}

static void add_size_rows(cr_model *model, cr_batch_layout *layout)
{
    cr_design *design = &model->design;
    const cr_parameter *p = &design->parameters[CR_P];
    const size_t K = layout->open.occasions;
    const bool by_cohort = (p->uses & CR_BY_COHORT) != 0;
    bool reaches_first = true;

    for (const cr_variable *variable = p->variables; variable < p->variables + p->formula.variable_count; variable++) {
        reaches_first &= variable->lag == 0 && !(variable->source == CR_OF_KEY && variable->key == CR_OCCASION);
    }
    if (by_cohort) {
        cr_warn(design->job->warnings, CR_UNDEFINED_ESTIMATE,
                "p depends on cohort or age, which unmarked animals do not have, so N cannot be estimated; for N, use "
                "a formula for p without them");
    }
    layout->size_p = cr_alloc(design->job->arena, layout->open.groups * K, sizeof *layout->size_p);
    for (size_t i = 0; layout->size_p != NULL && i < layout->open.groups * K; i++) {
        const cr_site site = {.group = i / K, .occasion = i % K};
        const bool has_p =
            !by_cohort && (site.occasion > 0 || reaches_first || !isnan(cr_fixed_value(p->fixes, &site)));
        layout->size_p[i] = has_p ? cr_cell_at(design, CR_P, &site) : CR_NO_CELL;
    }
    cr_add_derived_rows(model, cr_meaning_of(NULL, "N"), derive_size);
}

static cr_batch_counts *counts_new(const cr_batch_layout *layout, cr_arena *arena)
{
    const size_t K = layout->open.occasions;
    const cr_batch_counts counts = {
        .caught = {cr_doubles(arena, layout->open.groups * K), cr_doubles(arena, layout->open.groups * K)},
        .released = cr_doubles(arena, layout->batch_count),
        .counts = cr_doubles(arena, layout->batch_count * K),
    };

    return arena->failed ? NULL : cr_copy(arena, &counts, 1, sizeof counts);
}

/* A class for each group; or for each batch, where a formula tells cohorts apart. */
static caprecap_status make_classes(cr_model *model, cr_batch_layout *layout, const double *marked, bool has_entry)
{
    cr_job *job = model->design.job;
    const size_t K = job->data->occasions;
    const size_t groups = job->data->groups;
    const bool by_cohort = (cr_design_uses(&model->design) & CR_BY_COHORT) != 0;
    size_t classes = 0;

    layout->batches = cr_alloc(job->arena, groups * K, sizeof *layout->batches);
    const caprecap_status status = layout->batches == NULL
                                       ? cr_fail_memory(job->error)
                                       : cr_open_layout_start(model, &layout->open, groups * (by_cohort ? K - 1 : 1));
    for (size_t group = 0; status == CAPRECAP_OK && group < layout->open.groups; group++) {
        for (size_t i = 0, before = classes; i + 1 < K; i++) {
            if (marked[group * K + i] == 0 && !has_entry) {
                continue;
            }
            if (by_cohort || classes == before) {
                cr_fill_indices(model, &layout->open.classes[classes++],
                                (cr_site){.group = group, .cohort = i, .occasion = i});
            }
            layout->batches[layout->batch_count++] = (cr_batch){classes - 1, i};
        }
    }
    layout->open.class_count = classes;
    return status;
}

static caprecap_status observe(cr_model *model, cr_batch_layout *layout, const cr_counts *tables)
{
    cr_job *job = model->design.job;
    const size_t K = layout->open.occasions;
    cr_batch_counts *counts = counts_new(layout, job->arena);
    double largest = 0;
    double work = 0; /* About the multiplications in one evaluation. */

    if (counts == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < layout->open.groups * K; i++) {
        const cr_counts *table = &tables[i / K];
        counts->caught.fresh[i] = table->caught[i % K] - table->recaptured[i % K];
        counts->caught.lost[i] = counts->caught.fresh[i] - table->released[i % K];
    }
    for (size_t b = 0; b < layout->batch_count; b++) {
        const cr_batch batch = layout->batches[b];
        const cr_counts *table = &tables[layout->open.classes[batch.class_number].group];
        double recaptures = 0;
        counts->released[b] = table->released[batch.occasion];
        for (size_t j = batch.occasion + 1; j < K; j++) {
            const double r = counts->counts[b * K + j] = table->cells[batch.occasion * K + j];
            recaptures += r;
            work += r > 0 ? 2000 + 100 * fmin(r, 200) : 0;
        }
        largest = fmax(largest, fmin(recaptures, counts->released[b]));
    }
    model->work += 300 * (double)(layout->batch_count * K);
    layout->worth_threads = work > 4e6;
    layout->tabled = (size_t)fmin(largest, MOST_TABLED);
    layout->log_factorials = cr_doubles(job->arena, layout->tabled + 1);
    for (size_t n = 2; layout->log_factorials != NULL && n <= layout->tabled; n++) {
        layout->log_factorials[n] =
            n < 20 ? layout->log_factorials[n - 1] + log((double)n) : cr_log_gamma((double)n + 1);
    }
    model->observed = counts;
    return CAPRECAP_OK;
}

static void warn_of_losses(cr_job *job, bool has_entry)
{
    double after_recapture = 0;

    for (size_t i = 0; i < job->data->history_count; i++) {
        const cr_history *history = &job->data->histories[i];
        const bool early = cr_captures(job->data, history)[history->captures - 1] + 1U < job->data->occasions;
        after_recapture += history->lost && history->captures > 1 && early ? history->freq : 0;
    }
    if (after_recapture > 0) {
        cr_warn(job->warnings, CR_LOSSES_IGNORED,
                "%.0f recaptured animals were not released, but a batch table takes them all to go back, so survival "
                "is too low; 'cjs' and 'popan' allow for losses",
                after_recapture);
    }
    if (has_entry && cr_lost_count(job->data) > after_recapture) {
        cr_warn(job->warnings, CR_LOSSES_IGNORED,
                "some unmarked animals were caught and not marked; they count as taken out of the population");
    }
}

caprecap_status cr_batch_build(cr_model *model, cr_job *job, bool has_entry)
{
    const size_t K = job->data->occasions;
    const size_t size = job->data->groups * K;
    const cr_counts *tables = cr_reduce(job->data, CR_DATA_BATCH, job->arena);
    cr_batch_layout *layout = cr_alloc(job->arena, 1, sizeof *layout);
    double *marked = cr_doubles(job->arena, 2 * size);
    double released = 0;
    double captures = 0;
    double animals = 0;

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    double *caught = marked + size;
    for (size_t group = 0; group < job->data->groups; group++) {
        for (size_t j = 0; j < K; j++) {
            released += marked[group * K + j] = j + 1 < K ? tables[group].released[j] : 0;
            captures += caught[group * K + j] = tables[group].caught[j];
            animals += tables[group].caught[j] - tables[group].recaptured[j];
        }
    }
    if (released == 0) {
        return cr_fail(job->error, CR_TOO_FEW_ANIMALS,
                       "no animal was marked and released before the last occasion, so none could be recaptured; check "
                       "the column 'released'");
    }
    model->effective_size = has_entry ? captures : released;
    warn_of_losses(job, has_entry);
    model->animals = fmax(animals, released);
    cr_set_recaptures(model, captures - animals);
    caprecap_status status = make_classes(model, layout, marked, has_entry);
    layout->open.caught = caught;
    if (status == CAPRECAP_OK) {
        status = add_retention(model, &layout->open, has_entry);
    }
    if (status == CAPRECAP_OK) {
        status = observe(model, layout, tables);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_add_parameter_rows(model, CR_PHI, marked);
    cr_add_parameter_rows(model, CR_P, marked);
    if (has_entry) {
        cr_entry_add(model, &layout->open);
    } else {
        add_size_rows(model, layout);
    }
    return CAPRECAP_OK;
}

double *cr_batch_releases(const cr_state *state, size_t class_number, size_t *batch)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    double *released =
        memset(((cr_open_workspace *)state->workspace)->released, 0, layout->open.occasions * sizeof(double));

    for (; *batch < layout->batch_count && layout->batches[*batch].class_number == class_number; ++*batch) {
        released[layout->batches[*batch].occasion] = counts->released[*batch];
    }
    return released;
}

void cr_batch_prepare(cr_state *state)
{
    const cr_open_layout *layout = state->model->layout;

    state->workspace = cr_alloc(state->arena, 1, sizeof(cr_batch_workspace));
    if (state->workspace != NULL) {
        cr_open_workspace_init(state->workspace, layout->occasions, state->arena);
    }
}

/* Keeps the numbers marked; or in a model of entry, the share of the unmarked catch that was marked. */
const void *cr_batch_resample(cr_state *state, cr_random *random)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *real = state->observed;
    const size_t K = layout->open.occasions;
    cr_batch_counts *counts = counts_new(layout, state->arena);

    if (counts == NULL) {
        return NULL;
    }
    cr_entry_resample(state, random, counts->caught.fresh);
    for (size_t b = 0; b < layout->batch_count; b++) {
        const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
        const size_t place = indices->group * K + layout->batches[b].occasion;
        double alive = real->released[b];
        if (layout->open.pent != NULL) {
            alive = cr_random_binomial(random, counts->caught.fresh[place],
                                       real->caught.fresh[place] > 0 ? alive / real->caught.fresh[place] : 1);
            counts->caught.lost[place] = counts->caught.fresh[place] - alive;
        }
        counts->released[b] = alive;
        for (size_t j = layout->batches[b].occasion + 1; j < K; j++) {
            alive = cr_random_binomial(random, alive, state->cells[indices->phi[j - 1]].chance);
            counts->counts[b * K + j] = cr_random_binomial(random, alive, state->cells[indices->p[j]].chance);
        }
    }
    return counts;
}
