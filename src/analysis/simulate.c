/* caprecap_simulate(): data from a scenario, with their truth. */
#include "analysis/simulate.h"

#include <math.h>
#include <string.h>

#include "analysis/scenario.h"
#include "core/error.h"
#include "core/number.h"
#include "core/result.h"
#include "simulate/draw.h"
#include "simulate/marking.h"

static const double MOST_BYTES = 4e8;

static const cr_option option_replicate = {
    .name = "replicate",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1",
    .least = 1,
    .most = CR_LAST_REPLICATE,
    .help = "which of the seed's datasets to draw; it is the one that a study fits under this number",
};

static const cr_option option_replicates = {
    .name = "replicates",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1",
    .least = 1,
    .most = CR_MOST_GROUPS,
    .help = "how many datasets to draw, from that one on; several become groups, named by their numbers",
};

static const cr_option option_to = {
    .name = "to",
    .type = CR_OPTION_CHOICE,
    .value = "ch|histories|inp|m-array|batch|tally|recoveries|nests",
    .fallback = "ch",
    .help = "the form of the data; each is a reduction of the same draw, and nests have their own by default",
};

const cr_option *const cr_simulate_options[] = {
    CR_SCENARIO_OPTIONS, &cr_option_seed, &option_replicate, &option_replicates, &option_to, &cr_option_threads, NULL};

static cr_kind kind_wanted(const caprecap_options *options)
{
    static const cr_kind kinds[] = {CR_DATA_HISTORIES, CR_DATA_HISTORIES, CR_DATA_HISTORIES, CR_DATA_M_ARRAY,
                                    CR_DATA_BATCH,     CR_DATA_TALLY,     CR_DATA_HISTORIES, CR_DATA_HISTORIES};
    return kinds[cr_option_choice(options, &option_to)];
}

typedef struct simulation {
    cr_arena arena;
    cr_scenario scenario;
    cr_draw draw;
    cr_kind kind;
    cr_census census;
    caprecap_dataset *data;
    caprecap_result *truth;
    caprecap_error **error;
} simulation;

static void add_truth(simulation *s, const char *group)
{
    const cr_census *census = &s->census;
    double caught = 0;

    if (s->scenario.marking != NULL) {
        return;
    }
    for (size_t j = 0; j < census->occasions; j++) {
        caprecap_table *table = cr_result_add_row(s->truth, "truth");
        if (group != NULL) {
            cr_set_text(table, "group", group);
        }
        cr_set_integer(table, "occasion", (double)(j + 1));
        cr_set_number(table, "time", s->data->time[j]);
        cr_set_integer(table, "N", census->N[j]);
        cr_set_integer(table, "B", j + 1 < census->occasions ? census->entered[j + 1] : NAN);
        cr_set_number(table, "surviving", cr_census_surviving(census, j));
        cr_set_integer(table, "M", census->M[j]);
        cr_set_integer(table, "caught", census->caught[j]);
        cr_set_integer(table, "lost", census->lost[j]);
        caught += census->caught[j];
    }
    if (caught == 0) {
        cr_warn(&s->data->warnings, CR_TOO_FEW_ANIMALS, "no animal was caught in %s; raise --size or --p",
                group == NULL ? "this draw" : "at least one of the draws");
    }
}

/* Those of a model are the same in every draw. */
static void add_true_rows(simulation *s)
{
    const cr_marking *marking = s->scenario.marking;

    cr_set_text(s->truth->info, "model", marking->model);
    for (const cr_true_row *row = marking->truths; row < marking->truths + marking->truth_count; row++) {
        caprecap_table *table = cr_result_add_row(s->truth, "truth");
        cr_set_text(table, "name", row->meaning.name);
        cr_set_integer(table, "occasion", row->keys.number[CR_OCCASION]);
        for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
            if ((marking->keys >> key & 1) != 0) {
                cr_set_text(table, cr_keys[key].column, row->keys.text[key]);
            }
        }
        cr_set_number(table, "truth", row->value);
    }
    cr_marking_explain(marking, s->truth);
}

static void copy_group(caprecap_dataset *data, size_t group, const caprecap_dataset *part)
{
    const size_t bytes = data->occasions * sizeof(double);

    for (size_t i = 0; i < part->history_count; i++) {
        cr_history history = part->histories[i];
        history.group = (uint16_t)group;
        cr_dataset_add_events(data, history, cr_captures(part, &history),
                              part->events != NULL ? cr_events(part, &history) : NULL);
    }
    if (data->kind != CR_DATA_HISTORIES) {
        memcpy(data->counts[group].caught, part->counts->caught, bytes);
        memcpy(data->counts[group].recaptured, part->counts->recaptured, bytes);
        memcpy(data->counts[group].released, part->counts->released, bytes);
    }
    if (data->kind != CR_DATA_HISTORIES && data->kind != CR_DATA_TALLY) {
        memcpy(data->counts[group].cells, part->counts->cells, bytes * data->occasions);
    }
}

