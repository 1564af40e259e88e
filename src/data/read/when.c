#include "data/read/when.h"

#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/read/calendar.h"
#include "data/read/date.h"
#include "data/read/digits.h"
#include "data/read/order.h"
#include "data/read/pooling.h"
#include "data/read/records.h"
#include "data/read/spans.h"
#include "data/read/values.h"

static const char digits[] = "0123456789";

/* The first value that is no number; NULL if all are, and then their times are set. */
static const cr_when *time_numbers(const cr_sheet *sheet, cr_whens *whens)
{
    for (size_t i = 0; i < whens->count; i++) {
        if (!cr_cell_number(sheet, whens->values[i].text, &whens->values[i].time)) {
            return &whens->values[i];
        }
    }
    return NULL;
}

/* Whether a label is `model` but for its runs of digits, and the one run in which they differ is `varying`, which is
 * set if it is still CR_NONE. */
static bool differs_in_one_number(const char *label, const char *model, size_t *varying)
{
    for (size_t run = 0; *label != '\0' || *model != '\0';) {
        const size_t length = strspn(label, digits);
        const size_t model_length = strspn(model, digits);
        if (length == 0 || model_length == 0) {
            if (cr_lower(*label++) != cr_lower(*model++)) {
                return false;
            }
            continue;
        }
        if (length != model_length || memcmp(label, model, length) != 0) {
            if (*varying != CR_NONE && *varying != run) {
                return false;
            }
            *varying = run;
        }
        label += length;
        model += model_length;
        run++;
    }
    return true;
}

static double number_in(const char *label, size_t run)
{
    double number = 0;

    for (label += strcspn(label, digits); run > 0; run--) {
        label += strspn(label, digits);
        label += strcspn(label, digits);
    }
    cr_scan_number(label, strspn(label, digits), &number);
    return number;
}

/* The first value that does not differ from the first in the same one number as the others; NULL if there is none. */
static const cr_when *time_labels(cr_whens *whens)
{
    size_t varying = CR_NONE;

    for (size_t i = 1; i < whens->count; i++) {
        if (!differs_in_one_number(whens->values[i].text, whens->values[0].text, &varying)) {
            return &whens->values[i];
        }
    }
    for (size_t i = 0; i < whens->count; i++) {
        whens->values[i].time = number_in(whens->values[i].text, varying == CR_NONE ? 0 : varying);
    }
    return NULL;
}

static caprecap_status settle_unit(cr_reader *reader, cr_whens *whens)
{
    const char *by = cr_option_text(reader->options, &cr_data_option_by);
    const cr_when *other = NULL;

    for (size_t i = whens->count; i-- > 0;) {
        whens->values[i].moment = whens->values[i].time;
        other = cr_is_year(whens->values[i].time) ? other : &whens->values[i];
    }
    whens->unit = other == NULL ? "year" : NULL;
    if (by == NULL || (other == NULL && cr_option_is(reader->options, &cr_data_option_by, "year") &&
                       !cr_option_given(reader->options, &cr_data_option_year_start))) {
        return CAPRECAP_OK;
    }
    other = other == NULL ? whens->values : other;
    return cr_refuse_at(reader, CR_OPTION_MISMATCH, cr_when_spot(whens, other),
                        "--by %s pools dates, and '%.60s' is not one; leave out --by, or write dates "
                        "as in 2021-05-14",
                        by, other->text);
}

static bool has_any_time(const cr_sheet *sheet, const cr_whens *whens)
{
    for (size_t i = 0; i < whens->count; i++) {
        const char *text = whens->values[i].text;
        cr_written_date written;
        cr_date date;
        double number = 0;
        if (cr_cell_number(sheet, text, &number) || (cr_scan_date(text, &written) && written.count == 3) ||
            cr_scan_day_of_year(text, &date)) {
            return true;
        }
    }
    return false;
}

static void time_words(cr_reader *reader, cr_whens *whens)
{
    whens->labelled = true;
    if (strpbrk(whens->values[0].text, digits) != NULL && time_labels(whens) == NULL) {
        return;
    }
    for (size_t i = 0; i < whens->count; i++) {
        whens->values[i].time = (double)(i % whens->occasions + 1);
    }
    cr_warn_about(
        &reader->warnings, CR_INTERVALS_ASSUMED, (cr_spot){.column = whens->name},
        "'%.60s' holds neither numbers nor dates, so the rows count as equally far apart; if they are not, give "
        "--intervals",
        whens->name);
}

