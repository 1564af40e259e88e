/* How often the fit test of `batch` rejects at 5%: on its own model, and where the cohorts differ in survival.
 * doc/coverage.md shows the table. */
#include <stdio.h>

#include "core/number.h"
#include "numeric/random.h"
#include "support/support.h"

enum { OCCASIONS = 7 };

static const double LEVEL = 0.05;
static const double P = 0.3;

typedef struct trial {
    const char *fit;
    double cohort;
    double phi[2]; /* Of every other cohort, in turn. */
    size_t replicates;
    double rejected; /* The share, to be met within three Monte Carlo errors. */
} trial;

#define BOOTSTRAP "batch --ci bootstrap --resamples 99"

static const trial trials[] = {
    {"batch", 200, {0.75, 0.75}, 2000, 0.05},
    {"batch", 15, {0.75, 0.75}, 2000, 0.05},
    {"batch-pseudo", 200, {0.75, 0.75}, 2000, 0.05},
    {BOOTSTRAP, 15, {0.75, 0.75}, 1000, 0.05},
    {"batch", 200, {0.7, 0.8}, 500, 0.58},
    {"batch", 200, {0.65, 0.85}, 500, 0.998},
    {"batch", 15, {0.55, 0.95}, 500, 0.69},
    {BOOTSTRAP, 15, {0.55, 0.95}, 200, 0.69},
    {"batch --phi ~cohort", 200, {0.65, 0.85}, 1000, 0.05},
};

static caprecap_dataset *draw_table(const trial *t, cr_random *random)
{
    double released[OCCASIONS] = {0};
    double recaptured[OCCASIONS * OCCASIONS] = {0};
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    for (size_t i = 0; i + 1 < OCCASIONS; i++) {
        double alive = released[i] = t->cohort;
        for (size_t j = i + 1; j < OCCASIONS; j++) {
            alive = cr_random_binomial(random, alive, t->phi[i % 2]);
            recaptured[i * OCCASIONS + j] = cr_random_binomial(random, alive, P);
        }
    }
    assert_ok(caprecap_dataset_from_counts("batch", OCCASIONS, NULL, released, recaptured, NULL, &data, &error),
              &error);
    return data;
}

static double share_rejected(const trial *t)
{
    double rejected = 0;
    char line[100];

    for (size_t replicate = 1; replicate <= t->replicates; replicate++) {
        cr_random random = cr_random_stream(1, replicate);
        caprecap_dataset *data = draw_table(t, &random);
        snprintf(line, sizeof line, "%s --seed %zu", t->fit, replicate);
        caprecap_result *fit = fit_of(data, line);
        const double p = cell_of(fit, "tests", "batch-fit", "p");
        assert_near(p, 0.5, 0.5);
        rejected += p <= LEVEL;
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
    return rejected / (double)t->replicates;
}

static void the_test_holds_its_level_and_detects_cohorts_that_differ(void **state)
{
    size_t faults = 0;

    (void)state;
    printf(
        "| fit | animals in a cohort | survival of the cohorts | replicates | rejected, %% |\n|---|--:|---|--:|--:|\n");
    for (const trial *t = trials; t < trials + CR_COUNT(trials); t++) {
        const double excess = share_rejected(t) - t->rejected;
        const double slack = 3 * sqrt(t->rejected * (1 - t->rejected) / (double)t->replicates);
        const bool held = fabs(excess) <= slack;
        printf("| `%s` | %s | %s, %s | %zu | %s |%s\n", t->fit, cr_shown(t->cohort).text, cr_shown(t->phi[0]).text,
               cr_shown(t->phi[1]).text, t->replicates, cr_decimals(100 * (t->rejected + excess), 1).text,
               held ? "" : " not as claimed");
        faults += !held;
    }
    assert_int_equal(faults, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_test_holds_its_level_and_detects_cohorts_that_differ)};
    return RUN_TESTS(tests);
}
