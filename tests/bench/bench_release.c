/* The work of the other benchmarks, done in turn by this build and by the last release, and timed in CPU seconds.
 *
 * Usage: CAPRECAP_RELEASE=LIBRARY bench_release OUR_LIBRARY [WORD] */
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bench/bench.h"
#include "bench/inputs.h"
#include "core/memory.h"
#include "core/number.h"
#include "core/sample.h"

enum { OURS, RELEASE, SIDES };
enum { LEAST_PAIRS = 5, MOST_PAIRS = 41, SKIPPED = 77 };

static const double TURN_SECONDS = 0.02;
static const double ROW_SECONDS = 1.5;

/* Two builds of the same source can differ by this much, as their code is laid out differently. */
static const double SLOWER = 1.02;

typedef struct library {
    caprecap_status (*options_new)(caprecap_options **, caprecap_error **);
    caprecap_status (*options_parse)(caprecap_options *, const char *, caprecap_error **);
    caprecap_status (*dataset_read)(const char *, const caprecap_options *, caprecap_dataset **, caprecap_error **);
    caprecap_status (*fit)(const caprecap_dataset *, const char *, const caprecap_options *, caprecap_result **,
                           caprecap_error **);
    caprecap_status (*simulate)(const caprecap_options *, caprecap_dataset **, caprecap_result **, caprecap_error **);
    caprecap_status (*study)(const void *, size_t, const caprecap_options *, caprecap_result **, caprecap_error **);
    const char *(*error_message)(const caprecap_error *);
    void (*options_free)(caprecap_options *);
    void (*dataset_free)(caprecap_dataset *);
    void (*result_free)(caprecap_result *);
} library;

