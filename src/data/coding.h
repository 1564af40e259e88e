/* What the events of histories stand for, where they are not states.
 *
 * A death is the last event of a history, at the occasion that ends its interval. So K live-dead pairs make K + 1
 * occasions, and at the closing one there are only deaths: 10 00 11 is alive at 0 and 2, and found dead at 3.
 *
 * A nest is alive on each day from its finding to the last on which it was present. If it failed, it has dots up to
 * the day on which that was seen; if not, it is `lost`, since it was watched no longer. */
#ifndef CR_DATA_CODING_H
#define CR_DATA_CODING_H

#include "data/dataset.h"

#define CR_CLOSING_LABEL "end"

/* The events of data with deaths, and of those with tags. */
enum { CR_ALIVE, CR_FOUND_DEAD };
enum { CR_BOTH_TAGS, CR_LEFT_TAG, CR_RIGHT_TAG, CR_ONE_TAG = CR_LEFT_TAG };

/* Gives a dataset its coding, and the labels of that coding's events. Tags are 2 and 1, or `with_sides`, 2, L and R.
 * A failed allocation marks its arena. */
void cr_set_coding(caprecap_dataset *data, cr_coding coding, bool with_sides);

/* The value of --coding that reads such data; NULL if their form tells. */
const char *cr_coding_name(cr_coding coding);

/* For messages: "live-dead pairs (LDLD)" and so on. */
const char *cr_coding_words(cr_coding coding);

static inline bool cr_has_pairs(const caprecap_dataset *data)
{
    return data->coding == CR_PAIRS || data->coding == CR_FATE_COUNTS;
}

static inline bool cr_has_deaths(const caprecap_dataset *data)
{
    return cr_has_pairs(data) || data->coding == CR_NESTS;
}

static inline bool cr_has_tag_sides(const caprecap_dataset *data)
{
    return data->coding == CR_TAGS && data->event_count > CR_RIGHT_TAG;
}

/* The occasions as a user counts them: without the closing one. */
static inline size_t cr_sampled_occasions(const caprecap_dataset *data)
{
    return data->occasions - cr_has_pairs(data);
}

static inline bool cr_is_found_dead(const caprecap_dataset *data, const cr_history *history)
{
    return cr_has_deaths(data) && cr_events(data, history)[history->captures - 1] == CR_FOUND_DEAD;
}

/* At least 1. */
static inline size_t cr_live_captures(const caprecap_dataset *data, const cr_history *history)
{
    return (size_t)history->captures - cr_is_found_dead(data, history);
}

/* Whether it was caught at an occasion, and released. */
bool cr_is_watched(const caprecap_dataset *data, const cr_history *history, size_t occasion);

/* Of pairs, the first history with a live recapture; and the first with a death in an interval that began without a
 * capture. NULL if there is none. */
const cr_history *cr_first_recaptured(const caprecap_dataset *data);
const cr_history *cr_first_unwatched_death(const caprecap_dataset *data);

/* Sets the times and labels of the occasions after the first `known`, each interval as long as the one before. */
void cr_extend_occasions(caprecap_dataset *data, size_t known);

#endif
