/* The public ways to a comparison: from a list or a family of models, or from fits that have been made. */
#include "analysis/compare.h"

#include <math.h>

#include "core/words.h"
#include "data/options.h"
#include "engine/model.h"
#include "methods/method.h"

static const cr_option option_fit = {
    .name = "fit",
    .value = "'METHOD [OPTIONS]'",
    .repeatable = true,
    .help = "a model, as in 'cjs --phi ~time'; give one --fit for each. Options outside the quotes go to every model",
};

static const cr_option option_family = {
    .name = "family",
    .value = "METHOD",
    .help = "add a method's usual models: each parameter constant and by time, or for 'closed' all seven",
};

static const cr_option option_rank = {
    .name = "rank",
    .type = CR_OPTION_CHOICE,
    .value = "true|false",
    .fallback = "true",
    .help = "with false, the estimates of any methods are only set side by side",
};

const cr_option *const cr_compare_options[] = {&option_fit, &option_family, &option_rank, NULL};

typedef struct contest {
    const caprecap_dataset *data;
    const caprecap_options *options;
    caprecap_result *result;
    cr_arena arena;
    const char *lines[CR_MOST_MODELS];
    size_t line_count;
    size_t family_count; /* The first lines are those of the family. */
    size_t current;
    caprecap_result *fits[CR_MOST_MODELS];
    cr_candidate candidates[CR_MOST_MODELS];
    size_t count;
} contest;

static caprecap_status refuse_count(caprecap_error **error)
{
    return cr_fail(error, CR_BAD_OPTION, "more than %d models were given; compare fewer", CR_MOST_MODELS);
}

static caprecap_status list_family(contest *self, const char *name, caprecap_error **error)
{
    const cr_method *method = NULL;
    cr_text others = {0};

    caprecap_status status = cr_method_find(name, &method, error);
    if (status == CAPRECAP_OK && !cr_has_family(method)) {
        for (size_t i = 0; cr_method_at(i) != NULL; i++) {
            if (cr_has_family(cr_method_at(i))) {
                cr_text_add_item(&others, cr_method_at(i)->name);
            }
        }
        status = cr_fail(error, CR_BAD_OPTION, "'%s' has no family of models to rank; --family takes %s", name,
                         cr_text_string(&others));
    }
    cr_method usual = status == CAPRECAP_OK ? *method : (cr_method){0};
    if (usual.list_family != NULL) {
        status = usual.list_family(self->options, &self->arena, &usual.family, error);
    }
    while (status == CAPRECAP_OK && self->line_count < CR_MOST_MODELS &&
           (self->lines[self->line_count] = cr_family_member(&usual, self->line_count, &self->arena)) != NULL) {
        self->line_count++;
    }
    self->family_count = self->line_count;
    cr_text_free(&others);
    return status == CAPRECAP_OK && self->arena.failed ? cr_fail_memory(error) : status;
}

static caprecap_status list_models(contest *self, caprecap_error **error)
{
    const char *family = cr_option_text(self->options, &option_family);
    const char *line = NULL;

    const caprecap_status status = family == NULL ? CAPRECAP_OK : list_family(self, family, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; (line = cr_option_nth(self->options, &option_fit, i)) != NULL; i++) {
        if (self->line_count == CR_MOST_MODELS) {
            return refuse_count(error);
        }
        self->lines[self->line_count++] = cr_skip_blanks(line);
    }
    return self->line_count > 0 ? CAPRECAP_OK
                                : cr_fail(error, CR_BAD_OPTION,
                                          "no model was given; use --family cjs, or --fit 'cjs --phi ~time' for each");
}

static int report_progress(void *context, double done)
{
    const contest *self = context;

    return !cr_progress(self->options, ((double)self->current + (isnan(done) ? 0 : done)) / (double)self->line_count);
}

