/* A study's tables and warnings, from its ledger. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/cite.h"
#include "analysis/study_ledger.h"
#include "core/number.h"
#include "core/words.h"
#include "methods/method.h"

typedef struct report {
    caprecap_result *result;
    const cr_study_frame *frame;
    cr_ledger *ledger;
    double replicates;
    bool drops_boundary;
    size_t seen_count; /* The rows that some fit gave. Any after them stand in for fits that always failed. */
    const cr_ledger_row **order;
    unsigned keys; /* That any row has. */
} report;

static int compare_numbers(double a, double b)
{
    return (a > b) - (a < b);
}

static int compare_rows(const void *first, const void *second)
{
    const cr_ledger_row *a = *(const cr_ledger_row *const *)first;
    const cr_ledger_row *b = *(const cr_ledger_row *const *)second;
    const int orders[] = {
        compare_numbers(a->key.pair, b->key.pair),
        compare_numbers(a->quantity, b->quantity),
        strcmp(a->key.name, b->key.name),
    };

    for (size_t i = 0; i < CR_COUNT(orders); i++) {
        if (orders[i] != 0) {
            return orders[i];
        }
    }
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        const int order = key < CR_TEXT_KEYS ? strcmp(a->key.text[key], b->key.text[key])
                                             : compare_numbers((double)cr_ledger_number(&a->key, key),
                                                               (double)cr_ledger_number(&b->key, key));
        if (order != 0) {
            return order;
        }
    }
    return 0;
}

/* Gives a fit that never got as far as its estimates one row, in which to count the failures. */
static void add_stand_in(report *r, size_t pair)
{
    cr_arena *arena = &r->ledger->arena;
    const cr_list words = cr_split(arena, r->frame->fits[pair % r->frame->fit_count], " \t\r\n");
    const cr_method *method = NULL;
    cr_ledger_key key = {.pair = (uint32_t)pair};
    const bool is_known = words.count > 0 && cr_method_find(words.items[0], &method, NULL) == CAPRECAP_OK;
    const cr_list names = cr_split(arena, is_known && *method->estimates != '\0' ? method->estimates : "N", ", ");

    for (size_t i = 0; i < names.count; i++) {
        if (i == 0 || cr_meaning_of(NULL, names.items[i]).priority == CR_FOREMOST) {
            key = (cr_ledger_key){.pair = (uint32_t)pair};
            snprintf(key.name, sizeof key.name, "%s", names.items[i]);
        }
    }
    cr_ledger_find(r->ledger, &key);
}

static bool order_rows(report *r)
{
    cr_ledger *ledger = r->ledger;
    bool *has_rows = cr_alloc(&ledger->arena, ledger->pair_count, sizeof *has_rows);

    r->seen_count = ledger->keys.count;
    for (size_t row = 0; has_rows != NULL && row < r->seen_count; row++) {
        has_rows[ledger->rows[row].key.pair] = true;
        r->keys |= cr_ledger_keys(&ledger->rows[row].key);
    }
    for (size_t pair = 0; has_rows != NULL && pair < ledger->pair_count; pair++) {
        if (!has_rows[pair]) {
            add_stand_in(r, pair);
        }
    }
    r->order = cr_alloc(&ledger->arena, ledger->keys.count, sizeof(const cr_ledger_row *));
    if (r->order == NULL || ledger->arena.failed) {
        return false;
    }
    for (size_t row = 0; row < ledger->keys.count; row++) {
        r->order[row] = &ledger->rows[row];
    }
    qsort((void *)r->order, ledger->keys.count, sizeof(const cr_ledger_row *), compare_rows);
    return true;
}

static caprecap_table *add_pair_row(const report *r, const char *name, size_t pair)
{
    caprecap_table *table = cr_result_add_row(r->result, name);
    const size_t scenario = pair / r->frame->fit_count;

    cr_set_integer(table, "scenario", (double)(scenario + 1));
    cr_set_text(table, "fit", r->frame->fits[pair % r->frame->fit_count]);
    return table;
}

