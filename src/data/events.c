#include "data/events.h"

#include <string.h>

#include "core/words.h"

static void order_labels(caprecap_dataset *data)
{
    bool seen[CR_MOST_EVENTS] = {false};
    uint8_t place[UINT8_MAX + 1] = {0};
    const char *ordered[CR_MOST_EVENTS];
    size_t count = 0;

    for (size_t i = 0; i < data->history_count; i++) {
        for (size_t c = 0; c < data->histories[i].captures; c++) {
            seen[cr_events(data, &data->histories[i])[c]] = true;
        }
    }
    for (size_t e = 0; e < data->event_count; e++) {
        for (size_t other = 0; seen[e] && other < data->event_count; other++) {
            if (seen[other] && strcmp(data->event_labels[other], data->event_labels[e]) < 0) {
                place[e]++;
            }
        }
        if (seen[e]) {
            ordered[place[e]] = data->event_labels[e];
            count++;
        }
    }
    memcpy(data->event_labels, ordered, count * sizeof *ordered);
    data->event_count = count;
    for (size_t m = 0; m < data->mark_count; m++) {
        data->events[m] = place[data->events[m]];
    }
}

void cr_settle_events(caprecap_dataset *data)
{
    if (data->events != NULL && !data->events_are_listed) {
        order_labels(data);
    }
    if (data->event_count == 1 && cr_same(data->event_labels[0], CR_PLAIN_LABEL)) {
        data->events = NULL;
    }
}

const cr_history *cr_first_with_state(const caprecap_dataset *data)
{
    for (size_t i = 0; i < data->history_count; i++) {
        for (size_t c = 0; c < data->histories[i].captures; c++) {
            if (!cr_same(data->event_labels[cr_events(data, &data->histories[i])[c]], CR_PLAIN_LABEL)) {
                return &data->histories[i];
            }
        }
    }
    return data->histories;
}
