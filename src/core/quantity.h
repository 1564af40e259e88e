/* What the rows of a result are of: the keys that tell them apart, and what each quantity means. */
#ifndef CR_CORE_QUANTITY_H
#define CR_CORE_QUANTITY_H

#include "core/result.h"

/* From the slowest to change, in a table, to the fastest. */
typedef enum cr_key {
    CR_GROUP,
    CR_CLASS, /* Of a mixture. */
    CR_STATE,
    CR_TO, /* The state that an animal moves to. */
    CR_TEXT_KEYS,
    CR_COHORT = CR_TEXT_KEYS, /* From here on, the values count from 1, and are not labels. */
    CR_SESSION,
    CR_OCCASION,
    CR_ROW_KEYS,
    CR_CAUGHT = CR_ROW_KEYS, /* Whether an animal was caught before. It has no column, but changes a row's name. */
    CR_KEYS
} cr_key;

/* Sets of keys. */
enum {
    CR_BY_GROUP = 1 << CR_GROUP,
    CR_BY_CLASS = 1 << CR_CLASS,
    CR_BY_STATE = 1 << CR_STATE,
    CR_BY_TO = 1 << CR_TO,
    CR_BY_COHORT = 1 << CR_COHORT,
    CR_BY_OCCASION = 1 << CR_OCCASION,
    CR_BY_CAUGHT = 1 << CR_CAUGHT,
    CR_BY_LABELS = (1 << CR_TEXT_KEYS) - 1,
    CR_BY_ROW = (1 << CR_ROW_KEYS) - 1
};

typedef struct cr_key_spec {
    const char *column; /* In results, and in the option "fix". */
    const char *heading;
    const char *term; /* In formulas. */
} cr_key_spec;

extern const cr_key_spec cr_keys[CR_KEYS];

/* What a row holds under each key: text, or a number. NULL and NaN where the key does not apply. */
typedef struct cr_row_keys {
    const char *text[CR_ROW_KEYS];
    double number[CR_ROW_KEYS];
} cr_row_keys;

cr_row_keys cr_no_keys(void);
cr_row_keys cr_get_keys(const caprecap_table *table, size_t row);

static inline bool cr_has_key(const cr_row_keys *keys, cr_key key)
{
    return keys->text[key] != NULL || keys->number[key] > 0;
}

/* Sets "name", "occasion" and "group" in a table's last row, and then the other keys that apply. */
void cr_set_keys(caprecap_table *table, const char *name, const cr_row_keys *keys);

/* Writes the same as a label: "phi[3,male,cohort 2]". */
void cr_label_keys(const char *name, const cr_row_keys *keys, cr_text *label);

/* The scale decides how a quantity is rounded and drawn, and on what its limits are symmetric. */
typedef enum cr_scale { CR_ANY_NUMBER, CR_PROBABILITY, CR_ANIMALS } cr_scale;

typedef enum cr_timing {
    CR_AT_OCCASION,
    CR_OVER_INTERVAL, /* From the row's occasion to the next. */
    CR_PER_TIME,      /* The same, per unit of time. */
    CR_TIMELESS
} cr_timing;

/* Which quantities are shown first, or alone. */
typedef enum cr_priority { CR_FOREMOST = 1, CR_MAIN, CR_DETAIL, CR_RESTATED } cr_priority;

typedef struct cr_meaning {
    const char *name;
    const char *words; /* In lower case, such as "survival". NULL if the quantity is not known. */
    cr_scale scale;
    cr_timing timing;
    cr_priority priority;
    bool includes_seen;    /* A number of animals that cannot be less than those which were caught. */
    const char *otherwise; /* The quantity that it equals in a model which lacks it; may be NULL. */
    const char *note;      /* A sentence against a common misreading; may be NULL. */
} cr_meaning;

/* From the result's table "quantities". A result of release 1.0 has none; for that, and for a NULL result, it is what
 * the name usually means. The name may be NULL. */
cr_meaning cr_meaning_of(const caprecap_result *result, const char *name);

/* Adds a row to that table, unless it has the name. */
void cr_add_meaning(caprecap_result *result, cr_meaning meaning);

/* Adds one for each name in a table, which may be NULL, as `source` means it. */
void cr_add_meanings(caprecap_result *result, const caprecap_table *table, const caprecap_result *source);

#endif
