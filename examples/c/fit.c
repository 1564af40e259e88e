/* Prints the survival and the abundance that a batch-marking study gives.
 *
 *     cc fit.c -o fit $(pkg-config --cflags --libs caprecap) && ./fit ../data/batch.csv
 */
#include <caprecap/caprecap.h>
#include <stdio.h>

int main(int count, char **words)
{
    caprecap_dataset *data = NULL;
    caprecap_result *fit = NULL;
    caprecap_error *error = NULL;
    double phi, se, N, lower, upper;

    const int failed = caprecap_dataset_read(count > 1 ? words[1] : "batch.csv", NULL, &data, &error) ||
                       caprecap_fit(data, "batch", NULL, &fit, &error) ||
                       caprecap_result_estimate(fit, "phi", 1, NULL, &phi, &se, NULL, NULL, &error) ||
                       caprecap_result_estimate(fit, "N", 3, NULL, &N, NULL, &lower, &upper, &error);
    if (failed) {
        fprintf(stderr, "%s\n", caprecap_error_message(error));
    } else {
        printf("survival %.4f (SE %.4f)\n%.0f animals on occasion 3 (%.0f to %.0f)\n", phi, se, N, lower, upper);
    }
    caprecap_error_free(error);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
    return failed;
}
