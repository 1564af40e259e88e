/* Drawing a dataset from a scenario. */
#ifndef CR_SIMULATE_DRAW_H
#define CR_SIMULATE_DRAW_H

#include "data/dataset.h"
#include "simulate/census.h"

/* Which draw is wanted. Every kind of data is a reduction of the same one. */
typedef struct cr_draw {
    const cr_scenario *scenario;
    bool pooled;  /* From cr_plan_draw(): there are too many histories to list, so only summary tables can be had. */
    double bytes; /* From the same: about the most that the dataset takes. */
    uint64_t seed;
    uint64_t replicate;
    const caprecap_options *progress; /* May be NULL, and must be on any thread but the caller's. */
} cr_draw;

/* Sets `scenario`, `pooled` and `bytes`. Refuses a scenario that is too large to be drawn as this kind of data. */
caprecap_status cr_plan_draw(cr_draw *draw, const cr_scenario *scenario, cr_kind kind, caprecap_error **error);

/* `census`, of the scenario's occasions, is overwritten with the real numbers. Marked animals that follow a model have
 * none, and always give histories. */
caprecap_status cr_draw_dataset(const cr_draw *draw, cr_kind kind, cr_census *census, caprecap_dataset **data,
                                caprecap_error **error);

#endif
