/* caprecap_design(): steps along capture probability, or the number of occasions, until the goal is passed, and then
 * halves the last step. */
#include "analysis/design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/design_trial.h"
#include "core/number.h"
#include "core/words.h"
#include "methods/method.h"
#include "numeric/special.h"
#include "simulate/scenario.h"

static const double LEAST_P = 1e-6;
static const double MOST_P = 0.99;
static const double MOST_OCCASIONS = 30;

static const cr_option option_fit = {
    .name = "fit",
    .value = "'METHOD [OPTIONS]'",
    .help = "the method that will be used, with its options; required",
};

static const cr_option option_target = {
    .name = "target",
    .value = "NAME[OCCASION]",
    .help = "the estimate that matters, such as N, N[3] or phi[1]; required",
};

static const cr_option option_cv = {
    .name = "cv",
    .type = CR_OPTION_NUMBER,
    .value = "X",
    .least = 1e-9,
    .most = 1,
    .help = "the wanted standard deviation of that estimate, as a share of its mean; required",
};

static const cr_option option_vary = {
    .name = "vary",
    .type = CR_OPTION_CHOICE,
    .value = "p|occasion-count|occasions",
    .fallback = "p",
    .help = "what to find the least value of; it takes the place of the scenario's",
};

static const cr_option option_most = {
    .name = "most",
    .type = CR_OPTION_NUMBER,
    .value = "X",
    .least = 1e-6,
    .most = 1000,
    .help = "the greatest value to try; by default 0.99 for p, and 30 occasions",
};

static const cr_option option_replicates = {
    .name = "replicates",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1000",
    .least = 10,
    .most = 1e7,
    .help = "how many datasets to draw at each value; more give a smaller Monte Carlo error",
};

static const cr_option option_boundary = {
    .name = "boundary",
    .type = CR_OPTION_CHOICE,
    .value = "keep|drop",
    .fallback = "keep",
    .help = "keep, or leave out, a replicate whose estimate of phi or p is 0 or 1",
};

const cr_option *const cr_design_options[] = {
    &option_fit,      &option_target,      &option_cv,      &option_vary,       &option_most, &option_replicates,
    &option_boundary, CR_SCENARIO_OPTIONS, &cr_option_seed, &cr_option_threads, NULL,
};

typedef struct search {
    const caprecap_options *options;
    caprecap_options study; /* The options of each trial. */
    cr_arena arena;
    cr_design_goal goal;
    bool varies_p;
    double least;
    double most;
    size_t count;
    cr_design_trial *trials;
    size_t capacity;
    double passed; /* The least value that has reached the goal, and the greatest below it that has not; or NaN. */
    double missed;
    bool cancelled;
    caprecap_error **error;
} search;

static const char *varied(const search *s)
{
    return s->varies_p ? cr_option_true_p.name : cr_option_occasion_count.name;
}

static caprecap_status read_target(search *s)
{
    const char *text = cr_skip_blanks(cr_option_text(s->options, &option_target));
    const size_t length = strcspn(text, "[ ");
    const char *rest = cr_skip_blanks(text + length);
    double occasion = 0;

    if (*rest == '[') {
        const char *end = rest + 1 + cr_scan_number(rest + 1, strlen(rest + 1), &occasion);
        const bool sound = *end == ']' && occasion >= 1 && occasion <= CR_MOST_OCCASIONS && occasion == floor(occasion);
        rest = sound ? cr_skip_blanks(end + 1) : rest;
    }
    if (length == 0 || *rest != '\0') {
        return cr_fail(
            s->error, CR_BAD_OPTION,
            "--target cannot be '%.60s'; give an estimate's name, and its occasion if it has one, as in N[3]", text);
    }
    s->goal.name = cr_substring(&s->arena, text, length);
    s->goal.occasion = (size_t)occasion;
    return s->goal.name == NULL ? cr_fail_memory(s->error) : CAPRECAP_OK;
}

