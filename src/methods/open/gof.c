/* Goodness of fit of the Cormack-Jolly-Seber model with phi and p by time: TEST 2 and TEST 3 of Burnham et al. (1987),
 * in the four components of Pradel et al. (2005). */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "methods/method.h"
#include "methods/open/gof_table.h"
#include "numeric/distribution.h"

typedef enum component { SR, SM, CT, CL, OVERALL, COMPONENTS } component;
static const char *const component_names[COMPONENTS] = {"TEST3.SR", "TEST3.SM", "TEST2.CT", "TEST2.CL", "overall"};

/* Animals released together, and when they were next caught. */
typedef struct release {
    double freq;
    uint16_t next; /* The number of occasions, if never. */
    bool first;    /* They were new. */
} release;

typedef struct tester {
    cr_job *job;
    size_t occasions;
    release *releases; /* By group, and within that by occasion. */
    size_t *ends;      /* Where those of each group and occasion end. */
    /* By the occasion of the next capture, with "never" last: */
    double *old;    /* those released now, and caught before; */
    double *fresh;  /* those released now, and new; */
    double *missed; /* those released earlier, and not caught now. */
    double *top;    /* The rows under test. */
    double *bottom;
    size_t group;
    cr_table_test sums[COMPONENTS]; /* In that group. */
    cr_table_test totals[COMPONENTS];
} tester;

static size_t release_count(const cr_history *history)
{
    return (size_t)history->captures - history->lost;
}

/* A counting sort, so that no table of K by K is needed. */
static void sort_releases(const tester *test)
{
    const caprecap_dataset *data = test->job->data;
    const size_t K = test->occasions;

    for (size_t h = 0; h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        for (size_t c = 0; c < release_count(history); c++) {
            test->ends[history->group * K + cr_captures(data, history)[c] + 1]++;
        }
    }
    for (size_t i = 1; i < data->groups * K; i++) {
        test->ends[i] += test->ends[i - 1];
    }
    for (size_t h = 0; h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        const uint16_t *at = cr_captures(data, history);
        for (size_t c = 0; c < release_count(history); c++) {
            const uint16_t next = c + 1 < history->captures ? at[c + 1] : (uint16_t)K;
            test->releases[test->ends[history->group * K + at[c]]++] = (release){history->freq, next, c == 0};
        }
    }
}

/* Moves the three rows on to occasion i. */
static void count_releases(const tester *test, size_t i)
{
    const size_t place = test->group * test->occasions + i;

    for (size_t j = i; j <= test->occasions; j++) {
        test->missed[j] = i == 0 ? 0 : test->missed[j] + test->old[j] + test->fresh[j];
        test->old[j] = test->fresh[j] = 0;
    }
    for (size_t k = place == 0 ? 0 : test->ends[place - 1]; k < test->ends[place]; k++) {
        (test->releases[k].first ? test->fresh : test->old)[test->releases[k].next] += test->releases[k].freq;
    }
}

static void add_up(cr_table_test *sum, cr_table_test part)
{
    sum->statistic += part.statistic;
    sum->df += part.df;
    sum->root += part.root;
}

static double p_of(cr_table_test sum)
{
    return cr_chi_square_tail(sum.statistic, sum.df);
}

static double z_of(component kind, cr_table_test sum)
{
    return (kind == SR || kind == CT) && sum.df > 0 ? sum.root / sqrt(sum.df) : NAN;
}

static double c_hat_of(cr_table_test sum)
{
    return sum.df > 0 ? sum.statistic / sum.df : NAN;
}

