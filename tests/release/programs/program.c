/* A program as it was written for release 1.0, which calls each of its functions. It must keep its values, so change
 * it only by adding. */
#include <caprecap/caprecap.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static caprecap_error *error;

static void check(caprecap_status status)
{
    if (status != CAPRECAP_OK) {
        fprintf(stderr, "%s\n", caprecap_error_message(error));
        exit(EXIT_FAILURE);
    }
}

/* Options that last until the next call. NULL frees them. */
static caprecap_options *options_of(const char *line)
{
    static caprecap_options *options;

    caprecap_options_free(options);
    options = NULL;
    if (line != NULL) {
        check(caprecap_options_new(&options, &error));
        check(caprecap_options_parse(options, line, &error));
    }
    return options;
}

static void print_column(const caprecap_result *result, const char *name, const char *column, size_t most)
{
    const caprecap_table *table = caprecap_result_table(result, name);

    for (size_t row = 0; row < caprecap_table_row_count(table) && row < most; row++) {
        if (caprecap_table_column_type(table, column) == CAPRECAP_TYPE_TEXT) {
            printf("%s %s\n", column, caprecap_table_texts(table, column)[row]);
        } else {
            printf("%s %#.10g\n", column, caprecap_table_numbers(table, column)[row]);
        }
    }
}

static void print_estimate(const caprecap_result *result, const char *name, size_t occasion, const char *group)
{
    double x[4];

    check(caprecap_result_estimate(result, name, occasion, group, &x[0], &x[1], &x[2], &x[3], &error));
    printf("%s %s %#.10g %#.10g %#.10g %#.10g\n", caprecap_result_text(result, "method"), name, x[0], x[1], x[2], x[3]);
}

