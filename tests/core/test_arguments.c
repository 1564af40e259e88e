/* The rule of the header: a NULL or out-of-range argument is an error, never a crash, and what was to be made is NULL.
 */
#include <string.h>

#include "support/support.h"

/* Good arguments, and the outputs of the call under test. */
static caprecap_dataset *data;
static caprecap_result *fit;
static caprecap_error *error;
static struct {
    caprecap_dataset *data;
    caprecap_result *result;
    caprecap_builder *builder;
    caprecap_model *model;
    char *text;
} out;

/* REFUSED_MAKING() first gives the output a value that the call must clear. */
#define REFUSED(call) check_refused(call, NULL, __LINE__)
#define REFUSED_MAKING(field, call) (out.field = (void *)&out, check_refused(call, &out.field, __LINE__))

static void check_refused(caprecap_status status, const void *output, int line)
{
    const void *made = NULL;

    if (output != NULL) {
        memcpy(&made, output, sizeof made);
    }
    if ((status != CAPRECAP_ERROR_USAGE && status != CAPRECAP_ERROR_DATA) || caprecap_error_status(error) != status ||
        made != NULL) {
        fail_msg("line %d: status %d, %s", line, (int)status, made != NULL ? "and the output is not NULL" : "");
    }
    caprecap_error_free(error);
    error = NULL;
}

static void start(void)
{
    data = data_from("ch,freq\n111,9\n110,8\n101,7\n100,20\n011,6\n010,15\n", NULL);
    fit = fit_of(data, "cjs");
}

