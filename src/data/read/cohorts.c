#include "data/read/cohorts.h"

#include "data/coding.h"

caprecap_status cr_add_release(cr_reader *reader, cr_release cohort)
{
    static const uint8_t events[] = {CR_ALIVE, CR_FOUND_DEAD};
    const bool is_watched = reader->data->coding == CR_FATE_COUNTS;
    cr_history history = {.line = (uint32_t)cohort.line, .captures = 2, .group = (uint16_t)cohort.group};
    uint16_t marks[] = {(uint16_t)cohort.occasion, 0};
    double deaths = 0;
    bool added = true;

    for (size_t j = 0; j < cohort.intervals; j++) {
        history.freq = cohort.deaths[j];
        marks[1] = (uint16_t)(cohort.occasion + j + 1);
        deaths += history.freq;
        added &= !(history.freq > 0) || cr_dataset_add_events(reader->data, history, marks, events);
    }
    history.freq = cohort.released - deaths;
    history.captures = 1;
    if (!added || (history.freq > 0 && !cr_dataset_add_events(reader->data, history, marks, events))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (history.freq < 0) {
        return cr_read_on(reader, cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, cohort.line,
                                            "more %s (%.0f) than were %s (%.0f); correct the one or the other",
                                            is_watched ? "died" : "were recovered", deaths,
                                            is_watched ? "at risk" : "released", cohort.released));
    }
    return CAPRECAP_OK;
}
