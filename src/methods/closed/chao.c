/* Chao's (1987, 1989) lower bound for N, from the animals caught once and twice. */
#include "methods/closed/frequencies.h"

static const cr_option correction_option = {
    .name = "correction",
    .type = CR_OPTION_CHOICE,
    .value = "bias|occasions|none",
    .fallback = "bias",
    .help = "allow for few occasions and for the bias of small counts; for few occasions only; or for neither",
};

static cr_estimate lower_bound(const cr_job *job, const cr_closed_tally *tally, double f1, double f2)
{
    const double K = (double)tally->occasions;
    const double A = cr_option_is(job->options, &correction_option, "none") ? 1 : (K - 1) / K;
    const double shift = cr_option_is(job->options, &correction_option, "bias") ? 1 : 0;

    if (f2 + shift == 0) {
        return cr_undefined("no animal was caught exactly twice, so N has no finite estimate; --correction bias "
                            "allows for that");
    }
    const double f0 = A * f1 * (f1 - shift) / (2 * (f2 + shift));
    const double by_f1 = A * (2 * f1 - shift) / (2 * (f2 + shift));
    const double by_f2 = f0 / (f2 + shift);
    return cr_abundance(tally->D + f0, f0 + by_f1 * by_f1 * f1 + by_f2 * by_f2 * f2, tally->D);
}

static caprecap_status fit_group(cr_job *job, const cr_closed_tally *tally, void *frequencies)
{
    const double *f = (const double *)frequencies + tally->group * (tally->occasions + 1);

    cr_add_frequency_estimate(job, tally, lower_bound(job, tally, f[1], f[2]));
    return CAPRECAP_OK;
}

static caprecap_status fit_chao(cr_job *job)
{
    double *frequencies = cr_capture_frequencies(job);

    cr_report_choice(job, &cr_frequency_ci_option);
    return frequencies == NULL ? cr_fail_memory(job->error) : cr_for_each_tally(job, fit_group, frequencies);
}

const cr_method cr_method_chao = {
    .name = "chao",
    .summary = "Lower bound for the size of a closed population whose animals differ in catchability",
    .assumptions = CR_CLOSED_POPULATION "Each animal has its own chance of capture, which being caught does not "
                                        "change. The more they differ, the further N lies above this bound.",
    .reference = "Chao (1987), Biometrics 43: 783-791",
    .estimates = "N",
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&correction_option, &cr_frequency_ci_option, NULL},
    .fit = fit_chao,
};
