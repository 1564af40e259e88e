/* How days are pooled into occasions: by the calendar, or by the pauses between them. */
#ifndef CR_DATA_READ_POOLING_H
#define CR_DATA_READ_POOLING_H

#include "data/read/date.h"
#include "data/read/when.h"

/* In the order of the words of --by. */
typedef enum cr_calendar_unit {
    CR_PER_DAY,
    CR_PER_MONTH,
    CR_PER_YEAR,
    CR_PER_WEEK,
    CR_CALENDAR_UNITS
} cr_calendar_unit;

typedef struct cr_calendar {
    cr_calendar_unit by;
    int first_month; /* Of a year. */
} cr_calendar;

/* That of the options; in days without --by. */
cr_calendar cr_calendar_of(const cr_reader *reader);

/* The number of the day, week, month or year. */
double cr_time_of(cr_date date, cr_calendar unit);

/* The day, month or year of a time in the unit of --by, as ISO 8601 writes it. A week has the date of its Monday. */
const char *cr_calendar_label(cr_reader *reader, double time);

/* Refuses --year-start, --day-start or --occasion-gap without the --by that it needs. */
caprecap_status cr_check_calendar_options(cr_reader *reader);

/* Once dates have their times: refuses them without --by, makes sessions of them as --occasion-gap says, and warns of a
 * session or a season that the calendar cuts. */
caprecap_status cr_pool_days(cr_reader *reader, const cr_whens *whens);

#endif
