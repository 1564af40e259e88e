/* caprecap_design(): steps along a probability, or a number of occasions or of animals, until the goal is passed, and
 * then halves the last step. */
#include "analysis/design.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/design_trial.h"
#include "analysis/scenario.h"
#include "core/number.h"
#include "core/words.h"
#include "methods/method.h"
#include "numeric/special.h"
#include "simulate/values.h"

typedef enum effort { PROBABILITY, OCCASIONS, ANIMALS } effort;

/* The range of each kind by default; and the first value and the step, which is on the scale of scaled(). */
static const struct {
    double least, most, first, step;
} efforts[] = {[PROBABILITY] = {1e-6, 0.99, 0.5, 1}, [OCCASIONS] = {2, 30, 0, 0.4}, [ANIMALS] = {1, 1e5, 100, 1}};

static const double MOST_OCCASIONS = 1000;

static const cr_option option_fit = {
    .name = "fit",
    .value = "'METHOD [OPTIONS]'",
    .help = "the method that will be used, with its options; required",
};

static const cr_option option_target = {
    .name = "target",
    .value = "NAME[OCCASION]",
    .help = "the estimate that matters, such as N, N[3], phi[1] or psi[2,state=A,to=B]; required",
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
    .value = "p|occasion-count|occasions|size|released|r",
    .fallback = "p",
    .help = "what to find the least value of; it takes the place of the scenario's",
};

static const cr_option option_most = {
    .name = "most",
    .type = CR_OPTION_NUMBER,
    .value = "X",
    .least = 1e-6,
    .most = CR_LARGEST_COUNT,
    .help = "the greatest value to try; by default 0.99 for a probability, 30 occasions, and 100000 animals",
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
    .help = "keep, or leave out, a replicate whose estimate of a probability such as phi or p is 0 or 1",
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
    const cr_option *varied;
    effort effort;
    cr_values pattern; /* Of the releases, which keep their proportions; without runs if there is none. */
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
    return s->most >= s->least && s->most <= MOST_OCCASIONS && s->most == floor(s->most)
               ? CAPRECAP_OK
               : cr_fail(
                     s->error, CR_BAD_OPTION,
                     "the search cannot end at %s occasions; give --most a whole number of at least %s, and at most %s",
                     cr_shown(s->most).text, cr_shown(s->least).text, cr_shown(MOST_OCCASIONS).text);
}

static caprecap_status read_pattern(search *s)
{
    const cr_setting given = {cr_option_released.name, cr_option_text(s->options, &cr_option_released)};

    return s->varied == &cr_option_released && given.value != NULL
               ? cr_read_values(&s->pattern, &given, &s->arena, s->error)
               : CAPRECAP_OK;
}

static caprecap_status read_range(search *s)
{
    s->least = efforts[s->effort].least;
    s->most = cr_option_given(s->options, &option_most) ? cr_option_number(s->options, &option_most)
                                                        : efforts[s->effort].most;
    if (s->effort == OCCASIONS) {
        return limit_occasions(s);
    }
    if (s->effort == PROBABILITY ? s->most >= 1 : s->most != floor(s->most)) {
        return cr_fail(s->error, CR_BAD_OPTION, "--most cannot be %s; give %s", cr_shown(s->most).text,
                       s->effort == PROBABILITY ? "a probability below 1" : "a whole number of animals");
    }
    return read_pattern(s);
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
    s->varied = cr_option_is(s->options, &option_vary, "occasions") ? &cr_option_occasion_count : NULL;
    for (cr_option_list option = cr_scenario_options; *option != NULL; option++) {
        s->varied = cr_option_is(s->options, &option_vary, (*option)->name) ? *option : s->varied;
    }
    s->effort = s->varied == &cr_option_occasion_count                             ? OCCASIONS
                : s->varied == &cr_option_released || s->varied == &cr_option_size ? ANIMALS
                                                                                   : PROBABILITY;
    const caprecap_status status = cr_read_design_target(
        &s->goal, cr_skip_blanks(cr_option_text(s->options, &option_target)), &s->arena, s->error);
    return status != CAPRECAP_OK ? status : read_range(s);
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
    static const cr_option *const passed_on[] = {&option_fit, &cr_option_seed, &cr_option_threads, NULL};

    caprecap_options_set_progress(&s->study, relay_progress, s);
    caprecap_status status = cr_options_select(&s->study, s->options, passed_on, true, s->error);
    if (status == CAPRECAP_OK) {
        status = cr_select_scenario(&s->study, s->options, cr_design_options, s->error);
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_options_set(&s->study, "boundary", cr_option_text(s->options, &option_boundary), s->error);
    }
    return status != CAPRECAP_OK ? status : caprecap_options_set(&s->study, "keep-replicates", "true", s->error);
}

