/* The Bayesian model of an open population over three occasions.
 *
 * Of N animals, n1 are caught and marked. In each interval an animal leaves for good with the chance q, so that a2 and
 * then a3 of the marked ones remain. Of those, c2 and c3 are caught. Every capture has the chance p. */
#include "methods/bayes/bayes.h"
#include "methods/bayes/mixture.h"
#include "numeric/concave.h"
#include "numeric/special.h"

/* The exact sum costs n1^2. */
static const double MOST_MARKED = 2000;

static double second_catch(const cr_bayes *fit)
{
    return fit->counts->cells[1];
}

static double third_catch(const cr_bayes *fit)
{
    return fit->counts->cells[2];
}

static caprecap_status read_open(cr_bayes *fit)
{
    fit->D = fit->counts->released[0];
    fit->C = fit->D + second_catch(fit) + third_catch(fit);
    fit->tail = fit->C - fit->D + 1 + fit->s;
    fit->probability_count = 2;
    fit->probabilities[0] = (cr_bayes_probability){.name = "p", .end = 3};
    fit->probabilities[1] = (cr_bayes_probability){.name = "q", .end = 2};
    if (!fit->gibbs && fit->D > MOST_MARKED) {
        return cr_fail_at(
            fit->job->error, CR_TOO_LARGE, cr_group_spot(fit->job->data, fit->group),
            "%sthe exact sum of 'bayes-open' has a limit of %.0f animals marked on the first occasion, and "
            "these data have %.0f; use --sampler gibbs",
            cr_group_prefix(fit->job, fit->group), MOST_MARKED, fit->D);
    }
    return CAPRECAP_OK;
}

/* Both p and q integrate out as beta functions. N then meets the pair (a2, a3) only through A = a2 + a3. */
typedef struct sums {
    size_t n1;
    size_t c2;
    size_t c3;
    size_t least_A;
    double *log_factorial;
    double *log_W;       /* For each A, as are the next two: the total weight of its pairs. */
    double *share;       /* Its probability given the last N that was weighed. */
    double *probability; /* Its posterior. */
} sums;

static size_t least_a3(const sums *open, size_t A)
{
    return A > open->n1 + open->c3 ? A - open->n1 : open->c3;
}

static size_t most_a3(const sums *open, size_t A)
{
    return A / 2 < A - open->c2 ? A / 2 : A - open->c2;
}

/* The four binomial coefficients, and the integral over q. */
static double log_pair_weight(const sums *open, size_t A, size_t a3)
{
    const double *lf = open->log_factorial;
    const size_t a2 = A - a3;

    return lf[a2] - lf[open->n1 - a2] - lf[a2 - open->c2] - lf[a2 - a3] - lf[a3 - open->c3] + lf[open->n1 - a3] +
           lf[A] - lf[open->n1 + a2 + 1];
}

/* Replaces logarithms with shares of their total, and returns its logarithm. Shares below 1e-18 become 0. */
static double share_out(double *terms, size_t count)
{
    double top = -INFINITY;
    double total = 0;

    for (size_t i = 0; i < count; i++) {
        top = terms[i] > top ? terms[i] : top;
    }
    for (size_t i = 0; i < count; i++) {
        terms[i] = terms[i] > top - 42 ? exp(terms[i] - top) : 0;
        total += terms[i];
    }
    const double scale = 1 / total;
    for (size_t i = 0; i < count; i++) {
        terms[i] *= scale;
    }
    return top + log(total);
}

/* Leaves the probability of each a3, given A, in `share`, and returns the logarithm of their total weight. */
static double weigh_pairs(const sums *open, size_t A)
{
    const size_t first = least_a3(open, A);
    const size_t last = most_a3(open, A);

    for (size_t a3 = first; a3 <= last; a3++) {
        open->share[a3] = log_pair_weight(open, A, a3);
    }
    return share_out(open->share + first, last - first + 1);
}

