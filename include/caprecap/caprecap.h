/**
 * libcaprecap: the size and survival of animal populations, from capture-recapture data.
 *
 * Read a dataset, fit a method to it by name, and look at the result's tables:
 *
 *     caprecap_dataset_read("voles.csv", NULL, &data, &error);
 *     caprecap_fit(data, "jolly-seber", NULL, &result, &error);
 *     caprecap_result_estimate(result, "N", 3, NULL, &N, NULL, &lower, &upper, &error);
 *
 * These rules hold for every function:
 *
 * - One that can fail returns a caprecap_status and takes `error` last. `error` may be NULL. It is set only on
 *   failure, and then freed with caprecap_error_free(). A handle or text that was to be made is NULL on failure.
 * - `options` may be NULL, for the defaults. Any other NULL or out-of-range argument is an error, never a crash;
 *   a function without a status then returns 0, NaN or NULL. Every free function accepts NULL.
 * - Text is UTF-8, paths too. Arguments are copied. A `const` pointer that is returned belongs to the handle
 *   that it came from, and lives as long.
 * - Datasets, results and tables never change, so any number of threads may share them. Options may be shared
 *   while nobody changes them. A builder or a model serves one thread at a time.
 * - Occasions count from 1; rows, columns and other indices from 0.
 * - The library never prints, exits or aborts, has no global state, and does not depend on the locale.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */
#ifndef CAPRECAP_CAPRECAP_H
#define CAPRECAP_CAPRECAP_H

#include <stddef.h>

#if defined(_WIN32) && defined(CAPRECAP_BUILDING_DLL)
#define CAPRECAP_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define CAPRECAP_API __attribute__((visibility("default")))
#else
#define CAPRECAP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version ---- */

#define CAPRECAP_VERSION_MAJOR 1
#define CAPRECAP_VERSION_MINOR 1
#define CAPRECAP_VERSION_PATCH 0

/**
 * The version of the library that is loaded, such as "1.1.0". The macros give that of the header.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_version(void);

/* ---- Errors ---- */

/** How a call ended. Later releases may add values; treat any but CAPRECAP_OK as a failure. */
typedef enum caprecap_status {
    CAPRECAP_OK = 0,             /**< Done, perhaps with warnings. */
    CAPRECAP_ERROR_USAGE = 1,    /**< A bad argument, or an unknown method, option or value. */
    CAPRECAP_ERROR_DATA = 2,     /**< The data are faulty, ambiguous, past a limit, or do not suit the method. */
    CAPRECAP_ERROR_IO = 3,       /**< A file could not be read or written. */
    CAPRECAP_ERROR_MEMORY = 4,   /**< Out of memory. Nothing has leaked. */
    CAPRECAP_ERROR_CANCELLED = 5 /**< The progress callback asked to stop. */
} caprecap_status;

/** A status, and a message that names the cause, the place and the remedy. */
typedef struct caprecap_error caprecap_error;

/**
 * The status that the failed call returned.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_error_status(const caprecap_error *error);

/**
 * The message, for people. Its wording may change between releases.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_error_message(const caprecap_error *error);

/**
 * The code, for programs, such as "bad-date". It stays the same between releases; caprecap_methods() lists them.
 * @since 1.1
 */
CAPRECAP_API const char *caprecap_error_code(const caprecap_error *error);

/**
 * The line of the file, or the row of a workbook, builder or array, that is at fault: from 1, and 0 if none is.
 * @since 1.1
 */
CAPRECAP_API size_t caprecap_error_line(const caprecap_error *error);

/**
 * The header of the column that is at fault; NULL if none is.
 * @since 1.1
 */
CAPRECAP_API const char *caprecap_error_column(const caprecap_error *error);

/**
 * Of a study in several files, the one that is at fault; otherwise NULL.
 * @since 1.1
 */
CAPRECAP_API const char *caprecap_error_file(const caprecap_error *error);

/**
 * Frees an error.
 * @since 1.0
 */
CAPRECAP_API void caprecap_error_free(caprecap_error *error);

/* ---- Options ---- */

/**
 * Names with values, spelled as on the command line; caprecap_methods() lists them. They are checked by the call
 * that uses them, which refuses one that it does not know and suggests the nearest.
 */
