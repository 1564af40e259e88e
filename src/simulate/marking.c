/* Reading a scenario of marked animals, and putting it to a model. */
#include "simulate/marking.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

/* Of states squared, times occasions. It keeps the building of the model within a few seconds. */
static const double MOST_MOVES = 1e5;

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
            return cr_fail(
                error, CR_BAD_OPTION,
                "--states cannot list '%.60s' there; give each state once, by a label that is not 0 or pool and "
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

/* A model's own states or tags leave no room for --states, and only nests are visited. */
static caprecap_status check_fitting(cr_marking *marking, const caprecap_options *options, cr_arena *arena,
                                     caprecap_error **error)
{
    const bool has_nests = marking->coding == CR_NESTS;
    const bool is_described =
        cr_option_given(options, &cr_option_true_structure) || cr_option_given(options, &cr_option_true_structure_file);
    const struct {
        const cr_option *option;
        bool fits;
    } own[] = {
        {&cr_option_true_states, marking->coding == CR_CAPTURES && !is_described},
        {&cr_option_true_intervals, !has_nests},
        {&cr_option_loss, !has_nests},
        {&cr_option_visit_interval, has_nests},
        {&cr_option_nest_days, has_nests},
    };

    (void)arena;
    for (size_t i = 0; i < CR_COUNT(own); i++) {
        if (!own[i].fits && cr_option_given(options, own[i].option)) {
            marking->faulty = own[i].option->name;
            return cr_fail(error, CR_BAD_OPTION, "--%s does not apply to --model %s; leave it out", marking->faulty,
                           marking->model);
        }
    }
    return CAPRECAP_OK;
}

static bool names_a_side(const cr_marking *marking)
{
    for (const cr_values *values = marking->values; values < marking->values + marking->value_count; values++) {
        for (size_t i = 0; i < values->count; i++) {
            if (cr_same(values->runs[i].label, "L") || cr_same(values->runs[i].label, "R")) {
                return true;
            }
        }
    }
    return false;
}

caprecap_status cr_marking_read(cr_scenario *scenario, const caprecap_options *options, cr_coding coding,
                                cr_arena *arena, const char **faulty, caprecap_error **error)
{
    static caprecap_status (*const steps[])(cr_marking *, const caprecap_options *, cr_arena *, caprecap_error **) = {
        check_fitting, read_released, read_labels, read_parameters};
    cr_marking *marking = cr_alloc(arena, 1, sizeof *marking);

    caprecap_status status = marking == NULL
                                 ? cr_fail_memory(error)
                                 : cr_read_occasions(scenario, options, coding == CR_PAIRS, arena, faulty, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    scenario->marking = marking;
    marking->scenario = scenario;
    marking->model = cr_string(arena, cr_option_text(options, &cr_option_model));
    marking->coding = coding;
    marking->visit_interval = (size_t)cr_option_number(options, &cr_option_visit_interval);
    marking->nest_days = (size_t)fmin(cr_option_number(options, &cr_option_nest_days), CR_MOST_OCCASIONS);
    for (size_t i = 0; i < CR_COUNT(steps) && status == CAPRECAP_OK; i++) {
        status = steps[i](marking, options, arena, error);
    }
    marking->has_sides = status == CAPRECAP_OK && names_a_side(marking);
    *faulty = marking->faulty;
    return status;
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
