#include "analysis/study_ledger.h"

#include <math.h>
#include <string.h>

const char *const cr_ledger_count_names[CR_LEDGER_COUNTS] = {"used", "with_se", "with_limits", "covered"};
const char *const cr_ledger_sum_names[CR_LEDGER_SUMS] = {"estimate", "square", "truth", "squared_error", "se"};

typedef struct cr_held_trouble {
    size_t pair;
    double replicate;
    bool has_failed;
} held_trouble;

bool cr_ledger_init(cr_ledger *ledger, size_t pair_count, bool keeps_entries)
{
    *ledger = (cr_ledger){.pair_count = pair_count, .keeps_entries = keeps_entries};
    ledger->keys.arena = &ledger->arena;
    ledger->pairs = cr_alloc(&ledger->arena, pair_count, sizeof *ledger->pairs);
    return ledger->pairs != NULL;
}

cr_ledger_columns cr_ledger_columns_of(const caprecap_table *table)
{
    cr_ledger_columns columns = {.name = caprecap_table_texts(table, "name")};

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        columns.keys[key] = cr_table_column(table, cr_keys[key].column);
    }
    return columns;
}

static uint16_t occasion_in(const double *column, size_t row)
{
    return column != NULL && column[row] >= 1 && column[row] <= UINT16_MAX ? (uint16_t)column[row] : 0;
}

static void copy_word(char *word, size_t size, const char *const *column, size_t row)
{
    for (size_t i = 0; column != NULL && column[row] != NULL && column[row][i] != '\0' && i + 1 < size; i++) {
        word[i] = column[row][i];
    }
}

cr_ledger_key cr_ledger_key_at(const cr_ledger_columns *columns, size_t row, size_t pair)
{
    cr_ledger_key own = {.pair = (uint32_t)pair};

    copy_word(own.name, sizeof own.name, columns->name, row);
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if (columns->keys[key] != NULL && key < CR_TEXT_KEYS) {
            copy_word(own.text[key], sizeof own.text[key], columns->keys[key]->texts, row);
        } else if (columns->keys[key] != NULL) {
            own.number[key - CR_TEXT_KEYS] = occasion_in(columns->keys[key]->numbers, row);
        }
    }
    return own;
}

unsigned cr_ledger_keys(const cr_ledger_key *row)
{
    unsigned keys = 0;

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        keys |= (key < CR_TEXT_KEYS ? row->text[key][0] != '\0' : cr_ledger_number(row, key) > 0) ? 1U << key : 0;
    }
    return keys;
}

cr_row_keys cr_ledger_row_keys(const cr_ledger_key *row)
{
    cr_row_keys keys = cr_no_keys();

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if (key < CR_TEXT_KEYS) {
            keys.text[key] = row->text[key][0] != '\0' ? row->text[key] : NULL;
        } else if (cr_ledger_number(row, key) > 0) {
            keys.number[key] = (double)cr_ledger_number(row, key);
        }
    }
    return keys;
}

const char *cr_ledger_cut_word(const cr_ledger_key *row)
{
    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        if (row->text[key][CR_LEDGER_WORD - 2] != '\0') {
            return row->text[key];
        }
    }
    return row->name[CR_LEDGER_WORD - 2] != '\0' ? row->name : NULL;
}

cr_ledger_row *cr_ledger_find(cr_ledger *ledger, const cr_ledger_key *key)
{
    const size_t count = ledger->keys.count;

    if (!cr_grow(&ledger->arena, &ledger->rows, &ledger->row_capacity, count + 1, sizeof *ledger->rows)) {
        return NULL;
    }
    const size_t number = cr_index_add(&ledger->keys, key, sizeof *key);
    if (number == count) {
        ledger->rows[number] = (cr_ledger_row){.key = *key, .quantity = cr_estimand_named(key->name), .expected = NAN};
    }
    return number == CR_NONE ? NULL : &ledger->rows[number];
}

static void count_entry(cr_ledger *ledger, const cr_ledger_entry *entry)
{
    cr_ledger_row *row = &ledger->rows[entry->row];
    const cr_estimate *estimate = &entry->estimate;
    const double centre = isnan(row->expected) ? 0 : row->expected;
    const double error = estimate->value - entry->truth;

    if (entry->is_left_out) {
        row->left_out++;
        cr_sum_add(&row->left_out_error, error);
    }
    if (!entry->used) {
        return;
    }
    row->counts[CR_USED]++;
    row->counts[CR_WITH_SE] += !isnan(estimate->se);
    row->counts[CR_WITH_LIMITS] += !isnan(estimate->lower);
    row->counts[CR_COVERED] += estimate->lower <= entry->truth && entry->truth <= estimate->upper;
    cr_sum_add(&row->sums[CR_SUM_ESTIMATE], estimate->value - centre);
    cr_sum_add(&row->sums[CR_SUM_SQUARE], (estimate->value - centre) * (estimate->value - centre));
    cr_sum_add(&row->sums[CR_SUM_TRUTH], entry->truth - centre);
    cr_sum_add(&row->sums[CR_SUM_SQUARED_ERROR], error * error);
    cr_sum_add(&row->sums[CR_SUM_SE], estimate->se);
}

