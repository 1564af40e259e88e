#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "core/number.h"
#include "core/options.h"
#include "numeric/distribution.h"

enum { SKIPPED = 77 };

void bench_check(caprecap_status status, caprecap_error **error)
{
    if (status != CAPRECAP_OK) {
        fprintf(stderr, "%s\n", caprecap_error_message(*error));
        exit(EXIT_FAILURE);
    }
}

static double now(clockid_t clock)
{
    struct timespec time;

    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double median_seconds(clockid_t clock, void (*work)(void *context), void *context)
{
    static double times[20001];
    size_t count = 0;
    const double start = now(clock);

    while (count < 3 || (count < CR_COUNT(times) && now(clock) - start < 2)) {
        const double before = now(clock);
        work(context);
        times[count++] = now(clock) - before;
    }
    cr_sort(times, count);
    return cr_sample_quantile(times, count, 0.5);
}

double bench_seconds(void (*work)(void *context), void *context)
{
    return median_seconds(CLOCK_MONOTONIC, work, context);
}

double bench_cpu_seconds(void (*work)(void *context), void *context)
{
    return median_seconds(CLOCK_PROCESS_CPUTIME_ID, work, context);
}

typedef struct job {
    void (*work)(void *context);
    void *context;
} job;

static void call_in_new_process(void *context)
{
    const job *self = context;

    if (isnan(bench_megabytes(self->work, self->context))) {
        exit(EXIT_FAILURE);
    }
}

void bench_pair(void (*work)(void *context), void *const contexts[2], double seconds[2])
{
    seconds[0] = seconds[1] = INFINITY;
    for (int turn = 0; turn < 6; turn++) {
        seconds[turn % 2] =
            fmin(seconds[turn % 2], bench_seconds(call_in_new_process, &(job){work, contexts[turn % 2]}));
    }
}

typedef struct fit_call {
    const caprecap_dataset *data;
    const char *method;
    caprecap_options options;
} fit_call;

static void fit_once(void *context)
{
    const fit_call *call = context;
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_fit(call->data, call->method, &call->options, &result, &error), &error);
    caprecap_result_free(result);
}

double bench_fit(const caprecap_dataset *data, const char *line)
{
    fit_call call = {.data = data};
    caprecap_error *error = NULL;

    bench_check(cr_options_parse_fit(&call.options, line, &call.method, &error), &error);
    const double seconds = bench_seconds(fit_once, &call);
    cr_arena_free(&call.options.arena);
    return seconds;
}

double bench_megabytes(void (*work)(void *context), void *context)
{
    struct rusage usage;
    int status = 0;

    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        work(context);
        _exit(EXIT_SUCCESS);
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        return NAN;
    }
#ifdef __APPLE__
    return (double)usage.ru_maxrss / 1e6;
#else
    return (double)usage.ru_maxrss * 1024 / 1e6;
#endif
}

static bench_path under_root(const char *folder, const char *name)
{
    const char *root = getenv("CAPRECAP_ROOT");
    bench_path path;

    snprintf(path.text, sizeof path.text, "%s/%s/%s", root == NULL ? "." : root, folder, name);
    return path;
}

bench_path bench_shared_path(const char *name)
{
    return under_root("../shared/reference/data", name);
}

bench_path bench_shared(const char *name)
{
    const bench_path path = bench_shared_path(name);

    if (access(path.text, R_OK) != 0) {
        printf("skipped: %s is missing\n", path.text);
        exit(SKIPPED);
    }
    return path;
}

caprecap_dataset *bench_read(const char *path, const char *options)
{
    caprecap_options parsed = {0};
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    bench_check(caprecap_options_parse(&parsed, options == NULL ? "" : options, &error), &error);
    bench_check(caprecap_dataset_read(path, &parsed, &data, &error), &error);
    cr_arena_free(&parsed.arena);
    return data;
}

double bench_peer(const char *script, const char *first, const char *second)
{
    const bench_path path = under_root("tests/bench/peers", script);
    double seconds = NAN;
    char line[256];
    int ends[2];
    int status = 0;

    fflush(stdout);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        return NAN;
    }
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execlp("Rscript", "Rscript", path.text, first, second, (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *output = fdopen(ends[0], "r");
    while (output != NULL && fgets(line, sizeof line, output) != NULL) {
        cr_parse_number(line, &seconds);
    }
    if (output != NULL) {
        fclose(output);
    }
    return waitpid(child, &status, 0) == child && status == 0 ? seconds : NAN;
}

void bench_print_time(double seconds)
{
    printf("%s %s", cr_significant(seconds < 1 ? 1000 * seconds : seconds, 3).text, seconds < 1 ? "ms" : "s");
}

void bench_report(const char *what, double seconds, const char *peer, double peer_seconds)
{
    printf("%s: ", what);
    bench_print_time(seconds);
    if (peer != NULL && isnan(peer_seconds)) {
        printf("; %s did not run", peer);
    } else if (peer != NULL) {
        printf("; %s: ", peer);
        bench_print_time(peer_seconds);
        printf("; ratio %s", cr_significant(peer_seconds / seconds, 3).text);
    }
    printf("\n");
}
