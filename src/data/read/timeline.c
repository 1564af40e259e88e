#include "data/read/timeline.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/digits.h"
#include "data/read/months.h"
#include "data/read/roles.h"
#include "data/read/row_occasions.h"
#include "data/read/values.h"

static caprecap_status take_columns(cr_reader *reader, cr_sheet *sheet, cr_timeline *timeline)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_when);

    timeline->column_count = 1;
    if (given == NULL || strchr(given, ',') == NULL || cr_find_column(sheet, given) != CR_NONE) {
        return cr_require_role(reader, sheet, CR_ROLE_WHEN, timeline->columns);
    }
    const cr_list names = cr_split(&reader->arena, given, ",");
    if (names.count == 0 || names.count > CR_MOST_WHEN_COLUMNS) {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--when cannot be '%.60s'; write COL or YEAR,MONTH,DAY", given);
    }
    timeline->column_count = names.count;
    for (size_t i = 0; i < names.count; i++) {
        const caprecap_status status =
            cr_named_column(reader, sheet, &cr_data_option_when, names.items[i], &timeline->columns[i]);
        if (status != CAPRECAP_OK) {
            return status;
        }
        sheet->columns[timeline->columns[i]].used = true;
    }
    return CAPRECAP_OK;
}

/* Years cannot be pooled into anything finer, but the rest of the date may stand beside them. */
static caprecap_status refuse_bare_years(cr_reader *reader, const cr_sheet *sheet, const cr_timeline *timeline)
{
    const char *by = cr_option_text(reader->options, &cr_data_option_by);
    const char *year = sheet->columns[timeline->columns[0]].name;
    const size_t month = cr_find_column(sheet, "month");
    const size_t day = cr_find_column(sheet, "day");

    if (by == NULL || cr_same(by, "year") || timeline->column_count > 1 || !cr_same_header(year, "year") ||
        month == CR_NONE) {
        return CAPRECAP_OK;
    }
    return cr_refuse_at(reader, CR_OPTION_MISMATCH, (cr_spot){.line = sheet->header_line, .column = year},
                        "--by %s pools dates, and '%.60s' is only a part of one; give %s", by, year,
                        cr_suggest(reader, &cr_data_option_when, "%s,%s%s%s", year, sheet->columns[month].name,
                                   day == CR_NONE ? "" : ",", day == CR_NONE ? "" : sheet->columns[day].name));
}

caprecap_status cr_find_timeline(cr_reader *reader, cr_sheet *sheet, cr_timeline *timeline)
{
    const bool shifted = cr_option_given(reader->options, &cr_data_option_day_start);

    *timeline =
        (cr_timeline){.is_labelled = cr_option_given(reader->options, &cr_data_option_occasion_order),
                      .needs_hours = shifted || (cr_option_is(reader->options, &cr_data_option_by, "day") &&
                                                 !cr_option_given(reader->options, &cr_data_option_occasion_gap)),
                      .first_hour = shifted ? (int)cr_option_number(reader->options, &cr_data_option_day_start) : 0};
    const caprecap_status status = take_columns(reader, sheet, timeline);
    timeline->clock_column = timeline->needs_hours ? cr_find_role(reader, sheet, CR_ROLE_CLOCK) : CR_NONE;
    return status != CAPRECAP_OK ? status : refuse_bare_years(reader, sheet, timeline);
}