static caprecap_status limit_occasions(search *s)
{
    caprecap_options fit = {0};
    const cr_method *method = NULL;
    const char *name = NULL;

    caprecap_status status = cr_options_parse_fit(&fit, cr_option_text(s->options, &option_fit), &name, s->error);
    if (status == CAPRECAP_OK) {
        status = cr_method_find(name, &method, s->error);
    }
    cr_arena_free(&fit.arena);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (method->most_occasions > 0) {
        return cr_fail(s->error, CR_BAD_OPTION, "'%s' takes no more than %zu occasions; use --vary p", method->name,
                       method->most_occasions);
    }
    s->least = fmax(2, fmax((double)method->least_occasions, (double)s->goal.occasion));
    return s->most >= s->least && s->most == floor(s->most)
               ? CAPRECAP_OK
               : cr_fail(s->error, CR_BAD_OPTION,
                         "the search cannot end at %s occasions; give --most a whole number of at least %s",
                         cr_shown(s->most).text, cr_shown(s->least).text);
}

static caprecap_status read_goal(search *s)
{
    static const cr_option *const required[] = {&option_fit, &option_target, &option_cv};

    for (size_t i = 0; i < CR_COUNT(required); i++) {
        if (!cr_option_given(s->options, required[i])) {
            return cr_fail(s->error, CR_BAD_OPTION,
                           "a design needs --%s; give all of, say, --fit popan --target \"N[3]\" --cv 0.1",
                           required[i]->name);
        }
    }
    if (cr_option_nth(s->options, &option_fit, 1) != NULL) {
        return cr_fail(s->error, CR_BAD_OPTION, "a design is for one --fit; run it once for each");
    }
    s->goal.cv = cr_option_number(s->options, &option_cv);
    s->goal.replicates = (size_t)cr_option_number(s->options, &option_replicates);
    s->varies_p = cr_option_is(s->options, &option_vary, "p");
    s->least = LEAST_P;
    s->most = cr_option_given(s->options, &option_most) ? cr_option_number(s->options, &option_most)
              : s->varies_p                             ? MOST_P
                                                        : MOST_OCCASIONS;
    if (s->varies_p && s->most >= 1) {
        return cr_fail(s->error, CR_BAD_OPTION, "--most cannot be %s; give a capture probability below 1",
                       cr_shown(s->most).text);
    }
    const caprecap_status status = read_target(s);
    return status != CAPRECAP_OK || s->varies_p ? status : limit_occasions(s);
}

/* How long a search takes is not known beforehand. A study that is cancelled at its last replicate is complete, so the
 * answer is remembered. */
static int relay_progress(void *context, double done)
{
    search *s = context;

    (void)done;
    s->cancelled = s->cancelled || !cr_progress(s->options, NAN);
    return s->cancelled;
}

static caprecap_status prepare_study(search *s)
{
    static const cr_option *const passed_on[] = {&option_fit, CR_SCENARIO_OPTIONS, &cr_option_seed, &cr_option_threads,
                                                 NULL};

    caprecap_options_set_progress(&s->study, relay_progress, s);
    caprecap_status status = cr_options_select(&s->study, s->options, passed_on, true, s->error);
    if (status == CAPRECAP_OK) {
        status = caprecap_options_set(&s->study, "boundary", cr_option_text(s->options, &option_boundary), s->error);
    }
    return status != CAPRECAP_OK ? status : caprecap_options_set(&s->study, "keep-replicates", "true", s->error);
}

static caprecap_status try_value(search *s, double value)
{
    if (!cr_grow(&s->arena, &s->trials, &s->capacity, s->count + 1, sizeof *s->trials)) {
        return cr_fail_memory(s->error);
    }
    cr_design_trial *trial = &s->trials[s->count++];
    *trial = (cr_design_trial){.value = value};
    caprecap_status status = caprecap_options_set_number(&s->study, varied(s), value, s->error);
    if (status == CAPRECAP_OK) {
        status = cr_run_design_trial(trial, &s->goal, &s->study, &s->arena, s->error);
    }
    if (status == CAPRECAP_OK && s->varies_p && !trial->has_target && trial->fault == NULL) {
        return cr_fail(s->error, CR_BAD_OPTION,
                       "--target: the fit has no '%.60s' at occasion %zu; choose an occasion at which it has one",
                       s->goal.name, s->goal.occasion);
    }
    *(trial->reached ? &s->passed : &s->missed) = value;
    return status;
}

