#include "data/coding.h"

void cr_set_coding(caprecap_dataset *data, cr_coding coding, bool with_sides)
{
    static const char *const fates[] = {[CR_ALIVE] = "alive", [CR_FOUND_DEAD] = "dead"};
    static const char *const tags[] = {[CR_BOTH_TAGS] = "2", [CR_ONE_TAG] = "1"};
    static const char *const sides[] = {[CR_BOTH_TAGS] = "2", [CR_LEFT_TAG] = "L", [CR_RIGHT_TAG] = "R"};
    const bool has_sides = coding == CR_TAGS && with_sides;

    data->coding = coding;
    data->event_count = has_sides ? CR_COUNT(sides) : CR_COUNT(fates);
    data->event_labels = cr_copy(&data->arena,
                                 has_sides           ? sides
                                 : coding == CR_TAGS ? tags
                                                     : fates,
                                 data->event_count, sizeof *fates);
    data->events_are_listed = true;
}

const char *cr_coding_name(cr_coding coding)
{
    return coding == CR_PAIRS ? "ldld" : coding == CR_TAGS ? "tags" : NULL;
}

const char *cr_coding_words(cr_coding coding)
{
    static const char *const words[] = {
        [CR_CAPTURES] = "live captures",        [CR_PAIRS] = "live-dead pairs (LDLD) or a recovery matrix",
        [CR_FATE_COUNTS] = "known fate counts", [CR_NESTS] = "nest survival records",
        [CR_TAGS] = "histories of double tags",
    };
    return words[coding];
}

bool cr_is_watched(const caprecap_dataset *data, const cr_history *history, size_t occasion)
{
    const uint16_t *captures = cr_captures(data, history);
    size_t count = cr_live_captures(data, history) - history->lost;

    while (count > 1) {
        captures += captures[count / 2] <= occasion ? count / 2 : 0;
        count -= count / 2;
    }
    return count == 1 && *captures == occasion;
}

const cr_history *cr_first_recaptured(const caprecap_dataset *data)
{
    for (size_t i = 0; i < data->history_count; i++) {
        if (cr_live_captures(data, &data->histories[i]) > 1) {
            return &data->histories[i];
        }
    }
    return NULL;
}

const cr_history *cr_first_unwatched_death(const caprecap_dataset *data)
{
    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        const uint16_t *last = cr_captures(data, history) + history->captures - 1;
        if (cr_is_found_dead(data, history) && last[-1] + 1 != last[0]) {
            return history;
        }
    }
    return NULL;
}

void cr_extend_occasions(caprecap_dataset *data, size_t known)
{
    for (size_t j = known; j < data->occasions; j++) {
        data->time[j] = data->time[j - 1] + (j > 1 ? cr_interval(data, j - 2) : 1);
        if (data->labels != NULL) {
            data->labels[j] = j + 1 == data->occasions
                                  ? CR_CLOSING_LABEL
                                  : cr_format(&data->arena, "%s+%zu", data->labels[known - 1], j + 1 - known);
        }
    }
}
