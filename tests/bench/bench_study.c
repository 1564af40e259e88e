/* Drawing data, and the whole study of Cowen et al. (2014). */
#include <stdio.h>
#include <string.h>

#include "bench/bench.h"
#include "core/options.h"

#define COWEN "--occasion-count 7 --fit popan --fit batch --fit batch-pseudo "

static const char scenarios[] = "size,phi,p\n"
                                "200,0.2,0.2\n200,0.2,0.5\n200,0.2,0.8\n"
                                "200,0.5,0.2\n200,0.5,0.5\n200,0.5,0.8\n"
                                "200,0.8,0.2\n200,0.8,0.5\n200,0.8,0.8\n"
                                "1000,0.2,0.2\n1000,0.2,0.5\n1000,0.2,0.8\n"
                                "1000,0.5,0.2\n1000,0.5,0.5\n1000,0.5,0.8\n"
                                "1000,0.8,0.2\n1000,0.8,0.5\n1000,0.8,0.8\n";

static void study_once(void *options)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_study(scenarios, strlen(scenarios), options, &result, &error), &error);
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

    bench_check(caprecap_options_parse(&two, COWEN "--threads 2", &error), &error);
    bench_check(caprecap_options_parse(&one, COWEN "--threads 1", &error), &error);
    bench_pair(study_once, (void *[]){&two, &one}, seconds);
    bench_report("Cowen's study, 5400 fits, two threads", seconds[0], "one thread", seconds[1]);
    cr_arena_free(&two.arena);
    cr_arena_free(&one.arena);
}

int main(void)
{
    static const char *const draws[][2] = {
        {"draw 1000 animals, 7 occasions", "--size 1000 --occasion-count 7 --phi 0.8 --p 0.5"},
        {"draw 1e9 animals, 7 occasions", "--size 1e9 --occasion-count 7 --phi 0.8 --p 0.5"},
        {"draw 1e9 animals, 100 occasions, batch", "--size 1e9 --occasion-count 100 --phi 0.8 --p 0.5 --to batch"},
        {"draw 1000 animals, 200 occasions", "--size 1000 --occasion-count 200 --population closed --p 0.5"},
        {"draw 1e6 that differ, 7 occasions", "--size 1e6 --occasion-count 7 --phi 0.8 --p 0.5 --heterogeneity 1"},
    };

    printf("Cowen's study: peak memory %.1f MB with 100 replicates, ",
           measure(bench_megabytes, study_once, COWEN "--threads 2"));
    printf("%.1f MB with 1000\n", measure(bench_megabytes, study_once, COWEN "--threads 2 --replicates 1000"));
    compare_threads();
    for (size_t i = 0; i < CR_COUNT(draws); i++) {
        bench_report(draws[i][0], measure(bench_seconds, draw_once, draws[i][1]), NULL, 0);
    }
    return 0;
}
