#include "data/reduce.h"

#include <string.h>

#include "data/coding.h"

bool cr_kind_reduces(cr_kind from, cr_kind to)
{
    return from == to || from == CR_DATA_HISTORIES || to == CR_DATA_TALLY;
}

/* Counts the catch. `recaptured` and, but for a batch table, `released` get only what they fall short of it by. */
static void count_history(cr_counts *counts, cr_kind kind, const caprecap_dataset *data, const cr_history *history)
{
    const uint16_t *at = cr_captures(data, history);
    const size_t captures = cr_live_captures(data, history);
    const double freq = history->freq;
    double *caught = counts->caught;

    caught[at[0]] += freq;
    counts->recaptured[at[0]] -= freq;
    if (kind == CR_DATA_BATCH) {
        counts->released[at[0]] += history->lost && captures == 1 ? 0 : freq;
    } else if (history->lost) {
        counts->released[at[captures - 1]] -= freq;
    }
    for (size_t c = 1; c < captures; c++) {
        caught[at[c]] += freq;
        if (kind != CR_DATA_TALLY) {
            counts->cells[at[kind == CR_DATA_BATCH ? 0 : c - 1] * counts->occasions + at[c]] += freq;
        }
    }
}

static void add_catch(cr_counts *counts, cr_kind kind)
{
    for (size_t j = 0; j < counts->occasions; j++) {
        counts->recaptured[j] += counts->caught[j];
        counts->released[j] += kind == CR_DATA_BATCH ? 0 : counts->caught[j];
    }
}

static void tally_table(cr_counts *tally, cr_kind kind, const cr_counts *table)
{
    for (size_t j = 0; j < table->occasions; j++) {
        tally->caught[j] = table->caught[j];
        tally->recaptured[j] = table->recaptured[j];
        tally->released[j] = table->released[j] + (kind == CR_DATA_BATCH ? table->recaptured[j] : 0);
    }
}

const cr_counts *cr_reduce(const caprecap_dataset *data, cr_kind kind, cr_arena *arena)
{
    if (kind == data->kind) {
        return data->counts;
    }
    cr_counts *counts = cr_alloc(arena, data->groups, sizeof *counts);
    for (size_t group = 0; group < data->groups; group++) {
        if (counts == NULL || !cr_counts_init(&counts[group], kind, data->occasions, arena)) {
            return NULL;
        }
        if (data->kind != CR_DATA_HISTORIES) {
            tally_table(&counts[group], data->kind, &data->counts[group]);
        }
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        count_history(&counts[history->group], kind, data, history);
    }
    for (size_t group = 0; data->kind == CR_DATA_HISTORIES && group < data->groups; group++) {
        add_catch(&counts[group], kind);
    }
    return counts;
}

static bool start_open_counts(cr_open_counts *counts, size_t occasions, cr_arena *arena)
{
    double *block = cr_doubles(arena, 5 * occasions);

    if (block != NULL) {
        *counts = (cr_open_counts){block, block + occasions, block + 2 * occasions, block + 3 * occasions,
                                   block + 4 * occasions};
    }
    return block != NULL;
}

void cr_open_counts_add(cr_open_counts *counts, const uint16_t *captures, size_t count, bool lost, double freq)
{
    for (size_t c = 0; c < count; c++) {
        const bool again = c + 1 < count;
        counts->n[captures[c]] += freq;
        counts->m[captures[c]] += c > 0 ? freq : 0;
        counts->R[captures[c]] += again || !lost ? freq : 0;
        counts->r[captures[c]] += again ? freq : 0;
    }
}

void cr_open_counts_complete(cr_open_counts *counts, size_t occasions)
{
    for (size_t i = 1; i < occasions; i++) {
        counts->z[i] = counts->z[i - 1] + counts->r[i - 1] - counts->m[i];
    }
}

static void count_m_array(cr_open_counts *counts, const cr_counts *table)
{
    const size_t K = table->occasions;

    memcpy(counts->n, table->caught, K * sizeof *counts->n);
    memcpy(counts->m, table->recaptured, K * sizeof *counts->m);
    memcpy(counts->R, table->released, K * sizeof *counts->R);
    for (size_t i = 0; i < K; i++) {
        for (size_t j = i + 1; j < K; j++) {
            counts->r[i] += table->cells[i * K + j];
        }
    }
}

