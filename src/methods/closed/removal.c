/* The size of a closed population from the fall in the catch of new animals, at equal effort: Zippin (1956, 1958), and
 * Carle and Strub (1978). */
#include <float.h>
#include <math.h>

#include "methods/closed/fit.h"
#include "numeric/root.h"
#include "numeric/special.h"

static const cr_option estimator_option = {
    .name = "estimator",
    .type = CR_OPTION_CHOICE,
    .value = "zippin|carle-strub",
    .fallback = "zippin",
    .help = "Zippin's rule, which is near the maximum likelihood, or Carle and Strub's weighted form, which is "
            "steadier for small catches",
};

typedef struct catches {
    size_t occasions;
    double D;
    double X;
} catches;

/* Whether (N + 1/2) (1 - p)^K < N - D + 1/2, where p = D / (K N - X): Zippin's rule for being past the peak. With
 * little depletion the terms of first order all but cancel, so they are summed apart, exactly. */
static bool is_past_zippin(void *context, double N)
{
    const catches *c = context;
    const double K = (double)c->occasions;
    const double unseen = N - c->D + 0.5;
    const double chances = K * N - c->X;
    const double first_order = c->D * (K * c->D - c->X - K / 2) / (unseen * chances);

    return first_order + cr_log1p_rest(c->D / unseen) + K * cr_log1p_rest(-c->D / chances) < 0;
}

/* Whether the likelihood, averaged over a uniform p, has begun to fall. */
static bool is_past_carle_strub(void *context, double N)
{
    const catches *c = context;
    const double K = (double)c->occasions;
    double sum = log1p(c->D / (N - c->D + 1));

    for (size_t i = 0; i < c->occasions; i++) {
        sum += log1p(-(c->D + 1) / (K * N - c->X + 2 + (double)i));
    }
    return sum < -4 * DBL_EPSILON * c->D / N; /* Small catches can tie exactly, and a tie is no fall. */
}

/* sinh x - x */
static double sinh_rest(double x)
{
    const double y = x * x;
    return x > 0.05 ? sinh(x) - x : x * y / 6 * (1 + y / 20 * (1 + y / 42 * (1 + y / 72)));
}

/* Zippin's divisor (1 - q^K)^2 - (K p)^2 q^(K - 1), as a product that does not cancel when p is small. */
static double variance_divisor(double K, double p)
{
    const double x = -log1p(-p) / 2;

    if (K * x > 1) {
        return pow(expm1(-2 * K * x), 2) - K * K * p * p * pow(1 - p, K - 1);
    }
    return 4 * exp(-2 * K * x) * (sinh_rest(K * x) - K * sinh_rest(x)) * (sinh(K * x) + K * sinh(x));
}

/* Those of model Mb, widened to hold the estimate. */
static caprecap_status add_profile_limits(cr_job *job, const cr_closed_tally *tally, cr_estimate *N)
{
    const cr_closed_form form = {.behaviour = true};
    cr_closed_model model;

    const caprecap_status status =
        cr_closed_model_init(job, tally, form, (cr_closed_fixes){NULL, NULL, NAN}, job->arena, &model);
    if (status == CAPRECAP_OK) {
        const cr_closed_fit fit = cr_closed_maximise(&model, NULL);
        cr_closed_limits(&fit, job->z * job->z / 2, N);
        N->lower = fmin(N->lower, N->value);
        N->upper = fmax(N->upper, N->value);
    }
    return status;
}

static void add_estimates(cr_job *job, const cr_closed_tally *tally, cr_estimate N, cr_estimate p)
{
    cr_add_abundance(job, tally->group, N, tally->D);
    for (size_t j = 0; j < tally->occasions; j++) {
        cr_add_estimate(job->result, "p", j + 1, cr_group_name(job->data, tally->group), p);
    }
}

static caprecap_status fit_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    const double K = (double)tally->occasions;
    const bool zippin = cr_option_is(job->options, &estimator_option, "zippin");
    const bool depleted = cr_is_depleted(K, tally->D, tally->X);
    catches c = {tally->occasions, tally->D, tally->X};
    caprecap_status status = CAPRECAP_OK;

    (void)context;
    const double size =
        zippin && !depleted ? INFINITY : cr_least_whole(zippin ? is_past_zippin : is_past_carle_strub, &c, c.D, 1e40);
    if (isinf(size)) {
        add_estimates(job, tally,
                      cr_undefined("the catches of new animals do not fall over the occasions, so N has no finite "
                                   "estimate; go on catching, with equal effort"),
                      cr_undefined("this cannot be estimated without N"));
        return CAPRECAP_OK;
    }
    const double p = c.D / (K * size - c.X);
    const double log_Q = K * log1p(-p); /* Of never being caught. */
    const double common = -expm1(log_Q) / variance_divisor(K, p);
    cr_estimate N =
        cr_normal_limits(job, &cr_profile_ci_option, cr_abundance(size, size * exp(log_Q) * common, c.D), c.D);
    if (!depleted) {
        cr_warn_of_group(job, CR_UNRELIABLE_ESTIMATE, tally->group,
                         "the catches of new animals do not fall over the occasions, so this estimate reflects the "
                         "method's weighting and not the data; do not rely on it");
    } else if (cr_option_is(job->options, &cr_profile_ci_option, "profile")) {
        status = add_profile_limits(job, tally, &N);
    }
    add_estimates(job, tally, N, cr_capture_probability(job, p, p * sqrt((1 - p) * common / size)));
    return status;
}

static caprecap_status fit_removal(cr_job *job)
{
    cr_report_choice(job, &cr_profile_ci_option);
    return cr_for_each_tally(job, fit_group, NULL);
}

const cr_method cr_method_removal = {
    .name = "removal",
    .summary = "Size of a closed population from falling catches at equal effort",
    .assumptions = "No animal is born, dies, arrives or leaves during the study. Each animal that is caught is taken "
                   "out, or is known again by a mark. All others are equally likely to be caught, on every occasion.",
    .reference = "Zippin (1956), Biometrics 12: 163-189; Carle and Strub (1978), Biometrics 34: 621-630",
    .estimates = "N, p",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .takes_catches = true,
    .options = (const cr_option *const[]){&estimator_option, &cr_profile_ci_option, NULL},
    .fit = fit_removal,
};
