#include <string.h>

#include "core/number.h"
#include "data/dataset.h"
#include "numeric/special.h"
#include "support/likelihood.h"
#include "support/sense.h"

static const char SMALL[] = "ch,freq\n11100,9\n10100,4\n11010,3\n10000,20\n11000,8\n01100,7\n01011,5\n01000,15\n"
                            "00110,6\n00101,3\n00100,14\n00011,7\n00010,12\n00001,11\n10011,2\n";

static const double *column_of(const caprecap_dataset *data, const char *name)
{
    for (size_t i = 0; i < data->covariate_count; i++) {
        if (strcmp(data->covariates[i].name, name) == 0) {
            return data->covariates[i].values;
        }
    }
    fail_msg("there is no column %s", name);
    return NULL;
}

/* Carries the chances of being alive and dead through one history, for --phi ~size+Age --p ~mass+flood. */
static double naive_loglik(const caprecap_dataset *data, size_t index, const double *beta)
{
    static const double flood[] = {0, 1, 1, 0, 0};
    const cr_history *history = &data->histories[index];
    const uint16_t *captures = cr_captures(data, history);
    const size_t end = history->lost ? captures[history->captures - 1] : data->occasions - 1;
    double alive = 1;
    double dead = 0;

    for (size_t i = captures[0], next = 1; i < end; i++) {
        const char name[] = {'s', 'i', 'z', 'e', (char)('1' + i), '\0'};
        const double age = data->time[i] - data->time[captures[0]];
        const double s = pow(cr_logistic(beta[0] + beta[1] * column_of(data, name)[index] + beta[2] * age),
                             data->time[i + 1] - data->time[i]);
        const double p = cr_logistic(beta[3] + beta[4] * column_of(data, "mass")[index] + beta[5] * flood[i]);
        const bool caught = next < history->captures && captures[next] == i + 1;
        dead = caught ? 0 : dead + alive * (1 - s);
        alive *= s * (caught ? p : 1 - p);
        next += caught;
    }
    return history->freq * log(alive + dead);
}

static void likelihood_matches_a_pass_over_each_history(void **state)
{
    const double beta[] = {0.8, -0.4, 0.2, 0.1, 0.5, -0.7};
    caprecap_dataset *data = varied_histories(2);
    caprecap_model *model = model_of(data, "cjs --phi ~size+Age --p ~mass+flood");
    double naive = 0;

    (void)state;
    for (size_t i = 0; i < data->history_count; i++) {
        naive += naive_loglik(data, i, beta);
    }
    assert_close(loglik_at(model, beta, NULL), naive, 1e-13);
    caprecap_model_free(model);
    caprecap_dataset_free(data);
}

/* Lebreton et al. (1992), the dippers: 0.560 and 0.903, with deviances 666.84 and 656.95. */
static void dippers_match_the_published_fits(void **state)
{
    caprecap_dataset *data = shared_data("open-dipper.inp", NULL);
    caprecap_result *constant = fit_of(data, "cjs");
    caprecap_result *full = fit_of(data, "cjs --phi ~time --p ~time");

    (void)state;
    assert_near(estimate_of(constant, "phi", 1).value, 0.560, 5e-4);
    assert_near(estimate_of(constant, "p", 2).value, 0.903, 5e-4);
    assert_near(-2 * caprecap_result_number(constant, "loglik"), 666.84, 5e-3);
    assert_near(-2 * caprecap_result_number(full, "loglik"), 656.95, 5e-3);
    caprecap_result_free(constant);
    caprecap_result_free(full);
    caprecap_dataset_free(data);
}

