/* Nests: the days on which each was found, last seen active and last checked, and its fate. */
#ifndef CR_DATA_READ_NESTS_H
#define CR_DATA_READ_NESTS_H

#include "data/read/sheet.h"

/* The groups of MARK's records, which follow one another. */
typedef struct cr_sections {
    size_t count;
    const cr_row **headings;
} cr_sections;

/* Makes reader->data from a sheet with those columns. The caller names any groups. */
caprecap_status cr_read_nest_rows(cr_reader *reader, cr_sheet *sheet, cr_sections sections);

#endif
