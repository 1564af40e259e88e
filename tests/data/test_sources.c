/* Datasets from a path, from arrays and from a builder; and NULL wherever the interface takes a pointer. */
#include <stdio.h>
#include <stdlib.h>

#include "data/dataset.h"
#include "support/reading.h"

typedef struct arrays {
    const char *kind; /* NULL for histories, whose arrays are the captures, the frequencies and one covariate. */
    size_t occasions;
    const double *values[3];
    caprecap_options *options;
    caprecap_dataset *data;
} arrays;

static caprecap_status make_from_arrays(void *context, caprecap_error **error)
{
    arrays *call = context;
    const double *const *values = call->values;

    caprecap_dataset_free(call->data);
    return call->kind != NULL
               ? caprecap_dataset_from_counts(call->kind, call->occasions, values[0], values[1], values[2],
                                              call->options, &call->data, error)
               : caprecap_dataset_from_histories(2, call->occasions, values[0], values[1], values[2] != NULL, values[2],
                                                 call->options, &call->data, error);
}

static void assert_arrays_give(arrays call, const char *options, const char *expected)
{
    call.options = options_from(options);
    assert_survives_failed_allocations(make_from_arrays, &call, CAPRECAP_OK);
    assert_plain_form(call.data, expected);
    caprecap_dataset_free(call.data);
    caprecap_options_free(call.options);
}

static void assert_arrays_refused(arrays call, caprecap_status status, const char *words)
{
    caprecap_error *error = NULL;

    assert_failed(make_from_arrays(&call, &error), &error, status, words);
    assert_null(call.data);
}

static const double captures[] = {1, NAN, 1, 0, 1, 1};

static void histories_come_from_arrays(void **state)
{
    const double freq[] = {3, -2};
    const double mass[] = {1.0 / 3, NAN};
    const double like_pairs[] = {1, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 0};

    (void)state;
    assert_arrays_give((arrays){.occasions = 3, .values = {captures}}, NULL, "ch,freq 1.1,1 011,1");
    assert_arrays_give((arrays){.occasions = 3, .values = {captures, freq, mass}}, "--covariates mass --intervals 2,1",
                       "ch,freq,mass 1.1,3,0.3333333333333333 011,-2, --intervals 2,1");
    assert_arrays_give((arrays){.occasions = 6, .values = {like_pairs}}, NULL, "ch,freq 101100,1 100010,1 --from ch");
}

static void faulty_histories_are_refused_with_their_row(void **state)
{
    const double half[] = {1, 1, 1, 0.5};
    const double state_2[] = {1, 2, 1, 0};
    const double bad_freq[] = {1, INFINITY};

    (void)state;
    assert_arrays_refused((arrays){.occasions = 2, .values = {half}}, CAPRECAP_ERROR_DATA, "row 2|occasion 2 is 0.5");
    assert_arrays_refused((arrays){.occasions = 2, .values = {state_2}}, CAPRECAP_ERROR_DATA, "row 1|multistate");
    assert_arrays_refused((arrays){.occasions = 3, .values = {captures, bad_freq}}, CAPRECAP_ERROR_DATA,
                          "row 2|'freq'");
    assert_arrays_refused((arrays){.occasions = 3, .values = {captures, NULL, half}}, CAPRECAP_ERROR_USAGE,
                          "--covariates");
    assert_arrays_refused((arrays){.occasions = 0, .values = {captures}}, CAPRECAP_ERROR_DATA, "no occasions");
    assert_arrays_refused((arrays){.occasions = SIZE_MAX, .values = {captures}}, CAPRECAP_ERROR_DATA, "limit");
    assert_arrays_refused((arrays){.occasions = 3}, CAPRECAP_ERROR_USAGE, "'captures'");
}

