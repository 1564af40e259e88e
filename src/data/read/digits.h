/* Dates that look like something else: 62019, 202110, a spreadsheet's 44269, 30.5 and Mar-21. */
#ifndef CR_DATA_READ_DIGITS_H
#define CR_DATA_READ_DIGITS_H

#include "data/read/when.h"

/* Rewrites such values as ISO 8601 does, where the options say how to read them. Refuses those that would mislead as
 * numbers or labels, and leaves all others as they are. */
caprecap_status cr_spell_out_dates(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens);

/* Whether a number could be a spreadsheet's count of days, in the years of field studies. */
bool cr_is_serial(double value);

#endif
