/* What the benchmarks share. They print figures and assert no time. */
#ifndef CR_TESTS_BENCH_H
#define CR_TESTS_BENCH_H

#include <caprecap/caprecap.h>

/* Ends the benchmark, with the error's message, unless the status is CAPRECAP_OK. */
void bench_check(caprecap_status status, caprecap_error **error);

/* Seconds on the clock for one call: the median of as many as fit in about two seconds, and of at least three. */
double bench_seconds(void (*work)(void *context), void *context);

/* The same in CPU seconds, of all threads. */
double bench_cpu_seconds(void (*work)(void *context), void *context);

/* The seconds for each of two contexts that are to be compared: the least of three rounds, taken in turn, since a
 * shared machine's speed drifts. Each call has a new process, or the smaller would find its pages still mapped. */
void bench_pair(void (*work)(void *context), void *const contexts[2], double seconds[2]);

/* As bench_seconds(), for fitting a line such as "cjs --phi ~time" to a dataset, which may be NULL. */
double bench_fit(const caprecap_dataset *data, const char *line);

/* The peak memory, in MB, of a process that does the work once. It starts with what this one holds, so call it early.
 */
double bench_megabytes(void (*work)(void *context), void *context);

typedef struct bench_path {
    char text[4096];
} bench_path;

/* Where a file of ../shared/reference/data is. The second ends the benchmark as skipped, saying so, if it is missing.
 */
bench_path bench_shared_path(const char *name);
bench_path bench_shared(const char *name);

caprecap_dataset *bench_read(const char *path, const char *options);

/* Runs tests/bench/peers/SCRIPT with Rscript and one or two arguments, and returns the seconds that it prints last.
 * NaN if R or the peer is not installed. */
double bench_peer(const char *script, const char *first, const char *second);

void bench_print_time(double seconds);

/* Prints our time, and unless `peer` is NULL, the peer's time and the ratio. */
void bench_report(const char *what, double seconds, const char *peer, double peer_seconds);

#endif
