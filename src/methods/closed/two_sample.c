/* The size of a closed population from two samples. Equations are those of Bailey (1952), J. Anim. Ecol. 21. */
#include <math.h>

#include "methods/closed/hypergeometric.h"
#include "methods/closed/tally.h"
#include "numeric/distribution.h"

/* Of n animals caught, r are among the a marked earlier. */
typedef struct samples {
    double a;
    double n;
    double r;
    double D; /* Distinct animals, less any that were not released from the first sample. */
} samples;

typedef struct estimator {
    cr_estimate (*abundance)(samples s);
    void (*exact_limits)(samples s, double tail, cr_estimate *N);
    bool inverse;    /* Catching went on until r marked animals had been found. */
    bool reciprocal; /* Whether to give 1 / N as well. */
} estimator;

static const cr_option ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "exact|wald|lognormal",
    .fallback = "exact",
    .help = "kind of confidence limits; with few recaptures only exact ones keep their level",
};

static const cr_option *const options[] = {&ci_option, NULL};

static cr_estimate petersen_abundance(samples s)
{
    if (s.r == 0) {
        return cr_undefined("no marked animal was recaptured, so N has no finite estimate; mark or catch more, or "
                            "report its exact lower limit");
    }
    const double N = s.a * s.n / s.r;                                       /* eq. 1 */
    const double var_N = s.a * s.a * s.n * (s.n - s.r) / (s.r * s.r * s.r); /* eq. 2 */
    return cr_abundance(s.r == fmin(s.a, s.n) ? s.D : N, var_N, s.D);
}

/* Chapman (1951), with the variance of Seber (1970). */
static cr_estimate chapman_abundance(samples s)
{
    const double unseen = (s.a - s.r) * (s.n - s.r) / (s.r + 1);
    return cr_abundance(s.D + unseen, unseen * (s.a + 1) * (s.n + 1) / ((s.r + 1) * (s.r + 2)), s.D);
}

static cr_estimate bailey_abundance(samples s)
{
    const double N = s.a * ((s.n + 1) / (s.r + 1));                       /* eq. 3 */
    const double var_N = N * s.a * (s.n - s.r) / ((s.r + 1) * (s.r + 2)); /* eq. 4 */
    return cr_abundance(s.a <= s.r + 1 ? s.D : N, var_N, s.D);
}

static cr_estimate inverse_abundance(samples s)
{
    const double N = s.n / s.r * (s.a + 1) - 1;                                     /* eq. 6 */
    const double var_N = (s.a - s.r + 1) * (N + 1) * (N - s.a) / (s.r * (s.a + 2)); /* eq. 7 */
    return cr_abundance(N, var_N, s.D);
}

static void hypergeometric_limits(samples s, double tail, cr_estimate *N)
{
    N->lower = cr_hypergeometric_lower(s.a, s.n, s.r, tail);
    N->upper = cr_hypergeometric_upper(s.a, s.n, s.r, tail);
}

/* It takes n or more draws to find r marks just when the first n - 1 hold fewer than r. */
static void inverse_limits(samples s, double tail, cr_estimate *N)
{
    N->lower = cr_hypergeometric_lower(s.a, s.n - 1, s.r - 1, tail);
    N->upper = cr_hypergeometric_upper(s.a, s.n, s.r, tail);
}

/* Clopper and Pearson's (1934) limits for the marked share, since Bailey takes the second sample as binomial. */
static void binomial_limits(samples s, double tail, cr_estimate *N)
{
    N->lower = s.r == s.n ? s.a : s.a / cr_beta_quantile(1 - tail, s.r + 1, s.n - s.r);
    N->upper = s.r == 0 ? INFINITY : s.a / cr_beta_quantile(tail, s.r, s.n - s.r + 1);
}

static cr_estimate reciprocal(samples s, cr_estimate N)
{
    const double y = s.r / (s.a * s.n); /* eq. 5 */
    cr_estimate estimate = cr_estimated(y, y * ((s.n - s.r) / s.n) / (s.a * s.n));

    if (s.r == 0 || s.r == s.n) {
        estimate = cr_boundary(y, s.r == 0 ? "no animal of the second sample was marked"
                                           : "every animal of the second sample was marked");
    }
    estimate.lower = 1 / N.upper;
    estimate.upper = 1 / N.lower;
    return estimate;
}

