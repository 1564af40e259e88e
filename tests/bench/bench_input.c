/* Reading a capture log: the time and memory for a million captures, and how they grow to ten million. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"
#include "bench/inputs.h"

static void read_log(void *path)
{
    caprecap_dataset_free(bench_read(path, "--by year"));
}

int main(void)
{
    char small[] = "/tmp/caprecap-log-XXXXXX";
    char large[] = "/tmp/caprecap-log-XXXXXX";
    const bool saved = bench_save_log(small, 1000000) && bench_save_log(large, 10000000);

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
