/* Splits text into cells: at commas, semicolons, tabs, bars or runs of blanks, with the quoting of RFC 4180. */
#ifndef CR_DATA_READ_SPLIT_H
#define CR_DATA_READ_SPLIT_H

#include "data/read/sheet.h"

/* Splits the decoded text of reader->cells in place. */
caprecap_status cr_split_text(cr_reader *reader, char *separator);

/* A table from the bytes of a file, in any encoding. The sheet lives until cr_reader_end(). */
caprecap_status cr_sheet_from_bytes(cr_reader *reader, const void *bytes, size_t size, cr_sheet *sheet);

#endif