/* With everything by time, the maximum has the closed form of Jolly (1965), which holds at any size. */
static void full_models_equal_jolly_seber(void **state)
{
    caprecap_dataset *data = simulated("--size 1e8 --occasion-count 6 --phi 0.7 --p 0.4 --loss 0.05");
    caprecap_result *closed_form = fit_of(data, "jolly-seber");
    caprecap_result *cjs = fit_of(data, "cjs --phi ~time --p ~time");
    caprecap_result *popan = fit_of(data, "popan --phi ~time --p ~time --pent ~time");

    (void)state;
    for (size_t i = 2; i <= 4; i++) {
        assert_close(estimate_of(cjs, "phi", i).value, estimate_of(closed_form, "phi", i).value, 1e-5);
        assert_close(estimate_of(cjs, "p", i).value, estimate_of(closed_form, "p", i).value, 1e-5);
        assert_close(estimate_of(popan, "N", i).value, estimate_of(closed_form, "N", i).value, 1e-5);
        assert_close(estimate_of(popan, "B", i).value, estimate_of(closed_form, "B", i).value, 1e-5);
        assert_close(estimate_of(popan, "B", i).se, estimate_of(closed_form, "B", i).se, 0.05);
    }
    assert_near(caprecap_result_number(cjs, "parameters"), 2 * 6 - 3, 0);
    assert_near(caprecap_result_number(popan, "parameters"), 3 * 6 - 3, 0);
    assert_int_equal(estimate_of(cjs, "phi", 5).status, CR_CONFOUNDED);
    assert_int_equal(estimate_of(cjs, "p", 6).status, CR_CONFOUNDED);
    assert_true(isnan(estimate_of(cjs, "p", 6).value));
    assert_int_equal(estimate_of(popan, "N", 1).status, CR_CONFOUNDED);
    assert_int_equal(estimate_of(popan, "N_super", 0).status, CR_CONFOUNDED);
    caprecap_result_free(closed_form);
    caprecap_result_free(cjs);
    caprecap_result_free(popan);
    caprecap_dataset_free(data);
}

static caprecap_result *fit_in_unit(double origin, double unit, const char *intervals)
{
    cr_random random = cr_random_stream(3, 0);
    cr_text text = {0};

    cr_text_add(&text, "ch,mass\n");
    for (int animal = 0; animal < 300; animal++) {
        const double size = round(100 * cr_random_normal(&random)) / 100;
        bool alive = true;
        cr_text_add_char(&text, '1');
        for (int j = 1; j < 5; j++) {
            alive = alive && cr_random_uniform(&random) < cr_logistic(1 + size);
            cr_text_add_char(&text, alive && cr_random_uniform(&random) < 0.6 ? '1' : '0');
        }
        cr_text_printf(&text, ",%s\n", cr_significant(origin + unit * size, 15).text);
    }
    caprecap_dataset *data = data_from(cr_text_string(&text), intervals);
    caprecap_result *fit = fit_of(data, intervals == NULL ? "cjs --phi ~mass+I(mass^2)" : "cjs --p ~mass");
    caprecap_dataset_free(data);
    cr_text_free(&text);
    return fit;
}

static void the_units_of_covariates_and_of_time_do_not_matter(void **state)
{
    caprecap_result *fits[] = {fit_in_unit(0, 1, NULL), fit_in_unit(3000, 10, NULL), fit_in_unit(0, 1e-7, NULL),
                               fit_in_unit(0, 1e9, NULL)};
    caprecap_result *years = fit_in_unit(0, 1, "--intervals 1,1,1,1");
    caprecap_result *days = fit_in_unit(0, 1, "--intervals 365,365,365,365");

    (void)state;
    for (size_t i = CR_COUNT(fits); i-- > 0;) {
        assert_near(caprecap_result_number(fits[i], "loglik"), caprecap_result_number(fits[0], "loglik"), 1e-7);
        assert_close(estimate_of(fits[i], "phi", 1).se, estimate_of(fits[0], "phi", 1).se, 1e-4);
        caprecap_result_free(fits[i]);
    }
    assert_close(pow(estimate_of(days, "phi", 1).value, 365), estimate_of(years, "phi", 1).value, 1e-6);
    assert_int_equal(estimate_of(days, "phi", 1).status, CR_OK);
    caprecap_result_free(years);
    caprecap_result_free(days);
}