static void set_key(const report *r, caprecap_table *table, const cr_ledger_key *row)
{
    static const cr_key order[] = {CR_OCCASION, CR_SESSION, CR_COHORT, CR_STATE, CR_TO, CR_CLASS, CR_GROUP};
    const cr_row_keys keys = cr_ledger_row_keys(row);

    cr_set_text(table, "name", row->name);
    for (const cr_key *key = order; key < order + CR_COUNT(order); key++) {
        if (*key < CR_TEXT_KEYS && (r->keys >> *key & 1) != 0) {
            cr_set_text(table, cr_keys[*key].column, keys.text[*key]);
        } else if (*key == CR_OCCASION || (r->keys >> *key & 1) != 0) {
            cr_set_integer(table, cr_keys[*key].column, keys.number[*key]);
        }
    }
}

static double mean_of(const cr_ledger_row *row, size_t sum, size_t count)
{
    return row->counts[count] > 0 ? cr_sum_value(&row->sums[sum]) / row->counts[count] : NAN;
}

/* What is left within the rounding of the squares is no spread. */
static double deviation_of(const cr_ledger_row *row)
{
    const double n = row->counts[CR_USED];
    const double mean = mean_of(row, CR_SUM_ESTIMATE, CR_USED);
    const double mean_square = mean_of(row, CR_SUM_SQUARE, CR_USED);
    const double spread = mean_square - mean * mean;

    return n < 2 ? NAN : spread <= 2e-15 * mean_square ? 0 : sqrt(spread * n / (n - 1));
}

static double bias_of_all(const cr_ledger_row *row)
{
    const double used_error = cr_sum_value(&row->sums[CR_SUM_ESTIMATE]) - cr_sum_value(&row->sums[CR_SUM_TRUTH]);
    const double count = row->counts[CR_USED] + row->left_out;

    return count > 0 ? (used_error + cr_sum_value(&row->left_out_error)) / count : NAN;
}

static void add_summary(const report *r, const cr_ledger_row *row)
{
    caprecap_table *table = add_pair_row(r, "summary", row->key.pair);
    const bool judged = !isnan(row->expected);
    const double used = row->counts[CR_USED];
    const double with_limits = row->counts[CR_WITH_LIMITS];
    const double boundary = r->ledger->pairs[row->key.pair].boundary;
    const double estimate = mean_of(row, CR_SUM_ESTIMATE, CR_USED);
    const double truth = mean_of(row, CR_SUM_TRUTH, CR_USED);

    set_key(r, table, &row->key);
    cr_set_number(table, "truth", row->expected + (used > 0 ? truth : 0));
    cr_set_number(table, "mean", (judged ? row->expected : 0) + estimate);
    cr_set_number(table, "bias", judged ? estimate - truth : NAN);
    cr_set_number(table, "sd", deviation_of(row));
    cr_set_number(table, "rmse", judged ? sqrt(mean_of(row, CR_SUM_SQUARED_ERROR, CR_USED)) : NAN);
    cr_set_number(table, "mean_se", mean_of(row, CR_SUM_SE, CR_WITH_SE));
    cr_set_number(table, "coverage", judged && with_limits > 0 ? row->counts[CR_COVERED] / with_limits : NAN);
    cr_set_integer(table, "used", used);
    cr_set_integer(table, "boundary", boundary);
    cr_set_integer(table, "failed", r->replicates - used - (r->drops_boundary ? boundary : 0));
    cr_set_integer(table, "with_limits", with_limits);
    cr_set_integer(table, "covered", judged ? row->counts[CR_COVERED] : NAN);
    cr_set_number(table, "bias_all", !judged ? NAN : row->left_out == 0 ? estimate - truth : bias_of_all(row));
    cr_set_integer(table, "estimated", used + row->left_out);
}

