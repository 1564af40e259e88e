/* One table from several, whose columns are matched by name. */
#ifndef CR_DATA_READ_UNION_H
#define CR_DATA_READ_UNION_H

#include "data/read/sheet.h"

/* Starts as {0}. Its owner frees `cells`. */
typedef struct cr_union {
    cr_cells cells;
    size_t count; /* Of tables. */
    char separator;
    bool headless;
    size_t width; /* Of a row of the cells. */
    size_t column_count;
    struct cr_shared_column *columns;
    size_t capacity;
    size_t name_place; /* That of the column "file"; CR_NONE unless an option names it. */
} cr_union;

/* Whether an option speaks of the column "file", which the tables are then given. */
bool cr_options_name_file(cr_reader *reader);

/* Whether there are several tables, and no option has said how their occasions stand to each other. */
bool cr_may_share_occasions(cr_reader *reader);

/* Adds the rows of a table, whose lines follow so many others. `name` is its value of the column "file". */
caprecap_status cr_add_to_union(cr_reader *reader, cr_union *all, const cr_sheet *table, const char *name,
                                size_t lines_before);

/* Moves the cells to the reader, which has a part for each table, and makes their sheet. */
caprecap_status cr_end_union(cr_reader *reader, cr_union *all, cr_sheet *sheet);

#endif
