/* The cells of one sheet of a workbook, and the strings that all its sheets share (ECMA-376, part 1, 18.3 and 18.4). */
#ifndef CR_DATA_READ_WORKSHEET_H
#define CR_DATA_READ_WORKSHEET_H

#include "data/read/styles.h"

/* What a workbook holds for all its sheets. Starts as {0}; its owner frees `strings`. */
typedef struct cr_book_parts {
    cr_package package;
    cr_styles styles;
    cr_text strings; /* Each ended by a zero. */
    size_t *string_starts;
    size_t string_count;
    bool from_1904;
    bool is_uncalculated; /* It asks for all formulas to be calculated when it is opened. */
    size_t read_bytes;    /* Over all sheets: a shared string counts each time that it is used. */
} cr_book_parts;

/* What of a sheet is not as its reader sees it on the screen. */
typedef struct cr_sheet_notes {
    cr_repairs uncomputed; /* Formulas without a value. */
    cr_repairs hidden;     /* Rows. */
    cr_repairs merged;     /* Cells that took the value of the one above. */
} cr_sheet_notes;

caprecap_status cr_read_shared_strings(cr_book_parts *book, const char *part);

/* Fills empty cells with a sheet's stored values. A date is written as in 2021-05-14. */
caprecap_status cr_read_worksheet(cr_book_parts *book, const char *part, cr_cells *cells, cr_sheet_notes *notes);

#endif