const cr_open_counts *cr_open_counts_of(const cr_counts *m_arrays, size_t groups, cr_arena *arena)
{
    cr_open_counts *counts = m_arrays == NULL ? NULL : cr_alloc(arena, groups, sizeof *counts);

    for (size_t group = 0; counts != NULL && group < groups; group++) {
        if (!start_open_counts(&counts[group], m_arrays[group].occasions, arena)) {
            return NULL;
        }
        count_m_array(&counts[group], &m_arrays[group]);
        cr_open_counts_complete(&counts[group], m_arrays[group].occasions);
    }
    return counts;
}

const cr_open_counts *cr_reduce_open(const caprecap_dataset *data, cr_arena *arena)
{
    if (data->kind == CR_DATA_M_ARRAY) {
        return cr_open_counts_of(data->counts, data->groups, arena);
    }
    cr_open_counts *counts = cr_alloc(arena, data->groups, sizeof *counts);
    for (size_t group = 0; group < data->groups; group++) {
        if (counts == NULL || !start_open_counts(&counts[group], data->occasions, arena)) {
            return NULL;
        }
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        cr_open_counts_add(&counts[history->group], cr_captures(data, history), cr_live_captures(data, history),
                           history->lost, history->freq);
    }
    for (size_t group = 0; group < data->groups; group++) {
        cr_open_counts_complete(&counts[group], data->occasions);
    }
    return counts;
}

double *cr_released_shares(const caprecap_dataset *data, cr_arena *arena)
{
    const size_t K = data->occasions;
    const cr_counts *tallies = cr_reduce(data, CR_DATA_TALLY, arena);
    double *shares = tallies == NULL ? NULL : cr_doubles(arena, data->groups * K);

    for (size_t i = 0; shares != NULL && i < data->groups * K; i++) {
        const cr_counts *own = &tallies[i / K];
        shares[i] = own->caught[i % K] > 0 ? own->released[i % K] / own->caught[i % K] : 1;
    }
    return shares;
}

double *cr_count_deaths(const caprecap_dataset *data, cr_arena *arena)
{
    double *deaths = cr_doubles(arena, data->groups * data->occasions);

    for (size_t i = 0; deaths != NULL && i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        if (cr_is_found_dead(data, history)) {
            const size_t end = cr_captures(data, history)[history->captures - 1];
            deaths[history->group * data->occasions + end - 1] += history->freq;
        }
    }
    return deaths;
}

const cr_counts *cr_reduce_recoveries(const caprecap_dataset *data, cr_arena *arena)
{
    const size_t K = cr_sampled_occasions(data);
    cr_counts *counts = cr_alloc(arena, data->groups, sizeof *counts);

    for (size_t group = 0; group < data->groups; group++) {
        if (counts == NULL || !cr_counts_init(&counts[group], CR_DATA_M_ARRAY, K, arena)) {
            return NULL;
        }
    }
    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        cr_counts *own = &counts[history->group];
        const uint16_t *at = cr_captures(data, history);
        own->caught[at[0]] += history->freq;
        own->released[at[0]] += history->lost && history->captures == 1 ? 0 : history->freq;
        if (cr_is_found_dead(data, history)) {
            own->recaptured[at[history->captures - 1] - 1] += history->freq;
            own->cells[at[0] * K + at[history->captures - 1] - 1] += history->freq;
        }
    }
    return counts;
}

double cr_lost_count(const caprecap_dataset *data)
{
    double lost = 0;

    for (size_t i = 0; i < data->history_count; i++) {
        lost += data->histories[i].lost ? data->histories[i].freq : 0;
    }
    for (size_t group = 0; data->counts != NULL && group < data->groups; group++) {
        const cr_counts *table = &data->counts[group];
        for (size_t j = 0; j + 1 < data->occasions; j++) { /* Tables often leave the last release at 0. */
            lost += table->caught[j] - table->released[j] - (data->kind == CR_DATA_BATCH ? table->recaptured[j] : 0);
        }
    }
    return lost;
}
