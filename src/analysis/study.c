/* caprecap_study(): draws each replicate of each scenario, fits it, and enters the estimates in a ledger. */
#include "analysis/study.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "analysis/study_ledger.h"
#include "analysis/study_plan.h"
#include "core/number.h"
#include "core/words.h"
#include "methods/method.h"
#include "numeric/parallel.h"
#include "numeric/random.h"

/* Within what an exact sum can take. */
static const double MOST_TASKS = 1e9;
static const double LARGEST_ESTIMATE = 1e29;

/* Of replicates times fits times occasions, each of which gives a few rows of 150 bytes. */
static const double MOST_KEPT = 5e6;

const cr_option cr_option_study_fit = {
    .name = "fit",
    .value = "'METHOD [OPTIONS]'",
    .repeatable = true,
    .help = "a method to fit to every replicate, with its options and data options; give one --fit for each",
};

static const cr_option option_replicates = {
    .name = "replicates",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "100",
    .least = 1,
    .most = 1e9,
    .help = "how many datasets to draw from each scenario",
};

static const cr_option option_first_replicate = {
    .name = "first-replicate",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1",
    .least = 1,
    .most = CR_LAST_REPLICATE - 1e9,
    .help = "the number of the first of them, to run a study in ranges that are merged later",
};

static const cr_option option_against = {
    .name = "against",
    .type = CR_OPTION_CHOICE,
    .value = "real|expected",
    .fallback = "real",
    .help = "judge numbers of animals against those of each replicate, or against their expectations",
};

static const cr_option option_boundary = {
    .name = "boundary",
    .type = CR_OPTION_CHOICE,
    .value = "drop|keep",
    .fallback = "drop",
    .help = "leave out, or keep, a replicate whose estimate of phi or p is 0 or 1; it is counted in either case",
};

static const cr_option option_keep_replicates = {
    .name = "keep-replicates",
    .type = CR_OPTION_CHOICE,
    .value = "false|true",
    .fallback = "false",
    .help = "also give the table 'replicates', with every estimate",
};

const cr_option *const cr_study_options[] = {
    &cr_option_study_fit,
    &option_replicates,
    &option_first_replicate,
    &option_against,
    &option_boundary,
    &option_keep_replicates,
    CR_SCENARIO_OPTIONS,
    &cr_option_level,
    &cr_option_seed,
    &cr_option_threads,
    NULL,
};

/* Each is an allocation of its own, so that threads do not write to one cache line. */
typedef struct worker {
    cr_ledger ledger;
    caprecap_status status;
    caprecap_error *error;
    size_t task; /* The one in hand. */
} worker;

/* A task is one replicate of one scenario. All scenarios of a replicate come before any of the next. */
typedef struct study {
    const caprecap_options *options;
    cr_study_plan plan;
    uint64_t seed;
    uint64_t first_replicate;
    bool against_real;
    bool keeps_boundary;
    size_t task_count;
    size_t first_task; /* Of the present round. */
    bool stopped;
    size_t worker_count;
    worker **workers;
} study;

/* One fit to one replicate. */
typedef struct trial {
    const study *study;
    worker *worker;
    cr_arena *scratch;
    const cr_planned_scenario *scenario;
    cr_draw draw;
    cr_census census;
    size_t fit;
    size_t pair;
} trial;

static bool on_boundary(const caprecap_result *fitted, const caprecap_table *estimates)
{
    const char *const *names = caprecap_table_texts(estimates, "name");
    const char *const *statuses = caprecap_table_texts(estimates, "status");

    for (size_t row = 0; row < caprecap_table_row_count(estimates); row++) {
        if (!cr_same(statuses[row], cr_verdict_name(CR_BOUNDARY))) {
            continue;
        }
        const cr_meaning meaning = cr_meaning_of(fitted, names[row]);
        if (meaning.scale == CR_PROBABILITY && meaning.priority <= CR_MAIN) {
            return true;
        }
    }
    return false;
}

/* A standard error is finite or missing, and an interval has a lower limit or is missing. */
static cr_estimate tidied(cr_estimate estimate)
{
    estimate.se = estimate.se < LARGEST_ESTIMATE ? estimate.se : NAN;
    estimate.lower = isfinite(estimate.lower) ? estimate.lower : NAN;
    estimate.upper = isnan(estimate.lower) ? NAN : isnan(estimate.upper) ? INFINITY : estimate.upper;
    return estimate;
}

