/* What holds for every method in the table, on sparse studies: the same study written another way gives the same fit,
 * each probability follows from the coefficients, and nothing that is called "ok" is absurd.
 *
 * STUDIES and FIRST_STUDY in the environment choose other studies than the first few hundred. With SHOW_STUDY, it
 * prints each file and command. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/quantity.h"
#include "core/words.h"
#include "support/design_row.h"
#include "support/support.h"

/* Progress is reported for every few milliseconds of work, and for every resample. */
enum { MOST_REPORTS = 5000 };

/* How much more often a method on the engine is drawn than another. */
enum { ENGINE_WEIGHT = 12 };

typedef struct tally {
    int fitted;
    int changed; /* In some writing, without a warning. */
    int warned;  /* The same, with one that the search was in doubt. */
    int faults;
    int by_coefficients;
} tally;

static int count_reports(void *context, double done)
{
    (void)done;
    return ++*(int *)context > MOST_REPORTS;
}

/* NULL if the data are refused. */
static caprecap_result *fit_as(const sparse_study *study, sparse_writing writing)
{
    cr_text texts[3] = {{0}};
    int reports = 0;
    caprecap_options options = {.progress = count_reports, .progress_context = &reports};
    caprecap_result *fit = NULL;
    caprecap_error *error = NULL;
    const char *method = NULL;

    sparse_study_write(study, writing, &texts[0], &texts[1], &texts[2]);
    if (getenv("SHOW_STUDY") != NULL) {
        printf("# %s: caprecap fit %s %s\n%s", sparse_writing_names[writing], texts[2].bytes, texts[1].bytes,
               texts[0].bytes);
    }
    caprecap_dataset *data = data_from(texts[0].bytes, texts[1].bytes);
    assert_int_equal(cr_options_parse_fit(&options, texts[2].bytes, &method, NULL), CAPRECAP_OK);
    const caprecap_status status = caprecap_fit(data, method, &options, &fit, &error);
    const bool lacks_the_limits = status == CAPRECAP_ERROR_USAGE && writing == AS_DRAWN && *study->limits != '\0';
    if (status != CAPRECAP_OK && status != CAPRECAP_ERROR_DATA && !lacks_the_limits) {
        fail_msg("%s: %s", texts[2].bytes, caprecap_error_message(error));
    }
    for (size_t i = 0; i < CR_COUNT(texts); i++) {
        cr_text_free(&texts[i]);
    }
    caprecap_error_free(error);
    caprecap_dataset_free(data);
    cr_arena_free(&options.arena);
    return fit;
}

static double animals_of(const sparse_study *study, const char *group)
{
    double count = 0;

    for (size_t i = 0; i < study->count; i++) {
        count += group == NULL || study->animals[i].site == *group;
    }
    return count;
}

/* NULL if the row makes sense. */
static const char *fault_of(const sparse_study *study, const caprecap_result *fit, const caprecap_table *table,
                            size_t row)
{
    const cr_estimate x = cr_get_estimate(table, row);
    const cr_meaning meaning = cr_meaning_of(fit, cr_get_text(table, "name", row));
    const double seen = animals_of(study, cr_get_text(table, "group", row));
    const bool is_likelihood = !isnan(caprecap_result_number(fit, "parameters"));
    /* Only a likelihood, or a posterior, keeps to what is possible. The closed formulas warn instead. */
    const bool has_floor = meaning.includes_seen && isnan(cr_get_number(table, "occasion", row)) &&
                           (is_likelihood || !study->method->open);

    if (has_floor && (x.lower < seen || x.upper < seen)) {
        return "a limit is below the animals seen";
    }
    if (x.status != CR_OK) {
        return x.status != CR_FIXED && x.reason == NULL ? "it has no reason" : NULL;
    }
    if (!isfinite(x.value) || (is_likelihood && (x.value < x.lower || x.value > x.upper))) {
        return "it is not within its limits";
    }
    if (is_likelihood && (x.se == 0 || x.lower == x.upper)) {
        return "it looks certain";
    }
    const bool is_absurd = meaning.scale == CR_ANIMALS ? x.value > 1e4 * (double)study->count
                           : meaning.scale == CR_PROBABILITY && is_likelihood
                               ? !(x.value > 1e-15 && x.value < 1 - 1e-12)
                               : false;
    return is_absurd ? "it is absurd" : NULL;
}

