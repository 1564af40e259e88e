/* What the unit tests share. Including it brings in cmocka. */
#ifndef CR_TESTS_SUPPORT_H
#define CR_TESTS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <caprecap/caprecap.h>

#include "fit/estimate.h"

/* The body of every main(). GSL's error handler then fails the test that reaches it, and numbers follow the locale of
 * the environment, as they would in a host that has called setlocale(). */
#define RUN_TESTS(tests) (prepare_tests(), cmocka_run_group_tests(tests, NULL, NULL))
void prepare_tests(void);

/* Ours, since cmocka 1.1.5 compares only floats. Both fail on NaN; equal infinities pass. */
#define assert_near(got, want, absolute) check_near(got, want, absolute, 0, #got, __FILE__, __LINE__)
#define assert_close(got, want, relative) check_near(got, want, 0, relative, #got, __FILE__, __LINE__)
void check_near(double got, double want, double absolute, double relative, const char *what, const char *file,
                int line);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* Fails, with the error's message, unless the status is CAPRECAP_OK. Takes the address that the call was given. */
void assert_ok(caprecap_status status, caprecap_error **error);

/* Options from a line such as "--phi ~time", which may be NULL. */
caprecap_options *options_from(const char *line);

/* A dataset from the content of a file, and a line of data options, which may be NULL. */
caprecap_dataset *data_from(const char *content, const char *options);

/* A dataset from ../shared/reference/data. Skips the test, saying so, where that folder is missing. */
caprecap_dataset *shared_data(const char *name, const char *options);

/* One of the simulated studies in tests/engine/faults, which are hard for a search. */
caprecap_dataset *fault_data(const char *name, const char *options);

/* Compares the models of a line such as "--family cjs", which must succeed. */
caprecap_result *comparison_of(const caprecap_dataset *data, const char *line);

/* Fits a line such as "cjs --phi ~time", which must succeed. */
caprecap_result *fit_of(const caprecap_dataset *data, const char *line);

/* The fit must be refused with this status, and with these words in the message. */
void assert_fit_refused(const caprecap_dataset *data, const char *line, caprecap_status status, const char *words);

/* The first row with this name and occasion (0 for none), in any group or in the one named. It must exist. */
cr_estimate estimate_of(const caprecap_result *result, const char *name, size_t occasion);
cr_estimate estimate_in(const caprecap_result *result, const char *name, size_t occasion, const char *group);

/* A column of the first row of a table whose "name" is this. It must exist. */
double cell_of(const caprecap_result *result, const char *table, const char *name, const char *column);

bool has_warning(const caprecap_result *result, const char *words);

/* Runs `attempt` again and again, with its first allocation failing, then its second, and so on. Each run must return
 * CAPRECAP_ERROR_MEMORY, and free what it made; the last, in which nothing failed, must return `expected`. */
void assert_survives_failed_allocations(caprecap_status (*attempt)(void *context, caprecap_error **error),
                                        void *context, caprecap_status expected);

/* The same for fitting a line. */
void assert_fit_survives_failed_allocations(const caprecap_dataset *data, const char *line);

#endif
