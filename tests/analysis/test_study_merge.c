#include <stdio.h>
#include <string.h>

#include "support/study.h"

/* Sparse enough for refusals, infinite limits, and fits that fail throughout a range. */
#define SCENARIOS "size,p\n4,0.1\n30,0.2\n200,0.5\n"
#define STUDY "--occasion-count 4 --phi 0.8 --fit 'petersen --occasions 1,2' --fit jolly-seber "

static caprecap_result *range_of(size_t first, size_t count, const char *more)
{
    char line[300];

    snprintf(line, sizeof line, STUDY "--first-replicate %zu --replicates %zu %s", first, count, more);
    return study_of(SCENARIOS, line);
}

static caprecap_result *through_json(caprecap_result *result)
{
    caprecap_result *read = NULL;
    caprecap_error *error = NULL;
    char *json = NULL;

    assert_ok(caprecap_result_to_json(result, &json, &error), &error);
    assert_ok(caprecap_result_from_json(json, &read, &error), &error);
    caprecap_text_free(json);
    caprecap_result_free(result);
    return read;
}

/* Frees both. */
static caprecap_result *merged(caprecap_result *a, caprecap_result *b)
{
    const caprecap_result *parts[] = {a, b};
    caprecap_result *whole = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_study_merge(2, parts, &whole, &error), &error);
    caprecap_result_free(a);
    caprecap_result_free(b);
    return whole;
}

static void ranges_merge_into_the_whole_in_any_order(void **state)
{
    static const char *const settings[] = {"", "--keep-replicates true --boundary keep --level 0.8"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(settings); i++) {
        caprecap_result *whole = range_of(1, 40, settings[i]);
        caprecap_result *ends = merged(through_json(range_of(20, 21, settings[i])), range_of(1, 1, settings[i]));
        assert_true(has_warning(ends, "replicates 2 to 19 are missing"));
        assert_near(caprecap_result_number(ends, "replicate_count"), 22, 0);
        assert_near(caprecap_result_number(ends, "complete"), 0, 0);
        caprecap_result *all = merged(through_json(range_of(2, 18, settings[i])), through_json(ends));
        assert_same_result(all, whole);
        caprecap_result_free(all);
        caprecap_result_free(whole);
    }
}

static void replicates_are_kept_only_if_all_parts_have_them(void **state)
{
    caprecap_result *whole = merged(range_of(1, 2, "--keep-replicates true"), range_of(3, 2, ""));

    (void)state;
    assert_null(caprecap_result_table(whole, "replicates"));
    assert_true(has_warning(whole, "only some parts"));
    caprecap_result_free(whole);
}

/* Frees the second. */
static void assert_merge_refused(const caprecap_result *a, caprecap_result *b, const char *words)
{
    const caprecap_result *parts[] = {a, b};
    caprecap_result *whole = NULL;
    caprecap_error *error = NULL;

    assert_int_equal(caprecap_study_merge(2, parts, &whole, &error), CAPRECAP_ERROR_DATA);
    assert_contains(caprecap_error_message(error), words);
    assert_null(whole);
    caprecap_error_free(error);
    caprecap_result_free(b);
}

