/* What the names of estimates mean, for tables and axes. */
#ifndef CR_REPORT_QUANTITY_H
#define CR_REPORT_QUANTITY_H

#include <stdbool.h>

/* Such as "survival" for "phi", in lower case. NULL for a name that is not known, or NULL. */
const char *cr_quantity_words(const char *name);

bool cr_is_probability(const char *name);

/* Whether it is a number of animals. */
bool cr_is_abundance(const char *name);

#endif
