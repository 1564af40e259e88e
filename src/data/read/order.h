/* Whether labels such as "S8", "pass 3" and "Apr" stand in the order of time. */
#ifndef CR_DATA_READ_ORDER_H
#define CR_DATA_READ_ORDER_H

#include "data/read/reader.h"

typedef enum cr_order {
    CR_IN_ORDER,       /* Or nothing shows that they are not. */
    CR_ORDER_MENDED,   /* They were sorted as text, or run backwards, and just one order fits. */
    CR_ORDER_DOUBTFUL, /* They do not rise, and may yet be right. */
} cr_order;

/* Sets `places` to the place of each label in the likeliest order. */
cr_order cr_judge_order(cr_arena *arena, const char *const *labels, size_t count, size_t *places);

/* Sets `places` by the labels' numbers, of which the first counts most. Labels with the same numbers share a place.
 * False unless each has two, and they differ in nothing else. */
bool cr_rank_labels(cr_arena *arena, const char *const *labels, size_t count, size_t *places);

/* Sets the months from each label to the next. False unless they are rising months, as "Nov" or "2020-11". */
bool cr_month_steps(const char *const *labels, size_t count, double *steps);

#endif
