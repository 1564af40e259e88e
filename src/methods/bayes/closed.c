/* Bayesian models of a closed population: one sample; several with one chance of capture; and that of Darroch (1958).
 *
 * Of N animals, D were seen, in C captures over K occasions: n_j at occasion j, and R = C - D of them recaptures. */
#include "methods/bayes/bayes.h"
#include "methods/bayes/mixture.h"
#include "numeric/special.h"

/* ln((f + d)! / f!) - d ln(f + d + 1). The weights are ratios of such products, whose leading powers cancel. Without
 * those powers each term is of the size of R, so that counts of 1e12 with a handful of recaptures lose nothing. */
static double falling_rest(double f, double d)
{
    const double x = d / (f + 1);
    return (f + 1) * cr_log1p_rest(x) - 0.5 * log1p(x) + (cr_log_gamma_rest(f + d + 1) - cr_log_gamma_rest(f + 1));
}

/* The prior, times (N + 1)^-power. */
static double log_power(const cr_bayes *fit, double unseen, double power)
{
    return -fit->s * log1p(unseen / fit->D) - power * log1p(unseen / (fit->D + 1));
}

static double occasions_of(const cr_bayes *fit)
{
    return (double)fit->probabilities[0].end;
}

/* The chances of capture that came to nothing: K N - C. */
static double misses(const cr_bayes *fit, double unseen)
{
    return occasions_of(fit) * unseen + (occasions_of(fit) * fit->D - fit->C);
}

/* N! (K N - C)! / ((N - D)! (K N + 1)!), which is 1 / (N + 1) for K = 1. */
static double closed_log_weight(void *context, double unseen)
{
    const cr_bayes *fit = context;
    const double K = occasions_of(fit);
    const double leading = log_power(fit, unseen, fit->C - fit->D + 1);

    if (K == 1) {
        return leading;
    }
    return leading - (fit->C + 1) * log1p((2 - K) / (K * (fit->D + unseen + 1))) + falling_rest(unseen, fit->D) -
           falling_rest(misses(fit, unseen), fit->C + 1);
}

/* N! / (N - D)!, over the product of N! / (N - n_j)!. The largest sample cancels outright. */
static double darroch_log_weight(void *context, double unseen)
{
    const cr_bayes *fit = context;
    const double *n = fit->counts->caught;
    size_t largest = 0;
    double sum = log_power(fit, unseen, fit->C - fit->D);

    for (size_t j = 1; j < fit->counts->occasions; j++) {
        largest = n[j] > n[largest] ? j : largest;
    }
    for (size_t j = 0; j < fit->counts->occasions; j++) {
        const double others = fit->D - n[j];
        sum += j == largest ? falling_rest(unseen, others) - others * log1p(n[j] / (unseen + others + 1))
                            : -falling_rest(unseen + others, n[j]);
    }
    return sum;
}

static caprecap_status read_samples(cr_bayes *fit, size_t K)
{
    fit->D = fit->C = 0;
    for (size_t j = 0; j < K; j++) {
        const double m = fit->counts->recaptured[j];
        if (m > fit->D) {
            return cr_fail_at(
                fit->job->error, CR_IMPOSSIBLE_COUNTS, cr_group_spot(fit->job->data, fit->group),
                "%soccasion %zu: %.0f recaptured, but only %.0f were caught before; '%s' cannot allow for "
                "animals that were marked elsewhere",
                cr_group_prefix(fit->job, fit->group), j + 1, m, fit->D, fit->job->method);
        }
        fit->C += fit->counts->caught[j];
        fit->D += fit->counts->caught[j] - m;
    }
    fit->tail = fit->C - fit->D + fit->s + (fit->model->by_occasion ? 0 : 1);
    fit->probability_count = fit->model->by_occasion ? K : 1;
    for (size_t i = 0; i < fit->probability_count; i++) {
        fit->probabilities[i] =
            (cr_bayes_probability){.name = "p", .first = i, .end = fit->model->by_occasion ? i + 1 : K};
    }
    return CAPRECAP_OK;
}

static caprecap_status read_first(cr_bayes *fit)
{
    return read_samples(fit, 1);
}

static caprecap_status read_all(cr_bayes *fit)
{
    return read_samples(fit, fit->counts->occasions);
}

/* Given N, a chance of capture is Beta(a, b). Darroch's model is that of the prior 1/p on each. */
static double shape_a(const cr_bayes *fit, size_t i)
{
    return fit->model->by_occasion ? fit->counts->caught[i] : fit->C + 1;
}

static double shape_b(const cr_bayes *fit, size_t i, double unseen)
{
    return 1 + (fit->model->by_occasion ? unseen + (fit->D - fit->counts->caught[i]) : misses(fit, unseen));
}

/* A cell goes whole into one bin, whose variance then stands for the values of N between its nodes. */
static cr_estimate summarise_chance(cr_bayes *fit, const cr_posterior *posterior, size_t i)
{
    const double a = shape_a(fit, i);
    cr_arena arena = {0};
    cr_mixture mixture = {.index.arena = &arena};

    if (a == 0) {
        return cr_estimated(0, 0);
    }
    for (size_t c = 0; c < posterior->cell_count; c++) {
        const cr_posterior_cell *cell = &posterior->cells[c];
        const size_t bin = cr_mixture_bin(&mixture, a, shape_b(fit, i, cell->node[0]));
        for (size_t node = 0; node < CR_CELL_NODES; node++) {
            cr_mixture_add(&mixture, bin, cell->probability[node], a, shape_b(fit, i, cell->node[node]));
        }
    }
    const cr_estimate estimate = cr_mixture_estimate(&mixture, fit->job->level);
    fit->arena->failed |= arena.failed;
    cr_arena_free(&arena);
    return estimate;
}

