#include "data/read/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/date.h"
#include "data/read/months.h"

enum { MOST_FIELDS = 3, MONTHS = 12 };

/* A label's numbers and months, as they stand. */
typedef struct label_key {
    double fields[MOST_FIELDS];
    size_t count;
    size_t month_field; /* CR_NONE if it has no month. */
    size_t label;
} label_key;

static label_key key_of(const char *text, size_t label)
{
    label_key key = {.month_field = CR_NONE, .label = label};

    while (*text != '\0' && key.count < MOST_FIELDS) {
        const size_t digits = strspn(text, "0123456789");
        const size_t letters = cr_letter_span(text);
        const int month = cr_month_named(text, letters);
        if (digits > 0) {
            cr_scan_number(text, digits, &key.fields[key.count++]);
        } else if (month > 0) {
            key.month_field = key.count;
            key.fields[key.count++] = month;
        }
        text += digits + letters > 0 ? digits + letters : 1;
    }
    return key;
}

static int compare_keys(const void *first, const void *second)
{
    const label_key *a = first;
    const label_key *b = second;

    for (size_t i = 0; i < MOST_FIELDS; i++) {
        if (a->fields[i] != b->fields[i]) {
            return a->fields[i] > b->fields[i] ? 1 : -1;
        }
    }
    return (a->label > b->label) - (a->label < b->label);
}

/* How a date or a session may be written: from the greatest unit, from the least, or with the greatest last. */
typedef enum field_order { GREATEST_FIRST, LEAST_FIRST, GREATEST_LAST, FIELD_ORDERS } field_order;

static label_key turned(label_key key, field_order order)
{
    label_key result = key;

    for (size_t i = 0; order != GREATEST_FIRST && i < key.count; i++) {
        const size_t from = order == LEAST_FIRST ? key.count - 1 - i : (i + key.count - 1) % key.count;
        result.fields[i] = key.fields[from];
        result.month_field = from == key.month_field ? i : result.month_field;
    }
    return result;
}

/* They may fall once, as months do at the new year, weeks from 52 to 1, and years from 99 to 00. */
static bool rise(const label_key *keys, size_t count, field_order order, bool may_wrap)
{
    enum { LEAST_WRAP = 6 };
    const label_key first = turned(keys[0], order);
    label_key previous = first;
    size_t falls = 0;

    for (size_t i = 1; i < count; i++) {
        const label_key key = turned(keys[i], order);
        if (compare_keys(&previous, &key) > 0) {
            const bool wraps = key.month_field == 0 || previous.fields[0] - key.fields[0] >= LEAST_WRAP;
            falls += may_wrap && wraps ? 1 : 2;
        }
        previous = key;
    }
    return falls == 0 || (falls == 1 && previous.fields[0] <= first.fields[0]);
}

static bool are_sorted_as_text(const char *const *labels, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (strcmp(labels[i - 1], labels[i]) >= 0) {
            return false;
        }
    }
    return true;
}

static bool run_backwards(const label_key *keys, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (keys[i].fields[0] >= keys[i - 1].fields[0]) {
            return false;
        }
    }
    return true;
}

/* Sorts the keys and sets the places; months begin after their longest pause. True if single fields then count up
 * without a gap. */
