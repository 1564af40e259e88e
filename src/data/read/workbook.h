/* Chooses the sheets of a workbook that hold the data. */
#ifndef CR_DATA_READ_WORKBOOK_H
#define CR_DATA_READ_WORKBOOK_H

#include "data/read/reader.h"

/* Whether the bytes are a zip archive, as a workbook is. */
bool cr_is_workbook(const cr_text *bytes);

/* For data that are no workbook. */
caprecap_status cr_refuse_sheet_option(cr_reader *reader);

/* Fills reader->cells, which are empty, from a sheet. --sheet may list several: `count` gets their number, and `nth`
 * says which is wanted. */
caprecap_status cr_load_sheet(cr_reader *reader, const cr_text *bytes, size_t nth, size_t *count);

#endif
