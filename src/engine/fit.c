/* The course of a likelihood fit, and its report. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "engine/intervals.h"
#include "numeric/distribution.h"
#include "numeric/linear.h"
#include "numeric/parallel.h"

/* Replaces the covariance with A^-1 B A^-1, as estimating equations need. */
static caprecap_status use_sandwich(cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    double *information = cr_doubles(fitted->job->arena, 2 * n * n);

    if (information == NULL) {
        return cr_fail_memory(fitted->job->error);
    }
    double *inverse = information + n * n;
    memset(fitted->covariance, 0, n * n * sizeof *fitted->covariance);
    model->likelihood->sandwich(fitted->state, information, fitted->covariance);
    if (model->retention_sd > 0) {
        cr_add_score(fitted->state, model->retention, 1 / model->retention_sd, -1 / model->retention_sd);
        cr_take_pulled(fitted->state, fitted->work);
        cr_add_outer(n, 1, fitted->work, information);
        cr_add_outer(n, 1, fitted->work, fitted->covariance);
    }
    cr_pseudo_inverse(n, information, 1e-5, inverse, fitted->work);
    cr_sandwich(n, inverse, fitted->covariance, fitted->work);
    return CAPRECAP_OK;
}

static void report_quantities(const cr_fitted *fitted, const cr_samples *samples)
{
    cr_job *job = fitted->job;

    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const cr_quantity *quantity = &fitted->model->quantities[i];
        caprecap_table *table = cr_result_add_row(job->result, quantity->table == NULL ? "estimates" : quantity->table);
        cr_set_quantity(table, job, quantity);
        if (quantity->table != NULL) {
            cr_set_text(table, "covariate", quantity->covariate);
            cr_set_number(table, "value", quantity->value);
        }
        if (quantity->at != NULL) {
            cr_set_text(table, "at", quantity->at);
        }
        cr_set_estimate(table, fitted->estimates[i]);
        if (samples->r_hat != NULL && quantity->table == NULL) {
            cr_set_number(table, "posterior_mean", samples->mean[i]);
            cr_set_number(table, "ess", samples->effective_size[i]);
            cr_set_number(table, "r_hat", samples->r_hat[i]);
        }
    }
}

void cr_set_quantity(caprecap_table *table, const cr_job *job, const cr_quantity *quantity)
{
    cr_set_text(table, "name", quantity->name);
    cr_set_integer(table, "occasion", quantity->timeless ? NAN : (double)quantity->site.occasion + 1);
    cr_set_text(table, "group", cr_group_name(job->data, quantity->site.group));
    if (quantity->by_cohort) {
        cr_set_integer(table, "cohort", (double)quantity->site.cohort + 1);
    }
}

static void report_covariance(const cr_fitted *fitted)
{
    const cr_design *design = &fitted->model->design;
    const size_t n = design->size;
    double *covariance = memcpy(fitted->work, fitted->covariance, n * n * sizeof *covariance);

    cr_sandwich(n, design->to_coefficients, covariance, covariance + n * n);
    cr_report_covariance(fitted->job, covariance);
}

/* Names the first few quantities with a status: "phi[6], p[7]". NULL if there are none. */
static const char *list_with(const cr_fitted *fitted, cr_verdict status)
{
    enum { MOST_NAMED = 6 };
    cr_text list = {0};
    size_t count = 0;

    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const cr_quantity *quantity = &fitted->model->quantities[i];
        if (fitted->estimates[i].status == status && quantity->table == NULL && ++count <= MOST_NAMED) {
            cr_text_add(&list, count > 1 ? ", " : "");
            cr_quantity_label(fitted->job, quantity, &list);
        }
    }
    if (count > MOST_NAMED) {
        cr_text_printf(&list, " and %zu more", count - MOST_NAMED);
    }
    return count == 0 ? NULL : cr_keep_text(fitted->job->arena, &list);
}

void cr_quantity_label(const cr_job *job, const cr_quantity *quantity, cr_text *label)
{
    const char *group = cr_group_name(job->data, quantity->site.group);

    cr_text_add(label, quantity->name);
    if (!quantity->timeless) {
        cr_text_printf(label, "[%zu", quantity->site.occasion + 1);
    }
    if (group != NULL) {
        cr_text_printf(label, "%s%s", quantity->timeless ? "[" : ",", group);
    }
    if (quantity->by_cohort) {
        cr_text_printf(label, ",cohort %zu", quantity->site.cohort + 1);
    }
    cr_text_add(label, quantity->timeless && group == NULL ? "" : "]");
}

