/* Fits four models to one dataset at once, each on its own thread. The dataset needs no lock. */
#include <caprecap/caprecap.h>
#include <pthread.h>
#include <stdio.h>

enum { MODEL_COUNT = 4 };

typedef struct task {
    const caprecap_dataset *data;
    const char *formulas;
    caprecap_result *fit;
    caprecap_error *error;
} task;

static void *fit_model(void *argument)
{
    task *work = argument;
    caprecap_options *options = NULL;

    if (caprecap_options_new(&options, &work->error) == CAPRECAP_OK &&
        caprecap_options_parse(options, work->formulas, &work->error) == CAPRECAP_OK &&
        caprecap_options_set_number(options, "threads", 1, &work->error) == CAPRECAP_OK) {
        caprecap_fit(work->data, "cjs", options, &work->fit, &work->error);
    }
    caprecap_options_free(options);
    return NULL;
}

int main(int count, char **words)
{
    static const char *const formulas[MODEL_COUNT] = {"--phi ~1 --p ~1", "--phi ~time --p ~1", "--phi ~1 --p ~time",
                                                      "--phi ~Time --p ~1"};
    task tasks[MODEL_COUNT];
    pthread_t threads[MODEL_COUNT];
    int started[MODEL_COUNT];
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    int failed = 0;

    if (caprecap_dataset_read(count > 1 ? words[1] : "open-histories.csv", NULL, &data, &error) != CAPRECAP_OK) {
        fprintf(stderr, "%s\n", caprecap_error_message(error));
        caprecap_error_free(error);
        return 1;
    }
    for (int i = 0; i < MODEL_COUNT; i++) {
        tasks[i] = (task){.data = data, .formulas = formulas[i]};
        started[i] = pthread_create(&threads[i], NULL, fit_model, &tasks[i]) == 0;
    }
    for (int i = 0; i < MODEL_COUNT; i++) {
        if (started[i]) {
            pthread_join(threads[i], NULL);
        } else {
            fit_model(&tasks[i]);
        }
        if (tasks[i].fit != NULL) {
            printf("%-20s AICc %.2f\n", formulas[i], caprecap_result_number(tasks[i].fit, "aicc"));
        } else {
            fprintf(stderr, "%s\n", caprecap_error_message(tasks[i].error));
            failed = 1;
        }
        caprecap_result_free(tasks[i].fit);
        caprecap_error_free(tasks[i].error);
    }
    caprecap_dataset_free(data);
    return failed;
}
