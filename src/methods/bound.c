/* caprecap_model: a method's likelihood, for the caller's own optimiser or sampler. */
#include <math.h>
#include <stdlib.h>

#include "engine/bind.h"
#include "methods/method.h"

struct caprecap_model {
    cr_arena arena;
    cr_model built;
    cr_bound_likelihood likelihood;
};

static caprecap_status bind_built(caprecap_model *model, const cr_method *method, cr_job *job)
{
    caprecap_status status = cr_build_model(method, &model->built, job);
    if (status == CAPRECAP_OK) {
        model->likelihood.names = model->built.design.names;
        status = cr_model_bind(&model->built, job, &model->likelihood.objective, &model->likelihood.start);
    }
    model->built.design.job = NULL;
    return status;
}

static caprecap_status bind(caprecap_model *model, const cr_method *method, const caprecap_dataset *data,
                            const caprecap_options *options, caprecap_error **error)
{
    cr_job job = {0};

    if (method->bind == NULL && method->build == NULL) {
        return cr_fail(error, CR_BAD_OPTION,
                       "'%s' has no likelihood to evaluate; fit it, or choose a likelihood method such as 'cjs'",
                       method->name);
    }
    caprecap_status status = cr_method_check_options(method, options, error);
    if (status == CAPRECAP_OK) {
        status = cr_start_job(&job, method, data, options, &model->arena, error);
    }
    if (status == CAPRECAP_OK) {
        status = method->bind != NULL ? method->bind(&job, &model->likelihood) : bind_built(model, method, &job);
    }
    if (status == CAPRECAP_OK && (model->arena.failed || job.result->arena.failed)) {
        status = cr_fail_memory(error);
    }
    caprecap_result_free(job.result);
    return status;
}

caprecap_status caprecap_model_new(const caprecap_dataset *data, const char *method, const caprecap_options *options,
                                   caprecap_model **model, caprecap_error **error)
{
    const cr_method *found = NULL;

    if (model == NULL) {
        return cr_fail_null(error, __func__, "model");
    }
    *model = NULL;
    if (data == NULL || method == NULL) {
        return cr_fail_null(error, __func__, data == NULL ? "data" : "method");
    }
    caprecap_status status = cr_method_find(method, &found, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    *model = calloc(1, sizeof **model);
    status = *model == NULL ? cr_fail_memory(error) : bind(*model, found, data, options, error);
    if (status != CAPRECAP_OK) {
        caprecap_model_free(*model);
        *model = NULL;
    }
    return status;
}

size_t caprecap_model_size(const caprecap_model *model)
{
    return model == NULL ? 0 : model->likelihood.objective.size;
}

const char *caprecap_model_name(const caprecap_model *model, size_t index)
{
    return index < caprecap_model_size(model) ? model->likelihood.names[index] : NULL;
}

const double *caprecap_model_start(const caprecap_model *model)
{
    return model == NULL ? NULL : model->likelihood.start;
}

caprecap_status caprecap_model_loglik(caprecap_model *model, const double *coefficients, double *loglik,
                                      double *gradient, caprecap_error **error)
{
    if (model == NULL || loglik == NULL) {
        return cr_fail_null(error, __func__, model == NULL ? "model" : "loglik");
    }
    const cr_objective *objective = &model->likelihood.objective;
    if (coefficients == NULL && objective->size > 0) {
        return cr_fail_null(error, __func__, "coefficients");
    }
    for (size_t i = 0; i < objective->size; i++) {
        if (!isfinite(coefficients[i])) {
            return cr_fail(error, CR_BAD_ARGUMENT,
                           "the coefficient %s is not finite; to hold a probability at 0 or 1, use the option 'fix'",
                           model->likelihood.names[i]);
        }
    }
    model->arena.failed = false;
    *loglik = objective->evaluate(objective->context, coefficients, gradient);
    if (model->arena.failed) {
        return cr_fail_memory(error);
    }
    return !isnan(*loglik) ? CAPRECAP_OK
                           : cr_fail(error, CR_NOT_COMPUTABLE,
                                     "the likelihood cannot be computed at these coefficients; try less extreme ones");
}

void caprecap_model_free(caprecap_model *model)
{
    if (model != NULL) {
        cr_arena_free(&model->arena);
        free(model);
    }
}
