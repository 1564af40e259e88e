/* Leaves out occasions: those that --occasions does not name, and those of dots alone. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/arrange.h"
#include "data/coding.h"

/* Reads "3", "3:7" or "3-7". */
static bool read_range(const char *item, double *first, double *last)
{
    const size_t taken = cr_scan_number(item, strlen(item), first);

    *last = *first;
    return taken > 0 &&
           (item[taken] == '\0' || (strchr(":-", item[taken]) != NULL && cr_parse_number(item + taken + 1, last))) &&
           *first >= 1 && *first <= *last && *first == floor(*first) && *last == floor(*last);
}

static caprecap_status read_occasions(cr_reader *reader, const char *text, cr_selection *selection)
{
    const cr_list items = cr_split(&reader->arena, text, ", \t");
    double previous = 0;

    for (size_t i = 0; i < items.count; i++) {
        double first = 0;
        double last = 0;
        if (!read_range(items.items[i], &first, &last) || first <= previous) {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--occasions cannot be '%.60s'; give whole numbers from 1 in rising order, as in 1,2 or 3:7",
                           text);
        }
        if (last > (double)cr_sampled_occasions(reader->data)) {
            return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                             "--occasions names occasion %s, and the data have %zu; count them from 1",
                             cr_shown(last).text, cr_sampled_occasions(reader->data));
        }
        for (size_t j = (size_t)first; j <= (size_t)last; j++) {
            selection->kept[selection->count++] = j - 1;
        }
        previous = last;
    }
    if (items.count == 0) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (reader->data->kind != CR_DATA_HISTORIES && previous != (double)selection->count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "%s does not tell which animals were caught when, so --occasions can only keep its first so "
                         "many; give 1:%zu, or use capture histories",
                         cr_kind_words(reader->data->kind), selection->count);
    }
    return CAPRECAP_OK;
}

/* Deaths belong to intervals, so no occasion can go from between two others. */
static caprecap_status close_selection(cr_reader *reader, cr_selection *selection)
{
    const size_t last = selection->kept[selection->count - 1];

    if (reader->data->coding == CR_NESTS) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--occasions does not apply to nests, whose day of failure is not known; choose nests with "
                         "--where, as in --where 'FirstFound<30'");
    }
    if (last + 1 - selection->kept[0] != selection->count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--occasions cannot leave a gap among live-dead pairs, since animals die in it too; give one "
                         "range, such as %zu:%zu",
                         selection->kept[0] + 1, last + 1);
    }
    selection->kept[selection->count++] = last + 1;
    return CAPRECAP_OK;
}

static caprecap_status drop_dotted(cr_reader *reader, cr_selection *selection)
{
    const caprecap_dataset *data = reader->data;
    size_t *dots = cr_alloc(&reader->arena, data->occasions, sizeof *dots);
    cr_text dropped = {0};
    size_t count = 0;

    if (dots == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t i = 0; i < data->history_count; i++) {
        for (size_t d = 0; d < data->histories[i].dots; d++) {
            dots[cr_dots(data, &data->histories[i])[d]]++;
        }
    }
    for (size_t i = 0; i < selection->count; i++) {
        const size_t j = selection->kept[i];
        if (dots[j] < data->history_count) {
            selection->kept[count++] = j;
        } else if (dropped.length < 100) {
            cr_text_add_item(&dropped, cr_shown((double)(j + 1)).text);
            cr_text_add(&dropped, dropped.length < 100 ? "" : ", ...");
        }
    }
    if (count < selection->count) {
        cr_warn(&reader->warnings, CR_OCCASIONS_CHANGED,
                "no animal could have been caught on occasion%s %s, so the data were read without; the intervals on "
                "either side were added, and later occasions renumbered",
                count + 1 == selection->count ? "" : "s", cr_text_string(&dropped));
    }
    selection->count = count;
    reader->arena.failed |= dropped.failed;
    cr_text_free(&dropped);
    return CAPRECAP_OK;
}

