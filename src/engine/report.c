#include "engine/report.h"

#include <math.h>

#include "core/number.h"
#include "engine/mixture.h"
#include "engine/tables.h"
#include "numeric/distribution.h"

static void report_quantities(const cr_fitted *fitted, const cr_samples *samples)
{
    cr_job *job = fitted->job;

    for (size_t i = 0; i < fitted->model->quantity_count && cr_watch_work(&job->watch, 200); i++) {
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

static bool is_confounded(const cr_estimate *estimate, const cr_derived *at)
{
    (void)at;
    return estimate->status == CR_CONFOUNDED;
}

static bool is_on_boundary(const cr_estimate *estimate, const cr_derived *at)
{
    (void)at;
    return estimate->status == CR_BOUNDARY;
}

static bool is_undefined(const cr_estimate *estimate, const cr_derived *at)
{
    (void)at;
    return estimate->status == CR_UNDEFINED;
}

static bool lacks_limits(const cr_estimate *estimate, const cr_derived *at)
{
    (void)at;
    return estimate->status == CR_OK && isnan(estimate->lower);
}

/* The real number scatters about its expectation by no more than a Poisson count would. */
static bool falls_short(const cr_estimate *estimate, const cr_derived *at)
{
    return estimate->value + 2 * sqrt(estimate->value) + 1 < at->caught;
}

static void warn_where(const cr_fitted *fitted, bool (*applies)(const cr_estimate *, const cr_derived *), cr_code code,
                       const char *before, const char *after)
{
    cr_row_list list = {0};

    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        if (applies(&fitted->estimates[i], &fitted->findings[fitted->findings[i].twin].at)) {
            cr_list_row(&list, fitted->job, &fitted->model->quantities[i]);
        }
    }
    cr_warn_of_rows(&list, fitted->job, code, before, after);
}

static void warn_of_statuses(const cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    const bool could_profile = model->interval == CR_CI_WALD && model->likelihood->name != NULL;

    warn_where(fitted, is_confounded, CR_CONFOUNDED_ESTIMATE, "confounded, so that the data cannot give a value", "");
    warn_where(fitted, is_on_boundary, CR_BOUNDARY_ESTIMATE,
               "on a boundary, which is a sign of sparse data and not of certainty",
               could_profile ? "; --ci profile gives limits there" : "");
    warn_where(fitted, is_undefined, CR_UNDEFINED_ESTIMATE, "without an estimate", "");
    warn_where(fitted, lacks_limits, CR_NO_LIMITS, "without limits, since the likelihood is too irregular",
               "; use a simpler model, or another kind of --ci");
    warn_where(fitted, falls_short, CR_POOR_FIT,
               "the model does not fit, since it expects fewer animals than were caught",
               "; try a richer formula, such as --pent ~time or --p ~time");
    for (size_t i = 0; i < model->quantity_count; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        const char *warning = model->design.parameters[model->design.cells[quantity->cell].parameter].spec->if_one;
        if (quantity->derive == NULL && warning != NULL && fitted->estimates[i].status == CR_BOUNDARY &&
            fitted->estimates[i].value == 1) {
            cr_warn(fitted->job->warnings, CR_BOUNDARY_ESTIMATE, "%s", warning);
        }
    }
    if (fitted->has_mirror) {
        cr_warn(fitted->job->warnings, CR_INTERCHANGEABLE_STATES,
                "the data fit equally well with some hidden states exchanged, so their labels may be the other way "
                "round; to tell them apart, hold a value with --fix");
    }
    if (model->mixture != NULL) {
        cr_warn_of_classes(fitted->state, fitted->job);
    }
    if (fitted->several_peaks && model->starts > 0) {
        cr_warn(fitted->job->warnings, CR_SEVERAL_PEAKS,
                "the likelihood has more than one peak; this is the highest, which %zu of %zu starts reached; if those "
                "are few, try more with --starts",
                fitted->starts_at_top, fitted->starts);
    } else if (fitted->several_peaks) {
        cr_warn(fitted->job->warnings, CR_SEVERAL_PEAKS,
                "the likelihood has more than one peak; this is the highest that was found, but the data are "
                "sparse for this model, so compare a simpler one");
    }
}

/* With so few data the maxima form ridges that branch, and the search cannot be sure of having followed them all. */
static void warn_of_doubtful_boundaries(const cr_fitted *fitted, double parameters)
{
    bool has_boundary = false;
    bool has_ridge = false;

    for (size_t i = 0; fitted->model->recaptures < parameters && i < fitted->model->quantity_count; i++) {
        has_boundary |= fitted->estimates[i].status == CR_BOUNDARY;
        has_ridge |= fitted->estimates[i].status == CR_CONFOUNDED;
    }
    if (has_boundary && has_ridge) {
        cr_warn(fitted->job->warnings, CR_FEW_RECAPTURES,
                "there are fewer recaptures than parameters, so a value that is shown on a boundary may be one that "
                "the data cannot give at all; use a simpler model");
    }
}

/* The p-value and c-hat come from the resamples where there are any, since small counts spoil the chi-square. */
static void report_misfit(const cr_fitted *fitted, double parameters, const cr_samples *samples)
{
    cr_job *job = fitted->job;
    double counts = 0;
    const double statistic = fitted->model->likelihood->misfit(fitted->state, &counts);
    const double df = fmax(0, counts - parameters);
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

void cr_report_fit(cr_fitted *fitted, const cr_samples *samples)
{
    const cr_model *model = fitted->model;
    cr_job *job = fitted->job;
    const double parameters = (double)(fitted->idle_parameters + model->design.size -
                                       cr_curvature_nullity(fitted->redundancy) - model->trials.count);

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
    warn_of_statuses(fitted);
    warn_of_doubtful_boundaries(fitted, parameters);
    if (model->likelihood->residuals != NULL) {
        model->likelihood->residuals(fitted->state, job);
    }
    if (model->likelihood->decode != NULL) {
        model->likelihood->decode(fitted->state, job);
    }
    if (model->likelihood->misfit != NULL) {
        report_misfit(fitted, parameters, samples);
    }
}
