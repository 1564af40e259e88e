#include "methods/bailey/trellis.h"

#include <math.h>

#include "data/reduce.h"
#include "fit/warning.h"

static const cr_option ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "log|wald",
    .fallback = "log",
    .help = "kind of confidence limits: symmetric about the logarithm of an estimate, or about the estimate",
};

const cr_option *const cr_trellis_options[] = {&ci_option, NULL};

caprecap_status cr_for_each_trellis(cr_job *job, void (*fit)(const cr_trellis *trellis))
{
    const caprecap_dataset *data = job->data;
    const cr_counts *tables = cr_reduce(data, CR_DATA_BATCH, job->arena);

    if (tables == NULL) {
        return cr_fail_memory(job->error);
    }
    cr_report_choice(job, &ci_option);
    for (size_t group = 0; group < data->groups; group++) {
        const cr_counts *table = &tables[group];
        const cr_trellis trellis = {
            job, group, data->occasions, data->time, table->caught, table->recaptured, table->released, table->cells};
        fit(&trellis);
    }
    return CAPRECAP_OK;
}

static cr_estimate with_limits(const cr_job *job, cr_size_estimate x)
{
    if (!(x.value > 0 && isfinite(x.value))) {
        return cr_undefined(x.reason);
    }
    if (x.boundary) {
        return cr_boundary(x.value, x.reason);
    }
    cr_estimate estimate = cr_estimated(x.value, x.relative_variance > 0 ? x.relative_variance : NAN);
    estimate.se *= x.value;
    if (cr_option_is(job->options, &ci_option, "log")) {
        const double factor = exp(job->z * estimate.se / x.value);
        estimate.lower = x.value / factor;
        estimate.upper = x.value * factor;
        return estimate;
    }
    estimate = cr_wald_limits(estimate, job->z);
    estimate.lower = estimate.lower < 0 ? 0 : estimate.lower;
    return estimate;
}

static void add_rows(const cr_trellis *trellis, const char *name, size_t first, size_t end, cr_estimate estimate)
{
    cr_job *job = trellis->job;

    if (estimate.status != CR_OK) {
        cr_warn_of_group(job, CR_UNDEFINED_ESTIMATE, trellis->group, estimate.reason);
    } else if (isnan(estimate.se)) {
        cr_warn_of_group(job, CR_NO_LIMITS, trellis->group,
                         "so nearly all of a catch was marked that some estimates have no standard error or limits");
    }
    for (size_t j = first; j < end; j++) {
        cr_add_estimate(job->result, name, j + 1, cr_group_name(job->data, trellis->group), estimate);
    }
}

void cr_add_size(const cr_trellis *trellis, const char *name, size_t occasion, cr_size_estimate size)
{
    const cr_estimate N = with_limits(trellis->job, size);

    if (N.value < (1 - 1e-9) * fmax(trellis->n[occasion], trellis->s[occasion])) {
        cr_warn_of_group(trellis->job, CR_IMPLAUSIBLE_ESTIMATE, trellis->group,
                         "a population size comes out below the number of animals handled on that occasion; there are "
                         "too few recaptures, or marked animals are the easier to catch");
    }
    add_rows(trellis, name, occasion, occasion + 1, N);
}

/* The rows of a factor per unit time, and of the rate that is `sign` times its logarithm. */
static void add_rates(const cr_trellis *trellis, const char *factor_name, const char *rate_name, double sign,
                      size_t first, size_t end, cr_log_estimate x)
{
    const double rate = x.logarithm == 0 ? 0 : sign * x.logarithm; /* Never minus zero. */
    cr_size_estimate factor = {exp(x.logarithm), x.variance, x.reason, x.boundary};
    cr_estimate estimate = cr_undefined(x.reason);

    if (isfinite(rate)) {
        estimate = x.boundary ? cr_boundary(rate, x.reason) : cr_estimated(rate, x.variance > 0 ? x.variance : NAN);
        if (factor.value == 0 || isinf(factor.value)) {
            factor.reason = "the change over one unit of time is too great to express; give times in a smaller unit";
        }
    }
    add_rows(trellis, factor_name, first, end, with_limits(trellis->job, factor));
    add_rows(trellis, rate_name, first, end, cr_wald_limits(estimate, trellis->job->z));
}

/* Whether a logarithm per unit time is finite, and above 0 by more than rounding. */
static bool is_positive(const cr_trellis *trellis, double logarithm)
{
    return isfinite(logarithm) && logarithm * (trellis->t[trellis->occasions - 1] - trellis->t[0]) > 1e-10;
}

void cr_add_survival(const cr_trellis *trellis, size_t first, size_t end, cr_log_estimate phi)
{
    if (is_positive(trellis, phi.logarithm)) {
        cr_warn_of_group(trellis->job, CR_IMPLAUSIBLE_ESTIMATE, trellis->group,
                         "survival comes out above 1, since older marks were recaptured more readily than newer ones; "
                         "with few deaths that happens by chance");
    }
    add_rates(trellis, "phi", "death_rate", -1, first, end, phi);
}

void cr_add_dilution(const cr_trellis *trellis, size_t first, size_t end, cr_log_estimate dilution)
{
    if (is_positive(trellis, -dilution.logarithm)) {
        cr_warn_of_group(trellis->job, CR_IMPLAUSIBLE_ESTIMATE, trellis->group,
                         "dilution comes out below 1, since the first release made up a growing share of the catch; "
                         "with few births that happens by chance");
    }
    add_rates(trellis, "dilution", "birth_rate", 1, first, end, dilution);
}

bool cr_check_adjustable(const cr_trellis *trellis, size_t occasion)
{
    const caprecap_dataset *data = trellis->job->data;

    if (trellis->occasions == 3 && cr_has_equal_intervals(data)) {
        return true;
    }
    cr_add_estimate(trellis->job->result, "N_adjusted", occasion + 1, cr_group_name(data, trellis->group),
                    cr_undefined("Bailey's adjustment exists only for three occasions at equal intervals"));
    return false;
}
