#include "statistical/judge.h"

#include <stdio.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "support/study.h"

typedef struct figures {
    double truth;
    double bias;
    double rmse;
    double coverage;
    double used;
    double with_limits;
} figures;

static caprecap_result *study_for(const claim *c, size_t replicates)
{
    char line[1000];

    snprintf(line, sizeof line, "%s --fit '%s' --replicates %zu --boundary keep", c->setting->scenario, c->fit,
             replicates);
    return study_of(NULL, line);
}

static double figure_of(const claim *c, const caprecap_result *study, const char *column)
{
    return strchr(c->name, '[') != NULL ? labelled_summary_of(study, NULL, c->name, column)
                                        : summary_of(study, NULL, c->name, c->occasion, column);
}

static figures from_study(const claim *c, const caprecap_result *study)
{
    return (figures){
        figure_of(c, study, "truth"),    figure_of(c, study, "bias"), figure_of(c, study, "rmse"),
        figure_of(c, study, "coverage"), figure_of(c, study, "used"), figure_of(c, study, "with_limits"),
    };
}

static figures by_sampling(const claim *c, size_t replicates)
{
    figures sum = {0};
    char line[200];

    for (uint64_t replicate = 1; replicate <= replicates; replicate++) {
        cr_random random = cr_random_stream(1, replicate);
        const sample drawn = c->setting->draw(&random);
        const double truth = cr_same(c->name, "phi") ? drawn.phi : drawn.N;
        snprintf(line, sizeof line, "%s %s", c->fit, drawn.options);
        caprecap_result *fit = fit_of(drawn.data, line);
        const cr_estimate estimate = estimate_of(fit, c->name, c->occasion);
        if (isfinite(estimate.value)) {
            sum.truth += truth;
            sum.bias += estimate.value - truth;
            sum.rmse += (estimate.value - truth) * (estimate.value - truth);
            sum.coverage += estimate.lower <= truth && truth <= estimate.upper;
            sum.used++;
            sum.with_limits += !isnan(estimate.lower);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(drawn.data);
    }
    return (figures){
        sum.truth / sum.used, sum.bias / sum.used, sqrt(sum.rmse / sum.used), sum.coverage / sum.with_limits, sum.used,
        sum.with_limits};
}

/* A method may not look good by giving up: four in five replicates must have an interval. */
static bool holds(const claim *c, const figures *f, size_t replicates)
{
    const double bias_error = sqrt((f->rmse * f->rmse - f->bias * f->bias) / f->used);
    const double coverage_error = sqrt(c->coverage * (1 - c->coverage) / f->with_limits);

    return fabs(f->bias - c->bias * f->truth) <= 0.01 * f->truth + 3 * bias_error &&
           fabs(f->coverage - c->coverage) <= 3 * coverage_error && f->with_limits >= 0.8 * (double)replicates;
}

static cr_digits percent(double share)
{
    return cr_decimals(round(1000 * share) / 10 + 0.0, 1);
}

void judge(const claim *claims, size_t replicates)
{
    caprecap_result *study = NULL;
    size_t faults = 0;

    printf("| fit | data | estimate | bias, %% | RMSE, %% | coverage, %% | no estimate | no interval |\n"
           "|---|---|---|--:|--:|--:|--:|--:|\n");
    for (const claim *c = claims; c->fit != NULL; c++) {
        if (c == claims || c->setting != c[-1].setting || !cr_same(c->fit, c[-1].fit)) {
            caprecap_result_free(study);
            study = c->setting->draw == NULL ? study_for(c, replicates) : NULL;
        }
        const figures f = c->setting->draw == NULL ? from_study(c, study) : by_sampling(c, replicates);
        const bool held = holds(c, &f, replicates);
        printf("| `%s` | %s | `%s` | %s | %s | %s | %s | %s |%s\n", c->fit, c->setting->name, c->name,
               percent(f.bias / f.truth).text, percent(f.rmse / f.truth).text, percent(f.coverage).text,
               cr_shown((double)replicates - f.used).text, cr_shown(f.used - f.with_limits).text,
               held ? "" : " not as claimed");
        faults += !held;
    }
    caprecap_result_free(study);
    assert_int_equal(faults, 0);
}
