/* Times from a column of dates: one order of day and month for them all, and one unit. */
#ifndef CR_DATA_READ_CALENDAR_H
#define CR_DATA_READ_CALENDAR_H

#include "data/read/when.h"

/* Whether most of the values are dates. A month without a day is one only where --by is given. */
bool cr_are_dates(const cr_reader *reader, const cr_whens *whens);

/* Sets the values' times and moments, and their unit: that of --by, or else days if `by_default`. */
caprecap_status cr_time_dates(cr_reader *reader, cr_whens *whens, bool by_default);

/* The same, in days, for the rows of a summary table whose dates all lack a year. False if they do not. */
bool cr_time_days_of_year(cr_reader *reader, cr_whens *whens);

#endif
