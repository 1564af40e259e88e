/* Data at a limit are read, and data past it are refused by name. */
#include <string.h>

#include "data/dataset.h"
#include "data/read/cells.h"
#include "support/reading.h"

/* The head, and then each number from 1 to `count` between two texts. */
static cr_text repeated(const char *head, const char *before, size_t count, const char *after)
{
    cr_text text = {0};

    cr_text_add(&text, head);
    for (size_t i = 1; i <= count; i++) {
        cr_text_printf(&text, "%s%zu%s", before, i, after);
    }
    return text;
}

static caprecap_dataset *read_and_free(cr_text text, const char *options)
{
    caprecap_dataset *data = data_from(cr_text_string(&text), options);

    cr_text_free(&text);
    return data;
}

static void expect_refusal(cr_text text, const char *options, const char *words)
{
    check_refusals(&(refusal){cr_text_string(&text), options, words}, 1, CAPRECAP_ERROR_DATA);
    cr_text_free(&text);
}

static void occasions_have_a_limit(void **state)
{
    caprecap_dataset *data = read_and_free(repeated("id,occasion\n", "a,", CR_MOST_OCCASIONS, "\n"), NULL);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_int_equal(data->histories[0].captures, CR_MOST_OCCASIONS);
    assert_ok(caprecap_describe(data, &result, &error), &error);
    assert_true(has_warning(result, "too large to show"));
    caprecap_result_free(result);
    caprecap_dataset_free(data);
    expect_refusal(repeated("id,occasion\n", "a,", CR_MOST_OCCASIONS + 1, "\n"), NULL, "5001 occasions|limit is 5000");
    expect_refusal(repeated("catch\n", "", CR_MOST_OCCASIONS + 1, "\n"), NULL, "limit is 5000");
    expect_refusal(repeated("ch\n", "", 20000, ""), NULL, "limit is 5000");
}

static void groups_have_a_limit(void **state)
{
    caprecap_dataset *data = read_and_free(repeated("ch,x\n", "11,", CR_MOST_GROUPS, "\n"), "--group-by x");

    (void)state;
    assert_int_equal(data->groups, CR_MOST_GROUPS);
    caprecap_dataset_free(data);
    expect_refusal(repeated("ch,x\n", "11,", CR_MOST_GROUPS + 1, "\n"), "--group-by x", "10001 groups|limit is 10000");
    expect_refusal(repeated("ch,x\n", "11,", 1000, "\n"), "--group-by x --ch-length 2001", "limit|product");
}

static void columns_and_bytes_have_a_limit(void **state)
{
    cr_text sparse = repeated("released,m2", ",x", 10000, "");

    (void)state;
    for (size_t i = 0; i < 4000; i++) {
        cr_text_add(&sparse, "\n1,1");
    }
    expect_refusal(sparse, NULL, "limit|almost empty");
    expect_refusal(repeated("ch", ",x", CR_MOST_COLUMNS, ""), NULL, "20001 columns|limit is 20000");
    assert_bytes_refused((refusal){"", NULL, "limit of 2000 MB"}, CR_MOST_BYTES + 1, CAPRECAP_ERROR_DATA);
}

static void counts_stay_exact(void **state)
{
    (void)state;
    expect_refusal(repeated("ch,freq,x\n", "11,1000000000000,", 5000, "\n"), NULL, "captures in all|limit");
}

static void a_line_may_be_long(void **state)
{
    cr_text text = repeated("ch,note\n11,", "", 200000, "");
    const size_t length = text.length - strlen("ch,note\n11,");
    caprecap_dataset *data = read_and_free(text, NULL);

    (void)state;
    assert_int_equal(strlen(data->covariates[0].levels[0]), length);
    caprecap_dataset_free(data);
}

static void a_level_for_every_animal_is_refused_only_in_a_formula(void **state)
{
    caprecap_dataset *data = read_and_free(repeated("ch,name\n", "111,n", 50000, "\n"), NULL);

    (void)state;
    assert_int_equal(data->covariates[0].level_count, 50000);
    assert_fit_refused(data, "cjs --phi ~name", CAPRECAP_ERROR_DATA,
                       "'name' is text with 50000 levels, past the limit");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(occasions_have_a_limit),
        cmocka_unit_test(groups_have_a_limit),
        cmocka_unit_test(columns_and_bytes_have_a_limit),
        cmocka_unit_test(counts_stay_exact),
        cmocka_unit_test(a_line_may_be_long),
        cmocka_unit_test(a_level_for_every_animal_is_refused_only_in_a_formula),
    };
    return RUN_TESTS(tests);
}
