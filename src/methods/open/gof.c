/* Goodness of fit of the Cormack-Jolly-Seber model with phi and p by time: TEST 2 and TEST 3 of Burnham et al. (1987),
 * in the four components of Pradel et al. (2005). */
#include <math.h>
#include <string.h>

#include "methods/method.h"
#include "methods/open/gof_components.h"
#include "methods/open/gof_releases.h"
#include "methods/open/gof_states.h"

enum { SR, SM, CT, CL, COMPONENTS };
static const cr_component components[COMPONENTS] = {
    {"TEST3.SR", true},
    {"TEST3.SM", false},
    {"TEST2.CT", true},
    {"TEST2.CL", false},
};

typedef struct tester {
    cr_gof gof;
    size_t occasions;
    cr_sorted_releases releases;
    /* By the occasion of the next capture, with "never" last: */
    double *old;    /* those released now, and caught before; */
    double *fresh;  /* those released now, and new; */
    double *missed; /* those released earlier, and not caught now. */
    double *top;    /* The rows under test. */
    double *bottom;
} tester;

/* Moves the three rows on to occasion i. */
static void count_releases(const tester *test, size_t i)
{
    const cr_capture *end = cr_releases_at(&test->releases, test->gof.group, i + 1, 0);

    for (size_t j = i; j <= test->occasions; j++) {
        test->missed[j] = i == 0 ? 0 : test->missed[j] + test->old[j] + test->fresh[j];
        test->old[j] = test->fresh[j] = 0;
    }
    for (const cr_capture *at = cr_releases_at(&test->releases, test->gof.group, i, 0); at < end; at++) {
        (at->first ? test->fresh : test->old)[at->next] += at->freq;
    }
}

static void test_rows(tester *test, size_t component, size_t i, size_t columns)
{
    cr_gof_add(&test->gof, component, i, NULL, cr_test_two_rows(test->top, test->bottom, columns));
}

/* Those of a row that were next caught at occasion `first` or later. */
static double caught_from(const tester *test, const double *row, size_t first)
{
    double sum = 0;

    for (size_t j = first; j < test->occasions; j++) {
        sum += row[j];
    }
    return sum;
}

static void test_occasion(tester *test, size_t i)
{
    const size_t K = test->occasions;

    test->top[0] = caught_from(test, test->old, i + 1);
    test->top[1] = test->old[K];
    test->bottom[0] = caught_from(test, test->fresh, i + 1);
    test->bottom[1] = test->fresh[K];
    test_rows(test, SR, i, 2);
    if (i + 2 < K) {
        memcpy(test->top, test->old + i + 1, (K - i - 1) * sizeof *test->top);
        memcpy(test->bottom, test->fresh + i + 1, (K - i - 1) * sizeof *test->bottom);
        test_rows(test, SM, i, K - i - 1);
        test->top[0] = test->missed[i + 1];
        test->top[1] = caught_from(test, test->missed, i + 2);
        test->bottom[0] = test->old[i + 1] + test->fresh[i + 1];
        test->bottom[1] = caught_from(test, test->old, i + 2) + caught_from(test, test->fresh, i + 2);
        test_rows(test, CT, i, 2);
    }
    if (i + 3 < K) {
        for (size_t j = i + 2; j < K; j++) {
            test->top[j - i - 2] = test->missed[j];
            test->bottom[j - i - 2] = test->old[j] + test->fresh[j];
        }
        test_rows(test, CL, i, K - i - 2);
    }
}

static void test_group(tester *test)
{
    for (size_t i = 0; i + 1 < test->occasions; i++) {
        count_releases(test, i);
        if (i > 0) {
            test_occasion(test, i);
        }
    }
    cr_gof_end_group(&test->gof);
}

static const char *meaning_of(const cr_gof *gof, size_t component)
{
    const double z = cr_gof_z(gof, component);
    const bool directed = fabs(z) > gof->job->z;

    switch (component) {
    case SM:
        return "new and old animals differ in how soon they are caught again, as when some are easier to catch than "
               "others; try groups or covariates in --p";
    case CT:
        return !directed ? "on some occasions, being caught changes the chance of being caught at the next; the table "
                           "'components' shows which"
               : z < 0   ? "an animal just caught is more likely to be caught at the next occasion (trap-happiness, or "
                           "some animals are easier to catch), so p comes out too high and N too low; try groups or "
                           "covariates in --p"
                         : "an animal just caught is less likely to be caught at the next occasion (trap-shyness), so "
                           "p comes out too low and N too high";
    default:
        return "being caught changes when an animal is caught two or more occasions later, as when animals leave the "
               "area for a while";
    }
}

static caprecap_status test_one_state(cr_job *job)
{
    const caprecap_dataset *data = job->data;
    const size_t K = data->occasions;
    tester test = {
        .gof = {.job = job, .components = components, .count = COMPONENTS},
        .occasions = K,
        .releases = cr_sort_releases(data, job->arena),
        .old = cr_doubles(job->arena, K + 1),
        .fresh = cr_doubles(job->arena, K + 1),
        .missed = cr_doubles(job->arena, K + 1),
        .top = cr_doubles(job->arena, K),
        .bottom = cr_doubles(job->arena, K),
    };

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    while (test.gof.group < data->groups) {
        if (!cr_progress(job->options, (double)test.gof.group / (double)data->groups)) {
            return cr_fail_cancelled(job->error);
        }
        test_group(&test);
    }
    cr_gof_conclude(&test.gof, "cjs", "phi and p by time", meaning_of);
    return CAPRECAP_OK;
}

static caprecap_status fit_gof(cr_job *job)
{
    return job->data->event_count > 1 ? cr_test_states(job) : test_one_state(job);
}

const cr_method cr_method_gof_open = {
    .name = "gof-open",
    .summary = "Tests of the assumptions of the open-population models, and c-hat",
    .assumptions = "The tests ask whether, within each group, all marked animals have the same chances of surviving "
                   "and of being caught, whatever their past. With few recaptures they have little power.",
    .reference = "Burnham et al. (1987), American Fisheries Society Monograph 5; Pradel, Gimenez and Lebreton (2005), "
                 "Animal Biodiversity and Conservation 28: 189-204",
    .estimates = "tests",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 3,
    .takes_events = true,
    .detects_states = true,
    .fit = fit_gof,
};
