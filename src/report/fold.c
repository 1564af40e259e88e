#include "report/fold.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "report/rounding.h"

/* What tells rows apart, from the slowest to change to the fastest. */
enum { NAME, FIT, GROUP, AT = GROUP + CR_TEXT_KEYS, COHORT, OCCASION = COHORT + CR_OCCASION - CR_COHORT, KEY_COUNT };

static cr_key_spec key_at(size_t key)
{
    return key == NAME  ? (cr_key_spec){"name", "Quantity", NULL}
           : key == FIT ? (cr_key_spec){"fit", "Model", NULL}
           : key == AT  ? (cr_key_spec){"at", "At", NULL}
                        : cr_keys[key < AT ? key - GROUP : key - COHORT + CR_COHORT];
}

/* The key of an entry that stands for every group, class, state or cohort. One that has no such key has INFINITY. */
static const double EACH = -1;

typedef struct entry {
    double keys[KEY_COUNT]; /* A text counts as its place in the order of first appearance. */
    size_t row;
    bool by_age; /* Its last key counts the occasions since first capture. */
} entry;

typedef struct table_view {
    cr_display *display;
    cr_arena *arena;
    const caprecap_table *table;
    const cr_row_style *style;
} table_view;

static int compare_entries(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;

    for (size_t key = 0; key < KEY_COUNT; key++) {
        if (a->keys[key] != b->keys[key]) {
            return a->keys[key] < b->keys[key] ? -1 : 1;
        }
    }
    return (a->row > b->row) - (a->row < b->row);
}

static entry *sorted_entries(const table_view *view, size_t first, size_t count)
{
    entry *entries = cr_alloc(view->arena, count, sizeof *entries);

    for (size_t key = 0; entries != NULL && key < KEY_COUNT; key++) {
        cr_index seen = {.arena = view->arena};
        for (size_t i = 0; i < count; i++) {
            const char *text = cr_get_text(view->table, key_at(key).column, first + i);
            const double number = cr_get_number(view->table, key_at(key).column, first + i);
            entries[i].keys[key] = text != NULL    ? (double)cr_index_add(&seen, text, strlen(text))
                                   : isnan(number) ? INFINITY
                                                   : number;
            entries[i].row = first + i;
        }
    }
    if (entries != NULL) {
        qsort(entries, count, sizeof *entries, compare_entries);
    }
    return entries;
}

/* The number of entries at the start that agree in all keys up to and including this one. */
static size_t block_length(const entry *entries, size_t count, size_t last_key)
{
    for (size_t length = 1; length < count; length++) {
        for (size_t key = 0; key <= last_key; key++) {
            if (entries[length].keys[key] != entries[0].keys[key]) {
                return length;
            }
        }
    }
    return count;
}

static bool is_key(const char *column)
{
    for (size_t key = 0; key < KEY_COUNT; key++) {
        if (strcmp(key_at(key).column, column) == 0) {
            return true;
        }
    }
    return strcmp(column, "label") == 0; /* It goes with the occasion. */
}

/* Equal but for rounding errors. */
static bool same_cell(const cr_column *column, size_t a, size_t b)
{
    if (column->type == CAPRECAP_TYPE_TEXT) {
        return cr_same(column->texts[a], column->texts[b]);
    }
    const double x = column->numbers[a];
    const double y = column->numbers[b];
    return x == y || (isnan(x) && isnan(y)) || fabs(x - y) <= 1e-9 * fmin(fabs(x), fabs(y));
}

static bool same_estimate(const caprecap_table *table, size_t a, size_t b)
{
    for (size_t i = 0; i < table->column_count; i++) {
        if (!same_cell(&table->columns[i], a, b) && !is_key(table->columns[i].name)) {
            return false;
        }
    }
    return true;
}

