/* The options, checks and report of the Bayesian models. */
#include "methods/bayes/bayes.h"

#include <math.h>

#include "data/reduce.h"
#include "fit/warning.h"

static const cr_option prior_option = {
    .name = "prior",
    .type = CR_OPTION_CHOICE,
    .value = "uniform|reciprocal",
    .fallback = "uniform",
    .help = "prior of N: the same weight for each value, or the weight 1/N",
};

static const cr_option max_n_option = {
    .name = "max-n",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .least = 0,
    .most = 1e15,
    .help = "largest N that the prior allows; by default there is no bound",
};

static const cr_option sampler_option = {
    .name = "sampler",
    .type = CR_OPTION_CHOICE,
    .value = "exact|gibbs",
    .fallback = "exact",
    .help = "sum the posterior, or draw from it",
};

const cr_option *const cr_bayes_options[] = {
    &prior_option, &max_n_option, &sampler_option, &cr_option_gibbs_iterations, &cr_option_gibbs_burn_in, NULL,
};

typedef enum concern { NO_MEAN, NO_VARIANCE, NEAR_BOUND, FEW_DRAWS, CONCERNS } concern;

static const struct {
    cr_code code;
    const char *words;
} concern_warnings[CONCERNS] = {
    [NO_MEAN] = {CR_UNDEFINED_ESTIMATE,
                 "the posterior of N has so long a tail that it has no mean; quote N_median, or set --max-n"},
    [NO_VARIANCE] = {CR_NO_LIMITS,
                     "the posterior of N has so long a tail that it has no standard deviation; quote N_median and the "
                     "limits, or set --max-n"},
    [NEAR_BOUND] = {CR_UNRELIABLE_ESTIMATE,
                    "over 1% of the posterior lies in the top tenth of the range of N, so the bound shapes the answer; "
                    "raise --max-n unless it is really known"},
    [FEW_DRAWS] = {CR_SHORT_CHAINS,
                   "the effective sample size of N is below 400, so these figures are rough; raise --iterations, or "
                   "use --sampler exact"},
};

static const double FEWEST_EFFECTIVE = 400;

/* Below this, a chain may not even have found the bulk of the posterior. */
static const double UNSETTLED = 50;

static caprecap_status read_group(cr_bayes *fit)
{
    cr_job *job = fit->job;
    const caprecap_status status = fit->model->read(fit);

    if (status != CAPRECAP_OK) {
        return status;
    }
    if (fit->D == 0) {
        return cr_fail_at(
            job->error, CR_TOO_FEW_ANIMALS, cr_group_spot(job->data, fit->group),
            "%sno animal was caught in the samples that '%s' starts from, so there is nothing to estimate; "
            "check the counts, or choose other --occasions",
            cr_group_prefix(job, fit->group), job->method);
    }
    if (fit->max_n < fit->D) {
        return cr_fail_at(job->error, CR_OPTION_MISMATCH, cr_group_spot(job->data, fit->group),
                          "%s--max-n %.0f is below the %.0f animals seen; raise it", cr_group_prefix(job, fit->group),
                          fit->max_n, fit->D);
    }
    if (isinf(fit->max_n) && fit->tail <= 1) {
        return cr_fail_at(
            job->error, CR_IMPROPER_POSTERIOR, cr_group_spot(job->data, fit->group),
            "%sthe posterior is improper: too few recaptures rule out a huge population; give the largest "
            "credible size with --max-n%s",
            cr_group_prefix(job, fit->group), fit->s == 0 && fit->tail == 1 ? ", or use --prior reciprocal" : "");
    }
    return CAPRECAP_OK;
}

static void add_row(const cr_bayes *fit, const char *name, size_t occasion, cr_estimate estimate, double ess)
{
    const cr_job *job = fit->job;
    caprecap_table *table =
        cr_add_estimate(job->result, name, occasion, cr_group_name(job->data, fit->group), estimate);

    if (fit->gibbs) {
        cr_set_number(table, "ess", ess);
    }
}

