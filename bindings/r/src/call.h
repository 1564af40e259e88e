/* One call from R into the library.
 *
 * No handle outlives the call: R keeps a result as data frames and JSON, so that it can be saved and sent to other
 * processes. An R error may jump out of any of these functions, and the handles are freed all the same. */
#ifndef CAPRECAP_R_CALL_H
#define CAPRECAP_R_CALL_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <caprecap/caprecap.h>
#include <stdbool.h>

typedef struct call {
    SEXP request; /* A named list. */
    SEXP jump;    /* Where an interrupt was bound for, when it was held back to let the library return. */
    bool interrupted;
    caprecap_options *options;
    caprecap_builder *builder;
    caprecap_dataset *data;
    caprecap_result *result;
    caprecap_result **parts;
    size_t part_count;
    char *text;
    caprecap_error *error;
} call;

SEXP run_call(SEXP (*body)(call *), SEXP request);

/* Raises the library's error as a condition, or passes on an interrupt. */
void check(call *self, caprecap_status status);

/* A field of the request; R's NULL if it is not there. */
SEXP field(const call *self, const char *name);

/* The first text of a field, in UTF-8; NULL if it is not there. */
const char *text_field(const call *self, const char *name);

/* The options that a field holds as named texts. They replace those that were read before. */
const caprecap_options *read_options(call *self, const char *name);

/* The texts of the field "path", which live until the call returns to R. */
const char *const *read_paths(const call *self, size_t *count);

/* The rows of the field "columns". */
const caprecap_builder *read_columns(call *self);

/* The dataset of the fields "data_options" and one of "path", "columns" and "captures"; NULL without any. */
const caprecap_dataset *read_data(call *self);

/* Sets `parts` to the results that the field "json" holds. */
void read_parts(call *self);

SEXP text_to_r(const char *text);

/* A list of the result's tables, warnings, plot names and JSON. */
SEXP result_to_r(call *self);

#endif