static void finish(void)
{
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void options_refuse_null(void **state)
{
    caprecap_options *options = options_from(NULL);

    (void)state;
    REFUSED(caprecap_options_new(NULL, &error));
    REFUSED(caprecap_options_set(NULL, "seed", "1", &error));
    REFUSED(caprecap_options_set(options, NULL, "1", &error));
    REFUSED(caprecap_options_set_number(NULL, "seed", 1, &error));
    REFUSED(caprecap_options_set_number(options, NULL, NAN, &error));
    REFUSED(caprecap_options_set_number(options, "seed", INFINITY, &error));
    REFUSED(caprecap_options_parse(NULL, "", &error));
    REFUSED(caprecap_options_parse(options, NULL, &error));
    caprecap_options_free(options);
}

static void datasets_refuse_null_and_impossible_sizes(void **state)
{
    static const double ones[] = {1, 1, 1, 1};
    static const double none[] = {0, 0, 0, 0};

    (void)state;
    start();
    REFUSED_MAKING(data, caprecap_dataset_read(NULL, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_read("voles.csv", NULL, NULL, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_bytes(NULL, 6, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_bytes("ch\n11\n", 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_bytes("ch\n11\n", SIZE_MAX, NULL, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_from_bytes("ch\n11\n", 6, NULL, NULL, NULL, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(2, 2, NULL, NULL, 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(2, 2, ones, NULL, 1, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(0, 2, ones, NULL, 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(2, 0, ones, NULL, 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(SIZE_MAX, 2, ones, NULL, 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(2, SIZE_MAX, ones, NULL, 0, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_histories(2, 2, ones, NULL, SIZE_MAX, ones, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_from_histories(2, 2, ones, NULL, 0, NULL, NULL, NULL, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts(NULL, 2, ones, ones, none, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("histories", 2, ones, ones, none, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("tally", 2, NULL, ones, none, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("batch", 2, ones, NULL, none, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("batch", 2, ones, ones, NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("batch", 0, ones, ones, none, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_counts("batch", SIZE_MAX, ones, ones, none, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_from_counts("tally", 2, ones, ones, none, NULL, NULL, &error));
    REFUSED_MAKING(data, caprecap_dataset_derive(NULL, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_derive(data, NULL, NULL, &error));
    finish();
}

static void builders_refuse_null_and_impossible_sizes(void **state)
{
    static const char *const columns[] = {"ch", NULL};
    caprecap_builder *builder = NULL;

    (void)state;
    REFUSED_MAKING(builder, caprecap_builder_new(1, NULL, &out.builder, &error));
    REFUSED_MAKING(builder, caprecap_builder_new(0, columns, &out.builder, &error));
    REFUSED_MAKING(builder, caprecap_builder_new(2, columns, &out.builder, &error));
    REFUSED_MAKING(builder, caprecap_builder_new(SIZE_MAX, columns, &out.builder, &error));
    REFUSED(caprecap_builder_new(1, columns, NULL, &error));
    assert_ok(caprecap_builder_new(1, columns, &builder, &error), &error);
    REFUSED(caprecap_builder_add(NULL, columns, &error));
    REFUSED(caprecap_builder_add(builder, NULL, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_builder(NULL, NULL, &out.data, &error));
    REFUSED_MAKING(data, caprecap_dataset_from_builder(builder, NULL, &out.data, &error));
    REFUSED(caprecap_dataset_from_builder(builder, NULL, NULL, &error));
    caprecap_builder_free(builder);
}

static void analyses_refuse_null(void **state)
{
    caprecap_options *family = options_from("--family cjs");

    (void)state;
    start();
    const caprecap_result *const fits[] = {fit, NULL};
    REFUSED_MAKING(result, caprecap_fit(NULL, "cjs", NULL, &out.result, &error));
    REFUSED_MAKING(result, caprecap_fit(data, NULL, NULL, &out.result, &error));
    REFUSED(caprecap_fit(data, "cjs", NULL, NULL, &error));
    REFUSED_MAKING(result, caprecap_compare(NULL, family, &out.result, &error));
    REFUSED_MAKING(result, caprecap_compare(data, NULL, &out.result, &error));
    REFUSED(caprecap_compare(data, family, NULL, &error));
    REFUSED_MAKING(result, caprecap_compare_fits(1, NULL, &out.result, &error));
    REFUSED_MAKING(result, caprecap_compare_fits(0, fits, &out.result, &error));
    REFUSED_MAKING(result, caprecap_compare_fits(2, fits, &out.result, &error));
    REFUSED(caprecap_compare_fits(1, fits, NULL, &error));
    REFUSED_MAKING(result, caprecap_describe(NULL, &out.result, &error));
    REFUSED(caprecap_describe(data, NULL, &error));
    REFUSED_MAKING(result, caprecap_convert(NULL, NULL, &out.result, &error));
    REFUSED(caprecap_convert(data, NULL, NULL, &error));
    REFUSED_MAKING(result, caprecap_methods("", &out.result, &error));
    REFUSED(caprecap_methods(NULL, NULL, &error));
    finish();
    caprecap_options_free(family);
}

static void simulations_refuse_null_and_results_of_another_kind(void **state)
{
    caprecap_options *scenario = options_from("--size 50 --occasion-count 3 --phi 0.8 --p 0.5");

    (void)state;
    start();
    const caprecap_result *const parts[] = {fit, NULL};
    REFUSED_MAKING(data, caprecap_simulate(NULL, &out.data, NULL, &error));
    REFUSED_MAKING(result, caprecap_simulate(scenario, NULL, &out.result, &error));
    REFUSED_MAKING(result, caprecap_study(NULL, 0, NULL, &out.result, &error));
    REFUSED_MAKING(result, caprecap_study(NULL, 9, scenario, &out.result, &error));
    REFUSED(caprecap_study(NULL, 0, scenario, NULL, &error));
    REFUSED_MAKING(result, caprecap_study_merge(1, NULL, &out.result, &error));
    REFUSED_MAKING(result, caprecap_study_merge(0, parts, &out.result, &error));
    REFUSED_MAKING(result, caprecap_study_merge(1, parts, &out.result, &error));
    REFUSED_MAKING(result, caprecap_study_merge(1, parts + 1, &out.result, &error));
    REFUSED(caprecap_study_merge(1, parts, NULL, &error));
    REFUSED_MAKING(result, caprecap_design(NULL, &out.result, &error));
    REFUSED(caprecap_design(scenario, NULL, &error));
    finish();
    caprecap_options_free(scenario);
}

static void outputs_refuse_null(void **state)
{
    (void)state;
    start();
    REFUSED(caprecap_result_estimate(NULL, "phi", 1, NULL, NULL, NULL, NULL, NULL, &error));
    REFUSED(caprecap_result_estimate_by(NULL, "phi", 0, NULL, NULL, NULL, NULL, NULL, NULL, &error));
    REFUSED(caprecap_result_estimate_by(fit, "phi", 1, NULL, NULL, NULL, NULL, NULL, NULL, &error));
    REFUSED(caprecap_result_estimate(fit, NULL, 1, NULL, NULL, NULL, NULL, NULL, &error));
    REFUSED_MAKING(text, caprecap_result_to_text(NULL, &out.text, &error));
    REFUSED(caprecap_result_to_text(fit, NULL, &error));
    REFUSED_MAKING(text, caprecap_result_to_json(NULL, &out.text, &error));
    REFUSED(caprecap_result_to_json(fit, NULL, &error));
    REFUSED_MAKING(result, caprecap_result_from_json(NULL, &out.result, &error));
    REFUSED(caprecap_result_from_json("{}", NULL, &error));
    REFUSED_MAKING(text, caprecap_result_to_csv(NULL, "estimates", &out.text, &error));
    REFUSED_MAKING(text, caprecap_result_to_csv(fit, NULL, &out.text, &error));
    REFUSED(caprecap_result_to_csv(fit, "estimates", NULL, &error));
    REFUSED_MAKING(text, caprecap_result_to_svg(NULL, NULL, &out.text, &error));
    REFUSED_MAKING(text, caprecap_result_to_svg(fit, "", &out.text, &error));
    REFUSED(caprecap_result_to_svg(fit, NULL, NULL, &error));
    REFUSED_MAKING(text, caprecap_result_to_html(NULL, NULL, &out.text, &error));
    REFUSED(caprecap_result_to_html(fit, NULL, NULL, &error));
    REFUSED(caprecap_text_save(NULL, "", NULL, &error));
    REFUSED(caprecap_text_save("", NULL, NULL, &error));
    finish();
}

static void models_refuse_null_and_coefficients_that_are_no_numbers(void **state)
{
    caprecap_model *model = NULL;
    double loglik = 0;

    (void)state;
    start();
    REFUSED_MAKING(model, caprecap_model_new(NULL, "cjs", NULL, &out.model, &error));
    REFUSED_MAKING(model, caprecap_model_new(data, NULL, NULL, &out.model, &error));
    REFUSED_MAKING(model, caprecap_model_new(data, "jolly-seber", NULL, &out.model, &error));
    REFUSED(caprecap_model_new(data, "cjs", NULL, NULL, &error));
    assert_ok(caprecap_model_new(data, "cjs", NULL, &model, &error), &error);
    REFUSED(caprecap_model_loglik(NULL, caprecap_model_start(model), &loglik, NULL, &error));
    REFUSED(caprecap_model_loglik(model, NULL, &loglik, NULL, &error));
    REFUSED(caprecap_model_loglik(model, caprecap_model_start(model), NULL, NULL, &error));
    REFUSED(caprecap_model_loglik(model, (double[]){0, NAN}, &loglik, NULL, &error));
    assert_true(caprecap_model_name(model, 2) == NULL && caprecap_model_name(model, SIZE_MAX) == NULL);
    caprecap_model_free(model);
    finish();
}

static void functions_without_a_status_give_nothing(void **state)
{
    (void)state;
    start();
    const caprecap_table *table = caprecap_result_table(fit, "estimates");
    const void *const pointers[] = {
        caprecap_error_message(NULL),         caprecap_dataset_kind(NULL),
        caprecap_result_text(NULL, "method"), caprecap_result_text(fit, NULL),
        caprecap_result_table(NULL, "info"),  caprecap_result_table(fit, NULL),
        caprecap_result_table_name(NULL, 0),  caprecap_result_table_name(fit, SIZE_MAX),
        caprecap_result_warning(NULL, 0),     caprecap_result_warning(fit, SIZE_MAX),
        caprecap_result_plot_name(NULL, 0),   caprecap_result_plot_name(fit, SIZE_MAX),
        caprecap_table_column_name(NULL, 0),  caprecap_table_column_name(table, SIZE_MAX),
        caprecap_table_numbers(NULL, "se"),   caprecap_table_numbers(table, NULL),
        caprecap_table_texts(NULL, "name"),   caprecap_table_texts(table, NULL),
        caprecap_model_name(NULL, 0),         caprecap_model_start(NULL),
    };
    for (size_t i = 0; i < CR_COUNT(pointers); i++) {
        assert_null(pointers[i]);
    }
    assert_true(isnan(caprecap_result_number(NULL, "loglik")) && isnan(caprecap_result_number(fit, NULL)));
    assert_true(caprecap_error_status(NULL) == CAPRECAP_OK && caprecap_is_data_option(NULL) == 0);
    assert_true(caprecap_dataset_occasion_count(NULL) == 0 && caprecap_model_size(NULL) == 0);
    assert_true(caprecap_table_row_count(NULL) == 0 && caprecap_table_column_type(NULL, "se") == CAPRECAP_TYPE_NONE);
    assert_int_equal(caprecap_table_column_type(table, NULL), CAPRECAP_TYPE_NONE);
    caprecap_options_set_progress(NULL, NULL, NULL);
    caprecap_error_free(NULL);
    caprecap_options_free(NULL);
    caprecap_dataset_free(NULL);
    caprecap_builder_free(NULL);
    caprecap_result_free(NULL);
    caprecap_text_free(NULL);
    caprecap_model_free(NULL);
    finish();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_refuse_null),
        cmocka_unit_test(datasets_refuse_null_and_impossible_sizes),
        cmocka_unit_test(builders_refuse_null_and_impossible_sizes),
        cmocka_unit_test(analyses_refuse_null),
        cmocka_unit_test(simulations_refuse_null_and_results_of_another_kind),
        cmocka_unit_test(outputs_refuse_null),
        cmocka_unit_test(models_refuse_null_and_coefficients_that_are_no_numbers),
        cmocka_unit_test(functions_without_a_status_give_nothing),
    };
    return RUN_TESTS(tests);
}
