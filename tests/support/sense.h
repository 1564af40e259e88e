/* Checks that hold for any fit, whatever the data, for tests that run on random tables. */
#ifndef CR_TESTS_SENSE_H
#define CR_TESTS_SENSE_H

#include "numeric/random.h"
#include "support/support.h"

/* Histories with random occasions, groups, frequencies and losses: mostly sparse, and often degenerate. */
caprecap_dataset *random_histories(cr_random *random, size_t occasions, double largest_freq);

/* As fit_of(), but NULL where the data are refused. Every row must be numbers in order, or else give a reason. */
caprecap_result *sensible_fit_of(const caprecap_dataset *data, const char *line);

/* The fit must report rising progress at least this often, and stop when the callback then asks it to. */
void assert_fit_can_be_cancelled(const caprecap_dataset *data, const char *line, int reports);

#endif