/* The sum over A of W(A) N! (N + A - C)! / ((N - n1)! (N + A + 1)!). */
static double open_log_weight(void *context, double unseen)
{
    const cr_bayes *fit = context;
    const sums *open = fit->state;
    const double N = fit->D + unseen;
    double fall = 0;

    for (size_t A = open->least_A; A <= 2 * open->n1; A++) {
        const double misses = N + (double)A - fit->C;
        open->share[A] = open->log_W[A] + fall;
        fall += log((misses + 1) / (misses + fit->C + 2));
    }
    return share_out(open->share + open->least_A, 2 * open->n1 - open->least_A + 1) + cr_log_falling(N, fit->D) -
           cr_log_falling(N + (double)open->least_A + 1, fit->C + 1) - fit->s * log(N);
}

/* Given N and A, p is Beta(C + 1, N + A - C + 1). This also gathers the posterior of A. */
static void mix_capture(cr_bayes *fit, double unseen, double probability, cr_mixture *mixture)
{
    const sums *open = fit->state;
    size_t bin = CR_NONE;
    double binned = 0;

    open_log_weight(fit, unseen);
    for (size_t A = open->least_A; A <= 2 * open->n1; A++) {
        const double weight = probability * open->share[A];
        const double b = fit->D + unseen + (double)A - fit->C + 1;
        if (weight < 1e-18) {
            continue;
        }
        if (b > 1.002 * binned) {
            bin = cr_mixture_bin(mixture, fit->C + 1, b);
            binned = b;
        }
        cr_mixture_add(mixture, bin, weight, fit->C + 1, b);
        open->probability[A] += weight;
    }
}

/* Given the pair, q is Beta(n1 - a3 + 1, A + 1). */
static cr_estimate summarise_leaving(const cr_bayes *fit)
{
    const sums *open = fit->state;
    cr_mixture mixture = {.index.arena = fit->arena};

    for (size_t A = open->least_A; A <= 2 * open->n1; A++) {
        weigh_pairs(open, A);
        for (size_t a3 = least_a3(open, A); a3 <= most_a3(open, A); a3++) {
            const double weight = open->probability[A] * open->share[a3];
            const double a = (double)(open->n1 - a3 + 1);
            if (weight > 1e-18) {
                cr_mixture_add(&mixture, cr_mixture_bin(&mixture, a, (double)A + 1), weight, a, (double)A + 1);
            }
        }
    }
    return cr_mixture_estimate(&mixture, fit->job->level);
}

static sums *start_sums(const cr_bayes *fit)
{
    const size_t size = 2 * (size_t)fit->D + 2;
    sums *open = cr_alloc(fit->arena, 1, sizeof *open);
    double *block = cr_doubles(fit->arena, 4 * size);

    if (open == NULL || block == NULL) {
        return NULL;
    }
    *open = (sums){
        .n1 = (size_t)fit->D,
        .c2 = (size_t)second_catch(fit),
        .c3 = (size_t)third_catch(fit),
        .least_A = (size_t)(fmax(second_catch(fit), third_catch(fit)) + third_catch(fit)),
        .log_factorial = block,
        .log_W = block + size,
        .share = block + 2 * size,
        .probability = block + 3 * size,
    };
    for (size_t k = 0; k < size; k++) {
        open->log_factorial[k] = cr_log_gamma((double)k + 1);
    }
    for (size_t A = open->least_A; A <= 2 * open->n1; A++) {
        open->log_W[A] = weigh_pairs(open, A);
    }
    return open;
}

static caprecap_status sum_open(cr_bayes *fit, cr_posterior *posterior)
{
    cr_mixture mixture = {.index.arena = fit->arena};

    fit->state = start_sums(fit);
    const caprecap_status status =
        fit->state == NULL ? cr_fail_memory(fit->job->error) : cr_bayes_sum(fit, open_log_weight, posterior);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t c = 0; c < posterior->cell_count; c++) {
        const cr_posterior_cell *cell = &posterior->cells[c];
        const double done = cr_bayes_done(fit, (double)c / (double)posterior->cell_count);
        if (c % 64 == 0 && !cr_progress(fit->job->options, done)) {
            return cr_fail_cancelled(fit->job->error);
        }
        for (size_t node = 0; node < CR_CELL_NODES; node++) {
            if (cell->probability[node] > 1e-16) {
                mix_capture(fit, cell->node[node], cell->probability[node], &mixture);
            }
        }
    }
    fit->probabilities[0].estimate = cr_mixture_estimate(&mixture, fit->job->level);
    fit->probabilities[1].estimate = summarise_leaving(fit);
    return CAPRECAP_OK;
}