typedef struct caprecap_options caprecap_options;

/**
 * Reports on long work, always on the thread that made the call.
 *
 * @param done The share of the work that is done, from 0 to 1; NaN where that is not known.
 * @return 0 to go on; anything else cancels.
 */
typedef int (*caprecap_progress)(void *context, double done);

/**
 * Makes an empty set of options.
 *
 * @param[out] options Free with caprecap_options_free().
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_options_new(caprecap_options **options, caprecap_error **error);

/**
 * Sets an option. A later value replaces an earlier one, but for options that may be repeated, such as "where".
 *
 * @param name  Such as "c-hat"; "--c-hat", "c_hat" and "c.hat" mean the same.
 * @param value Such as "1.5", "~time" or "1,1,2". NULL removes the option.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_options_set(caprecap_options *options, const char *name, const char *value,
                                                  caprecap_error **error);

/**
 * Sets an option to a number, exactly and whatever the locale.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_options_set_number(caprecap_options *options, const char *name, double value,
                                                         caprecap_error **error);

/**
 * Sets options from a line such as `--phi ~time --fix "p[3]=0"`. A value runs up to the next `--name`; quotes
 * keep one together. On failure the options are as they were.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_options_parse(caprecap_options *options, const char *line,
                                                    caprecap_error **error);

/**
 * Has long work that is given these options, reading data too, report to a callback, which can cancel it. NULL removes
 * the callback.
 * @since 1.0
 */
CAPRECAP_API void caprecap_options_set_progress(caprecap_options *options, caprecap_progress progress, void *context);

/**
 * Whether an option belongs to making a dataset (1), as "intervals" does, or to something else (0). A wrapper
 * that takes both kinds in one call sorts them with this.
 * @since 1.0
 */
CAPRECAP_API int caprecap_is_data_option(const char *name);

/**
 * The value of the data option "coding" that an analysis implies, such as "states" for "multistate"; NULL if it
 * implies none. A wrapper that reads data for one analysis sets that option, unless its caller has.
 *
 * @param subject A method's name, "compare" or "describe".
 * @param options Those of the analysis, which for "compare" name the methods.
 * @since 1.1
 */
CAPRECAP_API const char *caprecap_coding(const char *subject, const caprecap_options *options);

/**
 * Frees options.
 * @since 1.0
 */
CAPRECAP_API void caprecap_options_free(caprecap_options *options);

/* ---- Datasets ---- */

/**
 * Capture-recapture data of one of four kinds: "histories", "m-array", "batch" or "tally". Each function that
 * makes one takes the data options ("intervals", "group-by", ...). Free it with caprecap_dataset_free().
 */
typedef struct caprecap_dataset caprecap_dataset;

