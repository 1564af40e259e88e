/* Wide tables that have the same animals on different occasions, such as one for each year. */
#ifndef CR_DATA_READ_WIDEN_H
#define CR_DATA_READ_WIDEN_H

#include "data/read/occasion_columns.h"

/* If that is what was joined into the sheet of reader->cells, makes one row of each animal's, and sets `run` to the
 * occasions. `owners` has the first part that has each column, or CR_NONE for one that all have. */
caprecap_status cr_widen(cr_reader *reader, cr_sheet *sheet, const size_t *owners, cr_column_run *run);

#endif
