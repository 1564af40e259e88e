/* caprecap_study(): shares the replicates of each scenario among threads, and adds up their ledgers. */
#include "analysis/study.h"

#include <math.h>

#include "analysis/scenario.h"
#include "analysis/study_replicate.h"
#include "core/number.h"
#include "core/system.h"
#include "fit/job.h"
#include "numeric/parallel.h"

/* Within what an exact sum can take. */
static const double MOST_TASKS = 1e9;

/* In seconds: how often a slow task reports, and how long the work in hand may go on once the study is stopped. */
static const double REPORT_INTERVAL = 0.1;
static const double GRACE = 0.5;

enum { SETTLE_BATCH = 256 };

/* Of replicates times fits times occasions, each of which gives a few rows of 150 bytes. */
static const double MOST_KEPT = 5e6;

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
    .help = "leave out, or keep, a replicate whose estimate of a probability such as phi or p is 0 or 1; it is counted "
            "in either case",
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
    struct study *study;
    caprecap_options progress; /* Only a callback, for its draws and fits. */
    cr_ledger ledger;
    size_t settle_at; /* The number of entries on hold at which it next looks for replicates that are complete. */
    caprecap_status status;
    caprecap_error *error;
    atomic_size_t task; /* The one in hand. */
} worker;

/* A task is one replicate of one scenario. All scenarios of a replicate come before any of the next. */
typedef struct study {
    const caprecap_options *options;
    cr_study_plan plan;
    size_t task_count;
    size_t first_task; /* Of the present round. */
    double done;       /* The share that was last reported, and when. */
    double reported_at;
    atomic_bool stopped;
    size_t worker_count;
    worker **workers;
} study;

/* Only for the calling thread. */
static void report_progress(study *s, double tasks)
{
    s->done = fmax(s->done, tasks / (double)s->task_count);
    const bool goes_on = cr_progress(s->options, s->done);
    s->reported_at = cr_seconds();
    atomic_store(&s->stopped, !goes_on);
}

/* The callback of a draw or a fit. */
static int watch_task(void *context, double done)
{
    const worker *w = context;
    study *s = w->study;

    if (atomic_load(&s->stopped)) {
        return cr_seconds() > s->reported_at + GRACE;
    }
    if (w == s->workers[0] && s->options->progress != NULL && cr_seconds() > s->reported_at + REPORT_INTERVAL) {
        report_progress(s, (double)w->task + (done > 0 ? done / (double)s->plan.fit_count : 0));
    }
    return false;
}

static void settle_before(const study *s, worker *w, size_t task)
{
    const size_t replicates = task / s->plan.scenario_count;

    cr_ledger_settle(&w->ledger, (double)(s->plan.first_replicate + replicates));
    w->settle_at = 2 * w->ledger.held_count + SETTLE_BATCH;
}

/* Tasks are started in order, so all before this one are done. */
static size_t earliest_in_hand(const study *s)
{
    size_t earliest = SIZE_MAX;

    for (size_t i = 0; i < s->worker_count; i++) {
        const size_t task = atomic_load(&s->workers[i]->task);
        earliest = task < earliest ? task : earliest;
    }
    return earliest;
}

static bool run_task(void *context, size_t place, size_t number)
{
    study *s = context;
    worker *w = s->workers[number];
    const size_t task = s->first_task + place;
    const cr_replicate replicate = {&s->plan, task % s->plan.scenario_count,
                                    s->plan.first_replicate + task / s->plan.scenario_count, &w->progress};

    atomic_store(&w->task, task);
    if (w->ledger.held_count + w->ledger.trouble_count >= w->settle_at) {
        settle_before(s, w, earliest_in_hand(s));
    }
    w->status = atomic_load(&s->stopped) && watch_task(w, 0) ? CAPRECAP_ERROR_CANCELLED
                                                             : cr_run_replicate(&replicate, &w->ledger, &w->error);
    if (number == 0 && w->status == CAPRECAP_OK && s->options->progress != NULL && !atomic_load(&s->stopped)) {
        report_progress(s, (double)(task + 1));
    }
    return w->status == CAPRECAP_OK && (s->first_task > 0 || !atomic_load(&s->stopped));
}

