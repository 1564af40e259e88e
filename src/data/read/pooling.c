#include "data/read/pooling.h"

#include <math.h>
#include <stdlib.h>

/* 1 January 1970 was a Thursday. */
enum { DAYS_SINCE_MONDAY = 3 };

cr_calendar cr_calendar_of(const cr_reader *reader)
{
    const int by = cr_option_choice(reader->options, &cr_data_option_by);
    const double month = cr_option_number(reader->options, &cr_data_option_year_start);

    return (cr_calendar){by < 0 ? CR_PER_DAY : (cr_calendar_unit)by, isnan(month) ? 1 : (int)month};
}

double cr_time_of(cr_date date, cr_calendar unit)
{
    switch (unit.by) {
    case CR_PER_YEAR:
        return date.year - (date.month < unit.first_month);
    case CR_PER_MONTH:
        return 12.0 * date.year + date.month - 1;
    case CR_PER_WEEK:
        return floor((double)(cr_day_number(date) + DAYS_SINCE_MONDAY) / 7);
    default:
        return (double)cr_day_number(date);
    }
}

const char *cr_calendar_label(cr_reader *reader, double time)
{
    const cr_calendar unit = cr_calendar_of(reader);
    const long whole = (long)time;

    if (unit.by == CR_PER_DAY || unit.by == CR_PER_WEEK) {
        const cr_date date = cr_date_of_day(unit.by == CR_PER_DAY ? whole : 7 * whole - DAYS_SINCE_MONDAY);
        return cr_format(&reader->arena, "%d-%02d-%02d", date.year, date.month, date.day);
    }
    if (unit.by == CR_PER_MONTH) {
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
    size_t occasions[CR_CALENDAR_UNITS] = {0};

    for (cr_calendar unit = {CR_PER_DAY, 1}; unit.by < CR_CALENDAR_UNITS; unit.by++) {
        double previous = NAN;
        for (size_t i = 0; i < count; i++) {
            const double time = cr_time_of(cr_date_of_day((long)sorted[i]->moment), unit);
            occasions[unit.by] += time != previous;
            previous = time;
        }
    }
    return cr_refuse(reader, CR_OCCASIONS_UNDEFINED, 0,
                     "the captures have dates, which do not say what an occasion is; give --by day (%zu occasion%s), "
                     "--by week (%zu), --by month (%zu) or --by year (%zu)%s",
                     occasions[CR_PER_DAY], occasions[CR_PER_DAY] == 1 ? "" : "s", occasions[CR_PER_WEEK],
                     occasions[CR_PER_MONTH], occasions[CR_PER_YEAR], other == NULL ? "" : other);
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

caprecap_status cr_pool_days(cr_reader *reader, const cr_whens *whens)
{
    const double gap = cr_option_number(reader->options, &cr_data_option_occasion_gap);
    const cr_calendar_unit by = cr_calendar_of(reader).by;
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
    if (by == CR_PER_WEEK || by == CR_PER_MONTH) {
        warn_of_split_session(reader, sorted, whens->count);
    } else if (by == CR_PER_YEAR && !cr_option_given(reader->options, &cr_data_option_year_start)) {
        warn_of_split_season(reader, sorted, whens->count);
    }
    return CAPRECAP_OK;
}
