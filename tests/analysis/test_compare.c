#include "numeric/special.h"
#include "support/likelihood.h"

static const char OPEN[] = "--size 400 --occasion-count 5 --phi 0.6,0.8,0.7,0.7 --p 0.5";

static void assert_refused(const caprecap_dataset *data, const char *line, caprecap_status status, const char *words)
{
    caprecap_options *options = options_from(line);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_int_equal(caprecap_compare(data, options, &result, &error), status);
    assert_contains(caprecap_error_message(error), words);
    assert_null(result);
    caprecap_error_free(error);
    caprecap_options_free(options);
}

static cr_estimate averaged(cr_estimate a, cr_estimate b, double weight)
{
    const double mean = weight * a.value + (1 - weight) * b.value;

    return cr_estimated(mean, weight * (pow(a.se, 2) + pow(a.value - mean, 2)) +
                                  (1 - weight) * (pow(b.se, 2) + pow(b.value - mean, 2)));
}

static void assert_same_estimate(cr_estimate got, cr_estimate want)
{
    assert_close(got.value, want.value, 1e-12);
    assert_close(got.se, want.se, 1e-10);
    assert_close(got.lower, want.lower, 1e-10);
    assert_close(got.upper, want.upper, 1e-10);
}

static void weights_and_averages_follow_from_the_single_fits(void **state)
{
    const double z = 1.959963984540054;
    caprecap_dataset *data = simulated("%s", OPEN);
    caprecap_result *a = fit_of(data, "popan --c-hat 1.5");
    caprecap_result *b = fit_of(data, "popan --phi ~time --c-hat 1.5");
    caprecap_result *both = comparison_of(data, "--fit popan --fit 'popan --phi ~time' --c-hat 1.5");
    const caprecap_table *models = caprecap_result_table(both, "models");
    const double gap = caprecap_result_number(b, "qaicc") - caprecap_result_number(a, "qaicc");
    const double weight = cr_logistic(gap / 2);

    (void)state;
    assert_true(weight > 0.02 && weight < 0.98);
    assert_string_equal(cr_get_text(models, "fit", gap > 0 ? 0 : 1), "popan");
    assert_close(cr_get_number(models, "weight", 0), fmax(weight, 1 - weight), 1e-12);
    assert_close(cr_get_number(models, "delta", 1), fabs(gap), 1e-12);
    assert_same_estimate(estimate_of(both, "phi", 2),
                         cr_logit_limits(averaged(estimate_of(a, "phi", 2), estimate_of(b, "phi", 2), weight), z));
    assert_same_estimate(estimate_of(both, "B", 2),
                         cr_lognormal_limits(averaged(estimate_of(a, "B", 2), estimate_of(b, "B", 2), weight), z, 0));
    caprecap_result_free(a);
    caprecap_result_free(b);
    caprecap_result_free(both);
    caprecap_dataset_free(data);
}

static void the_average_of_one_model_is_that_model(void **state)
{
    static const char *const lines[] = {"cjs --phi ~age --age-bins 0,1", "popan", "batch", "batch-popan", "huggins",
                                        "closed --ci lognormal"};
    caprecap_dataset *data = simulated("%s", OPEN);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(data, lines[i]);
        caprecap_result *alone = NULL;
        assert_int_equal(caprecap_compare_fits(1, (const caprecap_result *[]){fit}, &alone, NULL), CAPRECAP_OK);
        const caprecap_table *want = caprecap_result_table(fit, "estimates");
        const caprecap_table *got = caprecap_result_table(alone, "estimates");
        assert_int_equal(got->rows, want->rows);
        for (size_t row = 0; row < want->rows; row++) {
            assert_same_estimate(cr_get_estimate(got, row), cr_get_estimate(want, row));
        }
        caprecap_result_free(fit);
        caprecap_result_free(alone);
    }
    caprecap_dataset_free(data);
}