caprecap_status cr_start_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline)
{
    const char *name = sheet->columns[timeline->columns[0]].name;
    const char *inner = timeline->column_count == 2 ? sheet->columns[timeline->columns[1]].name : NULL;

    timeline->is_by_file = cr_same_header(name, "file");
    timeline->whens =
        (cr_whens){.name = name,
                   .are_nested = inner != NULL && !cr_option_given(reader->options, &cr_data_option_by) &&
                                 (timeline->is_by_file ? !cr_names_dates(inner) && !cr_same_header(inner, "month")
                                                       : cr_same_header(name, "year") && cr_names_sessions(inner))};
    timeline->capacity = 0;
    timeline->keys = (cr_index){.arena = &reader->arena};
    timeline->hourless = (cr_repairs){0};
    timeline->of_row = cr_alloc(&reader->arena, sheet->row_count, sizeof *timeline->of_row);
    return timeline->of_row == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* A part of a date, without the ".0" that a program may have given it, and a year in full. */
static const char *date_part(const cr_sheet *sheet, const char *cell, bool is_year, char room[16])
{
    double value = 0;

    if (!cr_cell_number(sheet, cell, &value) || value != floor(value) || value < 0 || value > 9999) {
        return cell;
    }
    snprintf(room, 16, "%d", is_year && value < 100 ? cr_full_year((int)value) : (int)value);
    return room;
}

/* The year in the name of a file, as in "voles2020"; the whole name if it has another number. */
static const char *year_of_file(const char *name, char room[16])
{
    const char *digits = name + strcspn(name, "0123456789");

    if (strspn(digits, "0123456789") != 4 || strpbrk(digits + 4, "0123456789") != NULL) {
        return name;
    }
    snprintf(room, 16, "%.4s", digits);
    return digits[0] == '1' || digits[0] == '2' ? room : name;
}

/* Whether the part beside a year is the like of "14.5." or "May 14", as against "5" or "night 2". */
static bool is_day_and_month(const cr_timeline *timeline, const char *part)
{
    const size_t letters = timeline->whens.are_nested && !timeline->is_labelled ? cr_letter_span(part) : 0;

    return timeline->column_count == 2 && strpbrk(part, "0123456789") != NULL && strpbrk(part, "./- ") != NULL &&
           (letters == 0 || cr_month_named(part, letters) > 0);
}

/* Writes a row's date into timeline->key. Beside a year may stand a month, or a day and a month. */
static bool join_parts(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline, size_t row)
{
    const char *parts[CR_MOST_WHEN_COLUMNS] = {"", "", ""};
    char room[CR_MOST_WHEN_COLUMNS][16];
    size_t size = 4;

    for (size_t i = 0; i < timeline->column_count; i++) {
        parts[i] = date_part(sheet, cr_cell_text(sheet, row, timeline->columns[i]), i == 0, room[i]);
        size += strlen(parts[i]);
    }
    if (!cr_grow(&reader->arena, &timeline->key, &timeline->key_capacity, size, 1)) {
        return false;
    }
    const bool has_day = is_day_and_month(timeline, parts[1]);
    if (has_day && timeline->is_by_file && !timeline->is_labelled && parts[0] != room[0]) {
        parts[0] = year_of_file(parts[0], room[0]);
    }
    timeline->whens.are_nested &= !has_day;
    snprintf(timeline->key, size, "%s%s%s%s%s", parts[has_day], has_day ? " " : "-", parts[!has_day],
             timeline->column_count == 3 ? "-" : "", parts[2]);
    return true;
}

/* A spreadsheet keeps a time as a fraction of a day. */
static int hour_of_fraction(double days)
{
    return (int)floor(CR_HOURS * (days + 1e-8 - floor(days + 1e-8)));
}

static int hour_in_cell(const cr_sheet *sheet, const char *cell)
{
    cr_written_date written;
    double days = 0;

    if (cell[0] == '0' && (cell[1] == '.' || cell[1] == ',') && cr_cell_number(sheet, cell, &days) && days < 1) {
        return hour_of_fraction(days);
    }
    return strpbrk(cell, "-/") != NULL && cr_scan_date(cell, &written) ? written.hour : cr_scan_hour(cell);
}

/* Gives the hour, or -1, and the length of the text less any time of day, which would make every value distinct. */
static int split_time(const cr_sheet *sheet, const cr_timeline *timeline, const char *text, size_t *length)
{
    cr_written_date written;
    double days = 0;

    *length = strcspn(text, ":");
    const bool has_colon = text[*length] != '\0';
    *length += has_colon ? strlen(text + *length) : 0;
    if (timeline->is_labelled || (!has_colon && timeline->first_hour == 0)) {
        return -1;
    }
    if (cr_scan_date(text, &written)) {
        *length = written.length;
        return written.hour;
    }
    return cr_cell_number(sheet, text, &days) && cr_is_serial(days) ? hour_of_fraction(days) : -1;
}

static caprecap_status add_value(cr_reader *reader, cr_timeline *timeline, cr_when value, size_t length, size_t row)
{
    cr_whens *whens = &timeline->whens;
    const bool is_joined = value.text == timeline->key;
    const char *key = value.text;

    if (value.is_of_eve) { /* A final zero tells it from the rest of its date. */
        if (!is_joined && !cr_grow(&reader->arena, &timeline->key, &timeline->key_capacity, length + 1, 1)) {
            return CAPRECAP_ERROR_MEMORY;
        }
        key = memmove(timeline->key, value.text, length);
        timeline->key[length++] = '\0';
    }
    const size_t place = cr_index_add(&timeline->keys, key, length);
    if (place == whens->count) {
        value.text = is_joined ? cr_string(&reader->arena, value.text) : value.text;
        if (value.text == NULL ||
            !cr_grow(&reader->arena, &whens->values, &timeline->capacity, place + 1, sizeof value)) {
            return CAPRECAP_ERROR_MEMORY;
        }
        whens->values[whens->count++] = value;
    }
    timeline->of_row[row] = (uint32_t)place;
    return place == CR_NONE ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_add_to_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline, size_t row)
{
    cr_when value = {.text = cr_cell_text(sheet, row, timeline->columns[0]), .line = cr_line(sheet, row)};
    size_t length = 0;

    for (size_t i = 0; i < timeline->column_count; i++) {
        if (cr_is_missing(cr_cell_text(sheet, row, timeline->columns[i]))) {
            return cr_refuse_gap(reader, sheet, row, timeline->columns[i]);
        }
    }
    if (timeline->column_count > 1) {
        if (!join_parts(reader, sheet, timeline, row)) {
            return CAPRECAP_ERROR_MEMORY;
        }
        value.text = timeline->key;
    }
    int hour = split_time(sheet, timeline, value.text, &length);
    if (timeline->clock_column != CR_NONE && hour <= 0) {
        hour = hour_in_cell(sheet, cr_cell_text(sheet, row, timeline->clock_column));
    }
    if (hour >= 0) {
        timeline->by_hour[hour]++;
    } else {
        cr_note_repair(&timeline->hourless, value.line);
    }
    value.is_of_eve = hour >= 0 && hour < timeline->first_hour;
    return add_value(reader, timeline, value, length, row);
}

static size_t rows_between(const cr_timeline *timeline, size_t first_hour, size_t end_hour)
{
    size_t count = 0;

    for (size_t hour = first_hour; hour < end_hour; hour++) {
        count += timeline->by_hour[hour];
    }
    return count;
}

static caprecap_status check_hours(cr_reader *reader, const cr_timeline *timeline)
{
    if (timeline->first_hour > 0 && rows_between(timeline, 0, CR_HOURS) == 0) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--day-start needs times of day, and there are none; write them after the dates, or name "
                         "their column 'time' with --rename");
    }
    if (timeline->first_hour > 0) {
        cr_warn_of_repairs(reader, CR_MISSING_VALUE, timeline->hourless,
                           "a row without a time of day keeps its date, whatever --day-start says");
    } else if (timeline->needs_hours && !cr_option_given(reader->options, &cr_data_option_day_start) &&
               rows_between(timeline, 19, CR_HOURS) > 0 && rows_between(timeline, 1, 5) > 0 &&
               20 * rows_between(timeline, 10, 16) < rows_between(timeline, 0, CR_HOURS)) {
        cr_warn(&reader->warnings, CR_OCCASION_SPLIT,
                "the animals were caught by night, and midnight parts each night into two occasions; to keep it whole, "
                "give --day-start 12");
    }
    return CAPRECAP_OK;
}

caprecap_status cr_end_timeline(cr_reader *reader, const cr_sheet *sheet, cr_timeline *timeline, bool *captured)
{
    const caprecap_status status =
        cr_find_row_occasions(reader, sheet, timeline->columns[0], &timeline->whens, timeline->of_row, captured);
    return status != CAPRECAP_OK ? status : check_hours(reader, timeline);
}
