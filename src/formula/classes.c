#include "formula/classes.h"

#include <math.h>

#include "formula/covariate.h"

/* A filler must not tell animals apart, and so stands in the key as no value. */
static void add_covariates(const cr_design *design, const cr_history *history, cr_text *key)
{
    const caprecap_dataset *data = design->job->data;

    for (size_t i = 0; i < design->parameter_count; i++) {
        const cr_parameter *parameter = &design->parameters[i];
        for (size_t v = 0; v < parameter->formula.variable_count; v++) {
            const cr_variable *variable = &parameter->variables[v];
            for (size_t c = 0; variable->source == CR_OF_ANIMAL && c < variable->length; c++) {
                const bool counts = cr_value_counts(data, parameter->spec, variable, history, c);
                const double value = counts ? variable->columns[c]->values[history - data->histories] : NAN;
                cr_text_add_bytes(key, (const char *)&value, sizeof value);
            }
        }
    }
}

static void number_classes(const cr_design *design, cr_classes *classes)
{
    const caprecap_dataset *data = design->job->data;
    const bool by_cohort = (cr_design_uses(design) & CR_BY_COHORT) != 0;
    cr_arena scratch = {0};
    cr_index index = {.arena = &scratch};
    cr_text key = {0};

    for (size_t i = 0; i < data->history_count && !scratch.failed && cr_watch_work(&design->job->watch, 100); i++) {
        const cr_history *history = &data->histories[i];
        const uint16_t head[] = {history->group, by_cohort ? cr_captures(data, history)[0] : 0};
        key.length = 0;
        cr_text_add_bytes(&key, (const char *)head, sizeof head);
        add_covariates(design, history, &key);
        cr_text_add_bytes(&key, (const char *)cr_dots(data, history), history->dots * sizeof *data->marks);
        scratch.failed |= key.failed;
        classes->of_history[i] = key.failed ? 0 : (uint32_t)cr_index_add(&index, key.bytes, key.length);
    }
    classes->count = index.count;
    design->job->arena->failed |= scratch.failed;
    cr_text_free(&key);
    cr_arena_free(&scratch);
}

caprecap_status cr_classify(cr_design *design, cr_classes *classes)
{
    cr_job *job = design->job;
    const caprecap_dataset *data = job->data;

    *classes = (cr_classes){.of_history = cr_alloc(job->arena, data->history_count, sizeof(uint32_t))};
    if (classes->of_history != NULL) {
        number_classes(design, classes);
    }
    classes->earliest = cr_alloc(job->arena, classes->count, sizeof(const cr_history *));
    if (classes->of_history == NULL || classes->earliest == NULL || cr_design_status(design) != CAPRECAP_OK) {
        return cr_design_status(design);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history **known = &classes->earliest[classes->of_history[i]];
        if (*known == NULL || cr_captures(data, &data->histories[i])[0] < cr_captures(data, *known)[0]) {
            *known = &data->histories[i];
        }
    }
    return cr_check_classes(job, classes->count);
}

caprecap_status cr_check_classes(cr_job *job, size_t count)
{
    const double most = 5e7;

    if ((double)count * (double)job->data->occasions <= most) {
        return CAPRECAP_OK;
    }
    return cr_fail(job->error, CR_TOO_LARGE,
                   "%zu kinds of animal times %zu occasions pass the limit of %.0f; round the covariates, so that more "
                   "animals share their values",
                   count, job->data->occasions, most);
}