static void parts_that_do_not_belong_together_are_refused(void **state)
{
    caprecap_result *first = range_of(1, 5, "");
    const caprecap_result *missing[] = {first, NULL};
    caprecap_result *whole = NULL;

    (void)state;
    assert_merge_refused(first, range_of(5, 2, ""), "replicate 5 is in two");
    assert_merge_refused(first, range_of(2, 2, ""), "replicate 2 is in two");
    assert_merge_refused(first, range_of(6, 2, "--seed 2"), "'seed'");
    assert_merge_refused(first, range_of(6, 2, "--against expected"), "'against'");
    assert_merge_refused(first, range_of(6, 2, "--loss 0.1"), "'scenarios'");
    assert_merge_refused(first, range_of(6, 2, "--fit schnabel"), "'fits'");
    assert_merge_refused(first, cr_result_new("fit"), "not the result of a study");
    assert_merge_refused(first, cr_result_new("study"), "damaged");
    assert_int_equal(caprecap_study_merge(2, missing, &whole, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_study_merge(0, missing, &whole, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_study_merge(1, NULL, &whole, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_study_merge(1, missing, NULL, NULL), CAPRECAP_ERROR_USAGE);
    caprecap_result_free(first);
}

static void damaged_parts_are_refused(void **state)
{
    static const char *const cells[][2] = {{"sums", "scenario"}, {"sums", "used"},           {"fits", "failed"},
                                           {"ranges", "last"},   {"replicates", "scenario"}, {"sums", "square"}};
    caprecap_result *first = range_of(1, 2, "--keep-replicates true");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cells); i++) {
        caprecap_result *second = range_of(3, 2, "--keep-replicates true");
        cr_set_number(cr_result_table(second, cells[i][0]), cells[i][1], 1e15);
        cr_set_text(cr_result_table(second, cells[i][0]), cells[i][1], "many");
        assert_merge_refused(first, second, "damaged");
    }
    caprecap_result_free(first);
}

static caprecap_status attempt(void *parts, caprecap_error **error)
{
    caprecap_result *whole = NULL;
    const caprecap_status status = caprecap_study_merge(2, parts, &whole, error);

    caprecap_result_free(whole);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    caprecap_result *parts[] = {range_of(1, 1, "--keep-replicates true"), range_of(3, 1, "--keep-replicates true")};

    (void)state;
    assert_survives_failed_allocations(attempt, (void *)parts, CAPRECAP_OK);
    caprecap_result_free(parts[0]);
    caprecap_result_free(parts[1]);
}

#define OFTEN_ON_A_BOUNDARY "--size 60 --occasion-count 4 --phi 0.95 --p 0.3 --fit popan "

static void the_bias_of_all_takes_in_the_replicates_on_a_boundary(void **state)
{
    caprecap_result *kept = study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 40 --boundary keep");
    caprecap_result *dropped = merged(through_json(study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 25")),
                                      study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 15 --first-replicate 26"));

    (void)state;
    assert_true(summary_of(dropped, NULL, "N", 4, "boundary") >= 10);
    assert_near(summary_of(dropped, NULL, "N", 4, "estimated"), summary_of(kept, NULL, "N", 4, "used"), 0);
    assert_close(summary_of(dropped, NULL, "N", 4, "bias_all"), summary_of(kept, NULL, "N", 4, "bias"), 1e-12);
    assert_close(summary_of(dropped, NULL, "phi", 1, "bias_all"), summary_of(kept, NULL, "phi", 1, "bias"), 1e-12);
    assert_near(summary_of(dropped, NULL, "N", 4, "covered"),
                summary_of(dropped, NULL, "N", 4, "coverage") * summary_of(dropped, NULL, "N", 4, "with_limits"), 1e-9);
    caprecap_result_free(kept);
    caprecap_result_free(dropped);
}

/* Without the sums of the replicates that were left out. */
static caprecap_result *as_of_first_release(caprecap_result *result)
{
    caprecap_result *read = NULL;
    char *json = NULL;

    assert_int_equal(caprecap_result_to_json(result, &json, NULL), CAPRECAP_OK);
    for (char *at = strstr(json, "\"left_out"); at != NULL; at = strstr(at, "\"left_out")) {
        at[1] = '_';
    }
    strstr(json, caprecap_version())[2] = '0';
    assert_int_equal(caprecap_result_from_json(json, &read, NULL), CAPRECAP_OK);
    caprecap_text_free(json);
    caprecap_result_free(result);
    return read;
}

static void a_part_of_the_first_release_merges_without_that_bias(void **state)
{
    caprecap_result *whole = study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 30");
    caprecap_result *mixed = merged(as_of_first_release(study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 10")),
                                    study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 10 --first-replicate 11"));

    (void)state;
    assert_true(has_warning(mixed, "different releases"));
    mixed = merged(through_json(mixed), study_of(NULL, OFTEN_ON_A_BOUNDARY "--replicates 10 --first-replicate 21"));
    assert_near(summary_of(mixed, NULL, "N", 4, "bias"), summary_of(whole, NULL, "N", 4, "bias"), 0);
    assert_true(isnan(summary_of(mixed, NULL, "N", 4, "bias_all")));
    caprecap_result_free(whole);
    caprecap_result_free(mixed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_merge_into_the_whole_in_any_order),
        cmocka_unit_test(replicates_are_kept_only_if_all_parts_have_them),
        cmocka_unit_test(parts_that_do_not_belong_together_are_refused),
        cmocka_unit_test(damaged_parts_are_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
        cmocka_unit_test(the_bias_of_all_takes_in_the_replicates_on_a_boundary),
        cmocka_unit_test(a_part_of_the_first_release_merges_without_that_bias),
    };
    return RUN_TESTS(tests);
}
