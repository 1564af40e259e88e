/* The exact batch likelihood against two oracles that share no code with it. */
#include <stdlib.h>

#include "core/memory.h"
#include "support/likelihood.h"

enum { MOST = 20 };

/* One release. A logit is infinite where its probability is held at 0 or 1. */
typedef struct cohort {
    int T;
    int R;
    int r[MOST];
    double phi[MOST]; /* Logits, for the interval before each count. */
    double p[MOST];
} cohort;

static long double log_logistic(double x)
{
    return x > 0 ? -log1pl(expl(-(long double)x)) : x - log1pl(expl(x));
}

static long double times(int count, long double logarithm)
{
    return count == 0 ? 0 : count * logarithm;
}

static long double log_sum(long double a, long double b)
{
    return a == -INFINITY ? b : b == -INFINITY ? a : fmaxl(a, b) + log1pl(expl(-fabsl(a - b)));
}

static long double *log_factorials(int n)
{
    long double *table = test_calloc((size_t)n + 1, sizeof *table);

    for (int i = 2; i <= n; i++) {
        table[i] = lgammal(i + 1.0L);
    }
    return table;
}

typedef struct coin {
    const long double *factorials;
    long double yes;
    long double no;
} coin;

static coin coin_of(const long double *factorials, double logit)
{
    return (coin){factorials, log_logistic(logit), log_logistic(-logit)};
}

static long double log_binomial(coin c, int k, int n)
{
    return k > n ? -INFINITY
                 : c.factorials[n] - c.factorials[k] - c.factorials[n - k] + times(k, c.yes) + times(n - k, c.no);
}

/* Cowen et al. (2014): a sum over the deaths in every interval. */
static long double sum_over_deaths(const cohort *c, const long double *factorials, int j, int alive)
{
    long double sum = j == c->T ? 0 : -INFINITY;

    for (int deaths = 0; j < c->T && deaths <= alive; deaths++) {
        sum = log_sum(sum, log_binomial(coin_of(factorials, -c->phi[j]), deaths, alive) +
                               log_binomial(coin_of(factorials, c->p[j]), c->r[j], alive - deaths) +
                               sum_over_deaths(c, factorials, j + 1, alive - deaths));
    }
    return sum;
}

static double nested_sum(const cohort *c)
{
    long double *factorials = log_factorials(c->R);
    const long double sum = sum_over_deaths(c, factorials, 0, c->R);

    test_free(factorials);
    return (double)sum;
}

/* Over the number alive. With a finite `reach`, it follows only numbers within so many standard deviations of their
 * expectation, which is enough for counts that are typical of the parameters. */
static double forward_pass(const cohort *c, double reach)
{
    long double *factorials = log_factorials(c->R);
    long double *alive = test_calloc((size_t)c->R + 1, sizeof *alive);
    long double total = -INFINITY;
    double share = 1;
    int least = c->R;
    int most = c->R;

    for (int j = 0; j < c->T; j++) {
        const coin lives = coin_of(factorials, c->phi[j]);
        share *= (double)expl(lives.yes);
        const double spread = isinf(reach) ? INFINITY : reach * sqrt(c->R * share * (1 - share));
        const int first = (int)fmax(0, c->R * share - spread);
        const int last = (int)fmin(most, c->R * share + spread);
        total = -INFINITY;
        for (int n = first; n <= last; n++) {
            long double top = -INFINITY;
            long double sum = 0;
            for (int before = n > least ? n : least; before <= most; before++) {
                const long double term = alive[before] + log_binomial(lives, n, before);
                if (term > top) {
                    sum = sum * exp((double)(top - term)) + 1;
                    top = term;
                } else if (term > top - 50) {
                    sum += exp((double)(term - top));
                }
            }
            alive[n] = top + logl(sum) + log_binomial(coin_of(factorials, c->p[j]), c->r[j], n);
            total = log_sum(total, alive[n]);
        }
        least = first;
        most = last;
    }
    test_free(alive);
    test_free(factorials);
    return (double)total;
}

static double ours(const cohort *c)
{
    const size_t K = (size_t)c->T + 1;
    double released[MOST + 1] = {c->R};
    double counts[(MOST + 1) * (MOST + 1)] = {0};
    double coefficients[2 * MOST] = {0};
    double gradient[2 * MOST] = {0};
    size_t size = 0;
    caprecap_dataset *data = NULL;
    cr_text line = {0};

    cr_text_add(&line, "batch --phi ~0+time --p ~0+time");
    for (int i = 0; i < 2 * c->T; i++) {
        const int j = i % c->T;
        const double logit = i < c->T ? c->phi[j] : c->p[j];
        counts[j + 1] = c->r[j];
        if (isinf(logit)) {
            cr_text_printf(&line, " --fix %s[%d]=%d", i < c->T ? "phi" : "p", j + 1 + i / c->T, logit > 0);
        } else {
            coefficients[size++] = logit;
        }
    }
    assert_int_equal(caprecap_dataset_from_counts("batch", K, NULL, released, counts, NULL, &data, NULL), CAPRECAP_OK);
    caprecap_model *model = model_of(data, cr_text_string(&line));
    assert_int_equal(caprecap_model_size(model), size);
    const double loglik = loglik_at(model, coefficients, gradient);
    for (size_t i = 0; i < size; i++) {
        assert_true(isfinite(gradient[i]));
    }
    caprecap_model_free(model);
    caprecap_dataset_free(data);
    cr_text_free(&line);
    return loglik;
}

