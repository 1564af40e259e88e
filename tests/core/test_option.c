#include "core/option.h"

#include "core/result.h"
#include "support/support.h"

static const cr_option model = {.name = "model", .type = CR_OPTION_CHOICE, .value = "Mtb|Mt|M0", .fallback = "M0"};
static const cr_option level = {.name = "level", .type = CR_OPTION_NUMBER, .least = 0.5, .most = 0.99};
static const cr_option burn_in = {.name = "burn-in", .type = CR_OPTION_INTEGER, .fallback = "20", .most = 1e7};
static const cr_option where = {.name = "where", .type = CR_OPTION_TEXT, .repeatable = true};
static const cr_option intervals = {.name = "intervals", .type = CR_OPTION_TEXT};
static const cr_option *const known[] = {&model, &level, &burn_in, &where, NULL};
static const cr_option *const elsewhere[] = {&intervals, NULL};

static void the_last_value_counts_or_else_the_default(void **state)
{
    caprecap_options *options = options_from("--where a --model Mtb --level 0.99 --model mT --burn_in 1e3 --where b");

    (void)state;
    assert_int_equal(cr_options_check(options, known, elsewhere, "test", NULL), CAPRECAP_OK);
    assert_true(cr_option_choice(options, &model) == 1 && cr_option_choice(NULL, &model) == 2);
    assert_true(cr_option_is(options, &model, "Mt") && !cr_option_is(options, &model, "Mtb"));
    assert_true(cr_option_number(options, &burn_in) == 1000 && cr_option_number(NULL, &burn_in) == 20);
    assert_true(cr_option_given(options, &burn_in) && !cr_option_given(NULL, &burn_in));
    assert_true(isnan(cr_option_number(NULL, &level)) && cr_option_text(NULL, &where) == NULL);
    assert_string_equal(cr_option_nth(options, &where, 0), "a");
    assert_string_equal(cr_option_nth(options, &where, 1), "b");
    assert_null(cr_option_nth(options, &where, 2));
    caprecap_options_free(options);
}

typedef struct refusal {
    const char *line;
    const char *words;
} refusal;

static caprecap_status check_line(void *context, caprecap_error **error)
{
    const refusal *wanted = context;
    caprecap_options options = {0};
    caprecap_status status = caprecap_options_parse(&options, wanted->line, error);

    status = status == CAPRECAP_OK ? cr_options_check(&options, known, elsewhere, "test", error) : status;
    if (status == CAPRECAP_ERROR_USAGE) {
        assert_contains(caprecap_error_message(*error), wanted->words);
    }
    cr_arena_free(&options.arena);
    return status;
}

static void a_refusal_gives_the_remedy(void **state)
{
    refusal cases[] = {
        {"--levle 0.9", "'test' has no option --levle; did you mean --level? 'caprecap methods test' lists them"},
        {"--colour red", "no option --colour; 'caprecap methods test'"},
        {"--interval 1", "did you mean --intervals?"},
        {"--intervals 1", "give it where the dataset is made"},
        {"--model Mbt", "--model cannot be 'Mbt'; did you mean 'Mtb'? it takes one of: Mtb, Mt, M0"},
        {"--model ''", "cannot be ''"},
        {"--model Mtb|Mt", "it takes one of"},
        {"--level 95", "--level cannot be '95'; give a number from 0.5 to 0.99"},
        {"--level 0,9", "give a number"},
        {"--level NaN --level 0.9", "give a number"},
        {"--burn-in 2.5", "give a whole number from 0 to 10000000"},
        {"--burn-in -1", "give a whole number"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_survives_failed_allocations(check_line, &cases[i], CAPRECAP_ERROR_USAGE);
    }
}

static void settings_are_sorted_by_a_list(void **state)
{
    caprecap_options *all = options_from("--where a --intervals 1,2 --where b");
    caprecap_options inside = {0};
    caprecap_options outside = {0};

    (void)state;
    assert_int_equal(cr_options_select(&inside, all, elsewhere, true, NULL), CAPRECAP_OK);
    assert_int_equal(cr_options_select(&outside, all, elsewhere, false, NULL), CAPRECAP_OK);
    caprecap_options_free(all);
    assert_true(inside.count == 1 && outside.count == 2);
    assert_string_equal(cr_option_text(&inside, &intervals), "1,2");
    assert_string_equal(cr_option_text(&outside, &where), "b");
    cr_arena_free(&inside.arena);
    cr_arena_free(&outside.arena);
}

static void a_list_of_numbers_names_its_bad_item(void **state)
{
    cr_arena arena = {0};
    caprecap_error *error = NULL;
    double *numbers = NULL;
    size_t count = 0;

    (void)state;
    assert_ok(cr_parse_numbers(&arena, "at", "1, 2.5  -3e2", &numbers, &count, &error), &error);
    assert_true(count == 3 && numbers[0] == 1 && numbers[1] == 2.5 && numbers[2] == -300);
    assert_int_equal(cr_parse_numbers(&arena, "at", "1,,3", &numbers, &count, &error), CAPRECAP_ERROR_USAGE);
    assert_contains(caprecap_error_message(error), "--at: value 2, '', is not a number");
    caprecap_error_free(error);
    cr_arena_free(&arena);
}

static void each_option_is_described_in_a_row(void **state)
{
    caprecap_result *result = cr_result_new("test");
    caprecap_table *table = cr_result_table(result, "options");

    (void)state;
    cr_options_describe(known, table);
    assert_int_equal(caprecap_table_row_count(table), 4);
    assert_string_equal(cr_get_text(table, "type", 2), "integer");
    assert_string_equal(cr_get_text(table, "default", 2), "20");
    assert_true(cr_get_text(table, "default", 1) == NULL && cell_of(result, "options", "where", "repeatable") == 1);
    caprecap_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_last_value_counts_or_else_the_default),
        cmocka_unit_test(a_refusal_gives_the_remedy),
        cmocka_unit_test(settings_are_sorted_by_a_list),
        cmocka_unit_test(a_list_of_numbers_names_its_bad_item),
        cmocka_unit_test(each_option_is_described_in_a_row),
    };
    return RUN_TESTS(tests);
}
