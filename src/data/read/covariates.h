/* Covariates from columns: numbers if every filled cell is one, and otherwise text. */
#ifndef CR_DATA_READ_COVARIATES_H
#define CR_DATA_READ_COVARIATES_H

#include "data/read/sheet.h"

/* Adds a column to reader->data, unless it is empty. `rows` has the row of each history's value, or CR_NO_ROW. */
caprecap_status cr_add_covariate(cr_reader *reader, const cr_sheet *sheet, size_t column, const uint32_t *rows);

/* Turns values that number the keys of `texts` into places among its levels, which go into `arena` in order. */
bool cr_sort_levels(cr_covariate *covariate, const cr_index *texts, cr_arena *arena);

#endif
