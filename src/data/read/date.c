#include "data/read/date.h"

#include <string.h>

#include "core/words.h"

/* The first of the hundred years that two digits stand for, as in POSIX. */
enum { FIRST_SHORT_YEAR = 1969 };

enum { PACKED_DIGITS = 8 };

/* The place, from 1, of the name that starts with this word of at least three letters; 0 if there is none. */
static int place_of(const char *word, size_t length, const char *const *names, size_t count)
{
    for (size_t i = 0; length >= 3 && i < count; i++) {
        size_t same = 0;
        while (same < length && cr_lower(word[same]) == names[i][same]) {
            same++;
        }
        if (same == length && (length == 3 || names[i][length] == '\0' || (length == 4 && i == 8))) { /* "Sept" */
            return (int)i + 1;
        }
    }
    return 0;
}

int cr_month_named(const char *word, size_t length)
{
    static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                         "july",    "august",   "september", "october", "november", "december"};
    return place_of(word, length, months, CR_COUNT(months));
}

static size_t letter_span(const char *text)
{
    size_t length = 0;

    while (cr_is_letter(text[length])) {
        length++;
    }
    return length;
}

static const char *skip_weekday(const char *text)
{
    static const char *const days[] = {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
    const size_t length = letter_span(text);

    return place_of(text, length, days, CR_COUNT(days)) > 0 ? text + length + strspn(text + length, "., ") : text;
}

/* Reads a number, with any "th" after it, or a month's name. NULL if there is neither. */
static const char *scan_field(const char *at, int *value, int *digits)
{
    *value = *digits = 0;
    if (!cr_is_digit(*at)) {
        *value = cr_month_named(at, letter_span(at));
        return *value == 0 ? NULL : at + letter_span(at);
    }
    for (; cr_is_digit(*at); at++) {
        if (++*digits > PACKED_DIGITS) {
            return NULL;
        }
        *value = 10 * *value + (*at - '0');
    }
    return at + cr_ordinal_length(at);
}

size_t cr_ordinal_length(const char *text)
{
    static const char endings[] = "stndrdth";

    for (size_t i = 0; letter_span(text) == 2 && endings[i] != '\0'; i += 2) {
        if (cr_lower(text[0]) == endings[i] && cr_lower(text[1]) == endings[i + 1]) {
            return 2;
        }
    }
    return 0;
}

/* A second date, as in a range, is neither. */
static bool is_time_or_zone(const char *rest)
{
    if (*rest == '\0' || *rest == 'Z' || *rest == '+' || (*rest == 'T' && cr_is_digit(rest[1]))) {
        return strchr(rest, '/') == NULL;
    }
    const char *at = rest + strspn(rest, " ,-");
    const size_t digits = strspn(at, "0123456789");
    if (at == rest || digits == 0) {
        return at > rest && strpbrk(at, "./") == NULL && strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ+") > 0 &&
               strlen(at) <= 10;
    }
    const bool pointed = at[digits] == '.' && strchr(at + digits + 1, '.') == NULL;
    return digits <= 2 ? at[digits] == ':' || cr_is_letter(*cr_skip_blanks(at + digits)) || pointed
                       : digits == 4 && at[digits] == '\0';
}

static bool is_year(const cr_written_date *written, int field)
{
    return written->digits[field] == 4 || written->digits[field] == 2;
}

static bool has_shape(const cr_written_date *written)
{
    const int *digits = written->digits;

    if (written->count == 2) {
        return (digits[0] == 4 && digits[1] <= 2) || (digits[0] == 0 && digits[1] == 4);
    }
    if (written->count < 3 || digits[1] > 2 || digits[2] == 0 || (digits[0] == 0 && digits[1] == 0)) {
        return false;
    }
    return digits[0] == 4 ? digits[2] <= 2 : digits[0] <= 2 && is_year(written, 2);
}

/* 20210514, which may run on into hours and minutes, and seconds. */
static bool scan_packed_date(const char *text, size_t digits, cr_written_date *written)
{
    int packed = 0;

    for (size_t i = 0; i < PACKED_DIGITS; i++) {
        packed = 10 * packed + (text[i] - '0');
    }
    *written = (cr_written_date){3, {packed / 10000, packed / 100 % 100, packed % 100}, {4, 2, 2}, PACKED_DIGITS};
    return written->fields[0] >= 1800 && written->fields[0] <= 2200 && is_time_or_zone(text + digits);
}

bool cr_scan_date(const char *text, cr_written_date *written)
{
    const size_t digits = strspn(text, "0123456789");
    const char *at = skip_weekday(text);
    const char *end = at;

    if (digits == PACKED_DIGITS || digits == PACKED_DIGITS + 4 || digits == PACKED_DIGITS + 6) {
        return scan_packed_date(text, digits, written);
    }
    *written = (cr_written_date){0};
    while (written->count < 3 && *end != 'T' &&
           (at = scan_field(at, &written->fields[written->count], &written->digits[written->count])) != NULL) {
        end = at;
        written->count++;
        at += strspn(at, "/-._, ");
    }
    written->length = (size_t)(end - text);
    return has_shape(written) && (written->count == 2 ? *end == '\0' : is_time_or_zone(end));
}

/* Whether the day and the month could have changed places, as in 03/04/2021. */
static bool needs_order(const cr_written_date *written)
{
    return written->count == 3 && written->digits[0] != 4 && written->digits[0] != 0 && written->digits[1] != 0;
}

static int days_in_month(int year, int month)
{
    if (month == 2) {
        return 28 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    }
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

bool cr_scan_day_of_year(const char *text, cr_date *date)
{
    enum { LEAP_YEAR = 2000 };
    int fields[2];
    int digits[2];

    const char *at = scan_field(skip_weekday(text), &fields[0], &digits[0]);
    at = at == NULL ? NULL : scan_field(at + strspn(at, "/-._, "), &fields[1], &digits[1]);
    if (at == NULL || at[*at == '.'] != '\0' || (digits[0] == 0) == (digits[1] == 0)) {
        return false;
    }
    date->month = fields[digits[0] != 0];
    date->day = fields[digits[0] == 0];
    return date->day >= 1 && date->day <= days_in_month(LEAP_YEAR, date->month);
}

bool cr_resolve_date(const cr_written_date *written, cr_date_order order, cr_date *date)
{
    const int *field = written->fields;
    const int *digits = written->digits;
    const bool year_first = digits[0] == 4 || (order == CR_ORDER_YMD && digits[0] == 2 && digits[2] == 2);
    const bool month_first = digits[0] == 0 || (order == CR_ORDER_MDY && digits[1] != 0);

    if (written->count == 2) {
        *date = (cr_date){field[year_first ? 0 : 1], field[year_first ? 1 : 0], 0};
        return date->year >= 1000 && date->month >= 1 && date->month <= 12;
    }
    *date = year_first    ? (cr_date){field[0], field[1], field[2]}
            : month_first ? (cr_date){field[2], field[0], field[1]}
                          : (cr_date){field[2], field[1], field[0]};
    if (digits[year_first ? 0 : 2] == 2) {
        date->year = FIRST_SHORT_YEAR + (date->year + 100 - FIRST_SHORT_YEAR % 100) % 100;
    }
    return (year_first || order != CR_ORDER_YMD || !needs_order(written)) && date->year >= 1000 && date->month >= 1 &&
           date->month <= 12 && date->day >= 1 && date->day <= days_in_month(date->year, date->month);
}

long cr_day_number(cr_date date)
{
    enum { DAYS_BEFORE_1970 = 719162 };
    const long years = date.year - 1;
    long days = 365 * years + years / 4 - years / 100 + years / 400 + (date.day > 0 ? date.day - 1 : 0);

    for (int month = 1; month < date.month; month++) {
        days += days_in_month(date.year, month);
    }
    return days - DAYS_BEFORE_1970;
}

cr_date cr_date_of_day(long number)
{
    cr_date date = {(int)(1971 + number * 400 / 146097), 1, 1}; /* 146097 days make 400 years. */

    while (cr_day_number(date) > number) {
        date.year--;
    }
    for (number -= cr_day_number(date); number >= days_in_month(date.year, date.month); date.month++) {
        number -= days_in_month(date.year, date.month);
    }
    date.day = (int)number + 1;
    return date;
}
