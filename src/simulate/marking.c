/* Reading a scenario of marked animals, and putting it to a model. */
#include "simulate/marking.h"

#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/events.h"

/* Of states squared, times occasions. */
static const double MOST_MOVES = 1e6;

static caprecap_status read_labels(cr_marking *marking, const caprecap_options *options, cr_arena *arena,
                                   caprecap_error **error)
{
    const char *text = cr_option_text(options, &cr_option_true_states);
    const cr_list labels = marking->labels = cr_split(arena, text != NULL ? text : CR_PLAIN_LABEL, ", \t");

    marking->faulty = cr_option_true_states.name;
    if (labels.count == 0) {
        return cr_fail_memory(error);
    }
    if (labels.count > CR_MOST_STATES ||
        (double)(labels.count * labels.count * marking->scenario->occasions) > MOST_MOVES) {
        return cr_fail(error, CR_TOO_LARGE,
                       "a scenario may have %d states, and %s moves over all its occasions; use fewer states",
                       CR_MOST_STATES, cr_shown(MOST_MOVES).text);
    }
    for (size_t i = 0; i < labels.count; i++) {
        bool is_sound = cr_is_label(labels.items[i]);
        for (size_t earlier = 0; earlier < i; earlier++) {
            is_sound &= !cr_same(labels.items[earlier], labels.items[i]);
        }
        if (!is_sound) {
            return cr_fail(error, CR_BAD_OPTION,
                           "--states cannot list '%.60s' there; give each state once, by a label that is not 0 and "
                           "has none of = : ; > in it, as in A,B",
                           labels.items[i]);
        }
    }
    return CAPRECAP_OK;
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(((const cr_values *)first)->name, ((const cr_values *)second)->name);
}

/* Of settings with one name, the last holds. They are sorted, so that the order in which they came leaves no trace. */
static caprecap_status read_parameters(cr_marking *marking, const caprecap_options *options, cr_arena *arena,
                                       caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;

    marking->values = cr_alloc(arena, options->count, sizeof *marking->values);
    for (size_t i = 0; i < options->count && marking->values != NULL && status == CAPRECAP_OK; i++) {
        const cr_option named = {.name = options->settings[i].name};
        if (cr_option_find(cr_marking_options, named.name) == NULL &&
            cr_option_text(options, &named) == options->settings[i].value) {
            cr_values *values = &marking->values[marking->value_count++];
            status = cr_read_values(values, &options->settings[i], arena, error);
            marking->faulty = values->name;
        }
    }
    if (marking->values != NULL && status == CAPRECAP_OK) {
        qsort(marking->values, marking->value_count, sizeof *marking->values, compare_names);
    }
    return marking->values == NULL ? cr_fail_memory(error) : status;
}

static caprecap_status read_released(cr_marking *marking, const caprecap_options *options, cr_arena *arena,
                                     caprecap_error **error)
{
    const cr_setting setting = {cr_option_released.name, cr_option_text(options, &cr_option_released)};

    marking->faulty = setting.name;
    if (setting.value == NULL || cr_option_given(options, &cr_option_size)) {
        return cr_fail(error, CR_BAD_OPTION,
                       "a scenario with --model takes --released%s; give the number of animals that are newly marked "
                       "on each occasion",
                       cr_option_given(options, &cr_option_size) ? " in place of --size" : "");
    }
    return cr_read_values(&marking->released, &setting, arena, error);
}

caprecap_status cr_marking_read(cr_scenario *scenario, const caprecap_options *options, cr_arena *arena,
                                const char **faulty, caprecap_error **error)
{
    static caprecap_status (*const steps[])(cr_marking *, const caprecap_options *, cr_arena *,
                                            caprecap_error **) = {read_released, read_labels, read_parameters};
    cr_marking *marking = cr_alloc(arena, 1, sizeof *marking);

    caprecap_status status =
        marking == NULL ? cr_fail_memory(error) : cr_read_occasions(scenario, options, arena, faulty, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    scenario->marking = marking;
    marking->scenario = scenario;
    marking->model = cr_string(arena, cr_option_text(options, &cr_option_model));
    for (size_t i = 0; i < CR_COUNT(steps) && status == CAPRECAP_OK; i++) {
        status = steps[i](marking, options, arena, error);
    }
    *faulty = marking->faulty;
    return status;
}

caprecap_dataset *cr_marking_frame(const cr_marking *marking, size_t groups)
{
    caprecap_dataset *data = cr_empty_dataset(marking->scenario, CR_DATA_HISTORIES, groups);
    const char **labels = data == NULL ? NULL : cr_alloc(&data->arena, marking->labels.count, sizeof *labels);

    if (labels != NULL) {
        for (size_t i = 0; i < marking->labels.count; i++) {
            labels[i] = cr_string(&data->arena, marking->labels.items[i]);
        }
        data->event_labels = labels;
        data->event_count = marking->labels.count;
        data->events_are_listed = true;
    }
    cr_dataset_finish(data, CAPRECAP_OK, &data, NULL);
    return data;
}

caprecap_status cr_marking_probe(const cr_marking *marking, caprecap_dataset **probe, caprecap_error **error)
{
    caprecap_dataset *data = cr_marking_frame(marking, 1);
    const char **labels = data == NULL ? NULL : cr_alloc(&data->arena, data->occasions, sizeof *labels);

    for (size_t j = 0; labels != NULL && j < data->occasions; j++) {
        labels[j] = cr_format(&data->arena, "%zu", j + 1);
        for (size_t event = 0; event < data->event_count; event++) {
            cr_dataset_add_events(data, (cr_history){.freq = 1, .captures = 1}, &(uint16_t){(uint16_t)j},
                                  &(uint8_t){(uint8_t)event});
        }
    }
    if (labels != NULL && !data->arena.failed) {
        data->labels = labels;
        cr_settle_events(data);
    }
    return cr_dataset_finish(data, CAPRECAP_OK, probe, error);
}

caprecap_status cr_marking_fix(cr_design *design, void *marking)
{
    cr_marking *self = marking;

    for (size_t i = 0; i < self->value_count; i++) {
        self->faulty = self->values[i].name;
        const caprecap_status status = cr_fix_values(design, &self->values[i]);
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    self->faulty = NULL;
    return CAPRECAP_OK;
}