static void enter_estimate(const trial *t, const cr_ledger_key *key, cr_estimate estimate, bool converged, bool dropped)
{
    cr_ledger *ledger = &t->worker->ledger;
    const cr_view *view = &t->scenario->views[t->fit];
    const size_t known = ledger->keys.count;
    cr_ledger_row *row = cr_ledger_find(ledger, key);

    if (row == NULL) {
        return;
    }
    if (ledger->keys.count > known && (cr_ledger_keys(key) & CR_BY_CLASS) == 0) { /* A scenario has no classes. */
        row->expected = cr_true_value(view, &t->scenario->expected, row->quantity, cr_ledger_number(key, CR_OCCASION));
    }
    const bool varies = t->study->against_real && cr_is_counted(row->quantity) && !isnan(row->expected);
    const double truth =
        varies ? cr_true_value(view, &t->census, row->quantity, cr_ledger_number(key, CR_OCCASION)) : row->expected;
    const bool is_usable = converged && estimate.status < CR_CONFOUNDED && fabs(estimate.value) < LARGEST_ESTIMATE &&
                           !(varies && isnan(truth));
    const cr_ledger_entry entry = {
        .row = (size_t)(row - ledger->rows),
        .replicate = (double)t->draw.replicate,
        .truth = truth,
        .estimate = tidied(estimate),
        .used = is_usable && !dropped,
        .is_left_out = is_usable && dropped,
    };
    cr_ledger_count(ledger, &entry);
    cr_ledger_keep(ledger, entry);
}

static void enter_failure(const trial *t, const char *reason)
{
    const cr_ledger_pair failure = {.failed = 1, .first_failed = (double)t->draw.replicate, .reason = reason};
    cr_ledger_add_pair(&t->worker->ledger, t->pair, &failure);
}

static void enter_fit(const trial *t, const caprecap_result *fitted)
{
    const caprecap_table *estimates = caprecap_result_table(fitted, "estimates");
    const cr_ledger_columns columns = cr_ledger_columns_of(estimates);
    const bool converged = caprecap_result_number(fitted, "converged") != 0;
    const bool boundary = converged && on_boundary(fitted, estimates);

    if (!converged) {
        enter_failure(t, "the search for the best fit did not converge");
    }
    t->worker->ledger.pairs[t->pair].boundary += boundary;
    for (size_t row = 0; row < caprecap_table_row_count(estimates); row++) {
        const cr_ledger_key key = cr_ledger_key_at(&columns, row, t->pair);
        enter_estimate(t, &key, cr_get_estimate(estimates, row), converged, boundary && !t->study->keeps_boundary);
    }
}

/* A method that draws random numbers gets a seed from a stream that no dataset uses. */
static caprecap_status fit_data(const trial *t, const caprecap_dataset *data, caprecap_result **fitted,
                                caprecap_error **error)
{
    const cr_planned_fit *fit = &t->study->plan.fits[t->fit];
    cr_random random = cr_random_stream(t->draw.seed, ~t->draw.replicate);
    caprecap_options options = {.count = fit->options.count};
    caprecap_dataset *derived = NULL;
    char seed[24];

    options.settings = cr_copy(t->scratch, fit->options.settings, options.count, sizeof *options.settings);
    if (options.settings == NULL) {
        return cr_fail_memory(error);
    }
    snprintf(seed, sizeof seed, "%lu", (unsigned long)((cr_random_bits(&random) + fit->seed) & 0xFFFFFFFFU));
    options.settings[options.count - 1].value = seed;
    caprecap_status status =
        fit->data_options.count > 0 ? caprecap_dataset_derive(data, &fit->data_options, &derived, error) : CAPRECAP_OK;
    if (status == CAPRECAP_OK) {
        status = cr_fit(fit->method, derived != NULL ? derived : data, &options, CR_FOR_STUDY, fitted, error);
    }
    caprecap_dataset_free(derived);
    return status;
}

