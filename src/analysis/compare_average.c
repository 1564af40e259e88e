/* Model averaging of real values, with the variance of Burnham and Anderson (2004), Sociol. Methods Res. 33, eq. 4. */
#include <math.h>
#include <string.h>

#include "analysis/compare.h"
#include "core/index.h"
#include "core/number.h"
#include "core/quantity.h"
#include "core/words.h"
#include "data/dataset.h"
#include "fit/estimate.h"
#include "numeric/distribution.h"

/* What a row is of. A model that does not tell cohorts, classes or covariate values apart has no key there. */
typedef struct subject {
    const char *name;
    cr_row_keys keys;
    const char *at;
} subject;

typedef struct place {
    const caprecap_table *table;
    size_t row;
} place;

/* The rows of one model, by subject. */
typedef struct listing {
    cr_index keys;
    place *places;
    const caprecap_result *fit;
} listing;

typedef struct averaging {
    size_t count;
    const cr_candidate *candidates;
    caprecap_result *result;
    cr_arena arena;
    cr_text key;
    listing *listings;
    cr_index passed; /* Subjects that have a row, or that finer ones stand for. */
    cr_estimate *estimates;
    cr_meaning meaning; /* Of the name in hand, and the most weight that any of its averages goes without. */
    double left_out;
    bool leans_on_boundary;
} averaging;

static subject subject_at(place at)
{
    return (subject){cr_get_text(at.table, "name", at.row), cr_get_keys(at.table, at.row),
                     cr_get_text(at.table, "at", at.row)};
}

/* The coarser subject without these keys. */
static subject without(subject of, unsigned keys)
{
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        of.keys.text[key] = (keys >> key & 1) != 0 ? NULL : of.keys.text[key];
        of.keys.number[key] = (keys >> key & 1) != 0 ? NAN : of.keys.number[key];
    }
    return of;
}

/* Formulas may spell a covariate's name in any case, but not its levels. */
static void add_settings(cr_text *key, const char *at)
{
    for (bool in_name = true; at != NULL && *at != '\0'; at++) {
        in_name = *at == ';' || (in_name && *at != '=');
        if (!in_name || *at == ';' || cr_is_letter(*at) || cr_is_digit(*at) || (unsigned char)*at >= 0x80) {
            cr_text_add_char(key, (char)(in_name ? cr_lower(*at) : *at));
        }
    }
}

/* Valid until the next is made. */
static const cr_text *key_of(averaging *self, subject of)
{
    self->key.length = 0;
    cr_text_add_bytes(&self->key, of.name, strlen(of.name) + 1);
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        const double number = of.keys.number[key] > 0 ? of.keys.number[key] : 0;
        const char *text = of.keys.text[key] == NULL ? "" : of.keys.text[key];
        cr_text_add_bytes(&self->key, key < CR_TEXT_KEYS ? text : (const char *)&number,
                          key < CR_TEXT_KEYS ? strlen(text) + 1 : sizeof number);
    }
    add_settings(&self->key, of.at);
    self->arena.failed |= self->key.failed;
    return &self->key;
}

/* False if it was there already. */
static bool enter(averaging *self, cr_index *index, subject of)
{
    const size_t before = index->count;
    const cr_text *key = key_of(self, of);

    return !self->arena.failed && cr_index_add(index, key->bytes, key->length) == before;
}

static void list_rows(averaging *self, const caprecap_result *fit, listing *list)
{
    const caprecap_table *tables[] = {caprecap_result_table(fit, "estimates"),
                                      caprecap_result_table(fit, "predictions")};
    const size_t rows = caprecap_table_row_count(tables[0]) + caprecap_table_row_count(tables[1]);

    *list = (listing){.keys.arena = &self->arena, .places = cr_alloc(&self->arena, rows, sizeof(place)), .fit = fit};
    for (size_t t = 0; t < CR_COUNT(tables) && list->places != NULL; t++) {
        for (place at = {tables[t], 0}; at.row < caprecap_table_row_count(at.table); at.row++) {
            const subject of = subject_at(at);
            if (of.name == NULL) {
                continue;
            }
            if (enter(self, &list->keys, of)) {
                list->places[list->keys.count - 1] = at;
            }
            if (cr_has_key(&of.keys, CR_COHORT) || cr_has_key(&of.keys, CR_CLASS)) {
                enter(self, &self->passed, without(of, CR_BY_COHORT | CR_BY_CLASS));
            }
        }
    }
}