static caprecap_status draw_groups(simulation *s, size_t count)
{
    if ((double)count * s->draw.bytes > MOST_BYTES) {
        return cr_fail(s->error, CR_BAD_OPTION,
                       "so many replicates of this scenario are too large for one dataset; draw at most %s at a time",
                       cr_shown(fmax(1, floor(MOST_BYTES / s->draw.bytes))).text);
    }
    s->data = s->scenario.marking != NULL ? cr_marking_frame(s->scenario.marking, count)
                                          : cr_empty_dataset(&s->scenario, s->kind, count);
    const char **names = s->data == NULL ? NULL : cr_alloc(&s->data->arena, count, sizeof *names);
    if (names == NULL) {
        return cr_fail_memory(s->error);
    }
    s->data->group_names = names;
    for (size_t group = 0; group < count; group++, s->draw.replicate++) {
        caprecap_dataset *part = NULL;
        const caprecap_status status = cr_progress(s->draw.progress, (double)group / (double)count)
                                           ? cr_draw_dataset(&s->draw, s->kind, &s->census, &part, s->error)
                                           : cr_fail_cancelled(s->error);
        if (part == NULL) {
            return status;
        }
        names[group] = cr_string(&s->data->arena, cr_shown((double)s->draw.replicate).text);
        copy_group(s->data, group, part);
        add_truth(s, names[group]);
        caprecap_dataset_free(part);
    }
    return CAPRECAP_OK;
}

static caprecap_status draw_one(simulation *s)
{
    const caprecap_status status = cr_draw_dataset(&s->draw, s->kind, &s->census, &s->data, s->error);

    if (status == CAPRECAP_OK && s->scenario.marking == NULL) {
        cr_set_integer(s->truth->info, "N_super", cr_census_total(&s->census));
        add_truth(s, NULL);
    }
    return status;
}

static caprecap_status plan(simulation *s, const caprecap_options *options)
{
    caprecap_options own = {0};
    const char *faulty = NULL;

    caprecap_status status = cr_select_scenario(&own, options, cr_simulate_options, s->error);
    if (status == CAPRECAP_OK) {
        status = cr_read_scenario(&s->scenario, &own, &s->arena, &faulty, s->error);
    }
    cr_arena_free(&own.arena);
    if (status == CAPRECAP_OK && s->scenario.marking != NULL && s->kind != CR_DATA_HISTORIES) {
        return cr_fail(s->error, CR_BAD_OPTION,
                       "with --model the data are histories, and not %s; give --to ch or --to inp",
                       cr_kind_words(s->kind));
    }
    return status != CAPRECAP_OK ? status : cr_plan_draw(&s->draw, &s->scenario, s->kind, s->error);
}

static caprecap_status simulate(simulation *s, const caprecap_options *options)
{
    const size_t count = (size_t)cr_option_number(options, &option_replicates);

    s->kind = kind_wanted(options);
    s->draw.seed = (uint64_t)cr_option_number(options, &cr_option_seed);
    s->draw.replicate = (uint64_t)cr_option_number(options, &option_replicate);
    s->draw.progress = options;
    caprecap_status status = plan(s, options);
    if (status != CAPRECAP_OK) {
        return status;
    }
    s->truth = cr_result_new("truth");
    if (s->truth == NULL || !cr_census_init(&s->census, s->scenario.occasions, &s->arena)) {
        return cr_fail_memory(s->error);
    }
    cr_set_text(s->truth->info, "population",
                s->scenario.marking != NULL ? NULL : cr_population_name(s->scenario.population));
    cr_set_integer(s->truth->info, "seed", (double)s->draw.seed);
    cr_set_integer(s->truth->info, "replicate", (double)s->draw.replicate);
    cr_set_integer(s->truth->info, "N_super", NAN);
    if (s->scenario.marking != NULL) {
        add_true_rows(s);
    }
    status = count == 1 ? draw_one(s) : draw_groups(s, count);
    return status == CAPRECAP_OK && (s->data->arena.failed || s->truth->arena.failed) ? cr_fail_memory(s->error)
                                                                                      : status;
}

caprecap_status caprecap_simulate(const caprecap_options *options, caprecap_dataset **data, caprecap_result **truth,
                                  caprecap_error **error)
{
    simulation s = {.error = error};
    caprecap_result *unwanted = NULL;

    caprecap_status status = data == NULL ? cr_fail_null(error, __func__, "data")
                                          : cr_check_with_scenario(options, cr_simulate_options, "simulate", error);
    if (status == CAPRECAP_OK) {
        status = simulate(&s, options);
    }
    cr_arena_free(&s.arena);
    cr_result_take_title(s.truth, options);
    status = cr_result_finish(s.truth, status, truth != NULL ? truth : &unwanted, error);
    caprecap_result_free(unwanted);
    return data == NULL ? status : cr_dataset_finish(s.data, status, data, error);
}
