/* Fisher and Ford's trellis. */
#include "support/catches.h"

static void three_occasions_give_the_triple_catch(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        const double scale = trial % 2 == 0 ? 30 : 1e9;
        double x[9];
        for (size_t i = 0; i < CR_COUNT(x); i++) {
            x[i] = ceil((i < 7 ? scale : 10) * cr_random_uniform(&random));
        }
        const double s[] = {x[0] + x[1] + x[3], x[2] + x[4], 0};
        caprecap_dataset *data =
            trellis_of(3, COUNTS(0, x[7], x[7] + x[8]), COUNTS(s[0], s[1] + x[0] + x[5], x[1] + x[2] + x[6]), s, x);
        caprecap_result *fit = fit_of(data, "fisher-ford");
        caprecap_result *triple = fit_of(data, "triple-catch");
        assert_close(estimate_of(fit, "phi", 1).value, estimate_of(triple, "phi", 1).value, 1e-10);
        assert_close(estimate_of(fit, "phi", 1).se, estimate_of(triple, "phi", 1).se, 1e-10);
        assert_close(estimate_of(fit, "N", 2).value, estimate_of(triple, "N", 2).value, 1e-10);
        assert_close(estimate_of(fit, "N", 2).se, estimate_of(triple, "N", 2).se, 1e-10);
        caprecap_result_free(fit);
        caprecap_result_free(triple);
        caprecap_dataset_free(data);
    }
}

/* The third occasion has no recaptures. */
static caprecap_dataset *five_occasions(double unit)
{
    return trellis_of(5, COUNTS(0, 1 * unit, 3 * unit, 4 * unit, 6.5 * unit), COUNTS(200, 190, 12, 240, 180),
                      COUNTS(200, 150, 12, 190, 0), COUNTS(31, 0, 17, 6, 0, 19, 5, 3, 1, 22));
}

/* R 4.2.2: glm(r ~ factor(occasion) + lag + offset(log(released)), poisson), where N = n / exp(an occasion's term). */
static void estimates_match_a_poisson_regression(void **state)
{
    caprecap_dataset *data = five_occasions(1);
    caprecap_result *fit = fit_of(data, "fisher-ford");
    const cr_estimate N = estimate_of(fit, "N", 4);

    (void)state;
    assert_close(estimate_of(fit, "death_rate", 4).value, 0.363294286, 1e-7);
    assert_close(estimate_of(fit, "death_rate", 4).se, 0.0917031524, 1e-7);
    assert_close(N.value, 649.527413, 1e-7);
    assert_close(sqrt(pow(N.se / N.value, 2) + 1.0 / 240), 0.341155079, 1e-7); /* There the catch is Poisson too. */
    assert_close(estimate_of(fit, "N_adjusted", 4).value, N.value * 39 / 240 * 241 / 40, 1e-14);
    assert_int_equal(estimate_of(fit, "N", 3).status, CR_UNDEFINED);
    assert_int_equal(estimate_of(fit, "N_adjusted", 3).status, CR_OK);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void the_unit_of_time_changes_only_the_rates(void **state)
{
    static const double units[] = {1, 1e-6, 365, 1e9};
    caprecap_dataset *base_data = five_occasions(1);
    caprecap_result *base = fit_of(base_data, "fisher-ford");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(units); i++) {
        caprecap_dataset *data = five_occasions(units[i]);
        caprecap_result *fit = fit_of(data, "fisher-ford");
        assert_close(estimate_of(fit, "N", 5).upper, estimate_of(base, "N", 5).upper, 1e-11);
        assert_close(estimate_of(fit, "death_rate", 1).lower * units[i], estimate_of(base, "death_rate", 1).lower,
                     1e-11);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
    caprecap_result_free(base);
    caprecap_dataset_free(base_data);
}

static void marks_all_of_the_latest_or_earliest_release_give_nothing(void **state)
{
    static const double cells[][6] = {{5, 0, 0, 4, 0, 0}, {5, 0, 0, 4, 3, 0}, {5, 4, 3, 0, 0, 0}, {0}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cells); i++) {
        caprecap_dataset *data = trellis_of(4, NULL, COUNTS(50, 50, 50, 50), COUNTS(50, 40, 0, 0), cells[i]);
        caprecap_result *fit = fit_of(data, "fisher-ford");
        const caprecap_table *table = caprecap_result_table(fit, "estimates");
        assert_int_equal(caprecap_table_row_count(table), 12);
        for (size_t row = 0; row < 12; row++) {
            assert_int_equal(cr_get_estimate(table, row).status, CR_UNDEFINED);
        }
        assert_true(has_warning(fit, "neither survival nor N") && caprecap_result_warning(fit, 1) == NULL);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_occasions_give_the_triple_catch),
        cmocka_unit_test(estimates_match_a_poisson_regression),
        cmocka_unit_test(the_unit_of_time_changes_only_the_rates),
        cmocka_unit_test(marks_all_of_the_latest_or_earliest_release_give_nothing),
    };
    return RUN_TESTS(tests);
}