/* The logarithm of the CV is nearly straight on this scale. */
static double scaled(const search *s, double value)
{
    return s->varies_p ? cr_logit(value) : log(value);
}

/* Back from that scale, to a value that can be typed: whole, or of three digits. */
static double value_at(const search *s, double x)
{
    double value = round(exp(x));

    if (s->varies_p) {
        cr_parse_number(cr_significant(cr_logistic(x), 3).text, &value);
    }
    return fmin(fmax(value, s->least), s->most);
}

static caprecap_status find_least(search *s)
{
    const double step = s->varies_p ? 1 : 0.4;
    caprecap_status status = try_value(s, s->varies_p ? fmin(0.5, s->most) : s->least);

    while (status == CAPRECAP_OK && isnan(s->passed) && s->missed < s->most) {
        const double next = value_at(s, scaled(s, s->missed) + step);
        status = try_value(s, next > s->missed ? next : s->most);
    }
    while (status == CAPRECAP_OK && isnan(s->missed) && s->passed > s->least) {
        status = try_value(s, value_at(s, scaled(s, s->passed) - step));
    }
    /* The noise in the logarithm of the CV is about 1 / sqrt(2 replicates), and finer steps would only follow it. */
    const double finest = s->varies_p ? 0.7 / sqrt((double)s->goal.replicates) : 0;
    while (status == CAPRECAP_OK && scaled(s, s->passed) - scaled(s, s->missed) > finest) {
        const double middle = value_at(s, (scaled(s, s->passed) + scaled(s, s->missed)) / 2);
        if (middle <= s->missed || middle >= s->passed) {
            break;
        }
        status = try_value(s, middle);
    }
    return status;
}

static int compare_trials(const void *first, const void *second)
{
    const cr_design_trial *a = first;
    const cr_design_trial *b = second;
    return (a->value > b->value) - (a->value < b->value);
}

static bool has_enough(const cr_design_trial *trial)
{
    return trial->used >= CR_LEAST_USED * trial->replicates && trial->cv > 0;
}

/* The error of the CV, over the slope of a line through the trials nearby. */
static double value_error(const search *s, const cr_design_trial *found)
{
    double n = 0;
    double sx = 0;
    double sy = 0;
    double sxx = 0;
    double sxy = 0;

    for (const cr_design_trial *trial = s->trials; trial < s->trials + s->count; trial++) {
        const double x = scaled(s, trial->value) - scaled(s, found->value);
        const double weight = has_enough(trial) && fabs(x) <= 1 ? pow(trial->cv / trial->cv_se, 2) : 0;
        if (weight > 0 && isfinite(weight)) {
            n += weight;
            sx += weight * x;
            sy += weight * log(trial->cv);
            sxx += weight * x * x;
            sxy += weight * x * log(trial->cv);
        }
    }
    const double slope = (n * sxy - sx * sy) / (n * sxx - sx * sx);
    const double stretch = s->varies_p ? found->value * (1 - found->value) : found->value;
    return slope < 0 ? found->cv_se / found->cv / -slope * stretch : NAN;
}

static void warn_out_of_reach(const search *s, cr_warnings *warnings)
{
    const cr_design_trial *best = NULL;
    const cr_design_trial *last = &s->trials[s->count - 1];

    for (const cr_design_trial *trial = s->trials; trial <= last; trial++) {
        best = has_enough(trial) && (best == NULL || trial->cv < best->cv) ? trial : best;
    }
    if (best != NULL) {
        cr_warn(warnings, CR_TARGET_OUT_OF_REACH,
                "a CV of %s is out of reach with %s up to %s: the best was %s, at %s; accept a larger CV, or change "
                "the method or the rest of the design",
                cr_shown(s->goal.cv).text, varied(s), cr_shown(s->most).text, cr_significant(best->cv, 3).text,
                cr_shown(best->value).text);
    } else {
        cr_warn(warnings, CR_TARGET_OUT_OF_REACH,
                "the target is out of reach with %s up to %s, since too few replicates gave an estimate: %s", varied(s),
                cr_shown(s->most).text,
                last->fault != NULL ? last->fault : "the method may not estimate it at this occasion");
    }
}