static caprecap_status set_effort(search *s, double value)
{
    if (s->pattern.count == 0) {
        return caprecap_options_set_number(&s->study, s->varied->name, value, s->error);
    }
    const char *text = cr_write_counts(&s->pattern, value, &s->arena);
    return text == NULL ? cr_fail_memory(s->error) : caprecap_options_set(&s->study, s->varied->name, text, s->error);
}

static caprecap_status try_value(search *s, double value)
{
    if (!cr_grow(&s->arena, &s->trials, &s->capacity, s->count + 1, sizeof *s->trials)) {
        return cr_fail_memory(s->error);
    }
    cr_design_trial *trial = &s->trials[s->count++];
    *trial = (cr_design_trial){.value = value};
    caprecap_status status = set_effort(s, value);
    if (status == CAPRECAP_OK) {
        status = cr_run_design_trial(trial, &s->goal, &s->study, &s->arena, s->error);
    }
    if (status == CAPRECAP_ERROR_USAGE && s->error != NULL && cr_error_code(*s->error) == CR_UNKNOWN_OPTION &&
        cr_same(cr_error_spot(*s->error).column, s->varied->name)) {
        return cr_fail_within(s->error, status, "give --vary what this model has, such as released");
    }
    if (status == CAPRECAP_OK && s->effort != OCCASIONS && !trial->has_target && trial->fault == NULL) {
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
    return s->effort == PROBABILITY ? cr_logit(value) : log(value);
}

/* Back from that scale, to a value that can be typed: whole, or of three digits. */
static double value_at(const search *s, double x)
{
    double value = round(exp(x));

    if (s->effort == PROBABILITY) {
        cr_parse_number(cr_significant(cr_logistic(x), 3).text, &value);
    }
    return fmin(fmax(value, s->least), s->most);
}

static caprecap_status find_least(search *s)
{
    const double step = efforts[s->effort].step;
    caprecap_status status = try_value(s, s->effort == OCCASIONS ? s->least : fmin(efforts[s->effort].first, s->most));

    while (status == CAPRECAP_OK && isnan(s->passed) && s->missed < s->most) {
        const double next = value_at(s, scaled(s, s->missed) + step);
        status = try_value(s, next > s->missed ? next : s->most);
    }
    while (status == CAPRECAP_OK && isnan(s->missed) && s->passed > s->least) {
        status = try_value(s, value_at(s, scaled(s, s->passed) - step));
    }
    /* The noise in the logarithm of the CV is about 1 / sqrt(2 replicates), and finer steps would only follow it. */
    const double finest = s->effort == OCCASIONS ? 0 : 0.7 / sqrt((double)s->goal.replicates);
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
    const double stretch = s->effort == PROBABILITY ? found->value * (1 - found->value) : found->value;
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
                cr_shown(s->goal.cv).text, s->varied->name, cr_shown(s->most).text, cr_significant(best->cv, 3).text,
                cr_shown(best->value).text);
    } else {
        cr_warn(warnings, CR_TARGET_OUT_OF_REACH,
                "the target is out of reach with %s up to %s, since too few replicates gave an estimate: %s",
                s->varied->name, cr_shown(s->most).text,
                last->fault != NULL ? last->fault : "the method may not estimate it at this occasion");
    }
}

static void warn_of_answer(const search *s, const cr_design_trial *found, cr_warnings *warnings)
{
    const double bias = (found->mean - found->truth) / fabs(found->truth);

    if (found == s->trials) {
        cr_warn(warnings, CR_TARGET_MET_AT_ONCE, "the target is met at %s %s, the least that can be tried",
                s->varied->name, cr_shown(found->value).text);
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
    cr_set_text(result->info, "vary", s->varied->name);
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
    caprecap_status status = cr_check_with_scenario(options, cr_design_options, "design", error);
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
