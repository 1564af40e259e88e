/* When each row of a log was caught: from one column, or from those of the year, the month and the day. */
#ifndef CR_DATA_READ_TIMELINE_H
#define CR_DATA_READ_TIMELINE_H

#include "data/read/when.h"

enum { CR_MOST_WHEN_COLUMNS = 3, CR_HOURS = 24 };

typedef struct cr_timeline {
    size_t columns[CR_MOST_WHEN_COLUMNS];
    size_t column_count;
    size_t clock_column; /* That of the time of day; CR_NONE if there is none, or it does not matter. */
    bool is_labelled;    /* By --occasion-order. */
    bool is_by_file;     /* The first column is "file". */
    bool needs_hours;
    int first_hour; /* Of a day. */

    cr_whens whens;   /* The distinct values. */
    uint32_t *of_row; /* Each row's place among them. */
    size_t capacity;
    cr_index keys;
    char *key; /* That of the row being read. */
    size_t key_capacity;
    size_t by_hour[CR_HOURS];
    cr_repairs hourless;
} cr_timeline;

/* Takes the columns. */
caprecap_status cr_find_timeline(cr_reader *reader, cr_sheet *sheet, cr_timeline *timeline);

/* Forgets any rows that were added, and makes room for the sheet's. */
caprecap_status cr_start_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline);

caprecap_status cr_add_to_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline, size_t row);

/* Makes the occasions, once all rows are added. A check takes a row with a faulty date for no capture. */
caprecap_status cr_end_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline, bool *captured);

static inline const cr_when *cr_when_of(const cr_timeline *timeline, size_t row)
{
    return &timeline->whens.values[timeline->of_row[row]];
}

#endif