/* Makes one entry of those that differ only in this key, if all such have the same estimate. Returns the new count. */
static size_t merge(const table_view *view, entry *entries, size_t count, size_t key, bool by_age)
{
    bool possible = true;
    size_t kept = 0;

    for (size_t i = 0; i < count; i++) {
        possible &= isfinite(entries[i].keys[key]) && entries[i].keys[key] != EACH;
    }
    entry *merged = possible ? cr_alloc(view->arena, count, sizeof *merged) : NULL;
    if (merged == NULL) {
        return count;
    }
    for (size_t i = 0; i < count; i++) {
        merged[i] = entries[i];
        merged[i].keys[OCCASION] -= by_age ? entries[i].keys[COHORT] : 0;
        merged[i].keys[key] = EACH;
        merged[i].by_age = by_age;
    }
    qsort(merged, count, sizeof *merged, compare_entries);
    const size_t first_length = block_length(merged, count, OCCASION);
    for (size_t i = 0, length = 0; i < count; i += length) {
        length = block_length(merged + i, count - i, OCCASION);
        for (size_t j = 1; j < length; j++) {
            possible &= same_estimate(view->table, merged[i].row, merged[i + j].row);
        }
        possible &= key == COHORT || length == first_length; /* Late cohorts lack early rows, but no group may. */
        merged[kept++] = merged[i];
    }
    if (!possible || kept == count) {
        return count;
    }
    memcpy(entries, merged, kept * sizeof *entries);
    return kept;
}

/* Merges the entries of one quantity, model by model. Returns the new count. */
static size_t merge_all(const table_view *view, entry *entries, size_t count)
{
    size_t kept = 0;

    for (size_t i = 0, length = 0; i < count; i += length) {
        length = block_length(entries + i, count - i, FIT);
        size_t left = merge(view, entries + i, length, GROUP, false);
        left = merge(view, entries + i, left, GROUP + CR_CLASS, false);
        left = merge(view, entries + i, left, GROUP + CR_STATE, false);
        left = merge(view, entries + i, left, COHORT, false);
        left = merge(view, entries + i, left, COHORT, true);
        memmove(entries + kept, entries + i, left * sizeof *entries);
        kept += left;
    }
    return kept;
}

/* Limits stand in for a standard error that is missing. */
static double spread_of(const table_view *view, size_t row)
{
    const caprecap_table *table = view->table;
    const double se = cr_get_number(table, view->style->spread, row);

    return se > 0 ? se : (cr_get_number(table, "upper", row) - cr_get_number(table, "lower", row)) / 4;
}

/* The median over a quantity's rows, so that its column is even. */
static int usual_decimals(const table_view *view, cr_scale scale, const entry *entries, size_t count)
{
    enum { MOST = 20 };
    size_t counts[MOST + 1] = {0};
    size_t total = 0;

    for (int pass = 0; pass < 2 && total == 0; pass++) { /* Rows without a spread count only if all are so. */
        for (size_t i = 0; i < count; i++) {
            const double spread = spread_of(view, entries[i].row);
            const double estimate = cr_get_number(view->table, view->style->value, entries[i].row);
            if (pass == 0 ? spread > 0 && isfinite(spread) : !isnan(estimate)) {
                const int decimals = cr_estimate_decimals(scale, estimate, spread);
                counts[decimals < MOST ? decimals : MOST]++;
                total++;
            }
        }
    }
    int median = 0;
    for (size_t below = counts[0]; 2 * below < total;) {
        below += counts[++median];
    }
    return median;
}

/* A row that is far more precise than the others keeps two digits of its standard error. */
static int row_decimals(const table_view *view, cr_scale scale, size_t row, int usual)
{
    const double spread = cr_get_number(view->table, view->style->spread, row);
    const int least = scale == CR_ANIMALS ? spread > 0 && spread < 10 : cr_decimals_for(spread, 2);

    return least > usual ? least : usual;
}

