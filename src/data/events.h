/* The labels of a dataset's events. */
#ifndef CR_DATA_EVENTS_H
#define CR_DATA_EVENTS_H

#include "data/dataset.h"

/* Unless they were listed, drops the labels that no capture has and puts the others in byte order. If that leaves "1"
 * alone, the captures are plain. There is at least one history. */
void cr_settle_events(caprecap_dataset *data);

/* The first history with a capture that is not labelled "1"; if there is none, the first of all. */
const cr_history *cr_first_with_state(const caprecap_dataset *data);

#endif
