/* Headers that name one occasion after another, as "y2019", "pass 3" and "oct_08" do. */
#ifndef CR_DATA_READ_SERIES_H
#define CR_DATA_READ_SERIES_H

#include "data/read/sheet.h"

/* Whether two columns have headers that each hold a number or a month, and differ in nothing else. */
bool cr_are_of_one_series(const cr_sheet *sheet, size_t first, size_t second);

#endif
