/* The Bayesian models by summing the posterior. */
#include <math.h>

#include "methods/bayes/bayes.h"

/* What the table "posterior" leaves out at either end. */
static const double UNSHOWN = 1e-8;

caprecap_status cr_bayes_sum(cr_bayes *fit, cr_function log_weight, cr_posterior *posterior)
{
    const cr_weights weights = {log_weight, fit, fit->max_n - fit->D, fit->tail};
    return cr_posterior_sum(posterior, weights, fit->arena, fit->job->options, cr_bayes_done(fit, 0), fit->job->error);
}

static double quantile_of_n(const cr_bayes *fit, const cr_posterior *posterior, double P)
{
    const double known = fit->model->quantile == NULL ? NAN : fit->model->quantile(fit, P);
    return fit->D + (isnan(known) ? cr_posterior_quantile(posterior, P) : known);
}

static double probability_of_first(const void *posterior, double first, double count)
{
    (void)count;
    return cr_posterior_at(posterior, first);
}

caprecap_status cr_bayes_exact(cr_bayes *fit)
{
    cr_posterior posterior = {0};
    const caprecap_status status = fit->model->sum(fit, &posterior);

    if (status != CAPRECAP_OK) {
        return status;
    }
    fit->N = cr_estimated(fit->D + posterior.mean, posterior.variance);
    fit->N.lower = quantile_of_n(fit, &posterior, (1 - fit->job->level) / 2);
    fit->N.upper = quantile_of_n(fit, &posterior, (1 + fit->job->level) / 2);
    fit->median = quantile_of_n(fit, &posterior, 0.5);
    if (isfinite(fit->max_n)) {
        fit->near_bound = 1 - cr_posterior_cdf(&posterior, cr_bayes_top_tenth(fit) - 1);
    }
    if (!fit->job->brief) {
        cr_bayes_report_posterior(fit, cr_posterior_quantile(&posterior, UNSHOWN),
                                  cr_posterior_quantile(&posterior, 1 - UNSHOWN), 1500, probability_of_first,
                                  &posterior);
    }
    return CAPRECAP_OK;
}
