#include <stdio.h>
#include <string.h>

#include "analysis/study_ledger.h"
#include "support/study.h"

#define OPEN "--size 150 --occasion-count 5 --phi 0.7 --p 0.45 "
#define CLOSED "--population closed --size 60 --occasion-count 2 --p 0.15 "

enum { REPLICATES = 60 };

typedef struct by_hand {
    double used;
    double boundary;
    double estimates[REPLICATES];
    double truth;
    double squared_error;
    double se;
    double covered;
} by_hand;

static void add_by_hand(by_hand *sums, size_t replicate, bool keep)
{
    caprecap_options *options = options_from(OPEN "--seed 4");
    caprecap_dataset *data = NULL;
    caprecap_result *truth = NULL;
    bool boundary = false;

    caprecap_options_set_number(options, "replicate", (double)replicate, NULL);
    assert_int_equal(caprecap_simulate(options, &data, &truth, NULL), CAPRECAP_OK);
    caprecap_result *fit = fit_of(data, "jolly-seber");
    const cr_estimate N = estimate_of(fit, "N", 3);
    const double real = cr_get_number(caprecap_result_table(truth, "truth"), "N", 2);
    for (size_t j = 2; j <= 4; j++) {
        boundary |= estimate_of(fit, "p", j).status == CR_BOUNDARY;
    }
    sums->boundary += boundary;
    if (keep || !boundary) {
        sums->estimates[(size_t)sums->used++] = N.value;
        sums->truth += real;
        sums->squared_error += (N.value - real) * (N.value - real);
        sums->se += N.se;
        sums->covered += N.lower <= real && real <= N.upper;
    }
    caprecap_result_free(fit);
    caprecap_result_free(truth);
    caprecap_dataset_free(data);
    caprecap_options_free(options);
}

static void summary_is_that_of_simulating_and_fitting_one_by_one(void **state)
{
    (void)state;
    for (int keep = 0; keep < 2; keep++) {
        caprecap_result *study = study_of(NULL, keep ? OPEN "--seed 4 --fit jolly-seber --replicates 60 --boundary keep"
                                                     : OPEN "--seed 4 --fit jolly-seber --replicates 60");
        by_hand sums = {0};
        double mean = 0;
        double variance = 0;
        for (size_t replicate = 1; replicate <= REPLICATES; replicate++) {
            add_by_hand(&sums, replicate, keep);
        }
        for (size_t i = 0; i < (size_t)sums.used; i++) {
            mean += sums.estimates[i] / sums.used;
        }
        for (size_t i = 0; i < (size_t)sums.used; i++) {
            variance += pow(sums.estimates[i] - mean, 2) / (sums.used - 1);
        }
        assert_true(sums.boundary > 0);
        assert_near(summary_of(study, NULL, "N", 3, "boundary"), sums.boundary, 0);
        assert_near(summary_of(study, NULL, "N", 3, "used"), sums.used, 0);
        assert_near(summary_of(study, NULL, "N", 3, "failed"), 0, 0);
        assert_close(summary_of(study, NULL, "N", 3, "mean"), mean, 1e-12);
        assert_close(summary_of(study, NULL, "N", 3, "bias"), mean - sums.truth / sums.used, 1e-9);
        assert_close(summary_of(study, NULL, "N", 3, "sd"), sqrt(variance), 1e-12);
        assert_close(summary_of(study, NULL, "N", 3, "rmse"), sqrt(sums.squared_error / sums.used), 1e-12);
        assert_close(summary_of(study, NULL, "N", 3, "coverage") * summary_of(study, NULL, "N", 3, "with_limits"),
                     sums.covered, 1e-12);
        if (!keep) {
            assert_close(summary_of(study, NULL, "N", 3, "mean_se"), sums.se / sums.used, 1e-12);
        }
        caprecap_result_free(study);
    }
}

