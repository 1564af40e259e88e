/* From numbers, labels and dates to the times of occasions. */
#ifndef CR_DATA_READ_WHEN_H
#define CR_DATA_READ_WHEN_H

#include "data/read/sheet.h"

typedef struct cr_when {
    const char *text;
    size_t line; /* The first that has it. */
    double time;
    double moment; /* Orders values that share a time, as the days of a month do. */
    size_t occasion;
    bool is_day;    /* A whole date, whose day's number is the moment. */
    bool is_of_eve; /* Its hour is before --day-start, so it belongs to the day before. */
} cr_when;

typedef struct cr_whens {
    const char *name; /* Their column's header; NULL if they are headers themselves. */
    size_t count;
    cr_when *values;    /* In the order of the file. The caller sets `text` and `line`. */
    const char *unit;   /* Of the times; NULL if it is not known. */
    bool from_calendar; /* They count days or months from a distant start. */
    bool labelled;      /* The values of a summary table are more than their times. */
    bool are_nested;    /* Each is a year or a file, and a session within it. */
    size_t occasions;
    double *times;       /* For each occasion, rising. */
    const char **labels; /* NULL where the occasions are only 1, 2, ... */
} cr_whens;

static inline cr_spot cr_when_spot(const cr_whens *whens, const cr_when *value)
{
    return (cr_spot){.line = value->line, .column = whens->name};
}

/* Sets the time of each row of a summary table, whose groups have `occasions` rows each: a number, or a date, in days
 * unless --by is given. Words only label the rows, which are then one unit apart. */
caprecap_status cr_read_row_times(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens);

/* Makes an occasion of each distinct time, or of each label of --occasion-order, and sets that of each value. */
caprecap_status cr_find_occasions(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens);

/* Gives those occasions' times and labels to reader->data, and warns of unequal intervals. */
void cr_keep_occasions(cr_reader *reader, const cr_whens *whens);

#endif
