/* The sheets of an .xlsx workbook (ECMA-376), as cells. */
#ifndef CR_DATA_READ_XLSX_H
#define CR_DATA_READ_XLSX_H

#include "data/read/worksheet.h"

typedef struct cr_workbook cr_workbook;

/* Opens the workbook in `bytes`, which must outlive it. Close it even on failure. */
caprecap_status cr_workbook_open(cr_reader *reader, const cr_text *bytes, cr_workbook **book);

/* NULL past the last. */
const char *cr_workbook_sheet_name(const cr_workbook *book, size_t index);

bool cr_workbook_hides(const cr_workbook *book, size_t index);

/* As cr_read_worksheet(). */
caprecap_status cr_workbook_read(cr_workbook *book, size_t index, cr_cells *cells, cr_sheet_notes *notes);

void cr_workbook_close(cr_workbook *book);

#endif