static void warn_of_answer(const search *s, const cr_design_trial *found, cr_warnings *warnings)
{
    const double bias = (found->mean - found->truth) / fabs(found->truth);

    if (found == s->trials) {
        cr_warn(warnings, CR_TARGET_MET_AT_ONCE, "the target is met at %s %s, the least that can be tried", varied(s),
                cr_shown(found->value).text);
    } else if (!has_enough(found - 1)) {
        cr_warn(warnings, CR_REPLICATES_FAILED,
                "below this value, over a tenth of the replicates gave no estimate, and that sets the "
                "answer rather than the CV");
    }
    if (fabs(bias) > found->cv / 2 && fabs(bias) > 0.01) {
        cr_warn(warnings, CR_BIASED_ESTIMATE,
                "the estimate is %s%% too %s on average, which the CV does not show; check the assumptions",
                cr_significant(100 * fabs(bias), 2).text, bias > 0 ? "high" : "low");
    }
}

static void add_trial(caprecap_result *result, const cr_design_trial *trial)
{
    caprecap_table *table = cr_result_add_row(result, "trials");

    cr_set_number(table, "value", trial->value);
    cr_set_number(table, "cv", trial->cv);
    cr_set_number(table, "cv_se", trial->cv_se);
    cr_set_number(table, "truth", trial->truth);
    cr_set_number(table, "mean", trial->mean);
    cr_set_number(table, "relative_rmse", trial->relative_rmse);
    cr_set_integer(table, "replicates", trial->replicates);
    cr_set_integer(table, "used", trial->used);
    cr_set_integer(table, "boundary", trial->boundary);
    cr_set_integer(table, "failed", trial->failed);
    cr_set_boolean(table, "reached", trial->reached);
}

static void report(search *s, caprecap_result *result)
{
    const cr_design_trial *found = NULL;

    qsort(s->trials, s->count, sizeof *s->trials, compare_trials);
    for (size_t i = 0; i < s->count; i++) {
        found = s->trials[i].value == s->passed ? &s->trials[i] : found;
        add_trial(result, &s->trials[i]);
    }
    cr_set_text(result->info, "fit", cr_option_text(s->options, &option_fit));
    cr_set_text(result->info, "target", cr_option_text(s->options, &option_target));
    cr_set_text(result->info, "vary", varied(s));
    cr_set_number(result->info, "wanted_cv", s->goal.cv);
    cr_set_boolean(result->info, "reached", found != NULL);
    cr_set_number(result->info, "value", s->passed);
    cr_set_number(result->info, "value_se", found != NULL && found > s->trials ? value_error(s, found) : NAN);
    cr_set_number(result->info, "cv", found != NULL ? found->cv : NAN);
    cr_set_number(result->info, "cv_se", found != NULL ? found->cv_se : NAN);
    cr_set_integer(result->info, "replicate_count", (double)s->goal.replicates);
    cr_set_integer(result->info, "seed", cr_option_number(s->options, &cr_option_seed));
    if (found != NULL) {
        warn_of_answer(s, found, &result->warnings);
    } else {
        warn_out_of_reach(s, &result->warnings);
    }
    result->arena.failed |= s->arena.failed;
}

caprecap_status caprecap_design(const caprecap_options *options, caprecap_result **result, caprecap_error **error)
{
    static caprecap_status (*const steps[])(search *) = {read_goal, prepare_study, find_least};
    search s = {.options = options, .passed = NAN, .missed = NAN, .error = error};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    caprecap_status status = cr_options_check(options, cr_design_options, NULL, "design", error);
    for (size_t i = 0; i < CR_COUNT(steps) && status == CAPRECAP_OK; i++) {
        status = steps[i](&s);
    }
    caprecap_result *made = status == CAPRECAP_OK ? cr_result_new("design") : NULL;
    if (made != NULL) {
        report(&s, made);
    }
    cr_arena_free(&s.study.arena);
    cr_arena_free(&s.arena);
    cr_result_take_title(made, options);
    return cr_result_finish(made, status, result, error);
}
