/* Fitting a method by name: the checks before it, and the frame of its result. */
#include <math.h>

#include "data/summary.h"
#include "engine/model.h"
#include "fit/warning.h"
#include "methods/counts.h"
#include "methods/method.h"
#include "numeric/distribution.h"

caprecap_status cr_start_job(cr_job *job, const cr_method *method, const caprecap_dataset *data,
                             const caprecap_options *options, cr_arena *arena, caprecap_error **error)
{
    *job = (cr_job){.method = method->name, .data = data, .options = options, .arena = arena, .error = error};
    const caprecap_status status = cr_method_check_data(method, data, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    job->result = cr_result_new("fit");
    if (job->result == NULL) {
        return cr_fail_memory(error);
    }
    job->watch.options = options;
    job->warnings = &job->result->warnings;
    job->level = cr_option_number(options, &cr_option_level);
    job->z = cr_normal_quantile(0.5 + job->level / 2);
    job->c_hat = cr_option_number(options, &cr_option_c_hat);
    return CAPRECAP_OK;
}

/* The method with its options, as `compare` and `study` take a fit. */
static const char *fit_line(cr_job *job)
{
    cr_text line = {0};

    cr_text_add(&line, job->method);
    cr_options_write(job->options, &line);
    return cr_keep_text(job->arena, &line);
}

/* The tables that every fit has, even where they stay empty. */
static void declare_tables(caprecap_result *result)
{
    static const struct {
        const char *table;
        const char *column;
        caprecap_type type;
    } columns[] = {
        {"coefficients", "name", CAPRECAP_TYPE_TEXT}, {"coefficients", "estimate", CAPRECAP_TYPE_NUMBER},
        {"coefficients", "se", CAPRECAP_TYPE_NUMBER}, {"tests", "name", CAPRECAP_TYPE_TEXT},
        {"tests", "group", CAPRECAP_TYPE_TEXT},       {"tests", "statistic", CAPRECAP_TYPE_NUMBER},
        {"tests", "df", CAPRECAP_TYPE_INTEGER},       {"tests", "p", CAPRECAP_TYPE_NUMBER},
    };

    cr_declare_estimates(result);
    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        cr_table_declare(cr_result_table(result, columns[i].table), columns[i].column, columns[i].type);
    }
}

static void frame_result(cr_job *job, const cr_method *method)
{
    caprecap_table *info = job->result->info;

    cr_set_text(info, "method", method->name);
    cr_set_text(info, "fit", fit_line(job));
    cr_set_text(info, "title", method->summary);
    cr_set_text(info, "assumptions", method->assumptions);
    cr_set_text(info, "reference", method->reference);
    cr_set_number(info, "level", job->level);
    cr_set_text(info, "ci", NULL);
    cr_set_boolean(info, "converged", true);
    cr_set_number(info, "loglik", NAN);
    cr_set_integer(info, "parameters", NAN);
    cr_set_number(info, "aic", NAN);
    cr_set_number(info, "aicc", NAN);
    if (cr_option_given(job->options, &cr_option_c_hat)) {
        cr_set_number(info, "c_hat", job->c_hat);
    }
    declare_tables(job->result);
    cr_summarise_data(job->data, job->result);
}

caprecap_status cr_build_model(const cr_method *method, cr_model *model, cr_job *job)
{
    caprecap_status status =
        method->start != NULL ? method->start(model, job) : cr_model_start(model, job, method->parameters);

    if (status == CAPRECAP_OK) {
        status = method->build(model, job);
    }
    return status == CAPRECAP_OK ? cr_model_complete(model) : status;
}

static caprecap_status run(cr_job *job, const cr_method *method)
{
    cr_model model;

    if (method->build == NULL) {
        return method->fit(job);
    }
    const caprecap_status status = cr_build_model(method, &model, job);
    return status == CAPRECAP_OK ? cr_model_fit(&model, job) : status;
}

caprecap_status cr_fit(const cr_method *method, const caprecap_dataset *data, const caprecap_options *options,
                       cr_purpose purpose, caprecap_result **result, caprecap_error **error)
{
    cr_arena arena = {0};
    cr_job job = {0};
    caprecap_dataset *counted = NULL;

    caprecap_status status = cr_method_check_options(method, options, error);
    if (status == CAPRECAP_OK) {
        status = cr_dataset_from_options(method, data, options, &counted, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_start_job(&job, method, counted != NULL ? counted : data, options, &arena, error);
    }
    if (status == CAPRECAP_OK && job.result != NULL) {
        job.brief = purpose == CR_FOR_STUDY;
        job.result->is_bare = job.brief;
        job.compared = purpose == CR_FOR_COMPARISON;
        if (job.brief) {
            cr_set_boolean(job.result->info, "converged", true);
        } else {
            frame_result(&job, method);
        }
        status = arena.failed ? cr_fail_memory(error) : run(&job, method);
        cr_warn_of_groups(&job);
        if (!job.brief) {
            cr_add_meanings(job.result, caprecap_result_table(job.result, "estimates"), NULL);
        }
        job.result->arena.failed |= arena.failed;
    }
    cr_arena_free(&arena);
    caprecap_dataset_free(counted);
    cr_result_take_title(job.result, options);
    return cr_result_finish(job.result, status, result, error);
}

caprecap_status caprecap_fit(const caprecap_dataset *data, const char *method, const caprecap_options *options,
                             caprecap_result **result, caprecap_error **error)
{
    const cr_method *found = NULL;

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (method == NULL) {
        return cr_fail_null(error, __func__, "method");
    }
    const caprecap_status status = cr_method_find(method, &found, error);
    return status != CAPRECAP_OK ? status : cr_fit(found, data, options, CR_FOR_ITSELF, result, error);
}
