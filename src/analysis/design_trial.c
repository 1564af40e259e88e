#include "analysis/design_trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "core/number.h"
#include "core/words.h"
#include "data/dataset.h"

enum { FIRST_BATCH = 100, LATER_BATCH = 1000 };

typedef struct sample {
    size_t count;
    double *estimates;
    double truth;
    double squared_error;
} sample;

/* An occasion, or "state=A". */
static bool read_key(cr_design_goal *goal, cr_list sides)
{
    cr_key key = sides.count == 1 ? CR_OCCASION : 0;

    while (sides.count == 2 && key < CR_ROW_KEYS && !cr_same(cr_keys[key].column, sides.items[0])) {
        key++;
    }
    if (sides.count == 0 || sides.count > 2 || key == CR_ROW_KEYS || cr_has_key(&goal->keys, key)) {
        return false;
    }
    double *number = &goal->keys.number[key];
    goal->keys.text[key] = key < CR_TEXT_KEYS ? sides.items[1] : NULL;
    return key < CR_TEXT_KEYS || (cr_parse_number(sides.items[sides.count - 1], number) && *number >= 1 &&
                                  *number <= CR_MOST_OCCASIONS && *number == floor(*number));
}

caprecap_status cr_read_design_target(cr_design_goal *goal, const char *text, cr_arena *arena, caprecap_error **error)
{
    const size_t length = strcspn(text, "[ ");
    const char *rest = cr_skip_blanks(text + length);
    const char *close = *rest == '[' ? strrchr(rest, ']') : NULL;
    const char *inside = close != NULL ? cr_substring(arena, rest + 1, (size_t)(close - rest) - 1) : NULL;
    const cr_list keys = inside != NULL ? cr_split(arena, inside, ",") : (cr_list){0};
    bool is_sound = length > 0 && *(close != NULL ? cr_skip_blanks(close + 1) : rest) == '\0';

    goal->name = cr_substring(arena, text, length);
    goal->keys = cr_no_keys();
    for (size_t i = 0; i < keys.count && is_sound; i++) {
        is_sound = read_key(goal, cr_split(arena, keys.items[i], "="));
    }
    goal->occasion = is_sound && cr_has_key(&goal->keys, CR_OCCASION) ? (size_t)goal->keys.number[CR_OCCASION] : 0;
    return arena->failed ? cr_fail_memory(error)
           : is_sound    ? CAPRECAP_OK
                         : cr_fail(error, CR_BAD_OPTION,
                                   "--target cannot be '%.60s'; give an estimate's name, and its occasion if it has one, "
                                      "as in N[3] or psi[2,state=A,to=B]",
                                   text);
}

/* Whether a row is the target, but perhaps for the number of its occasion. */
static bool is_like_target(const caprecap_table *table, size_t row, const cr_design_goal *goal)
{
    bool is_like = cr_same(cr_get_text(table, "name", row), goal->name) &&
                   (isnan(cr_get_number(table, "occasion", row)) != 0) == (goal->occasion == 0);

    for (cr_key key = 0; key < CR_OCCASION && is_like; key++) {
        is_like = !cr_has_key(&goal->keys, key) ||
                  (key < CR_TEXT_KEYS ? cr_same(cr_get_text(table, cr_keys[key].column, row), goal->keys.text[key])
                                      : cr_get_number(table, cr_keys[key].column, row) == goal->keys.number[key]);
    }
    return is_like;
}

static bool is_target(const caprecap_table *table, size_t row, const cr_design_goal *goal)
{
    return (goal->occasion == 0 || cr_get_number(table, "occasion", row) == (double)goal->occasion) &&
           is_like_target(table, row, goal);
}

/* Adds a row to a list, as a target names it. */
static void add_target(cr_text *list, const caprecap_table *table, size_t row)
{
    const cr_row_keys keys = cr_get_keys(table, row);
    bool is_open = cr_has_key(&keys, CR_OCCASION);

    cr_text_add_item(list, cr_get_text(table, "name", row));
    if (is_open) {
        cr_text_printf(list, "[%.0f", keys.number[CR_OCCASION]);
    }
    for (cr_key key = 0; key < CR_OCCASION; key++) {
        if (cr_has_key(&keys, key)) {
            cr_text_printf(list, "%c%s=%s", is_open ? ',' : '[', cr_keys[key].column,
                           key < CR_TEXT_KEYS ? keys.text[key] : cr_shown(keys.number[key]).text);
            is_open = true;
        }
    }
    cr_text_add(list, is_open ? "]" : "");
}

static caprecap_status refuse_target(const caprecap_table *rows, const cr_design_goal *goal, size_t count,
                                     caprecap_error **error)
{
    const char *lack = goal->occasion > 0 ? "for an occasion" : "without an occasion";
    cr_text names = {0};

    for (cr_key key = 0; key < CR_OCCASION; key++) {
        lack = cr_has_key(&goal->keys, key) ? "with those keys" : lack;
    }
    for (size_t row = 0; row < rows->rows && names.length < 200; row++) {
        if (count > 1 ? is_target(rows, row, goal)
                      : row == 0 || !cr_same(cr_get_text(rows, "name", row), cr_get_text(rows, "name", row - 1))) {
            add_target(&names, rows, row);
        }
    }
    const caprecap_status status =
        names.failed ? cr_fail_memory(error)
        : count > 1  ? cr_fail(error, CR_BAD_OPTION,
                               "--target: the fit has a '%.60s' for each state, class or cohort; name one such as %s",
                               goal->name, cr_text_string(&names))
                    : cr_fail(error, CR_BAD_OPTION, "--target: the fit has no estimate '%.60s' %s; name one such as %s",
                              goal->name, lack, cr_text_string(&names));
    cr_text_free(&names);
    return status;
}

