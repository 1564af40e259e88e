#include <stdio.h>

#include "numeric/distribution.h"
#include "numeric/special.h"
#include "support/sense.h"

static caprecap_dataset *cohort(double n1, double c2, double c3, const char *options)
{
    char text[200];

    snprintf(text, sizeof text, "occasion,released,r2,r3\n1,%.0f,%.0f,%.0f\n2,0,,0\n3,0,,\n", n1, c2, c3);
    return data_from(text, options);
}

static double log_beta(double a, double b)
{
    return cr_log_gamma(a) + cr_log_gamma(b) - cr_log_gamma(a + b);
}

/* Sums of weights for one probability: its mean, its variance, and its tails just inside and outside the limits. */
static void add_beta(double *sums, double w, double a, double b, cr_estimate x)
{
    sums[0] += w * a / (a + b);
    sums[1] += w * (pow(a / (a + b) - x.value, 2) + a * b / (pow(a + b, 2) * (a + b + 1)));
    for (int i = 0; i < 4; i++) {
        sums[2 + i] += w * cr_beta_cdf((i < 2 ? x.lower : x.upper) * (i % 2 ? 1.001 : 0.999), a, b);
    }
}

static void check_beta(const double *sums, double total, cr_estimate x)
{
    assert_close(x.value, sums[0] / total, 1e-10);
    assert_close(x.se, sqrt(sums[1] / total), 1e-10);
    assert_true(sums[2] < 0.025 * total && sums[3] > 0.025 * total);
    assert_true(sums[4] < 0.975 * total && sums[5] > 0.975 * total);
}

