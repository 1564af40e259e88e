/* Text in a CSV cell: quoted where need be, and never taken for a formula by a spreadsheet. */
#ifndef CR_CORE_CSV_H
#define CR_CORE_CSV_H

#include "core/table.h"

/* Adds a label or a header as one cell, without a separator. NULL is an empty cell. Text that starts as a formula does
 * (=, +, -, @) and is no number gets an apostrophe before it. */
void cr_csv_add_text(cr_text *csv, const char *text);

/* Whether a cell starts with such an apostrophe, which a reader drops. */
bool cr_csv_is_guarded(const char *cell);

/* Adds a whole table, under its header. A missing value is an empty cell. */
void cr_csv_add_table(cr_text *out, const caprecap_table *table);

#endif