/* An occasion that is missing may yet come with more of them, but a name or a label will not. */
static caprecap_status find_target(cr_design_trial *trial, const caprecap_result *study, const cr_design_goal *goal,
                                   caprecap_error **error)
{
    const caprecap_table *rows = caprecap_result_table(study, "sums");
    bool named = false;
    size_t count = 0;

    for (size_t row = 0; row < caprecap_table_row_count(rows); row++) {
        named |= is_like_target(rows, row, goal);
        count += is_target(rows, row, goal);
    }
    trial->has_target |= count == 1;
    return rows == NULL || (named && count <= 1) ? CAPRECAP_OK : refuse_target(rows, goal, count, error);
}

static void add_batch(cr_design_trial *trial, sample *s, const caprecap_result *study, const cr_design_goal *goal,
                      cr_arena *arena)
{
    const caprecap_table *table = caprecap_result_table(study, "replicates");
    const caprecap_table *fits = caprecap_result_table(study, "fits");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (is_target(table, row, goal) && cr_get_number(table, "used", row) == 1) {
            const double estimate = cr_get_number(table, "estimate", row);
            const double truth = cr_get_number(table, "truth", row);
            s->estimates[s->count++] = estimate;
            s->truth += truth;
            s->squared_error += (estimate - truth) * (estimate - truth);
        }
    }
    trial->replicates += caprecap_result_number(study, "replicate_count");
    trial->boundary += cr_get_number(fits, "boundary", 0);
    trial->used = (double)s->count;
    trial->failed = trial->replicates - trial->used -
                    (cr_same(caprecap_result_text(study, "boundary"), "drop") ? trial->boundary : 0);
    if (trial->fault == NULL) {
        trial->fault = cr_string(arena, cr_get_text(fits, "reason", 0));
    }
}

/* The error of the CV is by the delta method, from each replicate's influence on its logarithm. */
static void measure(cr_design_trial *trial, const sample *s)
{
    const double n = s->count > 0 ? (double)s->count : NAN;
    double total = 0;
    double squares = 0;
    double influences = 0;

    for (size_t i = 0; i < s->count; i++) {
        total += s->estimates[i];
    }
    const double mean = total / n;
    for (size_t i = 0; i < s->count; i++) {
        squares += (s->estimates[i] - mean) * (s->estimates[i] - mean);
    }
    for (size_t i = 0; i < s->count && squares > 0; i++) {
        const double deviation = s->estimates[i] - mean;
        const double influence = (n * deviation * deviation / squares - 1) / 2 - deviation / mean;
        influences += influence * influence;
    }
    trial->mean = mean;
    trial->truth = s->truth / n;
    trial->relative_rmse = trial->truth != 0 ? sqrt(s->squared_error / n) / fabs(trial->truth) : NAN;
    trial->cv = n > 1 && mean != 0 ? sqrt(squares / (n - 1)) / fabs(mean) : NAN;
    trial->cv_se = trial->cv * sqrt(influences) / n;
}

static bool clearly_missed(const cr_design_trial *trial, const cr_design_goal *goal)
{
    const double spread = sqrt(CR_LEAST_USED * (1 - CR_LEAST_USED) / trial->replicates);

    return trial->used / trial->replicates < CR_LEAST_USED - 5 * spread ||
           log(trial->cv / goal->cv) > 4 * trial->cv_se / trial->cv + 0.1;
}

static caprecap_status run_batch(caprecap_options *options, size_t done, size_t count, caprecap_result **study,
                                 caprecap_error **error)
{
    caprecap_status status = caprecap_options_set_number(options, "first-replicate", (double)done + 1, error);

    if (status == CAPRECAP_OK) {
        status = caprecap_options_set_number(options, "replicates", (double)count, error);
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_study(NULL, 0, options, study, error);
    }
    if (status == CAPRECAP_OK && !cr_progress(options, NAN)) {
        status = cr_fail_cancelled(error);
    }
    return status;
}

caprecap_status cr_run_design_trial(cr_design_trial *trial, const cr_design_goal *goal, caprecap_options *options,
                                    cr_arena *arena, caprecap_error **error)
{
    sample s = {.estimates = calloc(goal->replicates, sizeof(double))};
    caprecap_status status = CAPRECAP_OK;

    if (s.estimates == NULL) {
        return cr_fail_memory(error);
    }
    for (size_t done = 0; done < goal->replicates && status == CAPRECAP_OK;) {
        const size_t batch = done == 0 ? FIRST_BATCH : LATER_BATCH;
        const size_t count = batch < goal->replicates - done ? batch : goal->replicates - done;
        caprecap_result *study = NULL;
        status = run_batch(options, done, count, &study, error);
        if (status == CAPRECAP_OK) {
            status = find_target(trial, study, goal, error);
        }
        if (status == CAPRECAP_OK) {
            add_batch(trial, &s, study, goal, arena);
            measure(trial, &s);
            done = clearly_missed(trial, goal) ? goal->replicates : done + count;
        }
        caprecap_result_free(study);
    }
    trial->reached = trial->cv <= goal->cv && trial->used >= CR_LEAST_USED * (double)goal->replicates;
    free(s.estimates);
    return status;
}
