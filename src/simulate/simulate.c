/* caprecap_simulate(): one dataset from a scenario, with its truth. */
#include <math.h>

#include "core/error.h"
#include "core/result.h"
#include "simulate/draw.h"

static const cr_option option_replicate = {
    .name = "replicate",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1",
    .least = 1,
    .most = CR_LAST_REPLICATE,
    .help = "which of the seed's datasets to draw; it is the one that a study fits under this number",
};

static const cr_option option_to = {
    .name = "to",
    .type = CR_OPTION_CHOICE,
    .value = "ch|histories|inp|m-array|batch|tally",
    .fallback = "ch",
    .help = "the form of the data; each is a reduction of the same draw",
};

const cr_option *const cr_simulate_options[] = {CR_SCENARIO_OPTIONS, &cr_option_seed,    &option_replicate,
                                                &option_to,          &cr_option_threads, NULL};

static cr_kind kind_wanted(const caprecap_options *options)
{
    static const cr_kind kinds[] = {CR_DATA_HISTORIES, CR_DATA_HISTORIES, CR_DATA_HISTORIES,
                                    CR_DATA_M_ARRAY,   CR_DATA_BATCH,     CR_DATA_TALLY};
    return kinds[cr_option_choice(options, &option_to)];
}

static void add_truth(caprecap_result *result, const cr_draw *draw, const cr_census *census, const double *time)
{
    static const char *const populations[] = {"closed", "open", "stable"};

    cr_set_text(result->info, "population", populations[draw->scenario->population]);
    cr_set_integer(result->info, "seed", (double)draw->seed);
    cr_set_integer(result->info, "replicate", (double)draw->replicate);
    cr_set_integer(result->info, "N_super", cr_census_total(census));
    for (size_t j = 0; j < census->occasions; j++) {
        caprecap_table *table = cr_result_add_row(result, "truth");
        cr_set_integer(table, "occasion", (double)(j + 1));
        cr_set_number(table, "time", time[j]);
        cr_set_integer(table, "N", census->N[j]);
        cr_set_integer(table, "B", j + 1 < census->occasions ? census->entered[j + 1] : NAN);
        cr_set_number(table, "surviving", cr_census_surviving(census, j));
        cr_set_integer(table, "M", census->M[j]);
        cr_set_integer(table, "caught", census->caught[j]);
        cr_set_integer(table, "lost", census->lost[j]);
    }
}

static void warn_if_empty(caprecap_dataset *data, const cr_census *census)
{
    for (size_t j = 0; j < census->occasions; j++) {
        if (census->caught[j] > 0) {
            return;
        }
    }
    cr_warn(&data->warnings, "no animal was caught in this draw; raise --size or --p");
}

static caprecap_status simulate(const caprecap_options *options, cr_arena *arena, caprecap_dataset **data,
                                caprecap_result **truth, caprecap_error **error)
{
    cr_scenario scenario;
    cr_census census;
    cr_draw draw = {
        .seed = (uint64_t)cr_option_number(options, &cr_option_seed),
        .replicate = (uint64_t)cr_option_number(options, &option_replicate),
        .progress = options,
    };

    caprecap_status status = cr_scenario_read(&scenario, options, arena, NULL, error);
    if (status == CAPRECAP_OK) {
        status = cr_plan_draw(&draw, &scenario, kind_wanted(options), error);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (!cr_census_init(&census, scenario.occasions, arena)) {
        return cr_fail_memory(error);
    }
    status = cr_draw_dataset(&draw, kind_wanted(options), &census, data, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    warn_if_empty(*data, &census);
    if (truth == NULL || (*data)->arena.failed) {
        return CAPRECAP_OK;
    }
    caprecap_result *result = cr_result_new("truth");
    if (result != NULL) {
        add_truth(result, &draw, &census, (*data)->time);
    }
    return cr_result_finish(result, CAPRECAP_OK, truth, error);
}

caprecap_status caprecap_simulate(const caprecap_options *options, caprecap_dataset **data, caprecap_result **truth,
                                  caprecap_error **error)
{
    cr_arena arena = {0};
    caprecap_dataset *drawn = NULL;

    if (truth != NULL) {
        *truth = NULL;
    }
    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    caprecap_status status = cr_options_check(options, cr_simulate_options, NULL, "simulate", error);
    if (status == CAPRECAP_OK) {
        status = simulate(options, &arena, &drawn, truth, error);
    }
    cr_arena_free(&arena);
    return cr_dataset_finish(drawn, status, data, error);
}