/* Among a billion animals every estimator is all but exact, so a wrong truth shows. */
static void every_estimate_meets_its_truth_in_a_huge_population(void **state)
{
    static const char *const lines[] = {
        "--occasion-count 5 --phi 0.9,0.6,0.8,0.7 --p 0.2,0.3,0.4,0.5,0.3 --loss 0.1 --intervals 1,2,0.5,1 "
        "--fit jolly-seber",
        "--occasion-count 6 --phi 0.8 --p 0.3 --fit 'jolly-seber --occasions 2,3,5,6' "
        "--fit 'jolly-seber --intervals 2,2,2,2,2'",
        "--population stable --occasion-count 3 --phi 0.8 --p 0.3 --intervals 2 --fit triple-catch --fit fisher-ford "
        "--fit jackson-negative --fit jackson-positive",
        "--population closed --occasion-count 4 --p 0.2 --c 0.4 --fit 'closed --model Mb' --fit removal",
        "--population closed --occasion-count 4 --p 0.2 --loss 0.3,0,0,0 --fit 'petersen --occasions 2,4 --ci wald'",
        "--occasion-count 40 --phi 0.9 --p 0.5 --pent 0.02 --fit jolly-seber --fit fisher-ford",
    };
    char line[400];

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        snprintf(line, sizeof line, "--size 1000000000 --replicates 3 %s", lines[i]);
        caprecap_result *study = study_of(NULL, line);
        const caprecap_table *table = caprecap_result_table(study, "summary");
        size_t judged = 0;
        for (size_t row = 0; row < table->rows; row++) {
            if (!isnan(cr_get_number(table, "bias", row))) {
                assert_close(cr_get_number(table, "mean", row), cr_get_number(table, "truth", row), 0.005);
                judged++;
            }
        }
        assert_true(judged >= 2);
        caprecap_result_free(study);
    }
}

static void counts_can_be_judged_against_their_expectations(void **state)
{
    caprecap_result *study = study_of(NULL, OPEN "--fit jolly-seber --against expected");

    (void)state;
    assert_close(summary_of(study, NULL, "N", 3, "truth"), 30 * (1 + 0.7 + 0.49), 1e-12);
    assert_close(summary_of(study, NULL, "B", 2, "truth"), 30, 1e-12);
    assert_near(summary_of(study, NULL, "phi", 1, "truth"), 0.7, 0);
    caprecap_result_free(study);
}

static void threads_leave_no_trace(void **state)
{
    static const char *const scenarios = "size,p\n20,0.2\n150,0.5\n3,0.05\n";
    caprecap_result *one = NULL;
    char line[300];

    (void)state;
    for (int threads = 1; threads <= 7; threads += 3) {
        snprintf(line, sizeof line,
                 OPEN "--fit 'jolly-seber --ci jackknife' --fit 'chapman --occasions 1,2' --replicates 20 "
                      "--keep-replicates true --threads %d",
                 threads);
        caprecap_result *study = study_of(scenarios, line);
        if (one == NULL) {
            one = study;
        } else {
            assert_same_result(study, one);
            caprecap_result_free(study);
        }
    }
    caprecap_result_free(one);
}

static void a_replicate_does_not_depend_on_other_scenarios_or_fits(void **state)
{
    caprecap_result *alone = study_of(NULL, CLOSED "--fit chapman");
    caprecap_result *among = study_of("p;size\n0,5;10\n;\n0,15;\n", CLOSED "--fit bailey --fit chapman");
    const caprecap_table *table = caprecap_result_table(among, "summary");

    (void)state;
    assert_near(cr_get_number(table, "mean", table->rows - 1), summary_of(alone, NULL, "N", 0, "mean"), 0);
    assert_null(caprecap_result_table(alone, "replicates"));
    caprecap_result_free(alone);
    caprecap_result_free(among);
}

static void failures_are_counted_and_explained(void **state)
{
    caprecap_result *study = study_of(NULL, CLOSED "--p 0 --fit chapman --replicates 7 --keep-replicates true");

    (void)state;
    assert_near(summary_of(study, NULL, "N", 0, "failed"), 7, 0);
    assert_true(isnan(summary_of(study, NULL, "N", 0, "mean")));
    assert_true(has_warning(study, "'chapman' failed in 7 of 7 replicates"));
    assert_string_equal(cr_get_text(caprecap_result_table(study, "replicates"), "status", 6), "failed");
    caprecap_result_free(study);
}

