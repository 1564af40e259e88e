/* The occasions of a capture log, where many rows share each date. */
#ifndef CR_DATA_READ_ROW_OCCASIONS_H
#define CR_DATA_READ_ROW_OCCASIONS_H

#include "data/read/when.h"

/* As cr_find_occasions(), for the distinct values of a column; `value_of` has each row's place among them. A check
 * lists every row of a faulty value, takes it for no capture, and goes on without that value. */
caprecap_status cr_find_row_occasions(cr_reader *reader, const cr_sheet *sheet, size_t column, cr_whens *whens,
                                      uint32_t *value_of, bool *captured);

#endif
