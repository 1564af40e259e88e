#include "data/read/calendar.h"

#include <math.h>
#include <stdlib.h>

#include "core/words.h"
#include "data/read/date.h"

/* In the order of the words of --by. */
typedef enum calendar_unit { BY_DAY, BY_MONTH, BY_YEAR, BY_WEEK, UNITS } calendar_unit;

static const char *const unit_names[] = {"day", "month", "year", "week"};

/* 1 January 1970 was a Thursday. */
enum { DAYS_SINCE_MONDAY = 3 };

typedef struct calendar {
    calendar_unit by;
    int first_month; /* Of a year. */
} calendar;

static calendar calendar_of(const cr_reader *reader)
{
    const int by = cr_option_choice(reader->options, &cr_data_option_by);
    const double month = cr_option_number(reader->options, &cr_data_option_year_start);

    return (calendar){by < 0 ? BY_DAY : (calendar_unit)by, isnan(month) ? 1 : (int)month};
}

static double time_of(cr_date date, calendar unit)
{
    switch (unit.by) {
    case BY_YEAR:
        return date.year - (date.month < unit.first_month);
    case BY_MONTH:
        return 12.0 * date.year + date.month - 1;
    case BY_WEEK:
        return floor((double)(cr_day_number(date) + DAYS_SINCE_MONDAY) / 7);
    default:
        return (double)cr_day_number(date);
    }
}

const char *cr_calendar_label(cr_reader *reader, double time)
{
    const calendar unit = calendar_of(reader);
    const long whole = (long)time;

    if (unit.by == BY_DAY || unit.by == BY_WEEK) {
        const cr_date date = cr_date_of_day(unit.by == BY_DAY ? whole : 7 * whole - DAYS_SINCE_MONDAY);
        return cr_format(&reader->arena, "%d-%02d-%02d", date.year, date.month, date.day);
    }
    if (unit.by == BY_MONTH) {
        return cr_format(&reader->arena, "%ld-%02ld", whole / 12, whole % 12 + 1);
    }
    return unit.first_month == 1 ? cr_format(&reader->arena, "%ld", whole)
                                 : cr_format(&reader->arena, "%ld/%ld", whole, whole + 1);
}

caprecap_status cr_check_calendar_options(cr_reader *reader)
{
    static const struct {
        const cr_option *option;
        const char *by; /* NULL for any. */
    } needs[] = {
        {&cr_data_option_year_start, "year"}, {&cr_data_option_occasion_gap, "day"}, {&cr_data_option_day_start, NULL}};
    const char *by = cr_option_text(reader->options, &cr_data_option_by);

    for (size_t i = 0; i < CR_COUNT(needs); i++) {
        if (cr_option_given(reader->options, needs[i].option) &&
            (by == NULL || (needs[i].by != NULL && !cr_option_is(reader->options, &cr_data_option_by, needs[i].by)))) {
            return cr_fail(&reader->error, CR_BAD_OPTION, "--%s goes with --by %s; give both, or neither",
                           needs[i].option->name, needs[i].by == NULL ? "day" : needs[i].by);
        }
    }
    return CAPRECAP_OK;
}

bool cr_are_dates(const cr_reader *reader, const cr_whens *whens)
{
    const bool by = cr_option_given(reader->options, &cr_data_option_by);
    size_t dates = 0;

    for (size_t i = 0; i < whens->count && 2 * dates < whens->count; i++) {
        cr_written_date written;
        dates += cr_scan_date(whens->values[i].text, &written) && (by || written.count == 3);
    }
    return 2 * dates >= whens->count;
}

static caprecap_status refuse_date(cr_reader *reader, const cr_when *value)
{
    const char *order = cr_option_text(reader->options, &cr_data_option_date_order);

    return cr_refuse(reader, CR_BAD_DATE, value->line, "'%.60s' is no date%s%s; correct it%s", value->text,
                     order == NULL ? " in the calendar" : " in the order ", order == NULL ? "" : order,
                     order == NULL ? ", or if the year stands first, give --date-order ymd" : ", or --date-order");
}

/* The first values that can only have the day first, and only the month; and the first that could have either. */
typedef struct order_evidence {
    const cr_when *proof[2];
    const cr_when *doubt;
} order_evidence;

