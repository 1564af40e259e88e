/* Model averaging of real values, with the variance of Burnham and Anderson (2004), Sociol. Methods Res. 33, eq. 4. */
#include <math.h>
#include <string.h>

#include "analysis/compare.h"
#include "core/index.h"
#include "core/words.h"
#include "data/dataset.h"
#include "fit/estimate.h"
#include "numeric/distribution.h"

/* What a row is of. A model that does not tell cohorts, classes or covariate values apart has NaN or NULL there. */
typedef struct subject {
    const char *name;
    double occasion;
    const char *group;
    double cohort;
    const char *class;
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
    bool leans_on_boundary;
} averaging;

static subject subject_at(place at)
{
    return (subject){cr_get_text(at.table, "name", at.row),  cr_get_number(at.table, "occasion", at.row),
                     cr_get_text(at.table, "group", at.row), cr_get_number(at.table, "cohort", at.row),
                     cr_get_text(at.table, "class", at.row), cr_get_text(at.table, "at", at.row)};
}

/* Valid until the next is made. */
static const cr_text *key_of(averaging *self, subject of)
{
    const char *const texts[] = {of.name, of.group, of.class, of.at};
    const double numbers[] = {isnan(of.occasion) ? 0 : of.occasion, isnan(of.cohort) ? 0 : of.cohort};

    self->key.length = 0;
    cr_text_add_bytes(&self->key, (const char *)numbers, sizeof numbers);
    for (size_t i = 0; i < CR_COUNT(texts); i++) {
        cr_text_add(&self->key, texts[i] == NULL ? "" : texts[i]);
        cr_text_add_char(&self->key, '\0');
    }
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

    *list = (listing){.keys.arena = &self->arena, .places = cr_alloc(&self->arena, rows, sizeof(place))};
    for (size_t t = 0; t < CR_COUNT(tables) && list->places != NULL; t++) {
        for (place at = {tables[t], 0}; at.row < caprecap_table_row_count(at.table); at.row++) {
            const subject of = subject_at(at);
            if (of.name != NULL && enter(self, &list->keys, of)) {
                list->places[list->keys.count - 1] = at;
            }
            if (!isnan(of.cohort) || of.class != NULL) {
                enter(self, &self->passed, (subject){of.name, of.occasion, of.group, NAN, NULL, of.at});
            }
        }
    }
}

/* The row that holds for a subject: its own, or a coarser one. Without a response to capture, c is p. */
static bool look_up(averaging *self, const listing *list, subject wanted, cr_estimate *estimate)
{
    for (unsigned coarser = 0; coarser < (cr_same(wanted.name, "c") ? 16U : 8U); coarser++) {
        subject of = wanted;
        of.cohort = coarser & 1 ? NAN : of.cohort;
        of.class = coarser & 2 ? NULL : of.class;
        of.at = coarser & 4 ? NULL : of.at;
        of.name = coarser & 8 ? "p" : of.name;
        const cr_text *key = key_of(self, of);
        const size_t found = self->arena.failed ? CR_NONE : cr_index_find(&list->keys, key->bytes, key->length);
        if (found != CR_NONE) {
            *estimate = cr_get_estimate(list->places[found].table, list->places[found].row);
            return true;
        }
    }
    return false;
}

/* The animals that a number includes for certain. In a model of entry, N and B are expectations, and include none. */
static double animals_seen(averaging *self, subject of)
{
    const caprecap_table *captures = caprecap_result_table(self->candidates->fit, "captures");
    cr_estimate unused;
    double seen = 0;

    if (!isnan(of.occasion) &&
        look_up(self, self->listings, (subject){"N_super", NAN, of.group, NAN, NULL, NULL}, &unused)) {
        return 0;
    }
    for (size_t row = 0; row < caprecap_table_row_count(captures); row++) {
        if (cr_same(cr_get_text(captures, "group", row), of.group)) {
            const double caught = cr_get_number(captures, "caught", row);
            seen += isnan(of.occasion) ? caught - cr_get_number(captures, "recaptured", row)
                    : cr_get_number(captures, "occasion", row) == of.occasion ? caught
                                                                              : 0;
        }
    }
    return seen;
}

static cr_estimate combine(averaging *self, subject of)
{
    const double z = cr_normal_quantile(0.5 + caprecap_result_number(self->candidates->fit, "level") / 2);
    double mean = 0;
    double variance = 0;
    double on_boundary = 0;
    bool all_agree = true;

    for (size_t i = 0; i < self->count; i++) {
        const cr_estimate own = self->estimates[i];
        mean += self->candidates[i].weight * own.value;
        on_boundary += own.status == CR_BOUNDARY ? self->candidates[i].weight : 0;
        all_agree &= own.status != CR_OK && own.value == self->estimates->value;
    }
    if (all_agree || on_boundary > 1 - 1e-5) {
        const double value = all_agree ? self->estimates->value : mean;
        return on_boundary > 0 ? cr_boundary(value, "it is on a boundary in the models that carry the weight")
                               : cr_fixed(value);
    }
    for (size_t i = 0; i < self->count; i++) {
        const cr_estimate own = self->estimates[i];
        const double se = own.status == CR_OK ? own.se : 0;
        variance += self->candidates[i].weight * (se * se + (own.value - mean) * (own.value - mean));
    }
    self->leans_on_boundary |= on_boundary > 0.1;
    const cr_estimate average = cr_estimated(mean, variance);
    return strchr("NB", of.name[0]) != NULL ? cr_lognormal_limits(average, z, animals_seen(self, of))
                                            : cr_logit_limits(average, z);
}

/* False if some model has no such quantity. */
static bool average_subject(averaging *self, subject of, cr_estimate *average)
{
    size_t worst = 0;

    for (size_t i = 0; i < self->count; i++) {
        if (!look_up(self, &self->listings[i], of, &self->estimates[i])) {
            return false;
        }
        const cr_verdict status = self->estimates[i].status;
        worst = self->estimates[worst].status != CR_CONFOUNDED && status >= CR_CONFOUNDED ? i : worst;
    }
    const cr_estimate *own = &self->estimates[worst];
    if (own->status < CR_CONFOUNDED) {
        *average = combine(self, of);
        return true;
    }
    const char *reason =
        cr_format(&self->arena, "in '%s' (the table model_estimates has each model's own value): %s",
                  self->candidates[worst].label, own->reason == NULL ? "it has no value" : own->reason);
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
    cr_set_text(table, "name", of.name);
    cr_set_integer(table, "occasion", of.occasion);
    cr_set_text(table, "group", of.group);
    if (!isnan(of.cohort)) {
        cr_set_integer(table, "cohort", of.cohort);
    }
    if (of.class != NULL) {
        cr_set_text(table, "class", of.class);
    }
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

    if (enter(self, &self->passed, of) && !add_average(self, table, at, of) && of.at != NULL && isnan(of.cohort)) {
        for (int cohort = 1; cohort <= fmin(of.occasion, CR_MOST_OCCASIONS); cohort++) {
            of.cohort = cohort;
            add_average(self, table, at, of);
        }
    }
}

/* All the rows of one name, from whichever models have them. */
static void average_name(averaging *self, const char *table, const char *name)
{
    for (size_t i = 0; i < self->count; i++) {
        for (place at = {caprecap_result_table(self->candidates[i].fit, table), 0};
             at.row < caprecap_table_row_count(at.table); at.row++) {
            if (cr_same(cr_get_text(at.table, "name", at.row), name)) {
                average_row(self, table, at);
            }
        }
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
                average_name(&self, table, name);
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