static bool sort(label_key *keys, size_t count, size_t *places)
{
    size_t start = 0;
    bool unbroken = keys[0].count == 1;

    qsort(keys, count, sizeof *keys, compare_keys);
    const bool months = keys[0].count == 1 && keys[0].month_field == 0;
    double longest = keys[0].fields[0] + MONTHS - keys[count - 1].fields[0];
    for (size_t i = 1; months && i < count; i++) {
        if (keys[i].fields[0] - keys[i - 1].fields[0] > longest) {
            longest = keys[i].fields[0] - keys[i - 1].fields[0];
            start = i;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const label_key *key = &keys[(start + i) % count];
        const double step = key->fields[0] - keys[start].fields[0];
        places[key->label] = i;
        unbroken &= (months ? fmod(step + MONTHS, MONTHS) : step) == (double)i;
    }
    return unbroken;
}

cr_order cr_judge_order(cr_arena *arena, const char *const *labels, size_t count, size_t *places)
{
    label_key *keys = cr_alloc(arena, count, sizeof *keys);
    bool alike = keys != NULL && count >= 2;

    for (size_t i = 0; i < count; i++) {
        places[i] = i;
        if (alike) {
            keys[i] = key_of(labels[i], i);
            alike = keys[i].count > 0 && keys[i].count == keys[0].count && keys[i].month_field == keys[0].month_field;
        }
    }
    if (!alike) {
        return CR_IN_ORDER;
    }
    const bool named = keys[0].month_field != CR_NONE;
    const bool as_text = are_sorted_as_text(labels, count);
    for (field_order order = GREATEST_FIRST; order < FIELD_ORDERS; order++) {
        if (rise(keys, count, order, named || !as_text)) {
            return CR_IN_ORDER;
        }
    }
    const bool mendable = as_text || run_backwards(keys, count);
    for (size_t i = 0; named && i < count; i++) { /* Beside a month, a last number is likely its year. */
        keys[i] = turned(keys[i],
                         keys[i].count > 1 && keys[i].month_field + 2 == keys[i].count ? LEAST_FIRST : GREATEST_FIRST);
    }
    return sort(keys, count, places) && mendable ? CR_ORDER_MENDED : CR_ORDER_DOUBTFUL;
}

static bool differ_only_in_numbers(const char *a, const char *b)
{
    size_t numbers = 0;

    while (*a != '\0' && *b != '\0') {
        if (cr_is_digit(*a) && cr_is_digit(*b)) {
            a += strspn(a, "0123456789");
            b += strspn(b, "0123456789");
            numbers++;
        } else if (cr_lower(*a++) != cr_lower(*b++)) {
            return false;
        }
    }
    return *a == *b && numbers == 2;
}

bool cr_rank_labels(cr_arena *arena, const char *const *labels, size_t count, size_t *places)
{
    label_key *keys = cr_alloc(arena, count, sizeof *keys);

    for (size_t i = 0; i < count; i++) {
        if (keys == NULL || !differ_only_in_numbers(labels[i], labels[0])) {
            return false;
        }
        keys[i] = key_of(labels[i], i);
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 0, place = 0; i < count; i++) {
        label_key previous = keys[i - (i > 0)];
        previous.label = keys[i].label;
        place += compare_keys(&previous, &keys[i]) != 0;
        places[keys[i].label] = place;
    }
    return true;
}

/* The year is 0 if the label has none, and may have two digits beside a month's name. */
static bool read_month(const char *label, double *year, double *month)
{
    const label_key key = key_of(label, 0);
    const char *rest = label + (*label == 'X'); /* As R writes a header. */

    if (key.month_field != CR_NONE) {
        *month = key.fields[key.month_field];
        *year = key.count == 2 ? key.fields[1 - key.month_field] : 0;
        return key.count == 1 || (key.count == 2 && (cr_is_year(*year) || (*year < 100 && key.month_field == 0)));
    }
    const bool year_first = cr_is_year(key.fields[0]);
    *year = key.count == 1 ? floor(key.fields[0] / 100) : key.fields[!year_first];
    *month = key.count == 1 ? fmod(key.fields[0], 100) : key.fields[year_first];
    return key.count <= 2 && rest[strspn(rest, "0123456789-./_")] == '\0' && cr_is_year(*year) && *month >= 1 &&
           *month <= MONTHS;
}

bool cr_month_steps(const char *const *labels, size_t count, double *steps)
{
    double previous = 0;

    for (size_t i = 0; i < count; i++) {
        double year = 0;
        double month = 0;
        if (!read_month(labels[i], &year, &month)) {
            return false;
        }
        const double step = year == 0 ? fmod(month - previous + MONTHS, MONTHS) : MONTHS * year + month - previous;
        previous = MONTHS * year + month;
        if (i > 0 && (step <= 0 || (step > MONTHS && year < 100))) { /* "May 14" and "Jun 15" are rather days. */
            return false;
        }
        steps[i - (i > 0)] = step;
    }
    return true;
}
