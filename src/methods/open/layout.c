/* The parameters, tracks and rows of an open-population model. */
#include "core/number.h"
#include "methods/open/track.h"
#include "numeric/special.h"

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

const cr_option cr_option_pent = {
    .name = "pent",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the share that enters before each later occasion depends on, as for --phi",
};

const char *const cr_open_family[] = {"", "--phi ~time", "--p ~time", "--phi ~time --p ~time", NULL};

const char *const cr_entry_family[] = {"",
                                       "--phi ~time",
                                       "--p ~time",
                                       "--phi ~time --p ~time",
                                       "--pent ~time",
                                       "--phi ~time --pent ~time",
                                       "--p ~time --pent ~time",
                                       "--phi ~time --p ~time --pent ~time",
                                       NULL};

/* Fixed shares must leave the free ones something, and add up to 1 if there are none. "pent=0" spares the first. */
static caprecap_status check_shares(cr_job *job, double *shares)
{
    const size_t K = job->data->occasions;
    size_t fixed = 0;
    double sum = 0;
    bool alike = true;

    for (size_t j = 0; j < K; j++) {
        fixed += isnan(shares[j]) ? 0 : 1;
        sum += isnan(shares[j]) ? 0 : shares[j];
        alike &= shares[j] == shares[0];
    }
    if (alike && fabs(sum - 1) > 1e-6) {
        sum -= shares[0];
        shares[0] = NAN;
        fixed--;
    }
    if (sum > 1 + 1e-6 || (fixed == K && sum < 1 - 1e-6)) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "--fix: the values of pent add up to %s, but they are shares of 1; change them, or free one",
                       cr_shown(sum).text);
    }
    return CAPRECAP_OK;
}

static caprecap_status add_entry(cr_model *model, cr_open_layout *layout, double *shares)
{
    cr_job *job = model->design.job;
    const cr_parameter pent = {.scope = {.name = "pent", .first = 1}, .link = CR_LINK_LOG, .fixed = shares};
    const cr_parameter unseen = {
        .scope = {.name = "N"}, .link = CR_LINK_LOG, .start = log(model->animals / (double)layout->groups / 2)};

    caprecap_status status = check_shares(job, shares);
    layout->first_share = shares[0];
    if (status == CAPRECAP_OK) {
        status = cr_design_add(&model->design, pent, cr_option_text(job->options, &cr_option_pent));
    }
    return status == CAPRECAP_OK ? cr_design_add(&model->design, unseen, layout->groups > 1 ? "~group" : "~1") : status;
}

/* A model of entry would then peak where every animal is caught on arrival and dies, which only looks like an answer.
 */
static void note_no_recaptures(cr_model *model, cr_open_form form)
{
    cr_job *job = model->design.job;

    cr_warn(job->warnings, CR_FEW_RECAPTURES,
            "no marked animal was recaptured, so the data cannot tell death from being missed");
    for (size_t j = 0; form.has_entry && j < job->data->occasions; j++) {
        if (isnan(model->design.parameters[CR_P].fixed[j])) {
            model->obstacle = "no marked animal was recaptured; mark more, or sample more often";
        }
    }
}

caprecap_status cr_open_model_start(cr_model *model, cr_job *job, cr_open_layout *layout, cr_open_form form,
                                    double animals, double recaptures)
{
    static const char *const intervals[] = {"wald", "profile", "bootstrap", "posterior"};
    const size_t K = job->data->occasions;
    const size_t first_p = form.has_entry ? 0 : 1;
    const double log_phi = log(0.6) * (double)(K - 1) / (job->data->time[K - 1] - job->data->time[0]);
    cr_fixable fixes[] = {
        {"phi", 0, K - 1, NULL}, {"p", form.fixes_first_p ? 0 : first_p, K, NULL}, {"pent", 0, K, NULL}};

    *layout = (cr_open_layout){.occasions = K, .groups = job->data->groups};
    model->layout = layout;
    model->animals = animals;
    model->recaptures = recaptures;
    model->interval = (cr_interval_kind)cr_option_choice(job->options, &cr_option_ci);
    model->interval_name = intervals[model->interval];
    caprecap_status status = cr_read_fixes(job, form.has_entry ? 3 : 2, fixes);
    if (status == CAPRECAP_OK) {
        /* The search starts where 0.6 survive a typical interval, whatever the unit of time. */
        const cr_parameter phi = {.scope = {"phi", 0, true, form.allows},
                                  .start = log_phi - log(-expm1(log_phi)),
                                  .fixed = fixes[CR_PHI].values};
        status = cr_design_add(&model->design, phi, cr_option_text(job->options, &cr_option_phi));
    }
    if (status == CAPRECAP_OK) {
        const cr_parameter p = {.scope = {"p", first_p, false, form.allows}, .fixed = fixes[CR_P].values};
        status = cr_design_add(&model->design, p, cr_option_text(job->options, &cr_option_p));
    }
    if (status == CAPRECAP_OK && recaptures == 0) {
        note_no_recaptures(model, form);
    }
    return status == CAPRECAP_OK && form.has_entry ? add_entry(model, layout, fixes[CR_PENT].values) : status;
}