static void a_model_without_a_value_is_left_out_of_its_average(void **state)
{
    caprecap_dataset *data = simulated("%s", OPEN);
    caprecap_result *family = comparison_of(data, "--family batch --level 0.9 --threads 1");
    caprecap_result *others =
        comparison_of(data, "--fit batch --fit 'batch --phi ~time' --fit 'batch --p ~time' --level 0.9");
    caprecap_result *rich = comparison_of(data, "--fit 'batch --phi ~time --p ~time' --fit 'batch --fix phi=0.2'");

    (void)state;
    assert_int_equal(caprecap_result_table(family, "models")->rows, 4);
    assert_string_equal(caprecap_result_text(family, "shared_options"), "--level 0.9");
    assert_close(estimate_of(family, "phi", 4).value, estimate_of(others, "phi", 4).value, 1e-12);
    assert_close(estimate_of(family, "N", 5).upper, estimate_of(others, "N", 5).upper, 1e-12);
    assert_true(has_warning(family, "averages of phi leave out") && !has_warning(others, "averages of phi"));
    assert_int_equal(estimate_of(rich, "phi", 4).status, CR_CONFOUNDED);
    assert_contains(estimate_of(rich, "N", 5).reason, "batch --phi ~time --p ~time");
    assert_int_equal(estimate_of(rich, "N", 3).status, CR_OK);
    caprecap_result_free(others);
    caprecap_result_free(rich);
    caprecap_result_free(family);
    caprecap_dataset_free(data);
}

static void a_family_leaves_out_what_the_data_cannot_carry(void **state)
{
    static const char closed[] = "--population closed --size 150 --occasion-count 6 --p 0.3 --heterogeneity 1";
    caprecap_dataset *histories = simulated("%s", closed);
    caprecap_dataset *tally = simulated("%s --to tally", closed);
    caprecap_result *all = comparison_of(histories, "--family closed");
    caprecap_result *some = comparison_of(tally, "--family closed");

    (void)state;
    assert_int_equal(caprecap_result_table(all, "models")->rows, 7);
    assert_contains(cr_get_text(caprecap_result_table(all, "models"), "fit", 0), "h");
    assert_int_equal(estimate_of(all, "c", 2).status, CR_OK);
    assert_int_equal(caprecap_result_table(some, "models")->rows, 4);
    assert_true(has_warning(some, "'closed --model Mh' was left out"));
    caprecap_result_free(all);
    caprecap_result_free(some);
    caprecap_dataset_free(histories);
    caprecap_dataset_free(tally);
}

static void a_model_without_a_covariate_predicts_its_own_value(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_result *with = fit_of(data, "cjs --phi ~mass --at mass=2");
    caprecap_result *without = fit_of(data, "cjs --phi ~Age");
    caprecap_result *both = comparison_of(data, "--fit 'cjs --phi ~mass' --fit 'cjs --phi ~Age' --at mass=2");
    const double weight =
        cr_logistic((caprecap_result_number(without, "aicc") - caprecap_result_number(with, "aicc")) / 2);

    (void)state;
    assert_close(cell_of(both, "predictions", "phi", "estimate"),
                 weight * cell_of(with, "predictions", "phi", "estimate") +
                     (1 - weight) * estimate_of(without, "phi", 1).value,
                 1e-12);
    assert_near(cell_of(both, "predictions", "phi", "cohort"), 1, 0);
    assert_refused(data, "--family cjs --at mas=2", CAPRECAP_ERROR_USAGE, "no covariate");
    caprecap_result_free(with);
    caprecap_result_free(without);
    caprecap_result_free(both);
    caprecap_dataset_free(data);
}

