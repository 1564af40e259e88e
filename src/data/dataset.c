#include "data/dataset.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "data/coding.h"

const uint8_t cr_plain_events[CR_MOST_OCCASIONS] = {0};

bool cr_counts_init(cr_counts *counts, cr_kind kind, size_t occasions, cr_arena *arena)
{
    *counts = (cr_counts){
        .occasions = occasions,
        .caught = cr_doubles(arena, occasions),
        .recaptured = cr_doubles(arena, occasions),
        .released = cr_doubles(arena, occasions),
        .cells = kind == CR_DATA_TALLY ? NULL : cr_doubles(arena, occasions * occasions),
    };
    return counts->caught != NULL && counts->recaptured != NULL && counts->released != NULL &&
           (counts->cells != NULL || kind == CR_DATA_TALLY);
}

caprecap_dataset *cr_dataset_new(cr_kind kind, size_t occasions, size_t groups)
{
    caprecap_dataset *data = calloc(1, sizeof *data);

    if (data == NULL) {
        return NULL;
    }
    *data = (caprecap_dataset){
        .kind = kind, .form = cr_kind_name(kind), .line_word = "line", .occasions = occasions, .groups = groups};
    data->warnings.arena = &data->arena;
    data->time = cr_doubles(&data->arena, occasions);
    data->event_count = 1;
    data->event_labels = cr_copy(&data->arena, (const char *[]){CR_PLAIN_LABEL}, 1, sizeof *data->event_labels);
    if (kind != CR_DATA_HISTORIES) {
        data->counts = cr_alloc(&data->arena, groups, sizeof *data->counts);
        for (size_t group = 0; group < groups && !data->arena.failed; group++) {
            cr_counts_init(&data->counts[group], kind, occasions, &data->arena);
        }
    }
    if (data->arena.failed) {
        caprecap_dataset_free(data);
        return NULL;
    }
    for (size_t j = 0; j < occasions; j++) {
        data->time[j] = (double)(j + 1);
    }
    return data;
}

/* The events, once there are any, have room for as many as the marks. */
static bool make_room(caprecap_dataset *data, size_t marks)
{
    size_t mark_capacity = data->mark_capacity;
    size_t event_capacity = data->mark_capacity;

    const bool has_room = cr_grow(&data->arena, &data->histories, &data->history_capacity, data->history_count + 1,
                                  sizeof *data->histories) &&
                          cr_grow(&data->arena, &data->marks, &mark_capacity, marks, sizeof *data->marks) &&
                          (data->events == NULL ||
                           cr_grow(&data->arena, &data->events, &event_capacity, mark_capacity, sizeof *data->events));
    data->mark_capacity = has_room ? mark_capacity : data->mark_capacity;
    return has_room;
}

bool cr_dataset_add_history(caprecap_dataset *data, cr_history history, const uint16_t *marks)
{
    const size_t count = (size_t)history.captures + history.dots;
    const size_t end = data->mark_count + count;

    if ((data->history_count == data->history_capacity || end > data->mark_capacity) && !make_room(data, end)) {
        return false;
    }
    history.start = data->mark_count;
    data->mark_count = end;
    data->histories[data->history_count++] = history;
    memcpy(data->marks + history.start, marks, count * sizeof *marks);
    if (data->events != NULL) {
        memset(data->events + history.start, 0, count);
    }
    return true;
}

bool cr_dataset_add_events(caprecap_dataset *data, cr_history history, const uint16_t *marks, const uint8_t *events)
{
    const size_t start = data->mark_count;

    if (!cr_dataset_add_history(data, history, marks)) {
        return false;
    }
    if (events != NULL && data->events == NULL) {
        data->events = cr_alloc(&data->arena, data->mark_capacity, sizeof *events);
    }
    if (events != NULL && data->events != NULL) {
        memcpy(data->events + start, events, history.captures);
    }
    return events == NULL || data->events != NULL;
}

void cr_dataset_set_id(caprecap_dataset *data, cr_history *history, const char *id)
{
    const size_t size = strlen(id) + 1;

    if (data->id_size + size > UINT32_MAX) {
        data->arena.failed = true;
    } else if (cr_grow(&data->arena, &data->ids, &data->id_capacity, data->id_size + size, 1)) {
        memcpy(data->ids + data->id_size, id, size);
        history->id = (uint32_t)data->id_size + 1;
        data->id_size += size;
    }
}

caprecap_status cr_dataset_finish(caprecap_dataset *data, caprecap_status status, caprecap_dataset **out,
                                  caprecap_error **error)
{
    if (status == CAPRECAP_OK && (data == NULL || data->arena.failed)) {
        status = cr_fail_memory(error);
    }
    if (status != CAPRECAP_OK) {
        caprecap_dataset_free(data);
        data = NULL;
    }
    *out = data;
    return status;
}

bool cr_has_equal_intervals(const caprecap_dataset *data)
{
    for (size_t j = 1; j + 1 < data->occasions; j++) {
        if (fabs(cr_interval(data, j) - cr_interval(data, 0)) > 1e-9 * cr_interval(data, 0)) {
            return false;
        }
    }
    return true;
}

const char *cr_group_name(const caprecap_dataset *data, size_t group)
{
    return data->group_names == NULL ? NULL : data->group_names[group];
}

const char *cr_kind_name(cr_kind kind)
{
    static const char *const names[] = {"histories", "m-array", "batch", "tally"};
    return names[kind];
}

const char *cr_kind_words(cr_kind kind)
{
    static const char *const words[] = {"capture histories", "an m-array", "a batch table", "a tally"};
    return words[kind];
}

const cr_history *cr_first_dotted(const caprecap_dataset *data)
{
    for (size_t i = 0; i < data->history_count; i++) {
        if (data->histories[i].dots > 0) {
            return &data->histories[i];
        }
    }
    return NULL;
}

cr_place cr_place_in_part(const cr_part *part, size_t line)
{
    cr_place place;

    snprintf(place.text, sizeof place.text, "%.200s, %s %lu", part->name, part->line_word,
             (unsigned long)(line - part->lines_before));
    return place;
}

cr_place cr_history_place(const caprecap_dataset *data, const cr_history *history)
{
    const cr_part *part = cr_part_of_line(&data->parts, history->line);
    cr_place place;

    if (part != NULL) {
        return cr_place_in_part(part, history->line);
    }
    if (history->line == 0) {
        snprintf(place.text, sizeof place.text, "history %zu", (size_t)(history - data->histories) + 1);
    } else {
        snprintf(place.text, sizeof place.text, "%.200s%s%s %lu", data->source == NULL ? "" : data->source,
                 data->source == NULL ? "" : ", ", data->line_word, (unsigned long)history->line);
    }
    return place;
}

const char *caprecap_dataset_kind(const caprecap_dataset *data)
{
    return data == NULL ? NULL : cr_kind_name(data->kind);
}

size_t caprecap_dataset_occasion_count(const caprecap_dataset *data)
{
    return data == NULL ? 0 : cr_sampled_occasions(data);
}

void caprecap_dataset_free(caprecap_dataset *data)
{
    if (data != NULL) {
        cr_arena_free(&data->arena);
        free(data);
    }
}