/**
 * Reads a file in any supported form, which is told from its content.
 *
 * @return CAPRECAP_ERROR_IO if it cannot be read; CAPRECAP_ERROR_DATA if it is faulty or has two readings.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_read(const char *path, const caprecap_options *options,
                                                   caprecap_dataset **data, caprecap_error **error);

/**
 * Reads one or more files as one study, such as a year in each. Their columns are matched by name. A message about
 * one of them names it, and the tables "diagnostics" and "animals" gain the column "file".
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_dataset_read_files(size_t count, const char *const *paths,
                                                         const caprecap_options *options, caprecap_dataset **data,
                                                         caprecap_error **error);

/**
 * Reads the bytes of a file from memory.
 *
 * @param name What messages call the data; may be NULL.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_from_bytes(const void *bytes, size_t size, const char *name,
                                                         const caprecap_options *options, caprecap_dataset **data,
                                                         caprecap_error **error);

/**
 * Makes a dataset of histories from arrays.
 *
 * @param captures   `rows` by `occasions`, row after row: 1 caught, 0 not caught, NaN could not have been caught.
 *                   With the option "coding" or "states", 1 to 9 are states.
 * @param freq       The animals in each row, negative if not released after the last capture. NULL for 1 each.
 * @param covariates `rows` by `covariate_count`, row after row, NaN for a gap. The option "covariates" names them.
 *                   May be NULL if there are none.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_from_histories(size_t rows, size_t occasions, const double *captures,
                                                             const double *freq, size_t covariate_count,
                                                             const double *covariates, const caprecap_options *options,
                                                             caprecap_dataset **data, caprecap_error **error);

/**
 * Makes a summary table from arrays, with the meanings that the columns have in a file.
 *
 * @param kind       "m-array", "batch" or "tally".
 * @param caught     One for each occasion. NULL, but for a tally, if nothing was lost on capture.
 * @param released   One for each occasion. NULL, for a tally, if all were released.
 * @param recaptured For a tally, one for each occasion. Otherwise `occasions` by `occasions`, row after row: the
 *                   animals of the row's release that were caught at the column's occasion.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_from_counts(const char *kind, size_t occasions, const double *caught,
                                                          const double *released, const double *recaptured,
                                                          const caprecap_options *options, caprecap_dataset **data,
                                                          caprecap_error **error);

/**
 * Makes a new dataset from another with those data options that do not concern a file: "intervals", "occasions",
 * "group-by", "occasion-covariate", "occasion-labels" and "levels".
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_derive(const caprecap_dataset *source, const caprecap_options *options,
                                                     caprecap_dataset **data, caprecap_error **error);

/**
 * The kind: "histories", "m-array", "batch" or "tally".
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_dataset_kind(const caprecap_dataset *data);

/**
 * The number of occasions.
 * @since 1.0
 */
CAPRECAP_API size_t caprecap_dataset_occasion_count(const caprecap_dataset *data);

/**
 * Frees a dataset.
 * @since 1.0
 */
CAPRECAP_API void caprecap_dataset_free(caprecap_dataset *data);

/* ---- Building a dataset row by row ---- */

/** Collects rows, from a database cursor for instance, and reads them as it would a file with the same columns. */
typedef struct caprecap_builder caprecap_builder;

/**
 * Starts a table with these columns. With "id" and "date", say, each row is one capture.
 *
 * @param[out] builder Free with caprecap_builder_free().
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_builder_new(size_t column_count, const char *const *columns,
                                                  caprecap_builder **builder, caprecap_error **error);

/**
 * Adds a row. On failure the builder is as it was.
 *
 * @param cells One text for each column; NULL for a missing value.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_builder_add(caprecap_builder *builder, const char *const *cells,
                                                  caprecap_error **error);

/**
 * Takes a row out, such as one that was refused. The others keep their numbers.
 *
 * @param line The row's number as caprecap_error_line() gives it: 1 for the first that was added.
 * @return CAPRECAP_ERROR_USAGE if there is no such row, or it has been taken out.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_builder_remove(caprecap_builder *builder, size_t line, caprecap_error **error);

/**
 * Makes a dataset of the rows so far. More may be added afterwards. Messages count rows from 1.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_dataset_from_builder(const caprecap_builder *builder,
                                                           const caprecap_options *options, caprecap_dataset **data,
                                                           caprecap_error **error);

/**
 * Frees a builder.
 * @since 1.0
 */
CAPRECAP_API void caprecap_builder_free(caprecap_builder *builder);

/* ---- Analyses ---- */

/**
 * What an analysis gives: named tables, and warnings. The table "info" has one row, with the single facts: "kind",
 * "method", "loglik" and so on. A result outlives whatever it was made from. Free it with caprecap_result_free().
 */
typedef struct caprecap_result caprecap_result;

