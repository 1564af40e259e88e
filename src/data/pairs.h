/* MARK's live-dead (LDLD) histories give each occasion two symbols: seen alive, and then found dead. */
#ifndef CR_DATA_PAIRS_H
#define CR_DATA_PAIRS_H

#include "data/dataset.h"

/* If the histories look like such pairs, the first that would hold a death; otherwise NULL. */
const cr_history *cr_first_paired_death(const caprecap_dataset *data);

#endif