caprecap_status cr_tracks_start(cr_model *model, cr_open_layout *layout, size_t count)
{
    cr_job *job = model->design.job;
    const size_t K = layout->occasions;

    const caprecap_status status = cr_check_classes(job, count);
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_cell_id *cells = cr_alloc(job->arena, 2 * K * count, sizeof *cells);
    layout->tracks = cr_alloc(job->arena, count, sizeof *layout->tracks);
    if (cells == NULL || layout->tracks == NULL) {
        return cr_fail_memory(job->error);
    }
    layout->track_count = count;
    for (size_t t = 0; t < count; t++) {
        layout->tracks[t] = (cr_track){.first = K - 1, .phi = cells + 2 * K * t, .p = cells + 2 * K * t + K};
    }
    return CAPRECAP_OK;
}

/* A parameter that does not change over time needs looking up only once. */
static void fill_cells(cr_design *design, size_t parameter, cr_site site, size_t end, cr_cell_id *cells)
{
    const caprecap_dataset *data = design->job->data;
    const cr_parameter *which = &design->parameters[parameter];
    bool steady = (which->uses & (CR_BY_OCCASION | CR_BY_COHORT)) == 0;
    const size_t first = site.occasion;

    for (size_t v = 0; v < which->formula.variable_count; v++) {
        steady &= which->variables[v].length <= 1;
    }
    for (size_t j = first; j < end; j++) {
        const bool as_before = steady && j > first && isnan(which->fixed[j]) && isnan(which->fixed[j - 1]) &&
                               (!which->scope.of_interval || cr_interval(data, j) == cr_interval(data, j - 1));
        site.occasion = j;
        cells[j] = as_before ? cells[j - 1] : cr_cell_at(design, parameter, site);
    }
}

void cr_track_fill(cr_model *model, cr_track *track, cr_site site)
{
    cr_design *design = &model->design;
    const caprecap_dataset *data = design->job->data;

    track->group = site.group;
    track->first = site.occasion;
    fill_cells(design, CR_PHI, site, data->occasions - 1, track->phi);
    site.occasion += design->parameters[CR_P].scope.first;
    fill_cells(design, CR_P, site, data->occasions, track->p);
    for (size_t d = 0; site.history != NULL && d < site.history->dots; d++) {
        track->p[cr_dots(data, site.history)[d]] = cr_fixed_cell(design, CR_P, 0);
    }
}

static void add_rows(cr_model *model, size_t parameter, cr_site site, bool by_cohort)
{
    const cr_scope *scope = &model->design.parameters[parameter].scope;
    const size_t end = model->design.job->data->occasions - scope->of_interval;

    for (site.occasion = site.cohort + scope->first; site.occasion < end; site.occasion++) {
        const cr_cell_id cell = cr_cell_at(&model->design, parameter, site);
        cr_model_add(model, (cr_quantity){.name = scope->name, .site = site, .by_cohort = by_cohort, .cell = cell});
    }
}

void cr_add_rate_rows(cr_model *model, const double *marked)
{
    const cr_open_layout *layout = model->layout;
    const bool by_cohort = (cr_design_uses(&model->design) & CR_BY_COHORT) != 0;

    for (size_t parameter = CR_PHI; parameter <= CR_P; parameter++) {
        for (size_t group = 0; group < layout->groups; group++) {
            for (size_t cohort = 0; cohort < (by_cohort ? layout->occasions - 1 : 1); cohort++) {
                if (!by_cohort || marked[group * layout->occasions + cohort] > 0) {
                    add_rows(model, parameter, (cr_site){.group = group, .cohort = cohort}, by_cohort);
                }
            }
        }
    }
}
