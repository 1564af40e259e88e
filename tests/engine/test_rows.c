/* No row is for another animal than it says. Each is held to a fit that has no other way to say it. */
#include "core/words.h"
#include "numeric/special.h"
#include "support/likelihood.h"

static double coefficient(const caprecap_result *fit, const char *name)
{
    return cell_of(fit, "coefficients", name, "estimate");
}

/* The first prediction of a name at these covariates. */
static cr_estimate predicted(const caprecap_result *fit, const char *name, const char *at)
{
    const caprecap_table *table = caprecap_result_table(fit, "predictions");
    size_t row = 0;

    while (row < caprecap_table_row_count(table) &&
           !(cr_same(cr_get_text(table, "name", row), name) && cr_same(cr_get_text(table, "at", row), at))) {
        row++;
    }
    assert_true(row < caprecap_table_row_count(table));
    return cr_get_estimate(table, row);
}

static void a_group_takes_its_own_value_of_each_grouping_column(void **state)
{
    static const char *const lines[] = {"cjs --phi ~sex+size", "popan --phi ~sex+size", "batch --phi ~sex+size"};
    caprecap_dataset *data = fault_data("two-factors.csv", "--group-by sex,size");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(data, lines[i]);
        const double first = coefficient(fit, "phi:(Intercept)");
        assert_close(estimate_in(fit, "phi", 1, "F.L").value, cr_logistic(first), 1e-12);
        assert_close(estimate_in(fit, "phi", 1, "M.L").value, cr_logistic(first + coefficient(fit, "phi:sexM")), 1e-12);
        assert_close(estimate_in(fit, "phi", 1, "F.S").value, cr_logistic(first + coefficient(fit, "phi:sizeS")),
                     1e-12);
        assert_null(caprecap_result_text(fit, "estimates_at"));
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void a_covariate_is_found_however_it_is_spelled(void **state)
{
    caprecap_dataset *data = fault_data("two-factors.csv", NULL);
    caprecap_result *plain = fit_of(data, "cjs --phi ~mass+I(mass^2) --at mass=15,25");
    caprecap_result *mixed = fit_of(data, "cjs --phi ~Mass+I(mass^2) --at mass=15 --at MASS=25");
    caprecap_result *alike = comparison_of(data, "--fit 'cjs --phi ~mass+sex' --fit 'cjs --phi ~mass+sex --p ~Time'");
    caprecap_result *unlike = comparison_of(data, "--fit 'cjs --phi ~Mass+Sex' --fit 'cjs --phi ~mass+sex --p ~Time'");

    (void)state;
    assert_close(predicted(mixed, "phi", "mass=15").value, predicted(plain, "phi", "mass=15").value, 1e-9);
    assert_close(predicted(mixed, "phi", "mass=25").value, predicted(plain, "phi", "mass=25").value, 1e-9);
    assert_int_equal(caprecap_result_table(unlike, "predictions")->rows,
                     caprecap_result_table(alike, "predictions")->rows);
    assert_close(cr_get_number(caprecap_result_table(unlike, "predictions"), "estimate", 9),
                 predicted(alike, "phi", "sex=M").value, 1e-9);
    caprecap_result_free(plain);
    caprecap_result_free(mixed);
    caprecap_result_free(alike);
    caprecap_result_free(unlike);
    caprecap_dataset_free(data);
}

static void fits_that_predict_at_other_values_are_not_averaged(void **state)
{
    caprecap_dataset *data = fault_data("two-factors.csv", NULL);
    caprecap_result *fits[] = {fit_of(data, "cjs --phi ~mass --at mass=25"), fit_of(data, "cjs --phi ~mass --p ~Time")};
    caprecap_result *both = NULL;

    (void)state;
    assert_int_equal(caprecap_compare_fits(2, (const caprecap_result *const *)fits, &both, NULL), CAPRECAP_OK);
    assert_null(caprecap_result_table(both, "predictions"));
    caprecap_result_free(both);
    caprecap_result_free(fits[0]);
    caprecap_result_free(fits[1]);
    caprecap_dataset_free(data);
}

static void a_prediction_of_which_the_data_say_nothing_is_undefined(void **state)
{
    caprecap_dataset *data = fault_data("late-site.csv", "--occasion-covariate rain=1,4,2,8,5,7");
    caprecap_result *level = fit_of(data, "cjs --phi ~site");
    caprecap_result *aliased = fit_of(data, "cjs --phi ~time+rain --at rain=1,3");

    (void)state;
    assert_int_equal(predicted(level, "phi", "site=B").status, CR_OK);
    assert_int_equal(predicted(level, "phi", "site=C").status, CR_UNDEFINED);
    assert_near(predicted(aliased, "phi", "rain=1").value, estimate_of(aliased, "phi", 1).value, 1e-12);
    assert_int_equal(predicted(aliased, "phi", "rain=3").status, CR_UNDEFINED);
    caprecap_result_free(level);
    caprecap_result_free(aliased);
    caprecap_dataset_free(data);
}

/* With the same rain on each of the five later occasions, the first has 1 / (1 + 5 e^eta). */
static void shares_are_predicted_too(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *fit = fit_of(data, "popan --pent ~rain --at rain=1,5");
    const double eta = coefficient(fit, "pent:(Intercept)") + 5 * coefficient(fit, "pent:rain");

    (void)state;
    assert_close(predicted(fit, "pent", "rain=5").value, 1 / (1 + 5 * exp(eta)), 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void a_term_of_one_level_is_warned_of(void **state)
{
    caprecap_dataset *data = fault_data("two-factors.csv", NULL);
    caprecap_result *fit = fit_of(data, "cjs --p ~age --age-bins 0,1");

    (void)state;
    assert_true(has_warning(fit, "'age' has only one level"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void a_value_is_fixed_for_one_group(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *fit = fit_of(data, "cjs --fix p[2:3,group=b]=0.25,phi[5]=0.5");

    (void)state;
    assert_near(estimate_in(fit, "p", 3, "b").value, 0.25, 0);
    assert_int_equal(estimate_in(fit, "p", 3, "a").status, CR_OK);
    assert_int_equal(estimate_in(fit, "p", 4, "b").status, CR_OK);
    assert_near(estimate_in(fit, "phi", 5, "a").value, 0.5, 0);
    assert_fit_refused(data, "cjs --fix p[group=c]=0", CAPRECAP_ERROR_USAGE, "name one of: a, b");
    assert_fit_refused(data, "cjs --fix p[state=c]=0", CAPRECAP_ERROR_USAGE, "or group=LABEL");
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_group_takes_its_own_value_of_each_grouping_column),
        cmocka_unit_test(a_covariate_is_found_however_it_is_spelled),
        cmocka_unit_test(fits_that_predict_at_other_values_are_not_averaged),
        cmocka_unit_test(a_prediction_of_which_the_data_say_nothing_is_undefined),
        cmocka_unit_test(shares_are_predicted_too),
        cmocka_unit_test(a_term_of_one_level_is_warned_of),
        cmocka_unit_test(a_value_is_fixed_for_one_group),
    };

    return RUN_TESTS(tests);
}
