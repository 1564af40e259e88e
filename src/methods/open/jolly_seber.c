/* The Jolly-Seber method: the size, survival and recruitment of an open population, in closed form. */
#include <math.h>

#include "fit/warning.h"
#include "methods/method.h"
#include "methods/open/jackknife.h"
#include "methods/open/jolly_seber_formulas.h"

static const cr_option correction_option = {
    .name = "correction",
    .type = CR_OPTION_CHOICE,
    .value = "seber|none",
    .fallback = "seber",
    .help = "Seber's corrections for bias, or Jolly's own estimators",
};

typedef enum limits { MANLY, WALD, JACKKNIFE } limits;
static const char *const limit_names[] = {"manly", "wald", "jackknife"};

static const cr_option ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "manly|wald|jackknife",
    .help = "kind of limits; by default manly at level 0.95, and wald at any other",
};

typedef enum concern {
    NO_ESTIMATE,
    NONE_MISSED,
    NO_RECAPTURES,
    FEW_RECAPTURES,
    SURVIVAL_ABOVE_ONE,
    NEGATIVE_BIRTHS,
    NO_VARIANCE,
    ZERO_VARIANCE,
    NO_MANLY_LIMITS,
    NO_JACKKNIFE,
    CONCERNS
} concern;

static const struct {
    cr_code code;
    const char *words;
} concern_warnings[CONCERNS] = {
    [NO_ESTIMATE] = {CR_UNDEFINED_ESTIMATE,
                     "too few animals were released or recaptured, so the estimates that need them are undefined"},
    [NONE_MISSED] =
        {CR_BOUNDARY_ESTIMATE,
         "no marked animal was missed and then caught later, so N is merely the catch, and probably too low"},
    [NO_RECAPTURES] =
        {CR_FEW_RECAPTURES,
         "no marked animal was caught, or none of those released was caught again, so the estimates there "
         "rest on Seber's correction alone"},
    [FEW_RECAPTURES] = {CR_FEW_RECAPTURES,
                        "fewer than 10 marked animals were caught, or fewer than 10 of those released were caught "
                        "again, so the estimates there are biased; 'popan' can pool occasions"},
    [SURVIVAL_ABOVE_ONE] = {CR_IMPLAUSIBLE_ESTIMATE,
                            "phi is above 1, which chance can bring about where few animals die; it is left as it is"},
    [NEGATIVE_BIRTHS] = {CR_IMPLAUSIBLE_ESTIMATE,
                         "B is below 0, which chance can bring about where few animals join; it is left as it is"},
    [NO_VARIANCE] = {CR_NO_LIMITS,
                     "some estimates have no standard error, since the formula breaks down on these counts"},
    [ZERO_VARIANCE] =
        {CR_NO_LIMITS,
         "a standard error of 0 only says that some count was 0, as when every animal released was caught "
         "again; the estimate is not certain"},
    [NO_MANLY_LIMITS] =
        {CR_NO_LIMITS, "phi is too near 0 or 1, or too far above 1, for Manly's limits; 'cjs --ci profile' gives some"},
    [NO_JACKKNIFE] =
        {CR_NO_LIMITS,
         "the jackknife gives no limits where a count of recaptures is 0, or becomes 0 when a subsample is "
         "left out; try --ci manly"},
};

typedef struct analysis {
    cr_job *job;
    size_t occasions;
    bool corrected;
    limits ci;
    cr_partials partials;
    size_t group;
    cr_jolly *at; /* For each occasion of that group but the last. */
    cr_places concerns[CONCERNS];
} analysis;

/* What is reported of a quantity at an occasion. */
typedef struct row {
    cr_estimate estimate;
    double jackknifed;
} row;

static void note(analysis *fit, concern kind, size_t occasion, bool applies)
{
    if (applies) {
        cr_places_add(&fit->concerns[kind], fit->group, occasion);
    }
}

