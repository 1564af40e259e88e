/* What a study keeps of its replicates. Ledgers add up to the same in any order, so neither threads nor ranges of
 * replicates leave a trace in the result. */
#ifndef CR_ANALYSIS_STUDY_LEDGER_H
#define CR_ANALYSIS_STUDY_LEDGER_H

#include "analysis/study_truth.h"
#include "core/index.h"
#include "core/quantity.h"
#include "fit/estimate.h"
#include "numeric/sum.h"

/* A pair is one fit in one scenario, and has the number scenario * fits + fit. */
typedef struct cr_ledger_pair {
    double boundary;
    double failed; /* Refused, or not converged. */
    double first_failed;
    const char *reason; /* For that one. */
} cr_ledger_pair;

enum { CR_LEDGER_WORD = 32 };

/* A row of a pair's estimates. It has no padding, and its text is filled up with zeros. */
typedef struct cr_ledger_key {
    uint32_t pair;
    uint32_t number[CR_ROW_KEYS - CR_TEXT_KEYS]; /* Of the keys from CR_TEXT_KEYS on; 0 for none. */
    char name[CR_LEDGER_WORD];
    char text[CR_TEXT_KEYS][CR_LEDGER_WORD];
} cr_ledger_key;

static inline size_t cr_ledger_number(const cr_ledger_key *row, cr_key key)
{
    return row->number[key - CR_TEXT_KEYS];
}

/* The keys that apply. */
unsigned cr_ledger_keys(const cr_ledger_key *row);
cr_row_keys cr_ledger_row_keys(const cr_ledger_key *row);

/* A name or a label that fills its place, and so may have been cut short; NULL if there is none. */
const char *cr_ledger_cut_word(const cr_ledger_key *row);

enum { CR_USED, CR_WITH_SE, CR_WITH_LIMITS, CR_COVERED, CR_LEDGER_COUNTS };
enum { CR_SUM_ESTIMATE, CR_SUM_SQUARE, CR_SUM_TRUTH, CR_SUM_SQUARED_ERROR, CR_SUM_SE, CR_LEDGER_SUMS };

/* Their columns in the table "sums". */
extern const char *const cr_ledger_count_names[CR_LEDGER_COUNTS];
extern const char *const cr_ledger_sum_names[CR_LEDGER_SUMS];

typedef struct cr_ledger_row {
    cr_ledger_key key;
    cr_estimand quantity;
    double expected; /* The first three sums are taken about this, unless it is NaN, so that they do not cancel. */
    double counts[CR_LEDGER_COUNTS];
    cr_sum sums[CR_LEDGER_SUMS];
    double left_out;       /* Estimates not used because their fit was on a boundary; NaN if a part does not say. */
    cr_sum left_out_error; /* Their sum, less that of their truths. */
} cr_ledger_row;

typedef struct cr_ledger_entry {
    size_t row;
    double replicate;
    double truth;
    cr_estimate estimate;
    bool used;
    bool is_left_out; /* It would be used but for a boundary. */
} cr_ledger_entry;

/* The replicates from `first` to `last`. */
typedef struct cr_range {
    double first;
    double last;
} cr_range;

/* A failed allocation marks the arena, which the owner frees. */
typedef struct cr_ledger {
    cr_arena arena;
    size_t pair_count;
    cr_ledger_pair *pairs;
    cr_index keys;
    cr_ledger_row *rows; /* One for each key. */
    size_t row_capacity;
    bool keeps_entries;
    size_t entry_count;
    cr_ledger_entry *entries;
    size_t entry_capacity;

    /* What is on hold, since its replicate may yet be given up. It is in the order of the replicates. */
    size_t held_count;
    cr_ledger_entry *held;
    size_t held_capacity;
    size_t trouble_count;
    struct cr_held_trouble *troubles;
    size_t trouble_capacity;
} cr_ledger;

bool cr_ledger_init(cr_ledger *ledger, size_t pair_count, bool keeps_entries);

/* The columns that name a row, in any table of estimates. Those that it lacks are NULL. */
typedef struct cr_ledger_columns {
    const char *const *name;
    const cr_column *keys[CR_ROW_KEYS];
} cr_ledger_columns;

cr_ledger_columns cr_ledger_columns_of(const caprecap_table *table);
cr_ledger_key cr_ledger_key_at(const cr_ledger_columns *columns, size_t row, size_t pair);

/* The row of this key, which is added if need be, and moves when another is. NULL if memory ran out. */
cr_ledger_row *cr_ledger_find(cr_ledger *ledger, const cr_ledger_key *key);

void cr_ledger_hold(cr_ledger *ledger, cr_ledger_entry entry);

/* A fit that failed for a reason; or with none, that was on a boundary. */
void cr_ledger_hold_trouble(cr_ledger *ledger, size_t pair, double replicate, const char *reason);

/* Counts what is on hold of the replicates before this one. */
void cr_ledger_settle(cr_ledger *ledger, double end);

/* Stores an entry, if the ledger keeps them. */
void cr_ledger_keep(cr_ledger *ledger, cr_ledger_entry entry);

void cr_ledger_add_pair(cr_ledger *ledger, size_t pair, const cr_ledger_pair *added);
void cr_ledger_add_row(cr_ledger *ledger, const cr_ledger_row *added);
void cr_ledger_merge(cr_ledger *ledger, const cr_ledger *other);

/* All else that a study's tables are made from. */
typedef struct cr_study_frame {
    size_t fit_count;
    const char *const *fits;
    size_t range_count;
    const cr_range *ranges; /* Rising, with a gap between each and the next. */
    bool complete;
} cr_study_frame;

/* Completes a result that has the table "scenarios" and the study's settings. */
void cr_report_study(caprecap_result *result, const cr_study_frame *frame, cr_ledger *ledger);

#endif
