/* Tests of whether a population was closed: that of Otis et al. (1978), and those of Stanley and Burnham (1999). */
#include <math.h>

#include "data/reduce.h"
#include "methods/closed/fit.h"
#include "methods/closed/frequencies.h"
#include "numeric/distribution.h"

typedef struct evidence {
    const double *frequencies;
    const double *spans; /* Laid out alike: the sum of those animals' occasions from first to last capture. */
    const cr_open_counts *open;
    double *seen_before; /* Room for one group. */
} evidence;

typedef struct chi_square {
    double statistic; /* NaN if there is none. */
    double df;
} chi_square;

/* Standard normal. It is negative where captures of the same animal lie closer together than chance would put them. */
static double otis_statistic(const double *f, const double *spans, size_t occasions)
{
    const double K = (double)occasions;
    double excess = 0;
    double variance = 0;

    for (size_t times = 2; times < occasions; times++) {
        const double k = (double)times;
        if (f[times] > 0) {
            excess += spans[times] / f[times] - (k - 1) * (K + 1) / (k + 1);
            variance += 2 * (K - k) * (k - 1) * (K + 1) / ((k + 2) * (k + 1) * (k + 1) * f[times]);
        }
    }
    return variance > 0 ? excess / sqrt(variance) : NAN;
}

/* The animals first caught after occasion j. */
static double later_animals(const cr_closed_tally *tally, size_t j)
{
    return tally->D - tally->M[j] - (tally->n[j] - tally->m[j]);
}

/* No recruitment against the Jolly-Seber model: are animals seen before as likely to be caught now as the others? */
static chi_square test_additions(const cr_closed_tally *tally, const cr_open_counts *open)
{
    chi_square test = {0, 0};

    for (size_t j = 1; j + 1 < tally->occasions; j++) {
        const double m = tally->m[j];
        const double z = open->z[j];
        const double u = tally->n[j] - m;
        const double v = later_animals(tally, j);
        const double total = m + z + u + v;
        if (total > 0 && fmin(m + z, u + v) * fmin(m + u, z + v) >= 2 * total) {
            test.statistic += total * pow(m * v - z * u, 2) / ((m + z) * (u + v) * (m + u) * (z + v));
            test.df++;
        }
    }
    test.statistic = test.df > 0 ? test.statistic : NAN;
    return test;
}

static double binomial_term(double count, double trials, double p, double q)
{
    return trials * p * q > 0 ? pow(count - trials * p, 2) / (trials * p * q) : NAN;
}

/* Model Mt, with its estimate N, against no recruitment: are animals caught again as often as they should be? */
static chi_square test_losses(const cr_closed_tally *tally, const cr_open_counts *open, double N)
{
    chi_square test = {0, (double)tally->occasions - 2};
    double log_never = 0; /* Of being missed on all occasions after j. */

    for (size_t j = tally->occasions - 1; j-- > 0;) {
        log_never += log1p(-tally->n[j + 1] / N);
        const double p = tally->n[j] / N;
        const double again = -expm1(log_never);
        const double now_or_later = p + (1 - p) * again;
        test.statistic += binomial_term(open->r[j], tally->n[j], again, exp(log_never)) +
                          binomial_term(tally->n[j], tally->n[j] + open->z[j] + later_animals(tally, j),
                                        p / now_or_later, (1 - p) * again / now_or_later);
    }
    return test;
}

static double add_chi_square(cr_job *job, const char *name, size_t group, chi_square test)
{
    const double p = cr_chi_square_tail(test.statistic, test.df);

    cr_add_test(job, name, cr_group_name(job->data, group), test.statistic, test.df, p);
    return p;
}

static void add_tests(cr_job *job, size_t group, double otis, chi_square additions, chi_square losses)
{
    const chi_square both = {losses.statistic + (additions.df > 0 ? additions.statistic : 0), losses.df + additions.df};

    cr_add_test(job, "Otis", cr_group_name(job->data, group), otis, NAN, cr_normal_cdf(otis));
    add_chi_square(job, "NR-JS", group, additions);
    add_chi_square(job, "Mt-NR", group, losses);
    if (fmin(add_chi_square(job, "Stanley-Burnham", group, both), cr_normal_cdf(otis)) < 1 - job->level) {
        cr_warn_of_group(
            job, CR_POOR_FIT, group,
            "the tests speak against a closed population; unless a response to capture or differences between "
            "animals explain that, use a method for open ones");
    }
    if (isnan(otis + additions.statistic + losses.statistic)) {
        cr_warn_of_group(job, CR_NOT_TESTABLE, group,
                         "some tests cannot be made: there are too few recaptures, or an occasion caught no animal or "
                         "every one; such an occasion can be left out with --occasions");
    }
}

static caprecap_status test_group(cr_job *job, const cr_closed_tally *counted, void *context)
{
    const evidence *all = context;
    const size_t at = counted->group * (counted->occasions + 1);
    const cr_closed_form form = {.time = true};
    cr_closed_tally tally = *counted;
    cr_closed_model model;

    tally.M = all->seen_before; /* As if no animal had been lost. */
    for (size_t j = 1; j < tally.occasions; j++) {
        tally.M[j] = tally.M[j - 1] + tally.n[j - 1] - tally.m[j - 1];
    }
    const caprecap_status status =
        cr_closed_model_init(job, &tally, form, (cr_closed_fixes){NULL, NULL, NAN}, job->arena, &model);
    if (status == CAPRECAP_OK) {
        const cr_closed_fit fit = cr_closed_maximise(&model, NULL);
        const cr_open_counts *open = &all->open[tally.group];
        add_tests(job, tally.group, otis_statistic(all->frequencies + at, all->spans + at, tally.occasions),
                  test_additions(&tally, open),
                  test_losses(&tally, open, fit.obstacle == NULL ? tally.D + fit.f : NAN));
    }
    return status;
}

static caprecap_status fit_closure(cr_job *job)
{
    const caprecap_dataset *data = job->data;
    double *spans = cr_doubles(job->arena, data->groups * (data->occasions + 1));
    evidence all = {cr_capture_frequencies(job), spans, NULL, NULL};

    all.open = cr_reduce_open(data, job->arena);
    all.seen_before = cr_doubles(job->arena, data->occasions);
    if (spans == NULL || job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        const uint16_t *at = cr_captures(data, history);
        spans[history->group * (data->occasions + 1) + history->captures] +=
            history->freq * (at[history->captures - 1] - at[0]);
    }
    return cr_for_each_tally(job, test_group, &all);
}

const cr_method cr_method_closure = {
    .name = "closure",
    .summary = "Tests of whether a population was closed",
    .assumptions = "A small p speaks against closure. Otis's test allows animals to differ in catchability, and the "
                   "others allow occasions to differ. None allows a response to capture.",
    .reference = "Otis et al. (1978), Wildlife Monographs 62; Stanley and Burnham (1999), Environ. Ecol. Stat. 6: "
                 "197-209",
    .estimates = "tests",
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 3,
    .fit = fit_closure,
};
