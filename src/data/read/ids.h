/* The ids of animals. They are text, so 007 is not 7. */
#ifndef CR_DATA_READ_IDS_H
#define CR_DATA_READ_IDS_H

#include "data/read/sheet.h"

typedef struct cr_ids {
    size_t count;
    uint32_t *of_row;    /* Each row's animal; CR_NO_ROW for one that is never caught. */
    uint32_t *first_row; /* Each animal's first capture in the file. */
    bool *unmarked;      /* For each animal, whether --unmarked names its id; NULL without that option. */
} cr_ids;

/* Numbers the animals of the rows that are `captured` as they come, and warns of ids that are probably the same. */
caprecap_status cr_number_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, const bool *captured,
                              cr_ids *ids);

/* Refuses ids that have lost digits, unless --ids text is given. */
caprecap_status cr_check_ids(cr_reader *reader, const cr_sheet *sheet, size_t column);

/* Refuses a capture whose id is missing or a spreadsheet's error, unless --unmarked names that. */
caprecap_status cr_require_id(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column);

/* Advice to add a list of ids to those of --unmarked. */
const char *cr_suggest_unmarked(cr_reader *reader, const char *ids);

/* Whether an id is a word such as "none". */
bool cr_says_no_mark(const char *id);

/* The share of the ids that are in one row only; 1 if there are none. */
double cr_share_of_single_ids(cr_reader *reader, const cr_sheet *sheet, size_t column);

/* The id column of a table with a row for each animal, or CR_NONE. Refuses ids that have lost digits. */
caprecap_status cr_find_ids(cr_reader *reader, cr_sheet *sheet, size_t *column);

/* The first row whose id an earlier row has too, which goes into `earlier`; CR_NONE if there is none. */
size_t cr_first_repeated_id(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t *earlier);

/* For a wide table, whose id column may be CR_NONE. */
caprecap_status cr_refuse_repeated_ids(cr_reader *reader, const cr_sheet *sheet, size_t column);

/* Gives each history of reader->data the id in its row, if a column `is_id`. */
void cr_keep_ids(cr_reader *reader, const cr_sheet *sheet, const uint32_t *rows);

#endif
