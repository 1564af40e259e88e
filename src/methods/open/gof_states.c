/* Goodness of fit of the Jolly-Movement model, in which survival, movement and capture vary by time and state, and
 * capture also by the state before: TEST 3G and TEST M of Pradel, Wintrebert and Gimenez (2003), Biometrics 59. */
#include "methods/open/gof_states.h"

#include "methods/open/gof_components.h"
#include "methods/open/gof_grid.h"
#include "methods/open/gof_releases.h"

enum { SR, SM, WBWA, ITEC, LTEC, COMPONENTS };
static const cr_component components[COMPONENTS] = {
    {"TEST3G.SR", true}, {"TEST3G.SM", false}, {"WBWA", false}, {"TESTM.ITEC", false}, {"TESTM.LTEC", false},
};

/* The work grows as the square of each. */
enum { MOST_STATES = 64, MOST_COLUMNS = 4000, MOST_PLACES = 10000000 };

typedef struct tester {
    cr_gof gof;
    cr_sorted_releases releases;
    cr_grid grid;
    size_t occasions;
    size_t states;
    /* By the state at release, and then by the occasion and state of the next capture: */
    double *caught;            /* those released now; */
    double *missed;            /* those released earlier. */
    size_t bases[MOST_STATES]; /* The states in which the group was ever caught. */
    size_t base_count;
} tester;

/* The animals released on one occasion in one state. */
typedef struct batch {
    const cr_capture *first;
    const cr_capture *end;
    size_t occasion;
} batch;

static batch batch_of(const tester *test, size_t i, size_t state)
{
    return (batch){cr_releases_at(&test->releases, test->gof.group, i, state),
                   cr_releases_at(&test->releases, test->gof.group, i, state + 1), i};
}

/* ---- TEST 3G: whether the past of animals that are released together tells of their future ---- */

/* Old over new, as for one state, so that transients give a positive root. */
static cr_table_test test_transients(tester *test, batch animals)
{
    cr_grid_clear(&test->grid, 2, 2);
    for (const cr_capture *at = animals.first; at < animals.end; at++) {
        *cr_grid_cell(&test->grid, at->first, at->next == test->occasions) += at->freq;
    }
    return cr_test_homogeneity(&test->grid);
}

/* Where before, against where after. */
static cr_table_test test_memory(tester *test, batch animals)
{
    cr_grid_clear(&test->grid, test->states, test->states);
    for (const cr_capture *at = animals.first; at < animals.end; at++) {
        if (!at->first && at->next < test->occasions) {
            *cr_grid_cell(&test->grid, at->previous_state, at->next_state) += at->freq;
        }
    }
    return cr_test_homogeneity(&test->grid);
}

/* New against old, by when and where they were next caught. */
static cr_table_test test_next_capture(tester *test, batch animals)
{
    cr_grid_clear(&test->grid, 2, (test->occasions - animals.occasion - 1) * test->states);
    for (const cr_capture *at = animals.first; at < animals.end; at++) {
        if (at->next < test->occasions) {
            *cr_grid_cell(&test->grid, !at->first, (at->next - animals.occasion - 1) * test->states + at->next_state) +=
                at->freq;
        }
    }
    return cr_test_homogeneity(&test->grid);
}

/* Where before, against whether caught again. */
static cr_table_test test_return(tester *test, batch animals)
{
    cr_grid_clear(&test->grid, test->states, 2);
    for (const cr_capture *at = animals.first; at < animals.end; at++) {
        *cr_grid_cell(&test->grid, at->previous_state, at->next == test->occasions) += at->first ? 0 : at->freq;
    }
    return cr_test_homogeneity(&test->grid);
}

/* Where before, against when next caught, among those next caught in one state. */
static cr_table_test test_delay(tester *test, batch animals, size_t next_state)
{
    cr_grid_clear(&test->grid, test->states, test->occasions - animals.occasion - 1);
    for (const cr_capture *at = animals.first; at < animals.end; at++) {
        if (!at->first && at->next < test->occasions && at->next_state == next_state) {
            *cr_grid_cell(&test->grid, at->previous_state, at->next - animals.occasion - 1) += at->freq;
        }
    }
    return cr_test_homogeneity(&test->grid);
}

static void test_batch(tester *test, size_t i, size_t state)
{
    const batch animals = batch_of(test, i, state);
    const char *label = test->gof.job->data->event_labels[state];

    if (animals.end - animals.first < 2) {
        return;
    }
    cr_table_test rest = test_next_capture(test, animals);
    cr_add_table_test(&rest, test_return(test, animals));
    for (size_t next_state = 0; next_state < test->states; next_state++) {
        cr_add_table_test(&rest, test_delay(test, animals, next_state));
    }
    cr_gof_add(&test->gof, SR, i, label, test_transients(test, animals));
    cr_gof_add(&test->gof, SM, i, label, rest);
    cr_gof_add(&test->gof, WBWA, i, label, test_memory(test, animals));
}

/* ---- TEST M: whether animals that were missed are a mixture of those that were caught ---- */

