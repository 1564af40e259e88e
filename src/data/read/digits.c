#include "data/read/digits.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/months.h"
#include "data/read/roles.h"
#include "data/read/values.h"

static const char digits[] = "0123456789";

/* The first four are in the order of the words of --date-order. */
typedef enum notation { AS_DMY, AS_MDY, AS_YMD, AS_SERIAL, AS_YEAR_MONTH, AS_PACKED, NOTATIONS } notation;

bool cr_is_serial(double value)
{
    return value >= 20000 && value < 60000; /* 1954 to 2064. */
}

/* MMDDYY, DDMMYYYY and their kin, which may have lost a leading zero. */
static bool read_in_order(int number, size_t length, cr_date_order order, cr_date *date)
{
    const int year_digits = length > 6 ? 4 : 2;
    const int scale = length > 6 ? 10000 : 100;
    const cr_written_date written =
        order == CR_ORDER_YMD
            ? (cr_written_date){.count = 3,
                                .fields = {number / 10000, number / 100 % 100, number % 100},
                                .digits = {year_digits, 2, 2}}
            : (cr_written_date){.count = 3,
                                .fields = {number / scale / 100, number / scale % 100, number % scale},
                                .digits = {2, 2, year_digits}};

    return cr_resolve_date(&written, order, date) && cr_is_year(date->year);
}

static bool read_as(const cr_sheet *sheet, const char *text, notation kind, cr_date *date)
{
    const size_t length = strspn(text, digits);
    double value = 0;

    if (length < 5 || length > 8 || !cr_cell_number(sheet, text, &value) || value >= 1e8) {
        return false;
    }
    const int number = (int)value;
    if (kind == AS_SERIAL) {
        *date = cr_date_of_serial(value);
        return cr_is_serial(value);
    }
    if (value != number) {
        return false;
    }
    if (kind == AS_YEAR_MONTH) {
        *date = (cr_date){number / 100, number % 100, 0};
        return length == 6 && cr_is_year(date->year) && date->month >= 1 && date->month <= 12;
    }
    /* Eight digits cannot be a date both with the year first and with it last, since no month is 18 to 22. */
    return (length == 8 && read_in_order(number, length, CR_ORDER_YMD, date)) ||
           (kind != AS_PACKED && read_in_order(number, length, (cr_date_order)kind, date));
}

/* The first value that is no date in this notation; NULL if all are. */
static const cr_when *first_misfit(const cr_sheet *sheet, const cr_whens *whens, notation kind)
{
    for (size_t i = 0; i < whens->count; i++) {
        cr_date date;
        if (!read_as(sheet, whens->values[i].text, kind, &date)) {
            return &whens->values[i];
        }
    }
    return NULL;
}

static const char *iso_text(cr_reader *reader, cr_date date)
{
    const char *text = date.day == 0 ? cr_format(&reader->arena, "%d-%02d", date.year, date.month)
                                     : cr_format(&reader->arena, "%d-%02d-%02d", date.year, date.month, date.day);
    return text == NULL ? "" : text;
}

