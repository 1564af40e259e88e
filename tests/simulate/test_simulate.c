#include "data/reduce.h"
#include "support/support.h"

#define SCENARIO "--size 500 --occasion-count 5 --phi 0.8 --p 0.4 "

static caprecap_dataset *simulated(const char *line, const char *to, caprecap_result **truth)
{
    caprecap_options *options = options_from(line);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_options_set(options, "to", to, &error), &error);
    assert_ok(caprecap_simulate(options, &data, truth, &error), &error);
    caprecap_options_free(options);
    return data;
}

static void every_form_is_a_reduction_of_one_draw(void **state)
{
    static const char *const lines[] = {SCENARIO "--loss 0.1 --retention 0.8 --intervals 1,2,1,3",
                                        SCENARIO "--heterogeneity 1 --seed 7 --replicate 3"};
    cr_arena arena = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_dataset *histories = simulated(lines[i], "inp", NULL);
        for (cr_kind kind = CR_DATA_M_ARRAY; kind <= CR_DATA_TALLY; kind++) {
            caprecap_dataset *table = simulated(lines[i], cr_kind_name(kind), NULL);
            const cr_counts *want = cr_reduce(histories, kind, &arena);
            assert_string_equal(caprecap_dataset_kind(table), cr_kind_name(kind));
            assert_memory_equal(table->time, histories->time, 5 * sizeof(double));
            assert_memory_equal(table->counts->released, want->released, 5 * sizeof(double));
            assert_memory_equal(table->counts->recaptured, want->recaptured, 5 * sizeof(double));
            assert_true(kind == CR_DATA_TALLY || table->counts->cells[3] == want->cells[3]);
            caprecap_dataset_free(table);
        }
        caprecap_dataset_free(histories);
    }
    cr_arena_free(&arena);
}

static double fingerprint(const char *line)
{
    caprecap_dataset *data = simulated(line, "tally", NULL);
    double print = 0;

    for (size_t j = 0; j < data->occasions; j++) {
        print = 500 * print + data->counts->caught[j];
    }
    caprecap_dataset_free(data);
    return print;
}

static void a_draw_depends_on_its_seed_and_number(void **state)
{
    (void)state;
    assert_true(fingerprint(SCENARIO) == fingerprint(SCENARIO "--seed 1 --replicate 1"));
    assert_true(fingerprint(SCENARIO) == fingerprint(SCENARIO "--c 0.4,0.4,0.4,0.4 --phi 0.8 0.8 0.8 0.8"));
    assert_true(fingerprint(SCENARIO) != fingerprint(SCENARIO "--seed 2"));
    assert_true(fingerprint(SCENARIO "--seed 2") != fingerprint(SCENARIO "--replicate 2"));
}

static void the_truth_adds_up(void **state)
{
    caprecap_result *truth = NULL;
    caprecap_dataset *data = simulated(SCENARIO "--p 1 --loss 0.2", "tally", &truth);
    const caprecap_table *table = caprecap_result_table(truth, "truth");
    const double *N = caprecap_table_numbers(table, "N");
    const double *B = caprecap_table_numbers(table, "B");
    double entered = N[0];

    (void)state;
    for (size_t j = 0; j < 4; j++) {
        assert_near(N[j], data->counts->caught[j], 0);
        assert_near(cr_get_number(table, "M", j), data->counts->recaptured[j], 0);
        assert_near(N[j + 1], data->counts->released[j] * cr_get_number(table, "surviving", j) + B[j], 1e-9);
        entered += B[j];
    }
    assert_true(isnan(B[4]));
    assert_near(entered, 500, 0);
    assert_near(caprecap_result_number(truth, "N_super"), 500, 0);
    caprecap_result_free(truth);
    caprecap_dataset_free(data);
}

static void several_replicates_become_groups(void **state)
{
    caprecap_dataset *single = simulated(SCENARIO "--replicate 11", "batch", NULL);
    cr_arena arena = {0};

    (void)state;
    for (size_t i = 0; i < 2; i++) {
        caprecap_result *truth = NULL;
        caprecap_dataset *data = simulated(SCENARIO "--replicate 9 --replicates 3", i == 0 ? "ch" : "batch", &truth);
        const caprecap_table *table = caprecap_result_table(truth, "truth");
        assert_string_equal(cr_group_name(data, 2), "11");
        assert_memory_equal(cr_reduce(data, CR_DATA_BATCH, &arena)[2].cells, single->counts->cells,
                            25 * sizeof(double));
        assert_string_equal(cr_get_text(table, "group", 14), "11");
        assert_near(cr_get_number(table, "caught", 14), single->counts->caught[4], 0);
        caprecap_result_free(truth);
        caprecap_dataset_free(data);
    }
    caprecap_dataset_free(single);
    cr_arena_free(&arena);
}

