/* `cjs --classes 2`. */
#include "core/table.h"
#include "core/words.h"
#include "support/likelihood.h"

typedef struct truth {
    double pi;
    double phi[2];
    double p[2];
} truth;

/* Every history of three cohorts, as often as it is expected among a million animals of each. */
static caprecap_dataset *expected_histories(truth values)
{
    enum { K = 6 };
    cr_text text = {0};

    cr_text_add(&text, "ch,freq\n");
    for (unsigned code = 1U << (K - 3); code < 1U << K; code++) {
        double alive[2] = {values.pi, 1 - values.pi};
        double dead = 0;
        bool is_marked = false;
        for (int j = K; j-- > 0;) {
            const bool seen = (code >> j & 1) != 0;
            for (size_t c = 0; c < 2 && is_marked; c++) {
                dead += alive[c] * (1 - values.phi[c]);
                alive[c] *= values.phi[c] * (seen ? values.p[c] : 1 - values.p[c]);
            }
            dead = seen ? 0 : dead;
            is_marked |= seen;
            cr_text_add_char(&text, seen ? '1' : '0');
        }
        cr_text_printf(&text, ",%.0f\n", 1e6 * (alive[0] + alive[1] + dead));
    }
    caprecap_dataset *data = data_from(text.bytes, NULL);
    cr_text_free(&text);
    return data;
}

/* A column of the first row with this name and class. */
static double of_class(const caprecap_result *fit, const char *name, const char *label, const char *column)
{
    const caprecap_table *table = caprecap_result_table(fit, "estimates");
    size_t row = 0;

    while (row < table->rows &&
           !(cr_same(cr_get_text(table, "name", row), name) && cr_same(cr_get_text(table, "class", row), label))) {
        row++;
    }
    return cr_get_number(table, column, row);
}