static void bad_studies_are_refused_before_any_work(void **state)
{
    static const struct {
        const char *scenarios;
        const char *line;
        caprecap_status status;
        const char *words;
    } cases[] = {
        {NULL, OPEN, CAPRECAP_ERROR_USAGE, "name each with --fit"},
        {NULL, OPEN "--fit joly-seber", CAPRECAP_ERROR_USAGE, "did you mean 'jolly-seber'"},
        {NULL, OPEN "--fit 'jolly-seber --model Mt'", CAPRECAP_ERROR_USAGE, "no option --model"},
        {NULL, OPEN "--fit 'jolly-seber --ci manly' --level 0.9", CAPRECAP_ERROR_USAGE, "0.95"},
        {NULL, OPEN "--fit chapman", CAPRECAP_ERROR_DATA, "--occasions 1,2"},
        {NULL, OPEN "--fit closure", CAPRECAP_ERROR_USAGE, "no estimate"},
        {NULL, OPEN "--fit chao --fit chao", CAPRECAP_ERROR_USAGE, "twice"},
        {NULL, OPEN "--fit chao --keep-replicates true", CAPRECAP_ERROR_USAGE, "at most 1000000 replicates"},
        {NULL, OPEN "--fit chao --size 1000000000 --occasion-count 50", CAPRECAP_ERROR_USAGE, "histories"},
        {"size,p\n10,0.5\n10,1.5\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "row 2 (line 3), column 'p'"},
        {"size,phi\n10,0.5 0.6\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "row 1 (line 2), column 'phi'"},
        {"size,phi\nten,0.5\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "row 1 (line 2), column 'size'"},
        {"size,phy\n10,0.5\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "column 'phy'"},
        {"size,p,Size\n10,0.5,3\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "ize'"},
        {"size,p\n10,0.5\n10,0.5,3\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "line 3"},
        {"size,p\n", OPEN "--fit chao", CAPRECAP_ERROR_DATA, "no scenario"},
        {"", OPEN "--fit chao", CAPRECAP_ERROR_DATA, ""},
    };
    caprecap_result *study = NULL;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_options *options = options_from(cases[i].line);
        caprecap_error *error = NULL;
        const size_t size = cases[i].scenarios == NULL ? 0 : strlen(cases[i].scenarios);
        caprecap_options_set(options, "replicates", "100000000", NULL);
        const caprecap_status status = caprecap_study(cases[i].scenarios, size, options, &study, &error);
        assert_contains(caprecap_error_message(error), cases[i].words);
        assert_int_equal(status, cases[i].status);
        assert_null(study);
        caprecap_error_free(error);
        caprecap_options_free(options);
    }
    assert_int_equal(caprecap_study(NULL, 0, NULL, &study, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_study(NULL, 5, NULL, &study, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_study(NULL, 0, NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
}

static int stop_at_fifth(void *calls, double done)
{
    assert_near(done, 0.5, 0.5);
    return ++*(int *)calls == 5;
}

static void a_stopped_study_is_that_of_its_first_replicates(void **state)
{
    static const char scenarios[] = "size\n50\n60\n70\n";
    caprecap_options *options = options_from(CLOSED "--fit chapman --replicates 100000000 --threads 2");
    caprecap_result *parts[2] = {NULL};
    caprecap_result *merged = NULL;
    char line[200];
    int calls = 0;

    (void)state;
    caprecap_options_set_progress(options, stop_at_fifth, &calls);
    assert_int_equal(caprecap_study(scenarios, strlen(scenarios), options, &parts[0], NULL), CAPRECAP_OK);
    assert_int_equal(calls, 5);
    assert_near(caprecap_result_number(parts[0], "complete"), 0, 0);
    assert_true(has_warning(parts[0], "--first-replicate"));
    const size_t done = (size_t)caprecap_result_number(parts[0], "replicate_count");
    snprintf(line, sizeof line, CLOSED "--fit chapman --first-replicate %zu --replicates 4", done + 1);
    parts[1] = study_of(scenarios, line);
    assert_int_equal(caprecap_study_merge(2, (const caprecap_result *const *)parts, &merged, NULL), CAPRECAP_OK);
    snprintf(line, sizeof line, CLOSED "--fit chapman --replicates %zu", done + 4);
    caprecap_result *whole = study_of(scenarios, line);
    assert_same_result(merged, whole);
    caprecap_result_free(whole);
    caprecap_result_free(merged);
    caprecap_result_free(parts[0]);
    caprecap_result_free(parts[1]);
    caprecap_options_free(options);
}

typedef struct stopper {
    double after; /* The share of the study. */
    double done;
    int calls;
} stopper;

static int stop_within_a_task(void *context, double done)
{
    stopper *self = context;

    assert_true(done >= self->done && done <= 1);
    self->done = done;
    self->calls++;
    return done > self->after;
}

#define SLOW "--size 500 --occasion-count 5 --phi 0.8 --p 0.5 --threads 2 --replicates 4 "

/* Each of these fits would take minutes. */
static void a_slow_fit_reports_progress_and_is_given_up(void **state)
{
    caprecap_options *options = options_from(SLOW "--fit 'cjs --phi ~time --ci bootstrap --resamples 1000000'");
    caprecap_result *study = NULL;
    stopper own = {0};

    (void)state;
    caprecap_options_set_progress(options, stop_within_a_task, &own);
    assert_int_equal(caprecap_study(NULL, 0, options, &study, NULL), CAPRECAP_ERROR_CANCELLED);
    assert_true(own.calls > 0 && own.done < 0.5);
    caprecap_options_free(options);
}

/* The first scenario has no animal caught, so its fit fails at once; and then the second is slow. With one thread,
 * replicate 1 is therefore never complete, and what the first scenario gave of it must leave no result. */
static void a_replicate_that_is_given_up_leaves_no_trace(void **state)
{
    static const char scenarios[] = "p\n0\n0.5\n";
    caprecap_options *options = options_from(SLOW "--threads 1 --fit 'cjs --ci bootstrap --resamples 1000000'");
    caprecap_result *study = NULL;
    stopper own = {0};

    (void)state;
    caprecap_options_set_progress(options, stop_within_a_task, &own);
    assert_int_equal(caprecap_study(scenarios, strlen(scenarios), options, &study, NULL), CAPRECAP_ERROR_CANCELLED);
    caprecap_options_free(options);
}

static void only_what_is_settled_counts(void **state)
{
    cr_ledger ledger;

    (void)state;
    assert_true(cr_ledger_init(&ledger, 1, true));
    assert_non_null(cr_ledger_find(&ledger, &(cr_ledger_key){.name = "N"}));
    for (int replicate = 1; replicate <= 5; replicate++) {
        cr_ledger_hold(&ledger, (cr_ledger_entry){.replicate = replicate, .estimate.value = replicate, .used = true});
        cr_ledger_hold_trouble(&ledger, 0, replicate, replicate > 3 ? "failed" : NULL);
    }
    cr_ledger_settle(&ledger, 2);
    cr_ledger_settle(&ledger, 4);
    assert_near(cr_sum_value(&ledger.rows->sums[CR_SUM_ESTIMATE]), 1 + 2 + 3, 0);
    assert_int_equal(ledger.entry_count, 3);
    assert_near(ledger.pairs->boundary, 3, 0);
    assert_near(ledger.pairs->failed, 0, 0);
    cr_arena_free(&ledger.arena);
}

static caprecap_status attempt(void *options, caprecap_error **error)
{
    static const char scenarios[] = "p\n0\n0.5 0.4 0.5\n";
    caprecap_result *study = NULL;
    const caprecap_status status = caprecap_study(scenarios, strlen(scenarios), options, &study, error);

    caprecap_result_free(study);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    caprecap_options *options = options_from(CLOSED "--occasion-count 3 --fit 'bailey --occasions 1,3 --ci wald' "
                                                    "--replicates 2 --keep-replicates true --threads 1");

    (void)state;
    assert_survives_failed_allocations(attempt, options, CAPRECAP_OK);
    caprecap_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(summary_is_that_of_simulating_and_fitting_one_by_one),
        cmocka_unit_test(every_estimate_meets_its_truth_in_a_huge_population),
        cmocka_unit_test(counts_can_be_judged_against_their_expectations),
        cmocka_unit_test(threads_leave_no_trace),
        cmocka_unit_test(a_replicate_does_not_depend_on_other_scenarios_or_fits),
        cmocka_unit_test(failures_are_counted_and_explained),
        cmocka_unit_test(bad_studies_are_refused_before_any_work),
        cmocka_unit_test(a_stopped_study_is_that_of_its_first_replicates),
        cmocka_unit_test(a_slow_fit_reports_progress_and_is_given_up),
        cmocka_unit_test(a_replicate_that_is_given_up_leaves_no_trace),
        cmocka_unit_test(only_what_is_settled_counts),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
