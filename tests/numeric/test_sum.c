#include "numeric/random.h"
#include "numeric/sum.h"
#include "support/support.h"

static void nothing_is_lost_between_large_terms(void **state)
{
    const double terms[] = {1e59, -1.5, 1e-30, -1e59, -1e-30, NAN, INFINITY, 0, 1e-300};
    cr_sum sum = {{0}};

    (void)state;
    assert_string_equal(cr_sum_write(&sum).text, "0p0");
    for (size_t i = 0; i < CR_COUNT(terms); i++) {
        cr_sum_add(&sum, terms[i]);
    }
    assert_near(cr_sum_value(&sum), -1.5, 0);
    assert_string_equal(cr_sum_write(&sum).text, "-18p-4");
}

static void order_and_text_leave_no_trace(void **state)
{
    cr_random random = cr_random_stream(1, 0);
    cr_sum whole = {{0}};
    cr_sum parts[7] = {{{0}}};
    cr_sum merged = {{0}};

    (void)state;
    for (size_t i = 0; i < 20000; i++) {
        const double term = cr_random_normal(&random) * exp(180 * cr_random_uniform(&random) - 60);
        cr_sum alone = {{0}};
        cr_sum_add(&alone, term);
        assert_near(cr_sum_value(&alone), term, 0x1p-160);
        cr_sum_add(&whole, term);
        cr_sum_add(&parts[cr_random_bits(&random) % CR_COUNT(parts)], term);
    }
    for (size_t i = 0; i < CR_COUNT(parts); i++) {
        cr_sum read;
        assert_true(cr_sum_read(&read, cr_sum_write(&parts[i]).text));
        cr_sum_merge(&merged, &read);
    }
    assert_string_equal(cr_sum_write(&merged).text, cr_sum_write(&whole).text);
    assert_near(cr_sum_value(&merged), cr_sum_value(&whole), 0);
}

static void other_text_is_refused(void **state)
{
    const char *const texts[] = {NULL, "", "-", "12", "p4", "1p", "1p1", "1p-164", "1p256", "1p1e300", "1g0", "1p0x"};
    cr_sum sum;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(texts); i++) {
        assert_false(cr_sum_read(&sum, texts[i]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_lost_between_large_terms),
        cmocka_unit_test(order_and_text_leave_no_trace),
        cmocka_unit_test(other_text_is_refused),
    };
    return RUN_TESTS(tests);
}
