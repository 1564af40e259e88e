/* The search and the statuses, on small studies that are hard for them. */
#include "core/options.h"
#include "support/likelihood.h"

static caprecap_result *fit_fault(const char *file, const char *options, const char *line)
{
    caprecap_dataset *data = fault_data(file, options);
    caprecap_result *fit = fit_of(data, line);

    caprecap_dataset_free(data);
    return fit;
}

static void assert_same_in_unit(const char *file, const char *options, const char *in_unit, double interval,
                                const char *line)
{
    caprecap_result *plain = fit_fault(file, options, line);
    caprecap_result *other = fit_fault(file, in_unit, line);
    const caprecap_table *rows = caprecap_result_table(plain, "estimates");

    assert_near(caprecap_result_number(other, "loglik"), caprecap_result_number(plain, "loglik"), 1e-7);
    for (size_t row = 0; row < rows->rows; row++) {
        assert_string_equal(cr_get_text(caprecap_result_table(other, "estimates"), "status", row),
                            cr_get_text(rows, "status", row));
    }
    assert_near(pow(estimate_of(other, "phi", 2).value, interval), estimate_of(plain, "phi", 2).value, 1e-6);
    caprecap_result_free(plain);
    caprecap_result_free(other);
}

static void the_unit_of_time_does_not_matter(void **state)
{
    (void)state;
    assert_same_in_unit("sparse-age.csv", "--group-by g", "--group-by g --intervals 365,365,365", 365, "cjs --p ~Age");
    assert_same_in_unit("healthy-by-time.csv", NULL, "--intervals 0.08,0.08,0.08,0.08,0.08,0.08", 0.08,
                        "cjs --phi ~time");
}

