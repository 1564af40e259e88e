/* caprecap_study_merge(): reads studies back into one ledger. A part may come from a file, so nothing is trusted. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/study_ledger.h"
#include "core/error.h"
#include "core/number.h"
#include "core/words.h"

static const char *const settings[] = {"seed", "level", "against", "boundary"};

typedef struct merger {
    size_t count;
    const caprecap_result *const *parts;
    const caprecap_result *current; /* The part that is being read. */
    size_t scenario_count;
    cr_study_frame frame;
    cr_ledger ledger;
    caprecap_error **error;
} merger;

static size_t row_count(const caprecap_result *part, const char *table)
{
    return caprecap_table_row_count(caprecap_result_table(part, table));
}

static bool is_whole(double value, double least, double most)
{
    return value >= least && value <= most && value == floor(value);
}

static caprecap_status fail_damaged(const merger *m, size_t part, const char *table)
{
    return cr_fail(m->error, CR_DAMAGED_FILE,
                   "part %zu: the table '%s' is missing or damaged; merge the whole JSON that the study gave", part + 1,
                   table);
}

static bool same_column(const caprecap_table *a, const caprecap_table *b, const char *column)
{
    for (size_t row = 0; row < a->rows; row++) {
        const double x = cr_get_number(a, column, row);
        const double y = cr_get_number(b, column, row);
        if (!cr_same(cr_get_text(a, column, row), cr_get_text(b, column, row)) || (x != y && !(isnan(x) && isnan(y)))) {
            return false;
        }
    }
    return a->rows == caprecap_table_row_count(b);
}

/* In all the columns of the first. */
static bool agrees_with(const caprecap_table *a, const caprecap_table *b)
{
    for (size_t i = 0; i < a->column_count; i++) {
        if (!same_column(a, b, a->columns[i].name)) {
            return false;
        }
    }
    return true;
}

static bool are_of_one_release(const caprecap_result *a, const caprecap_result *b)
{
    return cr_same(caprecap_result_text(a, "version"), caprecap_result_text(b, "version"));
}

/* In words; NULL if they are of one study. */
static const char *difference(const caprecap_result *a, const caprecap_result *b)
{
    const caprecap_table *scenarios = caprecap_result_table(a, "scenarios");
    const caprecap_table *others = caprecap_result_table(b, "scenarios");

    for (size_t i = 0; i < CR_COUNT(settings); i++) {
        if (!same_column(caprecap_result_table(a, "info"), caprecap_result_table(b, "info"), settings[i])) {
            return settings[i];
        }
    }
    if (!agrees_with(scenarios, others) || !agrees_with(others, scenarios)) {
        return "scenarios";
    }
    return same_column(caprecap_result_table(a, "fits"), caprecap_result_table(b, "fits"), "fit") ? NULL : "fits";
}

static caprecap_status check_part(const merger *m, size_t part)
{
    static const char *const tables[] = {"scenarios", "fits", "ranges"};

    if (!cr_same(caprecap_result_text(m->parts[part], "kind"), "study")) {
        return cr_fail(m->error, CR_NOT_MERGEABLE, "part %zu is not the result of a study; only those can be merged",
                       part + 1);
    }
    for (size_t i = 0; i < CR_COUNT(tables); i++) {
        if (row_count(m->parts[part], tables[i]) == 0) {
            return fail_damaged(m, part, tables[i]);
        }
    }
    const char *differs = difference(m->parts[0], m->parts[part]);
    return differs == NULL ? CAPRECAP_OK
                           : cr_fail(m->error, CR_NOT_MERGEABLE,
                                     "parts 1 and %zu are of different studies, since they differ in '%s'; run each "
                                     "range with the same settings but for --first-replicate and --replicates",
                                     part + 1, differs);
}

static caprecap_status read_fits(merger *m)
{
    const caprecap_table *pairs = caprecap_result_table(m->parts[0], "fits");
    bool all_kept = true;

    m->scenario_count = row_count(m->parts[0], "scenarios");
    m->frame.fit_count = pairs->rows / m->scenario_count;
    m->frame.fits = caprecap_table_texts(pairs, "fit");
    for (size_t pair = 0; pair < pairs->rows; pair++) {
        if (pairs->rows % m->scenario_count != 0 || m->frame.fits == NULL || m->frame.fits[pair] == NULL) {
            return fail_damaged(m, 0, "fits");
        }
    }
    for (size_t part = 0; part < m->count; part++) {
        all_kept &= row_count(m->parts[part], "replicates") > 0;
    }
    return cr_ledger_init(&m->ledger, pairs->rows, all_kept) ? CAPRECAP_OK : cr_fail_memory(m->error);
}

