/* The exact batch-marking fit, with standard errors: beside extBatchMarking, and as cohorts and occasions grow. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"
#include "bench/inputs.h"

static void time_cohorts(double size, size_t K)
{
    caprecap_dataset *data = bench_cohorts(size, K);
    const double seconds = bench_fit(data, "batch");
    char what[80];

    snprintf(what, sizeof what, "batch, %zu occasions, cohorts of %.0f", K, size);
    bench_report(what, seconds, NULL, 0);
    caprecap_dataset_free(data);
}

/* In turn, as bench_pair() does, but in this process, since starting one would take as long as a fit. */
static void compare_cohorts(void)
{
    caprecap_dataset *data[] = {bench_cohorts(1e4, 11), bench_cohorts(1e6, 11)};
    double seconds[] = {INFINITY, INFINITY};

    for (int turn = 0; turn < 6; turn++) {
        seconds[turn % 2] = fmin(seconds[turn % 2], bench_fit(data[turn % 2], "batch"));
    }
    bench_report("batch, 11 occasions, cohorts of 10000", seconds[0], "of a million", seconds[1]);
    caprecap_dataset_free(data[0]);
    caprecap_dataset_free(data[1]);
}

static void fit_file(void *path)
{
    caprecap_dataset *data = bench_read(path, NULL);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_fit(data, "batch", NULL, &result, &error), &error);
    caprecap_result_free(result);
    caprecap_dataset_free(data);
}

int main(void)
{
    time_cohorts(100, 11);
    compare_cohorts();
    time_cohorts(1e9, 11);
    time_cohorts(1000, 100);

    bench_path million = bench_shared("batch-million.csv");
    bench_report("batch-million.csv, read and fitted", bench_seconds(fit_file, million.text), NULL, 0);
    printf("its peak memory: %.1f MB\n", bench_megabytes(fit_file, million.text));

    caprecap_dataset *loach = bench_read(bench_shared("weatherloach.csv").text, NULL);
    bench_report("weatherloach, phi(time) p(time)", bench_fit(loach, "batch --phi ~time --p ~time"), NULL, 0);
    const double seconds = bench_fit(loach, "batch");
    bench_report("weatherloach, phi(.) p(.)", seconds, "extBatchMarking", bench_peer("extBatchMarking.R", NULL, NULL));
    caprecap_dataset_free(loach);
    return EXIT_SUCCESS;
}
