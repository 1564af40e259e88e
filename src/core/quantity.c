#include "core/quantity.h"

#include <math.h>

#include "core/index.h"
#include "core/words.h"

const cr_key_spec cr_keys[CR_KEYS] = {
    [CR_GROUP] = {"group", "Group", "group"},         [CR_CLASS] = {"class", "Class", "class"},
    [CR_STATE] = {"state", "State", "state"},         [CR_TO] = {"to", "To", "to"},
    [CR_COHORT] = {"cohort", "Cohort", "cohort"},     [CR_SESSION] = {"session", "Session", "session"},
    [CR_OCCASION] = {"occasion", "Occasion", "time"}, [CR_CAUGHT] = {NULL, NULL, "b"},
};

cr_row_keys cr_no_keys(void)
{
    cr_row_keys keys = {0};

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        keys.number[key] = NAN;
    }
    return keys;
}

cr_row_keys cr_get_keys(const caprecap_table *table, size_t row)
{
    cr_row_keys keys = cr_no_keys();

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if (key < CR_TEXT_KEYS) {
            keys.text[key] = cr_get_text(table, cr_keys[key].column, row);
        } else {
            keys.number[key] = cr_get_number(table, cr_keys[key].column, row);
        }
    }
    return keys;
}

static void set_key(caprecap_table *table, const cr_row_keys *keys, cr_key key)
{
    if (key < CR_TEXT_KEYS) {
        cr_set_text(table, cr_keys[key].column, keys->text[key]);
    } else {
        cr_set_integer(table, cr_keys[key].column, keys->number[key]);
    }
}

void cr_set_keys(caprecap_table *table, const char *name, const cr_row_keys *keys)
{
    cr_set_text(table, "name", name);
    set_key(table, keys, CR_OCCASION);
    set_key(table, keys, CR_GROUP);
    for (cr_key key = CR_GROUP + 1; key < CR_OCCASION; key++) {
        if (cr_has_key(keys, key)) {
            set_key(table, keys, key);
        }
    }
}

void cr_label_keys(const char *name, const cr_row_keys *keys, cr_text *label)
{
    bool open = cr_has_key(keys, CR_OCCASION);

    cr_text_add(label, name);
    if (open) {
        cr_text_printf(label, "[%.0f", keys->number[CR_OCCASION]);
    }
    for (cr_key key = CR_GROUP; key < CR_OCCASION; key++) {
        if (!cr_has_key(keys, key)) {
            continue;
        }
        cr_text_add_char(label, open ? ',' : '[');
        open = true;
        if (key != CR_GROUP) {
            cr_text_printf(label, "%s ", cr_keys[key].column);
        }
        if (key < CR_TEXT_KEYS) {
            cr_text_add(label, keys->text[key]);
        } else {
            cr_text_printf(label, "%.0f", keys->number[key]);
        }
    }
    cr_text_add(label, open ? "]" : "");
}

