/* Reading a capture log: the time and memory for a million captures, and how they grow to ten million. */
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include <stdbool.h>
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

/* Makes a file from a template for mkstemp(). */
static bool save_log(char *path, size_t captures)
{
    const int descriptor = mkstemp(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");

    if (file != NULL) {
        write_log(file, captures);
    }
    if (file == NULL || fclose(file) != 0) {
        perror(path);
        return false;
    }
    return true;
}

int main(void)
{
    char small[] = "/tmp/caprecap-log-XXXXXX";
    char large[] = "/tmp/caprecap-log-XXXXXX";
    const bool saved = save_log(small, 1000000) && save_log(large, 10000000);

    if (saved) {
        const double megabytes[] = {bench_megabytes(read_log, small), bench_megabytes(read_log, large)};
        double seconds[2];
        bench_pair(read_log, (void *[]){small, large}, seconds);
        bench_report("log of a million captures", seconds[0], "the same histories in base R",
                     bench_peer("input.R", small, NULL));
        printf("its peak memory: %.0f MB; ten times the captures take %.1f times the time and %.1f times the memory\n",
               megabytes[0], seconds[1] / seconds[0], megabytes[1] / megabytes[0]);
    }
    remove(small);
    remove(large);
    return saved ? EXIT_SUCCESS : EXIT_FAILURE;
}