static void check_rows(const sparse_study *study, const caprecap_result *fit, int number, tally *counts)
{
    static const char *const names[] = {"estimates", "predictions"};

    for (size_t t = 0; t < CR_COUNT(names); t++) {
        const caprecap_table *table = caprecap_result_table(fit, names[t]);
        for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
            const cr_estimate x = cr_get_estimate(table, row);
            const double twin = x.status == CR_OK ? value_by_coefficients(study, fit, table, row) : NAN;
            const char *fault =
                fabs(twin - x.value) > 1e-6 ? "the coefficients give another value" : fault_of(study, fit, table, row);
            counts->by_coefficients += !isnan(twin);
            if (fault != NULL) {
                print_message("study %d, %s: %s in row %zu is %g, from %g to %g: %s\n", number,
                              caprecap_result_text(fit, "fit"), cr_get_text(table, "name", row), row + 1, x.value,
                              x.lower, x.upper, fault);
                counts->faults++;
                return;
            }
        }
    }
}

static const char *swapped(const char *label)
{
    static const char *const pairs[] = {"A", "B", "1", "2"};

    for (size_t i = 0; i < CR_COUNT(pairs); i++) {
        if (cr_same(label, pairs[i])) {
            return pairs[i ^ 1U];
        }
    }
    return label;
}

static size_t find_row(const caprecap_table *table, const char *name, const cr_row_keys *keys, const char *at)
{
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        bool same = cr_same(cr_get_text(table, "name", row), name) && cr_same(cr_get_text(table, "at", row), at);
        const cr_row_keys own = same ? cr_get_keys(table, row) : *keys;
        for (cr_key key = 0; same && key < CR_ROW_KEYS; key++) {
            same = cr_same(own.text[key], keys->text[key]) &&
                   (own.number[key] == keys->number[key] || isnan(own.number[key]));
        }
        if (same) {
            return row;
        }
    }
    return CR_NONE;
}

/* The other fit's estimate of what a row of the first is of. False if it has none. */
static bool counterpart(const caprecap_table *table, size_t row, const caprecap_result *other, sparse_writing writing,
                        bool has_states, cr_estimate *x)
{
    const char *name = cr_get_text(table, "name", row);
    cr_row_keys keys = cr_get_keys(table, row);
    const caprecap_table *rows = caprecap_result_table(other, "predictions");
    size_t found = CR_NONE;

    for (cr_key key = 0; writing == LABELS_SWAPPED && key < (has_states ? CR_TEXT_KEYS : CR_STATE); key++) {
        keys.text[key] = swapped(keys.text[key]);
    }
    if (writing == AS_FACTOR) {
        const char *at = cr_same(keys.text[CR_GROUP], "A") ? "site=A" : "site=B";
        keys.text[CR_GROUP] = NULL;
        found = find_row(rows, name, &keys, at);
    }
    if (found == CR_NONE) {
        rows = caprecap_result_table(other, "estimates");
        found = find_row(rows, name, &keys, NULL);
    }
    *x = cr_get_estimate(rows, found);
    return found != CR_NONE;
}

/* The first row that differs; the number of rows for the log-likelihood; or CR_NONE. */
static size_t first_difference(const sparse_study *study, const caprecap_result *fit, const caprecap_result *other,
                               sparse_writing writing)
{
    const caprecap_table *table = caprecap_result_table(fit, "estimates");

    if (fabs(caprecap_result_number(fit, "loglik") - caprecap_result_number(other, "loglik")) > 1e-4 ||
        fabs(caprecap_result_number(fit, "parameters") - caprecap_result_number(other, "parameters")) > 0) {
        return table->rows;
    }
    for (size_t row = 0; row < table->rows; row++) {
        const cr_meaning meaning = cr_meaning_of(fit, cr_get_text(table, "name", row));
        const cr_estimate x = cr_get_estimate(table, row);
        cr_estimate y;
        if (writing == AS_FACTOR && meaning.scale != CR_PROBABILITY) {
            continue;
        }
        if (!counterpart(table, row, other, writing, study->method->takes_events, &y)) {
            return row;
        }
        y.value = writing == IN_OTHER_UNIT && meaning.timing == CR_PER_TIME ? pow(y.value, 1 / study->unit) : y.value;
        /* A level without data has no prediction, where a group without data is confounded. */
        const bool both_lack = writing == AS_FACTOR && isnan(x.value) && isnan(y.value);
        if (!both_lack && (x.status != y.status || fabs(x.value - y.value) > 1e-3 * fmax(1, fabs(x.value)))) {
            return row;
        }
    }
    return CR_NONE;
}