caprecap_status cr_choose_occasions(cr_reader *reader, cr_selection *selection)
{
    const caprecap_dataset *data = reader->data;
    const char *text = cr_option_text(reader->options, &cr_data_option_occasions);

    *selection = (cr_selection){data->occasions, 0, cr_alloc(&reader->arena, data->occasions, sizeof(size_t))};
    if (selection->kept == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (; text == NULL && selection->count < data->occasions; selection->count++) {
        selection->kept[selection->count] = selection->count;
    }
    caprecap_status status = text == NULL ? CAPRECAP_OK : read_occasions(reader, text, selection);
    if (status == CAPRECAP_OK && cr_has_deaths(data)) {
        return text == NULL ? CAPRECAP_OK : close_selection(reader, selection);
    }
    if (status == CAPRECAP_OK && data->kind == CR_DATA_HISTORIES) {
        status = drop_dotted(reader, selection);
    }
    if (status == CAPRECAP_OK && selection->count < 2 && data->kind != CR_DATA_TALLY) {
        return cr_refuse(reader, CR_TOO_FEW_OCCASIONS, 0,
                         "fewer than two occasions are left; a recapture needs at least two");
    }
    return status;
}

/* Moves the marks that stay, renumbered, to `to`, which is not after `from`. */
static uint16_t keep_marks(const uint16_t *from, size_t count, const size_t *place, uint16_t *to)
{
    uint16_t kept = 0;

    for (size_t i = 0; i < count; i++) {
        if (place[from[i]] != CR_NONE) {
            to[kept++] = (uint16_t)place[from[i]];
        }
    }
    return kept;
}

/* The same for a history's events, which must move before its marks do. */
static void keep_events(caprecap_dataset *data, const cr_history *old, const size_t *place)
{
    size_t to = data->mark_count;

    for (size_t c = 0; data->events != NULL && c < old->captures; c++) {
        if (place[cr_captures(data, old)[c]] != CR_NONE) {
            data->events[to++] = cr_events(data, old)[c];
        }
    }
}

/* Of pairs: cuts a history short of the live captures from the closing occasion on, and of a death that would stand
 * alone. Its dots move up behind what is left. */
static void trim_pairs(caprecap_dataset *data, cr_history *history, const cr_selection *selection)
{
    const size_t closing = selection->kept[selection->count - 1];
    const size_t live = cr_live_captures(data, history);
    uint16_t *marks = data->marks + history->start;
    size_t count = 0;
    size_t dots = 0;

    while (count < live && marks[count] < closing) {
        count++;
    }
    history->lost &= count == live;
    if (count == live && marks[live - 1] >= selection->kept[0]) {
        count = history->captures;
    }
    for (; dots < history->dots && marks[history->captures + dots] < closing; dots++) {
        marks[count + dots] = marks[history->captures + dots];
    }
    history->captures = (uint16_t)count;
    history->dots = (uint16_t)dots;
}

static void keep_histories(cr_reader *reader, const size_t *place)
{
    caprecap_dataset *data = reader->data;
    size_t kept = 0;
    double dropped = 0;

    data->mark_count = 0;
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history old = data->histories[i];
        cr_history history = old;
        uint16_t *marks = data->marks + data->mark_count;
        history.start = data->mark_count;
        history.lost = old.lost && old.captures > 0 && place[cr_captures(data, &old)[old.captures - 1]] != CR_NONE;
        keep_events(data, &old, place);
        history.captures = keep_marks(cr_captures(data, &old), old.captures, place, marks);
        if (history.captures == 0) {
            dropped += old.freq;
            continue;
        }
        history.dots = keep_marks(cr_dots(data, &old), old.dots, place, marks + history.captures);
        data->mark_count += (size_t)history.captures + history.dots;
        for (size_t c = 0; c < data->covariate_count; c++) {
            data->covariates[c].values[kept] = data->covariates[c].values[i];
        }
        data->histories[kept++] = history;
    }
    data->history_count = kept;
    for (size_t c = 0; c < data->covariate_count; c++) {
        data->covariates[c].count = kept;
    }
    if (dropped > 0) {
        cr_warn(&reader->warnings, CR_ROWS_FILTERED,
                "--occasions left out %.0f animal%s caught only on other occasions", dropped,
                dropped == 1 ? " that was" : "s that were");
    }
}

/* A level that no animal has any more would be a coefficient without data. */
static bool drop_unused_levels(cr_reader *reader, cr_covariate *covariate)
{
    size_t *place = cr_alloc(&reader->arena, covariate->level_count, sizeof *place);
    size_t kept = 0;

    for (size_t i = 0; place != NULL && i < covariate->count; i++) {
        if (!isnan(covariate->values[i])) {
            place[(size_t)covariate->values[i]] = 1;
        }
    }
    for (size_t level = 0; place != NULL && level < covariate->level_count; level++) {
        if (place[level] != 0) {
            covariate->levels[kept] = covariate->levels[level];
            place[level] = kept++;
        }
    }
    for (size_t i = 0; place != NULL && i < covariate->count; i++) {
        covariate->values[i] = isnan(covariate->values[i]) ? NAN : (double)place[(size_t)covariate->values[i]];
    }
    covariate->level_count = kept;
    covariate->levels = kept == 0 ? NULL : covariate->levels;
    return place != NULL;
}

