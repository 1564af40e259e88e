#include "methods/open/gof_grid.h"
#include "support/sense.h"

enum { STATES = 3, OCCASIONS = 6 };

/* How the animals depart from the model. */
typedef struct departure {
    double transients; /* The share that leave after their first capture. */
    double memory;     /* The chance of going back to the state before. */
    double happiness;  /* Added to p after a capture. */
} departure;

static void add_animal(cr_text *text, cr_random *random, int first, departure fault)
{
    char history[OCCASIONS + 1] = "000000";
    int state = (int)(cr_random_bits(random) % STATES);
    int before = state;
    bool alive = cr_random_uniform(random) >= fault.transients;
    bool lost = false;

    history[first] = (char)('A' + state);
    for (int j = first + 1; j < OCCASIONS && alive && !lost; j++) {
        const double u = cr_random_uniform(random);
        const int next = cr_random_uniform(random) < fault.memory ? before : (state + (u > 0.6) + (u > 0.85)) % STATES;
        alive = cr_random_uniform(random) < 0.75 + 0.05 * state + 0.02 * j;
        before = state;
        state = next;
        if (alive && cr_random_uniform(random) < 0.35 + 0.1 * state + (history[j - 1] != '0') * fault.happiness) {
            history[j] = (char)('A' + state);
            lost = cr_random_uniform(random) < 0.05;
        }
    }
    cr_text_printf(text, "%s,%d\n", history, lost ? -1 : 1);
}

static caprecap_result *test_simulated(departure fault, uint64_t seed)
{
    cr_random random = cr_random_stream(seed, 0);
    cr_text text = {0};

    cr_text_add(&text, "ch,freq\n");
    for (int animal = 0; animal < 5000; animal++) {
        add_animal(&text, &random, animal % (OCCASIONS - 1), fault);
    }
    caprecap_dataset *data = data_from(cr_text_string(&text), "--coding detect");
    caprecap_result *fit = fit_of(data, "gof-open");
    caprecap_dataset_free(data);
    cr_text_free(&text);
    return fit;
}

static void a_true_model_is_rejected_at_the_stated_rate(void **state)
{
    enum { TRIALS = 300 };
    static const char *const names[] = {"TEST3G.SR", "TEST3G.SM", "WBWA", "TESTM.ITEC", "TESTM.LTEC", "overall"};
    double rejected[CR_COUNT(names)] = {0};
    double c_hat = 0;

    (void)state;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        caprecap_result *fit = test_simulated((departure){0}, seed);
        for (size_t i = 0; i < CR_COUNT(names); i++) {
            rejected[i] += cell_of(fit, "tests", names[i], "p") < 0.05;
        }
        c_hat += cell_of(fit, "tests", "overall", "c_hat");
        caprecap_result_free(fit);
    }
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_near(rejected[i] / TRIALS, 0.05, 0.04);
    }
    assert_near(c_hat / TRIALS, 1, 0.04);
}

