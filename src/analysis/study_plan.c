#include "analysis/study_plan.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/scenario.h"
#include "analysis/study.h"
#include "core/number.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/options.h"
#include "data/reduce.h"
#include "methods/method.h"
#include "simulate/marking.h"

const cr_option cr_option_study_fit = {
    .name = "fit",
    .value = "'METHOD [OPTIONS]'",
    .repeatable = true,
    .help = "a method to fit to every replicate, with its options and data options; give one --fit for each",
};

enum { MOST_FITS = 1000 };
static const double MOST_OCCASION_TOTAL = 200000;

/* A fit that takes a description, and has none, gets the study's. */
static caprecap_status share_description(cr_planned_fit *fit, const caprecap_options *common, caprecap_error **error)
{
    static const cr_option *const forms[] = {&cr_option_true_structure, &cr_option_true_structure_file, NULL};

    return cr_option_find(fit->method->options, forms[0]->name) == NULL || cr_option_given(&fit->options, forms[0]) ||
                   cr_option_given(&fit->options, forms[1])
               ? CAPRECAP_OK
               : cr_options_select(&fit->options, common, forms, true, error);
}

static caprecap_status sort_options(cr_planned_fit *fit, const caprecap_options *given, const caprecap_options *common,
                                    caprecap_error **error)
{
    caprecap_status status = cr_options_select(&fit->data_options, given, cr_data_options, true, error);

    fit->pools_states = cr_option_is(given, &cr_data_option_states, "pool");
    if (status == CAPRECAP_OK && fit->pools_states) {
        status = caprecap_options_set(&fit->data_options, cr_data_option_states.name, NULL, error);
    }
    if (status == CAPRECAP_OK && cr_option_given(common, &cr_option_level)) {
        status = caprecap_options_set(&fit->options, "level", cr_option_text(common, &cr_option_level), error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_options_select(&fit->options, given, cr_data_options, false, error);
    }
    if (status == CAPRECAP_OK) {
        status = share_description(fit, common, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_method_check_options(fit->method, &fit->options, error);
    }
    if (status == CAPRECAP_OK) {
        fit->seed = (uint64_t)cr_option_number(&fit->options, &cr_option_seed);
        status = caprecap_options_parse(&fit->options, "--threads 1 --seed 1", error);
    }
    return status;
}

static caprecap_status read_fit(cr_planned_fit *fit, const char *line, const caprecap_options *common,
                                caprecap_error **error)
{
    caprecap_options given = {0};
    const char *name = NULL;

    caprecap_status status = cr_options_parse_fit(&given, line, &name, error);
    if (status == CAPRECAP_OK) {
        status = cr_method_find(name, &fit->method, error);
    }
    if (status == CAPRECAP_OK && cr_same(fit->method->estimates, "tests")) {
        status = cr_fail(error, CR_BAD_OPTION, "it gives tests, and no estimate to judge; choose an estimator");
    }
    if (status == CAPRECAP_OK) {
        status = sort_options(fit, &given, common, error);
    }
    cr_arena_free(&given.arena);
    return status == CAPRECAP_OK ? status : cr_fail_within(error, status, "--fit '%.100s'", line);
}

caprecap_status cr_plan_fits(cr_study_plan *plan, const caprecap_options *options, caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;
    size_t count = 0;

    while (count <= MOST_FITS && cr_option_nth(options, &cr_option_study_fit, count) != NULL) {
        count++;
    }
    if (count == 0 || count > MOST_FITS) {
        return cr_fail(error, CR_BAD_OPTION,
                       "a study takes from 1 to %d fits; name each with --fit, as in --fit \"cjs --phi ~time\"",
                       MOST_FITS);
    }
    plan->lines = cr_alloc(&plan->arena, count, sizeof *plan->lines);
    plan->fits = cr_alloc(&plan->arena, count, sizeof *plan->fits);
    if (plan->lines == NULL || plan->fits == NULL) {
        return cr_fail_memory(error);
    }
    for (size_t i = 0; i < count && status == CAPRECAP_OK; i++) {
        plan->lines[i] = cr_skip_blanks(cr_option_nth(options, &cr_option_study_fit, i));
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (strcmp(plan->lines[earlier], plan->lines[i]) == 0) {
                return cr_fail(error, CR_BAD_OPTION, "--fit '%.100s' is given twice; leave one out", plan->lines[i]);
            }
        }
        status = read_fit(&plan->fits[plan->fit_count++], plan->lines[i], options, error);
    }
    return status;
}

caprecap_status cr_derive_for_fit(const cr_planned_fit *fit, const caprecap_dataset *data, caprecap_dataset **derived,
                                  caprecap_error **error)
{
    if (!fit->pools_states || data->events == NULL || cr_has_deaths(data)) {
        return fit->data_options.count > 0 ? caprecap_dataset_derive(data, &fit->data_options, derived, error)
                                           : CAPRECAP_OK;
    }
    const char *labels[] = {CR_PLAIN_LABEL};
    caprecap_dataset pooled = *data;
    pooled.coding = CR_CAPTURES;
    pooled.events = NULL;
    pooled.event_count = 1;
    pooled.event_labels = labels;
    return caprecap_dataset_derive(&pooled, &fit->data_options, derived, error);
}

cr_kind cr_kind_to_draw(const cr_planned_scenario *scenario, const cr_planned_fit *fit)
{
    return scenario->draw.pooled ? fit->method->needs : CR_DATA_HISTORIES;
}

/* Data in which each occasion's catch is its number, so that it can be told after others have been left out. */
static caprecap_status new_probe(const cr_scenario *scenario, cr_kind kind, caprecap_dataset **probe,
                                 caprecap_error **error)
{
    if (scenario->marking != NULL) {
        return cr_marking_probe(scenario->marking, probe, error);
    }
    caprecap_dataset *data = cr_empty_dataset(scenario, kind, 1);

    for (size_t j = 0; data != NULL && j < scenario->occasions; j++) {
        const uint16_t capture = (uint16_t)j;
        if (kind == CR_DATA_HISTORIES) {
            cr_dataset_add_history(data, (cr_history){.freq = (double)(j + 1), .captures = 1}, &capture);
        } else {
            data->counts->caught[j] = data->counts->released[j] = (double)(j + 1);
        }
    }
    return cr_dataset_finish(data, CAPRECAP_OK, probe, error);
}

/* The probe of a marking tells its occasions by their labels. */
static size_t labelled_occasion(const cr_view *view, const caprecap_dataset *probe, size_t j)
{
    double number = 0;

    if (probe->occasions == view->scenario->occasions) {
        return j;
    }
    return probe->labels != NULL && !probe->labels_given && cr_parse_number(probe->labels[j], &number)
               ? (size_t)number - 1
               : CR_NONE;
}

static caprecap_status read_view(cr_view *view, const caprecap_dataset *probe, cr_arena *arena, caprecap_error **error)
{
    const cr_counts *tally = cr_reduce(probe, CR_DATA_TALLY, arena);

    view->occasions = probe->occasions;
    view->at = cr_alloc(arena, probe->occasions, sizeof *view->at);
    view->time = cr_copy(arena, probe->time, probe->occasions, sizeof *view->time);
    if (tally == NULL || view->at == NULL || view->time == NULL) {
        return cr_fail_memory(error);
    }
    for (size_t j = 0; j < probe->occasions; j++) {
        view->at[j] =
            view->scenario->marking != NULL ? labelled_occasion(view, probe, j) : (size_t)tally->caught[j] - 1;
    }
    return CAPRECAP_OK;
}

static caprecap_status plan_view(cr_study_plan *plan, cr_planned_scenario *planned, size_t number,
                                 caprecap_error **error)
{
    const cr_planned_fit *fit = &plan->fits[number];
    caprecap_dataset *probe = NULL;
    caprecap_dataset *derived = NULL;

    planned->views[number].scenario = &planned->scenario;
    caprecap_status status = new_probe(&planned->scenario, cr_kind_to_draw(planned, fit), &probe, error);
    if (status == CAPRECAP_OK) {
        status = cr_derive_for_fit(fit, probe, &derived, error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_method_check_data(fit->method, derived != NULL ? derived : probe, error);
    }
    if (status == CAPRECAP_OK) {
        status = read_view(&planned->views[number], derived != NULL ? derived : probe, &plan->arena, error);
    }
    caprecap_dataset_free(probe);
    caprecap_dataset_free(derived);
    return status == CAPRECAP_OK ? status : cr_fail_within(error, status, "--fit '%.100s'", plan->lines[number]);
}

/* Spelled in one way, so that the parts of a study agree however it was typed. */
static void set_list(caprecap_table *table, const caprecap_options *options, const cr_option *option)
{
    const char *given = cr_option_text(options, option);
    cr_arena arena = {0};
    cr_text text = {0};
    double *numbers = NULL;
    size_t count = 0;

    if (given != NULL && cr_parse_numbers(&arena, option->name, given, &numbers, &count, NULL) == CAPRECAP_OK) {
        for (size_t i = 0; i < count; i++) {
            cr_text_printf(&text, "%s%s", i > 0 ? " " : "", cr_exact(numbers[i]).text);
        }
    }
    table->arena->failed |= arena.failed || text.failed;
    cr_set_text(table, option->name, given == NULL ? NULL : cr_text_string(&text));
    cr_text_free(&text);
    cr_arena_free(&arena);
}

static void set_values(caprecap_table *table, const cr_values *values)
{
    cr_arena arena = {0};

    cr_set_text(table, values->name, cr_write_values(values, &arena));
    table->arena->failed |= arena.failed;
    cr_arena_free(&arena);
}

static void set_marking(caprecap_result *result, caprecap_table *table, const cr_marking *marking,
                        const caprecap_options *options)
{
    static const struct {
        const cr_option *option;
        const char *column;
    } numbers[] = {
        {&cr_option_true_classes, "classes"},
        {&cr_option_occasion_count, "occasion_count"},
        {&cr_option_visit_interval, "visit_interval"},
        {&cr_option_nest_days, "nest_days"},
    };
    cr_text states = {0};

    cr_set_text(table, "model", marking->model);
    for (size_t i = 0; i < marking->labels.count && cr_option_given(options, &cr_option_true_states); i++) {
        cr_text_printf(&states, "%s%s", i > 0 ? " " : "", marking->labels.items[i]);
    }
    table->arena->failed |= states.failed;
    cr_set_text(table, "states", states.bytes);
    cr_text_free(&states);
    if (marking->structure_id != 0) {
        cr_set_text(table, "structure_id", cr_format(table->arena, "%016" PRIx64, marking->structure_id));
    }
    for (size_t i = 0; i < CR_COUNT(numbers); i++) {
        if (cr_option_given(options, numbers[i].option)) {
            cr_set_integer(table, numbers[i].column, cr_option_number(options, numbers[i].option));
        }
    }
    set_values(table, &marking->released);
    for (size_t i = 0; i < marking->value_count; i++) {
        set_values(table, &marking->values[i]);
    }
    set_list(table, options, &cr_option_true_intervals);
    set_list(table, options, &cr_option_loss);
    cr_marking_explain(marking, result);
}

static void set_population(caprecap_table *table, const cr_scenario *scenario, const caprecap_options *options)
{
    static const cr_option *const lists[] = {&cr_option_true_phi,       &cr_option_true_p, &cr_option_true_pent,
                                             &cr_option_true_intervals, &cr_option_true_c, &cr_option_loss,
                                             &cr_option_true_retention};

    cr_set_text(table, "population", cr_population_name(scenario->population));
    cr_set_integer(table, "size", scenario->size);
    cr_set_integer(table, "occasion_count", (double)scenario->occasions);
    for (size_t i = 0; i < CR_COUNT(lists); i++) {
        set_list(table, options, lists[i]);
    }
    cr_set_number(table, "heterogeneity", scenario->heterogeneity);
}

static caprecap_status plan_draws(cr_study_plan *plan, cr_planned_scenario *planned, caprecap_error **error)
{
    cr_kind richest = CR_DATA_TALLY;

    plan->occasion_total += (double)(planned->scenario.occasions * plan->fit_count);
    if (plan->occasion_total > MOST_OCCASION_TOTAL) {
        return cr_fail(error, CR_BAD_OPTION,
                       "the study is too large: scenarios times fits times occasions may be at most %s; split it",
                       cr_shown(MOST_OCCASION_TOTAL).text);
    }
    for (size_t i = 0; i < plan->fit_count; i++) {
        richest = plan->fits[i].method->needs < richest ? plan->fits[i].method->needs : richest;
    }
    planned->views = cr_alloc(&plan->arena, plan->fit_count, sizeof *planned->views);
    if (planned->views == NULL || !cr_census_init(&planned->expected, planned->scenario.occasions, &plan->arena)) {
        return cr_fail_memory(error);
    }
    if (planned->scenario.marking == NULL) {
        cr_expect_census(&planned->scenario, &planned->expected);
    }
    caprecap_status status = cr_plan_draw(&planned->draw, &planned->scenario, richest, error);
    for (size_t i = 0; i < plan->fit_count && status == CAPRECAP_OK; i++) {
        status = plan_view(plan, planned, i, error);
    }
    return status;
}

caprecap_status cr_plan_scenario(cr_study_plan *plan, const caprecap_options *options, caprecap_result *result,
                                 const char **faulty, caprecap_error **error)
{
    cr_planned_scenario *planned = cr_alloc(&plan->arena, 1, sizeof *planned);

    *faulty = NULL;
    if (planned == NULL || !cr_grow(&plan->arena, &plan->scenarios, &plan->scenario_capacity, plan->scenario_count + 1,
                                    sizeof(cr_planned_scenario *))) {
        return cr_fail_memory(error);
    }
    const caprecap_status status = cr_read_scenario(&planned->scenario, options, &plan->arena, faulty, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    *faulty = NULL;
    plan->scenarios[plan->scenario_count++] = planned;
    caprecap_table *table = cr_result_add_row(result, "scenarios");
    cr_set_integer(table, "scenario", (double)plan->scenario_count);
    if (planned->scenario.marking != NULL) {
        set_marking(result, table, planned->scenario.marking, options);
    } else {
        set_population(table, &planned->scenario, options);
    }
    return plan_draws(plan, planned, error);
}

void cr_study_plan_free(cr_study_plan *plan)
{
    for (size_t i = 0; i < plan->fit_count; i++) {
        cr_arena_free(&plan->fits[i].options.arena);
        cr_arena_free(&plan->fits[i].data_options.arena);
    }
    cr_arena_free(&plan->arena);
}
