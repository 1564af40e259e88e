/* Cases for the readers, as tables. Each is also read with every allocation failing once. */
#ifndef CR_TESTS_READING_H
#define CR_TESTS_READING_H

#include "support/support.h"

/* A file that must be read. Options may be NULL. */
typedef struct reading {
    const char *content;
    const char *options;
    const char *expected; /* As plain_form() gives it. */
    const char *warning;  /* Parts of one, with '|' between them. NULL if there must be none. */
} reading;

/* A file that must be refused as faulty data. */
typedef struct refusal {
    const char *content;
    const char *options;
    const char *words; /* Parts of the message, with '|' between them. */
} refusal;

#define assert_readings(cases) check_readings(cases, CR_COUNT(cases))
#define assert_refusals(cases) check_refusals(cases, CR_COUNT(cases), CAPRECAP_ERROR_DATA)
#define assert_misuses(cases) check_refusals(cases, CR_COUNT(cases), CAPRECAP_ERROR_USAGE)
void check_readings(const reading *cases, size_t count);
void check_refusals(const refusal *cases, size_t count, caprecap_status status);

/* One case whose content may hold zeros. */
void assert_bytes_read(reading one, size_t size);
void assert_bytes_refused(refusal one, size_t size, caprecap_status status);

/* The dataset in the plain form of its kind, with blanks for line ends, and then the options that the form needs. */
cr_text plain_form(const caprecap_dataset *data);
void assert_plain_form(const caprecap_dataset *data, const char *expected);

/* A call must have failed with this status, and these parts in its message. Frees the error. */
void assert_failed(caprecap_status got, caprecap_error **error, caprecap_status status, const char *words);

#endif
