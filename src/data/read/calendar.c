#include "data/read/calendar.h"

#include "core/words.h"
#include "data/read/date.h"

/* In the order of the words of --by. */
typedef enum calendar_unit { BY_DAY, BY_MONTH, BY_YEAR } calendar_unit;

static const char *const unit_names[] = {"day", "month", "year"};

static double time_of(cr_date date, calendar_unit by)
{
    return by == BY_DAY ? (double)cr_day_number(date) : by == BY_MONTH ? 12.0 * date.year + date.month - 1 : date.year;
}

const char *cr_calendar_label(cr_arena *arena, const char *unit, double time)
{
    if (cr_same(unit, unit_names[BY_DAY])) {
        const cr_date date = cr_date_of_day((long)time);
        return cr_format(arena, "%d-%02d-%02d", date.year, date.month, date.day);
    }
    return cr_same(unit, unit_names[BY_MONTH]) ? cr_format(arena, "%ld-%02ld", (long)time / 12, (long)time % 12 + 1)
                                               : cr_format(arena, "%ld", (long)time);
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

static caprecap_status weigh_orders(cr_reader *reader, const cr_whens *whens, calendar_unit by,
                                    order_evidence *evidence)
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
        if (day_first && month_first && evidence->doubt == NULL && time_of(dmy, by) != time_of(mdy, by)) {
            evidence->doubt = value;
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status settle_order(cr_reader *reader, const cr_whens *whens, calendar_unit by, bool needs_by,
                                    cr_date_order *order)
{
    order_evidence evidence = {0};

    if (cr_option_given(reader->options, &cr_data_option_date_order)) {
        *order = (cr_date_order)cr_option_choice(reader->options, &cr_data_option_date_order);
        return CAPRECAP_OK;
    }
    const caprecap_status status = weigh_orders(reader, whens, by, &evidence);
    const cr_when *dmy = evidence.proof[CR_ORDER_DMY];
    const cr_when *mdy = evidence.proof[CR_ORDER_MDY];
    *order = mdy != NULL ? CR_ORDER_MDY : CR_ORDER_DMY;
    if (status == CAPRECAP_OK && dmy != NULL && mdy != NULL) {
        return cr_refuse(reader, CR_AMBIGUOUS_DATE, 0,
                         "'%.60s' in %s %zu has the day first, and '%.60s' in %s %zu has the month first; write all "
                         "dates in one order",
                         dmy->text, reader->line_word, dmy->line, mdy->text, reader->line_word, mdy->line);
    }
    if (status == CAPRECAP_OK && dmy == NULL && mdy == NULL && evidence.doubt != NULL) {
        return cr_refuse(reader, CR_AMBIGUOUS_DATE, evidence.doubt->line,
                         "'%.60s' may have the day or the month first, and no other date settles it; give --date-order "
                         "dmy or --date-order mdy%s",
                         evidence.doubt->text,
                         needs_by ? ", and say what makes an occasion with --by day, month or year" : "");
    }
    return status;
}

static caprecap_status refuse_unpooled(cr_reader *reader, const cr_whens *whens)
{
    cr_index times[3] = {{.arena = &reader->arena}, {.arena = &reader->arena}, {.arena = &reader->arena}};

    for (size_t i = 0; i < whens->count; i++) {
        const cr_date date = cr_date_of_day((long)whens->values[i].moment);
        for (calendar_unit by = BY_DAY; by <= BY_YEAR; by++) {
            const double time = time_of(date, by);
            cr_index_add(&times[by], &time, sizeof time);
        }
    }
    return cr_refuse(reader, CR_OCCASIONS_UNDEFINED, 0,
                     "the captures have dates, which do not say what an occasion is; give --by day (%zu occasion%s), "
                     "--by month (%zu) or --by year (%zu)",
                     times[BY_DAY].count, times[BY_DAY].count == 1 ? "" : "s", times[BY_MONTH].count,
                     times[BY_YEAR].count);
}

caprecap_status cr_time_dates(cr_reader *reader, cr_whens *whens, bool by_default)
{
    const bool given = cr_option_given(reader->options, &cr_data_option_by);
    const calendar_unit by = given ? (calendar_unit)cr_option_choice(reader->options, &cr_data_option_by) : BY_DAY;
    cr_date_order order = CR_ORDER_DMY;

    const caprecap_status status = settle_order(reader, whens, by, !given && !by_default, &order);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        cr_written_date written;
        cr_date date;
        if (!cr_scan_date(value->text, &written) || (written.count == 2 && by == BY_DAY)) {
            return cr_refuse_at(reader, CR_BAD_DATE, (cr_spot){.line = value->line, .column = whens->name},
                                "'%.60s' is not a whole date, as most others are; write it as in "
                                "2021-05-14",
                                value->text);
        }
        if (!cr_resolve_date(&written, order, &date)) {
            return refuse_date(reader, value);
        }
        value->time = time_of(date, by);
        value->moment = time_of(date, BY_DAY);
        value->is_day = written.count == 3;
    }
    whens->unit = unit_names[by];
    whens->from_calendar = by != BY_YEAR;
    return given || by_default ? CAPRECAP_OK : refuse_unpooled(reader, whens);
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
        whens->values[i].time = passed + time_of(date, BY_DAY);
        previous = date;
    }
    whens->unit = unit_names[BY_DAY];
    whens->from_calendar = true;
    cr_warn_about(&reader->warnings, CR_YEAR_ASSUMED, (cr_spot){.column = whens->name},
                  "the dates in '%.60s' have no year, so each was taken as the next such day", whens->name);
    return true;
}