static void add_sums(const report *r, const cr_ledger_row *row)
{
    caprecap_table *table = add_pair_row(r, "sums", row->key.pair);

    set_key(r, table, &row->key);
    cr_set_number(table, "expected", row->expected);
    for (size_t i = 0; i < CR_LEDGER_COUNTS; i++) {
        cr_set_integer(table, cr_ledger_count_names[i], row->counts[i]);
    }
    for (size_t i = 0; i < CR_LEDGER_SUMS; i++) {
        cr_set_text(table, cr_ledger_sum_names[i], cr_sum_write(&row->sums[i]).text);
    }
    cr_set_integer(table, "left_out", row->left_out);
    cr_set_text(table, "left_out_error", cr_sum_write(&row->left_out_error).text);
}

static void add_pairs(const report *r)
{
    for (size_t pair = 0; pair < r->ledger->pair_count; pair++) {
        const cr_ledger_pair *counts = &r->ledger->pairs[pair];
        caprecap_table *table = add_pair_row(r, "fits", pair);
        cr_set_integer(table, "boundary", counts->boundary);
        cr_set_integer(table, "failed", counts->failed);
        cr_set_integer(table, "first_failed", counts->failed > 0 ? counts->first_failed : NAN);
        cr_set_text(table, "reason", counts->failed > 0 ? counts->reason : NULL);
    }
}

static int compare_entries(const void *first, const void *second)
{
    const cr_ledger_entry *a = first;
    const cr_ledger_entry *b = second;

    return a->row != b->row ? (a->row > b->row) - (a->row < b->row) : compare_numbers(a->replicate, b->replicate);
}

/* `next` is where the row's entries go on, in the sorted list. */
static void add_replicate(const report *r, const cr_ledger_row *row, double replicate, size_t *next)
{
    const cr_ledger *ledger = r->ledger;
    const size_t number = (size_t)(row - ledger->rows);
    const cr_ledger_entry absent = {.truth = NAN, .estimate = cr_undefined(NULL)};
    const bool present = next[number] < ledger->entry_count && ledger->entries[next[number]].row == number &&
                         ledger->entries[next[number]].replicate == replicate;
    const cr_ledger_entry *entry = present ? &ledger->entries[next[number]++] : &absent;
    caprecap_table *table = add_pair_row(r, "replicates", row->key.pair);

    cr_set_integer(table, "replicate", replicate);
    set_key(r, table, &row->key);
    cr_set_number(table, "truth", entry->truth);
    cr_set_number(table, "estimate", entry->estimate.value);
    cr_set_number(table, "se", entry->estimate.se);
    cr_set_number(table, "lower", entry->estimate.lower);
    cr_set_number(table, "upper", entry->estimate.upper);
    cr_set_text(table, "status", present ? cr_verdict_name(entry->estimate.status) : "failed");
    cr_set_boolean(table, "used", entry->used);
}

/* Every replicate gets a row for each of the summary's, whether or not its fit gave one. */
static void add_replicates(const report *r)
{
    cr_ledger *ledger = r->ledger;
    size_t *next = cr_alloc(&ledger->arena, ledger->keys.count, sizeof *next);

    if (next == NULL) {
        return;
    }
    if (ledger->entry_count > 0) {
        qsort(ledger->entries, ledger->entry_count, sizeof *ledger->entries, compare_entries);
    }
    for (size_t i = ledger->entry_count; i-- > 0;) {
        next[ledger->entries[i].row] = i;
    }
    for (size_t start = 0, end = 0; start < ledger->keys.count; start = end) {
        while (end < ledger->keys.count && r->order[end]->key.pair == r->order[start]->key.pair) {
            end++;
        }
        for (const cr_range *range = r->frame->ranges; range < r->frame->ranges + r->frame->range_count; range++) {
            for (uint64_t number = (uint64_t)range->first; number <= (uint64_t)range->last; number++) {
                for (size_t i = start; i < end; i++) {
                    add_replicate(r, r->order[i], (double)number, next);
                }
            }
        }
    }
}