/* That of the earliest task, so that it does not depend on the threads. */
static caprecap_status first_error(study *s, caprecap_error **error)
{
    worker *first = NULL;

    for (size_t i = 0; i < s->worker_count; i++) {
        worker *w = s->workers[i];
        if (w->status != CAPRECAP_OK && w->status != CAPRECAP_ERROR_CANCELLED &&
            (first == NULL || w->task < first->task)) {
            first = w;
        }
    }
    if (first == NULL) {
        return CAPRECAP_OK;
    }
    return first->status == CAPRECAP_ERROR_MEMORY ? cr_fail_memory(error) : cr_fail_as(error, first->error);
}

/* Runs the tasks up to `end`, and moves `first_task` to the first that was not finished. False if one was given up. */
static bool run_round(study *s, size_t end)
{
    cr_watch watch = {.options = &s->workers[0]->progress};
    bool all_finished = true;

    s->first_task += cr_parallel_watched(end - s->first_task, s->worker_count, run_task, s, &watch);
    for (size_t i = 0; i < s->worker_count; i++) {
        const worker *w = s->workers[i];
        all_finished &= w->status == CAPRECAP_OK;
        s->first_task = w->status != CAPRECAP_OK && w->task < s->first_task ? w->task : s->first_task;
    }
    return all_finished;
}

/* Every scenario must have the same replicates. So a study that is stopped finishes the one in hand if that is quickly
 * done, and otherwise leaves it out. */
static caprecap_status run_tasks(study *s, size_t *replicates, caprecap_error **error)
{
    const size_t scenarios = s->plan.scenario_count;

    s->reported_at = cr_seconds();
    if (run_round(s, s->task_count) && s->first_task % scenarios != 0) {
        run_round(s, (s->first_task / scenarios + 1) * scenarios);
    }
    *replicates = s->first_task / scenarios;
    for (size_t i = 0; i < s->worker_count; i++) {
        settle_before(s, s->workers[i], s->first_task);
    }
    const caprecap_status status = first_error(s, error);
    return status == CAPRECAP_OK && *replicates == 0 ? cr_fail_cancelled(error) : status;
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
        s->workers[i]->study = s;
        atomic_init(&s->workers[i]->task, 0);
        caprecap_options_set_progress(&s->workers[i]->progress, watch_task, s->workers[i]);
        s->worker_count++;
    }
    return s->worker_count == count ? CAPRECAP_OK : cr_fail_memory(error);
}

static caprecap_status plan_study(study *s, const void *scenarios, size_t size, caprecap_result *result,
                                  caprecap_error **error)
{
    caprecap_table *table = cr_result_table(result, "scenarios");
    caprecap_options own = {0};
    const char *faulty = NULL;

    s->plan.seed = (uint64_t)cr_option_number(s->options, &cr_option_seed);
    s->plan.first_replicate = (uint64_t)cr_option_number(s->options, &option_first_replicate);
    s->plan.against_real = cr_option_is(s->options, &option_against, "real");
    s->plan.keeps_boundary = cr_option_is(s->options, &option_boundary, "keep");
    cr_set_integer(result->info, "seed", (double)s->plan.seed);
    cr_set_number(result->info, "level", cr_option_number(s->options, &cr_option_level));
    cr_set_text(result->info, "against", s->plan.against_real ? "real" : "expected");
    cr_set_text(result->info, "boundary", s->plan.keeps_boundary ? "keep" : "drop");
    caprecap_status status = table == NULL ? cr_fail_memory(error) : cr_plan_fits(&s->plan, s->options, error);
    if (status == CAPRECAP_OK) {
        status = cr_select_scenario(&own, s->options, cr_study_options, error);
    }
    if (status == CAPRECAP_OK) {
        status = scenarios == NULL ? cr_plan_scenario(&s->plan, &own, result, &faulty, error)
                                   : cr_plan_scenario_file(&s->plan, scenarios, size, &own, result, error);
    }
    cr_arena_free(&own.arena);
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
    const cr_range range = {(double)s->plan.first_replicate, (double)(s->plan.first_replicate + done - 1)};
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
    atomic_init(&s.stopped, false);
    if (scenarios == NULL && size > 0) {
        return cr_fail_null(error, __func__, "scenarios");
    }
    caprecap_status status = cr_check_with_scenario(options, cr_study_options, "study", error);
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
