#include "methods/open/layout.h"

#include <math.h>

#include "formula/classes.h"

enum { MOST_M_ARRAY_CELLS = 20000 };

const cr_option cr_option_phi = {
    .name = "phi",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what survival depends on: ~time, ~Time (a trend), ~group, ~cohort, ~age, ~Age or a covariate, joined by "
            "+, * and :",
};

const cr_option cr_option_p = {
    .name = "p",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the capture probability depends on, as for --phi",
};

const char *const cr_by_time[] = {"~time", NULL};

void cr_set_recaptures(cr_model *model, double recaptures)
{
    model->recaptures = recaptures;
    if (recaptures == 0) {
        cr_warn(model->design.job->warnings, CR_FEW_RECAPTURES,
                "no marked animal was recaptured, so the data cannot tell death from being missed");
    }
}

caprecap_status cr_count_releases(cr_model *model, cr_releases *releases)
{
    cr_job *job = model->design.job;
    const size_t K = job->data->occasions;
    double animals = 0;

    *releases = (cr_releases){.marked = cr_doubles(job->arena, job->data->groups * K),
                              .caught = cr_doubles(job->arena, job->data->groups * K)};
    releases->m_arrays =
        job->data->groups * K * K <= MOST_M_ARRAY_CELLS ? cr_reduce(job->data, CR_DATA_M_ARRAY, job->arena) : NULL;
    releases->tables = releases->m_arrays != NULL ? cr_open_counts_of(releases->m_arrays, job->data->groups, job->arena)
                                                  : cr_reduce_open(job->data, job->arena);
    if (releases->tables == NULL || releases->marked == NULL || releases->caught == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t group = 0; group < job->data->groups; group++) {
        const cr_open_counts *table = &releases->tables[group];
        for (size_t j = 0; j < K; j++) {
            animals += releases->marked[group * K + j] = table->n[j] - table->m[j];
            releases->captures += releases->caught[group * K + j] = table->n[j];
            model->effective_size += j + 1 < K ? table->R[j] : 0;
        }
    }
    if (model->effective_size == 0) {
        return cr_fail(job->error, CR_TOO_FEW_ANIMALS,
                       "no animal was released before the last occasion, so none could be recaptured; check the data");
    }
    model->animals = fmax(animals, 1);
    cr_set_recaptures(model, releases->captures - animals);
    return CAPRECAP_OK;
}

caprecap_status cr_open_layout_start(cr_model *model, cr_open_layout *layout, size_t count)
{
    cr_job *job = model->design.job;
    const size_t K = job->data->occasions;

    const caprecap_status status = cr_check_classes(job, count);
    if (status != CAPRECAP_OK) {
        return status;
    }
    *layout = (cr_open_layout){.occasions = K, .groups = job->data->groups};
    model->layout = layout;
    model->work += 30 * (double)(count * K);
    cr_cell_id *cells = cr_alloc(job->arena, 2 * K * count, sizeof *cells);
    layout->classes = cr_alloc(job->arena, count, sizeof *layout->classes);
    if (cells == NULL || layout->classes == NULL) {
        return cr_fail_memory(job->error);
    }
    layout->class_count = count;
    for (size_t t = 0; t < count; t++) {
        layout->classes[t] = (cr_indices){.first = K - 1, .phi = cells + 2 * K * t, .p = cells + 2 * K * t + K};
    }
    return CAPRECAP_OK;
}

void cr_fill_indices(cr_model *model, cr_indices *indices, cr_site site)
{
    cr_design *design = &model->design;
    const caprecap_dataset *data = design->job->data;

    indices->group = site.group;
    indices->first = site.occasion;
    cr_cells_from(design, CR_PHI, site, indices->phi);
    site.occasion += design->parameters[CR_P].spec->first;
    cr_cells_from(design, CR_P, site, indices->p);
    for (size_t d = 0; site.history != NULL && d < site.history->dots; d++) {
        indices->p[cr_dots(data, site.history)[d]] = cr_fixed_cell(design, CR_P, 0);
    }
}