static void read_occasions(const analysis *fit, const cr_open_counts *counts)
{
    for (size_t i = 0; i + 1 < fit->occasions; i++) {
        fit->at[i] = cr_jolly_at(counts, i, fit->corrected);
    }
}

/* The jackknife's view of the method: sums that are the counts, and the values N, phi and B at each occasion. */
enum { COUNTS = 5, JACKKNIFED = CR_JOLLY_B + 1 };

static cr_open_counts counts_in(const analysis *fit, double *sums)
{
    const size_t K = fit->occasions;
    return (cr_open_counts){sums, sums + K, sums + 2 * K, sums + 3 * K, sums + 4 * K};
}

static void add_animals(const void *context, double *sums, const uint16_t *captures, size_t count, bool lost,
                        double freq)
{
    cr_open_counts counts = counts_in(context, sums);
    cr_open_counts_add(&counts, captures, count, lost, freq);
}

static void estimate_partial(const void *context, double *sums, double *values)
{
    const analysis *fit = context;
    const size_t K = fit->occasions;
    cr_open_counts counts = counts_in(fit, sums);

    cr_open_counts_complete(&counts, K);
    read_occasions(fit, &counts);
    for (size_t q = 0; q < JACKKNIFED; q++) {
        const cr_jolly_quantity *quantity = &cr_jolly_quantities[q];
        for (size_t i = 0; i < K; i++) {
            values[q * K + i] = cr_jolly_estimable(quantity, i, K) ? quantity->value(&fit->at[i]) : NAN;
        }
    }
}

static const double *partials_at(const analysis *fit, size_t q, size_t i)
{
    return cr_partials_of(&fit->partials, fit->group, q * fit->occasions + i);
}

/* Manly (1977), section 5: the jackknife cannot be relied on where Jolly's estimates are trivial. */
static bool is_trivial(const analysis *fit, size_t i)
{
    return i > 0 && (fit->at[i].m == 0 || fit->at[i].r == 0 || fit->at[i].z == 0);
}

static void set_jackknife_limits(analysis *fit, size_t q, size_t i, row *out)
{
    const double *partial = partials_at(fit, q, i);
    const size_t S = fit->partials.subsamples;

    if (is_trivial(fit, i) || is_trivial(fit, i + cr_jolly_quantities[q].reach)) {
        out->estimate.se = out->estimate.lower = out->estimate.upper = NAN;
    } else if (q == CR_JOLLY_B) {
        out->estimate = cr_jackknife_limits(fit->job, out->estimate, partial, S);
    } else {
        out->estimate = cr_jackknife_log_limits(fit->job, out->estimate, partial, S, &out->jackknifed);
    }
    note(fit, NO_JACKKNIFE, i, isnan(out->estimate.se));
}

static void set_limits(analysis *fit, size_t q, size_t i, row *out)
{
    if (fit->ci == JACKKNIFE && q < JACKKNIFED) {
        set_jackknife_limits(fit, q, i, out);
        return;
    }
    if (out->estimate.status != CR_OK) {
        return;
    }
    note(fit, NO_VARIANCE, i, isnan(out->estimate.se));
    if (fit->ci == MANLY && q == CR_JOLLY_N) {
        out->estimate = cr_manly_abundance_limits(out->estimate, &fit->at[i], fit->job->c_hat);
    } else if (fit->ci == MANLY && q == CR_JOLLY_PHI) {
        out->estimate = cr_manly_survival_limits(out->estimate, &fit->at[i], fit->job->c_hat);
        note(fit, NO_MANLY_LIMITS, i, isnan(out->estimate.lower));
    } else {
        out->estimate = cr_wald_limits(out->estimate, fit->job->z);
    }
}

static const char *why_undefined(const analysis *fit, size_t i, size_t reach)
{
    const cr_jolly *at = &fit->at[i];
    const size_t j = i + (reach > 0 && at->R > 0 && (i == 0 || !isnan(at->N) || isnan(at[1].M)));
    const char *cause = fit->at[j].R == 0     ? "no animal was released"
                        : isnan(fit->at[j].M) ? "no animal was caught again of those released"
                                              : "no marked animal was caught";

    return cr_format(fit->job->arena, "%s at occasion %zu", cause, j + 1);
}