static void likelihoods_that_differ_are_not_ranked(void **state)
{
    caprecap_dataset *data = simulated("%s", OPEN);
    caprecap_dataset *other = simulated("%s --seed 2", OPEN);
    caprecap_result *fits[] = {fit_of(data, "cjs"), fit_of(other, "cjs")};
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_refused(data, "--fit cjs --fit popan", CAPRECAP_ERROR_DATA, "not comparable");
    assert_refused(data, "--fit cjs --fit batch", CAPRECAP_ERROR_DATA, "batch-marked");
    assert_refused(data, "--fit closed --fit huggins", CAPRECAP_ERROR_DATA, "not comparable");
    assert_refused(data, "--fit batch --fit batch-pseudo", CAPRECAP_ERROR_DATA, "no likelihood");
    assert_refused(data, "--fit cjs --fit 'cjs --c-hat 2'", CAPRECAP_ERROR_DATA, "c-hat");
    assert_refused(data, "--fit cjs --fit 'cjs --phi ~tim'", CAPRECAP_ERROR_USAGE, "model 'cjs --phi ~tim'");
    assert_refused(data, "--family chao", CAPRECAP_ERROR_USAGE, "cjs");
    assert_refused(data, NULL, CAPRECAP_ERROR_USAGE, "--family");
    assert_int_equal(caprecap_compare_fits(2, (const caprecap_result **)fits, &result, &error), CAPRECAP_ERROR_DATA);
    assert_contains(caprecap_error_message(error), "different data");
    caprecap_error_free(error);

    result = comparison_of(data, "--fit jolly-seber --fit popan --rank false");
    assert_true(isnan(cr_get_number(caprecap_result_table(result, "models"), "weight", 1)));
    assert_int_equal(caprecap_result_table(result, "estimates")->rows, 0);
    assert_string_equal(cr_get_text(caprecap_result_table(result, "model_estimates"), "fit", 0), "jolly-seber");
    caprecap_result_free(result);
    caprecap_result_free(fits[0]);
    caprecap_result_free(fits[1]);
    caprecap_dataset_free(data);
    caprecap_dataset_free(other);
}

typedef struct request {
    caprecap_dataset *data;
    caprecap_options *options;
} request;

static caprecap_status attempt(void *context, caprecap_error **error)
{
    const request *asked = context;
    caprecap_result *result = NULL;
    const caprecap_status status = caprecap_compare(asked->data, asked->options, &result, error);

    caprecap_result_free(result);
    return status;
}

static void survives_failed_allocations(void **state)
{
    request asked = {simulated("%s", OPEN), options_from("--family cjs --fit 'cjs --phi ~Age' --at Age=1")};

    (void)state;
    assert_survives_failed_allocations(attempt, &asked, CAPRECAP_OK);
    caprecap_options_free(asked.options);
    caprecap_dataset_free(asked.data);
}

static void what_cannot_be_averaged_is_named(void **state)
{
    caprecap_dataset *data = data_from(
        "ch,freq,x\nAAB,9,1\nAB0,7,2\nA0A,8,3\nBBA,6,1\nB0B,9,2\nBA0,5,3\nA00,20,1\nB00,15,3\n", "--coding states");
    caprecap_result *both = comparison_of(
        data, "--fit 'multistate --phi ~x' --at x=2 --fit \"multievent --structure 'states A B dead; survival; "
              "A -> A phi, dead rest; B -> B phi, dead rest; transition; A -> B psi, A rest; B -> A psi, B rest; "
              "event; A -> A seen, 0 rest; B -> B seen, 0 rest; dead -> 0'\"");

    (void)state;
    assert_true(has_warning(both, "phi is not averaged, since its rows differ"));
    assert_true(has_warning(both, "seen is not averaged, since 'multistate --phi ~x' has no such quantity"));
    assert_true(has_warning(both, "the predictions of --at are not averaged"));
    assert_false(has_warning(both, "psi is not averaged"));
    assert_false(has_warning(both, "no effect"));
    assert_refused(data, "--fit multistate --fit 'cjs --states pool'", CAPRECAP_ERROR_USAGE, "outside the quotes");
    caprecap_result_free(both);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_and_averages_follow_from_the_single_fits),
        cmocka_unit_test(the_average_of_one_model_is_that_model),
        cmocka_unit_test(a_model_without_a_value_is_left_out_of_its_average),
        cmocka_unit_test(a_family_leaves_out_what_the_data_cannot_carry),
        cmocka_unit_test(a_model_without_a_covariate_predicts_its_own_value),
        cmocka_unit_test(likelihoods_that_differ_are_not_ranked),
        cmocka_unit_test(survives_failed_allocations),
        cmocka_unit_test(what_cannot_be_averaged_is_named),
    };

    return RUN_TESTS(tests);
}