static caprecap_status weigh_orders(cr_reader *reader, const cr_whens *whens, calendar by, order_evidence *evidence)
{
    for (size_t i = 0; i < whens->count; i++) {
        const cr_when *value = &whens->values[i];
        cr_written_date written;
        cr_date dmy;
        cr_date mdy;
        if (!cr_scan_date(value->text, &written)) {
            continue;
        }
        const bool day_first = cr_resolve_date(&written, CR_ORDER_DMY, &dmy);
        const bool month_first = cr_resolve_date(&written, CR_ORDER_MDY, &mdy);
        if (!day_first && !month_first) {
            return refuse_date(reader, value);
        }
        if (day_first != month_first && evidence->proof[month_first] == NULL) {
            evidence->proof[month_first] = value;
        }
        if (day_first && month_first && evidence->doubt == NULL &&
            (time_of(dmy, by) != time_of(mdy, by) || (value->is_of_eve && dmy.day != mdy.day))) {
            evidence->doubt = value;
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status settle_order(cr_reader *reader, const cr_whens *whens, calendar by, bool needs_by,
                                    cr_date_order *order)
{
    order_evidence evidence = {0};

    if (cr_option_given(reader->options, &cr_data_option_date_order) &&
        !cr_option_is(reader->options, &cr_data_option_date_order, "serial")) {
        *order = (cr_date_order)cr_option_choice(reader->options, &cr_data_option_date_order);
        return CAPRECAP_OK;
    }
    const caprecap_status status = weigh_orders(reader, whens, by, &evidence);
    const cr_when *dmy = evidence.proof[CR_ORDER_DMY];
    const cr_when *mdy = evidence.proof[CR_ORDER_MDY];
    *order = mdy != NULL ? CR_ORDER_MDY : CR_ORDER_DMY;
    if (status == CAPRECAP_OK && dmy != NULL && mdy != NULL) {
        return cr_refuse(reader, CR_AMBIGUOUS_DATE, 0,
                         "'%.60s' in %s has the day first, and '%.60s' in %s has the month first; write all "
                         "dates in one order",
                         dmy->text, cr_line_name(reader, dmy->line).text, mdy->text,
                         cr_line_name(reader, mdy->line).text);
    }
    if (status == CAPRECAP_OK && dmy == NULL && mdy == NULL && evidence.doubt != NULL) {
        return cr_refuse(reader, CR_AMBIGUOUS_DATE, evidence.doubt->line,
                         "'%.60s' may have the day or the month first, and no other date settles it; give --date-order "
                         "dmy or --date-order mdy%s",
                         evidence.doubt->text,
                         needs_by ? ", and say what makes an occasion with --by day, week, month or year" : "");
    }
    return status;
}

static int compare_moments(const void *first, const void *second)
{
    const cr_when *a = *(const cr_when *const *)first;
    const cr_when *b = *(const cr_when *const *)second;

    return (a->moment > b->moment) - (a->moment < b->moment);
}

/* The values in order of their days; NULL if memory ran out. */
static cr_when **sorted_values(cr_reader *reader, const cr_whens *whens)
{
    cr_when **sorted = cr_alloc(&reader->arena, whens->count, sizeof(cr_when *));

    for (size_t i = 0; sorted != NULL && i < whens->count; i++) {
        sorted[i] = &whens->values[i];
    }
    if (sorted != NULL) {
        qsort(sorted, whens->count, sizeof(cr_when *), compare_moments);
    }
    return sorted;
}

/* The days without a row before a value. */
static double pause_before(cr_when *const *sorted, size_t i)
{
    return sorted[i]->moment - sorted[i - 1]->moment - 1;
}

/* In days: a session may rest over a weekend, and is over well before the next. */
enum { SESSION_GAP = 3, LONGEST_SESSION = 14, SHORTEST_PAUSE = 10 };

/* The number of sessions, if the days come in such; otherwise 0. */
static size_t count_sessions(cr_when *const *sorted, size_t count)
{
    size_t sessions = 1;
    bool any_long = false;

    for (size_t i = 1, first = 0; i < count; i++) {
        const double pause = pause_before(sorted, i);
        first = pause > SESSION_GAP ? i : first;
        sessions += pause > SESSION_GAP;
        any_long |= sorted[i]->moment > sorted[first]->moment;
        if ((pause > SESSION_GAP && pause < SHORTEST_PAUSE) ||
            sorted[i]->moment - sorted[first]->moment >= LONGEST_SESSION) {
            return 0;
        }
    }
    return sessions > 1 && any_long ? sessions : 0;
}

static caprecap_status refuse_unpooled(cr_reader *reader, cr_when *const *sorted, size_t count)
{
    const size_t sessions = count_sessions(sorted, count);
    const char *other = sessions == 0
                            ? ""
                            : cr_format(&reader->arena, ", or for their %zu sessions, --by day --occasion-gap %d",
                                        sessions, SESSION_GAP);
    size_t occasions[UNITS] = {0};

    for (calendar unit = {BY_DAY, 1}; unit.by < UNITS; unit.by++) {
        double previous = NAN;
        for (size_t i = 0; i < count; i++) {
            const double time = time_of(cr_date_of_day((long)sorted[i]->moment), unit);
            occasions[unit.by] += time != previous;
            previous = time;
        }
    }
    return cr_refuse(reader, CR_OCCASIONS_UNDEFINED, 0,
                     "the captures have dates, which do not say what an occasion is; give --by day (%zu occasion%s), "
                     "--by week (%zu), --by month (%zu) or --by year (%zu)%s",
                     occasions[BY_DAY], occasions[BY_DAY] == 1 ? "" : "s", occasions[BY_WEEK], occasions[BY_MONTH],
                     occasions[BY_YEAR], other == NULL ? "" : other);
}

static void warn_of_split_session(cr_reader *reader, cr_when *const *sorted, size_t count)
{
    for (size_t i = count_sessions(sorted, count) > 0 ? 1 : count; i < count; i++) {
        if (pause_before(sorted, i) <= SESSION_GAP && sorted[i]->time != sorted[i - 1]->time) {
            cr_warn(&reader->warnings, CR_OCCASION_SPLIT,
                    "'%.60s' and '%.60s' seem to be of one session, but fall into two occasions; to keep sessions "
                    "whole, give --by day --occasion-gap %d",
                    sorted[i - 1]->text, sorted[i]->text, SESSION_GAP);
            return;
        }
    }
}

/* A season runs over the new year if no animal was caught in the middle of any year, but some were around its end. */
static void warn_of_split_season(cr_reader *reader, cr_when *const *sorted, size_t count)
{
    enum { LONGEST_BREAK = 90 };
    bool straddles = false;

    for (size_t i = 0; i < count; i++) {
        const int month = cr_date_of_day((long)sorted[i]->moment).month;
        if (month == 6 || month == 7) {
            return;
        }
        straddles |= i > 0 && sorted[i]->time != sorted[i - 1]->time && pause_before(sorted, i) < LONGEST_BREAK;
    }
    if (straddles) {
        cr_warn(&reader->warnings, CR_OCCASION_SPLIT,
                "the seasons seem to run over the new year, which parts each into two occasions; to keep them whole, "
                "give --year-start 7");
    }
}

/* Makes sessions of days as --occasion-gap says, or else looks for those that the calendar cuts. */
static caprecap_status check_pooling(cr_reader *reader, const cr_whens *whens)
{
    const double gap = cr_option_number(reader->options, &cr_data_option_occasion_gap);
    const calendar_unit by = calendar_of(reader).by;
    cr_when **sorted = sorted_values(reader, whens);

    if (sorted == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (!cr_option_given(reader->options, &cr_data_option_by)) {
        return refuse_unpooled(reader, sorted, whens->count);
    }
    for (size_t i = 1; i < whens->count; i++) {
        sorted[i]->time = pause_before(sorted, i) <= gap ? sorted[i - 1]->time : sorted[i]->time;
    }
    if (by == BY_WEEK || by == BY_MONTH) {
        warn_of_split_session(reader, sorted, whens->count);
    } else if (by == BY_YEAR && !cr_option_given(reader->options, &cr_data_option_year_start)) {
        warn_of_split_season(reader, sorted, whens->count);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_time_dates(cr_reader *reader, cr_whens *whens, bool by_default)
{
    const bool given = cr_option_given(reader->options, &cr_data_option_by);
    const calendar unit = calendar_of(reader);
    cr_date_order order = CR_ORDER_DMY;

    const caprecap_status status = settle_order(reader, whens, unit, !given && !by_default, &order);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        cr_written_date written;
        cr_date date;
        if (!cr_scan_date(value->text, &written) || (written.count == 2 && (unit.by == BY_DAY || unit.by == BY_WEEK))) {
            return cr_refuse_at(reader, CR_BAD_DATE, cr_when_spot(whens, value),
                                "'%.60s' is not a whole date; write it as in 2021-05-14", value->text);
        }
        if (!cr_resolve_date(&written, order, &date)) {
            return refuse_date(reader, value);
        }
        date = value->is_of_eve ? cr_date_of_day(cr_day_number(date) - 1) : date;
        value->time = time_of(date, unit);
        value->moment = (double)cr_day_number(date);
        value->is_day = written.count == 3;
    }
    whens->unit = unit_names[unit.by];
    whens->from_calendar = unit.by != BY_YEAR;
    return by_default ? CAPRECAP_OK : check_pooling(reader, whens);
}

bool cr_time_days_of_year(cr_reader *reader, cr_whens *whens)
{
    cr_date previous = {0};
    double passed = 0; /* The days of earlier years, and any 29 February that was met. */

    for (size_t i = 0; i < whens->count; i++) {
        cr_date date = {.year = 1970};
        if (!cr_scan_day_of_year(whens->values[i].text, &date)) {
            return false;
        }
        passed += (previous.month == 2 && previous.day == 29) + (date.month < previous.month ? 365 : 0);
        passed = i % whens->occasions == 0 ? 0 : passed;
        whens->values[i].time = passed + (double)cr_day_number(date);
        previous = date;
    }
    whens->unit = unit_names[BY_DAY];
    whens->from_calendar = true;
    cr_warn_about(&reader->warnings, CR_YEAR_ASSUMED, (cr_spot){.column = whens->name},
                  "the dates in '%.60s' have no year, so each was taken as the next such day", whens->name);
    return true;
}
