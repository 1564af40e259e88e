/* The tables that describe histories with states, tags or deaths. */
#ifndef CR_ANALYSIS_DESCRIBE_EVENTS_H
#define CR_ANALYSIS_DESCRIBE_EVENTS_H

#include "core/result.h"
#include "data/dataset.h"

/* Adds those that suit the data: "transitions", "tags", "recoveries", "fates" or "nests". */
void cr_describe_events(const caprecap_dataset *data, caprecap_result *result, cr_arena *scratch);

/* Whether they are of animals that were watched, so that a capture says only that one was still alive. */
bool cr_are_watched(const caprecap_dataset *data);

/* Whether a table of so many occasions by so many, for each group, is small enough to be read. If not, warns that
 * `convert` writes it in this form. */
bool cr_can_show_matrix(const caprecap_dataset *data, const char *form, caprecap_result *result);

#endif
