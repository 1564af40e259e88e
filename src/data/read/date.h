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
    int hour;      /* From 0 to 23; -1 where there is no time of day. */
} cr_written_date;

/* False unless the text has the shape of a date, which may yet be impossible. */
bool cr_scan_date(const char *text, cr_written_date *written);

/* Sets the month and the day from a date without a year, such as "28-Mar" or "March 28". False for any other text. */
bool cr_scan_day_of_year(const char *text, cr_date *date);

/* False for a date that the calendar does not have. */
bool cr_resolve_date(const cr_written_date *written, cr_date_order order, cr_date *date);

/* The hour of a time such as "22:30", "10.30 pm", "22h30" or "2230"; -1 for any other text. */
int cr_scan_hour(const char *text);

/* Whether a number is likely to be one. */
bool cr_is_year(double value);

/* The year that two digits stand for. */
int cr_full_year(int digits);

/* The date of a day that a spreadsheet counts from 1900. */
cr_date cr_date_of_serial(double serial);

/* The length of an ending such as that of "1st" or "1er" at the start of a text; 0 if there is none. */
size_t cr_ordinal_length(const char *text);

/* Days since 1 January 1970, and back. */
long cr_day_number(cr_date date);
cr_date cr_date_of_day(long number);

#endif
