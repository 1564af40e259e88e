/* What a scenario of marked animals takes from its model: the true value of each row, and the cohorts to draw. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "data/coding.h"
#include "engine/chain/pass.h"
#include "engine/derive.h"
#include "engine/mixture.h"
#include "simulate/marking.h"

static bool is_given(const cr_design *design, cr_cell_id cell)
{
    return design->cells[cell].kind != CR_FREE_CELL && design->cells[cell].kind != CR_SHARE_CELL;
}

/* Where all shares have one value, staying takes the rest. */
static bool is_overruled(const cr_design *design, const cr_quantity *row)
{
    const cr_cell *cell = &design->cells[row->cell];
    const cr_parameter *parameter = &design->parameters[cell->parameter];

    return cr_is_multinomial(parameter->spec) && cell->kind == CR_FIXED_CELL &&
           fabs(cr_fixed_value(parameter->fixes, &row->site) - cell->fixed) > 0;
}

static caprecap_status refuse_row(const cr_quantity *row, cr_job *job)
{
    const cr_row_keys keys = cr_keys_at(job->data, row->spec, &row->site, row->keys & ~(unsigned)CR_BY_OCCASION);
    const char *words = cr_meaning_of(job->result, row->name).words;
    cr_text text = {0};

    if (cr_option_find(cr_marking_options, row->name) != NULL || cr_same(row->name, cr_option_size.name)) {
        return cr_fail(
            job->error, CR_BAD_OPTION,
            "the parameter '%s' has the name of a scenario's option, and so cannot be given a value; rename it",
            row->name);
    }
    cr_label_keys(row->name, &keys, &text);
    const char *label = cr_keep_text(job->arena, &text);
    return label == NULL ? cr_fail_memory(job->error)
                         : cr_fail(job->error, CR_BAD_OPTION, "the scenario has no value for %s; give the %s with --%s",
                                   label, words != NULL ? words : "probability", row->name);
}

static caprecap_status check_values(const cr_model *model, cr_job *job)
{
    const cr_design *design = &model->design;

    for (const cr_quantity *row = model->quantities; row < model->quantities + model->quantity_count; row++) {
        if (row->derive == NULL && !is_given(design, row->cell)) {
            return refuse_row(row, job);
        }
        if (row->derive == NULL && is_overruled(design, row)) {
            return cr_fail(job->error, CR_BAD_OPTION,
                           "the values of --%s from one state do not add up to 1; leave out that of staying",
                           row->name);
        }
    }
    for (cr_cell_id cell = 0; cell < design->cell_count; cell++) {
        if (!is_given(design, cell)) {
            const char *name = design->parameters[design->cells[cell].parameter].spec->name;
            return cr_fail(job->error, CR_BAD_OPTION, "the scenario lacks a value for %s; give it with --%s", name,
                           name);
        }
    }
    return CAPRECAP_OK;
}

static cr_meaning copy_meaning(cr_meaning meaning, cr_arena *arena)
{
    const char **const texts[] = {&meaning.name, &meaning.words, &meaning.otherwise, &meaning.note};

    for (size_t i = 0; i < CR_COUNT(texts); i++) {
        *texts[i] = cr_string(arena, *texts[i]);
    }
    return meaning;
}

static void take_truths(cr_marking *marking, cr_state *state, cr_job *job)
{
    const cr_model *model = state->model;

    marking->truths = cr_alloc(job->arena, model->quantity_count, sizeof *marking->truths);
    for (size_t i = 0; marking->truths != NULL && i < model->quantity_count; i++) {
        const cr_quantity *row = &model->quantities[i];
        cr_true_row *truth = &marking->truths[marking->truth_count++];
        truth->meaning = i > 0 && row->name == row[-1].name
                             ? truth[-1].meaning
                             : copy_meaning(cr_meaning_of(job->result, row->name), job->arena);
        truth->keys = cr_keys_at(job->data, row->spec, &row->site, row->keys);
        for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
            truth->keys.text[key] = cr_string(job->arena, truth->keys.text[key]);
            marking->keys |= cr_has_key(&truth->keys, key) ? 1U << key : 0;
        }
        truth->value = cr_derive(state, row, NULL).value;
        truth->is_derived = row->derive != NULL;
    }
}

void cr_marking_explain(const cr_marking *marking, caprecap_result *result)
{
    for (size_t i = 0; i < marking->truth_count; i++) {
        if (i == 0 || marking->truths[i].meaning.name != marking->truths[i - 1].meaning.name) {
            cr_add_meaning(result, marking->truths[i].meaning);
        }
    }
}

