/* The simulated data and the scenarios that the benchmarks share. */
#ifndef CR_TESTS_BENCH_INPUTS_H
#define CR_TESTS_BENCH_INPUTS_H

#include <stdbool.h>

#include <caprecap/caprecap.h>

/* Batch marks: cohorts of one size, with survival 0.8 and capture 0.3. */
caprecap_dataset *bench_cohorts(double size, size_t K);

/* Histories of 15 occasions. Every animal has a mass of its own, so that none share their survival. */
void bench_write_histories(const char *path, int animals);

/* Histories of 12 occasions, in 4 states that differ in survival and capture. */
void bench_write_states(const char *path, int animals);

/* A log of fifteen-digit tags, each caught about three times in twenty years, in no order. The path is a template for
 * mkstemp(). */
bool bench_save_log(char *path, size_t captures);

/* The study of Cowen et al. (2014). */
#define BENCH_COWEN "--occasion-count 7 --fit popan --fit batch --fit batch-pseudo "
extern const char bench_cowen_scenarios[];

/* What is drawn, and the options of its scenario. */
enum { BENCH_DRAWS = 5 };
extern const char *const bench_draws[BENCH_DRAWS][2];

#endif