static int up_to(cr_random *random, int most)
{
    return (int)(cr_random_bits(random) % (uint64_t)(most + 1));
}

static double random_logit(cr_random *random, double reach, double held)
{
    const double logit = reach * (2 * cr_random_uniform(random) - 1);
    return cr_random_uniform(random) < held ? logit * INFINITY : logit;
}

static void draw_counts(cohort *c, cr_random *random)
{
    double alive = c->R;

    for (int j = 0; j < c->T; j++) {
        alive = cr_random_binomial(random, alive, 1 / (1 + exp(-c->phi[j])));
        c->r[j] = (int)cr_random_binomial(random, alive, 1 / (1 + exp(-c->p[j])));
    }
}

/* Half have counts that the parameters could well give, and half any counts at all. */
static cohort random_cohort(cr_random *random, int most_T, int most_R, double reach, double held)
{
    cohort c = {.T = 1 + up_to(random, most_T - 1)};

    c.R = 1 + up_to(random, most_R - 1);
    for (int j = 0; j < c.T; j++) {
        c.phi[j] = random_logit(random, reach, held);
        c.p[j] = random_logit(random, reach, held);
        c.r[j] = up_to(random, 3) == 0 ? 0 : up_to(random, up_to(random, c.R));
    }
    if (up_to(random, 1) == 0) {
        draw_counts(&c, random);
    }
    return c;
}

static void assert_agrees(const cohort *c, double oracle)
{
    const double got = ours(c);

    if (got != oracle && !(fabs(got - oracle) <= 1e-10 * fabs(oracle) + 1e-15 && isfinite(oracle))) {
        for (int j = 0; j < c->T; j++) {
            print_message("r %d, logit phi %.17g, logit p %.17g\n", c->r[j], c->phi[j], c->p[j]);
        }
        fail_msg("of %d released, the log-likelihood is %.17g, and not %.17g", c->R, oracle, got);
    }
}

static const double REACHES[] = {1, 3, 8, 25, 70};

static void agrees_with_the_nested_sum(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t trial = 0; trial < 1000; trial++) {
        const cohort c = random_cohort(&random, 5, 6, REACHES[trial % CR_COUNT(REACHES)], trial % 2 == 0 ? 0 : 0.2);
        assert_agrees(&c, nested_sum(&c));
    }
}

static void agrees_with_the_forward_pass(void **state)
{
    cr_random random = cr_random_stream(2, 0);

    (void)state;
    for (size_t trial = 0; trial < 1500; trial++) {
        const cohort c = random_cohort(&random, 15, 50, REACHES[trial % CR_COUNT(REACHES)], trial % 2 == 0 ? 0 : 0.1);
        assert_agrees(&c, forward_pass(&c, INFINITY));
    }
}

static void windows_and_short_strides_lose_nothing(void **state)
{
    cr_random random = cr_random_stream(3, 0);

    (void)state;
    for (size_t trial = 0; trial < 30; trial++) {
        const cohort c = random_cohort(&random, 6, 1500, REACHES[trial % 3], trial % 2 == 0 ? 0 : 0.1);
        assert_agrees(&c, forward_pass(&c, INFINITY));
    }
}

/* The second has a count of a few between large ones, which pins the strides beside it. */
static void long_strides_lose_nothing(void **state)
{
    cr_random random = cr_random_stream(4, 0);
    cohort cohorts[] = {{3, 200000, {0}, {1.4, 2, 1}, {-0.8, 0, -0.5}}, {4, 30000, {0}, {2, 1, 2, 1}, {0, -8.5, 0, 0}}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cohorts); i++) {
        draw_counts(&cohorts[i], &random);
        assert_agrees(&cohorts[i], forward_pass(&cohorts[i], 9));
    }
}

/* Every animal must survive against odds of 1 in e^18, and be missed against the same odds. */
static void holds_where_the_counts_defy_the_parameters(void **state)
{
    const cohort c = {5, 5, {1, 1, 1, 1, 3}, {-18, -18, -18, -18, -18}, {18, 18, 18, 18, 18}};

    (void)state;
    assert_agrees(&c, nested_sum(&c));
    assert_near(ours(&c), -407.302966240, 1e-9);
}

static void gradient_holds_at_every_size(void **state)
{
    cr_random random = cr_random_stream(5, 0);

    (void)state;
    for (int power = 2; power <= 9; power++) {
        caprecap_dataset *data = simulated("--size 1e%d --occasion-count 6 --phi 0.8 --p 0.3 --to batch", power);
        assert_gradient(data, "batch --phi ~time --p ~time", 1, &random);
        assert_gradient(data, "batch", 12, &random);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_the_nested_sum),
        cmocka_unit_test(agrees_with_the_forward_pass),
        cmocka_unit_test(windows_and_short_strides_lose_nothing),
        cmocka_unit_test(long_strides_lose_nothing),
        cmocka_unit_test(holds_where_the_counts_defy_the_parameters),
        cmocka_unit_test(gradient_holds_at_every_size),
    };

    return RUN_TESTS(tests);
}