/* The animals that are first caught at an occasion, in any state. */
static cr_cohort cohort_at(const cr_arcs *arcs, size_t occasion)
{
    const cr_chain_class *own = arcs->classes;

    while (own + 1 < arcs->classes + arcs->class_count && own->at[occasion].starts.end == 0) {
        own++;
    }
    return (cr_cohort){own, occasion, own->at[occasion].starts, CR_NONE, 0};
}

static double chance_of_start(const cr_marking *marking, const cr_cohort *cohort)
{
    double chance = 0;

    for (size_t k = cohort->starts.first; k < cohort->starts.end; k++) {
        chance += cohort->state == CR_NONE || marking->arcs.all[k].state == cohort->state ? marking->chances[k] : 0;
    }
    return chance;
}

/* At any occasion after the first. */
static bool can_be_seen(const cr_arcs *arcs, const cr_cohort *cohort)
{
    for (size_t j = 1; j < arcs->occasions; j++) {
        const cr_arc_range emissions = cohort->own->at[j].emissions;
        for (const cr_arc *arc = arcs->all + emissions.first; arc < arcs->all + emissions.end; arc++) {
            if (arc->state == cohort->state && arc->to != CR_NOT_SEEN) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the model itself says in which states animals start, and not only in which they are once that is known. */
static bool shares_out(const cr_marking *marking)
{
    const cr_cohort first = cohort_at(&marking->arcs, 0);
    return chance_of_start(marking, &first) < 1 + 1e-6;
}

static caprecap_status check_released(const cr_run_of_values *run, size_t occasions, caprecap_error **error)
{
    for (size_t i = 0; i < run->count; i++) {
        const double number = run->numbers[i];
        if (!(number >= 0 && number <= CR_LARGEST_COUNT) || number != floor(number)) {
            return cr_fail(error, CR_BAD_OPTION, "--released cannot be %s; give whole numbers of animals",
                           cr_exact(number).text);
        }
    }
    if (run->count > occasions || (run->count > 1 && run->count + 1 < occasions && run->numbers[run->count - 1] > 0)) {
        return cr_fail(
            error, CR_BAD_OPTION,
            "--released has a list of %zu numbers; give one number, or one for each of the %zu occasions, or "
            "end the list with 0; a state's own come after its label, as in A=100,B=50",
            run->count, occasions);
    }
    return CAPRECAP_OK;
}

/* The cohorts are a table, with a row for each occasion and `width` columns. */
static caprecap_status release_run(cr_marking *marking, const cr_run_of_values *run, size_t width, cr_job *job)
{
    const size_t K = marking->arcs.occasions;
    const char *const *labels = marking->arcs.labels != NULL ? marking->arcs.labels : job->data->event_labels;
    bool is_open[CR_MOST_STATES] = {false};
    size_t only = marking->coding == CR_TAGS ? CR_BOTH_TAGS : CR_NONE;

    caprecap_status status = check_released(run, cr_sampled_occasions(job->data), job->error);
    if (status == CAPRECAP_OK && run->label != NULL) {
        status = cr_find_label(&marking->released, run->to != NULL ? ":" : run->label, width > 1 ? width : 0, labels,
                               &only, job->error);
    }
    for (size_t state = 0; state < width; state++) {
        is_open[state] =
            only != CR_NONE ? state == only : width == 1 || can_be_seen(&marking->arcs, &marking->cohorts[state]);
    }
    for (size_t i = 0; i < K * width && status == CAPRECAP_OK; i++) {
        cr_cohort *cohort = &marking->cohorts[i];
        const size_t j = cohort->occasion;
        const double animals = run->count == 1 && j + 1 < K ? run->numbers[0] : j < run->count ? run->numbers[j] : 0;
        if (is_open[i % width]) {
            cohort->animals = chance_of_start(marking, cohort) > 0 ? animals : 0;
        }
        if (only != CR_NONE && only == cohort->state && cohort->animals < animals) {
            status =
                cr_fail(job->error, CR_BAD_OPTION,
                        "--released: no animal can be caught and marked in '%s' at occasion %zu; release none there",
                        labels[only], j + 1);
        }
    }
    return status;
}

static caprecap_status check_size(cr_marking *marking, cr_job *job)
{
    const double most = cr_most_histories(marking->arcs.occasions);
    double animals = 0;

    for (size_t i = 0; i < marking->cohort_count; i++) {
        animals += marking->cohorts[i].animals;
        marking->most_histories += cr_most_paths(&marking->arcs, &marking->cohorts[i]);
    }
    if (animals == 0 || animals > CR_LARGEST_COUNT) {
        return cr_fail(job->error, CR_BAD_OPTION, "--released gives %s animals in all; release from 1 to %s",
                       cr_shown(animals).text, cr_shown(CR_LARGEST_COUNT).text);
    }
    return marking->most_histories <= most
               ? CAPRECAP_OK
               : cr_fail(job->error, CR_BAD_OPTION,
                         "these animals may take %s different paths, and the limit is %s; lower --released or "
                         "--occasion-count",
                         cr_significant(marking->most_histories, 2).text, cr_shown(most).text);
}

static caprecap_status take_cohorts(cr_marking *marking, cr_job *job)
{
    const size_t width = shares_out(marking) ? 1 : marking->arcs.states;
    caprecap_status status = CAPRECAP_OK;

    marking->faulty = marking->released.name;
    marking->cohort_count = marking->arcs.occasions * width;
    marking->cohorts = cr_alloc(job->arena, marking->cohort_count, sizeof *marking->cohorts);
    if (marking->cohorts == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < marking->cohort_count; i++) {
        marking->cohorts[i] = cohort_at(&marking->arcs, i / width);
        marking->cohorts[i].state = width > 1 ? i % width : CR_NONE;
    }
    for (size_t i = 0; i < marking->released.count && status == CAPRECAP_OK; i++) {
        status = release_run(marking, &marking->released.runs[i], width, job);
    }
    return status == CAPRECAP_OK ? check_size(marking, job) : status;
}

/* A model that names its own events gives the data those that can happen. */
static void take_events(cr_marking *marking, cr_arena *arena)
{
    const cr_arcs *arcs = &marking->arcs;
    bool *happens = cr_alloc(arena, arcs->events, sizeof *happens);
    cr_list labels = {0, cr_alloc(arena, arcs->events, sizeof *labels.items)};

    marking->event_of = cr_alloc(arena, arcs->events, sizeof *marking->event_of);
    if (arena->failed) {
        return;
    }
    for (const cr_chain_class *own = arcs->classes; own < arcs->classes + arcs->class_count; own++) {
        for (size_t i = 0; i < 2 * arcs->occasions; i++) {
            const cr_arc_range range = i % 2 == 0 ? own->at[i / 2].starts : own->at[i / 2].emissions;
            for (size_t k = range.first; k < range.end && arcs->all[k].to != CR_NOT_SEEN; k++) {
                happens[arcs->all[k].to] = true;
            }
        }
    }
    for (size_t event = 0; event < arcs->events; event++) {
        marking->event_of[event] = (uint8_t)(arcs->symbols != NULL ? labels.count : event);
        if (arcs->symbols != NULL && happens[event]) {
            labels.items[labels.count++] = cr_string(arena, arcs->symbols[event]);
        }
    }
    marking->labels = arcs->symbols != NULL ? labels : marking->labels;
}

static caprecap_status check_chances(const cr_marking *marking, cr_state *state, cr_job *job)
{
    for (size_t k = 0; k < marking->arcs.count; k++) {
        if (marking->chances[k] < -1e-12) {
            return cr_fail(job->error, CR_BAD_OPTION,
                           "with these values an animal's fates add up to more than 1; lower one of them");
        }
    }
    return state->model->mixture == NULL || cr_classes_are_in_order(state)
               ? CAPRECAP_OK
               : cr_fail(job->error, CR_BAD_OPTION,
                         "the class 'low' is the one with the lower --p, or if they agree, the lower --phi; exchange "
                         "the two");
}

caprecap_status cr_marking_take(cr_marking *marking, const cr_model *model, cr_job *job)
{
    const char *structure = caprecap_result_text(job->result, "structure");

    caprecap_status status = check_values(model, job);
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_state *state = cr_state_new(model, job->arena, NULL);
    marking->arcs = *(const cr_arcs *)model->layout;
    marking->arcs.kept = cr_doubles(job->arena, marking->arcs.occasions);
    if (state == NULL || marking->arcs.kept == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t j = 0; j < marking->arcs.occasions; j++) {
        marking->arcs.kept[j] = 1 - marking->scenario->loss[j];
    }
    cr_state_set(state);
    marking->chances = cr_arc_chances(state);
    take_truths(marking, state, job);
    take_events(marking, job->arena);
    marking->structure_id = structure != NULL ? cr_hash(1, structure, strlen(structure)) : 0;
    status = job->arena->failed ? cr_fail_memory(job->error) : check_chances(marking, state, job);
    return status != CAPRECAP_OK ? status : take_cohorts(marking, job);
}