/**
 * Fits a method to a dataset. The result has the tables "estimates", "coefficients" and "tests", and others that
 * depend on the method.
 *
 * @param data   NULL where the options "marked", "caught" and "recaptured" give the counts.
 * @param method A method's name, such as "jolly-seber".
 * @return CAPRECAP_OK, also where the data give no estimate: its status and reason then say so.
 *         CAPRECAP_ERROR_DATA if the method cannot use these data.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_fit(const caprecap_dataset *data, const char *method,
                                          const caprecap_options *options, caprecap_result **result,
                                          caprecap_error **error);

/**
 * Fits several models to a dataset, ranks them by (Q)AICc and averages them: the tables "models" and "estimates".
 *
 * @param options Either "fit", once for each model (`cjs --phi ~time`), or "family". Others go to every model.
 * @return CAPRECAP_ERROR_DATA if the likelihoods are not comparable.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_compare(const caprecap_dataset *data, const caprecap_options *options,
                                              caprecap_result **result, caprecap_error **error);

/**
 * Ranks and averages fits that have been made already, as caprecap_compare() does.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_compare_fits(size_t count, const caprecap_result *const *fits,
                                                   caprecap_result **result, caprecap_error **error);

/**
 * Describes a dataset: what was read, the counts by occasion, the m-array, and the methods that it allows.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_describe(const caprecap_dataset *data, caprecap_result **result,
                                               caprecap_error **error);

/**
 * Reads a file on past its faults, and lists up to 1,000 of them in the table "diagnostics", with the severity "error".
 * The field "error_count" is 0 just where caprecap_dataset_read() would succeed with these data options.
 *
 * @return CAPRECAP_OK, also where the data are faulty.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_check(const char *path, const caprecap_options *options, caprecap_result **result,
                                            caprecap_error **error);

/**
 * Checks the files of one study likewise.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_check_files(size_t count, const char *const *paths,
                                                  const caprecap_options *options, caprecap_result **result,
                                                  caprecap_error **error);

/**
 * Checks the bytes of a file likewise.
 *
 * @param name What messages call the data; may be NULL.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_check_bytes(const void *bytes, size_t size, const char *name,
                                                  const caprecap_options *options, caprecap_result **result,
                                                  caprecap_error **error);

/**
 * Checks the rows of a builder likewise.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_check_builder(const caprecap_builder *builder, const caprecap_options *options,
                                                    caprecap_result **result, caprecap_error **error);

/**
 * Writes a dataset in another form. The file's content is the result's field "text"; warnings say what the form
 * cannot hold.
 *
 * @param options "to": "ch" (the default for histories), "inp", "m-array", "batch" or "tally"; or "animals",
 *                which also gives the table of that name, with each animal's id.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_convert(const caprecap_dataset *data, const caprecap_options *options,
                                              caprecap_result **result, caprecap_error **error);

/**
 * Lists the methods, in the table "methods"; or one subject's options with their defaults, in the table "options".
 *
 * @param subject NULL for the list. Otherwise a method's name, or "data", "compare", "convert", "simulate", "study"
 *                or "design"; or "codes", for the table of that name.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_methods(const char *subject, caprecap_result **result, caprecap_error **error);

/* ---- Simulation and study design ---- */

/**
 * Draws a dataset from a scenario.
 *
 * @param options    The scenario ("size", "occasion-count", "phi", "p", ...), "seed", "replicate", and "to", the kind.
 * @param[out] truth May be NULL. Its table "truth" holds the real numbers of animals; or, if the scenario has a
 *                   "model", the true values of its parameters.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_simulate(const caprecap_options *options, caprecap_dataset **data,
                                               caprecap_result **truth, caprecap_error **error);

/**
 * Fits methods to many datasets drawn from scenarios, and gives their bias, error and coverage in the table "summary".
 * If cancelled, it returns CAPRECAP_OK with the replicates that were finished, and the field "complete" is false.
 * A slow fit is given up; if that leaves no replicate, it returns CAPRECAP_ERROR_CANCELLED.
 *
 * @param scenarios The bytes of a CSV file with one scenario in each row, or NULL for the one that the options give.
 * @param options   "fit", once for each method; "replicates", "first-replicate", "seed", and a scenario's names.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_study(const void *scenarios, size_t size, const caprecap_options *options,
                                            caprecap_result **result, caprecap_error **error);

/**
 * Merges ranges of one study's replicates, which were run apart, into the result of the whole.
 *
 * @return CAPRECAP_ERROR_DATA if they are of different studies, or overlap.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_study_merge(size_t count, const caprecap_result *const *parts,
                                                  caprecap_result **result, caprecap_error **error);

/**
 * Finds the least capture probability, or number of occasions, at which an estimate is as precise as wanted.
 *
 * @param options A scenario, with "fit", "target", "cv" and "vary".
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_design(const caprecap_options *options, caprecap_result **result,
                                             caprecap_error **error);

/* ---- Results ---- */

