/* Headers that name one occasion after another, as "y2019", "pass 3" and "oct_08" do. */
#ifndef CR_DATA_READ_SERIES_H
#define CR_DATA_READ_SERIES_H

#include "data/read/sheet.h"

/* Whether two columns have headers that each hold a number or a month, and differ in nothing else. */
bool cr_are_of_one_series(const cr_sheet *sheet, size_t first, size_t second);

/* Whether the first column's header is a month alone, so that the second's may be one that is misspelt or in another
 * language. */
bool cr_may_be_month(const cr_sheet *sheet, size_t first, size_t second);

#endif
