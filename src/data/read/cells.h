/* Rows of text cells, as a file, a workbook or a builder gives them, before anything is known of their meaning. */
#ifndef CR_DATA_READ_CELLS_H
#define CR_DATA_READ_CELLS_H

#include <stdint.h>

#include "core/text.h"

/* The limit on a file, and on its text as UTF-8. It keeps offsets and line numbers within 32 bits. */
#define CR_MOST_BYTES ((size_t)2000000000)

enum { CR_MOST_COLUMNS = 20000 };

typedef struct cr_row {
    uint32_t first; /* In `offsets`. */
    uint32_t count;
    uint32_t line;
} cr_row;

/* Starts as {0}. A failed allocation marks `text`. */
typedef struct cr_cells {
    cr_text text;      /* The cells, each ended by a zero. */
    uint32_t *offsets; /* Where each starts. */
    size_t count;
    size_t capacity;
    cr_row *rows;
    size_t row_count;
    size_t row_capacity;
    size_t open; /* The first cell of the row that has not ended yet. */
} cr_cells;

/* Adds a cell that is in `text` already, and may overwrite the byte after it. A cell loses the blanks around it, and
 * the marks that only tell a spreadsheet that it is text. A number in full-width digits becomes ASCII. */
void cr_cells_add_in_place(cr_cells *cells, size_t offset, size_t length);

/* The same for all that has been added to `text` since its length was `start`. */
void cr_cells_end_cell(cr_cells *cells, size_t start);

/* The same for a copy of some bytes. */
void cr_cells_add(cr_cells *cells, const char *bytes, size_t length);

/* Ends a row, and drops it if no cell is filled. */
void cr_cells_end_row(cr_cells *cells, size_t line);

/* Adds and ends a row of texts, in which NULL is an empty cell. */
void cr_cells_add_row(cr_cells *cells, const char *const *row, size_t count, size_t line);

/* Empty past the end of the row. */
static inline const char *cr_row_cell(const cr_cells *cells, const cr_row *row, size_t column)
{
    return column < row->count ? cells->text.bytes + cells->offsets[row->first + column] : "";
}

/* The row with this line, where lines rise; CR_NONE if there is none. */
size_t cr_cells_find_line(const cr_cells *cells, size_t line);

/* Gives a row the cell that another has in a column. No row may be open. */
void cr_cells_copy_down(cr_cells *cells, size_t from, size_t to, size_t column);

size_t cr_filled_count(const cr_cells *cells, const cr_row *row);

void cr_cells_free(cr_cells *cells);

#endif