static void tables_come_from_arrays(void **state)
{
    const double caught[] = {10, 8};
    const double released[] = {9, 5};
    const double cells[] = {0, 3, NAN, 0};
    const double too_many[] = {0, 10, 0, 0};

    (void)state;
    assert_arrays_give((arrays){.kind = "tally", .occasions = 2, .values = {caught, NULL, cells}}, NULL,
                       "occasion,caught,recaptured,released 1,10,0,10 2,8,3,8");
    assert_arrays_give((arrays){.kind = "m-array", .occasions = 2, .values = {caught, released, cells}}, NULL,
                       "occasion,caught,released,m2 1,10,9,3 2,8,5,");
    assert_arrays_give((arrays){.kind = "batch", .occasions = 2, .values = {NULL, released, cells}}, "--intervals 7",
                       "occasion,time,caught,released,r2 1,1,9,9,3 2,8,8,5,");
    assert_arrays_refused((arrays){.kind = "batch", .occasions = 2, .values = {NULL, released, too_many}},
                          CAPRECAP_ERROR_DATA, "row 1|than released");
    assert_arrays_refused((arrays){.kind = "batch", .occasions = 2, .values = {caught, released}}, CAPRECAP_ERROR_USAGE,
                          "'recaptured'");
    assert_arrays_refused((arrays){.kind = "tally", .occasions = 2}, CAPRECAP_ERROR_USAGE, "'caught'");
    assert_arrays_refused((arrays){.kind = "log", .occasions = 2}, CAPRECAP_ERROR_USAGE, "'log'");
}

static const char *const columns[] = {"tag", "year", "note"};
static const char *const rows[][3] = {
    {" a ", "2001", NULL}, {"b", "2002", "K\xF6ln"}, {"a", "2002", "x,y"}, {NULL, "2003", NULL}};

#define BUILT "ch,freq,note 11,1,\"x,y\" 01,1,K\xC3\xB6ln"

/* A row that fails is added again, which shows that the failure left the builder as it was. */
static caprecap_status build_once(void *context, caprecap_error **error)
{
    caprecap_dataset **data = context;
    caprecap_builder *builder = NULL;

    caprecap_status status = caprecap_builder_new(3, columns, &builder, error);
    for (size_t r = 0; builder != NULL && r < 3; r++) {
        if (caprecap_builder_add(builder, rows[r], error) != CAPRECAP_OK) {
            status = CAPRECAP_ERROR_MEMORY;
            assert_int_equal(caprecap_builder_add(builder, rows[r], NULL), CAPRECAP_OK);
        }
    }
    if (builder != NULL) {
        caprecap_dataset_free(*data);
        const caprecap_status made = caprecap_dataset_from_builder(builder, NULL, data, error);
        if (status != CAPRECAP_OK) {
            assert_plain_form(*data, BUILT);
        }
        status = status != CAPRECAP_OK ? status : made;
    }
    caprecap_builder_free(builder);
    return status;
}

static void a_builder_reads_rows_as_a_file_would(void **state)
{
    caprecap_dataset *data = NULL;

    (void)state;
    assert_survives_failed_allocations(build_once, &data, CAPRECAP_OK);
    assert_plain_form(data, BUILT);
    caprecap_dataset_free(data);
}

static void a_builder_takes_more_rows_and_counts_them_from_1(void **state)
{
    caprecap_builder *builder = NULL;
    caprecap_dataset *data = NULL;
    caprecap_dataset *later = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_builder_new(3, columns, &builder, &error), &error);
    assert_failed(caprecap_dataset_from_builder(builder, NULL, &data, &error), &error, CAPRECAP_ERROR_DATA, "no rows");
    for (size_t r = 0; r < 3; r++) {
        assert_ok(caprecap_builder_add(builder, rows[r], &error), &error);
    }
    assert_ok(caprecap_dataset_from_builder(builder, NULL, &data, &error), &error);
    assert_ok(caprecap_builder_add(builder, rows[3], &error), &error);
    assert_failed(caprecap_dataset_from_builder(builder, NULL, &later, &error), &error, CAPRECAP_ERROR_DATA,
                  "row 4|'tag'");
    caprecap_builder_free(builder);
    assert_plain_form(data, BUILT);
    caprecap_dataset_free(data);
}