/** Named columns of equal length. A table belongs to its result. */
typedef struct caprecap_table caprecap_table;

/**
 * Looks up one row of the table "estimates". Each output may be NULL, and is NaN where the number does not exist.
 *
 * @param name     Such as "N" or "phi".
 * @param occasion From 1; 0 for a quantity that belongs to no occasion.
 * @param group    NULL where there are no groups.
 * @return CAPRECAP_ERROR_USAGE if there is no such row, or more than one: see caprecap_result_estimate_by().
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_estimate(const caprecap_result *result, const char *name, size_t occasion,
                                                      const char *group, double *estimate, double *se, double *lower,
                                                      double *upper, caprecap_error **error);

/**
 * The same, by any keys of the rows. Those that are not named may have any value.
 *
 * @param keys   Such as {"occasion", "state", "to"}. The others are "group", "class", "cohort" and "session".
 * @param values One for each, as text, such as {"1", "A", "B"}; NULL where the row must have none.
 * @return CAPRECAP_ERROR_USAGE unless exactly one row fits; if several do, the message names a key that is missing.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_result_estimate_by(const caprecap_result *result, const char *name, size_t count,
                                                         const char *const *keys, const char *const *values,
                                                         double *estimate, double *se, double *lower, double *upper,
                                                         caprecap_error **error);

/**
 * A number from the table "info", such as "loglik"; NaN if there is none. True and false are 1 and 0.
 * @since 1.0
 */
CAPRECAP_API double caprecap_result_number(const caprecap_result *result, const char *field);

/**
 * A text from the table "info", such as "method"; NULL if there is none.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_result_text(const caprecap_result *result, const char *field);

/**
 * The table of this name; NULL if there is none.
 * @since 1.0
 */
CAPRECAP_API const caprecap_table *caprecap_result_table(const caprecap_result *result, const char *name);

/**
 * The name of a table; NULL past the last.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_result_table_name(const caprecap_result *result, size_t index);

/**
 * A warning, in plain words; NULL past the last. Those about the data come first.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_result_warning(const caprecap_result *result, size_t index);

/**
 * Sets the field "report_title", which heads the text and the report, as the option "title" does. It is the one change
 * that a result allows, so no other thread may be using the result.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_result_set_title(caprecap_result *result, const char *title,
                                                       caprecap_error **error);

/**
 * Frees a result and its tables.
 * @since 1.0
 */
CAPRECAP_API void caprecap_result_free(caprecap_result *result);

/* ---- Tables ---- */

/** What a column holds. All but text is stored as doubles. */
typedef enum caprecap_type {
    CAPRECAP_TYPE_NONE = 0,    /**< There is no such column. */
    CAPRECAP_TYPE_NUMBER = 1,  /**< NaN where missing. A limit may be infinite. */
    CAPRECAP_TYPE_INTEGER = 2, /**< Whole numbers, which may pass 2^32. NaN where missing. */
    CAPRECAP_TYPE_BOOLEAN = 3, /**< 1 or 0. NaN where missing. */
    CAPRECAP_TYPE_TEXT = 4     /**< NULL where missing. */
} caprecap_type;

/**
 * The number of rows.
 * @since 1.0
 */
CAPRECAP_API size_t caprecap_table_row_count(const caprecap_table *table);

/**
 * The name of a column; NULL past the last. Later releases may add columns, so rely on names and not on places.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_table_column_name(const caprecap_table *table, size_t index);

/**
 * What the column of this name holds.
 * @since 1.0
 */
CAPRECAP_API caprecap_type caprecap_table_column_type(const caprecap_table *table, const char *column);

/**
 * A column's numbers, one for each row; NULL if it holds text or does not exist.
 * @since 1.0
 */
CAPRECAP_API const double *caprecap_table_numbers(const caprecap_table *table, const char *column);

/**
 * A column's texts, one for each row; NULL if it holds numbers or does not exist.
 * @since 1.0
 */
CAPRECAP_API const char *const *caprecap_table_texts(const caprecap_table *table, const char *column);

/* ---- Output ---- */

