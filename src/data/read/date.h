/* Calendar dates, as people and programs write them. */
#ifndef CR_DATA_READ_DATE_H
#define CR_DATA_READ_DATE_H

#include <stdbool.h>
#include <stddef.h>

/* In the order of the words of --date-order. */
typedef enum cr_date_order { CR_ORDER_DMY, CR_ORDER_MDY, CR_ORDER_YMD } cr_date_order;

typedef struct cr_date {
    int year;
    int month; /* From 1. */
    int day;   /* From 1; 0 where only the month is written. */
} cr_date;

/* A date's fields as they stand, before their order is known. */
typedef struct cr_written_date {
    int count; /* 3, or 2 without a day. */
    int fields[3];
    int digits[3]; /* 0 for the name of a month. */
    size_t length; /* Of the text, less any time of day or zone. */
} cr_written_date;

/* False unless the text has the shape of a date, which may yet be impossible. */
bool cr_scan_date(const char *text, cr_written_date *written);

/* Sets the month and the day from a date without a year, such as "28-Mar" or "March 28". False for any other text. */
bool cr_scan_day_of_year(const char *text, cr_date *date);

/* False for a date that the calendar does not have. */
bool cr_resolve_date(const cr_written_date *written, cr_date_order order, cr_date *date);

/* From 1 for an English month's name or its abbreviation; 0 for any other word. */
int cr_month_named(const char *word, size_t length);

/* 2 if the text starts with the ending of "1st", "2nd" and the like; otherwise 0. */
size_t cr_ordinal_length(const char *text);

/* Days since 1 January 1970, and back. */
long cr_day_number(cr_date date);
cr_date cr_date_of_day(long number);

#endif
