#include "data/read/calendar.h"

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/pooling.h"

static const char *const unit_names[CR_CALENDAR_UNITS] = {"day", "month", "year", "week"};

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

static caprecap_status weigh_orders(cr_reader *reader, const cr_whens *whens, cr_calendar by, order_evidence *evidence)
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
            (cr_time_of(dmy, by) != cr_time_of(mdy, by) || (value->is_of_eve && dmy.day != mdy.day))) {
            evidence->doubt = value;
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status settle_order(cr_reader *reader, const cr_whens *whens, cr_calendar by, bool needs_by,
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

caprecap_status cr_time_dates(cr_reader *reader, cr_whens *whens, bool by_default)
{
    const bool given = cr_option_given(reader->options, &cr_data_option_by);
    const cr_calendar unit = cr_calendar_of(reader);
    cr_date_order order = CR_ORDER_DMY;

    const caprecap_status status = settle_order(reader, whens, unit, !given && !by_default, &order);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        cr_written_date written;
        cr_date date;
        if (!cr_scan_date(value->text, &written) ||
            (written.count == 2 && (unit.by == CR_PER_DAY || unit.by == CR_PER_WEEK))) {
            return cr_refuse_at(reader, CR_BAD_DATE, cr_when_spot(whens, value),
                                "'%.60s' is not a whole date; write it as in 2021-05-14", value->text);
        }
        if (!cr_resolve_date(&written, order, &date)) {
            return refuse_date(reader, value);
        }
        date = value->is_of_eve ? cr_date_of_day(cr_day_number(date) - 1) : date;
        value->time = cr_time_of(date, unit);
        value->moment = (double)cr_day_number(date);
        value->is_day = written.count == 3;
    }
    whens->unit = unit_names[unit.by];
    whens->from_calendar = unit.by != CR_PER_YEAR;
    return by_default ? CAPRECAP_OK : cr_pool_days(reader, whens);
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
    whens->unit = unit_names[CR_PER_DAY];
    whens->from_calendar = true;
    cr_warn_about(&reader->warnings, CR_YEAR_ASSUMED, (cr_spot){.column = whens->name},
                  "the dates in '%.60s' have no year, so each was taken as the next such day", whens->name);
    return true;
}
