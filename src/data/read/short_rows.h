/* Rows of text that end before the header does. */
#ifndef CR_DATA_READ_SHORT_ROWS_H
#define CR_DATA_READ_SHORT_ROWS_H

#include "data/read/sheet.h"

/* Warns that their last cells are gaps. Refuses one that lacks a cell that it needs, or seems to have skipped one. */
caprecap_status cr_check_short_rows(cr_reader *reader, const cr_sheet *sheet);

#endif
