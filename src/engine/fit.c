/* The course of a likelihood fit. */
#include "engine/mixture.h"
#include "engine/report.h"
#include "numeric/parallel.h"

/* How often the search is taken up again from a higher point that the later steps come upon. */
enum { MOST_RESUMPTIONS = 4 };

/* In the log-likelihood, for a second class to be of any use. */
static const double LEAST_GAIN = 1e-6;

/* Begins a stage that takes about so many evaluations and factorisations. Limits other than Wald's leave it little. */
static void begin_stage(const cr_fitted *fitted, double to, double evaluations, double factorisations)
{
    const cr_model *model = fitted->model;
    const double n = (double)model->design.size;
    const double evaluation = model->work + 40 * (double)model->design.cell_count + 4 * n * n;

    cr_watch_stage(&fitted->job->watch, model->interval == CR_CI_WALD ? to : 0.05 + to / 10,
                   (evaluations * evaluation + factorisations * n * n * n) / 2);
}

static bool has_idle_class(const cr_fitted *fitted)
{
    return fitted->model->mixture != NULL && fitted->loglik < fitted->pooled_loglik + LEAST_GAIN;
}

static caprecap_status find_estimates(cr_fitted *fitted)
{
    const double n = (double)fitted->model->design.size;

    begin_stage(fitted, 0.15, n, 2);
    cr_find_redundancy(fitted);
    caprecap_status status = cr_job_status(fitted->job);
    if (status == CAPRECAP_OK) {
        begin_stage(fitted, 0.9, 100 + 5 * n, 3);
        status = cr_search(fitted);
    }
    if (status != CAPRECAP_OK || has_idle_class(fitted)) {
        return status;
    }
    begin_stage(fitted, 1, 1 + n, 5);
    cr_examine(fitted);
    for (int round = 0; fitted->model->obstacle == NULL && !fitted->job->arena->failed && cr_find_ridges(fitted);
         round++) {
        cr_examine(fitted);
        if (round == MOST_RESUMPTIONS) {
            fitted->converged = false;
            break;
        }
    }
    status = cr_job_status(fitted->job);
    if (status == CAPRECAP_OK) {
        cr_estimate_all(fitted);
    }
    return status;
}

static caprecap_status refine_limits(cr_fitted *fitted, cr_samples *samples)
{
    switch (fitted->model->interval) {
    case CR_CI_PROFILE:
        return cr_profile_limits(fitted);
    case CR_CI_BOOTSTRAP:
        return cr_bootstrap_limits(fitted, samples);
    case CR_CI_POSTERIOR:
        return cr_posterior_limits(fitted, samples);
    case CR_CI_WALD:
        break;
    }
    return CAPRECAP_OK;
}

static caprecap_status fit(const cr_model *model, cr_job *job, cr_fitted *fitted)
{
    *fitted = (cr_fitted){
        .model = model,
        .job = job,
        .state = cr_state_new(model, job->arena, &job->watch),
        .x = cr_doubles(job->arena, model->design.size),
        .gradient = cr_doubles(job->arena, model->design.size),
        .findings = cr_alloc(job->arena, model->quantity_count, sizeof(cr_finding)),
        .estimates = cr_alloc(job->arena, model->quantity_count, sizeof(cr_estimate)),
    };

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    fitted->state->workers = cr_worker_count(job->options);
    return find_estimates(fitted);
}

static size_t rank_of(const cr_fitted *fitted)
{
    return fitted->model->design.size - cr_curvature_nullity(fitted->redundancy);
}

/* The mixture keeps its count of parameters, so that a comparison charges for them. */
static caprecap_status fit_one_class(cr_fitted *fitted, cr_model *pooled)
{
    cr_job *job = fitted->job;
    const size_t rank = rank_of(fitted);

    cr_warn(job->warnings, CR_TERM_DROPPED,
            "a second class of animal fits no better than one, so the estimates and limits are those of the model "
            "without 'class'");
    caprecap_status status = fitted->model->mixture->build_pooled(pooled, job);
    status = status == CAPRECAP_OK ? cr_model_complete(pooled) : status;
    status = status == CAPRECAP_OK ? fit(pooled, job, fitted) : status;
    fitted->idle_parameters = status == CAPRECAP_OK && rank > rank_of(fitted) ? rank - rank_of(fitted) : 0;
    return status;
}

caprecap_status cr_model_fit(const cr_model *model, cr_job *job)
{
    cr_samples samples = {0};
    cr_fitted fitted;
    cr_model pooled;

    caprecap_status status = fit(model, job, &fitted);
    if (status == CAPRECAP_OK && has_idle_class(&fitted)) {
        status = fit_one_class(&fitted, &pooled);
    }
    if (status == CAPRECAP_OK) {
        status = refine_limits(&fitted, &samples);
    }
    if (status == CAPRECAP_OK) {
        cr_report_fit(&fitted, &samples);
        status = cr_job_status(job);
    }
    return status;
}
