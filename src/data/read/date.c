#include "data/read/date.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/read/months.h"

/* The first of the hundred years that two digits stand for, as in POSIX. */
enum { FIRST_SHORT_YEAR = 1969 };

enum { PACKED_DIGITS = 8 };

/* The length of one of the words in "|de|of|" at the start of a text, whatever its case; 0 if there is none. */
static size_t word_length(const char *text, const char *words)
{
    const size_t length = cr_letter_span(text);
    char word[8] = "|";

    if (length == 0 || length + 3 > sizeof word) {
        return 0;
    }
    for (size_t i = 0; i < length; i++) {
        word[i + 1] = cr_lower(text[i]);
    }
    word[length + 1] = '|';
    return strstr(words, word) != NULL ? length : 0;
}

static const char *skip_weekday(const char *text)
{
    const size_t length = cr_letter_span(text);

    if (!cr_is_weekday(text, length)) {
        return text;
    }
    text += length + strspn(text + length, ".,- ");
    text += word_length(text, "|feira|den|le|the|");
    return text + strspn(text, ", ");
}

/* The length of the Chinese and Japanese sign for a year, a month or a day at the start of a text; 0 if there is none.
 */
static size_t sign_length(const char *text)
{
    const bool is_sign = (unsigned char)*text >= 0xE5 &&
                         (strncmp(text, "\xE5\xB9\xB4", 3) == 0 || strncmp(text, "\xE6\x9C\x88", 3) == 0 ||
                          strncmp(text, "\xE6\x97\xA5", 3) == 0);
    return is_sign ? 3 : 0;
}

/* Passes what stands between two fields, as in "14 de mayo". */
static const char *skip_joint(const char *at)
{
    at += strspn(at, "/-._,' ");
    const size_t word = word_length(at, "|de|del|of|");
    return word > 0 && at[word] == ' ' ? at + word + 1 : at;
}

/* Reads a number, with any "th" after it, or a month's name. NULL if there is neither. */
static const char *scan_field(const char *at, bool may_be_roman, int *value, int *digits)
{
    *value = *digits = 0;
    if (!cr_is_digit(*at)) {
        const size_t length = cr_letter_span(at);
        *value = cr_month_named(at, length);
        *value = *value == 0 && may_be_roman ? cr_month_in_roman(at, length) : *value;
        return *value == 0 ? NULL : at + length;
    }
    for (; cr_is_digit(*at); at++) {
        if (++*digits > PACKED_DIGITS) {
            return NULL;
        }
        *value = 10 * *value + (*at - '0');
    }
    return at + cr_ordinal_length(at) + sign_length(at);
}

size_t cr_ordinal_length(const char *text)
{
    return text[0] == '\xC2' && text[1] == '\xBA' ? 2 : word_length(text, "|st|nd|rd|th|er|");
}

int cr_scan_hour(const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    const size_t own = digits <= 2 ? digits : 2 - digits % 2; /* Minutes and seconds may follow without a mark. */
    const char *after = text + strspn(text, "0123456789:. ");

    if (digits == 0 || digits > 6) {
        return -1;
    }
    const int hour = own == 1 ? text[0] - '0' : 10 * (text[0] - '0') + text[1] - '0';
    if (hour <= 12 && word_length(after, "|am|a|pm|p|") > 0) {
        return hour % 12 + (cr_lower(*after) == 'p' ? 12 : 0);
    }
    return hour < 24 ? hour : -1;
}

/* An offset from Greenwich, as in "2021-05-14-08:00", is no time of day. */
static int hour_after(const char *rest)
{
    return *rest == '-' ? -1 : cr_scan_hour(rest + strspn(rest, "Tt ,-"));
}

/* A second date, as in a range, is neither. */
static bool is_time_or_zone(const char *rest)
{
    if (*rest == '\0' || *rest == 'Z' || *rest == '+' || (cr_lower(*rest) == 't' && cr_is_digit(rest[1])) ||
        ((*rest == 'z' || *rest == '.') && rest[1] == '\0')) {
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
    *written = (cr_written_date){3,
                                 {packed / 10000, packed / 100 % 100, packed % 100},
                                 {4, 2, 2},
                                 PACKED_DIGITS,
                                 hour_after(text + PACKED_DIGITS)};
    return written->fields[0] >= 1800 && written->fields[0] <= 2200 && is_time_or_zone(text + digits);
}

static bool scan_fields(const char *text, const char *at, cr_written_date *written)
{
    const char *end = at;

    *written = (cr_written_date){0};
    while (written->count < 3 && *end != 'T' &&
           (at = scan_field(at, written->count == 1, &written->fields[written->count],
                            &written->digits[written->count])) != NULL) {
        end = at;
        at = ++written->count < 3 ? skip_joint(at) : at;
    }
    written->length = (size_t)(end - text);
    written->hour = hour_after(end);
    return has_shape(written) && (written->count == 2 ? *end == '\0' : is_time_or_zone(end));
}

bool cr_scan_date(const char *text, cr_written_date *written)
{
    const size_t digits = strspn(text, "0123456789");

    if (digits == PACKED_DIGITS || digits == PACKED_DIGITS + 4 || digits == PACKED_DIGITS + 6) {
        return scan_packed_date(text, digits, written);
    }
    /* The weekday is tried second, since "mar." is one in French. */
    return scan_fields(text, text, written) || (digits == 0 && scan_fields(text, skip_weekday(text), written));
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

    const char *at = cr_month_named(text, cr_letter_span(text)) > 0 ? text : skip_weekday(text);
    at = scan_field(at, false, &fields[0], &digits[0]);
    at = at == NULL ? NULL : scan_field(skip_joint(at), false, &fields[1], &digits[1]);
    if (at == NULL || at[*at == '.'] != '\0' || (digits[0] == 0) == (digits[1] == 0)) {
        return false;
    }
    date->month = fields[digits[0] != 0];
    date->day = fields[digits[0] == 0];
    return date->day >= 1 && date->day <= days_in_month(LEAP_YEAR, date->month);
}

bool cr_is_year(double value)
{
    return value >= 1800 && value <= 2200 && value == floor(value);
}

int cr_full_year(int digits)
{
    return FIRST_SHORT_YEAR + (digits + 100 - FIRST_SHORT_YEAR % 100) % 100;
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
        date->year = cr_full_year(date->year);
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

/* The count has a 29 February 1900, which the calendar does not (ECMA-376, part 1, section 18.17.4). */
cr_date cr_date_of_serial(double serial)
{
    enum { SERIAL_OF_1970 = 25569, FALSE_LEAP_DAY = 60 };
    const long day = (long)floor(serial + 1e-8); /* Midnight may be stored a hair early. */

    return cr_date_of_day(day + (day < FALSE_LEAP_DAY) - SERIAL_OF_1970);
}
