/* Rows that are no data: those that add up others, one of units, and the header again. */
#ifndef CR_DATA_READ_TOTALS_H
#define CR_DATA_READ_TOTALS_H

#include "data/read/forms.h"

/* Drops a last row that is labelled "total" or "sum", a first one of units, and any that repeats the header. */
void cr_drop_margins(cr_reader *reader, cr_sheet *sheet);

/* Once the form is known: drops the totals of groups, and a last row that sums the others and is unlike them. Warns of
 * one that only sums them. */
void cr_drop_sums(cr_reader *reader, cr_sheet *sheet, cr_form form);

/* Whether a word of the cell is "total" or the like. */
bool cr_speaks_of_total(const char *cell);

#endif