/* Only a method can tell that its formula is faulty. It does so at the first replicate, which then ends the study. */
static caprecap_status run_trial(const trial *t, const caprecap_dataset *data)
{
    caprecap_error **error = &t->worker->error;
    caprecap_result *fitted = NULL;
    const caprecap_status status = fit_data(t, data, &fitted, error);

    if (status == CAPRECAP_OK) {
        enter_fit(t, fitted);
        caprecap_result_free(fitted);
        return CAPRECAP_OK;
    }
    if (status == CAPRECAP_ERROR_MEMORY || caprecap_error_status(*error) == CAPRECAP_ERROR_MEMORY) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (status == CAPRECAP_ERROR_USAGE && t->draw.replicate == t->study->first_replicate) {
        return cr_fail_within(error, status, "--fit '%.100s' in scenario %zu", t->study->plan.lines[t->fit],
                              t->pair / t->study->plan.fit_count + 1);
    }
    enter_failure(t, caprecap_error_message(*error));
    caprecap_error_free(*error);
    *error = NULL;
    return CAPRECAP_OK;
}

static caprecap_status run_replicate(const study *s, worker *w, cr_arena *scratch)
{
    const size_t scenario = w->task % s->plan.scenario_count;
    trial t = {.study = s, .worker = w, .scratch = scratch, .scenario = s->plan.scenarios[scenario]};
    caprecap_status status = CAPRECAP_OK;
    caprecap_dataset *data = NULL;

    t.draw = t.scenario->draw;
    t.draw.seed = s->seed;
    t.draw.replicate = s->first_replicate + w->task / s->plan.scenario_count;
    if (!cr_census_init(&t.census, t.scenario->scenario.occasions, scratch)) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (t.fit = 0; t.fit < s->plan.fit_count && status == CAPRECAP_OK; t.fit++) {
        const cr_kind kind = cr_kind_to_draw(t.scenario, &s->plan.fits[t.fit]);
        t.pair = scenario * s->plan.fit_count + t.fit;
        if (data == NULL || data->kind != kind) {
            caprecap_dataset_free(data);
            status = cr_draw_dataset(&t.draw, kind, &t.census, &data, &w->error);
        }
        if (status == CAPRECAP_OK) {
            status = run_trial(&t, data);
        }
    }
    caprecap_dataset_free(data);
    return w->ledger.arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}

static bool run_task(void *context, size_t task, size_t number)
{
    study *s = context;
    worker *w = s->workers[number];
    cr_arena scratch = {0};

    w->task = s->first_task + task;
    w->status = run_replicate(s, w, &scratch);
    cr_arena_free(&scratch);
    if (number == 0 && w->status == CAPRECAP_OK && !s->stopped) {
        s->stopped = !cr_progress(s->options, (double)(w->task + 1) / (double)s->task_count);
        return !s->stopped;
    }
    return w->status == CAPRECAP_OK;
}

/* That of the earliest task, so that it does not depend on the threads. */
static caprecap_status first_error(study *s, caprecap_error **error)
{
    worker *first = NULL;

    for (size_t i = 0; i < s->worker_count; i++) {
        if (s->workers[i]->status != CAPRECAP_OK && (first == NULL || s->workers[i]->task < first->task)) {
            first = s->workers[i];
        }
    }
    if (first == NULL) {
        return CAPRECAP_OK;
    }
    return first->status == CAPRECAP_ERROR_MEMORY ? cr_fail_memory(error) : cr_fail_as(error, first->error);
}

/* A study that is stopped still finishes the replicate in hand, so that every scenario has the same ones. */
static caprecap_status run_tasks(study *s, size_t *replicates, caprecap_error **error)
{
    const size_t scenarios = s->plan.scenario_count;

    s->first_task = cr_parallel(s->task_count, s->worker_count, run_task, s);
    *replicates = (s->first_task + scenarios - 1) / scenarios;
    const caprecap_status status = first_error(s, error);
    if (status != CAPRECAP_OK || *replicates * scenarios == s->first_task) {
        return status;
    }
    cr_parallel(*replicates * scenarios - s->first_task, s->worker_count, run_task, s);
    return first_error(s, error);
}

