/* The data of a scenario of marked animals: what is written down of each history, in the coding of the model. */
#include "data/coding.h"
#include "data/events.h"
#include "simulate/marking.h"

static void set_labels(caprecap_dataset *data, cr_list labels)
{
    data->event_labels = cr_alloc(&data->arena, labels.count, sizeof *data->event_labels);
    data->event_count = labels.count;
    data->events_are_listed = true;
    for (size_t i = 0; data->event_labels != NULL && i < labels.count; i++) {
        data->event_labels[i] = cr_string(&data->arena, labels.items[i]);
    }
}

caprecap_dataset *cr_marking_frame(const cr_marking *marking, size_t groups)
{
    caprecap_dataset *data = cr_empty_dataset(marking->scenario, CR_DATA_HISTORIES, groups);

    if (data != NULL && marking->coding == CR_CAPTURES) {
        set_labels(data, marking->labels);
    } else if (data != NULL) {
        cr_set_coding(data, marking->coding, marking->has_sides);
    }
    cr_dataset_finish(data, CAPRECAP_OK, &data, NULL);
    return data;
}

caprecap_status cr_marking_probe(const cr_marking *marking, caprecap_dataset **probe, caprecap_error **error)
{
    caprecap_dataset *data = cr_marking_frame(marking, 1);
    const char **labels = data == NULL ? NULL : cr_alloc(&data->arena, data->occasions, sizeof *labels);

    for (size_t j = 0; labels != NULL && j < data->occasions; j++) {
        const size_t events = j == cr_sampled_occasions(data) ? 0 : cr_has_deaths(data) ? 1 : data->event_count;
        labels[j] = cr_format(&data->arena, "%zu", j + 1);
        for (size_t event = 0; event < events; event++) {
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

typedef struct recorder {
    const cr_marking *marking;
    caprecap_dataset *data;
    cr_index seen; /* Its keys are in the order of the data's histories. */
    uint16_t *key;
    uint16_t *marks;
    uint8_t *events;
} recorder;

static void add_capture(recorder *self, cr_history *history, size_t occasion, size_t event)
{
    self->marks[history->captures] = (uint16_t)occasion;
    self->events[history->captures++] = (uint8_t)event;
}

/* At the closing occasion of pairs only a death is written down, and the dead are never lost on capture. */
static cr_history read_sightings(recorder *self, cr_sightings drawn)
{
    cr_history history = {.freq = drawn.animals, .lost = drawn.lost};

    for (size_t j = drawn.first; j <= drawn.last; j++) {
        const bool is_death = cr_has_deaths(self->data) && drawn.events[j] == CR_FOUND_DEAD;
        if (drawn.events[j] != CR_NOT_SEEN && (is_death || j < cr_sampled_occasions(self->data))) {
            add_capture(self, &history, j, self->marking->event_of[drawn.events[j]]);
        }
        history.lost &= !is_death;
    }
    if (self->marking->arcs.is_watched && history.lost) { /* An interval that is not watched has no capture. */
        history.lost = false;
        history.captures--;
    }
    return history;
}

/* A nest is drawn day by day, but seen only at the visits. The last of them is on the day of its success. */
static cr_history visit_nest(recorder *self, cr_sightings drawn)
{
    const size_t step = self->marking->visit_interval;
    const size_t success = drawn.first + self->marking->nest_days;
    const size_t end = success < self->data->occasions ? success : self->data->occasions - 1;
    cr_history history = {.freq = drawn.animals};
    size_t present = drawn.first;

    while (present < end && drawn.events[present + 1] == CR_ALIVE) {
        present++;
    }
    history.lost = present == end;
    present -= history.lost ? 0 : (present - drawn.first) % step;
    for (size_t j = drawn.first; j <= present; j++) {
        add_capture(self, &history, j, CR_ALIVE);
    }
    if (!history.lost) {
        const size_t checked = present + step < end ? present + step : end;
        add_capture(self, &history, checked, CR_FOUND_DEAD);
        for (size_t j = present + 1; j < checked; j++) {
            self->marks[history.captures + history.dots++] = (uint16_t)j;
        }
    }
    return history;
}

static void record(void *context, cr_sightings drawn)
{
    recorder *self = context;
    const cr_history history = (self->data->coding == CR_NESTS ? visit_nest : read_sightings)(self, drawn);
    size_t length = 0;

    if (history.captures == 0) {
        return;
    }
    self->key[length++] = history.lost;
    for (size_t c = 0; c < history.captures; c++) {
        self->key[length++] = self->marks[c];
        self->key[length++] = self->events[c];
    }
    const size_t number = cr_index_add(&self->seen, self->key, length * sizeof *self->key);
    if (number < self->data->history_count) {
        self->data->histories[number].freq += drawn.animals;
    } else if (number == CR_NONE || !cr_dataset_add_events(self->data, history, self->marks, self->events)) {
        self->seen.arena->failed = true;
    }
}

caprecap_status cr_marking_draw(const cr_marking *marking, cr_random *random, cr_watch *watch, caprecap_dataset **data,
                                caprecap_error **error)
{
    const size_t K = marking->arcs.occasions;
    cr_arena arena = {0};
    recorder own = {marking,
                    cr_marking_frame(marking, 1),
                    {.arena = &arena},
                    cr_alloc(&arena, 2 * K + 1, sizeof *own.key),
                    cr_alloc(&arena, K, sizeof *own.marks),
                    cr_alloc(&arena, K, sizeof *own.events)};
    cr_walk walk = {&marking->arcs, marking->chances, random, &arena, watch, record, .context = &own};
    bool is_going = own.data != NULL && !arena.failed;

    for (size_t i = 0; i < marking->cohort_count && is_going; i++) {
        is_going = cr_draw_cohort(&walk, &marking->cohorts[i]);
    }
    if (is_going) {
        cr_settle_events(own.data);
    }
    const caprecap_status status = is_going                           ? CAPRECAP_OK
                                   : own.data == NULL || arena.failed ? cr_fail_memory(error)
                                                                      : cr_fail_cancelled(error);
    cr_arena_free(&arena);
    return cr_dataset_finish(own.data, status, data, error);
}
