/* The columns of a table that has one for each occasion, and what their cells say. */
#ifndef CR_DATA_READ_OCCASION_COLUMNS_H
#define CR_DATA_READ_OCCASION_COLUMNS_H

#include "data/read/sheet.h"

typedef struct cr_column_run {
    size_t first;
    size_t count;
    const struct cr_signs *signs; /* The letters that stand for 1 and 0 throughout; NULL if none do. */
} cr_column_run;

/* '0', '1' or '.'; a blank for an empty cell; otherwise a zero. */
char cr_plain_symbol(const cr_sheet *sheet, cr_column_run run, const char *cell);

/* How a run writes 0. */
const char *cr_sign_of_miss(cr_column_run run);

/* The first run from this column on whose headers are a series, and whose cells are mostly 0 and 1. It has no columns
 * if there is none. */
cr_column_run cr_next_run(const cr_reader *reader, const cr_sheet *sheet, size_t first);

/* The same for cells that are all counts or gaps. */
cr_column_run cr_next_run_of_counts(const cr_sheet *sheet, size_t first);

/* The run that --columns names, or else the only one: of counts, or of 0 and 1. */
caprecap_status cr_find_run(cr_reader *reader, const cr_sheet *sheet, bool of_counts, cr_column_run *run);

#endif
