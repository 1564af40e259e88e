/* The groups that --group-by makes of a sheet's rows, where the data have no animals to carry covariates. */
#ifndef CR_DATA_READ_ROW_GROUPS_H
#define CR_DATA_READ_ROW_GROUPS_H

#include "data/read/sheet.h"

typedef struct cr_row_groups {
    cr_index names;   /* Such as "Heron.male", as they first come. Empty without the option. */
    uint32_t *of_row; /* All 0 without it. */
} cr_row_groups;

/* Takes the columns. */
caprecap_status cr_group_rows(cr_reader *reader, cr_sheet *sheet, cr_row_groups *groups);

/* Gives the names, if there are any, to the groups of reader->data. */
void cr_keep_row_groups(cr_reader *reader, const cr_row_groups *groups);

#endif
