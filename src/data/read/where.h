/* The rows that --where keeps. */
#ifndef CR_DATA_READ_WHERE_H
#define CR_DATA_READ_WHERE_H

#include "data/read/sheet.h"

/* Applies one condition: COL=VALUE or COL!=VALUE as text, or COL>V, COL>=V, COL<V or COL<=V as numbers or dates. */
caprecap_status cr_keep_rows(cr_reader *reader, cr_sheet *sheet, const char *condition);

#endif
