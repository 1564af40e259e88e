/* Fisher and Ford's (1947) trellis: constant survival, and the size of the population on each occasion. Bailey (1952)
 * describes it without variances; these come from the likelihood of the recaptured marks' ages. */
#include <math.h>

#include "methods/bailey/marks.h"

/* Bailey's eqs. 3 and 4, with the marks alive in place of those released. */
static cr_size_estimate adjusted_size(const cr_trellis *trellis, size_t j, cr_marks marks, cr_log_estimate theta)
{
    const double n = trellis->n[j];
    const double m = trellis->m[j];

    return (cr_size_estimate){
        .value = n == 0 ? NAN : (n + 1) / (m + 1) * exp(marks.log_count),
        .relative_variance = (n - m) / ((n + 1) * (m + 2)) + marks.mean_age * marks.mean_age * theta.variance,
        .reason = isnan(theta.logarithm) ? theta.reason
                  : n == 0               ? "N_adjusted cannot be estimated on an occasion without a catch"
                                         : "N_adjusted cannot be estimated on an occasion with no marks at large",
    };
}

static void add_sizes(const cr_trellis *trellis, const char *name, cr_log_estimate theta,
                      cr_size_estimate (*size)(const cr_trellis *, size_t, cr_marks, cr_log_estimate))
{
    cr_marks marks = CR_NO_MARKS;

    for (size_t j = 1; j < trellis->occasions; j++) {
        marks = cr_marks_advance(trellis, marks, j, theta.logarithm);
        cr_add_size(trellis, name, j, size(trellis, j, marks, theta));
    }
}

static void fit_group(const cr_trellis *trellis)
{
    const cr_log_estimate theta = cr_estimate_survival(trellis, 1);

    add_sizes(trellis, "N", theta, cr_size_from_marks);
    add_sizes(trellis, "N_adjusted", theta, adjusted_size);
    cr_add_survival(trellis, 0, trellis->occasions - 1, theta);
}

static caprecap_status fit_fisher_ford(cr_job *job)
{
    return cr_for_each_trellis(job, fit_group);
}

const cr_method cr_method_fisher_ford = {
    .name = "fisher-ford",
    .summary = "Constant survival and the size on each occasion, from a trellis of recaptures",
    .assumptions = CR_BAILEY_ASSUMPTIONS "Survival per unit of time is constant. Births and arrivals may vary freely.",
    .reference = "Fisher and Ford (1947), Heredity 1: 143-174; " CR_BAILEY_PAPER,
    .estimates = "N, N_adjusted, phi, death_rate",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 3,
    .options = cr_trellis_options,
    .fit = fit_fisher_ford,
};
