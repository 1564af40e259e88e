/* Multistate fits from our default starts, with standard errors, and their tests of fit: beside marked with TMB and
 * R2ucare, and as the animals grow tenfold. All times are CPU seconds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/bench.h"
#include "bench/inputs.h"
#include "core/options.h"

static const char FIT[] = "multistate --phi ~state --p ~state";

/* In the working folder, which is the build's. */
static const char *const PATHS[] = {"bench-states-20000.csv", "bench-states-200000.csv"};
static const char GEESE[] = "bench-states-geese.csv";

typedef struct task {
    const char *path;
    const char *line;
} task;

static void write_files(void *unused)
{
    (void)unused;
    bench_write_states(PATHS[0], 20000);
    bench_write_states(PATHS[1], 200000);
}

static void write_geese(void)
{
    caprecap_dataset *data = bench_read(bench_shared("states-geese.inp").text, "--coding states");
    caprecap_error *error = NULL;
    caprecap_options options = {0};
    caprecap_result *result = NULL;

    bench_check(caprecap_options_set(&options, "to", "ch", &error), &error);
    bench_check(caprecap_convert(data, &options, &result, &error), &error);
    bench_check(caprecap_text_save(caprecap_result_text(result, "text"), GEESE, NULL, &error), &error);
    caprecap_result_free(result);
    cr_arena_free(&options.arena);
    caprecap_dataset_free(data);
}

static void read_and_fit(void *context)
{
    const task *which = context;
    caprecap_dataset *data = bench_read(which->path, "--coding states");
    caprecap_options options = {0};
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    const char *method = NULL;

    bench_check(cr_options_parse_fit(&options, which->line, &method, &error), &error);
    bench_check(caprecap_fit(data, method, &options, &result, &error), &error);
    caprecap_result_free(result);
    cr_arena_free(&options.arena);
    caprecap_dataset_free(data);
}

static void time_simulated(void)
{
    double megabytes[2];
    double seconds[2];

    bench_megabytes(write_files, NULL); /* In a process apart, so that this one stays small. */
    for (size_t i = 0; i < 2; i++) {
        megabytes[i] = bench_megabytes(read_and_fit, &(task){PATHS[i], FIT});
    }
    for (size_t i = 0; i < 2; i++) {
        seconds[i] = bench_cpu_seconds(read_and_fit, &(task){PATHS[i], FIT});
    }
    bench_report("20,000 animals, 12 occasions, 4 states, read and fitted", seconds[0], "marked",
                 bench_peer("marked_states.R", PATHS[0], NULL));
    printf("its peak memory: %.1f MB; ten times the animals take %.1f times the time and %.1f times the memory\n",
           megabytes[0], seconds[1] / seconds[0], megabytes[1] / megabytes[0]);
    remove(PATHS[0]);
    remove(PATHS[1]);
}

static void time_geese(void)
{
    write_geese();
    double seconds = bench_cpu_seconds(read_and_fit, &(task){GEESE, FIT});
    bench_report("geese, read and fitted", seconds, "marked", bench_peer("marked_states.R", GEESE, NULL));
    seconds = bench_cpu_seconds(read_and_fit, &(task){GEESE, "gof-open"});
    bench_report("geese, read and tested for fit", seconds, "R2ucare", bench_peer("R2ucare.R", GEESE, NULL));
    remove(GEESE);
}

/* With the argument "simulated" or "geese", only that part is run. */
int main(int count, char **words)
{
    if (count < 2 || strcmp(words[1], "simulated") == 0) {
        time_simulated();
    }
    if (count < 2 || strcmp(words[1], "geese") == 0) {
        time_geese();
    }
    return EXIT_SUCCESS;
}