/* A warning that only lists what is confounded or on a boundary excuses nothing. */
static bool doubts_its_search(const caprecap_result *fit)
{
    return has_warning(fit, "more than one peak") || has_warning(fit, "did not settle") ||
           has_warning(fit, "fewer recaptures than parameters");
}

static void check_writings(const sparse_study *study, const caprecap_result *fit, int number, tally *counts)
{
    bool changed = false;
    bool warned = false;

    for (sparse_writing writing = SHUFFLED; writing < WRITING_COUNT && !changed; writing++) {
        if (!sparse_writing_applies(study, writing)) {
            continue;
        }
        caprecap_result *other = fit_as(study, writing);
        assert_true((other == NULL) == (fit == NULL));
        const size_t row = fit == NULL ? CR_NONE : first_difference(study, fit, other, writing);
        warned |= row != CR_NONE;
        changed = row != CR_NONE && !doubts_its_search(fit) && !doubts_its_search(other);
        if (changed) {
            const caprecap_table *table = caprecap_result_table(fit, "estimates");
            print_message("study %d, %s, %s: %s in row %zu changes from %s\n", number, caprecap_result_text(fit, "fit"),
                          sparse_writing_names[writing],
                          row < table->rows ? cr_get_text(table, "name", row) : "the likelihood", row + 1,
                          row < table->rows ? cr_get_text(table, "status", row) : "its value");
        }
        caprecap_result_free(other);
    }
    counts->changed += changed;
    counts->warned += warned && !changed;
}

/* Every method in turn, but for one whose model the user describes; and those on the engine again and again. */
static const cr_method *method_of(int number)
{
    for (int round = 0;; round = (round + 1) % ENGINE_WEIGHT) {
        for (size_t i = 0; cr_method_at(i) != NULL; i++) {
            const bool is_described = cr_method_at(i)->parameters == NULL && cr_method_at(i)->start != NULL;
            if (!is_described && (round == 0 || cr_method_at(i)->parameters != NULL) && number-- == 0) {
                return cr_method_at(i);
            }
        }
    }
}

static int setting(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text == NULL ? otherwise : (int)strtol(text, NULL, 10);
}

static void sparse_studies_make_sense_however_they_are_written(void **state)
{
    const int first = setting("FIRST_STUDY", 0);
    const int count = setting("STUDIES", 500);
    sparse_study study;
    tally counts = {0};

    (void)state;
    for (int number = first; number < first + count; number++) {
        cr_random random = cr_random_stream(12, (uint64_t)number);
        sparse_study_draw(&study, method_of(number), &random);
        caprecap_result *fit = fit_as(&study, AS_DRAWN);
        if (fit != NULL) {
            counts.fitted++;
            check_rows(&study, fit, number, &counts);
        }
        if (fit != NULL || *study.limits == '\0') {
            check_writings(&study, fit, number, &counts);
        }
        caprecap_result_free(fit);
    }
    print_message("%d studies, %d fitted: %d with a faulty row, %d changed unwarned and %d with a warning; %d values "
                  "followed from the coefficients\n",
                  count, counts.fitted, counts.faults, counts.changed, counts.warned, counts.by_coefficients);
    assert_int_equal(counts.faults, 0);
    assert_in_range(counts.changed, 0, (count + 999) / 1000);
    assert_true(counts.fitted >= 0.9 * count && counts.by_coefficients >= count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sparse_studies_make_sense_however_they_are_written)};

    return RUN_TESTS(tests);
}