static caprecap_status start_workers(study *s, caprecap_error **error)
{
    const double replicates = cr_option_number(s->options, &option_replicates);
    const bool keeps = cr_option_is(s->options, &option_keep_replicates, "true");
    const double most = floor(keeps ? MOST_KEPT / s->plan.occasion_total : MOST_TASKS / (double)s->plan.scenario_count);

    if (replicates > most) {
        return cr_fail(error, CR_BAD_OPTION, "this study can %s at most %s replicates at a time; %s",
                       keeps ? "keep" : "run", cr_shown(most).text,
                       keeps ? "run fewer, or ask only for the summary" : "run it in ranges, with --first-replicate");
    }
    s->task_count = (size_t)replicates * s->plan.scenario_count;
    const size_t allowed = cr_worker_count(s->options);
    const size_t count = allowed < s->task_count ? allowed : s->task_count;
    s->workers = cr_alloc(&s->plan.arena, count, sizeof(worker *));
    for (size_t i = 0; s->workers != NULL && i < count; i++) {
        s->workers[i] = cr_alloc(&s->plan.arena, 1, sizeof(worker) + 64);
        if (s->workers[i] == NULL ||
            !cr_ledger_init(&s->workers[i]->ledger, s->plan.scenario_count * s->plan.fit_count, keeps)) {
            break;
        }
        s->worker_count++;
    }
    return s->worker_count == count ? CAPRECAP_OK : cr_fail_memory(error);
}

static caprecap_status plan_study(study *s, const void *scenarios, size_t size, caprecap_result *result,
                                  caprecap_error **error)
{
    caprecap_table *table = cr_result_table(result, "scenarios");
    const cr_option *faulty = NULL;

    s->seed = (uint64_t)cr_option_number(s->options, &cr_option_seed);
    s->first_replicate = (uint64_t)cr_option_number(s->options, &option_first_replicate);
    s->against_real = cr_option_is(s->options, &option_against, "real");
    s->keeps_boundary = cr_option_is(s->options, &option_boundary, "keep");
    cr_set_integer(result->info, "seed", (double)s->seed);
    cr_set_number(result->info, "level", cr_option_number(s->options, &cr_option_level));
    cr_set_text(result->info, "against", s->against_real ? "real" : "expected");
    cr_set_text(result->info, "boundary", s->keeps_boundary ? "keep" : "drop");
    caprecap_status status = table == NULL ? cr_fail_memory(error) : cr_plan_fits(&s->plan, s->options, error);
    if (status == CAPRECAP_OK) {
        status = scenarios == NULL ? cr_plan_scenario(&s->plan, s->options, table, &faulty, error)
                                   : cr_plan_scenario_file(&s->plan, scenarios, size, s->options, table, error);
    }
    return status == CAPRECAP_OK ? start_workers(s, error) : status;
}

static caprecap_status run_study(study *s, caprecap_result *result, caprecap_error **error)
{
    size_t done = 0;

    const caprecap_status status = run_tasks(s, &done, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 1; i < s->worker_count; i++) {
        cr_ledger_merge(&s->workers[0]->ledger, &s->workers[i]->ledger);
        cr_arena_free(&s->workers[i]->ledger.arena);
    }
    const cr_range range = {(double)s->first_replicate, (double)(s->first_replicate + done - 1)};
    const cr_study_frame frame = {s->plan.fit_count, s->plan.lines, 1, &range,
                                  done * s->plan.scenario_count == s->task_count};
    cr_report_study(result, &frame, &s->workers[0]->ledger);
    return CAPRECAP_OK;
}

caprecap_status caprecap_study(const void *scenarios, size_t size, const caprecap_options *options,
                               caprecap_result **result, caprecap_error **error)
{
    study s = {.options = options};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (scenarios == NULL && size > 0) {
        return cr_fail_null(error, __func__, "scenarios");
    }
    caprecap_status status = cr_options_check(options, cr_study_options, NULL, "study", error);
    caprecap_result *made = status == CAPRECAP_OK ? cr_result_new("study") : NULL;
    if (made != NULL) {
        status = plan_study(&s, scenarios, size, made, error);
    }
    if (made != NULL && status == CAPRECAP_OK) {
        status = run_study(&s, made, error);
    }
    for (size_t i = 0; i < s.worker_count; i++) {
        caprecap_error_free(s.workers[i]->error);
        cr_arena_free(&s.workers[i]->ledger.arena);
    }
    cr_study_plan_free(&s.plan);
    cr_result_take_title(made, options);
    return cr_result_finish(made, status, result, error);
}