static bool column_has(const caprecap_table *table, const char *column, const char *text)
{
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (cr_get_text(table, column, row) != NULL && cr_same_header(cr_get_text(table, column, row), text)) {
            return true;
        }
    }
    return false;
}

/* A model's own rows stand for a prediction that it would not have changed. One that has such a covariate, and was not
 * asked for these values, has no answer. */
static bool holds_at(const caprecap_result *fit, const char *at, bool *out_of_memory)
{
    const char *typical = caprecap_result_text(fit, "estimates_at");
    cr_arena scratch = {0};
    const cr_list wanted = cr_split(&scratch, at, ";=");
    const cr_list own = typical == NULL ? (cr_list){0} : cr_split(&scratch, typical, ";=");
    bool has_covariate = false;

    for (size_t i = 0; i < wanted.count; i += 2) {
        has_covariate |= column_has(caprecap_result_table(fit, "effects"), "covariate", wanted.items[i]);
        for (size_t j = 0; j < own.count; j += 2) {
            has_covariate |= cr_same_header(own.items[j], wanted.items[i]);
        }
    }
    *out_of_memory |= scratch.failed;
    cr_arena_free(&scratch);
    return !has_covariate || column_has(caprecap_result_table(fit, "predictions"), "at", at);
}

/* The row that holds for a subject: its own, or a coarser one, or that of the quantity which it otherwise equals. */
static bool look_up(averaging *self, const listing *list, subject wanted, cr_estimate *estimate)
{
    for (unsigned coarser = 0; coarser < (self->meaning.otherwise != NULL ? 16U : 8U); coarser++) {
        subject of = without(wanted, (coarser & 1 ? CR_BY_COHORT : 0) | (coarser & 2 ? CR_BY_CLASS : 0));
        of.at = coarser & 4 ? NULL : of.at;
        of.name = coarser & 8 ? self->meaning.otherwise : of.name;
        const cr_text *key = key_of(self, of);
        const size_t found = self->arena.failed ? CR_NONE : cr_index_find(&list->keys, key->bytes, key->length);
        if (found != CR_NONE) {
            *estimate = cr_get_estimate(list->places[found].table, list->places[found].row);
            return of.at == wanted.at || holds_at(list->fit, wanted.at, &self->arena.failed);
        }
    }
    return false;
}

/* The animals that a number includes for certain. */
static double animals_seen(const averaging *self, subject of)
{
    const caprecap_table *captures = caprecap_result_table(self->candidates->fit, "captures");
    const double occasion = of.keys.number[CR_OCCASION];
    double seen = 0;

    for (size_t row = 0; self->meaning.includes_seen && row < caprecap_table_row_count(captures); row++) {
        if (cr_same(cr_get_text(captures, "group", row), of.keys.text[CR_GROUP])) {
            const double caught = cr_get_number(captures, "caught", row);
            seen += isnan(occasion) ? caught - cr_get_number(captures, "recaptured", row)
                    : cr_get_number(captures, "occasion", row) == occasion ? caught
                                                                           : 0;
        }
    }
    return seen;
}

static bool has_value(const cr_estimate *estimate)
{
    return estimate->status < CR_CONFOUNDED;
}

