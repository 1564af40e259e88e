/* How many digits people are shown. */
#include "report/rounding.h"
#include "support/support.h"

static void the_standard_error_leads(void **state)
{
    static const struct {
        const char *name;
        double estimate;
        double se;
        const char *shown;
    } cases[] = {
        {"phi", 0.604213, 0.026104, "0.6042"},
        {"phi", 0.604213, 0.26104, "0.604"},
        {"phi", 0.99996, 0.2, "0.99996"},
        {"phi", 1 - 1e-13, NAN, ">0.999999"},
        {"phi", 1, NAN, "1.000"},
        {"p", 0.00004, 0.2, "0.00004"},
        {"p", 3.21e-14, 0.2, "3.2e-14"},
        {"p", 0, NAN, "0.000"},
        {"N", 561.14, 117.9, "561"},
        {"N", 45.678, 2.31, "45.7"},
        {"N", 1234567890.4, 1e7, "1234567890"},
        {"reciprocal_N", 0.00041843, 0.00002513, "0.0004184"},
        {"reciprocal_N", 4.1843e-10, 2.513e-11, "4.184e-10"},
        {"death_rate", -0.00001, 0.5, "0.000"},
        {NULL, NAN, NAN, "-"},
        {NULL, INFINITY, NAN, "Inf"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const cr_scale scale = cr_meaning_of(NULL, cases[i].name).scale;
        const int decimals = cr_estimate_decimals(scale, cases[i].estimate, cases[i].se);
        assert_string_equal(cr_rounded_quantity(scale, cases[i].estimate, decimals).text, cases[i].shown);
    }
}

static void no_probability_reads_as_certain(void **state)
{
    (void)state;
    for (int step = 0; step < 1600; step++) {
        const double gap = 0.5 * pow(10, -step / 100.0);
        for (int decimals = 0; decimals < 14; decimals++) {
            const double values[] = {gap, 1 - gap};
            for (size_t i = 0; i < CR_COUNT(values); i++) {
                const cr_digits shown = cr_rounded_quantity(CR_PROBABILITY, values[i], decimals);
                double back = 0.5;
                assert_true(values[i] == 1 || shown.text[0] == '>' ||
                            (cr_parse_number(shown.text, &back) && back > 0 && back < 1));
            }
        }
    }
}

static void a_p_value_is_never_zero(void **state)
{
    (void)state;
    assert_string_equal(cr_rounded_p_value(0.03124).text, "0.0312");
    assert_string_equal(cr_rounded_p_value(1e-30).text, "<0.0001");
    assert_string_equal(cr_rounded_p_value(NAN).text, "-");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_standard_error_leads),
        cmocka_unit_test(no_probability_reads_as_certain),
        cmocka_unit_test(a_p_value_is_never_zero),
    };
    return RUN_TESTS(tests);
}
