/* What is done to a sheet before its form is read: new names and types for columns, and fewer rows. */
#ifndef CR_DATA_READ_FILTER_H
#define CR_DATA_READ_FILTER_H

#include "data/read/sheet.h"

caprecap_status cr_apply_rename(cr_reader *reader, cr_sheet *sheet);

/* The same, but passes over a name that the sheet lacks. */
caprecap_status cr_rename_present(cr_reader *reader, cr_sheet *sheet);

/* --rename, then --factors and --where. */
caprecap_status cr_apply_filters(cr_reader *reader, cr_sheet *sheet);

#endif