/* Over the models in which it has a value, and which have this weight between them. */
static cr_estimate combine(averaging *self, subject of, double total)
{
    const double z = cr_normal_quantile(0.5 + caprecap_result_number(self->candidates->fit, "level") / 2);
    double mean = 0;
    double variance = 0;
    double on_boundary = 0;
    double first = NAN;
    bool all_agree = true;

    for (size_t i = 0; i < self->count; i++) {
        const cr_estimate own = self->estimates[i];
        if (has_value(&own)) {
            first = isnan(first) ? own.value : first;
            mean += self->candidates[i].weight / total * own.value;
            on_boundary += own.status == CR_BOUNDARY ? self->candidates[i].weight / total : 0;
            all_agree &= own.status != CR_OK && own.value == first;
        }
    }
    if (all_agree || on_boundary > 1 - 1e-5) {
        const double value = all_agree ? first : mean;
        return on_boundary > 0 ? cr_boundary(value, "it is on a boundary in the models that carry the weight")
                               : cr_fixed(value);
    }
    for (size_t i = 0; i < self->count; i++) {
        const cr_estimate own = self->estimates[i];
        const double se = own.status == CR_OK ? own.se : 0;
        variance += has_value(&own)
                        ? self->candidates[i].weight / total * (se * se + (own.value - mean) * (own.value - mean))
                        : 0;
    }
    self->leans_on_boundary |= on_boundary > 0.1;
    const cr_estimate average = cr_estimated(mean, variance);
    return self->meaning.scale == CR_ANIMALS       ? cr_lognormal_limits(average, z, animals_seen(self, of))
           : self->meaning.scale == CR_PROBABILITY ? cr_logit_limits(average, z)
                                                   : cr_wald_limits(average, z);
}

/* Models in which it has no value are left out, unless they have most of the weight. False if some model has no such
 * quantity. */
static bool average_subject(averaging *self, subject of, cr_estimate *average)
{
    size_t heaviest = CR_NONE; /* Of those. */
    double left_out = 0;

    for (size_t i = self->count; i-- > 0;) {
        if (!look_up(self, &self->listings[i], of, &self->estimates[i])) {
            return false;
        }
        heaviest = has_value(&self->estimates[i]) ? heaviest : i;
        left_out += has_value(&self->estimates[i]) ? 0 : self->candidates[i].weight;
    }
    if (left_out <= 0.5) {
        self->left_out = heaviest == CR_NONE ? self->left_out : fmax(self->left_out, left_out);
        *average = combine(self, of, 1 - left_out);
        return true;
    }
    const cr_estimate *own = &self->estimates[heaviest];
    const char *reason =
        cr_format(&self->arena, "in '%s' (the table model_estimates has each model's own value): %s",
                  self->candidates[heaviest].label, own->reason == NULL ? "it has no value" : own->reason);
    *average = own->status == CR_CONFOUNDED ? cr_confounded(reason) : cr_undefined(reason);
    return true;
}

/* False if some model has no such quantity. */
static bool add_average(averaging *self, const char *name, place at, subject of)
{
    cr_estimate average;

    if (!average_subject(self, of, &average)) {
        return false;
    }
    caprecap_table *table = cr_result_add_row(self->result, name);
    cr_set_keys(table, of.name, &of.keys);
    if (of.at != NULL) {
        cr_set_text(table, "covariate", cr_get_text(at.table, "covariate", at.row));
        cr_set_number(table, "value", cr_get_number(at.table, "value", at.row));
        cr_set_text(table, "at", of.at);
    }
    cr_set_estimate(table, average);
    return true;
}

/* A prediction is given for each cohort, if only a model without its covariate tells them apart. */
static void average_row(averaging *self, const char *table, place at)
{
    subject of = subject_at(at);

    if (enter(self, &self->passed, of) && !add_average(self, table, at, of) && of.at != NULL &&
        !cr_has_key(&of.keys, CR_COHORT)) {
        for (int cohort = 1; cohort <= fmin(of.keys.number[CR_OCCASION], CR_MOST_OCCASIONS); cohort++) {
            of.keys.number[CR_COHORT] = cohort;
            add_average(self, table, at, of);
        }
    }
}