static void an_empty_draw_has_a_warning(void **state)
{
    caprecap_dataset *data = simulated(SCENARIO "--p 0", NULL, NULL);

    (void)state;
    assert_int_equal(data->history_count, 0);
    assert_contains(data->warnings.items[0].text, "no animal was caught");
    caprecap_dataset_free(data);
}

static void bad_scenarios_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"", "no --size"},
        {"--size 10", "no --occasion-count"},
        {"--size 10 --occasion-count 3", "no --p"},
        {"--size 10 --occasion-count 3 --p 0.5", "no --phi"},
        {SCENARIO "--size 1.5", "whole number"},
        {SCENARIO "--p 1.2", "--p cannot be 1.2"},
        {SCENARIO "--loss 0,0,-0.1,0,0", "--loss cannot be -0.1"},
        {SCENARIO "--p 0.1,0.2", "--p has 2 values"},
        {SCENARIO "--phi 1,1,1,1,1", "or 4, one for each interval"},
        {SCENARIO "--c high", "not a number"},
        {SCENARIO "--intervals 0", "--intervals cannot be 0"},
        {SCENARIO "--pent 0.5", "add up to 2"},
        {SCENARIO "--pent 0.1,0.1,0.1,0.1,0.1", "add up to 0.5"},
        {SCENARIO "--population stable --pent 0.2", "does not apply"},
        {SCENARIO "--population closed", "nothing dies"},
        {SCENARIO "--hetrogeneity 1", "did you mean --heterogeneity"},
        {SCENARIO "--size 1000000000 --heterogeneity 1", "one by one"},
        {SCENARIO "--size 1000000000 --occasion-count 60", "a batch table"},
        {SCENARIO "--size 1000000000 --occasion-count 5000 --to tally", "different histories"},
        {SCENARIO "--size 1000000000000 --population stable", "with its recruits"},
        {SCENARIO "--occasion-count 1000 --to batch --replicates 1000", "at most 49 at a time"},
    };
    caprecap_dataset *data = NULL;
    caprecap_result *truth = NULL;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_options *options = options_from(cases[i][0]);
        caprecap_error *error = NULL;
        assert_int_equal(caprecap_simulate(options, &data, &truth, &error), CAPRECAP_ERROR_USAGE);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        assert_true(data == NULL && truth == NULL);
        caprecap_error_free(error);
        caprecap_options_free(options);
    }
    assert_int_equal(caprecap_simulate(NULL, &data, NULL, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_simulate(NULL, NULL, &truth, NULL), CAPRECAP_ERROR_USAGE);
}

static int cancel(void *context, double done)
{
    (void)context;
    (void)done;
    return 1;
}

static void a_long_draw_can_be_cancelled(void **state)
{
    caprecap_options *options = options_from(SCENARIO "--size 50000000 --heterogeneity 1");
    caprecap_dataset *data = NULL;

    (void)state;
    caprecap_options_set_progress(options, cancel, NULL);
    assert_int_equal(caprecap_simulate(options, &data, NULL, NULL), CAPRECAP_ERROR_CANCELLED);
    assert_null(data);
    caprecap_options_free(options);
}

static caprecap_status attempt(void *options, caprecap_error **error)
{
    caprecap_dataset *data = NULL;
    caprecap_result *truth = NULL;
    const caprecap_status status = caprecap_simulate(options, &data, &truth, error);

    assert_true((status == CAPRECAP_OK) == (data != NULL) && (status == CAPRECAP_OK) == (truth != NULL));
    caprecap_dataset_free(data);
    caprecap_result_free(truth);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    static const char *const lines[] = {SCENARIO, SCENARIO "--p 0", SCENARIO "--replicates 2",
                                        SCENARIO "--heterogeneity 1 --to batch",
                                        SCENARIO "--size 1000000000 --occasion-count 30 --to m-array"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_options *options = options_from(lines[i]);
        assert_survives_failed_allocations(attempt, options, CAPRECAP_OK);
        caprecap_options_free(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_is_a_reduction_of_one_draw),
        cmocka_unit_test(a_draw_depends_on_its_seed_and_number),
        cmocka_unit_test(the_truth_adds_up),
        cmocka_unit_test(several_replicates_become_groups),
        cmocka_unit_test(an_empty_draw_has_a_warning),
        cmocka_unit_test(bad_scenarios_are_refused),
        cmocka_unit_test(a_long_draw_can_be_cancelled),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