static cr_function log_weight_of(const cr_bayes *fit)
{
    return fit->model->by_occasion ? darroch_log_weight : closed_log_weight;
}

static caprecap_status sum_closed(cr_bayes *fit, cr_posterior *posterior)
{
    const caprecap_status status = cr_bayes_sum(fit, log_weight_of(fit), posterior);

    for (size_t i = 0; status == CAPRECAP_OK && i < fit->probability_count; i++) {
        if (!cr_progress(fit->job->options, cr_bayes_done(fit, (double)i / (double)fit->probability_count))) {
            return cr_fail_cancelled(fit->job->error);
        }
        fit->probabilities[i].estimate = summarise_chance(fit, posterior, i);
    }
    return status;
}

/* With one sample and no bound, only the reciprocal prior is proper. Then P(N <= x) = 1 - D / (x + 1), ... */
static double binomial_quantile(const cr_bayes *fit, double P)
{
    const double x = fit->D / (1 - P);
    return isinf(fit->max_n) ? ceil(x - fmin(x * CR_QUANTILE_SLACK / (1 - P), 0.5)) - 1 - fit->D : NAN;
}

/* ... and p is uniform. */
static caprecap_status sum_binomial(cr_bayes *fit, cr_posterior *posterior)
{
    const double level = fit->job->level;

    if (isfinite(fit->max_n)) {
        return sum_closed(fit, posterior);
    }
    fit->probabilities[0].estimate = (cr_estimate){0.5, sqrt(1.0 / 12), (1 - level) / 2, (1 + level) / 2, CR_OK, NULL};
    return cr_bayes_sum(fit, closed_log_weight, posterior);
}

/* A sweep moves N by about N / sqrt(D), so with large counts no burn-in would bring it in from afar. */
static void start_at_mode(cr_bayes *fit, double *draw)
{
    const cr_weights weights = {log_weight_of(fit), fit, fit->max_n - fit->D, fit->tail};
    draw[0] = cr_weights_mode(&weights);
}

static void sweep_closed(cr_bayes *fit, cr_random *random, double *draw)
{
    double log_inverse = 0; /* Minus the logarithm of the chance of never being caught. */

    for (size_t i = 0; i < fit->probability_count; i++) {
        const cr_beta_chance p = cr_draw_chance(random, shape_a(fit, i), shape_b(fit, i, draw[0]));
        log_inverse += (double)(fit->probabilities[i].end - i) * log1p(p.yes / p.no);
        draw[1 + i] = p.yes;
    }
    draw[0] = cr_draw_unseen(fit, random, 1 / expm1(log_inverse));
}

static caprecap_status fit_binomial(cr_job *job)
{
    static const cr_bayes_model model = {CR_DATA_TALLY,     false,         read_first,  sum_binomial,
                                         binomial_quantile, start_at_mode, sweep_closed};

    cr_warn(job->warnings, CR_FEW_RECAPTURES,
            "one sample says next to nothing about N, so this result reports the prior more than the "
            "data; with recaptures, use 'bayes-closed'");
    if (job->data->occasions > 1) {
        cr_warn(job->warnings, CR_UNRELIABLE_ESTIMATE,
                "only the first sample is used, so N and its limits may lie below the number of animals seen in all");
    }
    return cr_bayes_fit(job, &model);
}

static caprecap_status fit_closed(cr_job *job)
{
    static const cr_bayes_model model = {CR_DATA_TALLY, false, read_all, sum_closed, NULL, start_at_mode, sweep_closed};
    return cr_bayes_fit(job, &model);
}

static caprecap_status fit_darroch(cr_job *job)
{
    static const cr_bayes_model model = {CR_DATA_TALLY, true, read_all, sum_closed, NULL, start_at_mode, sweep_closed};
    return cr_bayes_fit(job, &model);
}

const cr_method cr_method_bayes_binomial = {
    .name = "bayes-binomial",
    .summary = "Posterior of a population's size from one sample",
    .assumptions = "Every animal has the same chance of being caught, and all values of that chance are equally "
                   "credible. Only the first sample is used.",
    .reference = "Marin, Capture-recapture experiments (lecture slides)",
    .estimates = "N, N_median, p",
    .needs = CR_DATA_TALLY,
    .least_occasions = 1,
    .takes_catches = true,
    .takes_counts = true,
    .options = cr_bayes_options,
    .fit = fit_binomial,
};

const cr_method cr_method_bayes_closed = {
    .name = "bayes-closed",
    .summary = "Posterior of a closed population's size, with one chance of capture",
    .assumptions = "No animal is born, dies or moves in or out. Every animal has the same chance of being caught, on "
                   "every occasion. Marks are neither lost nor missed.",
    .reference = "Marin, Capture-recapture experiments (lecture slides)",
    .estimates = "N, N_median, p",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .takes_counts = true,
    .options = cr_bayes_options,
    .fit = fit_closed,
};

const cr_method cr_method_bayes_darroch = {
    .name = "bayes-darroch",
    .summary = "Posterior of a closed population's size, with samples of any size",
    .assumptions = "No animal is born, dies or moves in or out. On each occasion, all animals have the same chance of "
                   "being caught. Marks are neither lost nor missed.",
    .reference = "Darroch (1958), Biometrika 45: 343-359; Marin, Capture-recapture experiments (lecture slides)",
    .estimates = "N, N_median, p",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .takes_counts = true,
    .options = cr_bayes_options,
    .fit = fit_darroch,
};