static void warn_of_fit(const report *r, size_t fit)
{
    const size_t fits = r->frame->fit_count;
    const size_t scenarios = r->ledger->pair_count / fits;
    const cr_digits total = cr_shown(r->replicates * (double)scenarios);
    size_t first = CR_NONE;
    double failed = 0;

    for (size_t pair = fit; pair < r->ledger->pair_count; pair += fits) {
        failed += r->ledger->pairs[pair].failed;
        first = first == CR_NONE && failed > 0 ? pair : first;
    }
    if (first != CR_NONE) {
        const cr_ledger_pair *example = &r->ledger->pairs[first];
        cr_warn(&r->result->warnings, CR_REPLICATES_FAILED,
                "'%s' failed in %s of %s replicates, as in replicate %s of scenario %zu: %s", r->frame->fits[fit],
                cr_shown(failed).text, total.text, cr_shown(example->first_failed).text, first / fits + 1,
                example->reason != NULL ? example->reason : "no reason is known");
    }
}

static void add_warnings(const report *r)
{
    const cr_study_frame *frame = r->frame;
    cr_warnings *warnings = &r->result->warnings;
    double most = 0;

    if (frame->range_count > 1) {
        cr_warn(warnings, CR_STUDY_INCOMPLETE,
                "replicates %s to %s are missing%s; run and merge them to complete the study",
                cr_shown(frame->ranges[0].last + 1).text, cr_shown(frame->ranges[1].first - 1).text,
                frame->range_count > 2 ? ", among others" : "");
    } else if (!frame->complete) {
        cr_warn(warnings, CR_STUDY_INCOMPLETE,
                "the study was stopped after replicate %s, and these figures cover what was done; to go on, run it "
                "with --first-replicate %s and merge the two",
                cr_shown(frame->ranges[0].last).text, cr_shown(frame->ranges[0].last + 1).text);
    }
    for (size_t fit = 0; fit < frame->fit_count; fit++) {
        warn_of_fit(r, fit);
    }
    for (size_t pair = 0; pair < r->ledger->pair_count; pair++) {
        most = fmax(most, r->ledger->pairs[pair].boundary);
    }
    if (r->drops_boundary && most > 0.1 * r->replicates) {
        cr_warn(warnings, CR_BOUNDARY_ESTIMATE,
                "up to %s of a fit's %s replicates had %s at 0 or 1 and are left out, which can make "
                "the method look better or worse than it is; see the bias over all replicates, or give --boundary keep",
                cr_shown(most).text, cr_shown(r->replicates).text,
                caprecap_result_table(r->result, "quantities") != NULL ? "a probability" : "phi or p");
    }
}

void cr_report_study(caprecap_result *result, const cr_study_frame *frame, cr_ledger *ledger)
{
    report r = {.result = result, .frame = frame, .ledger = ledger};

    r.drops_boundary = !cr_same(caprecap_result_text(result, "boundary"), "keep");
    for (size_t i = 0; i < frame->range_count; i++) {
        r.replicates += frame->ranges[i].last - frame->ranges[i].first + 1;
    }
    cr_set_integer(result->info, "first_replicate", frame->ranges[0].first);
    cr_set_integer(result->info, "replicate_count", r.replicates);
    cr_set_boolean(result->info, "complete", frame->complete);
    if (order_rows(&r)) {
        for (size_t i = 0; i < ledger->keys.count; i++) {
            add_summary(&r, r.order[i]);
        }
        add_pairs(&r);
        if (ledger->keeps_entries) {
            add_replicates(&r);
        }
        for (size_t i = 0; i < frame->range_count; i++) {
            caprecap_table *table = cr_result_add_row(result, "ranges");
            cr_set_integer(table, "first", frame->ranges[i].first);
            cr_set_integer(table, "last", frame->ranges[i].last);
        }
        for (size_t i = 0; i < ledger->keys.count; i++) {
            if ((size_t)(r.order[i] - ledger->rows) < r.seen_count) {
                add_sums(&r, r.order[i]);
            }
        }
        for (size_t i = 0; i < frame->fit_count; i++) {
            cr_cite_method(result, frame->fits[i]);
        }
        add_warnings(&r);
    }
    result->arena.failed |= ledger->arena.failed;
}