static void warn_of_statuses(const cr_fitted *fitted)
{
    cr_warnings *warnings = fitted->job->warnings;
    const char *confounded = list_with(fitted, CR_CONFOUNDED);
    const char *boundary = list_with(fitted, CR_BOUNDARY);
    const char *undefined = list_with(fitted, CR_UNDEFINED);

    if (confounded != NULL) {
        cr_warn(warnings, CR_CONFOUNDED_ESTIMATE, "confounded, so that the data cannot give a value: %s", confounded);
    }
    if (boundary != NULL) {
        cr_warn(warnings, CR_BOUNDARY_ESTIMATE,
                "on a boundary, which is a sign of sparse data and not of certainty: %s%s", boundary,
                fitted->model->interval == CR_CI_WALD && fitted->model->likelihood->resample != NULL &&
                        fitted->model->likelihood->name != NULL
                    ? "; --ci profile gives limits for probabilities there"
                    : "");
    }
    if (undefined != NULL) {
        cr_warn(warnings, CR_UNDEFINED_ESTIMATE, "without an estimate: %s", undefined);
    }
    for (size_t i = 0; i < fitted->model->quantity_count && fitted->model->likelihood->if_all_caught != NULL; i++) {
        if (fitted->estimates[i].status == CR_BOUNDARY && fitted->estimates[i].value == 1 &&
            strcmp(fitted->model->quantities[i].name, "p") == 0) {
            cr_warn(warnings, CR_BOUNDARY_ESTIMATE, "%s", fitted->model->likelihood->if_all_caught);
            break;
        }
    }
    if (fitted->several_peaks) {
        cr_warn(warnings, CR_SEVERAL_PEAKS,
                "the likelihood has more than one peak; this is the highest that was found, but the data are "
                "sparse for this model, so compare a simpler one");
    }
}

void cr_add_residual(cr_job *job, cr_site site, double observed, double expected, double variance)
{
    caprecap_table *table = cr_result_add_row(job->result, "residuals");

    cr_set_text(table, "group", cr_group_name(job->data, site.group));
    cr_set_integer(table, "cohort", (double)site.cohort + 1);
    cr_set_integer(table, "occasion", (double)site.occasion + 1);
    cr_set_integer(table, "observed", observed);
    cr_set_number(table, "expected", expected);
    cr_set_number(table, "residual", variance > 0 ? (observed - expected) / sqrt(variance) : NAN);
}

/* The p-value and c-hat come from the resamples where there are any, since sparse cells spoil the chi-square. */
static void report_misfit(const cr_fitted *fitted, double parameters, const cr_samples *samples)
{
    cr_job *job = fitted->job;
    double cells = 0;
    const double statistic = fitted->model->likelihood->misfit(fitted->state, &cells);
    const double df = fmax(0, cells - parameters);
    double p = cr_chi_square_tail(statistic, df);
    double expected = df;

    if (samples->misfits != NULL && df > 0) {
        double as_large = 0;
        expected = 0;
        for (size_t i = 0; i < samples->count; i++) {
            as_large += samples->misfits[i] >= statistic;
            expected += samples->misfits[i] / (double)samples->count;
        }
        p = (as_large + 1) / ((double)samples->count + 1);
    }
    const double c_hat = df > 0 ? statistic / expected : NAN;
    cr_set_number(cr_add_test(job, fitted->model->likelihood->misfit_name, NULL, statistic, df, p), "c_hat", c_hat);
    if (p < 0.05 && !cr_option_given(job->options, &cr_option_c_hat)) {
        cr_warn(job->warnings, CR_POOR_FIT,
                "the counts stray from this model by more than chance would explain, so the limits may be too narrow; "
                "try a richer formula such as --p ~time, or widen them with --c-hat %s%s",
                cr_significant(c_hat, 3).text,
                samples->misfits == NULL ? "; where counts are small, --ci bootstrap checks this test" : "");
    }
}

static void report(cr_fitted *fitted, const cr_samples *samples)
{
    const cr_model *model = fitted->model;
    cr_job *job = fitted->job;
    const double parameters = (double)(model->design.size - fitted->redundant.count) - (model->retention_sd > 0);

    report_quantities(fitted, samples);
    if (!fitted->converged) {
        cr_report_not_converged(job);
    }
    if (job->brief) {
        return;
    }
    cr_set_text(job->result->info, "ci", model->interval_name);
    cr_set_integer(job->result->info, "parameters", parameters);
    if (model->likelihood->name != NULL) {
        cr_report_likelihood(job, model->likelihood->name, fitted->loglik, parameters, model->effective_size);
    }
    cr_report_coefficients(fitted);
    report_covariance(fitted);
    warn_of_statuses(fitted);
    if (model->likelihood->residuals != NULL) {
        model->likelihood->residuals(fitted->state, job);
    }
    if (model->likelihood->misfit != NULL) {
        report_misfit(fitted, parameters, samples);
    }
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

caprecap_status cr_model_fit(const cr_model *model, cr_job *job)
{
    const size_t n = model->design.size;
    cr_samples samples = {0};
    cr_fitted fitted = {
        .model = model,
        .job = job,
        .state = cr_state_new(model, job->arena),
        .x = cr_doubles(job->arena, n),
        .covariance = cr_doubles(job->arena, n * n),
        .flat.rows = cr_doubles(job->arena, n * n),
        .redundant.rows = cr_doubles(job->arena, n * n),
        .work = cr_doubles(job->arena, 2 * n * n + 5 * n),
    };

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    fitted.state->workers = cr_worker_count(job->options);
    caprecap_status status = cr_find_structure(&fitted);
    if (status == CAPRECAP_OK) {
        status = cr_search(&fitted);
    }
    if (status == CAPRECAP_OK && model->likelihood->sandwich != NULL) {
        status = use_sandwich(&fitted);
    }
    if (status == CAPRECAP_OK) {
        status = cr_judge_quantities(&fitted);
    }
    if (status == CAPRECAP_OK) {
        status = refine_limits(&fitted, &samples);
    }
    if (status == CAPRECAP_OK) {
        report(&fitted, &samples);
    }
    return status;
}