/**
 * Writes a result for people to read. Free this text, and those of the functions below, with caprecap_text_free().
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_to_text(const caprecap_result *result, char **text,
                                                     caprecap_error **error);

/**
 * Writes a whole result as JSON, the form in which to store it.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_to_json(const caprecap_result *result, char **json,
                                                     caprecap_error **error);

/**
 * Reads a result from the JSON of this or any earlier release.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_from_json(const char *json, caprecap_result **result,
                                                       caprecap_error **error);

/**
 * Writes one of a result's tables as CSV.
 *
 * @return CAPRECAP_ERROR_USAGE if it has no such table; the message lists those that it has.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_to_csv(const caprecap_result *result, const char *table, char **csv,
                                                    caprecap_error **error);

/**
 * The name of a plot that can be drawn of this result, the most telling first; NULL past the last.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_result_plot_name(const caprecap_result *result, size_t index);

/**
 * Draws a plot as SVG.
 *
 * @param plot Its name; NULL for the first.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_to_svg(const caprecap_result *result, const char *plot, char **svg,
                                                    caprecap_error **error);

/**
 * Writes a report: one self-contained HTML page with the data, the method, the warnings, the tables and the plots.
 *
 * @param command The command or call that reproduces the result, to be shown on the page; may be NULL.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_result_to_html(const caprecap_result *result, const char *command, char **html,
                                                     caprecap_error **error);

/**
 * Writes text to a file, whole or not at all. A symbolic link is followed, and a read-only file is refused. A device,
 * a pipe, or a stream that is open already, such as /dev/stdout, is written to where it stands.
 *
 * @param input A file that must not be overwritten, under whatever name; may be NULL.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_text_save(const char *text, const char *path, const char *input,
                                                caprecap_error **error);

/**
 * Checks, without writing, that caprecap_text_save() may write to a path: worth doing before long work.
 *
 * @param other An input, or another output, that the path must not name in any way; may be NULL.
 * @return CAPRECAP_ERROR_IO if the file is read-only, or its folder is missing or closed; CAPRECAP_ERROR_USAGE if it is
 *         the other file.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_text_can_save(const char *path, const char *other, caprecap_error **error);

/**
 * Quotes one word of a command, where it needs that, so that a POSIX shell reads it back as it is.
 * @since 1.1
 */
CAPRECAP_API caprecap_status caprecap_text_quote(const char *word, char **quoted, caprecap_error **error);

/**
 * Frees text that the library made.
 * @since 1.0
 */
CAPRECAP_API void caprecap_text_free(char *text);

/* ---- Likelihoods, for an optimiser or sampler of your own ---- */

/** A likelihood method bound to data. It outlives its dataset and options. */
typedef struct caprecap_model caprecap_model;

/**
 * Binds a method to a dataset, with the options that caprecap_fit() takes.
 *
 * @param[out] model Free with caprecap_model_free().
 * @return CAPRECAP_ERROR_USAGE if the method has no likelihood.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_model_new(const caprecap_dataset *data, const char *method,
                                                const caprecap_options *options, caprecap_model **model,
                                                caprecap_error **error);

/**
 * The number of coefficients.
 * @since 1.0
 */
CAPRECAP_API size_t caprecap_model_size(const caprecap_model *model);

/**
 * The name of a coefficient, such as "phi:(Intercept)"; NULL past the last.
 * @since 1.0
 */
CAPRECAP_API const char *caprecap_model_name(const caprecap_model *model, size_t index);

/**
 * Coefficients from which to start a search.
 * @since 1.0
 */
CAPRECAP_API const double *caprecap_model_start(const caprecap_model *model);

/**
 * Evaluates the log-likelihood: minus infinity where the data are impossible.
 *
 * @param coefficients  On the link scale, as in a fit's table "coefficients".
 * @param[out] gradient One for each coefficient; may be NULL.
 * @since 1.0
 */
CAPRECAP_API caprecap_status caprecap_model_loglik(caprecap_model *model, const double *coefficients, double *loglik,
                                                   double *gradient, caprecap_error **error);

/**
 * Frees a model.
 * @since 1.0
 */
CAPRECAP_API void caprecap_model_free(caprecap_model *model);

#ifdef __cplusplus
}
#endif

#endif