static int compare_ranges(const void *first, const void *second)
{
    const cr_range *a = first;
    const cr_range *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

/* The whole is complete if it has no gap, and whichever part ends it was not stopped. */
static caprecap_status list_ranges(merger *m, cr_range **ranges, size_t *count)
{
    size_t capacity = 0;
    double end = 0;

    for (size_t part = 0; part < m->count; part++) {
        const caprecap_table *table = caprecap_result_table(m->parts[part], "ranges");
        double replicates = 0;
        if (!cr_grow(&m->ledger.arena, ranges, &capacity, *count + table->rows, sizeof **ranges)) {
            return cr_fail_memory(m->error);
        }
        for (size_t row = 0; row < table->rows; row++) {
            const cr_range range = {cr_get_number(table, "first", row), cr_get_number(table, "last", row)};
            replicates += range.last - range.first + 1;
            if (!is_whole(range.first, 1, range.last) || !is_whole(range.last, 1, CR_LAST_REPLICATE) ||
                (m->ledger.keeps_entries && replicates > (double)row_count(m->parts[part], "replicates"))) {
                return fail_damaged(m, part, "ranges");
            }
            if (range.last > end) {
                end = range.last;
                m->frame.complete = table->rows > 1 || caprecap_result_number(m->parts[part], "complete") == 1;
            }
            (*ranges)[(*count)++] = range;
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status read_ranges(merger *m)
{
    cr_range *ranges = NULL;
    size_t count = 0;
    size_t last = 0;

    const caprecap_status status = list_ranges(m, &ranges, &count);
    if (status != CAPRECAP_OK || ranges == NULL) {
        return status;
    }
    qsort(ranges, count, sizeof *ranges, compare_ranges);
    for (size_t i = 1; i < count; i++) {
        if (ranges[i].first <= ranges[last].last) {
            return cr_fail(m->error, CR_NOT_MERGEABLE,
                           "the parts overlap: replicate %s is in two of them; give each range its own "
                           "--first-replicate, and merge it once",
                           cr_shown(ranges[i].first).text);
        }
        if (ranges[i].first > ranges[last].last + 1) {
            ranges[++last].first = ranges[i].first;
        }
        ranges[last].last = ranges[i].last;
    }
    m->frame.ranges = ranges;
    m->frame.range_count = last + 1;
    m->frame.complete &= last == 0;
    return CAPRECAP_OK;
}

/* False if the row names no scenario and fit of the study. */
static bool read_key(const merger *m, const caprecap_table *table, size_t row, cr_ledger_key *key)
{
    const cr_ledger_columns columns = cr_ledger_columns_of(table);
    const double scenario = cr_get_number(table, "scenario", row);

    for (size_t fit = 0; fit < m->frame.fit_count && is_whole(scenario, 1, (double)m->scenario_count); fit++) {
        if (cr_same(m->frame.fits[fit], cr_get_text(table, "fit", row))) {
            *key = cr_ledger_key_at(&columns, row, ((size_t)scenario - 1) * m->frame.fit_count + fit);
            return true;
        }
    }
    return false;
}

static bool read_pair(merger *m, const caprecap_table *table, size_t row)
{
    const cr_ledger_pair pair = {cr_get_number(table, "boundary", row), cr_get_number(table, "failed", row),
                                 cr_get_number(table, "first_failed", row), cr_get_text(table, "reason", row)};

    cr_ledger_add_pair(&m->ledger, row, &pair);
    return is_whole(pair.boundary, 0, CR_LAST_REPLICATE) && is_whole(pair.failed, 0, CR_LAST_REPLICATE);
}

/* Release 1.0 kept no sums of the replicates that it left out, so they are known only if there were none. */
static bool read_left_out(const merger *m, const caprecap_table *table, size_t row, cr_ledger_row *added)
{
    if (caprecap_table_column_type(table, "left_out") == CAPRECAP_TYPE_NONE) {
        const bool kept = cr_same(caprecap_result_text(m->current, "boundary"), "keep");
        const double boundary = cr_get_number(caprecap_result_table(m->current, "fits"), "boundary", added->key.pair);
        added->left_out = kept || boundary == 0 ? 0 : NAN;
        return true;
    }
    added->left_out = cr_get_number(table, "left_out", row);
    return (isnan(added->left_out) || is_whole(added->left_out, 0, CR_LAST_REPLICATE)) &&
           cr_sum_read(&added->left_out_error, cr_get_text(table, "left_out_error", row));
}

static bool read_sums(merger *m, const caprecap_table *table, size_t row)
{
    cr_ledger_row added = {.expected = cr_get_number(table, "expected", row)};
    bool sound = read_key(m, table, row, &added.key) && read_left_out(m, table, row, &added);

    for (size_t i = 0; i < CR_LEDGER_COUNTS; i++) {
        added.counts[i] = cr_get_number(table, cr_ledger_count_names[i], row);
        sound &= is_whole(added.counts[i], 0, CR_LAST_REPLICATE);
    }
    for (size_t i = 0; i < CR_LEDGER_SUMS; i++) {
        sound &= cr_sum_read(&added.sums[i], cr_get_text(table, cr_ledger_sum_names[i], row));
    }
    if (sound) {
        cr_ledger_add_row(&m->ledger, &added);
    }
    return sound;
}

static bool read_entry(merger *m, const caprecap_table *table, size_t row)
{
    cr_ledger_key key;

    if (!m->ledger.keeps_entries || cr_same(cr_get_text(table, "status", row), "failed")) {
        return true;
    }
    cr_ledger_entry entry = {
        .row = read_key(m, table, row, &key) ? cr_index_find(&m->ledger.keys, &key, sizeof key) : CR_NONE,
        .replicate = cr_get_number(table, "replicate", row),
        .truth = cr_get_number(table, "truth", row),
        .estimate = cr_get_estimate(table, row),
        .used = cr_get_number(table, "used", row) == 1,
    };
    if (!isnan(entry.estimate.lower) && isnan(entry.estimate.upper)) { /* JSON has no infinity. */
        entry.estimate.upper = INFINITY;
    }
    cr_ledger_keep(&m->ledger, entry);
    return entry.row != CR_NONE && is_whole(entry.replicate, 1, CR_LAST_REPLICATE);
}

static caprecap_status read_part(merger *m, size_t part)
{
    static const struct {
        const char *name;
        bool (*read)(merger *m, const caprecap_table *table, size_t row);
    } tables[] = {{"fits", read_pair}, {"sums", read_sums}, {"replicates", read_entry}};
    const caprecap_table *summary = caprecap_result_table(m->parts[part], "summary");

    m->current = m->parts[part];
    for (size_t row = 0; row < caprecap_table_row_count(summary); row++) {
        if (cr_get_number(summary, "used", row) > 0 && row_count(m->parts[part], "sums") == 0) {
            return fail_damaged(m, part, "sums");
        }
    }
    for (size_t i = 0; i < CR_COUNT(tables); i++) {
        const caprecap_table *table = caprecap_result_table(m->parts[part], tables[i].name);
        for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
            const bool sound = tables[i].read(m, table, row);
            if (m->ledger.arena.failed || !sound) {
                return m->ledger.arena.failed ? cr_fail_memory(m->error) : fail_damaged(m, part, tables[i].name);
            }
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status read_parts(merger *m)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t part = 0; part < m->count && status == CAPRECAP_OK; part++) {
        status = m->parts[part] == NULL ? cr_fail_null(m->error, "caprecap_study_merge", "parts") : check_part(m, part);
    }
    if (status == CAPRECAP_OK) {
        status = read_fits(m);
    }
    if (status == CAPRECAP_OK) {
        status = read_ranges(m);
    }
    for (size_t part = 0; part < m->count && status == CAPRECAP_OK; part++) {
        status = read_part(m, part);
    }
    return status;
}

static void report_whole(merger *m, caprecap_result *whole)
{
    const caprecap_result *first = m->parts[0];

    cr_set_integer(whole->info, "seed", caprecap_result_number(first, "seed"));
    cr_set_number(whole->info, "level", caprecap_result_number(first, "level"));
    cr_set_text(whole->info, "against", caprecap_result_text(first, "against"));
    cr_set_text(whole->info, "boundary", caprecap_result_text(first, "boundary"));
    cr_result_copy_table(whole, caprecap_result_table(first, "scenarios"));
    cr_add_meanings(whole, caprecap_result_table(first, "quantities"), first);
    cr_report_study(whole, &m->frame, &m->ledger);
    for (size_t part = 1; part < m->count; part++) {
        if (!are_of_one_release(first, m->parts[part])) {
            cr_warn(&whole->warnings, CR_MIXED_RELEASES,
                    "the parts were run by different releases, whose estimates or limits differ where a fault was "
                    "mended; to be sure, run the older ones again");
        }
    }
    for (size_t part = 0; part < m->count && !m->ledger.keeps_entries; part++) {
        if (row_count(m->parts[part], "replicates") > 0) {
            cr_warn(&whole->warnings, CR_TABLE_NOT_SHOWN,
                    "only some parts kept their replicates, so the whole has no table of them");
        }
    }
}

caprecap_status caprecap_study_merge(size_t count, const caprecap_result *const *parts, caprecap_result **result,
                                     caprecap_error **error)
{
    merger m = {.count = count, .parts = parts, .error = error};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (count == 0 || parts == NULL) {
        return cr_fail(error, CR_BAD_ARGUMENT, "there is nothing to merge; give the results of studies");
    }
    const caprecap_status status = read_parts(&m);
    caprecap_result *whole = status == CAPRECAP_OK ? cr_result_new("study") : NULL;
    if (whole != NULL) {
        report_whole(&m, whole);
    }
    cr_arena_free(&m.ledger.arena);
    if (status == CAPRECAP_OK && whole != NULL && caprecap_result_text(parts[0], "report_title") != NULL) {
        cr_set_text(whole->info, "report_title", caprecap_result_text(parts[0], "report_title"));
    }
    return cr_result_finish(whole, status, result, error);
}
