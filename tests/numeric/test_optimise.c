#include "numeric/optimise.h"

#include <string.h>

#include "numeric/random.h"
#include "numeric/special.h"
#include "support/support.h"

typedef double (*function)(void *context, const double *x, double *gradient);

static cr_optimiser *maximised(cr_arena *arena, function f, void *context, size_t size, const double *start)
{
    cr_optimiser *optimiser = cr_optimiser_new(arena, (cr_objective){size, f, context});

    assert_non_null(optimiser);
    memcpy(optimiser->x, start, size * sizeof *start);
    cr_maximise(optimiser, false);
    return optimiser;
}

static double rosenbrock(void *context, const double *x, double *gradient)
{
    const double bend = x[1] - x[0] * x[0];

    ++*(int *)context;
    gradient[0] = 400 * x[0] * bend + 2 * (1 - x[0]);
    gradient[1] = -200 * bend;
    return -100 * bend * bend - (1 - x[0]) * (1 - x[0]);
}

static void rosenbrocks_valley_is_followed_to_its_end(void **state)
{
    static const double hessian[] = {802, -400, -400, 200};
    cr_arena arena = {0};
    int calls = 0;
    cr_optimiser *top = maximised(&arena, rosenbrock, &calls, 2, (double[]){-1.2, 1});

    (void)state;
    assert_true(top->converged && top->value > -1e-10 && calls < 100);
    for (size_t i = 0; i < CR_COUNT(hessian); i++) {
        assert_near(top->x[i % 2], 1, 1e-5);
        assert_close(top->hessian[i], hessian[i], 1e-4);
    }
    calls = 0;
    top->x[1] += 0.01;
    cr_run_bfgs(top, true);
    assert_true(top->converged && top->value > -1e-10 && calls <= 4);
    cr_arena_free(&arena);
}

enum { SAMPLES = 12 };

/* Binomial samples, each with its own logit. */
typedef struct samples {
    double hits[SAMPLES];
    double misses[SAMPLES];
} samples;

static double binomials(void *context, const double *x, double *gradient)
{
    const samples *counts = context;
    double sum = 0;

    for (size_t i = 0; i < SAMPLES; i++) {
        sum -= counts->hits[i] * cr_softplus(-x[i]) + counts->misses[i] * cr_softplus(x[i]);
        gradient[i] = counts->hits[i] * cr_logistic(-x[i]) - counts->misses[i] * cr_logistic(x[i]);
    }
    return sum;
}

/* Counts range from 1 to a million within one fit, and a tenth of the samples are on a boundary. */
static void proportions_are_found_from_any_start(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        cr_arena arena = {0};
        samples counts;
        double start[SAMPLES];
        for (size_t i = 0; i < SAMPLES; i++) {
            counts.hits[i] = cr_random_uniform(&random) < 0.1 ? 0 : ceil(pow(1e6, cr_random_uniform(&random)));
            counts.misses[i] = ceil(pow(1e6, cr_random_uniform(&random)));
            start[i] = 2 * cr_random_normal(&random);
        }
        const cr_optimiser *top = maximised(&arena, binomials, &counts, SAMPLES, start);
        assert_true(top->converged);
        for (size_t i = 0; i < SAMPLES; i++) {
            const double n = counts.hits[i] + counts.misses[i];
            const double p = counts.hits[i] / n;
            assert_near(cr_logistic(top->x[i]), p, 1e-3 * sqrt(p * (1 - p) / n) + (p == 0 ? 1e-6 : 0));
        }
        cr_arena_free(&arena);
    }
}

/* The gradient is 0 at the origin, and the tops are at x = -1 and 1. */
static double saddle(void *context, const double *x, double *gradient)
{
    (void)context;
    gradient[0] = -4 * x[0] * (x[0] * x[0] - 1);
    gradient[1] = -2 * x[1];
    return -pow(x[0] * x[0] - 1, 2) - x[1] * x[1];
}

/* 3 successes in 10, whose probability is a product. */
static double ridge(void *context, const double *x, double *gradient)
{
    const double p = cr_logistic(x[0]) * cr_logistic(x[1]);

    (void)context;
    for (size_t i = 0; i < 2; i++) {
        gradient[i] = (3 - 7 * p / (1 - p)) * cr_logistic(-x[i]);
    }
    return 3 * log(p) + 7 * log1p(-p);
}

static void a_saddle_is_left_and_a_ridge_is_not(void **state)
{
    cr_arena arena = {0};
    const cr_optimiser *peak = maximised(&arena, saddle, NULL, 2, (double[]){0, 0.7});
    const cr_optimiser *crest = maximised(&arena, ridge, NULL, 2, (double[]){2, 1});

    (void)state;
    assert_true(peak->converged && crest->converged);
    assert_near(fabs(peak->x[0]), 1, 1e-5);
    assert_near(cr_logistic(crest->x[0]) * cr_logistic(crest->x[1]), 0.3, 1e-6);
    assert_true(fabs(crest->x[0]) < 5 && fabs(crest->x[1]) < 5);
    cr_arena_free(&arena);
}

/* ln x - 10 x, with the context as its value where x is not positive. */
static double walled(void *context, const double *x, double *gradient)
{
    gradient[0] = 1 / x[0] - 10;
    return x[0] > 0 ? log(x[0]) - 10 * x[0] : *(const double *)context;
}

static void impossible_points_are_avoided_and_failures_admitted(void **state)
{
    cr_arena arena = {0};
    const cr_optimiser *top = maximised(&arena, walled, &(double){-INFINITY}, 1, (double[]){0.5});

    (void)state;
    assert_true(top->converged);
    assert_near(top->x[0], 0.1, 1e-6);
    assert_false(maximised(&arena, walled, &(double){-INFINITY}, 1, (double[]){-1})->converged);
    assert_false(maximised(&arena, walled, &(double){NAN}, 1, (double[]){0.5})->converged);
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rosenbrocks_valley_is_followed_to_its_end),
        cmocka_unit_test(proportions_are_found_from_any_start),
        cmocka_unit_test(a_saddle_is_left_and_a_ridge_is_not),
        cmocka_unit_test(impossible_points_are_avoided_and_failures_admitted),
    };
    return RUN_TESTS(tests);
}