/* The sampler's state: r1 = n1 - a2 and r2 = a2 - a3 marked animals left in the two intervals. Given the rest, r1 has
 * the weight (n1 - r1)! odds^r1 / (r1! (n1 - c2 - r1)! (n1 - r2 - c3 - r1)!). */
typedef struct departures {
    double r1;
    double r2;
    double n1;
    double unseen_second; /* n1 - c2 */
    double unseen_third;  /* n1 - r2 - c3 */
    double odds;
} departures;

static double departures_ratio(const void *context, double r1)
{
    const departures *left = context;
    return left->odds * (left->unseen_second - r1) * (left->unseen_third - r1) / ((r1 + 1) * (left->n1 - r1));
}

static double departures_log_ratio(const void *context, double low, double high)
{
    const departures *left = context;
    const double steps = high - low;

    return steps * log(left->odds) + cr_log_falling(left->unseen_second - low, steps) +
           cr_log_falling(left->unseen_third - low, steps) - cr_log_falling(high, steps) -
           cr_log_falling(left->n1 - low, steps);
}

static void start_open(cr_bayes *fit, double *draw)
{
    fit->state = cr_alloc(fit->arena, 1, sizeof(departures));
    draw[0] = fmin(fit->D, fit->max_n - fit->D);
}

static void sweep_open(cr_bayes *fit, cr_random *random, double *draw)
{
    departures *left = fit->state;
    const double n1 = fit->D;
    const double A = 2 * (n1 - left->r1) - left->r2;
    const cr_beta_chance p = cr_draw_chance(random, fit->C + 1, draw[0] + (n1 + A - fit->C) + 1);
    const cr_beta_chance q = cr_draw_chance(random, left->r1 + left->r2 + 1, A + 1);
    const double missed = q.no * p.no; /* The chance to stay, and not be caught. */

    draw[0] = cr_draw_unseen(fit, random, p.no / p.yes);
    draw[1] = p.yes;
    draw[2] = q.yes;
    left->n1 = n1;
    left->unseen_second = n1 - second_catch(fit);
    left->unseen_third = n1 - left->r2 - third_catch(fit);
    left->odds = q.yes / (missed * missed);
    const double most = fmin(left->unseen_second, left->unseen_third);
    left->r1 = cr_random_log_concave(random, (cr_log_concave){most, departures_ratio, departures_log_ratio, left});
    left->r2 = cr_random_binomial(random, n1 - left->r1 - third_catch(fit), q.yes / (q.yes + missed));
}

static caprecap_status fit_open(cr_job *job)
{
    static const cr_bayes_model model = {CR_DATA_BATCH, false, read_open, sum_open, NULL, start_open, sweep_open};

    if (!cr_has_equal_intervals(job->data)) {
        cr_warn(job->warnings, CR_INTERVALS_ASSUMED,
                "the two intervals differ, but 'bayes-open' does not use their lengths: it gives an "
                "animal the same chance of leaving in each");
    }
    return cr_bayes_fit(job, &model);
}

const cr_method cr_method_bayes_open = {
    .name = "bayes-open",
    .summary = "Posterior of an open population's size and rate of leaving, from three occasions",
    .assumptions =
        "Every animal has the same chance of being caught on each occasion, and of dying or leaving for good "
        "in each interval. Only the animals marked on the first occasion are followed, and N is the size "
        "then. Marks are neither lost nor missed.",
    .reference = "Marin, Capture-recapture experiments (lecture slides)",
    .estimates = "N, N_median, p, q",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 3,
    .most_occasions = 3,
    .options = cr_bayes_options,
    .fit = fit_open,
};
