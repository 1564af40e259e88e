#include "numeric/root.h"

#include "support/support.h"

typedef struct counted {
    double (*f)(double x);
    double target;
    int calls;
} counted;

static double gap(void *context, double x)
{
    counted *wanted = context;

    wanted->calls++;
    return wanted->f(x) - wanted->target;
}

static double flat(double x)
{
    return pow(x - 1, 9);
}

static double holed(double x)
{
    return fabs(x) < 0.5 ? NAN : x;
}

/* Bisection would take some 55 calls for each. */
static void smooth_roots_take_few_calls_and_others_no_more_than_bisection(void **state)
{
    static const struct {
        double (*f)(double x);
        double target;
        double a;
        double b;
        double root;
        int most_calls;
    } cases[] = {
        {cos, 0, 0, 3, 1.5707963267948966, 12},
        {cos, 0, 3, 0, 1.5707963267948966, 12},
        {exp, 2, -700, 700, 0.6931471805599453, 25},
        {log, 1, 0, 10, 2.718281828459045, 15}, /* Infinite at one end. */
        {sqrt, 0, 0, 4, 0, 2},
        {cbrt, 2, -1000, 8, 8, 2},
        {flat, 0, -3, 4.3, 1, 70},
        {floor, 2.5, 0, 10, 3, 70},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        counted wanted = {cases[i].f, cases[i].target, 0};
        assert_close(cr_find_root(gap, &wanted, cases[i].a, cases[i].b, 0), cases[i].root, 1e-15);
        assert_in_range(wanted.calls, 2, cases[i].most_calls);
    }
}

static void a_tolerance_and_known_ends_save_calls(void **state)
{
    counted rough = {floor, 2.5, 0};

    (void)state;
    assert_near(cr_find_root_from(gap, &rough, 0, -2.5, 10, 7.5, 0.01), 3, 0.01);
    assert_in_range(rough.calls, 1, 11);
}

static void a_bad_bracket_gives_no_root(void **state)
{
    (void)state;
    assert_true(isnan(cr_find_root(gap, &(counted){cos, 0, 0}, -1, 1, 0)));
    assert_true(isnan(cr_find_root(gap, &(counted){log, 0, 0}, -1, 2, 0)));
    assert_true(isnan(cr_find_root(gap, &(counted){holed, 0, 0}, -1, 2, 0)));
}

static bool reaches(void *context, double x)
{
    return gap(context, x) >= 0;
}

static void the_least_whole_number_is_that_of_a_scan(void **state)
{
    counted far = {trunc, 987654321012345, 0};

    (void)state;
    for (int threshold = -2; threshold < 40; threshold++) {
        for (int last = 3; last < 40; last++) {
            assert_near(cr_least_whole(reaches, &(counted){trunc, threshold, 0}, 3, last),
                        threshold > last ? INFINITY : fmax(threshold, 3), 0);
        }
    }
    assert_near(cr_least_whole(reaches, &far, 0, INFINITY), far.target, 0);
    assert_in_range(far.calls, 1, 101);
    assert_close(cr_least_whole(reaches, &(counted){trunc, 1e30, 0}, 0, INFINITY), 1e30, 1e-15);
    assert_near(cr_least_whole(reaches, &(counted){atan, 2, 0}, 0, INFINITY), INFINITY, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_roots_take_few_calls_and_others_no_more_than_bisection),
        cmocka_unit_test(a_tolerance_and_known_ends_save_calls),
        cmocka_unit_test(a_bad_bracket_gives_no_root),
        cmocka_unit_test(the_least_whole_number_is_that_of_a_scan),
    };
    return RUN_TESTS(tests);
}