/* Frees the data. */
static void print_fit(caprecap_dataset *data, const char *method, const char *line, const char *name, size_t occasion)
{
    caprecap_result *fit = NULL;

    check(caprecap_fit(data, method, options_of(line), &fit, &error));
    print_estimate(fit, name, occasion, NULL);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void print_whether_holds(char *text, const char *part)
{
    printf("%s %d\n", part, strstr(text, part) != NULL);
    caprecap_text_free(text);
}

static void make_datasets(void)
{
    static const double captures[] = {1, 1, 0, 1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0, 1, 1, 1};
    static const double freq[] = {20, 12, 25, 40, -30, 14};
    static const double mass[] = {20, 22, 19, 18, 25, 23};
    static const double caught[] = {40, 52, 47};
    static const double recaptured[] = {0, 9, 16};
    static const char *const columns[] = {"tag", "occasion"};
    static const char *const rows[][2] = {{"a", "1"}, {"b", "1"}, {"c", "1"}, {"a", "2"}, {"d", "2"}, {"b", "2"}};
    static const char bytes[] = "caught\n188\n95\n51\n";
    caprecap_builder *builder = NULL;
    caprecap_dataset *data = NULL;

    check(
        caprecap_dataset_from_histories(6, 3, captures, freq, 1, mass, options_of("--covariates mass"), &data, &error));
    print_fit(data, "cjs", "--p ~mass", "phi", 1);
    check(caprecap_dataset_from_counts("tally", 3, caught, NULL, recaptured, NULL, &data, &error));
    print_fit(data, "closed", "--model Mt", "N", 0);
    check(caprecap_dataset_from_bytes(bytes, sizeof bytes - 1, "passes", NULL, &data, &error));
    print_fit(data, "removal", "", "N", 0);
    check(caprecap_builder_new(2, columns, &builder, &error));
    for (size_t row = 0; row < sizeof rows / sizeof *rows; row++) {
        check(caprecap_builder_add(builder, rows[row], &error));
    }
    check(caprecap_dataset_from_builder(builder, NULL, &data, &error));
    caprecap_builder_free(builder);
    print_fit(data, "chapman", "", "N", 0);
    print_fit(NULL, "petersen", "--marked 200 --caught 150 --recaptured 40", "N", 0);
}

static void write_out(const caprecap_result *fit)
{
    caprecap_result *again = NULL;
    char *text = NULL;

    printf("%s %s %s %d\n", caprecap_result_table_name(fit, 0), caprecap_result_plot_name(fit, 0),
           caprecap_table_column_name(caprecap_result_table(fit, "estimates"), 3),
           caprecap_result_warning(fit, 99) == NULL);
    check(caprecap_result_to_text(fit, &text, &error));
    print_whether_holds(text, "phi");
    check(caprecap_result_to_csv(fit, "estimates", &text, &error));
    print_whether_holds(text, "name,occasion,group,estimate,se,lower,upper,status,reason");
    check(caprecap_result_to_svg(fit, NULL, &text, &error));
    print_whether_holds(text, "<svg");
    check(caprecap_result_to_html(fit, "a command", &text, &error));
    print_whether_holds(text, "a command");
    check(caprecap_result_to_json(fit, &text, &error));
    check(caprecap_text_save(text, "c.json", "field-log.csv", &error));
    check(caprecap_result_from_json(text, &again, &error));
    caprecap_text_free(text);
    print_estimate(again, "phi", 2, "male");
    caprecap_result_free(again);
}

static void fit_and_compare(const caprecap_dataset *data)
{
    caprecap_options *options = options_of("--ci profile");
    caprecap_result *fits[2] = {NULL, NULL};
    caprecap_result *result = NULL;

    check(caprecap_options_set_number(options, "c-hat", 1.5, &error));
    check(caprecap_fit(data, "cjs", options, &fits[0], &error));
    check(caprecap_options_set(options, "phi", "~group+mass", &error));
    check(caprecap_fit(data, "cjs", options, &fits[1], &error));
    printf("%#.10g %#.10g\n", caprecap_result_number(fits[1], "loglik"), caprecap_result_number(fits[1], "qaicc"));
    print_column(fits[1], "coefficients", "name", 4);
    write_out(fits[1]);
    check(caprecap_compare_fits(2, (const caprecap_result *const *)fits, &result, &error));
    print_column(result, "models", "weight", 2);
    caprecap_result_free(result);
    caprecap_result_free(fits[0]);
    caprecap_result_free(fits[1]);

    check(caprecap_compare(data, options_of("--fit popan --fit 'popan --p ~group'"), &result, &error));
    print_estimate(result, "N_super", 0, "female");
    caprecap_result_free(result);
    check(caprecap_describe(data, &result, &error));
    print_column(result, "m_array", "released", 7);
    caprecap_result_free(result);
    check(caprecap_convert(data, options_of("--to tally"), &result, &error));
    printf("%s", caprecap_result_text(result, "text"));
    caprecap_result_free(result);
    check(caprecap_methods(NULL, &result, &error));
    print_column(result, "methods", "name", 3);
    caprecap_result_free(result);
}

static void evaluate(const caprecap_dataset *data, const char *method)
{
    static const double point[] = {1, 0.1, -0.5, 0.2, -1, 4, 4.5};
    double gradient[sizeof point / sizeof *point];
    caprecap_model *model = NULL;
    double loglik = 0;

    check(caprecap_model_new(data, method, options_of("--p ~Time"), &model, &error));
    if (caprecap_model_size(model) > sizeof point / sizeof *point || caprecap_model_start(model) == NULL) {
        exit(EXIT_FAILURE);
    }
    check(caprecap_model_loglik(model, point, &loglik, gradient, &error));
    printf("%s %#.10g\n", method, loglik);
    for (size_t i = 0; i < caprecap_model_size(model); i++) {
        printf("%s %#.10g\n", caprecap_model_name(model, i), gradient[i]);
    }
    caprecap_model_free(model);
}

#define SCENARIO "--size 500 --occasion-count 5 --phi 0.8 "

static void simulate(void)
{
    static const char scenarios[] = "p\n0.4\n0.6\n";
    caprecap_dataset *data = NULL;
    caprecap_result *parts[2] = {NULL, NULL};
    caprecap_result *result = NULL;

    check(caprecap_simulate(options_of(SCENARIO "--p 0.4 --seed 2"), &data, &result, &error));
    print_column(result, "truth", "N", 5);
    caprecap_result_free(result);
    print_fit(data, "batch", "", "N", 3);
    for (int i = 0; i < 2; i++) {
        caprecap_options *options = options_of(SCENARIO "--fit cjs --replicates 3");

        check(caprecap_options_set_number(options, "first-replicate", 1 + 3 * i, &error));
        check(caprecap_study(scenarios, sizeof scenarios - 1, options, &parts[i], &error));
    }
    check(caprecap_study_merge(2, (const caprecap_result *const *)parts, &result, &error));
    print_column(result, "summary", "mean", 16);
    caprecap_result_free(result);
    caprecap_result_free(parts[0]);
    caprecap_result_free(parts[1]);
    check(caprecap_design(options_of(SCENARIO "--fit cjs --target phi[1] --cv 0.06 --replicates 10"), &result, &error));
    printf("design %#.10g\n", caprecap_result_number(result, "value"));
    caprecap_result_free(result);
}

static int cancel(void *context, double done)
{
    (void)context;
    (void)done;
    return 1;
}

static void print_failure(caprecap_status status)
{
    printf("failure %d %d\n", (int)status, (int)caprecap_error_status(error));
    caprecap_error_free(error);
    error = NULL;
}

static void fail(const caprecap_dataset *data)
{
    caprecap_options *options = options_of("--ci bootstrap --resamples 100000 --threads 1");
    caprecap_dataset *none = NULL;
    caprecap_result *fit = NULL;

    caprecap_options_set_progress(options, cancel, NULL);
    print_failure(caprecap_fit(data, "cjs", options, &fit, &error));
    print_failure(caprecap_fit(data, "cjz", NULL, &fit, &error));
    print_failure(caprecap_fit(data, "petersen", NULL, &fit, &error));
    print_failure(caprecap_dataset_read("missing.csv", NULL, &none, &error));
}

int main(void)
{
    caprecap_dataset *whole = NULL;
    caprecap_dataset *data = NULL;

    printf("%.2s %d %d\n", caprecap_version(), caprecap_is_data_option("intervals"), caprecap_is_data_option("phi"));
    check(caprecap_dataset_read("field-log.csv", options_of("--by month"), &whole, &error));
    check(caprecap_dataset_derive(whole, options_of("--group-by sex --intervals 1,1,2,1,1,1,1"), &data, &error));
    caprecap_dataset_free(whole);
    printf("%s %zu\n", caprecap_dataset_kind(data), caprecap_dataset_occasion_count(data));
    make_datasets();
    fit_and_compare(data);
    evaluate(data, "cjs");
    evaluate(data, "popan");
    evaluate(data, "batch");
    simulate();
    fail(data);
    caprecap_dataset_free(data);
    options_of(NULL);
    return EXIT_SUCCESS;
}
