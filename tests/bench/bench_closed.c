/* Closed populations: exact limits beside FSA, profile limits beside Rcapture, and the cost of two classes. */
#include <stddef.h>

#include "bench/bench.h"

int main(void)
{
    bench_report("exact limits, 10000 marked, 10000 caught, 100 recaptured",
                 bench_fit(NULL, "petersen --marked 10000 --caught 10000 --recaptured 100"), "FSA",
                 bench_peer("fsa.R", NULL, NULL));
    bench_report("exact limits, 1e9 marked, 1e9 caught, 1e8 recaptured",
                 bench_fit(NULL, "petersen --marked 1e9 --caught 1e9 --recaptured 1e8"), NULL, 0);

    caprecap_dataset *hare = bench_read(bench_shared("hare.csv").text, NULL);
    bench_report("M0, Mt and Mb with profile limits, hares",
                 bench_fit(hare, "closed") + bench_fit(hare, "closed --model Mt") +
                     bench_fit(hare, "closed --model Mb"),
                 "Rcapture, Mt alone", bench_peer("rcapture.R", NULL, NULL));
    bench_report("Mtb with profile limits, hares", bench_fit(hare, "closed --model Mtb"), NULL, 0);
    bench_report("Mth with profile limits, hares", bench_fit(hare, "closed --model Mth"), NULL, 0);
    bench_report("huggins --p ~time, hares", bench_fit(hare, "huggins --p ~time"), NULL, 0);
    caprecap_dataset_free(hare);
    return 0;
}