static const cr_meaning usual_meanings[] = {
    {"N", "population size", CR_ANIMALS, CR_AT_OCCASION, CR_FOREMOST, true, NULL, NULL},
    {"phi", "survival", CR_PROBABILITY, CR_PER_TIME, CR_MAIN, false, NULL, "Leaving for good counts as death."},
    {"p", "capture probability", CR_PROBABILITY, CR_AT_OCCASION, CR_MAIN, false, NULL, NULL},
    {"c", "recapture probability", CR_PROBABILITY, CR_AT_OCCASION, CR_DETAIL, false, "p", NULL},
    {"N_super", "animals ever present", CR_ANIMALS, CR_TIMELESS, CR_MAIN, true, NULL, NULL},
    {"B", "new animals", CR_ANIMALS, CR_OVER_INTERVAL, CR_DETAIL, false, NULL, NULL},
    {"pent", "share entering", CR_PROBABILITY, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
    {"N_adjusted", "size less its bias", CR_ANIMALS, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
    {"N_median", "median size", CR_ANIMALS, CR_AT_OCCASION, CR_DETAIL, true, NULL, NULL},
    {"reciprocal_N", "1 / population size", CR_ANY_NUMBER, CR_AT_OCCASION, CR_RESTATED, false, NULL, NULL},
    {"M", "marked animals alive", CR_ANIMALS, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
    {"pi", "share in class low", CR_PROBABILITY, CR_TIMELESS, CR_DETAIL, false, NULL, NULL},
    {"q", "probability of leaving", CR_PROBABILITY, CR_OVER_INTERVAL, CR_DETAIL, false, NULL, NULL},
    {"order", "order of the jackknife", CR_ANY_NUMBER, CR_TIMELESS, CR_DETAIL, false, NULL, NULL},
    {"death_rate", "death rate", CR_ANY_NUMBER, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
    {"birth_rate", "birth rate", CR_ANY_NUMBER, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
    {"dilution", "thinning of the marks", CR_ANY_NUMBER, CR_AT_OCCASION, CR_DETAIL, false, NULL, NULL},
};

static const char *const scale_names[] = {"number", "probability", "animals"};
static const char *const timing_names[] = {"occasion", "interval", "unit-time", "none"};

/* 0 if it is not among them. */
static size_t place_among(const char *const *names, size_t count, const char *name)
{
    while (--count > 0 && !cr_same(names[count], name)) {
    }
    return count;
}

static size_t row_named(const caprecap_table *table, const char *name)
{
    const char *const *names = caprecap_table_texts(table, "name");

    for (size_t row = 0; names != NULL && row < table->rows; row++) {
        if (cr_same(names[row], name)) {
            return row;
        }
    }
    return CR_NONE;
}

/* Where there is a superpopulation, the size at an occasion is an expectation. */
static cr_meaning usual_meaning(const caprecap_result *result, const char *name)
{
    for (size_t i = 0; i < CR_COUNT(usual_meanings); i++) {
        cr_meaning meaning = usual_meanings[i];
        if (cr_same(meaning.name, name)) {
            meaning.includes_seen =
                meaning.includes_seen && (meaning.timing == CR_TIMELESS ||
                                          row_named(caprecap_result_table(result, "estimates"), "N_super") == CR_NONE);
            return meaning;
        }
    }
    return (cr_meaning){.name = name, .priority = CR_DETAIL};
}

cr_meaning cr_meaning_of(const caprecap_result *result, const char *name)
{
    const caprecap_table *table = caprecap_result_table(result, "quantities");
    const size_t row = row_named(table, name);

    if (row == CR_NONE) {
        return usual_meaning(result, name);
    }
    const double priority = cr_get_number(table, "priority", row);
    return (cr_meaning){
        .name = name,
        .words = cr_get_text(table, "words", row),
        .scale = (cr_scale)place_among(scale_names, CR_COUNT(scale_names), cr_get_text(table, "scale", row)),
        .timing = (cr_timing)place_among(timing_names, CR_COUNT(timing_names), cr_get_text(table, "timing", row)),
        .priority = priority >= CR_FOREMOST && priority <= CR_RESTATED ? (cr_priority)priority : CR_DETAIL,
        .includes_seen = cr_get_number(table, "includes_seen", row) == 1,
        .otherwise = cr_get_text(table, "otherwise", row),
        .note = cr_get_text(table, "note", row),
    };
}

void cr_add_meaning(caprecap_result *result, cr_meaning meaning)
{
    if (row_named(caprecap_result_table(result, "quantities"), meaning.name) != CR_NONE) {
        return;
    }
    caprecap_table *table = cr_result_add_row(result, "quantities");
    cr_set_text(table, "name", meaning.name);
    cr_set_text(table, "words", meaning.words);
    cr_set_text(table, "scale", scale_names[meaning.scale]);
    cr_set_text(table, "timing", timing_names[meaning.timing]);
    cr_set_integer(table, "priority", meaning.priority);
    cr_set_boolean(table, "includes_seen", meaning.includes_seen);
    cr_set_text(table, "otherwise", meaning.otherwise);
    cr_set_text(table, "note", meaning.note);
}

void cr_add_meanings(caprecap_result *result, const caprecap_table *table, const caprecap_result *source)
{
    const char *const *names = caprecap_table_texts(table, "name");

    for (size_t row = 0; names != NULL && row < table->rows; row++) {
        if (names[row] != NULL && (row == 0 || names[row] != names[row - 1])) {
            cr_add_meaning(result, cr_meaning_of(source, names[row]));
        }
    }
}