static void each_departure_fails_its_own_test(void **state)
{
    static const struct {
        departure fault;
        const char *test;
        const char *words;
    } cases[] = {
        {{.transients = 0.3}, "TEST3G.SR", "'multistate --phi ~age --age-bins 0,1'"},
        {{.memory = 0.5}, "WBWA", "where it was before"},
        {{.happiness = 0.3}, "TESTM.ITEC", "trap response"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *fit = test_simulated(cases[i].fault, 1);
        for (size_t k = 0; k < CR_COUNT(cases); k++) {
            assert_true((cell_of(fit, "tests", cases[k].test, "p") < 1e-4) == (k == i));
        }
        assert_true(has_warning(fit, cases[i].words));
        caprecap_result_free(fit);
    }
}

static cr_table_test test_counts(const double *counts, size_t rows, size_t columns, size_t bases)
{
    cr_arena arena = {0};
    cr_grid grid = cr_grid_new(&arena, rows, columns, NULL);

    cr_grid_clear(&grid, rows, columns);
    for (size_t k = 0; k < rows * columns; k++) {
        *cr_grid_cell(&grid, k / columns, k % columns) = counts[k];
    }
    const cr_table_test test = bases > 0 ? cr_test_mixtures(&grid, bases) : cr_test_homogeneity(&grid);
    cr_arena_free(&arena);
    return test;
}

static void mixtures_have_their_known_cases(void **state)
{
    const double blend[] = {40, 30, 30, 60, 30, 10, 20, 30, 50};
    const double one_base[] = {12, 5, 7, 16};
    const double empty_base[] = {40, 30, 30, 0, 0, 0, 20, 30, 50};

    (void)state;
    assert_near(test_counts(blend, 3, 3, 2).statistic, 0, 1e-8);
    assert_near(test_counts(blend, 3, 3, 2).df, 1, 0);
    assert_close(test_counts(one_base, 2, 2, 1).statistic, 6.3198918, 1e-6); /* R's chisq.test(correct = FALSE). */
    assert_near(test_counts(empty_base, 3, 3, 2).df, 0, 0);
    assert_near(test_counts(empty_base, 3, 3, 0).df, 2, 0);
}

/* R2ucare 1.0.3. It stops the fit of a mixture early, and gives 68.225 for TESTM.ITEC. */
static void geese_match_r2ucare(void **state)
{
    caprecap_dataset *data = shared_data("states-geese.inp", "--states 3,1,2,unseen");
    caprecap_result *fit = fit_of(data, "gof-open");

    (void)state;
    assert_near(cell_of(fit, "tests", "TEST3G.SR", "statistic"), 117.753, 0.001);
    assert_near(cell_of(fit, "tests", "WBWA", "statistic"), 472.855, 0.001);
    assert_near(cell_of(fit, "tests", "TESTM.ITEC", "statistic"), 68.2, 0.05);
    assert_near(cell_of(fit, "tests", "TESTM.ITEC", "df"), 27, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static caprecap_dataset *random_states(cr_random *random, size_t occasions, double most)
{
    cr_text text = {0};

    cr_text_add(&text, "ch,freq,sex\n");
    for (int row = 0; row < 80; row++) {
        for (size_t j = 0; j < occasions; j++) {
            cr_text_add_char(&text, "ABC00"[cr_random_bits(random) % 5]);
        }
        cr_text_printf(&text, ",%.0f,%c\n", ceil(most * cr_random_uniform(random)) * (row % 9 == 0 ? -1 : 1),
                       "FM"[row % 2]);
    }
    caprecap_dataset *data = data_from(cr_text_string(&text), "--coding states --group-by sex");
    cr_text_free(&text);
    return data;
}

static void random_tables_give_sums_of_their_components(void **state)
{
    cr_random random = cr_random_stream(4, 0);

    (void)state;
    for (size_t trial = 0; trial < 100; trial++) {
        caprecap_dataset *data = random_states(&random, 3 + trial % 6, trial % 5 == 0 ? 1e9 : 5);
        caprecap_result *fit = fit_of(data, "gof-open");
        const caprecap_table *tests = caprecap_result_table(fit, "tests");
        const caprecap_table *parts = caprecap_result_table(fit, "components");
        double sum = 0;
        for (size_t row = 0; row < caprecap_table_row_count(parts); row++) {
            assert_true(cr_get_number(parts, "statistic", row) >= 0 && cr_get_text(parts, "group", row) != NULL);
            sum += cr_get_number(parts, "statistic", row);
        }
        assert_int_equal(caprecap_table_row_count(tests), 18);
        assert_close(cr_get_number(tests, "statistic", 17), sum, 1e-12);
        assert_close(cr_get_number(tests, "statistic", 5) + cr_get_number(tests, "statistic", 11), sum, 1e-12);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void states_are_detected_in_histories_alone(void **state)
{
    static const char *const cases[][2] = {
        {"ch\nAB0\nABA\n0BB\n", "TEST3G.SR"},
        {"ch\n120\n121\n022\n", "TEST3G.SR"},
        {"ch\n110\n111\n011\n", "TEST3.SR"},
        {"id,occasion,state\na,1,wet\na,2,dry\nb,2,wet\nb,3,dry\n", "TEST3.SR"},
    };
    static const char slip[] = "ch\n110\n121\n011\n";
    caprecap_options *options = options_from("--coding detect");
    caprecap_dataset *data = NULL;

    (void)state;
    assert_string_equal(caprecap_coding("gof-open", NULL), "detect");
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        data = data_from(cases[i][0], "--coding detect");
        caprecap_result *fit = fit_of(data, "gof-open");
        assert_string_equal(cr_get_text(caprecap_result_table(fit, "tests"), "name", 0), cases[i][1]);
        assert_true((caprecap_result_text(fit, "data_options") != NULL) == (i < 2));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
    assert_int_equal(caprecap_dataset_from_bytes(slip, sizeof slip - 1, NULL, options, &data, NULL),
                     CAPRECAP_ERROR_DATA);
    caprecap_options_free(options);
}

static void failed_allocations_and_cancelling_are_clean(void **state)
{
    cr_random random = cr_random_stream(5, 0);
    caprecap_dataset *data = random_states(&random, 4, 5);

    (void)state;
    assert_fit_survives_failed_allocations(data, "gof-open");
    assert_fit_can_be_cancelled(data, "gof-open", 2);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_model_is_rejected_at_the_stated_rate),
        cmocka_unit_test(each_departure_fails_its_own_test),
        cmocka_unit_test(mixtures_have_their_known_cases),
        cmocka_unit_test(geese_match_r2ucare),
        cmocka_unit_test(random_tables_give_sums_of_their_components),
        cmocka_unit_test(states_are_detected_in_histories_alone),
        cmocka_unit_test(failed_allocations_and_cancelling_are_clean),
    };
    return RUN_TESTS(tests);
}