static void test_rows(tester *test, component kind, size_t i, size_t columns)
{
    const cr_table_test part = cr_test_two_rows(test->top, test->bottom, columns);

    add_up(&test->sums[kind], part);
    add_up(&test->sums[OVERALL], part);
    if (part.df > 0 && !test->job->brief) {
        caprecap_table *table = cr_result_add_row(test->job->result, "components");
        cr_set_text(table, "name", component_names[kind]);
        cr_set_integer(table, "occasion", (double)(i + 1));
        cr_set_text(table, "group", cr_group_name(test->job->data, test->group));
        cr_set_number(table, "statistic", part.statistic);
        cr_set_integer(table, "df", part.df);
        cr_set_number(table, "p", p_of(part));
        cr_set_number(table, "z", z_of(kind, part));
        cr_set_text(table, "test", part.exact ? "fisher" : "pearson");
    }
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

static void report_sums(cr_job *job, const char *group, const cr_table_test *sums)
{
    for (component kind = SR; kind < COMPONENTS; kind++) {
        const cr_table_test sum = sums[kind];
        caprecap_table *table = cr_add_test(job, component_names[kind], group, sum.statistic, sum.df, p_of(sum));
        cr_set_number(table, "z", z_of(kind, sum));
        cr_set_number(table, "c_hat", kind == OVERALL ? c_hat_of(sum) : NAN);
    }
}

static void test_group(tester *test)
{
    memset(test->sums, 0, sizeof test->sums);
    for (size_t i = 0; i + 1 < test->occasions; i++) {
        count_releases(test, i);
        if (i > 0) {
            test_occasion(test, i);
        }
    }
    for (component kind = SR; kind < COMPONENTS; kind++) {
        add_up(&test->totals[kind], test->sums[kind]);
    }
    if (test->job->data->group_names != NULL) {
        report_sums(test->job, test->job->data->group_names[test->group], test->sums);
    }
}

/* A component's significance counts at the level of the job. Where it has a direction, so does that of its z. */
static bool fails(const cr_job *job, component kind, const cr_table_test *totals)
{
    return p_of(totals[kind]) < 1 - job->level || fabs(z_of(kind, totals[kind])) > job->z;
}

/* A model with a survival of its own for new animals no longer answers for TEST3.SR. */
static void explain_transients(cr_job *job, const cr_table_test *totals)
{
    const cr_table_test rest = {.statistic = totals[OVERALL].statistic - totals[SR].statistic,
                                .df = totals[OVERALL].df - totals[SR].df};
    double shortest = INFINITY;

    for (size_t i = 0; i + 1 < job->data->occasions; i++) {
        shortest = fmin(shortest, cr_interval(job->data, i));
    }
    cr_warn(job->warnings, CR_POOR_FIT,
            "TEST3.SR: newly marked animals are caught again less often than others, as when some only pass through or "
            "the young die more, so survival comes out too low; fit 'cjs --phi ~age --age-bins 0,%s', with --c-hat %s",
            cr_shown(shortest < 1 ? 0.999 * shortest : 1).text, cr_decimals(fmax(c_hat_of(rest), 1), 2).text);
}

static const char *meaning_of(const cr_job *job, component kind, double z)
{
    const bool directed = fabs(z) > job->z;

    switch (kind) {
    case SR:
        return directed ? "newly marked animals are caught again more often than others, as when the old die more; try "
                          "'cjs --phi ~age'"
                        : "on some occasions, new and old animals differ in whether they are caught again; the table "
                          "'components' shows which";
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

static void explain(cr_job *job, const cr_table_test *totals)
{
    const double c_hat = c_hat_of(totals[OVERALL]);
    const char *conclusion = "no lack of fit was found; --c-hat is not needed";

    for (component kind = SR; kind < OVERALL; kind++) {
        const double z = z_of(kind, totals[kind]);
        if (kind == SR && z > job->z) {
            explain_transients(job, totals);
        } else if (fails(job, kind, totals)) {
            cr_warn(job->warnings, CR_POOR_FIT, "%s: %s", component_names[kind], meaning_of(job, kind, z));
        }
        conclusion = fails(job, kind, totals) ? "the overall test passes, but not every component" : conclusion;
    }
    if (totals[OVERALL].df == 0) {
        conclusion = "nothing could be tested";
        cr_warn(job->warnings, CR_NOT_TESTABLE,
                "too few animals were caught again to test anything; that is no sign of a good fit");
    } else if (fails(job, OVERALL, totals) && c_hat > 1) {
        conclusion = "the model with phi and p by time does not fit";
        cr_warn(job->warnings, CR_POOR_FIT,
                "overall, the data vary more than the model allows, so its limits are too narrow; %s %s%s",
                "unless another model removes the cause, fit with --c-hat", cr_decimals(c_hat, 2).text,
                c_hat > 3 ? ", though above 3 that cannot make up for a wrong model" : "");
    }
    cr_set_text(job->result->info, "conclusion", conclusion);
}

static caprecap_status fit_gof(cr_job *job)
{
    const caprecap_dataset *data = job->data;
    const size_t K = data->occasions;
    tester test = {
        .job = job,
        .occasions = K,
        .releases = cr_alloc(job->arena, data->mark_count, sizeof *test.releases),
        .ends = cr_alloc(job->arena, data->groups * K + 1, sizeof *test.ends),
        .old = cr_doubles(job->arena, K + 1),
        .fresh = cr_doubles(job->arena, K + 1),
        .missed = cr_doubles(job->arena, K + 1),
        .top = cr_doubles(job->arena, K),
        .bottom = cr_doubles(job->arena, K),
    };

    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    sort_releases(&test);
    for (; test.group < data->groups; test.group++) {
        if (!cr_progress(job->options, (double)test.group / (double)data->groups)) {
            return cr_fail_cancelled(job->error);
        }
        test_group(&test);
    }
    report_sums(job, NULL, test.totals);
    explain(job, test.totals);
    return CAPRECAP_OK;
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
    .fit = fit_gof,
};