/* ISO C has no conversion from an object's address to a function's, so its bytes are copied. */
static void find(void *handle, const char *name, void *function)
{
    void *address = handle == NULL ? NULL : dlsym(handle, name);

    if (address == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    memcpy(function, &address, sizeof address);
}

static library load(const char *path)
{
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    library loaded;

    find(handle, "caprecap_options_new", &loaded.options_new);
    find(handle, "caprecap_options_parse", &loaded.options_parse);
    find(handle, "caprecap_dataset_read", &loaded.dataset_read);
    find(handle, "caprecap_fit", &loaded.fit);
    find(handle, "caprecap_simulate", &loaded.simulate);
    find(handle, "caprecap_study", &loaded.study);
    find(handle, "caprecap_error_message", &loaded.error_message);
    find(handle, "caprecap_options_free", &loaded.options_free);
    find(handle, "caprecap_dataset_free", &loaded.dataset_free);
    find(handle, "caprecap_result_free", &loaded.result_free);
    return loaded;
}

typedef enum action { FIT, READ_AND_FIT, READ, SIMULATE, STUDY } action;

typedef struct work {
    const char *name;
    action action;
    const char *path; /* May be NULL. */
    const char *method;
    const char *options;
} work;

/* One library's handles for a piece of work. */
typedef struct side {
    const library *library;
    caprecap_options *options;
    caprecap_dataset *data;
    caprecap_error *error;
} side;

static void check(const side *s, caprecap_status status)
{
    if (status != CAPRECAP_OK) {
        fprintf(stderr, "%s\n", s->library->error_message(s->error));
        exit(EXIT_FAILURE);
    }
}

static side prepare(const library *calls, const work *w)
{
    side s = {.library = calls};

    check(&s, calls->options_new(&s.options, &s.error));
    check(&s, calls->options_parse(s.options, w->options, &s.error));
    if (w->action == FIT && w->path != NULL) {
        check(&s, calls->dataset_read(w->path, NULL, &s.data, &s.error));
    }
    return s;
}

static void do_once(side *s, const work *w)
{
    const library *calls = s->library;
    caprecap_dataset *data = NULL;
    caprecap_result *result = NULL;

    if (w->action == READ || w->action == READ_AND_FIT) {
        check(s, calls->dataset_read(w->path, w->action == READ ? s->options : NULL, &data, &s->error));
    }
    if (w->action == FIT || w->action == READ_AND_FIT) {
        check(s, calls->fit(data != NULL ? data : s->data, w->method, s->options, &result, &s->error));
    } else if (w->action == SIMULATE) {
        check(s, calls->simulate(s->options, &data, NULL, &s->error));
    } else if (w->action == STUDY) {
        check(s, calls->study(bench_cowen_scenarios, strlen(bench_cowen_scenarios), s->options, &result, &s->error));
    }
    calls->result_free(result);
    calls->dataset_free(data);
}

static double cpu_seconds(void)
{
    struct timespec time;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The seconds for one call. */
static double take_turn(side *s, const work *w)
{
    const double start = cpu_seconds();
    double calls = 0;
    double seconds = 0;

    while (seconds < TURN_SECONDS) {
        do_once(s, w);
        calls++;
        seconds = cpu_seconds() - start;
    }
    return seconds / calls;
}

typedef struct contest {
    library libraries[SIDES];
    const char *word;
    size_t rows;
    size_t slower;
} contest;

static void report(contest *self, const char *name, double seconds[SIDES][MOST_PAIRS], size_t pairs)
{
    double ratios[MOST_PAIRS];

    for (size_t pair = 0; pair < pairs; pair++) {
        ratios[pair] = seconds[OURS][pair] / seconds[RELEASE][pair];
    }
    cr_sort(ratios, pairs);
    printf("| %s | ", name);
    for (size_t i = 0; i < SIDES; i++) {
        cr_sort(seconds[i], pairs);
        bench_print_time(cr_sample_quantile(seconds[i], pairs, 0.5));
        printf(" | ");
    }
    const double lower = cr_sample_quantile(ratios, pairs, 0.25);
    printf("%s (%s to %s)%s |\n", cr_decimals(cr_sample_quantile(ratios, pairs, 0.5), 2).text,
           cr_decimals(lower, 2).text, cr_decimals(cr_sample_quantile(ratios, pairs, 0.75), 2).text,
           lower > SLOWER ? ", slower" : "");
    fflush(stdout);
    self->rows++;
    self->slower += lower > SLOWER;
}

static void compare(contest *self, work w)
{
    double seconds[SIDES][MOST_PAIRS];
    size_t pairs = 0;

    if (strstr(w.name, self->word) == NULL) {
        return;
    }
    if (w.path != NULL && access(w.path, R_OK) != 0) {
        printf("| %s | | | skipped: its data are missing |\n", w.name);
        return;
    }
    side sides[] = {prepare(&self->libraries[OURS], &w), prepare(&self->libraries[RELEASE], &w)};
    const double start = cpu_seconds();
    for (; pairs < LEAST_PAIRS || (pairs < MOST_PAIRS && cpu_seconds() - start < ROW_SECONDS); pairs++) {
        for (size_t turn = 0; turn < SIDES; turn++) {
            const size_t i = (pairs + turn) % SIDES;
            seconds[i][pairs] = take_turn(&sides[i], &w);
        }
    }
    report(self, w.name, seconds, pairs);
    for (size_t i = 0; i < SIDES; i++) {
        sides[i].library->dataset_free(sides[i].data);
        sides[i].library->options_free(sides[i].options);
    }
}

/* In the working folder, which is the build's. */
static const char *const PATH = "bench-release.csv";

static void compare_cohorts(contest *self, double size, size_t K)
{
    caprecap_dataset *data = bench_cohorts(size, K);
    caprecap_result *table = NULL;
    caprecap_error *error = NULL;
    char name[80];

    bench_check(caprecap_convert(data, NULL, &table, &error), &error);
    bench_check(caprecap_text_save(caprecap_result_text(table, "text"), PATH, NULL, &error), &error);
    caprecap_result_free(table);
    caprecap_dataset_free(data);
    snprintf(name, sizeof name, "batch, %zu occasions, cohorts of %.0f", K, size);
    compare(self, (work){name, FIT, PATH, "batch", ""});
}

static void compare_batch(contest *self)
{
    const bench_path loach = bench_shared_path("weatherloach.csv");
    const bench_path million = bench_shared_path("batch-million.csv");

    compare(self, (work){"batch, weatherloach", FIT, loach.text, "batch", ""});
    compare(self, (work){"batch, weatherloach, by time", FIT, loach.text, "batch", "--phi ~time --p ~time"});
    compare_cohorts(self, 100, 11);
    compare_cohorts(self, 1e4, 11);
    compare_cohorts(self, 1e6, 11);
    compare_cohorts(self, 1e9, 11);
    compare_cohorts(self, 1000, 100);
    compare(self, (work){"batch, a file with cohorts of a million", READ_AND_FIT, million.text, "batch", ""});
}

static void compare_cjs(contest *self)
{
    const bench_path dippers = bench_shared_path("open-dipper.inp");
    char name[80];

    compare(self, (work){"cjs, dippers, by time", FIT, dippers.text, "cjs", "--phi ~time --p ~time"});
    for (int animals = 20000; animals <= 200000; animals *= 10) {
        bench_write_histories(PATH, animals);
        snprintf(name, sizeof name, "cjs, %d animals, by time", animals);
        compare(self, (work){name, READ_AND_FIT, PATH, "cjs", "--phi ~time --p ~time"});
        snprintf(name, sizeof name, "cjs, %d animals, by mass", animals);
        compare(self, (work){name, READ_AND_FIT, PATH, "cjs", "--phi ~mass --p ~time"});
    }
}

static void compare_closed(contest *self)
{
    const bench_path hares = bench_shared_path("hare.csv");
    const work works[] = {
        {"petersen, 10000 marked", FIT, NULL, "petersen", "--marked 10000 --caught 10000 --recaptured 100"},
        {"petersen, 1e9 marked", FIT, NULL, "petersen", "--marked 1e9 --caught 1e9 --recaptured 1e8"},
        {"closed, hares, M0", FIT, hares.text, "closed", ""},
        {"closed, hares, Mt", FIT, hares.text, "closed", "--model Mt"},
        {"closed, hares, Mb", FIT, hares.text, "closed", "--model Mb"},
        {"closed, hares, Mtb", FIT, hares.text, "closed", "--model Mtb"},
        {"closed, hares, Mth", FIT, hares.text, "closed", "--model Mth"},
        {"huggins, hares, by time", FIT, hares.text, "huggins", "--p ~time"},
    };

    for (size_t i = 0; i < CR_COUNT(works); i++) {
        compare(self, works[i]);
    }
}

static void compare_others(contest *self)
{
    char log[] = "/tmp/caprecap-log-XXXXXX";

    if (bench_save_log(log, 1000000)) {
        compare(self, (work){"read a log of a million captures", READ, log, NULL, "--by year"});
    }
    remove(log);
    compare(self, (work){"Cowen's study, one thread", STUDY, NULL, NULL, BENCH_COWEN "--threads 1"});
    compare(self, (work){"Cowen's study, two threads", STUDY, NULL, NULL, BENCH_COWEN "--threads 2"});
    for (size_t i = 0; i < BENCH_DRAWS; i++) {
        compare(self, (work){bench_draws[i][0], SIMULATE, NULL, NULL, bench_draws[i][1]});
    }
}

int main(int count, char **words)
{
    const char *release = getenv("CAPRECAP_RELEASE");

    if (release == NULL || count < 2) {
        printf("skipped: the release has not been built; run scripts/benchmark release\n");
        return SKIPPED;
    }
    contest self = {.libraries = {load(words[1]), load(release)}, .word = count > 2 ? words[2] : ""};
    printf("| work | here | release 1.0 | ratio (quartiles) |\n|---|--:|--:|--:|\n");
    compare_batch(&self);
    compare_cjs(&self);
    remove(PATH);
    compare_closed(&self);
    compare_others(&self);
    printf("%zu of %zu are slower than in the release\n", self.slower, self.rows);
    return EXIT_SUCCESS;
}