void cr_ledger_keep(cr_ledger *ledger, cr_ledger_entry entry)
{
    if (ledger->keeps_entries &&
        cr_grow(&ledger->arena, &ledger->entries, &ledger->entry_capacity, ledger->entry_count + 1, sizeof entry)) {
        entry.estimate.reason = NULL;
        ledger->entries[ledger->entry_count++] = entry;
    }
}

void cr_ledger_hold(cr_ledger *ledger, cr_ledger_entry entry)
{
    if (cr_grow(&ledger->arena, &ledger->held, &ledger->held_capacity, ledger->held_count + 1, sizeof entry)) {
        ledger->held[ledger->held_count++] = entry;
    }
}

/* If a pair's first failure is given up, so are all its later ones. The reason can therefore be noted at once. */
void cr_ledger_hold_trouble(cr_ledger *ledger, size_t pair, double replicate, const char *reason)
{
    if (reason != NULL && ledger->pairs[pair].reason == NULL) {
        ledger->pairs[pair].first_failed = replicate;
        ledger->pairs[pair].reason = cr_string(&ledger->arena, reason);
    }
    if (cr_grow(&ledger->arena, &ledger->troubles, &ledger->trouble_capacity, ledger->trouble_count + 1,
                sizeof(held_trouble))) {
        ledger->troubles[ledger->trouble_count++] = (held_trouble){pair, replicate, reason != NULL};
    }
}

static void drop_first(void *items, size_t *count, size_t dropped, size_t size)
{
    *count -= dropped;
    if (dropped > 0) {
        memmove(items, (char *)items + dropped * size, *count * size);
    }
}

void cr_ledger_settle(cr_ledger *ledger, double end)
{
    size_t entries = 0;
    size_t troubles = 0;

    for (; entries < ledger->held_count && ledger->held[entries].replicate < end; entries++) {
        count_entry(ledger, &ledger->held[entries]);
        cr_ledger_keep(ledger, ledger->held[entries]);
    }
    for (; troubles < ledger->trouble_count && ledger->troubles[troubles].replicate < end; troubles++) {
        cr_ledger_pair *pair = &ledger->pairs[ledger->troubles[troubles].pair];
        *(ledger->troubles[troubles].has_failed ? &pair->failed : &pair->boundary) += 1;
    }
    drop_first(ledger->held, &ledger->held_count, entries, sizeof *ledger->held);
    drop_first(ledger->troubles, &ledger->trouble_count, troubles, sizeof *ledger->troubles);
}

void cr_ledger_add_pair(cr_ledger *ledger, size_t pair, const cr_ledger_pair *added)
{
    cr_ledger_pair *kept = &ledger->pairs[pair];

    if (added->failed > 0 && (kept->failed == 0 || added->first_failed < kept->first_failed)) {
        kept->first_failed = added->first_failed;
        kept->reason = cr_string(&ledger->arena, added->reason);
    }
    kept->failed += added->failed;
    kept->boundary += added->boundary;
}

void cr_ledger_add_row(cr_ledger *ledger, const cr_ledger_row *added)
{
    cr_ledger_row *row = cr_ledger_find(ledger, &added->key);

    if (row == NULL) {
        return;
    }
    row->expected = added->expected;
    row->left_out += added->left_out;
    cr_sum_merge(&row->left_out_error, &added->left_out_error);
    for (size_t i = 0; i < CR_LEDGER_COUNTS; i++) {
        row->counts[i] += added->counts[i];
    }
    for (size_t i = 0; i < CR_LEDGER_SUMS; i++) {
        cr_sum_merge(&row->sums[i], &added->sums[i]);
    }
}

void cr_ledger_merge(cr_ledger *ledger, const cr_ledger *other)
{
    for (size_t pair = 0; pair < other->pair_count; pair++) {
        cr_ledger_add_pair(ledger, pair, &other->pairs[pair]);
    }
    for (size_t row = 0; row < other->keys.count; row++) {
        cr_ledger_add_row(ledger, &other->rows[row]);
    }
    for (size_t i = 0; i < other->entry_count && !ledger->arena.failed; i++) {
        cr_ledger_entry entry = other->entries[i];
        entry.row = cr_index_find(&ledger->keys, &other->rows[entry.row].key, sizeof(cr_ledger_key));
        cr_ledger_keep(ledger, entry);
    }
}
