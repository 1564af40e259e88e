/* What the tests of simulation studies share. */
#ifndef CR_TESTS_STUDY_H
#define CR_TESTS_STUDY_H

#include "support/support.h"

/* A study of a file's content, which may be NULL, with a line of options. It must succeed. */
caprecap_result *study_of(const char *scenarios, const char *line);

/* The two must give the same JSON. */
void assert_same_result(const caprecap_result *a, const caprecap_result *b);

/* A column of the summary's first row with this fit (NULL for any), name and occasion (0 for none). It must exist. */
double summary_of(const caprecap_result *study, const char *fit, const char *name, size_t occasion, const char *column);

/* The same for the row with this label, such as "psi[2,state A,to B]". */
double labelled_summary_of(const caprecap_result *study, const char *fit, const char *label, const char *column);

#endif