static void report_group(const cr_bayes *fit, cr_places *concerns)
{
    const double tail = isinf(fit->max_n) ? fit->tail : INFINITY;
    const bool applies[CONCERNS] = {tail == 2, tail == 3, fit->near_bound > 0.01, fit->ess < FEWEST_EFFECTIVE};
    cr_estimate N = fit->N;

    if (applies[NO_MEAN]) {
        N = (cr_estimate){NAN, NAN, N.lower, N.upper, CR_UNDEFINED, "the posterior has no mean; see N_median"};
    }
    N.se = applies[NO_VARIANCE] ? NAN : N.se;
    add_row(fit, "N", 0, N, fit->ess);
    add_row(fit, "N_median", 0, (cr_estimate){fit->median, NAN, N.lower, N.upper, CR_OK, NULL}, fit->ess);
    for (size_t i = 0; i < fit->probability_count; i++) {
        const cr_bayes_probability *p = &fit->probabilities[i];
        const cr_estimate estimate = p->estimate.value > 0 ? p->estimate : cr_boundary(0, "no animal was caught");
        for (size_t j = p->first; j < p->end; j++) {
            add_row(fit, p->name, j + 1, estimate, p->ess);
        }
    }
    for (size_t kind = 0; kind < CONCERNS; kind++) {
        if (applies[kind]) {
            cr_places_add(&concerns[kind], fit->group, CR_NONE);
        }
    }
    if (fit->ess < UNSETTLED) {
        cr_set_boolean(fit->job->result->info, "converged", false);
    }
}

static caprecap_status fit_group(cr_bayes *fit, cr_places *concerns)
{
    cr_arena arena = {0};

    fit->arena = &arena;
    fit->ess = fit->near_bound = NAN;
    caprecap_status status = fit->gibbs ? cr_bayes_gibbs(fit) : cr_bayes_exact(fit);
    if (status == CAPRECAP_OK && arena.failed) {
        status = cr_fail_memory(fit->job->error);
    }
    if (status == CAPRECAP_OK) {
        report_group(fit, concerns);
    }
    cr_arena_free(&arena);
    fit->arena = NULL;
    return status;
}

static void describe(const cr_bayes *fit)
{
    cr_job *job = fit->job;
    const double lost = cr_lost_count(job->data);

    cr_set_text(job->result->info, "ci", "posterior");
    cr_set_text(job->result->info, "prior", cr_option_text(job->options, &prior_option));
    cr_set_integer(job->result->info, "max_n", cr_option_number(job->options, &max_n_option));
    cr_set_text(job->result->info, "sampler", cr_option_text(job->options, &sampler_option));
    if (lost > 0) {
        cr_warn(job->warnings, CR_LOSSES_IGNORED, "'%s' ignores losses on capture, and these data have %.0f",
                job->method, lost);
    }
    if (!fit->gibbs && (cr_option_given(job->options, &cr_option_gibbs_iterations) ||
                        cr_option_given(job->options, &cr_option_gibbs_burn_in))) {
        cr_warn(job->warnings, CR_IDLE_OPTION, "--iterations and --burn-in have no effect without --sampler gibbs");
    }
}

caprecap_status cr_bayes_fit(cr_job *job, const cr_bayes_model *model)
{
    const cr_counts *counts = cr_reduce(job->data, model->reads, job->arena);
    cr_places concerns[CONCERNS] = {{0}};
    caprecap_status status = CAPRECAP_OK;
    cr_bayes fit = {
        .job = job,
        .model = model,
        .gibbs = cr_option_is(job->options, &sampler_option, "gibbs"),
        .s = cr_option_is(job->options, &prior_option, "reciprocal"),
        .max_n =
            cr_option_given(job->options, &max_n_option) ? cr_option_number(job->options, &max_n_option) : INFINITY,
        .probabilities = cr_alloc(job->arena, job->data->occasions + 1, sizeof *fit.probabilities),
    };

    if (counts == NULL || fit.probabilities == NULL) {
        return cr_fail_memory(job->error);
    }
    describe(&fit);
    for (int fitting = 0; fitting <= 1; fitting++) {
        for (fit.group = 0; status == CAPRECAP_OK && fit.group < job->data->groups; fit.group++) {
            fit.counts = &counts[fit.group];
            status = read_group(&fit);
            status = status == CAPRECAP_OK && fitting ? fit_group(&fit, concerns) : status;
        }
    }
    for (size_t kind = 0; kind < CONCERNS; kind++) {
        cr_warn_at(job, concern_warnings[kind].code, &concerns[kind], concern_warnings[kind].words);
    }
    return status;
}