static const char *key_text(const table_view *view, const entry *at, size_t key)
{
    const double number = cr_get_number(view->table, key_at(key).column, at->row);

    if (at->keys[key] == EACH || (key == FIT && !view->style->shows_fit)) {
        return key >= GROUP && key < AT ? "(each)" : NULL;
    }
    return isnan(number) ? cr_get_text(view->table, key_at(key).column, at->row)
                         : cr_string(view->arena, cr_shown(number).text);
}

/* The number of entries at the start that differ only in being at one occasion after another. */
static size_t run_length(const table_view *view, const entry *entries, size_t count)
{
    size_t length = 1;

    while (length < count && block_length(entries + length - 1, 2, OCCASION - 1) == 2 &&
           entries[length].keys[OCCASION] - entries[length - 1].keys[OCCASION] == 1 &&
           same_estimate(view->table, entries[0].row, entries[length].row)) {
        length++;
    }
    return length;
}

static const char *in_words(cr_arena *arena, const cr_meaning *meaning)
{
    return meaning->words == NULL ? meaning->name : cr_format(arena, "%s (%s)", meaning->words, meaning->name);
}

/* What the data call an occasion, such as its year; NULL if that is only its number. */
static const char *occasion_label(const table_view *view, double occasion)
{
    const caprecap_table *captures = caprecap_result_table(view->display->page->result, "captures");
    const bool listed = occasion >= 1 && occasion <= (double)caprecap_table_row_count(captures);
    const char *label = listed ? cr_get_text(captures, "label", (size_t)occasion - 1) : NULL;

    return cr_same(label, cr_shown(occasion).text) ? NULL : label;
}

static void add_occasions(const table_view *view, const entry *run, size_t length)
{
    const double first = run[0].keys[OCCASION];
    const char *span = !isfinite(first) ? NULL
                       : length == 1    ? cr_string(view->arena, cr_shown(first).text)
                                        : cr_format(view->arena, "%s-%s", cr_shown(first).text,
                                                    cr_shown(run[length - 1].keys[OCCASION]).text);

    cr_display_text(view->display, "Since marking", run->by_age ? span : NULL);
    cr_display_text(view->display, key_at(OCCASION).heading, run->by_age ? NULL : span);
    cr_display_text(view->display, "#label", length == 1 && !run->by_age ? occasion_label(view, first) : NULL);
}

static void add_quantity(const table_view *view, const entry *entries, size_t count)
{
    const cr_meaning meaning =
        cr_meaning_of(view->display->page->result, cr_get_text(view->table, "name", entries[0].row));
    const int decimals = usual_decimals(view, meaning.scale, entries, count);

    for (size_t i = 0, length = 0; i < count; i += length) {
        const size_t row = entries[i].row;
        length = run_length(view, entries + i, count - i);
        cr_display_add_row(view->display);
        cr_display_label(view->display, key_at(NAME).heading, i == 0 ? in_words(view->arena, &meaning) : NULL);
        for (size_t key = FIT; key < OCCASION; key++) { /* A label stands in the first of its rows only. */
            const bool repeated = i > 0 && block_length(entries + i - 1, 2, key) == 2;
            cr_display_label(view->display, key_at(key).heading, repeated ? NULL : key_text(view, entries + i, key));
        }
        add_occasions(view, entries + i, length);
        view->style->add_cells(view->display, view->table, row, meaning.scale,
                               row_decimals(view, meaning.scale, row, decimals));
    }
}

void cr_fold_rows(cr_display *display, const caprecap_table *table, size_t first, size_t count,
                  const cr_row_style *style)
{
    if (display == NULL) {
        return;
    }
    const table_view view = {display, display->page->arena, table, style};
    entry *entries = sorted_entries(&view, first, count);
    for (size_t i = 0, length = 0; entries != NULL && i < count; i += length) {
        length = block_length(entries + i, count - i, NAME);
        add_quantity(&view, entries + i, merge_all(&view, entries + i, length));
    }
}
