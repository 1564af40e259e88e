#include "methods/closed/frequencies.h"

#include "data/reduce.h"

const cr_option cr_frequency_ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "lognormal|wald",
    .fallback = "lognormal",
    .help = "kind of confidence limits; lognormal ones are skewed, as the estimate is",
};

double *cr_capture_frequencies(cr_job *job)
{
    const caprecap_dataset *data = job->data;
    double *f = cr_doubles(job->arena, data->groups * (data->occasions + 1));

    for (size_t i = 0; f != NULL && i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        f[history->group * (data->occasions + 1) + history->captures] += history->freq;
    }
    if (cr_lost_count(data) > 0) {
        cr_warn(job->warnings, CR_LOSSES_IGNORED,
                "'%s' ignores losses on capture, and treats the animals that were not released as if they had been",
                job->method);
    }
    return f;
}

void cr_add_frequency_estimate(cr_job *job, const cr_closed_tally *tally, cr_estimate N)
{
    if (tally->R == 0 && N.status != CR_UNDEFINED) {
        cr_warn_of_group(job, CR_FEW_RECAPTURES, tally->group,
                         "no marked animal was recaptured, so this estimate says little, and N may be far larger");
    }
    cr_add_abundance(job, tally->group, cr_normal_limits(job, &cr_frequency_ci_option, N, tally->D), tally->D);
}
