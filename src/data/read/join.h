/* Several files, or sheets, as one study. */
#ifndef CR_DATA_READ_JOIN_H
#define CR_DATA_READ_JOIN_H

#include "data/read/sheet.h"

enum { CR_MOST_PARTS = 5000 };

/* Reads the files, or with no paths the sheets of the workbook in reader->cells, and sets reader->parts. Their tables
 * become the sheet. MARK's files instead become the text of reader->cells, and leave the sheet without columns. */
caprecap_status cr_join(cr_reader *reader, size_t count, const char *const *paths, cr_sheet *sheet);

#endif