static void hundreds_of_occasions_recover_the_truth(void **state)
{
    caprecap_dataset *data = simulated("--size 3000 --occasion-count 400 --phi 0.97 --p 0.1");
    caprecap_result *fit = fit_of(data, "popan --phi ~Time");

    (void)state;
    assert_true(caprecap_result_number(fit, "converged") == 1);
    assert_near(estimate_of(fit, "phi", 200).value, 0.97, 3 * estimate_of(fit, "phi", 200).se);
    assert_near(estimate_of(fit, "N_super", 0).value, 3000, 3 * estimate_of(fit, "N_super", 0).se);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Nothing is missed, so survival is the share that came back: 40 of 50 and 20 of 40. */
static void a_boundary_is_named_and_counted(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n111,20\n110,20\n100,10\n", NULL);
    caprecap_result *fit = fit_of(data, "cjs --phi ~time");

    (void)state;
    assert_int_equal(estimate_of(fit, "p", 2).status, CR_BOUNDARY);
    assert_near(estimate_of(fit, "p", 2).value, 1, 0);
    assert_true(isnan(estimate_of(fit, "p", 2).se) && has_warning(fit, "boundary"));
    assert_close(estimate_of(fit, "phi", 1).value, 0.8, 1e-6);
    assert_close(estimate_of(fit, "phi", 2).se, sqrt(0.25 / 40), 1e-5);
    assert_near(caprecap_result_number(fit, "parameters"), 3, 0);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void an_occasion_not_sampled_is_a_longer_interval(void **state)
{
    caprecap_dataset *gapped = data_from("ch,freq\n1011,9\n1001,4\n1010,6\n1000,20\n0011,5\n0010,9\n", NULL);
    caprecap_dataset *spaced = data_from("ch,freq\n111,9\n101,4\n110,6\n100,20\n011,5\n010,9\n", "--intervals 2,1");
    caprecap_result *fits[] = {fit_of(gapped, "cjs --fix p[2]=0"), fit_of(spaced, "cjs"),
                               fit_of(gapped, "cjs --phi ~time --fix p[2]=0")};

    (void)state;
    assert_close(caprecap_result_number(fits[0], "loglik"), caprecap_result_number(fits[1], "loglik"), 1e-10);
    assert_close(estimate_of(fits[0], "phi", 1).value, estimate_of(fits[1], "phi", 1).value, 1e-6);
    assert_int_equal(estimate_of(fits[2], "phi", 1).status, CR_CONFOUNDED);
    assert_int_equal(estimate_of(fits[2], "phi", 2).status, CR_CONFOUNDED);
    for (size_t i = 0; i < CR_COUNT(fits); i++) {
        caprecap_result_free(fits[i]);
    }
    caprecap_dataset_free(gapped);
    caprecap_dataset_free(spaced);
}

/* With one history dotted, only its own p is 0: each of its 10 animals loses the chance 1 - p of being missed. */
static void a_dot_takes_one_animal_out_of_reach(void **state)
{
    const double beta[] = {1, 0.4};
    caprecap_dataset *dotted = data_from("ch,freq\n111,9\n100,20\n1.1,10\n", NULL);
    caprecap_dataset *missed = data_from("ch,freq\n111,9\n100,20\n101,10\n", NULL);
    caprecap_model *models[] = {model_of(dotted, "cjs"), model_of(missed, "cjs")};

    (void)state;
    assert_close(loglik_at(models[1], beta, NULL), loglik_at(models[0], beta, NULL) + 10 * log(cr_logistic(-0.4)),
                 1e-13);
    caprecap_model_free(models[0]);
    caprecap_model_free(models[1]);
    caprecap_dataset_free(dotted);
    caprecap_dataset_free(missed);
}

static void without_recaptures_there_is_no_size(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n1000,5\n0100,4\n0010,6\n0001,3\n", NULL);
    caprecap_result *popan = fit_of(data, "popan");
    caprecap_result *cjs = fit_of(data, "cjs");

    (void)state;
    assert_int_equal(estimate_of(popan, "N_super", 0).status, CR_UNDEFINED);
    assert_contains(estimate_of(popan, "N", 2).reason, "no marked animal was recaptured");
    assert_int_equal(estimate_of(cjs, "phi", 1).status, CR_CONFOUNDED);
    caprecap_result_free(popan);
    caprecap_result_free(cjs);
    caprecap_dataset_free(data);
}

static void c_hat_scales_the_variances_alone(void **state)
{
    caprecap_dataset *data = data_from(SMALL, NULL);
    caprecap_result *plain = fit_of(data, "popan");
    caprecap_result *wide = fit_of(data, "popan --c-hat 4");
    const double loglik = caprecap_result_number(plain, "loglik");

    (void)state;
    assert_close(estimate_of(wide, "N", 3).se, 2 * estimate_of(plain, "N", 3).se, 1e-12);
    assert_near(caprecap_result_number(wide, "aicc"), caprecap_result_number(plain, "aicc"), 0);
    assert_close(caprecap_result_number(wide, "qaicc"), caprecap_result_number(plain, "aicc") + 1.5 * loglik, 1e-12);
    caprecap_result_free(plain);
    caprecap_result_free(wide);
    caprecap_dataset_free(data);
}

/* 46 were released at occasion 1, and 20 of them were caught at 2. */
static void residuals_are_those_of_the_m_array(void **state)
{
    caprecap_dataset *data = data_from(SMALL, NULL);
    caprecap_result *fit = fit_of(data, "cjs");
    const caprecap_table *table = caprecap_result_table(fit, "residuals");
    const double phi = estimate_of(fit, "phi", 1).value;
    const double p = estimate_of(fit, "p", 2).value;

    (void)state;
    assert_int_equal(caprecap_table_row_count(table), 10);
    assert_near(cr_get_number(table, "observed", 0), 20, 0);
    assert_close(cr_get_number(table, "residual", 0), (20 - 46 * phi * p) / sqrt(46 * phi * p * (1 - phi * p)), 1e-9);
    assert_close(cr_get_number(table, "expected", 1), 46 * phi * (1 - p) * phi * p, 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void refusals_name_the_cause(void **state)
{
    caprecap_dataset *data = varied_histories(1);
    caprecap_dataset *table = simulated("--size 300 --occasion-count 5 --phi 0.8 --p 0.5 --to m-array");

    (void)state;
    assert_fit_refused(data, "cjs --phi ~mas", CAPRECAP_ERROR_USAGE, "group, cohort, time, Time, age, Age");
    assert_fit_refused(data, "cjs --fix p[3]=0", CAPRECAP_ERROR_DATA, "impossible");
    assert_fit_refused(data, "popan --phi ~mass", CAPRECAP_ERROR_USAGE, "mass");
    assert_fit_refused(data, "popan --p ~flood", CAPRECAP_ERROR_DATA, "flood");
    assert_fit_refused(data, "popan --fix pent[2]=0.7;pent[3]=0.7", CAPRECAP_ERROR_USAGE, "add up");
    assert_fit_refused(table, "cjs --phi ~age", CAPRECAP_ERROR_DATA, "histories");
    assert_fit_refused(table, "cjs --phi ~group", CAPRECAP_ERROR_DATA, "no groups");
    caprecap_dataset_free(data);
    caprecap_dataset_free(table);
}

static void any_histories_give_numbers_or_reasons(void **state)
{
    static const char *const lines[] = {"cjs",   "cjs --phi ~age --p ~time",     "cjs --p ~Time --ci profile",
                                        "popan", "popan --pent ~time --p ~Time", "popan --ci bootstrap --resamples 20"};
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t trial = 0; trial < 300; trial++) {
        caprecap_dataset *data = random_histories(&random, 2 + trial % 5, trial % 7 == 0 ? 1e9 : 10);
        caprecap_result_free(sensible_fit_of(data, lines[trial % CR_COUNT(lines)]));
        caprecap_dataset_free(data);
    }
}

static void survives_failed_allocations(void **state)
{
    caprecap_dataset *varied = varied_histories(1);
    caprecap_dataset *small = data_from(SMALL, NULL);

    (void)state;
    assert_fit_survives_failed_allocations(varied, "cjs --phi ~sex+age --age-bins 0,1 --p ~rain --at rain=0,1");
    assert_fit_survives_failed_allocations(small, "popan --pent ~time --fix phi[2]=0.8");
    caprecap_dataset_free(varied);
    caprecap_dataset_free(small);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihood_matches_a_pass_over_each_history),
        cmocka_unit_test(dippers_match_the_published_fits),
        cmocka_unit_test(full_models_equal_jolly_seber),
        cmocka_unit_test(the_units_of_covariates_and_of_time_do_not_matter),
        cmocka_unit_test(hundreds_of_occasions_recover_the_truth),
        cmocka_unit_test(a_boundary_is_named_and_counted),
        cmocka_unit_test(an_occasion_not_sampled_is_a_longer_interval),
        cmocka_unit_test(a_dot_takes_one_animal_out_of_reach),
        cmocka_unit_test(without_recaptures_there_is_no_size),
        cmocka_unit_test(c_hat_scales_the_variances_alone),
        cmocka_unit_test(residuals_are_those_of_the_m_array),
        cmocka_unit_test(refusals_name_the_cause),
        cmocka_unit_test(any_histories_give_numbers_or_reasons),
        cmocka_unit_test(survives_failed_allocations),
    };

    return RUN_TESTS(tests);
}