static caprecap_status rewrite(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens, notation kind)
{
    const char *first = whens->values[0].text;
    const cr_when *misfit = first_misfit(sheet, whens, kind);

    if (misfit != NULL) {
        return cr_refuse_at(reader, CR_BAD_DATE, cr_when_spot(whens, misfit),
                            "'%.60s' is no date with --date-order %s; correct the one or the other", misfit->text,
                            cr_option_text(reader->options, &cr_data_option_date_order));
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_date date = {0};
        read_as(sheet, whens->values[i].text, kind, &date);
        whens->values[i].text = iso_text(reader, date);
    }
    if (kind == AS_SERIAL || kind == AS_YEAR_MONTH) {
        cr_warn_of_repairs(reader, CR_DATES_DECODED, (cr_repairs){1, whens->values[0].line, whens->name},
                           "'%.60s' was read as %s, %s, and the others likewise; if that is wrong, give --date-order",
                           first, kind == AS_SERIAL ? "a spreadsheet's count of days" : "a year and a month",
                           whens->values[0].text);
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* A column "time" is never taken for dates, and a log must be told to use it. */
static const char *suggest_numbers(cr_reader *reader, const cr_whens *whens)
{
    const char *advice =
        whens->name == NULL || cr_option_given(reader->options, &cr_data_option_by)
            ? "no --by"
            : cr_format(&reader->arena, "%s%s", cr_suggest(reader, &cr_data_option_rename, "%s=time", whens->name),
                        whens->occasions == 0 ? " --when time" : "");
    return advice == NULL ? "" : advice;
}

static caprecap_status refuse_unordered(cr_reader *reader, const cr_sheet *sheet, const cr_whens *whens,
                                        const bool fits[NOTATIONS])
{
    static const char *const words[] = {"dmy", "mdy", "ymd", "serial"};
    const bool by = cr_option_given(reader->options, &cr_data_option_by);
    cr_text choices = {0};

    for (notation kind = AS_DMY; kind <= AS_SERIAL; kind++) {
        cr_date date;
        if (fits[kind] && read_as(sheet, whens->values[0].text, kind, &date)) {
            cr_text_printf(&choices, "%s%s--date-order %s if it is %s", choices.length > 0 ? ", or " : "",
                           by ? "" : "--by day ", words[kind], iso_text(reader, date));
        }
    }
    const char *kept = cr_keep_text(&reader->arena, &choices);
    return cr_refuse_at(reader, CR_AMBIGUOUS_DATE, cr_when_spot(whens, whens->values),
                        "'%.60s' and the others look like dates written as digits; give %s; if they are plain numbers, "
                        "give %s",
                        whens->values[0].text, kept == NULL ? "" : kept, suggest_numbers(reader, whens));
}

static bool any_fraction(const cr_sheet *sheet, const cr_whens *whens)
{
    for (size_t i = 0; i < whens->count; i++) {
        double value = 0;
        if (cr_cell_number(sheet, whens->values[i].text, &value) && value != floor(value)) {
            return true;
        }
    }
    return false;
}

static bool spans_years(const cr_whens *whens)
{
    for (size_t i = 1; i < whens->count; i++) {
        if (strncmp(whens->values[i].text, whens->values[0].text, 4) != 0) {
            return true;
        }
    }
    return false;
}

/* Without --by. Whole counts of days, and the months of one year, are as far apart as their numbers. */
static caprecap_status doubt_numbers(cr_reader *reader, const cr_sheet *sheet, const cr_whens *whens,
                                     const bool fits[NOTATIONS])
{
    const cr_when *first = whens->values;
    const bool named = cr_names_dates(whens->name);
    const bool is_time = whens->name != NULL && cr_same_header(whens->name, "time");
    const bool in_order = fits[AS_DMY] || fits[AS_MDY] || fits[AS_YMD];

    if (fits[AS_YEAR_MONTH] && spans_years(whens) && !cr_option_given(reader->options, &cr_data_option_intervals)) {
        return cr_refuse_at(reader, CR_OCCASIONS_UNDEFINED, cr_when_spot(whens, first),
                            "'%.60s' and the others look like a year and a month, and as numbers they leap at the new "
                            "year; give --by month, or if they are other labels, give --intervals",
                            first->text);
    }
    if (in_order && !fits[AS_YEAR_MONTH] && (named || strspn(first->text, digits) > 6) && !is_time) {
        return refuse_unordered(reader, sheet, whens, fits);
    }
    if (fits[AS_SERIAL] && whens->occasions == 0 && any_fraction(sheet, whens)) {
        return cr_refuse_at(reader, CR_OCCASIONS_UNDEFINED, cr_when_spot(whens, first),
                            "'%.60s' and the others look like a spreadsheet's dates with a time of day, which do not "
                            "say what an occasion is; give --by day, or week, month or year",
                            first->text);
    }
    if (named || (in_order && !is_time)) {
        cr_warn_of_repairs(reader, CR_DATES_AS_NUMBERS, (cr_repairs){1, first->line, whens->name},
                           "'%.60s' and the others were read as plain numbers; if they are dates, give --by and "
                           "--date-order",
                           first->text);
    }
    return CAPRECAP_OK;
}

static caprecap_status settle_numbers(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens)
{
    const int order = cr_option_choice(reader->options, &cr_data_option_date_order);
    const bool by = cr_option_given(reader->options, &cr_data_option_by);
    bool fits[NOTATIONS];

    for (notation kind = AS_DMY; kind < NOTATIONS; kind++) {
        fits[kind] = first_misfit(sheet, whens, kind) == NULL;
    }
    const bool in_order = fits[AS_DMY] || fits[AS_MDY] || fits[AS_YMD];
    if (fits[AS_PACKED]) { /* These are dates as they stand, unless a program has written them as in 20210514.0. */
        return strpbrk(whens->values[0].text, ".,") == NULL ? CAPRECAP_OK : rewrite(reader, sheet, whens, AS_PACKED);
    }
    if (order >= 0 && (by || fits[order])) {
        const bool monthly = order == AS_YMD && !fits[AS_YMD] && fits[AS_YEAR_MONTH];
        return rewrite(reader, sheet, whens, monthly ? AS_YEAR_MONTH : (notation)order);
    }
    if (!by) {
        cr_written_date written;
        const bool faulty_dates = !in_order && cr_scan_date(whens->values[0].text, &written);
        return faulty_dates ? CAPRECAP_OK : doubt_numbers(reader, sheet, whens, fits);
    }
    if (fits[AS_YEAR_MONTH] && (cr_option_is(reader->options, &cr_data_option_by, "month") || !in_order)) {
        return rewrite(reader, sheet, whens, AS_YEAR_MONTH);
    }
    return in_order          ? refuse_unordered(reader, sheet, whens, fits)
           : fits[AS_SERIAL] ? rewrite(reader, sheet, whens, AS_SERIAL)
                             : CAPRECAP_OK;
}

static bool is_long_number(const cr_sheet *sheet, const char *text)
{
    double value = 0;
    return strspn(text, digits) >= 5 && strspn(text, digits) <= 8 && cr_cell_number(sheet, text, &value);
}

/* As in 30.5, 30.5. or 5/30, in either order. */
static bool is_day_and_month(const cr_sheet *sheet, const char *text)
{
    const size_t length = strspn(text, digits);
    const char *second = text + length + (text[length] != '\0' && strchr(".,/-", text[length]) != NULL);
    const size_t second_length = strspn(second, digits);

    (void)sheet;
    if (length < 1 || length > 2 || second_length < 1 || second_length > 2 ||
        second[second_length + (second[second_length] == '.')] != '\0') {
        return false;
    }
    const int a = length == 1 ? text[0] - '0' : 10 * (text[0] - '0') + text[1] - '0';
    const int b = second_length == 1 ? second[0] - '0' : 10 * (second[0] - '0') + second[1] - '0';
    return a >= 1 && b >= 1 && a <= 31 && b <= 31 && (a <= 12 || b <= 12);
}

/* As in Mar-21, which is how a spreadsheet shows a month. "May 14" is rather a day. */
static bool is_month_and_year(const cr_sheet *sheet, const char *text)
{
    const size_t length = cr_letter_span(text);
    const char *year = text + length + strspn(text + length, "-_/.' ");

    (void)sheet;
    return cr_month_named(text, length) > 0 && strspn(year, digits) == 2 && year[2] == '\0' &&
           (text[length] != ' ' || text[length + 1] == '\'');
}

static bool all_are(const cr_sheet *sheet, const cr_whens *whens, bool (*test)(const cr_sheet *, const char *))
{
    for (size_t i = 0; i < whens->count; i++) {
        if (!test(sheet, whens->values[i].text)) {
            return false;
        }
    }
    return whens->count > 0;
}

static cr_date month_of(const char *text)
{
    const char *year = text + strlen(text) - 2;

    return (cr_date){cr_full_year(10 * (year[0] - '0') + year[1] - '0'), cr_month_named(text, cr_letter_span(text)), 0};
}

/* Days of the month scatter, but the years of a study follow each other. */
static bool are_years(const cr_whens *whens)
{
    enum { LONGEST_PAUSE = 3 };
    bool seen[100] = {false};
    const int first_year = cr_full_year(69);
    int previous = -1;

    for (size_t i = 0; i < whens->count; i++) {
        seen[month_of(whens->values[i].text).year - first_year] = true;
    }
    for (int year = 0; year < 100; year++) {
        if (seen[year] && previous >= 0 && year - previous > LONGEST_PAUSE) {
            return false;
        }
        previous = seen[year] ? year : previous;
    }
    return true;
}

static caprecap_status rewrite_months(cr_reader *reader, cr_whens *whens)
{
    const char *first = whens->values[0].text;

    for (size_t i = 0; i < whens->count; i++) {
        whens->values[i].text = iso_text(reader, month_of(whens->values[i].text));
    }
    cr_warn_of_repairs(reader, CR_DATES_DECODED, (cr_repairs){1, whens->values[0].line, whens->name},
                       "'%.60s' was read as a month and a year, %s, and the others likewise; if the number is a day, "
                       "add the year",
                       first, whens->values[0].text);
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_spell_out_dates(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens)
{
    const bool by = cr_option_given(reader->options, &cr_data_option_by);
    const bool coarse = cr_option_is(reader->options, &cr_data_option_by, "month") ||
                        cr_option_is(reader->options, &cr_data_option_by, "year");

    if (all_are(sheet, whens, is_long_number)) {
        return settle_numbers(reader, sheet, whens);
    }
    if (coarse && all_are(sheet, whens, is_month_and_year) &&
        (are_years(whens) || cr_option_given(reader->options, &cr_data_option_date_order))) {
        return rewrite_months(reader, whens);
    }
    cr_date date;
    if (((by || cr_names_dates(whens->name)) && all_are(sheet, whens, is_day_and_month) &&
         (by || strpbrk(whens->values[0].text, ".,") != NULL)) ||
        (by && cr_scan_day_of_year(whens->values[0].text, &date))) {
        return cr_refuse_at(
            reader, CR_AMBIGUOUS_DATE, cr_when_spot(whens, whens->values),
            "'%.60s' and the others look like a day and a month, and the year is missing; add it, or if "
            "it has a column, give --when YEAR,DATE; or list the occasions with --occasion-order",
            whens->values[0].text);
    }
    return CAPRECAP_OK;
}
