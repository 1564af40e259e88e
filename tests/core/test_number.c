#include "core/number.h"

#include <float.h>
#include <string.h>

#include "numeric/random.h"
#include "support/support.h"

static void numbers_are_written_plainly(void **state)
{
    static const struct {
        double value;
        const char *three_digits;
        const char *two_decimals;
        const char *shown;
        const char *exact;
    } cases[] = {
        {0, "0", "0.00", "0", "0"},
        {-0.0, "0", "0.00", "0", "0"},
        {0.1, "0.1", "0.10", "0.1", "0.1"},
        {-0.004, "-0.004", "0.00", "-0.004", "-0.004"},
        {-2.0 / 3, "-0.667", "-0.67", "-0.666667", "-0.6666666666666666"},
        {0.30000000000000004, "0.3", "0.30", "0.3", "0.30000000000000004"},
        {999.996, "1000", "1000.00", "999.996", "999.996"},
        {123456789012, "123000000000", "123456789012.00", "123456789012", "123456789012"},
        {1.25e-5, "0.0000125", "0.00", "0.0000125", "0.0000125"},
        {1.25e-6, "1.25e-06", "0.00", "1.25e-06", "1.25e-06"},
        {1e15, "1e+15", "1e+15", "1e+15", "1e+15"},
        {-DBL_MAX, "-1.8e+308", "-1.79769e+308", "-1.79769e+308", "-1.7976931348623157e+308"},
        {NAN, "NaN", "NaN", "NaN", "NaN"},
        {-INFINITY, "-Inf", "-Inf", "-Inf", "-Inf"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_string_equal(cr_significant(cases[i].value, 3).text, cases[i].three_digits);
        assert_string_equal(cr_decimals(cases[i].value, 2).text, cases[i].two_decimals);
        assert_string_equal(cr_shown(cases[i].value).text, cases[i].shown);
        assert_string_equal(cr_exact(cases[i].value).text, cases[i].exact);
    }
}

static void a_precision_out_of_range_counts_as_the_nearest(void **state)
{
    (void)state;
    assert_string_equal(cr_significant(26, -1).text, "30");
    assert_string_equal(cr_significant(0.1, 99).text, "0.10000000000000001");
    assert_string_equal(cr_decimals(2.6, -1).text, "3");
    assert_string_equal(cr_decimals(-999999999999999.5, 99).text, "-999999999999999.50000000000000000");
}

/* The compiler's reading of the same digits is the reference. */
static void numbers_are_read_as_the_compiler_reads_them(void **state)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {" 12\t", 12},
        {"+.5", .5},
        {"-7.", -7.},
        {"007.250", 7.25},
        {"1E+3", 1E+3},
        {"123456789012345e-15", 123456789012345e-15},
        {"1e23", 1e23},
        {"9007199254740993", 9007199254740993.},
        {"2.2250738585072011e-308", 2.2250738585072011e-308},
        {"4.9e-324", 4.9e-324},
        {"1e-99999999999999999999", 0},
        {"0e999999", 0},
        {"0.000000000000000000000000000000000000000000000000123", 1.23e-49},
        {"31415926535897932384626433832795028841971693993751.5", 31415926535897932384626433832795028841971693993751.5},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        double value = NAN;
        assert_true(cr_parse_number(cases[i].text, &value));
        assert_near(value, cases[i].value, 0);
    }
}

static void anything_else_is_no_number(void **state)
{
    static const char *const texts[] = {"",      " ",   ".",   "-",    "e5",  "1e",  "1e+",  "1,5",
                                        "1.2.3", "1 2", "--1", "0x10", "NaN", "Inf", "1e309"};
    double value = 0;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(texts); i++) {
        assert_false(cr_parse_number(texts[i], &value));
    }
}

static void a_scan_stops_at_the_number_or_the_length(void **state)
{
    double value = 0;

    (void)state;
    assert_true(cr_scan_number("2.5eggs", 7, &value) == 3 && value == 2.5);
    assert_true(cr_scan_number("1e25", 3, &value) == 3 && value == 100);
    assert_true(cr_scan_number("1e-5", 3, &value) == 1 && value == 1);
    assert_int_equal(cr_scan_number("1", 0, &value), 0);
}

static void every_double_reads_back_unchanged(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 60000; trial++) {
        const uint64_t bits = cr_random_bits(&random);
        double value = (double)(bits % 100000000) / pow(10, trial % 17);
        double back = NAN;
        if (trial % 2 == 0) {
            memcpy(&value, &bits, sizeof value);
        }
        assert_int_equal(cr_parse_number(cr_exact(value).text, &back), isfinite(value) != 0);
        assert_true(back == value || !isfinite(value));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_plainly),
        cmocka_unit_test(a_precision_out_of_range_counts_as_the_nearest),
        cmocka_unit_test(numbers_are_read_as_the_compiler_reads_them),
        cmocka_unit_test(anything_else_is_no_number),
        cmocka_unit_test(a_scan_stops_at_the_number_or_the_length),
        cmocka_unit_test(every_double_reads_back_unchanged),
    };
    return RUN_TESTS(tests);
}
