/* The sheets of an .xlsx workbook (ECMA-376), as cells. */
#ifndef CR_DATA_READ_XLSX_H
#define CR_DATA_READ_XLSX_H

#include "data/read/reader.h"

typedef struct cr_workbook cr_workbook;

/* Opens the workbook in `bytes`, which must outlive it. Close it even on failure. */
caprecap_status cr_workbook_open(cr_reader *reader, const cr_text *bytes, cr_workbook **book);

/* NULL past the last. */
const char *cr_workbook_sheet_name(const cr_workbook *book, size_t index);

/* Fills empty cells with a sheet's stored values. A date is written as in 2021-05-14. */
caprecap_status cr_workbook_read(cr_workbook *book, size_t index, cr_cells *cells);

void cr_workbook_close(cr_workbook *book);

#endif
