/* Histories of known fates, for a chain that `is_watched`. */
#ifndef CR_ENGINE_CHAIN_WATCH_H
#define CR_ENGINE_CHAIN_WATCH_H

#include "engine/chain/tree.h"

/* As cr_tree_add(), for each run of intervals in which a history was watched. `events` has room for each occasion. */
bool cr_add_watches(cr_tree *tree, const caprecap_dataset *data, const cr_history *history, uint16_t *events);

/* At [group * occasions + i], the share of the animals known to be alive that were then watched through the interval.
 * NULL if memory ran out. */
double *cr_watched_shares(const caprecap_dataset *data, cr_arena *arena);

#endif