static double per_unit_time(double phi, double interval)
{
    return phi < 0 ? 0 : pow(phi, 1 / interval);
}

static void rescale_survival(row *phi, double interval)
{
    cr_estimate *estimate = &phi->estimate;

    estimate->se *= pow(estimate->value, 1 / interval - 1) / interval;
    estimate->value = per_unit_time(estimate->value, interval);
    estimate->lower = per_unit_time(estimate->lower, interval);
    estimate->upper = per_unit_time(estimate->upper, interval);
    phi->jackknifed = per_unit_time(phi->jackknifed, interval);
    if (isinf(estimate->value) || isinf(estimate->se)) {
        *phi = (row){cr_undefined("above 1, and too large to give per unit of time; use a smaller unit"), NAN};
    }
}

static row estimate_row(analysis *fit, size_t q, size_t i)
{
    const cr_jolly_quantity *quantity = &cr_jolly_quantities[q];
    const cr_jolly *at = &fit->at[i];

    if (!cr_jolly_estimable(quantity, i, fit->occasions)) {
        return (row){cr_undefined(quantity->beyond), NAN};
    }
    const double value = quantity->value(at);
    if (isnan(value)) {
        return (row){cr_undefined(why_undefined(fit, i, quantity->reach)), NAN};
    }
    row out = {cr_estimated(value, fit->job->c_hat * quantity->variance(at, value)), NAN};
    if (quantity->reach == 0 && at->z == 0) {
        out.estimate = cr_boundary(value, "no marked animal was missed and then caught later, as if all were caught");
        note(fit, NONE_MISSED, i, true);
    }
    set_limits(fit, q, i, &out);
    note(fit, ZERO_VARIANCE, i, out.estimate.se == 0);
    note(fit, SURVIVAL_ABOVE_ONE, i, q == CR_JOLLY_PHI && value > 1);
    note(fit, NEGATIVE_BIRTHS, i, q == CR_JOLLY_B && value < 0);
    if (q == CR_JOLLY_PHI && cr_interval(fit->job->data, i) != 1) {
        rescale_survival(&out, cr_interval(fit->job->data, i));
    }
    return out;
}

static void note_counts(analysis *fit, size_t i)
{
    const cr_jolly *at = &fit->at[i];
    const double fewest = i == 0 ? at->r : fmin(at->m, at->r);

    if (at->R == 0 || (i > 0 && isnan(at->N))) {
        note(fit, NO_ESTIMATE, i, true);
    } else {
        note(fit, fewest == 0 && fit->corrected ? NO_RECAPTURES : FEW_RECAPTURES, i, fewest < 10);
    }
}

static void report_partials(const analysis *fit, size_t q, size_t i)
{
    caprecap_table *table = cr_result_table(fit->job->result, "partials");

    for (size_t s = 0; s < fit->partials.subsamples; s++) {
        cr_table_add_row(table);
        cr_set_text(table, "name", cr_jolly_quantities[q].name);
        cr_set_integer(table, "occasion", (double)(i + 1));
        cr_set_text(table, "group", cr_group_name(fit->job->data, fit->group));
        cr_set_integer(table, "subsample", (double)(s + 1));
        cr_set_number(table, "estimate", partials_at(fit, q, i)[s]);
    }
}

