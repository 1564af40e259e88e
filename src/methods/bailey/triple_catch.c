/* The triple catch: size, survival and births from three occasions. Bailey (1952), eqs. 24 to 27. */
#include <math.h>

#include "methods/bailey/trellis.h"

static const char *const NO_A = "no animal of the first release was in the second catch, so neither N nor births can "
                                "be estimated; use N_adjusted";
static const char *const NO_B = "no animal of the first release was in the third catch, so nothing can be estimated";
static const char *const NO_C = "no animal of the second release was in the third catch, so neither N nor survival "
                                "can be estimated";

/* The first release gave a of the second catch and b of the third, and the second release c of the third. These are
 * Bailey's n21, n31 and n32. */
static void fit_group(const cr_trellis *trellis)
{
    const double a = cr_recaptures(trellis, 0, 1);
    const double b = cr_recaptures(trellis, 0, 2);
    const double c = cr_recaptures(trellis, 1, 2);
    const double s1 = trellis->s[0];
    const double s2 = trellis->s[1];
    const double n2 = trellis->n[1];
    const double n3 = trellis->n[2];
    const double T1 = trellis->t[1] - trellis->t[0];
    const double T2 = trellis->t[2] - trellis->t[1];

    const cr_size_estimate N = {
        .value = s2 * n2 * b / (a * c),                        /* eq. 24 */
        .relative_variance = (1 / a - 1 / n2) + 1 / b + 1 / c, /* eq. 25 */
        .reason = b == 0   ? NO_B
                  : c == 0 ? NO_C
                           : NO_A,
    };
    /* The second term of eq. 27 over the first, as a logarithm, since their difference cancels in large samples. */
    const double log_ratio = (log1p(1 / (n2 + 1)) - log1p(1 / (a + 1))) + log1p(-1 / b) - log1p(1 / (c + 1));
    const cr_size_estimate adjusted = {
        .value = s2 * (n2 + 1) * b / ((a + 1) * (c + 1)), /* eq. 26 */
        .relative_variance = -expm1(log_ratio),
        .reason = b == 0 ? NO_B : "no animal was marked on the second occasion, so N_adjusted cannot be estimated",
    };
    const cr_log_estimate phi = {
        .logarithm = log(s2 * b / (s1 * c)) / T1,
        .variance = (1 / b + 1 / c) / (T1 * T1),
        .reason = b == 0 ? NO_B : NO_C,
    };
    const cr_log_estimate dilution = {
        .logarithm = log(a * n3 / (n2 * b)) / T2,
        .variance = ((1 / a - 1 / n2) + (1 / b - 1 / n3)) / (T2 * T2),
        .reason = b == 0 ? NO_B : NO_A,
    };

    cr_add_size(trellis, "N", 1, N);
    cr_add_size(trellis, "N_adjusted", 1, adjusted);
    cr_add_survival(trellis, 0, 1, phi);
    cr_add_dilution(trellis, 1, 2, dilution);
}

static caprecap_status fit_triple_catch(cr_job *job)
{
    return cr_for_each_trellis(job, fit_group);
}

const cr_method cr_method_triple_catch = {
    .name = "triple-catch",
    .summary = "Size, survival and births from three occasions",
    .assumptions = CR_BAILEY_ASSUMPTIONS "Survival is that of the first interval, and births are those of the second.",
    .reference = CR_BAILEY_PAPER ", eqs. 24 to 27",
    .estimates = "N, N_adjusted, phi, death_rate, dilution, birth_rate",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 3,
    .most_occasions = 3,
    .options = cr_trellis_options,
    .fit = fit_triple_catch,
};