static caprecap_status read_example(void *context, caprecap_error **error)
{
    const char *root = getenv("CAPRECAP_ROOT");
    caprecap_dataset *data = NULL;
    char path[4096];

    snprintf(path, sizeof path, "%s/examples/data/field-log.csv", root == NULL ? "." : root);
    const caprecap_status status = caprecap_dataset_read(path, context, &data, error);
    assert_int_equal(caprecap_dataset_occasion_count(data), status == CAPRECAP_OK ? 8 : 0);
    caprecap_dataset_free(data);
    return status;
}

static void a_path_is_read_or_refused(void **state)
{
    caprecap_options *options = options_from("--by month");
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_survives_failed_allocations(read_example, options, CAPRECAP_OK);
    assert_failed(caprecap_dataset_read("no-such.csv", NULL, &data, &error), &error, CAPRECAP_ERROR_IO, "no-such.csv");
    assert_failed(caprecap_dataset_read(".", NULL, &data, &error), &error, CAPRECAP_ERROR_IO, "'.'");
    caprecap_options_free(options);
}

static void null_is_an_error_and_no_crash(void **state)
{
    caprecap_dataset *source = data_from("ch\n11\n", NULL);
    caprecap_dataset *data = source;
    caprecap_builder *builder = NULL;
    caprecap_builder *none = NULL;
    caprecap_result *result = NULL;

    (void)state;
    assert_int_equal(caprecap_builder_new(3, columns, &builder, NULL), CAPRECAP_OK);
    const caprecap_status statuses[] = {
        caprecap_dataset_read(NULL, NULL, &data, NULL),
        caprecap_dataset_read("x", NULL, NULL, NULL),
        caprecap_dataset_from_bytes(NULL, 1, NULL, NULL, &data, NULL),
        caprecap_dataset_from_bytes("x", 1, NULL, NULL, NULL, NULL),
        caprecap_dataset_from_histories(2, 3, captures, NULL, 1, NULL, NULL, &data, NULL),
        caprecap_dataset_from_histories(2, 3, captures, NULL, 0, NULL, NULL, NULL, NULL),
        caprecap_dataset_from_counts(NULL, 2, captures, NULL, NULL, NULL, &data, NULL),
        caprecap_dataset_from_counts("tally", 2, captures, NULL, NULL, NULL, NULL, NULL),
        caprecap_dataset_derive(NULL, NULL, &data, NULL),
        caprecap_dataset_derive(source, NULL, NULL, NULL),
        caprecap_builder_new(3, columns, NULL, NULL),
        caprecap_builder_new(3, NULL, &none, NULL),
        caprecap_builder_new(0, columns, &none, NULL),
        caprecap_builder_new(3, rows[0], &none, NULL),
        caprecap_builder_add(NULL, rows[0], NULL),
        caprecap_builder_add(builder, NULL, NULL),
        caprecap_dataset_from_builder(NULL, NULL, &data, NULL),
        caprecap_dataset_from_builder(builder, NULL, NULL, NULL),
        caprecap_convert(NULL, NULL, &result, NULL),
        caprecap_convert(source, NULL, NULL, NULL),
        caprecap_describe(NULL, &result, NULL),
        caprecap_describe(source, NULL, NULL),
    };
    for (size_t i = 0; i < CR_COUNT(statuses); i++) {
        assert_int_equal(statuses[i], CAPRECAP_ERROR_USAGE);
    }
    assert_true(data == NULL && none == NULL && result == NULL);
    assert_int_equal(caprecap_dataset_from_bytes(NULL, 0, NULL, NULL, &data, NULL), CAPRECAP_ERROR_DATA);
    assert_null(caprecap_dataset_kind(NULL));
    assert_false(caprecap_is_data_option(NULL));
    caprecap_builder_free(NULL);
    caprecap_builder_free(builder);
    caprecap_dataset_free(source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(histories_come_from_arrays),
        cmocka_unit_test(faulty_histories_are_refused_with_their_row),
        cmocka_unit_test(tables_come_from_arrays),
        cmocka_unit_test(a_builder_reads_rows_as_a_file_would),
        cmocka_unit_test(a_builder_takes_more_rows_and_counts_them_from_1),
        cmocka_unit_test(a_path_is_read_or_refused),
        cmocka_unit_test(null_is_an_error_and_no_crash),
    };
    return RUN_TESTS(tests);
}