caprecap_status cr_read_row_times(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens)
{
    const caprecap_status status = cr_spell_out_dates(reader, sheet, whens);

    if (status != CAPRECAP_OK) {
        return status;
    }
    if (cr_are_dates(reader, whens)) {
        return cr_time_dates(reader, whens, true);
    }
    if (!cr_option_given(reader->options, &cr_data_option_by) && cr_time_days_of_year(reader, whens)) {
        return CAPRECAP_OK;
    }
    const cr_when *other = time_numbers(sheet, whens);
    if (other != NULL && !has_any_time(sheet, whens)) {
        time_words(reader, whens);
    } else if (other != NULL) {
        return cr_refuse_at(
            reader, CR_BAD_DATE, cr_when_spot(whens, other),
            "'%.60s' is '%.60s', which is neither a number nor a date; correct it, or if the column means "
            "something else, --rename it",
            whens->name, other->text);
    }
    return settle_unit(reader, whens);
}

static caprecap_status follow_given_order(cr_reader *reader, cr_whens *whens)
{
    cr_index places = {.arena = &reader->arena};
    cr_list labels = {0};

    const caprecap_status status = cr_option_names(reader, &cr_data_option_occasion_order, &labels);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (cr_option_given(reader->options, &cr_data_option_by)) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--by and --occasion-order each say what the occasions are; give one of them");
    }
    whens->occasions = labels.count;
    whens->labels = (const char **)labels.items;
    whens->times = cr_doubles(&reader->arena, labels.count);
    for (size_t j = 0; whens->times != NULL && j < labels.count; j++) {
        whens->times[j] = (double)(j + 1);
        if (cr_index_add(&places, labels.items[j], strlen(labels.items[j])) != j) {
            return cr_fail(&reader->error, CR_BAD_OPTION, "--occasion-order has '%.60s' twice; give each label once",
                           labels.items[j]);
        }
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        value->occasion = cr_index_find(&places, value->text, strlen(value->text));
        value->moment = (double)value->occasion;
        if (value->occasion == CR_NONE) {
            return cr_refuse_at(reader, CR_BAD_DATE, cr_when_spot(whens, value),
                                "'%.60s' is not among the labels of --occasion-order; add it there, "
                                "or correct it",
                                value->text);
        }
    }
    return CAPRECAP_OK;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static caprecap_status number_occasions(cr_reader *reader, cr_whens *whens, bool dated)
{
    bool only_numbered = !dated;

    whens->times = cr_doubles(&reader->arena, whens->count);
    whens->labels = cr_alloc(&reader->arena, whens->count, sizeof *whens->labels);
    if (whens->times == NULL || whens->labels == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t i = 0; i < whens->count; i++) {
        whens->times[i] = whens->values[i].time;
    }
    qsort(whens->times, whens->count, sizeof *whens->times, compare_times);
    for (size_t i = 0; i < whens->count; i++) {
        if (i == 0 || whens->times[i] > whens->times[whens->occasions - 1]) {
            whens->times[whens->occasions++] = whens->times[i];
        }
    }
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        const double *time = bsearch(&value->time, whens->times, whens->occasions, sizeof *time, compare_times);
        value->occasion = (size_t)(time - whens->times);
        if (whens->labels[value->occasion] == NULL && whens->occasions <= CR_MOST_OCCASIONS) {
            whens->labels[value->occasion] = dated ? cr_calendar_label(reader, *time) : value->text;
        }
        only_numbered &= cr_is_digit(*value->text) && *time == (double)(value->occasion + 1);
    }
    whens->labels = only_numbered ? NULL : whens->labels;
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Sessions that start again each year have an order, but no times. */
static bool time_nested(cr_reader *reader, cr_whens *whens)
{
    const char **labels = cr_alloc(&reader->arena, whens->count, sizeof *labels);
    size_t *places = cr_alloc(&reader->arena, whens->count, sizeof *places);

    for (size_t i = 0; labels != NULL && i < whens->count; i++) {
        labels[i] = whens->values[i].text;
    }
    if (labels == NULL || places == NULL || !cr_rank_labels(&reader->arena, labels, whens->count, places)) {
        return false;
    }
    for (size_t i = 0; i < whens->count; i++) {
        whens->values[i].time = (double)(places[i] + 1);
    }
    if (!cr_option_given(reader->options, &cr_data_option_intervals)) {
        cr_warn_about(&reader->warnings, CR_INTERVALS_ASSUMED, (cr_spot){.column = whens->name},
                      "the occasions count as equally far apart, also from one '%.60s' to the next; if they are not, "
                      "give --intervals",
                      whens->name);
    }
    return true;
}