/* The naive twin: every triple of N, a2 and a3, straight from the five binomials. */
static void check_against_naive(int n1, int c2, int c3, int most, bool reciprocal)
{
    char line[100];
    double total = 0;
    double mean = 0;
    double p[6] = {0};
    double q[6] = {0};
    const int C = n1 + c2 + c3;

    snprintf(line, sizeof line, "bayes-open --max-n %d --prior %s", most, reciprocal ? "reciprocal" : "uniform");
    caprecap_dataset *data = cohort(n1, c2, c3, NULL);
    caprecap_result *fit = fit_of(data, line);
    const cr_estimate fitted[] = {estimate_of(fit, "p", 3), estimate_of(fit, "q", 2)};
    for (int a2 = c2; a2 <= n1; a2++) {
        for (int a3 = c3; a3 <= a2; a3++) {
            const double pair = cr_log_choose(n1, a2) + cr_log_choose(a2, c2) + cr_log_choose(a2, a3) +
                                cr_log_choose(a3, c3) + log_beta(n1 - a3 + 1, a2 + a3 + 1);
            const double before = total;
            for (int N = n1; N <= most; N++) {
                const double misses = N + a2 + a3 - C;
                const double w = exp(pair + cr_log_choose(N, n1) + log_beta(C + 1, misses + 1)) / (reciprocal ? N : 1);
                total += w;
                mean += w * N;
                add_beta(p, w, C + 1, misses + 1, fitted[0]);
            }
            add_beta(q, total - before, n1 - a3 + 1, a2 + a3 + 1, fitted[1]);
        }
    }
    assert_close(estimate_of(fit, "N", 0).value, mean / total, 1e-10);
    check_beta(p, total, fitted[0]);
    check_beta(q, total, fitted[1]);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void sums_match_a_naive_twin(void **state)
{
    (void)state;
    check_against_naive(22, 11, 6, 150, false);
    check_against_naive(6, 0, 0, 1200, true);
    check_against_naive(9, 1, 7, 60, false);
    check_against_naive(1, 1, 1, 30, true);
    check_against_naive(90, 40, 22, 105, false);
}

static void gibbs_agrees_with_the_exact_sum(void **state)
{
    static const char *const names[] = {"N", "p", "q"};
    static const double counts[][3] = {{22, 11, 6}, {300, 140, 110}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(counts); i++) {
        caprecap_dataset *data = cohort(counts[i][0], counts[i][1], counts[i][2], NULL);
        caprecap_result *exact = fit_of(data, "bayes-open --prior reciprocal");
        caprecap_result *gibbs = fit_of(data, "bayes-open --prior reciprocal --sampler gibbs --iterations 60000");
        for (size_t k = 0; k < CR_COUNT(names); k++) {
            const cr_estimate want = estimate_of(exact, names[k], k > 0);
            const double error = want.se / sqrt(cell_of(gibbs, "estimates", names[k], "ess"));
            assert_near(estimate_of(gibbs, names[k], k > 0).value, want.value, 4 * error);
            assert_near(estimate_of(gibbs, names[k], k > 0).se, want.se, 6 * error);
        }
        caprecap_result_free(gibbs);
        caprecap_result_free(exact);
        caprecap_dataset_free(data);
    }
}

/* The counts are those expected of N = 2e12, p = 0.5 and q = 0.2. */
static void huge_counts_are_refused_by_the_sum_and_drawn_by_gibbs(void **state)
{
    caprecap_dataset *data = cohort(1e12, 4e11, 3.2e11, "--intervals 1,2");
    caprecap_result *fit = fit_of(data, "bayes-open --sampler gibbs --iterations 20000");
    const cr_estimate N = estimate_of(fit, "N", 0);
    const cr_estimate q = estimate_of(fit, "q", 1);

    (void)state;
    assert_fit_refused(data, "bayes-open", CAPRECAP_ERROR_DATA, "--sampler gibbs");
    assert_true(N.lower < 2e12 && N.upper > 2e12 && N.se < 2e7 && q.lower < 0.2 && q.upper > 0.2);
    assert_true(has_warning(fit, "intervals differ"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void random_tables_give_sense(void **state)
{
    static const char *const lines[] = {
        "bayes-open --max-n 400",
        "bayes-open --prior reciprocal --level 0.5",
        "bayes-open --sampler gibbs --iterations 100 --burn-in 100 --prior reciprocal",
        "bayes-open --sampler gibbs --iterations 100 --burn-in 0 --max-n 1e12",
    };
    cr_random random = cr_random_stream(6, 0);

    (void)state;
    for (size_t trial = 0; trial < 120; trial++) {
        caprecap_dataset *data = random_histories(&random, 3, trial % 4 >= 2 && trial % 3 > 0 ? 1e12 : 3);
        caprecap_result *fit = sensible_fit_of(data, lines[trial % CR_COUNT(lines)]);
        for (int i = 0; fit != NULL && i < 2; i++) {
            const cr_estimate x = estimate_of(fit, i == 0 ? "p" : "q", 1);
            assert_true(x.lower > 0 && x.upper <= 1 && x.se > 0);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void refusals_and_failed_allocations_are_clean(void **state)
{
    caprecap_dataset *data = cohort(5, 3, 2, NULL);
    caprecap_dataset *none = cohort(5, 0, 0, NULL);
    caprecap_dataset *four = data_from("ch\n1111\n", NULL);

    (void)state;
    assert_fit_refused(none, "bayes-open", CAPRECAP_ERROR_DATA, "improper");
    assert_fit_refused(four, "bayes-open", CAPRECAP_ERROR_DATA, "--occasions");
    assert_fit_survives_failed_allocations(data, "bayes-open --max-n 20");
    assert_fit_survives_failed_allocations(data, "bayes-open --sampler gibbs --iterations 20 --burn-in 0");
    assert_fit_can_be_cancelled(data, "bayes-open --max-n 200", 3);
    caprecap_dataset_free(four);
    caprecap_dataset_free(none);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_match_a_naive_twin),
        cmocka_unit_test(gibbs_agrees_with_the_exact_sum),
        cmocka_unit_test(huge_counts_are_refused_by_the_sum_and_drawn_by_gibbs),
        cmocka_unit_test(random_tables_give_sense),
        cmocka_unit_test(refusals_and_failed_allocations_are_clean),
    };
    return RUN_TESTS(tests);
}
