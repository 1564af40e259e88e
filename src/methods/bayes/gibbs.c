/* The Bayesian models by Gibbs sampling: the chain, its summary, and the draws that all models need. */
#include <math.h>

#include "methods/bayes/bayes.h"
#include "numeric/chain.h"
#include "numeric/concave.h"
#include "numeric/distribution.h"
#include "numeric/special.h"

const cr_option cr_option_gibbs_iterations = {
    .name = "iterations",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "200000",
    .least = 10,
    .most = 1e7,
    .help = "for the Gibbs sampler: the draws to keep",
};

const cr_option cr_option_gibbs_burn_in = {
    .name = "burn-in",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "2000",
    .least = 0,
    .most = 1e7,
    .help = "for the Gibbs sampler: the first draws, which are thrown away",
};

/* The numbers in one chain, 240 MB; and in the table "draws", which is thinned beyond that. */
static const double MOST_KEPT = 3e7;
static const double MOST_SHOWN = 4e6;

/* Far from the streams of simulated replicates, which may have the same seed. */
static const uint64_t FIRST_STREAM = UINT64_C(1) << 61;

cr_beta_chance cr_draw_chance(cr_random *random, double a, double b)
{
    const double x = cr_random_gamma(random, a);
    const double y = cr_random_gamma(random, b);

    return (cr_beta_chance){x / (x + y), y / (x + y)};
}

/* The number of failures before the k-th success. */
typedef struct negative_binomial {
    double k;
    double odds; /* Of failure. */
} negative_binomial;

static double failures_ratio(const void *context, double x)
{
    const negative_binomial *nb = context;
    return (x + nb->k) / (x + 1) * nb->odds / (1 + nb->odds);
}

/* The factorials are those of (high + k - 1)! low! / ((low + k - 1)! high!), paired so that the least cancels. */
static double failures_log_ratio(const void *context, double low, double high)
{
    const negative_binomial *nb = context;
    const double steps = high - low;
    const double terms = fmin(steps, nb->k - 1);

    return cr_log_falling(high + nb->k - 1, terms) - cr_log_falling(low + terms, terms) - steps * log1p(1 / nb->odds);
}

/* Drawing again until N is within its bound could take for ever, so after one try it comes from the cut distribution.
 */
double cr_draw_unseen(const cr_bayes *fit, cr_random *random, double odds)
{
    const negative_binomial nb = {fit->D + 1 - fit->s, odds};
    const double last = fit->max_n - fit->D;
    const double unseen = cr_random_poisson(random, cr_random_gamma(random, nb.k) * odds);

    return unseen <= last
               ? unseen
               : cr_random_log_concave(random, (cr_log_concave){last, failures_ratio, failures_log_ratio, &nb});
}

typedef struct chain {
    size_t length;
    size_t quantities;
    double *draws; /* Those of one quantity after those of another. */
} chain;

static caprecap_status run_chain(cr_bayes *fit, const chain *kept)
{
    const cr_job *job = fit->job;
    const size_t burn_in = (size_t)cr_option_number(job->options, &cr_option_gibbs_burn_in);
    const size_t sweeps = burn_in + kept->length;
    const size_t between_reports = 1 + 20000 / kept->quantities;
    const uint64_t seed = (uint64_t)cr_option_number(job->options, &cr_option_seed);
    cr_random random = cr_random_stream(seed, FIRST_STREAM + fit->group);
    double *draw = cr_doubles(fit->arena, kept->quantities);

    if (draw != NULL) {
        fit->model->start(fit, draw);
    }
    if (draw == NULL || fit->arena->failed) {
        return cr_fail_memory(job->error);
    }
    for (size_t sweep = 0; sweep < sweeps; sweep++) {
        if (sweep % between_reports == 0 &&
            !cr_progress(job->options, cr_bayes_done(fit, (double)sweep / (double)sweeps))) {
            return cr_fail_cancelled(job->error);
        }
        fit->model->sweep(fit, &random, draw);
        for (size_t q = 0; sweep >= burn_in && q < kept->quantities; q++) {
            kept->draws[q * kept->length + sweep - burn_in] = draw[q];
        }
    }
    return CAPRECAP_OK;
}

