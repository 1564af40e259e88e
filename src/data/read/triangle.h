/* A triangle of counts with the releases on its diagonal, as in Table 1 of Cowen et al. (2014). */
#ifndef CR_DATA_READ_TRIANGLE_H
#define CR_DATA_READ_TRIANGLE_H

#include "data/read/sheet.h"

typedef struct cr_triangle {
    const cr_row *rows; /* They start with the sheet's header, if that is a row of counts. */
    size_t row_count;
    size_t first_column;
    size_t occasions; /* One more than the rows, where the last occasion has only a column. */
} cr_triangle;

/* All zero if the sheet holds none. */
cr_triangle cr_find_triangle(const cr_sheet *sheet);

#endif
