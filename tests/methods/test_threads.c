/* Many threads share one dataset, one set of options and one result. The thread sanitizer runs this too. */
#include <pthread.h>
#include <string.h>

#include "methods/method.h"
#include "support/likelihood.h"

enum { THREADS = 3, MOST_FITS = 64 };

typedef struct request {
    const caprecap_dataset *data;
    const char *method;
    const caprecap_options *options;
    const caprecap_result *shared;
    char *json; /* As a single thread gave it. */
} request;

typedef struct worker {
    pthread_t thread;
    const request *requests;
    size_t count;
    size_t matches;
} worker;

static bool gives_the_same(const caprecap_result *result, const char *want)
{
    char *json = NULL;
    const bool same = caprecap_result_to_json(result, &json, NULL) == CAPRECAP_OK && strcmp(json, want) == 0;

    caprecap_text_free(json);
    return same;
}

/* cmocka's assertions belong to the main thread, so this one only counts. */
static void *work(void *context)
{
    worker *self = context;

    for (const request *asked = self->requests; asked < self->requests + self->count; asked++) {
        caprecap_result *result = NULL;
        caprecap_fit(asked->data, asked->method, asked->options, &result, NULL);
        self->matches += gives_the_same(result, asked->json) && gives_the_same(asked->shared, asked->json);
        caprecap_result_free(result);
    }
    return NULL;
}

static void run_together(request *requests, size_t count)
{
    worker workers[THREADS];
    caprecap_result *results[MOST_FITS] = {0};

    for (size_t i = 0; i < count; i++) {
        caprecap_error *error = NULL;
        assert_ok(caprecap_fit(requests[i].data, requests[i].method, requests[i].options, &results[i], &error), &error);
        assert_ok(caprecap_result_to_json(results[i], &requests[i].json, &error), &error);
        requests[i].shared = results[i];
    }
    for (size_t i = 0; i < THREADS; i++) {
        workers[i] = (worker){.requests = requests, .count = count};
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
        assert_int_equal(workers[i].matches, count);
    }
    for (size_t i = 0; i < count; i++) {
        caprecap_text_free(requests[i].json);
        caprecap_result_free(results[i]);
    }
}

static void every_method_runs_on_many_threads_at_once(void **state)
{
    caprecap_dataset *data[5] = {0}; /* By the number of occasions. */
    caprecap_dataset *coded[] = {
        [CR_PAIRS] = data_from("110000 9;\n100000 30;\n001100 7;\n001000 41;\n", "--coding ldld"),
        [CR_NESTS] = data_from("nest survival group=1;\n1 4 4 0 12;\n1 2 4 1 5;\n", NULL),
        [CR_TAGS] = data_from("222 9;\n210 4;\n201 3;\n200 20;\n", "--coding tags"),
    };
    caprecap_options *bounded = options_from("--max-n 400");
    caprecap_options *described = options_from(NULL);
    request requests[MOST_FITS];
    size_t count = 0;

    (void)state;
    assert_int_equal(caprecap_options_set(
                         described, "structure",
                         "states A dead\nsurvival\nA -> A phi, dead rest\nevent\nA -> 1 p, 0 rest\ndead -> 0\n", NULL),
                     CAPRECAP_OK);
    for (int K = 2; K <= 4; K++) {
        data[K] = simulated("--size 150 --occasion-count %d --phi 0.85 --p 0.5", K);
    }
    for (const cr_method *method = NULL; (method = cr_method_at(count)) != NULL; count++) {
        const size_t K = method->most_occasions == 0 ? 4 : method->most_occasions;
        const bool has_prior = cr_option_find(cr_options_of(method).list, "max-n") != NULL;
        const bool is_described = cr_option_find(cr_options_of(method).list, "structure") != NULL;
        requests[count] = (request){method->coding == CR_CAPTURES ? data[K] : coded[method->coding], method->name,
                                    .options = has_prior      ? bounded
                                               : is_described ? described
                                                              : NULL};
    }
    run_together(requests, count);
    for (size_t K = 0; K < CR_COUNT(data); K++) {
        caprecap_dataset_free(data[K]);
    }
    for (size_t i = 0; i < CR_COUNT(coded); i++) {
        caprecap_dataset_free(coded[i]);
    }
    caprecap_options_free(bounded);
    caprecap_options_free(described);
}

static void fits_that_start_threads_run_side_by_side(void **state)
{
    caprecap_dataset *small = simulated("--size 300 --occasion-count 5 --phi 0.8 --p 0.5");
    caprecap_dataset *large = simulated("--size 1e5 --occasion-count 22 --phi 0.9 --p 0.2 --to batch");
    caprecap_options *options[] = {options_from("--threads 2"), options_from("--threads 2 --ci profile"),
                                   options_from("--threads 2 --ci bootstrap --resamples 20"),
                                   options_from("--threads 2 --ci posterior --iterations 100")};
    request requests[] = {{large, "batch", .options = options[0]},
                          {small, "cjs", .options = options[1]},
                          {small, "batch", .options = options[2]},
                          {small, "popan", .options = options[3]}};

    (void)state;
    run_together(requests, CR_COUNT(requests));
    for (size_t i = 0; i < CR_COUNT(options); i++) {
        caprecap_options_free(options[i]);
    }
    caprecap_dataset_free(small);
    caprecap_dataset_free(large);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_runs_on_many_threads_at_once),
        cmocka_unit_test(fits_that_start_threads_run_side_by_side),
    };

    return RUN_TESTS(tests);
}
