/* A dataset from a scenario of marked animals. */
#include "data/events.h"
#include "simulate/marking.h"

typedef struct recorder {
    caprecap_dataset *data;
    cr_index seen; /* Its keys are in the order of the data's histories. */
    uint16_t *key;
    uint16_t *marks;
    uint8_t *events;
} recorder;

static void record(void *context, cr_sightings drawn)
{
    recorder *self = context;
    cr_history history = {.freq = drawn.animals, .lost = drawn.lost};
    size_t length = 0;

    self->key[length++] = drawn.lost;
    for (size_t j = drawn.first; j <= drawn.last; j++) {
        if (drawn.events[j] != CR_NOT_SEEN) {
            self->key[length++] = self->marks[history.captures] = (uint16_t)j;
            self->key[length++] = self->events[history.captures++] = (uint8_t)drawn.events[j];
        }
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
    recorder own = {cr_marking_frame(marking, 1),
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
