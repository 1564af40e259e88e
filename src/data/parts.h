/* The files, or sheets, that were joined into one table. Its lines run on from each to the next. */
#ifndef CR_DATA_PARTS_H
#define CR_DATA_PARTS_H

#include "core/code.h"

typedef struct cr_part {
    const char *name;      /* "2020.csv", or "voles.xlsx, sheet '2020'". */
    const char *line_word; /* "line" or "row": a constant. */
    size_t lines_before;
} cr_part;

/* Empty where the data are from one place. */
typedef struct cr_parts {
    size_t count;
    cr_part *items;
} cr_parts;

/* The part that has a line of the table; NULL if there are none, or the line is 0. */
const cr_part *cr_part_of_line(const cr_parts *parts, size_t line);

/* The spot with its part's name and own line, unless it has these already. */
cr_spot cr_spot_in_part(const cr_parts *parts, cr_spot spot);

cr_parts cr_copy_parts(cr_arena *arena, const cr_parts *parts);

#endif
