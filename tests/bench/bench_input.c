/* Reading a capture log: the time and memory for a million captures, and how they grow to ten million. */
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/bench.h"
#include "numeric/random.h"

/* Fifteen-digit tags, each caught about three times in twenty years, in no order. */
static void write_log(FILE *file, size_t captures)
{
    cr_random random = cr_random_stream(1, captures);

    fprintf(file, "tag,date,sex,mass\n");
    for (size_t i = 0; i < captures; i++) {
        const unsigned long long tag = cr_random_bits(&random) % (captures / 3);
        const unsigned draw = (unsigned)cr_random_bits(&random);
        fprintf(file, "985121%09llu,%u-%02u-%02u,%s,%u.%u\n", tag, 2001 + draw % 20, 1 + draw / 20 % 12,
                1 + draw / 240 % 28, tag % 2 == 0 ? "female" : "male", 15 + draw / 6720 % 20, draw / 134400 % 10);
    }
}

static void read_log(void *path)
{
    caprecap_dataset_free(bench_read(path, "--by year"));
}

/* A process that has read a small log before would still hold its pages, and so flatter it beside a large one. */
static void read_log_afresh(void *path)
{
    bench_megabytes(read_log, path);
}

int main(void)
{
    static const size_t sizes[] = {1000000, 10000000};
    char path[] = "/tmp/caprecap-log-XXXXXX";
    double seconds[2];
    double megabytes[2];
    const int descriptor = mkstemp(path);

    if (descriptor < 0) {
        perror(path);
        return EXIT_FAILURE;
    }
    close(descriptor);
    for (size_t i = 0; i < 2; i++) {
        FILE *file = fopen(path, "w");
        if (file != NULL) {
            write_log(file, sizes[i]);
        }
        if (file == NULL || fclose(file) != 0) {
            perror(path);
            remove(path);
            return EXIT_FAILURE;
        }
        megabytes[i] = bench_megabytes(read_log, path);
        seconds[i] = bench_seconds(read_log_afresh, path);
        bench_report(i == 0 ? "log of a million captures" : "log of ten million captures", seconds[i],
                     i == 0 ? "the same histories in base R" : NULL, i == 0 ? bench_peer("input.R", path, NULL) : 0);
        printf("  peak memory: %.0f MB\n", megabytes[i]);
    }
    remove(path);
    printf("ten times the captures take %.1f times the time and %.1f times the memory\n", seconds[1] / seconds[0],
           megabytes[1] / megabytes[0]);
    return EXIT_SUCCESS;
}