/* Moves the two tables on to occasion i. */
static void count_releases(const tester *test, size_t i)
{
    const size_t width = test->occasions * test->states;

    for (size_t k = 0; k < test->states * width; k++) {
        test->missed[k] = i == 0 ? 0 : test->missed[k] + test->caught[k];
        test->caught[k] = 0;
    }
    for (size_t state = 0; state < test->states; state++) {
        const batch animals = batch_of(test, i, state);
        for (const cr_capture *at = animals.first; at < animals.end; at++) {
            if (at->next < test->occasions) {
                test->caught[state * width + at->next * test->states + at->next_state] += at->freq;
            }
        }
    }
    cr_watch_work(test->grid.watch, (double)(test->states * width));
}

/* The columns are the states on `count` occasions from `first`, of which the last stands for all later ones too. */
static cr_table_test test_missed(tester *test, size_t first, size_t count)
{
    const size_t S = test->states;
    const size_t width = test->occasions * S;

    cr_grid_clear(&test->grid, S + test->base_count, count * S);
    for (size_t row = 0; row < S + test->base_count; row++) {
        const double *counts = row < S ? test->missed + row * width : test->caught + test->bases[row - S] * width;
        for (size_t j = first; j < test->occasions; j++) {
            double *cells = cr_grid_cell(&test->grid, row, (j - first < count ? j - first : count - 1) * S);
            for (size_t state = 0; state < S; state++) {
                cells[state] += counts[j * S + state];
            }
        }
    }
    return cr_test_mixtures(&test->grid, test->base_count);
}

/* A state that a group never entered would otherwise leave every table of that group with an empty base. */
static void find_bases(tester *test)
{
    bool seen[MOST_STATES] = {false};

    for (size_t i = 0; i < test->occasions; i++) {
        for (size_t state = 0; state < test->states; state++) {
            const batch animals = batch_of(test, i, state);
            for (const cr_capture *at = animals.first; at < animals.end; at++) {
                seen[state] = true;
                seen[at->next_state] |= at->next < test->occasions;
            }
        }
    }
    test->base_count = 0;
    for (size_t state = 0; state < test->states; state++) {
        if (seen[state]) {
            test->bases[test->base_count++] = state;
        }
    }
}

static void test_group(tester *test)
{
    const size_t K = test->occasions;

    find_bases(test);
    count_releases(test, 0);
    for (size_t i = 1; i + 1 < K && cr_watch_work(test->grid.watch, 0); i++) {
        count_releases(test, i);
        for (size_t state = 0; state < test->states; state++) {
            test_batch(test, i, state);
        }
        if (i + 2 < K) {
            cr_gof_add(&test->gof, ITEC, i, NULL, test_missed(test, i + 1, 2));
        }
        if (i + 3 < K) {
            cr_gof_add(&test->gof, LTEC, i, NULL, test_missed(test, i + 2, K - i - 2));
        }
    }
    cr_gof_end_group(&test->gof);
}

static const char *meaning_of(const cr_gof *gof, size_t component)
{
    (void)gof;
    switch (component) {
    case SM:
        return "animals caught together differ, by their past, in when and where they are caught again, as when some "
               "are easier to catch than others; try groups or covariates in --p";
    case WBWA:
        return "where an animal goes next depends on where it was before, as when animals return to a site that they "
               "know, so psi mixes unlike animals; try groups or covariates in --psi, or a model with memory in "
               "'multievent'";
    case ITEC:
        return "being caught changes the chance of being caught at the next occasion (a response to capture, or some "
               "animals are easier to catch); try groups or covariates in --p, or a model with trap response in "
               "'multievent'";
    default:
        return "being caught changes when and where an animal is caught two or more occasions later, as when animals "
               "leave all the sites for a while; try a further state in --states, which is never seen";
    }
}

caprecap_status cr_test_states(cr_job *job)
{
    const caprecap_dataset *data = job->data;
    const size_t K = data->occasions;
    const size_t S = data->event_count;

    if (S > MOST_STATES || S * K > MOST_COLUMNS || data->groups * S * K > MOST_PLACES) {
        return cr_fail(job->error, CR_TOO_LARGE,
                       "there are %zu states on %zu occasions, and the tests take at most %d states, %d for states "
                       "times occasions, and %d for that times the groups; pool some, or give --states pool",
                       S, K, MOST_STATES, MOST_COLUMNS, MOST_PLACES);
    }
    tester test = {
        .gof = {.job = job, .components = components, .count = COMPONENTS},
        .releases = cr_sort_releases(data, job->arena),
        .grid = cr_grid_new(job->arena, 2 * S, K * S, &job->watch),
        .occasions = K,
        .states = S,
        .caught = cr_doubles(job->arena, S * K * S),
        .missed = cr_doubles(job->arena, S * K * S),
    };
    cr_watch_stage(&job->watch, 1, 1e9);
    while (!job->arena->failed && test.gof.group < data->groups &&
           cr_watch_report(&job->watch, (double)test.gof.group / (double)data->groups)) {
        test_group(&test);
    }
    const caprecap_status status = cr_job_status(job);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (test.grid.unsettled) {
        cr_warn(job->warnings, CR_NOT_CONVERGED,
                "a fit within TESTM did not settle, so its statistic may be a little too high");
    }
    cr_gof_conclude(&test.gof, "multistate", "everything by time and state", meaning_of);
    return CAPRECAP_OK;
}