static void keep_first_rows(cr_counts *table, size_t count)
{
    for (size_t i = 0; table->cells != NULL && i < count; i++) {
        memmove(table->cells + i * count, table->cells + i * table->occasions, count * sizeof *table->cells);
    }
    table->occasions = count;
}

/* Its values count as the occasions did before, or else already as those that stay. */
static caprecap_status keep_values(cr_reader *reader, const cr_selection *selection, cr_covariate *covariate)
{
    const bool of_intervals = covariate->count + 1 == selection->before;

    if (covariate->count != selection->before && !of_intervals) {
        return CAPRECAP_OK;
    }
    covariate->count = selection->count - of_intervals;
    for (size_t i = 0; i < covariate->count; i++) {
        const size_t first = selection->kept[i];
        for (size_t j = first + 1; of_intervals && j < selection->kept[i + 1]; j++) {
            if (covariate->values[j] != covariate->values[first]) {
                return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                                 "occasion %zu is left out, and the occasion covariate '%.60s' differs between the "
                                 "intervals on its two sides; give it %zu values, one for each interval that remains",
                                 j + 1, covariate->name, covariate->count);
            }
        }
        covariate->values[i] = covariate->values[first];
    }
    return covariate->levels == NULL || drop_unused_levels(reader, covariate) ? CAPRECAP_OK : CAPRECAP_ERROR_MEMORY;
}

static void keep_times(caprecap_dataset *data, const cr_selection *selection)
{
    const bool renumbered = selection->kept[selection->count - 1] + 1 != selection->count;
    const char **labels = data->labels;

    if (labels == NULL && renumbered) {
        data->labels = cr_alloc(&data->arena, selection->count, sizeof *data->labels);
    }
    for (size_t i = 0; i < selection->count; i++) {
        const size_t j = selection->kept[i];
        data->time[i] = data->time[j];
        if (data->first_dates != NULL) {
            data->first_dates[i] = data->first_dates[j];
            data->last_dates[i] = data->last_dates[j];
        }
        if (data->labels != NULL) {
            data->labels[i] = labels != NULL ? labels[j] : cr_format(&data->arena, "%zu", j + 1);
        }
    }
    data->occasions = selection->count;
}

/* A session that loses all its occasions loses its number. */
static void keep_sessions(uint16_t *session, const cr_selection *selection)
{
    uint16_t previous = session[selection->kept[0]];
    uint16_t number = 0;

    for (size_t i = 0; i < selection->count; i++) {
        const uint16_t old = session[selection->kept[i]];
        number = (uint16_t)(number + (old != previous));
        previous = old;
        session[i] = number;
    }
}

caprecap_status cr_keep_selection(cr_reader *reader, const cr_selection *selection)
{
    caprecap_dataset *data = reader->data;
    caprecap_status status = CAPRECAP_OK;
    size_t *place = cr_alloc(&reader->arena, selection->before, sizeof *place);

    if (place == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t j = 0, i = 0; j < selection->before; j++) {
        place[j] = i < selection->count && selection->kept[i] == j ? i++ : CR_NONE;
    }
    for (size_t i = 0; cr_has_pairs(data) && i < data->history_count; i++) {
        trim_pairs(data, &data->histories[i], selection);
    }
    keep_histories(reader, place);
    for (size_t c = 0; c < data->covariate_count; c++) {
        if (data->covariates[c].levels != NULL && !drop_unused_levels(reader, &data->covariates[c])) {
            return CAPRECAP_ERROR_MEMORY;
        }
    }
    for (size_t group = 0; data->counts != NULL && group < data->groups; group++) {
        keep_first_rows(&data->counts[group], selection->count);
    }
    for (size_t c = 0; status == CAPRECAP_OK && c < data->occasion_covariate_count; c++) {
        status = keep_values(reader, selection, &data->occasion_covariates[c]);
    }
    keep_times(data, selection);
    if (data->session != NULL) {
        keep_sessions(data->session, selection);
    }
    return status != CAPRECAP_OK ? status : cr_renumber_runs(reader, selection);
}
