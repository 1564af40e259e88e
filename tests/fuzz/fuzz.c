#include "fuzz/fuzz.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "data/coding.h"
#include "data/reduce.h"

/* Larger tables only slow the search down. */
enum { MOST_WRITTEN_CELLS = 10000 };

void fuzz_require(bool condition, const char *promise)
{
    if (!condition) {
        fprintf(stderr, "broken promise: %s\n", promise);
        abort();
    }
}

bool fuzz_succeeded(caprecap_status status, caprecap_error **error)
{
    if (status == CAPRECAP_OK) {
        fuzz_require(*error == NULL, "success sets no error");
        return true;
    }
    cr_text message = {0};
    fuzz_require(status != CAPRECAP_ERROR_MEMORY, "a small input does not exhaust memory");
    fuzz_require(*error != NULL && caprecap_error_status(*error) == status, "a failure sets the error");
    cr_text_add(&message, caprecap_error_message(*error));
    cr_text_make_printable(&message);
    fuzz_require(message.length > 0 && cr_same(message.bytes, caprecap_error_message(*error)),
                 "a message is printable");
    cr_text_free(&message);
    caprecap_error_free(*error);
    *error = NULL;
    return false;
}

cr_text fuzz_text(const uint8_t *bytes, size_t size)
{
    cr_text text = {0};

    cr_text_add_bytes(&text, (const char *)bytes, size);
    return text;
}

caprecap_options *fuzz_take_options(const uint8_t **bytes, size_t *size)
{
    const uint8_t *end = *size > 2 && memcmp(*bytes, "--", 2) == 0 ? memchr(*bytes, '\n', *size) : NULL;
    cr_text line = fuzz_text(*bytes, end == NULL ? 0 : (size_t)(end - *bytes) + 1);
    caprecap_options *options = NULL;
    caprecap_error *error = NULL;

    *bytes += line.length;
    *size -= line.length;
    if (fuzz_succeeded(caprecap_options_new(&options, &error), &error) &&
        !fuzz_succeeded(caprecap_options_parse(options, cr_text_string(&line), &error), &error)) {
        caprecap_options_free(options);
        options = NULL;
    }
    cr_text_free(&line);
    return options;
}

static void check_histories(const caprecap_dataset *data)
{
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        const uint16_t *captures = cr_captures(data, history);
        fuzz_require(history->freq >= 1 && history->captures > 0 && history->group < data->groups,
                     "a history has animals, captures and a group");
        for (size_t c = 0; c < history->captures; c++) {
            fuzz_require(captures[c] < data->occasions && (c == 0 || captures[c - 1] < captures[c]), "captures rise");
            fuzz_require(!cr_has_deaths(data) || cr_events(data, history)[c] == CR_ALIVE ||
                             (c > 0 && c + 1 == history->captures),
                         "a death ends a history, and begins none");
        }
    }
    for (size_t c = 0; c < data->covariate_count; c++) {
        fuzz_require(data->covariates[c].count == data->history_count, "a covariate has a value for each history");
    }
}

/* What was caught, recaptured and released on each occasion, over all groups. */
static const double *totals_of(const caprecap_dataset *data, cr_arena *arena)
{
    const cr_counts *tallies = cr_reduce(data, CR_DATA_TALLY, arena);
    double *totals = cr_doubles(arena, 3 * data->occasions);

    for (size_t j = 0; j < data->occasions; j++) {
        fuzz_require(isfinite(data->time[j]) && (j == 0 || data->time[j - 1] < data->time[j]), "times rise");
        for (const cr_counts *tally = tallies; tally < tallies + data->groups; tally++) {
            fuzz_require(tally->recaptured[j] <= tally->caught[j] && tally->released[j] <= tally->caught[j],
                         "no more are recaptured or released than caught");
            totals[3 * j] += tally->caught[j];
            totals[3 * j + 1] += tally->recaptured[j];
            totals[3 * j + 2] += tally->released[j];
        }
    }
    return totals;
}

static void check_read_back(const caprecap_dataset *data, const caprecap_result *written)
{
    const char *text = caprecap_result_text(written, "text");
    const char *line = caprecap_result_text(written, "options");
    caprecap_options *options = NULL;
    caprecap_dataset *back = NULL;
    caprecap_error *error = NULL;
    cr_arena arena = {0};

    const bool read =
        caprecap_options_new(&options, &error) == CAPRECAP_OK &&
        caprecap_options_parse(options, line == NULL ? "" : line, &error) == CAPRECAP_OK &&
        caprecap_dataset_from_bytes(text, strlen(text), "what was written", options, &back, &error) == CAPRECAP_OK;
    fuzz_require(read, read ? "" : caprecap_error_message(error));
    fuzz_require(back->occasions == data->occasions, "the occasions read back");
    fuzz_require(back->coding == data->coding, "the coding reads back");
    const double *before = totals_of(data, &arena);
    const double *after = totals_of(back, &arena);
    for (size_t i = 0; i < 3 * data->occasions; i++) {
        fuzz_require(before[i] == after[i], "the counts read back");
    }
    cr_arena_free(&arena);
    caprecap_dataset_free(back);
    caprecap_options_free(options);
}

/* With NULL, in the data's own form. */
static void check_conversion(const caprecap_dataset *data, const char *form)
{
    caprecap_options *options = NULL;
    caprecap_result *written = NULL;
    caprecap_error *error = NULL;

    if (fuzz_succeeded(caprecap_options_new(&options, &error), &error) &&
        fuzz_succeeded(caprecap_options_set(options, "to", form, &error), &error) &&
        fuzz_succeeded(caprecap_convert(data, options, &written, &error), &error) && !cr_same(form, "animals")) {
        check_read_back(data, written);
    }
    caprecap_result_free(written);
    caprecap_options_free(options);
}

/* False too where the options are refused. */
static bool passes_check(const void *bytes, size_t size, const caprecap_options *options)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    char *text = NULL;

    if (fuzz_succeeded(caprecap_check_bytes(bytes, size, "input", options, &result, &error), &error)) {
        fuzz_require(caprecap_result_to_text(result, &text, NULL) == CAPRECAP_OK, "any check can be shown");
    }
    const bool passes = caprecap_result_number(result, "error_count") == 0;
    caprecap_text_free(text);
    caprecap_result_free(result);
    return passes;
}

void fuzz_read(const void *bytes, size_t size, const caprecap_options *options)
{
    caprecap_dataset *data = NULL;
    caprecap_result *description = NULL;
    caprecap_error *error = NULL;

    const bool read = fuzz_succeeded(caprecap_dataset_from_bytes(bytes, size, "input", options, &data, &error), &error);
    fuzz_require(read == passes_check(bytes, size, options), "a check finds a fault just where reading does");
    if (!read) {
        fuzz_require(data == NULL, "a failure makes no dataset");
        return;
    }
    check_histories(data);
    if (data->groups * data->occasions * data->occasions <= MOST_WRITTEN_CELLS) {
        fuzz_require(caprecap_describe(data, &description, NULL) == CAPRECAP_OK, "any dataset can be described");
        check_conversion(data, NULL);
        check_conversion(data, "inp");
        check_conversion(data, "animals");
    }
    caprecap_result_free(description);
    caprecap_dataset_free(data);
}
