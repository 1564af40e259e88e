#include "engine/chain/watch.h"

#include "data/coding.h"

/* The first so many captures each begin a watched interval. */
static size_t watch_count(const caprecap_dataset *data, const cr_history *history)
{
    return cr_live_captures(data, history) - history->lost;
}

static bool ends_run(const uint16_t *captures, size_t count, size_t c)
{
    return c + 1 == count || captures[c + 1] != captures[c] + 1;
}

bool cr_add_watches(cr_tree *tree, const caprecap_dataset *data, const cr_history *history, uint16_t *events)
{
    const uint16_t *captures = cr_captures(data, history);
    const size_t count = watch_count(data, history);
    bool is_possible = true;

    for (size_t c = 0, first = 0; c < count; c++) {
        const size_t j = captures[c];
        events[j] = CR_ALIVE;
        if (ends_run(captures, count, c)) {
            events[j + 1] = c + 1 == count && cr_is_found_dead(data, history) ? CR_FOUND_DEAD : CR_ALIVE;
            is_possible &= cr_tree_add(tree, (cr_sightings){captures[first], j + 1, events, true, history->freq});
            first = c + 1;
        }
    }
    return is_possible;
}

double *cr_watched_shares(const caprecap_dataset *data, cr_arena *arena)
{
    const size_t size = data->groups * data->occasions;
    double *watched = cr_doubles(arena, 2 * size); /* And then those that were watched no longer. */

    for (size_t i = 0; watched != NULL && i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        const uint16_t *captures = cr_captures(data, history);
        const size_t count = watch_count(data, history);
        double *own = watched + history->group * data->occasions;
        for (size_t c = 0; c < count; c++) {
            const bool leaves = ends_run(captures, count, c) && !(c + 1 == count && cr_is_found_dead(data, history));
            own[captures[c]] += history->freq;
            own[size + captures[c] + 1] += leaves ? history->freq : 0;
        }
    }
    for (size_t i = 0; watched != NULL && i < size; i++) {
        watched[i] = watched[i] > 0 ? watched[i] / (watched[i] + watched[size + i]) : 0;
    }
    return watched;
}