static void report_draws(const cr_bayes *fit, const chain *kept)
{
    const cr_job *job = fit->job;
    const double numbers = (double)job->data->groups * (double)kept->length * (double)(kept->quantities + 3);
    const size_t stride = (size_t)ceil(numbers / MOST_SHOWN);
    caprecap_table *table = cr_result_table(job->result, "draws");
    const char **names = cr_alloc(fit->arena, fit->probability_count, sizeof *names);

    for (size_t i = 0; names != NULL && i < fit->probability_count; i++) {
        const cr_bayes_probability *p = &fit->probabilities[i];
        names[i] = fit->model->by_occasion ? cr_format(fit->arena, "%s[%zu]", p->name, p->first + 1) : p->name;
    }
    for (size_t draw = 0; names != NULL && !fit->arena->failed && draw < kept->length; draw += stride) {
        cr_table_add_row(table);
        cr_set_text(table, "group", cr_group_name(job->data, fit->group));
        cr_set_integer(table, "chain", 1);
        cr_set_integer(table, "draw", (double)(draw + 1));
        cr_set_integer(table, "N", fit->D + kept->draws[draw]);
        for (size_t i = 0; i < fit->probability_count; i++) {
            cr_set_number(table, names[i], kept->draws[(i + 1) * kept->length + draw]);
        }
    }
}

static double quantile_of(const double *sorted, size_t count, double P)
{
    return sorted[(size_t)ceil((P - CR_QUANTILE_SLACK) * (double)count) - 1];
}

/* Sorts the draws. */
static cr_estimate summarise(double *draws, size_t count, double level)
{
    double mean = 0;
    double squares = 0;

    for (size_t i = 0; i < count; i++) {
        const double step = draws[i] - mean;
        mean += step / (double)(i + 1);
        squares += step * (draws[i] - mean);
    }
    cr_sort(draws, count);
    cr_estimate estimate = cr_estimated(mean, squares / (double)(count - 1));
    estimate.lower = quantile_of(draws, count, (1 - level) / 2);
    estimate.upper = quantile_of(draws, count, (1 + level) / 2);
    return estimate;
}

/* The number of sorted draws of the unseen animals that are below x. */
static double draws_below(const chain *kept, double x)
{
    size_t low = 0;
    size_t high = kept->length;

    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (kept->draws[middle] < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return (double)low;
}

static double share_of_draws(const void *context, double first, double count)
{
    const chain *kept = context;
    return (draws_below(kept, first + count) - draws_below(kept, first)) / count / (double)kept->length;
}

/* Where N has no variance, that of its logarithm stands in. */
static double effective_size_of_n(const cr_bayes *fit, const chain *kept)
{
    const bool heavy = isinf(fit->max_n) && fit->tail <= 3;
    double *logarithms = heavy ? cr_doubles(fit->arena, kept->length) : NULL;

    for (size_t i = 0; logarithms != NULL && i < kept->length; i++) {
        logarithms[i] = log(fit->D + kept->draws[i]);
    }
    return cr_effective_size(logarithms != NULL ? logarithms : kept->draws, 1, kept->length);
}

static void summarise_n(cr_bayes *fit, const chain *kept)
{
    fit->ess = effective_size_of_n(fit, kept);
    fit->N = summarise(kept->draws, kept->length, fit->job->level);
    fit->N.value += fit->D;
    fit->N.lower += fit->D;
    fit->N.upper += fit->D;
    fit->median = fit->D + quantile_of(kept->draws, kept->length, 0.5);
    if (isfinite(fit->max_n)) {
        fit->near_bound = 1 - draws_below(kept, cr_bayes_top_tenth(fit)) / (double)kept->length;
    }
    if (!fit->job->brief) {
        cr_bayes_report_posterior(fit, kept->draws[0], kept->draws[kept->length - 1], 300, share_of_draws, kept);
    }
}

caprecap_status cr_bayes_gibbs(cr_bayes *fit)
{
    const cr_job *job = fit->job;
    chain kept = {(size_t)cr_option_number(job->options, &cr_option_gibbs_iterations), 1 + fit->probability_count,
                  NULL};
    const double most = floor(MOST_KEPT / (double)kept.quantities);

    if ((double)kept.length > most) {
        return cr_fail(job->error, CR_TOO_LARGE,
                       "with %zu occasions the Gibbs sampler can keep %.0f draws, and not %zu; lower --iterations, or "
                       "use --sampler exact",
                       job->data->occasions, most, kept.length);
    }
    kept.draws = cr_doubles(fit->arena, kept.quantities * kept.length);
    if (kept.draws == NULL) {
        return cr_fail_memory(job->error);
    }
    const caprecap_status status = run_chain(fit, &kept);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (!job->brief) {
        report_draws(fit, &kept);
    }
    summarise_n(fit, &kept);
    for (size_t i = 0; i < fit->probability_count; i++) {
        double *draws = kept.draws + (i + 1) * kept.length;
        if (!cr_progress(job->options, cr_bayes_done(fit, 1))) {
            return cr_fail_cancelled(job->error);
        }
        fit->probabilities[i].ess = cr_effective_size(draws, 1, kept.length);
        fit->probabilities[i].estimate = summarise(draws, kept.length, job->level);
    }
    return CAPRECAP_OK;
}