/* Estimates by occasion, so that warnings list them in order, and reports by quantity. */
static void fit_group(analysis *fit, row *rows)
{
    const cr_job *job = fit->job;
    const size_t K = fit->occasions;

    for (size_t i = 0; i < K; i++) {
        if (i + 1 < K) {
            note_counts(fit, i);
        }
        for (size_t q = 0; q < CR_JOLLY_QUANTITIES; q++) {
            rows[q * K + i] = estimate_row(fit, q, i);
        }
    }
    for (size_t q = 0; q < CR_JOLLY_QUANTITIES; q++) {
        const cr_jolly_quantity *quantity = &cr_jolly_quantities[q];
        for (size_t i = 0; i + quantity->reach < K; i++) {
            caprecap_table *table = cr_add_estimate(job->result, quantity->name, i + 1,
                                                    cr_group_name(job->data, fit->group), rows[q * K + i].estimate);
            if (fit->ci == JACKKNIFE) {
                cr_set_number(table, "jackknife", rows[q * K + i].jackknifed);
            }
            if (fit->ci == JACKKNIFE && !job->brief && q < JACKKNIFED && cr_jolly_estimable(quantity, i, K)) {
                report_partials(fit, q, i);
            }
        }
    }
}

static caprecap_status prepare_limits(analysis *fit)
{
    cr_job *job = fit->job;
    const bool usual_level = fabs(job->level - 0.95) < 1e-12;
    const int chosen = cr_option_choice(job->options, &ci_option);

    fit->ci = chosen >= 0 ? (limits)chosen : usual_level ? MANLY : WALD;
    cr_set_text(job->result->info, "ci", limit_names[fit->ci]);
    if (fit->ci == MANLY && !usual_level) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "Manly's limits exist only at the level 0.95; for another, use --ci wald or --ci jackknife");
    }
    if (fit->ci == JACKKNIFE) {
        const size_t K = fit->occasions;
        const cr_history_estimator estimator = {COUNTS * K, JACKKNIFED * K, add_animals, estimate_partial, fit, true};
        return cr_jackknife(job, &estimator, &fit->partials);
    }
    if (cr_option_given(job->options, &cr_option_subsamples)) {
        cr_warn(job->warnings, CR_IDLE_OPTION, "--subsamples has no effect without --ci jackknife");
    }
    return CAPRECAP_OK;
}

static caprecap_status fit_jolly_seber(cr_job *job)
{
    const size_t K = job->data->occasions;
    const cr_open_counts *counts = cr_reduce_open(job->data, job->arena);
    row *rows = cr_alloc(job->arena, CR_JOLLY_QUANTITIES * K, sizeof *rows);
    analysis fit = {
        .job = job,
        .occasions = K,
        .corrected = cr_option_is(job->options, &correction_option, "seber"),
        .at = cr_alloc(job->arena, K, sizeof *fit.at),
    };

    if (counts == NULL || rows == NULL || fit.at == NULL) {
        return cr_fail_memory(job->error);
    }
    const caprecap_status status = prepare_limits(&fit);
    for (; status == CAPRECAP_OK && fit.group < job->data->groups; fit.group++) {
        read_occasions(&fit, &counts[fit.group]);
        fit_group(&fit, rows);
    }
    for (size_t kind = 0; kind < CONCERNS; kind++) {
        cr_warn_at(job, concern_warnings[kind].code, &fit.concerns[kind], concern_warnings[kind].words);
    }
    return status;
}

static const cr_option *const options[] = {&correction_option, &ci_option, &cr_option_subsamples, &cr_option_c_hat,
                                           NULL};

const cr_method cr_method_jolly_seber = {
    .name = "jolly-seber",
    .summary = "Size, survival and recruitment of an open population, occasion by occasion",
    .assumptions = "All animals alive at an occasion, marked or not, are equally likely to be caught. All marked "
                   "animals are equally likely to survive to the next. Marks are neither lost nor missed, samples are "
                   "short, and an animal that leaves never returns.",
    .reference = "Jolly (1965), Biometrika 52: 225-247; Seber (1965), Biometrika 52: 249-259; for the limits, Manly "
                 "(1977), Acta Theriologica 22: 215-223, and (1984), Biometrics 40: 749-758",
    .estimates = "N, phi, B, p, M",
    .open = true,
    .needs = CR_DATA_M_ARRAY,
    .least_occasions = 3,
    .options = options,
    .fit = fit_jolly_seber,
};
