/* The triple catch. Equations are those of Bailey (1952), J. Anim. Ecol. 21. */
#include "support/catches.h"

static const char *const names[] = {"N", "N_adjusted", "phi", "death_rate", "dilution", "birth_rate"};
static const size_t occasions[] = {2, 2, 1, 1, 2, 2};

/* The first release gives a of the second catch and b of the third, and the second release c of the third. */
static caprecap_result *fit_catch(double scale, double a, double b, double c, const char *line)
{
    caprecap_dataset *data = trellis_of(3, COUNTS(0, 2, 5), COUNTS(1000 * scale, 1000 * scale, 1200 * scale),
                                        COUNTS(1000 * scale, 640 * scale, 0), COUNTS(a, b, c));
    caprecap_result *fit = sound_fit_of(data, line);

    caprecap_dataset_free(data);
    return fit;
}

/* The counts to be expected of 4000 animals, with survival 0.8 and dilution 2. */
static void expected_counts_give_back_the_truth(void **state)
{
    static const double scales[] = {1, 1e9};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(scales); i++) {
        const double k = scales[i];
        caprecap_result *fit = fit_catch(k, 160 * k, 24 * k, 24 * k, "triple-catch");
        const cr_estimate N = estimate_of(fit, "N", 2);
        assert_close(N.value, 4000 * k, 1e-14);
        assert_close(estimate_of(fit, "N_adjusted", 2).value, N.value, 0.05 / k + 1e-14);
        assert_close(estimate_of(fit, "N_adjusted", 2).se, N.se, 0.1 / k + 1e-14);
        assert_close(estimate_of(fit, "phi", 1).value, 0.8, 1e-14);
        assert_close(estimate_of(fit, "death_rate", 1).value, -log(0.8), 1e-14);
        assert_close(estimate_of(fit, "dilution", 2).value, 2, 1e-14);
        assert_close(estimate_of(fit, "birth_rate", 2).value, log(2), 1e-14);
        caprecap_result_free(fit);
    }
}

/* Bailey takes the second catch as binomial, and the third as multinomial. */
static void standard_errors_match_the_scatter_of_samples(void **state)
{
    enum { REPLICATES = 4000 };
    cr_random random = cr_random_stream(1, 0);
    caprecap_result *expected = fit_catch(10, 1600, 240, 240, "triple-catch");
    double squares[CR_COUNT(names)] = {0};

    (void)state;
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
        const double a = cr_random_binomial(&random, 10000, 0.16);
        const double b = cr_random_binomial(&random, 12000, 0.02);
        const double c = cr_random_binomial(&random, 12000 - b, 0.02 / 0.98);
        caprecap_result *fit = fit_catch(10, a, b, c, "triple-catch");
        for (size_t i = 0; i < CR_COUNT(names); i++) {
            const double truth = estimate_of(expected, names[i], occasions[i]).value;
            squares[i] += pow(estimate_of(fit, names[i], occasions[i]).value - truth, 2) / REPLICATES;
        }
        caprecap_result_free(fit);
    }
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_close(estimate_of(expected, names[i], occasions[i]).se, sqrt(squares[i]), 0.04);
    }
    caprecap_result_free(expected);
}

static void an_empty_cell_spoils_only_its_own_rows(void **state)
{
    static const struct {
        double counts[3];
        bool defined[CR_COUNT(names)];
    } cases[] = {
        {{0, 24, 24}, {false, true, true, true, false, false}},
        {{160, 0, 24}, {false}},
        {{160, 24, 0}, {false, true, false, false, true, true}},
    };

    (void)state;
    for (size_t k = 0; k < CR_COUNT(cases); k++) {
        caprecap_result *fit = fit_catch(1, cases[k].counts[0], cases[k].counts[1], cases[k].counts[2], "triple-catch");
        for (size_t i = 0; i < CR_COUNT(names); i++) {
            assert_int_equal(estimate_of(fit, names[i], occasions[i]).status,
                             cases[k].defined[i] ? CR_OK : CR_UNDEFINED);
        }
        assert_true(has_warning(fit, "no animal of the"));
        caprecap_result_free(fit);
    }
}

static void impossible_rates_are_reported_with_a_warning(void **state)
{
    caprecap_result *fit = fit_catch(1, 10, 60, 20, "triple-catch");

    (void)state;
    assert_true(estimate_of(fit, "phi", 1).value > 1 && has_warning(fit, "survival comes out above 1"));
    assert_true(estimate_of(fit, "dilution", 2).value < 1 && has_warning(fit, "dilution comes out below 1"));
    caprecap_result_free(fit);
}

static void limits_are_symmetric_on_the_chosen_scale(void **state)
{
    caprecap_result *by_log = fit_catch(1, 2, 1, 1, "triple-catch");
    caprecap_result *wald = fit_catch(1, 2, 1, 1, "triple-catch --ci wald");
    const cr_estimate N = estimate_of(by_log, "N", 2);

    (void)state;
    assert_close(N.lower * N.upper, N.value * N.value, 1e-14);
    assert_close(log(N.upper / N.value), 1.959964 * N.se / N.value, 1e-7);
    assert_close(estimate_of(by_log, "phi", 1).lower, exp(-estimate_of(by_log, "death_rate", 1).upper), 1e-14);
    assert_near(estimate_of(wald, "N", 2).lower, 0, 0);
    assert_close(estimate_of(wald, "N", 2).upper, N.value + 1.959964 * N.se, 1e-7);
    assert_true(estimate_of(wald, "death_rate", 1).lower < 0);
    caprecap_result_free(by_log);
    caprecap_result_free(wald);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expected_counts_give_back_the_truth),
        cmocka_unit_test(standard_errors_match_the_scatter_of_samples),
        cmocka_unit_test(an_empty_cell_spoils_only_its_own_rows),
        cmocka_unit_test(impossible_rates_are_reported_with_a_warning),
        cmocka_unit_test(limits_are_symmetric_on_the_chosen_scale),
    };
    return RUN_TESTS(tests);
}