/* "Low" goes by p, even where it survives better; and by phi only where p is the same. */
static void expected_counts_give_back_the_truth_in_order(void **state)
{
    static const truth cases[] = {
        {0.3, {0.9, 0.6}, {0.2, 0.7}}, {0.8, {0.5, 0.9}, {0.3, 0.8}}, {0.25, {0.4, 0.9}, {0.6, 0.6}}};

    (void)state;
    for (const truth *own = cases; own < cases + CR_COUNT(cases); own++) {
        caprecap_dataset *data = expected_histories(*own);
        caprecap_result *fit = fit_of(data, own->p[0] == own->p[1] ? "cjs --classes 2 --phi ~class"
                                                                   : "cjs --classes 2 --phi ~class --p ~class");
        assert_near(estimate_of(fit, "pi", 0).value, own->pi, 1e-3);
        for (size_t c = 0; c < 2; c++) {
            assert_near(of_class(fit, "phi", c == 0 ? "low" : "high", "estimate"), own->phi[c], 1e-3);
            assert_near(of_class(fit, "p", c == 0 ? "low" : "high", "estimate"), own->p[c], 1e-3);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

/* Its mirror image, with pi at 0.3, would fit exactly. */
static void fixed_share_stays_that_of_the_lower_class(void **state)
{
    caprecap_dataset *data = expected_histories((truth){0.3, {0.8, 0.8}, {0.2, 0.7}});
    caprecap_result *fit = fit_of(data, "cjs --classes 2 --p ~class --fix pi=0.7");

    (void)state;
    assert_true(of_class(fit, "p", "low", "estimate") < of_class(fit, "p", "high", "estimate") - 0.1);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Every animal is caught on alternate occasions, which is less variation than one class gives. */
static void useless_second_class_gives_the_fit_with_one(void **state)
{
    caprecap_dataset *data =
        data_from("ch,freq\n11010,20\n10101,30\n10110,9\n10100,12\n11000,9\n10000,14\n01011,11\n01000,7\n", NULL);
    caprecap_result *one = fit_of(data, "cjs");
    caprecap_result *two = fit_of(data, "cjs --classes 2 --p ~class");

    (void)state;
    assert_near(caprecap_result_number(two, "loglik"), caprecap_result_number(one, "loglik"), 1e-8);
    assert_near(caprecap_result_number(two, "parameters"), 4, 0);
    assert_near(of_class(two, "p", "low", "estimate"), estimate_of(one, "p", 2).value, 1e-6);
    assert_near(of_class(two, "p", "high", "se"), estimate_of(one, "p", 2).se, 1e-6);
    assert_int_equal(estimate_of(two, "pi", 0).status, CR_CONFOUNDED);
    assert_true(has_warning(two, "no better than one"));
    assert_fit_survives_failed_allocations(data, "cjs --classes 2 --p ~class --starts 2 --state-table true");
    caprecap_result_free(one);
    caprecap_result_free(two);
    caprecap_dataset_free(data);
}

/* With a share near a half, the twin of the maximum lies within reach of every kind of limit. */
static void limits_keep_the_classes_in_order(void **state)
{
    static const char *const lines[] = {"cjs --classes 2 --p ~class --c-hat 1000 --ci profile",
                                        "cjs --classes 2 --p ~class --c-hat 1000 --ci posterior --iterations 500"};
    caprecap_dataset *data = expected_histories((truth){0.55, {0.9, 0.9}, {0.2, 0.8}});

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(data, lines[i]);
        assert_true(of_class(fit, "p", "low", "upper") < of_class(fit, "p", "high", "lower"));
        assert_near(estimate_of(fit, "pi", 0).lower + estimate_of(fit, "pi", 0).upper, 1.1, 0.02);
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void search_matches_many_random_starts(void **state)
{
    static const char line[] = "cjs --classes 2 --phi ~class --p ~class";

    (void)state;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        cr_random random = cr_random_stream(seed, 0);
        caprecap_dataset *data = simulated("--size 150 --occasion-count 7 --phi 0.8 --p 0.4 --seed %d", (int)seed);
        caprecap_model *model = model_of(data, line);
        caprecap_result *fit = fit_of(data, line);
        assert_true(caprecap_result_number(fit, "loglik") > best_of_random_starts(model, 40, &random) - 1e-4);
        caprecap_result_free(fit);
        caprecap_model_free(model);
        caprecap_dataset_free(data);
    }
}

/* Only the last survivals and captures are confounded, however many occasions there are. */
static void long_study_keeps_its_count_of_parameters(void **state)
{
    caprecap_dataset *data = simulated("--size 300 --occasion-count 20 --phi 0.9 --p 0.4 --seed 1");
    caprecap_result *fit = fit_of(data, "cjs --classes 2 --phi ~class+time --p ~class+time --starts 1");

    (void)state;
    assert_near(caprecap_result_number(fit, "parameters"), 41, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void one_class_has_a_table_of_states_and_the_same_fit(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *plain = fit_of(data, "cjs --phi ~size --p ~time");
    caprecap_result *chain = fit_of(data, "cjs --phi ~size --p ~time --state-table true");

    (void)state;
    assert_near(caprecap_result_number(chain, "aicc"), caprecap_result_number(plain, "aicc"), 1e-7);
    assert_null(caprecap_result_table(plain, "states"));
    assert_string_equal(cr_get_text(caprecap_result_table(chain, "states"), "state", 0), "alive");
    caprecap_result_free(plain);
    caprecap_result_free(chain);
    caprecap_dataset_free(data);
}

static void classes_that_cannot_be_fitted_are_refused(void **state)
{
    caprecap_dataset *data = data_from("ch,class\n101,a\n110,b\n", NULL);
    caprecap_dataset *plain = data_from("ch\n101\n110\n", NULL);
    caprecap_dataset *array = data_from("occasion,released,m2,m3\n1,20,5,2\n2,20,,6\n3,0,,\n", NULL);

    (void)state;
    assert_fit_refused(data, "cjs --classes 2 --p ~class", CAPRECAP_ERROR_DATA, "--rename");
    assert_fit_refused(plain, "cjs --classes 2", CAPRECAP_ERROR_USAGE, "'class'");
    assert_fit_refused(plain, "cjs --classes 3 --p ~class", CAPRECAP_ERROR_USAGE, "--classes");
    assert_fit_refused(array, "cjs --classes 2 --p ~class", CAPRECAP_ERROR_DATA, "histories");
    caprecap_dataset_free(data);
    caprecap_dataset_free(plain);
    caprecap_dataset_free(array);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expected_counts_give_back_the_truth_in_order),
        cmocka_unit_test(fixed_share_stays_that_of_the_lower_class),
        cmocka_unit_test(useless_second_class_gives_the_fit_with_one),
        cmocka_unit_test(limits_keep_the_classes_in_order),
        cmocka_unit_test(search_matches_many_random_starts),
        cmocka_unit_test(long_study_keeps_its_count_of_parameters),
        cmocka_unit_test(one_class_has_a_table_of_states_and_the_same_fit),
        cmocka_unit_test(classes_that_cannot_be_fitted_are_refused),
    };
    return RUN_TESTS(tests);
}
