/* Ids that differ only in form. */
#ifndef CR_DATA_READ_ALIKE_IDS_H
#define CR_DATA_READ_ALIKE_IDS_H

#include "data/read/sheet.h"

enum { CR_LONGEST_LOOSENED = 128 };

/* An id without what a spreadsheet or a typist may have changed: case, blanks, the zeros that lead its numbers, and a
 * final ".0". `loose` has room for the longest and a zero; one that is longer stays as it is. */
const char *cr_loosen(const char *id, char *loose);

/* Compares the ids in each animal's first row. */
caprecap_status cr_warn_of_alike_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t animals,
                                     const uint32_t *first_row);

/* How many from `first` on go into an index at once. */
static inline size_t cr_batch_size(size_t first, size_t end)
{
    return end - first < CR_INDEX_BATCH ? end - first : CR_INDEX_BATCH;
}

#endif