static caprecap_status fit_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    enum { FEW_RECAPTURES = 7 }; /* Robson and Regier (1964). */
    const estimator *method = context;
    const samples s = {tally->M[1], tally->n[1], tally->m[1], tally->M[1] + tally->n[1] - tally->m[1]};

    if (s.a == 0 || s.n == 0) {
        return cr_fail_at(job->error, CR_TOO_FEW_ANIMALS, cr_group_spot(job->data, tally->group),
                          "%sno animal was %s; '%s' needs animals in both samples", cr_group_prefix(job, tally->group),
                          s.a == 0 ? "marked and released on occasion 1" : "caught on occasion 2", job->method);
    }
    if (method->inverse && s.r == 0) {
        return cr_fail_at(job->error, CR_TOO_FEW_ANIMALS, cr_group_spot(job->data, tally->group),
                          "%sno animal was recaptured, but inverse sampling goes on until a chosen number are; if the "
                          "catch was not made that way, use 'chapman'",
                          cr_group_prefix(job, tally->group));
    }
    cr_estimate N = cr_normal_limits(job, &ci_option, method->abundance(s), s.D);
    if (cr_option_is(job->options, &ci_option, "exact")) {
        method->exact_limits(s, (1 - job->level) / 2, &N);
    }
    if (s.r < FEW_RECAPTURES && !method->inverse && N.status == CR_OK) {
        cr_warn_of_group(job, CR_FEW_RECAPTURES, tally->group,
                         s.r == 0
                             ? "no marked animal was recaptured, so this estimate says little; report the exact "
                               "lower limit of N"
                             : "with fewer than 7 recaptures the estimate may be well off; report its exact limits");
    }
    if (tally->D > s.D) {
        cr_warn_of_group(job, CR_LOSSES_IGNORED, tally->group,
                         "N and its limits leave out the animals that were not released on occasion 1; add them for "
                         "the number before it, or use 'closed --model Mt', which counts them");
    }
    N = cr_add_abundance(job, tally->group, N, s.D);
    if (method->reciprocal) {
        cr_add_estimate(job->result, "reciprocal_N", 0, cr_group_name(job->data, tally->group), reciprocal(s, N));
    }
    return CAPRECAP_OK;
}

static caprecap_status fit_with(cr_job *job, estimator method)
{
    cr_report_choice(job, &ci_option);
    return cr_for_each_tally(job, fit_group, &method);
}

static caprecap_status fit_petersen(cr_job *job)
{
    return fit_with(job, (estimator){petersen_abundance, hypergeometric_limits, .reciprocal = true});
}

static caprecap_status fit_chapman(cr_job *job)
{
    return fit_with(job, (estimator){chapman_abundance, hypergeometric_limits, .inverse = false});
}

static caprecap_status fit_bailey(cr_job *job)
{
    return fit_with(job, (estimator){bailey_abundance, binomial_limits, .inverse = false});
}

static caprecap_status fit_inverse(cr_job *job)
{
    return fit_with(job, (estimator){inverse_abundance, inverse_limits, .inverse = true});
}

#define TWO_SAMPLES                                                                                                    \
    .needs = CR_DATA_TALLY, .least_occasions = 2, .most_occasions = 2, .takes_counts = true, .options = options
#define WELL_MIXED CR_CLOSED_POPULATION "Marked and unmarked animals are equally likely to be in the second sample."

const cr_method cr_method_petersen = {
    .name = "petersen",
    .summary = "Size of a closed population from two samples (Lincoln-Petersen)",
    .assumptions = WELL_MIXED,
    .reference = "Bailey (1952), J. Anim. Ecol. 21: 120-127, eqs. 1, 2 and 5",
    .estimates = "N, reciprocal_N",
    TWO_SAMPLES,
    .fit = fit_petersen,
};

const cr_method cr_method_chapman = {
    .name = "chapman",
    .summary = "Size of a closed population from two samples, nearly unbiased",
    .assumptions = WELL_MIXED " No animal is counted twice in one sample.",
    .reference = "Chapman (1951), Univ. Calif. Publ. Stat. 1: 131-160",
    .estimates = "N",
    TWO_SAMPLES,
    .fit = fit_chapman,
};

const cr_method cr_method_bailey = {
    .name = "bailey",
    .summary = "Size of a closed population from two samples, the second with replacement",
    .assumptions = WELL_MIXED " That sample is taken with replacement, or is a small part of the population.",
    .reference = "Bailey (1952), J. Anim. Ecol. 21: 120-127, eqs. 3 and 4",
    .estimates = "N",
    TWO_SAMPLES,
    .fit = fit_bailey,
};

const cr_method cr_method_bailey_inverse = {
    .name = "bailey-inverse",
    .summary = "Size of a closed population, catching until a chosen number are recaptured",
    .assumptions = WELL_MIXED " The number of recaptures at which to stop was chosen beforehand.",
    .reference = "Bailey (1952), J. Anim. Ecol. 21: 120-127, eqs. 6 and 7",
    .estimates = "N",
    TWO_SAMPLES,
    .fit = fit_inverse,
};