/* Says why a quantity has no average at all. Within one method, it is plain that a model may lack another's. */
static void warn_of_omission(const averaging *self, const caprecap_result *fit, const char *name)
{
    const cr_candidate *lacking = NULL;

    for (const cr_candidate *own = self->candidates; own < self->candidates + self->count; own++) {
        if (!column_has(caprecap_result_table(own->fit, "estimates"), "name", name)) {
            if (cr_same(caprecap_result_text(own->fit, "method"), caprecap_result_text(fit, "method"))) {
                return;
            }
            lacking = lacking == NULL ? own : lacking;
        }
    }
    if (lacking != NULL) {
        cr_warn(&self->result->warnings, CR_MODEL_LEFT_OUT,
                "%s is not averaged, since '%.200s' has no such quantity; the table model_estimates has each model's "
                "own values",
                name, lacking->label);
    } else {
        cr_warn(&self->result->warnings, CR_MODEL_LEFT_OUT,
                "%s is not averaged, since its rows differ between the models in their states, targets ('to') or "
                "occasions, and may not mean the same; the table model_estimates has each model's own values",
                name);
    }
}

/* All the rows of one name, from whichever models have them. */
static void average_name(averaging *self, const char *table, const caprecap_result *fit, const char *name)
{
    const size_t before = caprecap_table_row_count(caprecap_result_table(self->result, table));

    self->meaning = cr_meaning_of(fit, name);
    self->left_out = NAN;
    for (size_t i = 0; i < self->count; i++) {
        for (place at = {caprecap_result_table(self->candidates[i].fit, table), 0};
             at.row < caprecap_table_row_count(at.table); at.row++) {
            if (cr_same(cr_get_text(at.table, "name", at.row), name)) {
                average_row(self, table, at);
            }
        }
    }
    if (cr_same(table, "estimates") && caprecap_table_row_count(caprecap_result_table(self->result, table)) == before) {
        warn_of_omission(self, fit, name);
    }
    if (!isnan(self->left_out)) {
        cr_warn(&self->result->warnings, CR_MODEL_LEFT_OUT,
                "the %s of %s leave out the models in which it has no value, with %s%s%% of the weight; the table "
                "model_estimates shows which",
                cr_same(table, "estimates") ? "averages" : "averaged predictions", name,
                self->left_out < 1e-3 ? "under " : "up to ", cr_significant(100 * fmax(self->left_out, 1e-3), 2).text);
    }
}

void cr_average(size_t count, const cr_candidate *candidates, const char *table, caprecap_result *result)
{
    averaging self = {.count = count, .candidates = candidates, .result = result};
    cr_index names = {.arena = &self.arena};

    self.passed.arena = &self.arena;
    self.listings = cr_alloc(&self.arena, count, sizeof *self.listings);
    self.estimates = cr_alloc(&self.arena, count, sizeof *self.estimates);
    for (size_t i = 0; i < count && !self.arena.failed; i++) {
        list_rows(&self, candidates[i].fit, &self.listings[i]);
    }
    for (size_t i = 0; i < count && !self.arena.failed; i++) {
        const caprecap_table *rows = caprecap_result_table(candidates[i].fit, table);
        for (size_t row = 0; row < caprecap_table_row_count(rows); row++) {
            const char *name = cr_get_text(rows, "name", row);
            const size_t before = names.count;
            if (name != NULL && cr_index_add(&names, name, strlen(name)) == before) {
                average_name(&self, table, candidates[i].fit, name);
            }
        }
    }
    if (self.leans_on_boundary) {
        cr_warn(&result->warnings, CR_BOUNDARY_ESTIMATE,
                "some averages take in values on a boundary, which have no standard error, so their "
                "limits are too narrow; the table model_estimates shows which");
    }
    result->arena.failed |= self.arena.failed;
    cr_text_free(&self.key);
    cr_arena_free(&self.arena);
}
