/* Cormack-Jolly-Seber fits, with standard errors: beside marked, and as the animals grow tenfold. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"
#include "bench/inputs.h"
#include "core/options.h"

static const char *const FORMULAS[] = {"~time", "~mass"};

/* In the working folder, which is the build's. */
static const char *const PATHS[] = {"bench-cjs-20000.csv", "bench-cjs-200000.csv"};

typedef struct task {
    const char *path;
    const char *phi;
} task;

static void write_files(void *unused)
{
    (void)unused;
    bench_write_histories(PATHS[0], 20000);
    bench_write_histories(PATHS[1], 200000);
}

static void read_and_fit(void *context)
{
    const task *which = context;
    caprecap_dataset *data = bench_read(which->path, NULL);
    caprecap_options options = {0};
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_options_set(&options, "phi", which->phi, &error), &error);
    bench_check(caprecap_options_set(&options, "p", "~time", &error), &error);
    bench_check(caprecap_fit(data, "cjs", &options, &result, &error), &error);
    caprecap_result_free(result);
    cr_arena_free(&options.arena);
    caprecap_dataset_free(data);
}

int main(void)
{
    double megabytes[2][2];
    char what[80];

    bench_megabytes(write_files, NULL); /* In a process apart, so that this one stays small. */
    for (size_t i = 0; i < 4; i++) {
        megabytes[i / 2][i % 2] = bench_megabytes(read_and_fit, &(task){PATHS[i % 2], FORMULAS[i / 2]});
    }
    for (size_t f = 0; f < 2; f++) {
        double seconds[2];
        bench_pair(read_and_fit, (void *[]){&(task){PATHS[0], FORMULAS[f]}, &(task){PATHS[1], FORMULAS[f]}}, seconds);
        snprintf(what, sizeof what, "20,000 animals, read and fitted, phi(%s) p(time)", FORMULAS[f] + 1);
        bench_report(what, seconds[0], "marked", bench_peer("marked.R", PATHS[0], FORMULAS[f]));
        printf("its peak memory: %.1f MB; ten times the animals take %.1f times the time and %.1f times the memory\n",
               megabytes[f][0], seconds[1] / seconds[0], megabytes[f][1] / megabytes[f][0]);
    }
    remove(PATHS[0]);
    remove(PATHS[1]);

    caprecap_dataset *dippers = bench_read(bench_shared("open-dipper.inp").text, NULL);
    const double seconds = bench_fit(dippers, "cjs --phi ~time --p ~time");
    bench_report("dippers, phi(time) p(time)", seconds, "marked", bench_peer("marked.R", "dipper", "~time"));
    caprecap_dataset_free(dippers);
    return EXIT_SUCCESS;
}
