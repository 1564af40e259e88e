#include "methods/open/gof_releases.h"

static size_t release_count(const cr_history *history)
{
    return (size_t)history->captures - history->lost;
}

static size_t place_of(const caprecap_dataset *data, const cr_history *history, size_t capture)
{
    return (history->group * data->occasions + cr_captures(data, history)[capture]) * data->event_count +
           cr_events(data, history)[capture];
}

static cr_capture capture_of(const caprecap_dataset *data, const cr_history *history, size_t c)
{
    const uint8_t *states = cr_events(data, history);
    const bool again = c + 1 < history->captures;

    return (cr_capture){.freq = history->freq,
                        .next = again ? cr_captures(data, history)[c + 1] : (uint16_t)data->occasions,
                        .previous_state = c > 0 ? states[c - 1] : 0,
                        .next_state = again ? states[c + 1] : 0,
                        .first = c == 0};
}

/* A counting sort, so that no table of K by K is needed. */
cr_sorted_releases cr_sort_releases(const caprecap_dataset *data, cr_arena *arena)
{
    const size_t places = data->groups * data->occasions * data->event_count;
    const cr_history *end = data->histories + data->history_count;
    const cr_sorted_releases releases = {cr_alloc(arena, data->mark_count, sizeof *releases.items),
                                         cr_alloc(arena, places + 2, sizeof *releases.starts), data->occasions,
                                         data->event_count};

    if (arena->failed) {
        return releases;
    }
    for (const cr_history *history = data->histories; history < end; history++) {
        for (size_t c = 0; c < release_count(history); c++) {
            releases.starts[place_of(data, history, c) + 2]++;
        }
    }
    for (size_t i = 2; i < places + 2; i++) {
        releases.starts[i] += releases.starts[i - 1];
    }
    for (const cr_history *history = data->histories; history < end; history++) {
        for (size_t c = 0; c < release_count(history); c++) {
            releases.items[releases.starts[place_of(data, history, c) + 1]++] = capture_of(data, history, c);
        }
    }
    return releases;
}
