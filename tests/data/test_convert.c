/* What each written form looks like, and what it says that it cannot hold. */
#include "core/memory.h"
#include "support/reading.h"

typedef struct conversion {
    caprecap_dataset *data;
    caprecap_options *options;
    caprecap_result *result;
} conversion;

static caprecap_status convert_once(void *context, caprecap_error **error)
{
    conversion *call = context;

    caprecap_result_free(call->result);
    return caprecap_convert(call->data, call->options, &call->result, error);
}

static void assert_written(const char *content, const char *data_options, const char *to, const char *expected,
                           const char *warning)
{
    conversion call = {data_from(content, data_options), options_from(to), NULL};

    assert_survives_failed_allocations(convert_once, &call, CAPRECAP_OK);
    assert_string_equal(caprecap_result_text(call.result, "text"), expected);
    assert_true(warning == NULL ? caprecap_result_warning(call.result, 0) == NULL : has_warning(call.result, warning));
    caprecap_result_free(call.result);
    caprecap_options_free(call.options);
    caprecap_dataset_free(call.data);
}

#define VOLES "ch,freq,sex,mass\n111,-1,f,2.5\n011,2,m,3\n"

static void histories_keep_their_groups_covariates_and_losses(void **state)
{
    (void)state;
    assert_written(VOLES, NULL, NULL, VOLES, NULL);
    assert_written(VOLES, "--intervals 1,0.5", "--to ch", VOLES, "--intervals 1,0.5");
    assert_written(VOLES, "--group-by sex", "--to inp",
                   "/* 3 occasions; read with --groups f,m --covariates mass */\n111 -1 0 2.5;\n011 0 2 3;\n",
                   "--groups f,m");
    assert_written("H: COV:x $COV:y,z\n11 1 2\n", NULL, "--to inp",
                   "/* 2 occasions; read with --factors y_z --covariates y_z,x */\n11 1 2 1;\n", "--factors y_z");
    assert_written("ch,x\n11,\"a b;*/\"\n10,\n", NULL, "--to inp",
                   "/* 2 occasions; read with --covariates x */\n11 1 a_b__/;\n10 1 NA;\n", "MARK itself");
}

static void a_table_warns_of_what_it_cannot_hold(void **state)
{
    (void)state;
    assert_written(VOLES, NULL, "--to m-array", "occasion,caught,released,m2,m3\n1,1,1,1,0\n2,3,3,,3\n3,3,2,,\n",
                   "sex, mass");
    assert_written(VOLES, NULL, "--to batch", "occasion,caught,released,r2,r3\n1,1,1,1,1\n2,3,2,,2\n3,3,0,,\n",
                   "loss of a recaptured");
    assert_written("ch\n1.\n11\n", "--intervals 2", "--to tally",
                   "occasion,time,caught,recaptured,released\n1,1,2,0,2\n2,3,1,1,1\n", "dots");
}

static void a_label_stays_text_and_reads_back(void **state)
{
    static const char guarded[] = "ch,freq,'@x\n11,1,'=1+1\n10,1,\"#a\"\n";

    (void)state;
    assert_written("ch,@x\n11,=1+1\n10,#a\n", NULL, NULL, guarded, NULL);
    assert_written(guarded, NULL, NULL, guarded, NULL);
    assert_written("group,catch,recaps\n=A1,4,0\n", NULL, NULL,
                   "group,occasion,caught,recaptured,released\n'=A1,1,4,0,4\n", NULL);
}

static void a_poorer_kind_does_not_make_a_richer_one(void **state)
{
    conversion call = {data_from("released,r2\n8,3\n0,\n", NULL), options_from("--to m-array"), NULL};
    caprecap_error *error = NULL;

    (void)state;
    assert_failed(convert_once(&call, &error), &error, CAPRECAP_ERROR_DATA, "a batch table|an m-array");
    assert_null(call.result);
    caprecap_options_free(call.options);
    caprecap_dataset_free(call.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(histories_keep_their_groups_covariates_and_losses),
        cmocka_unit_test(a_table_warns_of_what_it_cannot_hold),
        cmocka_unit_test(a_label_stays_text_and_reads_back),
        cmocka_unit_test(a_poorer_kind_does_not_make_a_richer_one),
    };
    return RUN_TESTS(tests);
}