/* The search is over an interval, and the caller's model per unit of time. */
static void coefficients_are_per_unit_of_time(void **state)
{
    caprecap_dataset *data = simulated("--size 3000 --occasion-count 6 --phi 0.8 --p 0.5 --intervals 1,0.5,2,3,1.5");
    caprecap_result *fit = fit_of(data, "cjs --phi ~time");
    caprecap_model *model = model_of(data, "cjs --phi ~time");
    const caprecap_table *covariance = caprecap_result_table(fit, "covariance");
    const double *best = caprecap_table_numbers(caprecap_result_table(fit, "coefficients"), "estimate");
    double moved[6] = {0};
    double gradient[6] = {0};

    (void)state;
    assert_int_equal(caprecap_model_size(model), CR_COUNT(moved));
    assert_near(loglik_at(model, best, NULL), caprecap_result_number(fit, "loglik"), 1e-9);
    for (size_t i = 0; i < CR_COUNT(moved); i++) { /* Along a column of the covariance, only that slope changes. */
        moved[i] = best[i] + 1e-3 * cr_get_number(covariance, "phi:time3", i);
    }
    loglik_at(model, moved, gradient);
    for (size_t i = 0; i < CR_COUNT(moved); i++) {
        assert_near(gradient[i], i == 2 ? -1e-3 : 0, 5e-5);
    }
    caprecap_model_free(model);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Nothing was caught on occasion 6, so only the product of the survivals around it is known. */
static void the_end_of_a_ridge_is_confounded(void **state)
{
    caprecap_result *fit = fit_fault("last-phi.csv", NULL, "cjs --phi ~time --p ~x+time");

    (void)state;
    assert_int_equal(estimate_of(fit, "phi", 3).status, CR_OK);
    assert_int_equal(estimate_of(fit, "phi", 4).status, CR_BOUNDARY);
    assert_int_equal(estimate_of(fit, "phi", 5).status, CR_CONFOUNDED);
    assert_int_equal(estimate_of(fit, "phi", 6).status, CR_CONFOUNDED);
    assert_int_equal(estimate_of(fit, "p", 6).status, CR_BOUNDARY);
    caprecap_result_free(fit);
}

static void without_recaptures_neither_survival_nor_capture_is_known(void **state)
{
    caprecap_dataset *data =
        data_from("ch,freq\n1000000,5\n0100000,4\n0010000,8\n0001000,6\n0000100,4\n0000010,6\n", NULL);

    (void)state;
    for (size_t i = 0; i < 2; i++) {
        caprecap_result *fit = fit_of(data, i == 0 ? "cjs" : "batch");
        assert_int_equal(estimate_of(fit, "phi", 2).status, CR_CONFOUNDED);
        assert_int_equal(estimate_of(fit, "p", 2).status, CR_CONFOUNDED);
        caprecap_result_free(fit);
    }
    caprecap_dataset_free(data);
}

static void labels_do_not_change_statuses(void **state)
{
    static const char line[] = "batch --phi ~group+time --p ~group+time";
    caprecap_result *fit = fit_fault("two-labels.csv", "--group-by g", line);
    caprecap_result *other = fit_fault("two-labels.csv", "--group-by g --levels g=B,A", line);

    (void)state;
    for (size_t j = 1; j < 7; j++) {
        assert_int_equal(estimate_in(fit, "phi", j, "A").status, estimate_in(other, "phi", j, "A").status);
        assert_int_equal(estimate_in(fit, "p", j + 1, "B").status, estimate_in(other, "p", j + 1, "B").status);
    }
    caprecap_result_free(fit);
    caprecap_result_free(other);
}

static void a_number_that_runs_away_is_undefined(void **state)
{
    caprecap_result *fit =
        fit_fault("popan-runaway.csv", "--intervals 30,30,30,30,30,30", "popan --phi ~time --p ~Time");

    (void)state;
    assert_int_equal(estimate_of(fit, "N_super", 0).status, CR_UNDEFINED);
    assert_int_equal(estimate_of(fit, "p", 1).status, CR_BOUNDARY);
    caprecap_result_free(fit);
}

static void fewer_animals_than_were_caught_is_warned_of(void **state)
{
    caprecap_result *poor = fit_fault("fewer-than-caught.csv", NULL, "popan");
    caprecap_result *rich = fit_fault("fewer-than-caught.csv", NULL, "popan --pent ~time");

    (void)state;
    assert_true(has_warning(poor, "fewer animals than were caught: N[2]"));
    assert_false(has_warning(rich, "fewer animals than were caught"));
    caprecap_result_free(poor);
    caprecap_result_free(rich);
}

typedef struct reports {
    int count;
    int cancel_at;
    double done;
} reports;

static int note_report(void *context, double done)
{
    reports *seen = context;

    assert_true(done >= seen->done && done <= 1 && seen->count < seen->cancel_at);
    seen->done = done;
    return ++seen->count == seen->cancel_at;
}

static caprecap_status fit_watched(const caprecap_dataset *data, const char *line, reports *seen)
{
    caprecap_options options = {.progress = note_report, .progress_context = seen};
    caprecap_result *fit = NULL;
    const char *method = NULL;

    assert_int_equal(cr_options_parse_fit(&options, line, &method, NULL), CAPRECAP_OK);
    const caprecap_status status = caprecap_fit(data, method, &options, &fit, NULL);
    caprecap_result_free(fit);
    cr_arena_free(&options.arena);
    return status;
}

/* Reports come with the work, so their number bounds it. */
static void counts_of_thousands_of_millions_are_little_work(void **state)
{
    caprecap_dataset *data = fault_data("billions.csv", "--group-by g");
    reports seen = {.cancel_at = 500};

    (void)state;
    assert_int_equal(fit_watched(data, "batch-popan --phi ~group --p ~group+time", &seen), CAPRECAP_OK);
    caprecap_dataset_free(data);
}

static void a_large_fit_reports_throughout_and_stops_at_any_report(void **state)
{
    static const char line[] = "cjs --phi ~time --p ~time --threads 1";
    caprecap_dataset *data = simulated("--size 20000 --occasion-count 70 --phi 0.8 --p 0.4 --to m-array");
    reports whole = {.cancel_at = 100000};

    (void)state;
    assert_int_equal(fit_watched(data, line, &whole), CAPRECAP_OK);
    assert_true(whole.count >= 10 && whole.done > 0.6);
    for (int fifth = 0; fifth <= 5; fifth++) {
        reports seen = {.cancel_at = 1 + (whole.count - 1) * fifth / 5};
        assert_int_equal(fit_watched(data, line, &seen), CAPRECAP_ERROR_CANCELLED);
    }
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_unit_of_time_does_not_matter),
        cmocka_unit_test(coefficients_are_per_unit_of_time),
        cmocka_unit_test(the_end_of_a_ridge_is_confounded),
        cmocka_unit_test(without_recaptures_neither_survival_nor_capture_is_known),
        cmocka_unit_test(labels_do_not_change_statuses),
        cmocka_unit_test(a_number_that_runs_away_is_undefined),
        cmocka_unit_test(fewer_animals_than_were_caught_is_warned_of),
        cmocka_unit_test(counts_of_thousands_of_millions_are_little_work),
        cmocka_unit_test(a_large_fit_reports_throughout_and_stops_at_any_report),
    };

    return RUN_TESTS(tests);
}
