/* A capture log while it is read, for the steps that have files of their own. */
#ifndef CR_DATA_READ_LOG_H
#define CR_DATA_READ_LOG_H

#include "data/read/ids.h"
#include "data/read/losses.h"
#include "data/read/timeline.h"

typedef struct cr_log {
    cr_reader *reader;
    cr_sheet *sheet;
    size_t id_column;
    size_t detected_column;
    cr_losses losses;
    cr_flag recoveries;
    cr_timeline timeline;
    bool *captured;   /* For each row. */
    bool *found_dead; /* Likewise; NULL without a column of recoveries. */
    cr_ids animals;
    uint32_t *death; /* For each animal, the row of its loss, or CR_NO_ROW. NULL without a column of losses. */
} cr_log;

/* Sets `death`. A later capture is refused, or as --after-death says, begins a new animal or is taken out of the sheet,
 * which must then be read again. */
caprecap_status cr_find_deaths(cr_log *log);

/* Where pairs are read, takes the column of --found-dead. */
caprecap_status cr_find_recoveries(cr_log *log);

/* With such a column: refuses a death that is not the end of a history that began alive; and, once reader->data has
 * the histories, gives them their events. */
caprecap_status cr_check_recoveries(const cr_log *log);
caprecap_status cr_keep_recoveries(const cr_log *log);

/* Looks the histories over as a biologist would. `ends` has, for each animal, the number of rows of it and all before.
 */
caprecap_status cr_doubt_log(const cr_log *log, const uint32_t *ends);

#endif
