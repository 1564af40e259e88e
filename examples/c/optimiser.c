/* Maximises the Cormack-Jolly-Seber likelihood with an optimiser of its own: steepest ascent, which doubles its step
 * after a gain and halves it after a loss. Any optimiser or sampler can call caprecap_model_loglik() in the same way.
 */
#include <caprecap/caprecap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 10000 };

/* `point` has room for two points, each as its coefficients followed by its gradient. The first ends as the best. */
static caprecap_status climb(caprecap_model *model, double *point, double *loglik, caprecap_error **error)
{
    const size_t n = caprecap_model_size(model);
    double *trial = point + 2 * n;
    double step = 1e-3;

    memcpy(point, caprecap_model_start(model), n * sizeof *point);
    caprecap_status status = caprecap_model_loglik(model, point, loglik, point + n, error);
    for (int steps = 0; status == CAPRECAP_OK && steps < MOST_STEPS && step > 1e-12; steps++) {
        double reached = 0;
        for (size_t i = 0; i < n; i++) {
            trial[i] = point[i] + step * point[n + i];
        }
        status = caprecap_model_loglik(model, trial, &reached, trial + n, error);
        if (status == CAPRECAP_OK && reached > *loglik) {
            memcpy(point, trial, 2 * n * sizeof *point);
            *loglik = reached;
            step *= 2;
        } else {
            step /= 2;
        }
    }
    return status;
}

int main(int count, char **words)
{
    caprecap_dataset *data = NULL;
    caprecap_model *model = NULL;
    caprecap_error *error = NULL;
    double *point = NULL;
    double loglik = 0;

    const int failed = caprecap_dataset_read(count > 1 ? words[1] : "open-histories.csv", NULL, &data, &error) ||
                       caprecap_model_new(data, "cjs", NULL, &model, &error) ||
                       (point = calloc(4 * caprecap_model_size(model), sizeof *point)) == NULL ||
                       climb(model, point, &loglik, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error != NULL ? caprecap_error_message(error) : "out of memory");
    } else {
        printf("log-likelihood %.4f\n", loglik);
        for (size_t i = 0; i < caprecap_model_size(model); i++) {
            printf("%-16s %.4f\n", caprecap_model_name(model, i), point[i]);
        }
    }
    free(point);
    caprecap_error_free(error);
    caprecap_model_free(model);
    caprecap_dataset_free(data);
    return failed;
}
