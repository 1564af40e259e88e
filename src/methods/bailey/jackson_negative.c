/* Jackson's negative method: several releases, and one catch at the end. Bailey (1952), eqs. 8 to 19. */
#include <math.h>

#include "methods/bailey/marks.h"

/* Of the n caught last, x are from the second release and y from the first. */
static cr_size_estimate adjusted_size(const cr_trellis *trellis)
{
    const double n = trellis->n[2];
    const double x = cr_recaptures(trellis, 1, 2);
    const double y = cr_recaptures(trellis, 0, 2);
    const double k = trellis->s[1] * trellis->s[1] / trellis->s[0];
    /* The second term of eq. 19 over the first, as a logarithm, since their difference cancels in large samples. */
    const double log_ratio = log1p(1 / (n + 1)) + log1p(-1 / y) - log1p(2 / (x + 1)) - log1p(2 / (x + 2));

    return (cr_size_estimate){
        .value = k * (n + 1) * y / ((x + 1) * (x + 2)), /* eq. 18 */
        .relative_variance = -expm1(log_ratio),
        .reason = "N_adjusted needs two releases, and an animal of the first among those caught last",
    };
}

static void fit_group(const cr_trellis *trellis)
{
    const size_t last = trellis->occasions - 1;
    const cr_log_estimate theta = cr_estimate_survival(trellis, last);
    cr_marks marks = CR_NO_MARKS;

    for (size_t j = 1; j <= last; j++) {
        marks = cr_marks_advance(trellis, marks, j, theta.logarithm);
    }
    cr_add_size(trellis, "N", last, cr_size_from_marks(trellis, last, marks, theta));
    if (cr_check_adjustable(trellis, last)) {
        cr_add_size(trellis, "N_adjusted", last, adjusted_size(trellis));
    }
    cr_add_survival(trellis, 0, last, theta);
}

static caprecap_status fit_negative(cr_job *job)
{
    return cr_for_each_trellis(job, fit_group);
}

const cr_method cr_method_jackson_negative = {
    .name = "jackson-negative",
    .summary = "Final size and constant survival, from several releases and one last catch",
    .assumptions = CR_BAILEY_ASSUMPTIONS "Survival per unit of time is constant. Births and arrivals may vary freely.",
    .reference = CR_BAILEY_PAPER ", eqs. 8 to 19",
    .estimates = "N, N_adjusted, phi, death_rate",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 3,
    .options = cr_trellis_options,
    .fit = fit_negative,
};
