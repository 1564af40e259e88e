/* The size of a closed population from a series of samples, by Schnabel (1938) and by Schumacher and Eschmeyer (1943).
 * Both estimate 1 / N, which is nearer to normal than N is. */
#include <math.h>

#include "methods/closed/tally.h"
#include "numeric/distribution.h"

static const cr_option schnabel_ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "poisson|wald",
    .fallback = "poisson",
    .help = "kind of confidence limits; wald ones, taken on 1/N, need many recaptures",
};

static const cr_option schnabel_correction_option = {
    .name = "correction",
    .type = CR_OPTION_CHOICE,
    .value = "none|chapman",
    .fallback = "none",
    .help = "chapman adds 1 to the recaptures, which lessens the bias",
};

static const cr_option regression_ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "t",
    .fallback = "t",
    .help = "kind of confidence limits: Student's t, taken on 1/N",
};

static const cr_option regression_correction_option = {
    .name = "correction",
    .type = CR_OPTION_CHOICE,
    .value = "none",
    .fallback = "none",
    .help = "this method has no correction for bias; 'schnabel' has",
};

static const char *const NO_RECAPTURES =
    "no marked animal was recaptured, so N has no finite estimate; mark or catch more, or add occasions";

/* N where 1 / N has the standard error s, with limits at `quantile` of those. */
static cr_estimate from_reciprocal(double N, double s, double quantile, double D)
{
    cr_estimate estimate = cr_abundance(N, pow(N * N * s, 2), D);

    estimate.lower = 1 / (1 / N + quantile * s);
    estimate.upper = 1 / N <= quantile * s ? INFINITY : 1 / (1 / N - quantile * s);
    return estimate;
}

/* The sum of n M, which is N times the recaptures to be expected. */
static caprecap_status sum_chances(cr_job *job, const cr_closed_tally *tally, double *S)
{
    *S = 0;
    for (size_t j = 0; j < tally->occasions; j++) {
        *S += tally->n[j] * tally->M[j];
    }
    if (*S == 0) {
        return cr_fail_at(
            job->error, CR_TOO_FEW_ANIMALS, cr_group_spot(job->data, tally->group),
            "%snothing was caught while marked animals were at large, so none could be recaptured; if the "
            "animals were taken out, use 'removal'",
            cr_group_prefix(job, tally->group));
    }
    return CAPRECAP_OK;
}

static caprecap_status fit_schnabel_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    const double R = tally->R + cr_option_is(job->options, &schnabel_correction_option, "chapman");
    const double tail = (1 - job->level) / 2;
    double S = 0;

    (void)context;
    const caprecap_status status = sum_chances(job, tally, &S);
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_estimate N = R == 0 ? cr_undefined(NO_RECAPTURES) : from_reciprocal(S / R, sqrt(R) / S, job->z, tally->D);
    if (cr_option_is(job->options, &schnabel_ci_option, "poisson")) {
        N.lower = S / cr_gamma_quantile(1 - tail, tally->R + 1);
        N.upper = S / cr_gamma_quantile(tail, tally->R);
    }
    if (tally->R == 0 && R > 0) {
        cr_warn_of_group(job, CR_FEW_RECAPTURES, tally->group,
                         "no marked animal was recaptured, so this estimate says little; report the lower limit of N");
    }
    cr_add_abundance(job, tally->group, N, tally->D);
    return CAPRECAP_OK;
}

/* The regression through the origin of the marked share m / n on M, weighted by n, has the slope 1 / N. */
static cr_estimate regress(cr_job *job, const cr_closed_tally *tally)
{
    double squares = 0;
    double products = 0;
    double residuals = 0;
    double df = -1;

    for (size_t j = 0; j < tally->occasions; j++) {
        squares += tally->n[j] * tally->M[j] * tally->M[j];
        products += tally->m[j] * tally->M[j];
    }
    const double N = squares / products;
    for (size_t j = 0; j < tally->occasions; j++) {
        if (tally->n[j] * tally->M[j] > 0) {
            residuals += pow(tally->m[j] - tally->n[j] * tally->M[j] / N, 2) / tally->n[j];
            df++;
        }
    }
    const double s = sqrt(residuals / (df * squares));
    if (df == 0 || s * N < 1e-14) {
        cr_warn_of_group(job, CR_NO_LIMITS, tally->group,
                         "this method takes its standard error from the scatter between occasions, and there is none; "
                         "for limits, use 'schnabel'");
        return cr_abundance(N, NAN, tally->D);
    }
    return from_reciprocal(N, s, cr_student_quantile(0.5 + job->level / 2, df), tally->D);
}

static caprecap_status fit_regression_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    double S = 0;

    (void)context;
    const caprecap_status status = sum_chances(job, tally, &S);
    if (status == CAPRECAP_OK) {
        cr_add_abundance(job, tally->group, tally->R == 0 ? cr_undefined(NO_RECAPTURES) : regress(job, tally),
                         tally->D);
    }
    return status;
}

static caprecap_status fit_schnabel(cr_job *job)
{
    cr_report_choice(job, &schnabel_ci_option);
    return cr_for_each_tally(job, fit_schnabel_group, NULL);
}

static caprecap_status fit_regression(cr_job *job)
{
    cr_report_choice(job, &regression_ci_option);
    return cr_for_each_tally(job, fit_regression_group, NULL);
}

#define EQUAL_CHANCES                                                                                                  \
    CR_CLOSED_POPULATION "On any one occasion all animals, marked or not, are equally likely to be caught."

const cr_method cr_method_schnabel = {
    .name = "schnabel",
    .summary = "Size of a closed population from a series of samples",
    .assumptions = EQUAL_CHANCES,
    .reference = "Schnabel (1938), Amer. Math. Monthly 45: 348-352",
    .estimates = "N",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&schnabel_ci_option, &schnabel_correction_option, NULL},
    .fit = fit_schnabel,
};

const cr_method cr_method_schumacher_eschmeyer = {
    .name = "schumacher-eschmeyer",
    .summary = "Size of a closed population from a series of samples, by regression",
    .assumptions = EQUAL_CHANCES,
    .reference = "Schumacher and Eschmeyer (1943), J. Tenn. Acad. Sci. 18: 228-249",
    .estimates = "N",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&regression_ci_option, &regression_correction_option, NULL},
    .fit = fit_regression,
};
