#include "analysis/scenario.h"

#include "methods/method.h"
#include "simulate/marking.h"

caprecap_status cr_check_with_scenario(const caprecap_options *options, cr_option_list known, const char *subject,
                                       caprecap_error **error)
{
    caprecap_options listed = {0};

    if (!cr_option_given(options, &cr_option_model)) {
        return cr_options_check(options, known, NULL, subject, error);
    }
    caprecap_status status = cr_options_select(&listed, options, known, true, error);
    if (status == CAPRECAP_OK) {
        status = cr_options_check(&listed, known, NULL, subject, error);
    }
    cr_arena_free(&listed.arena);
    return status;
}

caprecap_status cr_select_scenario(caprecap_options *own, const caprecap_options *options, cr_option_list known,
                                   caprecap_error **error)
{
    caprecap_status status = cr_options_select(own, options, cr_scenario_options, true, error);

    if (status == CAPRECAP_OK) {
        status = cr_options_select(own, options, known, false, error);
    }
    return status != CAPRECAP_OK ? status : caprecap_options_set(own, cr_option_title.name, NULL, error);
}

static caprecap_status refuse_method(const cr_method *method, caprecap_error **error)
{
    return cr_fail(error, CR_BAD_OPTION,
                   "--model %s: data for this method come from a population; leave out --model, and give its --size%s",
                   method->name,
                   cr_option_find(method->options, cr_option_true_classes.name) != NULL ? ", or add --classes 2" : "");
}

static caprecap_status build_on_probe(cr_marking *marking, const cr_method *method, const caprecap_options *options,
                                      cr_arena *arena, caprecap_error **error)
{
    caprecap_dataset *probe = NULL;
    cr_job job = {0};
    cr_model model;

    caprecap_status status = cr_marking_probe(marking, &probe, error);
    if (status == CAPRECAP_OK) {
        status = cr_start_job(&job, method, probe, options, arena, error);
    }
    if (status == CAPRECAP_OK) {
        job.set_values = cr_marking_fix;
        job.scenario = marking;
        status = cr_build_model(method, &model, &job);
    }
    if (status == CAPRECAP_OK) {
        status = job.result->arena.failed                          ? cr_fail_memory(error)
                 : model.likelihood->resample == cr_chain_resample ? cr_marking_take(marking, &model, &job)
                                                                   : refuse_method(method, error);
    }
    caprecap_result_free(job.result);
    caprecap_dataset_free(probe);
    return status;
}

/* A parameter may exist only if it is given a formula. */
static caprecap_status ask_for_parameters(caprecap_options *options, const cr_method *method, const cr_marking *marking,
                                          caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t i = 0; i < marking->value_count && status == CAPRECAP_OK; i++) {
        const cr_option *option = cr_option_find(method->options, marking->values[i].name);
        if (option != NULL && cr_same(option->value, "FORMULA")) {
            status = caprecap_options_set(options, option->name, "~1", error);
        }
    }
    return status;
}

static caprecap_status read_marking(cr_scenario *scenario, const cr_method *method, const caprecap_options *own,
                                    cr_arena *arena, const char **faulty, caprecap_error **error)
{
    caprecap_options options = {0};

    caprecap_status status = cr_options_select(&options, own, cr_passed_to_model, true, error);
    if (status == CAPRECAP_OK) {
        status = cr_method_check_options(method, &options, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_marking_read(scenario, own, method->coding, arena, faulty, error);
    }
    if (status == CAPRECAP_OK) {
        status = ask_for_parameters(&options, method, scenario->marking, error);
    }
    if (status == CAPRECAP_OK) {
        scenario->marking->faulty = NULL;
        status = build_on_probe(scenario->marking, method, &options, arena, error);
        *faulty = scenario->marking->faulty;
    }
    cr_arena_free(&options.arena);
    return status;
}

caprecap_status cr_read_scenario(cr_scenario *scenario, const caprecap_options *own, cr_arena *arena,
                                 const char **faulty, caprecap_error **error)
{
    const char *name = cr_option_text(own, &cr_option_model);
    const cr_method *method = NULL;

    if (name == NULL) {
        return cr_read_population(scenario, own, arena, faulty, error);
    }
    *faulty = cr_option_model.name;
    const caprecap_status status = cr_method_find(name, &method, error);
    return status != CAPRECAP_OK   ? status
           : method->build == NULL ? refuse_method(method, error)
                                   : read_marking(scenario, method, own, arena, faulty, error);
}
