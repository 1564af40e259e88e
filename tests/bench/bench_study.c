/* Drawing data, and the whole study of Cowen et al. (2014). */
#include <stdio.h>
#include <string.h>

#include "bench/bench.h"
#include "bench/inputs.h"
#include "core/options.h"

static void study_once(void *options)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_study(bench_cowen_scenarios, strlen(bench_cowen_scenarios), options, &result, &error), &error);
    caprecap_result_free(result);
}

static void draw_once(void *options)
{
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_simulate(options, &data, NULL, &error), &error);
    caprecap_dataset_free(data);
}

static double measure(double (*how)(void (*work)(void *), void *), void (*work)(void *), const char *line)
{
    caprecap_options options = {0};
    caprecap_error *error = NULL;

    bench_check(caprecap_options_parse(&options, line, &error), &error);
    const double figure = how(work, &options);
    cr_arena_free(&options.arena);
    return figure;
}

static void compare_threads(void)
{
    caprecap_options two = {0};
    caprecap_options one = {0};
    caprecap_error *error = NULL;
    double seconds[2];

    bench_check(caprecap_options_parse(&two, BENCH_COWEN "--threads 2", &error), &error);
    bench_check(caprecap_options_parse(&one, BENCH_COWEN "--threads 1", &error), &error);
    bench_pair(study_once, (void *[]){&two, &one}, seconds);
    bench_report("Cowen's study, 5400 fits, two threads", seconds[0], "one thread", seconds[1]);
    cr_arena_free(&two.arena);
    cr_arena_free(&one.arena);
}

int main(void)
{
    printf("Cowen's study: peak memory %.1f MB with 100 replicates, ",
           measure(bench_megabytes, study_once, BENCH_COWEN "--threads 2"));
    printf("%.1f MB with 1000\n", measure(bench_megabytes, study_once, BENCH_COWEN "--threads 2 --replicates 1000"));
    compare_threads();
    for (size_t i = 0; i < BENCH_DRAWS; i++) {
        bench_report(bench_draws[i][0], measure(bench_seconds, draw_once, bench_draws[i][1]), NULL, 0);
    }
    return 0;
}