static caprecap_status refuse_labels(cr_reader *reader, const cr_whens *whens, const cr_when *other)
{
    const bool pooled = cr_option_given(reader->options, &cr_data_option_by);

    return cr_refuse_at(reader, CR_OCCASION_ORDER, cr_when_spot(whens, other),
                        "it is not plain how '%.60s' stands in time to '%.60s'; %s list every occasion's label in "
                        "order with --occasion-order%s",
                        other->text, whens->values[0].text,
                        pooled ? "write dates with their year, as in 2021-05-14 or 2021-05, or leave out --by and"
                               : "correct it, or",
                        pooled || whens->are_nested ? "" : ", or for months such as 2021-05 give --by month");
}

caprecap_status cr_find_occasions(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens)
{
    if (cr_option_given(reader->options, &cr_data_option_occasion_order)) {
        return follow_given_order(reader, whens);
    }
    caprecap_status status = cr_spell_out_dates(reader, sheet, whens);
    if (status != CAPRECAP_OK) {
        return status;
    }
    const bool dated = cr_are_dates(reader, whens);
    const cr_when *other = dated || time_numbers(sheet, whens) == NULL ? NULL : time_labels(whens);
    if (other != NULL && !(whens->are_nested && time_nested(reader, whens))) {
        return refuse_labels(reader, whens, other);
    }
    status = dated ? cr_time_dates(reader, whens, false) : settle_unit(reader, whens);
    return status != CAPRECAP_OK ? status : number_occasions(reader, whens, dated);
}

static void warn_of_unequal_intervals(cr_reader *reader, const cr_whens *whens)
{
    const caprecap_dataset *data = reader->data;
    size_t shortest = 0;
    size_t longest = 0;

    if (cr_has_equal_intervals(data) || cr_option_given(reader->options, &cr_data_option_intervals)) {
        return;
    }
    for (size_t j = 1; j + 1 < data->occasions; j++) {
        shortest = cr_interval(data, j) < cr_interval(data, shortest) ? j : shortest;
        longest = cr_interval(data, j) > cr_interval(data, longest) ? j : longest;
    }
    const char *unit = whens->unit == NULL ? "time unit" : whens->unit;
    cr_warn(
        &reader->warnings, CR_UNEQUAL_INTERVALS,
        "the intervals are unequal, from %s to %s %ss (the longest follows %.60s), and rates are per %s; if that is "
        "wrong, give --intervals",
        cr_shown(cr_interval(data, shortest)).text, cr_shown(cr_interval(data, longest)).text, unit,
        whens->labels == NULL ? "" : whens->labels[longest], unit);
}

void cr_keep_occasions(cr_reader *reader, const cr_whens *whens)
{
    caprecap_dataset *data = reader->data;

    memcpy(data->time, whens->times, whens->occasions * sizeof *data->time);
    data->time_unit = whens->unit;
    data->labels = whens->labels == NULL ? NULL : cr_alloc(&data->arena, data->occasions, sizeof *data->labels);
    for (size_t j = 0; data->labels != NULL && j < whens->occasions; j++) {
        data->labels[j] = cr_string(&data->arena, whens->labels[j]);
    }
    for (size_t i = 0; i < whens->count; i++) {
        if (whens->values[i].is_day) {
            cr_note_day(reader, whens->values[i].occasion, whens->values[i].moment);
        }
    }
    if (!data->arena.failed) {
        cr_extend_occasions(data, whens->occasions);
    }
    warn_of_unequal_intervals(reader, whens);
    if (whens->from_calendar) { /* Days since 1970 would mean nothing to a reader. */
        for (size_t j = 0; j < data->occasions; j++) {
            data->time[j] = data->time[j] - whens->times[0] + 1;
        }
    }
}