/* Refuses an option of the data inside a model's line. */
static caprecap_status check_line(const contest *self, const cr_method *method, const caprecap_options *options,
                                  caprecap_error **error)
{
    const cr_method_options known = cr_options_of(method);

    for (cr_option_list at = cr_data_options; *at != NULL; at++) {
        if (cr_option_given(options, *at) && !cr_option_given(self->options, *at) &&
            !cr_same((*at)->name, cr_option_title.name) && cr_option_find(known.list, (*at)->name) == NULL) {
            return cr_fail(error, CR_UNKNOWN_OPTION,
                           "--%s says how to read the data, which must be the same for all the models; give it with "
                           "the data, outside the quotes of --fit, or fit this model by itself",
                           (*at)->name);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status fit_line(contest *self, const char *line, caprecap_result **fit, caprecap_error **error)
{
    caprecap_options options = {.progress = report_progress, .progress_context = self};
    const cr_method *method = NULL;
    const char *name = NULL;

    caprecap_status status = report_progress(self, 0) == 0 ? CAPRECAP_OK : cr_fail_cancelled(error);
    if (status == CAPRECAP_OK) {
        status = cr_options_select(&options, self->options, cr_compare_options, false, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_options_parse_fit(&options, line, &name, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_method_find(name, &method, error);
    }
    if (status == CAPRECAP_OK) {
        status = check_line(self, method, &options, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_fit(method, self->data, &options, CR_FOR_COMPARISON, fit, error);
    }
    cr_arena_free(&options.arena);
    return status;
}

/* A family's first model is its simplest. A later one that the data are too poor for is left out. */
static caprecap_status fit_current(contest *self, caprecap_error **error)
{
    const char *line = self->lines[self->current];
    caprecap_error *cause = NULL;

    caprecap_status status = fit_line(self, line, &self->fits[self->count], &cause);
    if (status == CAPRECAP_OK) {
        self->candidates[self->count] = (cr_candidate){.label = line, .fit = self->fits[self->count]};
        self->count++;
    } else if (status == CAPRECAP_ERROR_DATA && self->current > 0 && self->current < self->family_count) {
        cr_warn(&self->result->warnings, CR_MODEL_LEFT_OUT, "'%s' was left out: %s", line,
                caprecap_error_message(cause));
        status = CAPRECAP_OK;
    } else {
        status = cr_fail_within(error, cr_fail_as(error, cause), "model '%.200s'", line);
    }
    caprecap_error_free(cause);
    return status;
}

/* The labels of the models do not show these. */
static caprecap_status report_shared_options(contest *self, caprecap_error **error)
{
    caprecap_options shared = {0};
    cr_text line = {0};

    const caprecap_status status = cr_options_select(&shared, self->options, cr_compare_options, false, error);
    cr_options_write(&shared, &line);
    const char *text = cr_keep_text(&self->result->arena, &line);
    if (text != NULL && *text != '\0') {
        cr_set_text(self->result->info, "shared_options", text);
    }
    cr_arena_free(&shared.arena);
    return status;
}

static void warn_of_no_predictions(const contest *self)
{
    for (const cr_candidate *own = self->candidates; own < self->candidates + self->count; own++) {
        if (!isnan(own->weight) && caprecap_result_table(own->fit, "predictions") != NULL) {
            cr_warn(&self->result->warnings, CR_MODEL_LEFT_OUT,
                    "the predictions of --at are not averaged, since none has a match in every model; fit a model by "
                    "itself for its own");
            return;
        }
    }
    cr_warn(&self->result->warnings, CR_IDLE_OPTION,
            "--at has no effect, since no ranked model has that covariate in a formula");
}

static caprecap_status hold(contest *self, caprecap_error **error)
{
    caprecap_options own = {0};

    caprecap_status status = cr_options_select(&own, self->options, cr_compare_options, true, error);
    if (status == CAPRECAP_OK) {
        status = cr_options_check(&own, cr_compare_options, NULL, "compare", error);
    }
    cr_arena_free(&own.arena);
    if (status == CAPRECAP_OK) {
        status = list_models(self, error);
    }
    if (self->data != NULL) {
        cr_warnings_copy(&self->result->warnings, &self->data->warnings);
    }
    for (; status == CAPRECAP_OK && self->current < self->line_count; self->current++) {
        status = fit_current(self, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_compare(self->count, self->candidates, cr_option_is(self->options, &option_rank, "true"),
                            self->result, error);
    }
    if (status == CAPRECAP_OK) {
        status = report_shared_options(self, error);
    }
    if (status == CAPRECAP_OK && cr_option_given(self->options, &cr_option_at) &&
        cr_option_is(self->options, &option_rank, "true") &&
        caprecap_result_table(self->result, "predictions") == NULL) {
        warn_of_no_predictions(self);
    }
    return status;
}

caprecap_status caprecap_compare(const caprecap_dataset *data, const caprecap_options *options,
                                 caprecap_result **result, caprecap_error **error)
{
    cr_arena arena = {0};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    contest *self = cr_alloc(&arena, 1, sizeof *self);
    caprecap_result *made = cr_result_new("comparison");
    caprecap_status status = CAPRECAP_OK;
    if (self == NULL || made == NULL) {
        status = cr_fail_memory(error);
    } else {
        self->data = data;
        self->options = options;
        self->result = made;
        status = hold(self, error);
        for (size_t i = 0; i < self->count; i++) {
            caprecap_result_free(self->fits[i]);
        }
        cr_arena_free(&self->arena);
    }
    cr_arena_free(&arena);
    cr_result_take_title(made, options);
    return cr_result_finish(made, status, result, error);
}

caprecap_status caprecap_compare_fits(size_t count, const caprecap_result *const *fits, caprecap_result **result,
                                      caprecap_error **error)
{
    cr_arena arena = {0};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (count > CR_MOST_MODELS) {
        return refuse_count(error);
    }
    if (count == 0 || fits == NULL) {
        return cr_fail(error, CR_BAD_ARGUMENT, "there is no fit to compare; give at least one");
    }
    for (size_t i = 0; i < count; i++) {
        if (!cr_same(caprecap_result_text(fits[i], "kind"), "fit") || caprecap_result_text(fits[i], "fit") == NULL ||
            !(caprecap_result_number(fits[i], "level") < 1 && caprecap_result_number(fits[i], "level") > 0)) {
            return cr_fail(error, CR_BAD_ARGUMENT, "result %zu is not a fit; compare only what a fit gave", i + 1);
        }
    }
    cr_candidate *candidates = cr_alloc(&arena, count, sizeof *candidates);
    caprecap_result *made = cr_result_new("comparison");
    for (size_t i = 0; candidates != NULL && i < count; i++) {
        candidates[i] = (cr_candidate){.label = caprecap_result_text(fits[i], "fit"), .fit = fits[i]};
    }
    const caprecap_status status =
        candidates == NULL || made == NULL ? cr_fail_memory(error) : cr_compare(count, candidates, true, made, error);
    cr_arena_free(&arena);
    return cr_result_finish(made, status, result, error);
}
