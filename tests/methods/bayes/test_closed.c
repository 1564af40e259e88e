#include <stdio.h>

#include "numeric/distribution.h"
#include "numeric/special.h"
#include "support/sense.h"

static caprecap_result *fit_counts(const char *method, double marked, double caught, double recaptured,
                                   const char *options)
{
    char line[300];

    snprintf(line, sizeof line, "%s --marked %.0f --caught %.0f --recaptured %.0f %s", method, marked, caught,
             recaptured, options);
    return fit_of(NULL, line);
}

/* The dippers of Marin's slides, as the package bayess 1.6 has them. */
static void dippers_match_the_slides(void **state)
{
    static const struct {
        const char *method;
        double mean;
        double median;
    } cases[] = {{"bayes-binomial", 130.52369, 94}, {"bayes-closed", 165.26371, 158}, {"bayes-darroch", 137.5962, 131}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *fit = fit_counts(cases[i].method, 22, 60, 11, "--max-n 400");
        assert_close(estimate_of(fit, "N", 0).value, cases[i].mean, 1e-6);
        assert_near(estimate_of(fit, "N_median", 0).value, cases[i].median, 0);
        assert_true(has_warning(fit, "bound shapes") == (i == 0));
        caprecap_result_free(fit);
    }
}

/* The naive twin: every term from its factorials. All recaptures are at the last occasion. */
typedef struct naive {
    bool darroch;
    size_t K;
    double n[4];
    double R;
    double s;
    size_t terms;
} naive;

static double captures_of(const naive *x)
{
    return x->n[0] + x->n[1] + x->n[2] + x->n[3];
}

static double naive_weight(const naive *x, double N, double log_scale)
{
    const double C = captures_of(x);
    double below = x->darroch ? 0 : cr_log_falling((double)x->K * N + 1, C + 1);

    for (size_t j = 0; x->darroch && j < x->K; j++) {
        below += cr_log_falling(N, x->n[j]);
    }
    return cr_log_falling(N, C - x->R) - below - x->s * log(N) - log_scale;
}

static caprecap_result *fit_tally(const naive *x, double max_n)
{
    char line[100];
    double recaptured[4] = {0};
    caprecap_dataset *data = NULL;

    recaptured[x->K - 1] = x->R;
    assert_int_equal(caprecap_dataset_from_counts("tally", x->K, x->n, NULL, recaptured, NULL, &data, NULL),
                     CAPRECAP_OK);
    snprintf(line, sizeof line, "%s --max-n %.0f --prior %s", x->darroch ? "bayes-darroch" : "bayes-closed", max_n,
             x->s > 0 ? "reciprocal" : "uniform");
    caprecap_result *fit = fit_of(data, line);
    caprecap_dataset_free(data);
    return fit;
}

static void check_against_naive(naive x)
{
    const double C = captures_of(&x);
    const double D = C - x.R;
    double log_total = -INFINITY;
    double moments[4] = {0};
    double cumulative = 0;
    double limits[2] = {0};
    double p_tails[4] = {0};
    caprecap_result *fit = fit_tally(&x, D + (double)x.terms - 1);
    const cr_estimate N = estimate_of(fit, "N", 0);
    const cr_estimate p = estimate_of(fit, "p", 1);
    for (size_t f = 0; f < x.terms; f++) {
        log_total = cr_log_add(log_total, naive_weight(&x, D + (double)f, 0));
    }
    for (size_t f = 0; f < x.terms; f++) {
        const double size = D + (double)f;
        const double w = exp(naive_weight(&x, size, log_total));
        const double a = x.darroch ? x.n[0] : C + 1;
        const double b = x.darroch ? size - x.n[0] + 1 : (double)x.K * size - C + 1;
        moments[0] += w * size;
        moments[1] += w * pow(size - N.value, 2);
        moments[2] += w * a / (a + b);
        moments[3] += w * (pow(a / (a + b) - p.value, 2) + a * b / (pow(a + b, 2) * (a + b + 1)));
        limits[0] = cumulative < 0.025 ? size : limits[0];
        limits[1] = cumulative < 0.975 ? size : limits[1];
        cumulative += w;
        for (size_t i = 0; i < 4 && w > 1e-12; i++) {
            p_tails[i] += w * cr_beta_cdf((i < 2 ? p.lower : p.upper) * (i % 2 ? 1.0005 : 0.9995), a, b);
        }
    }
    assert_close(N.value, moments[0], 1e-9);
    assert_close(N.se, sqrt(moments[1]), 1e-8);
    assert_close(p.value, moments[2], 1e-9);
    assert_close(p.se, sqrt(moments[3]), 1e-8);
    assert_true(N.lower == limits[0] && N.upper == limits[1]);
    assert_true(p_tails[0] < 0.025 && p_tails[1] > 0.025 && p_tails[2] < 0.975 && p_tails[3] > 0.975);
    caprecap_result_free(fit);
}

static void sums_match_a_naive_twin(void **state)
{
    static const naive cases[] = {
        {false, 2, {22, 60}, 11, 1, 3000},
        {true, 2, {22, 60}, 0, 0, 20000},
        {true, 2, {1, 5}, 1, 1, 20000},
        {false, 2, {3, 2}, 0, 0, 20000},
        {true, 2, {300, 200}, 8, 0, 30000},
        {false, 2, {2000, 3000}, 500, 0, 15000},
        {true, 2, {900, 900}, 2, 1, 3000},
        {false, 2, {5000, 5000}, 4990, 1, 100},
        {true, 2, {40, 7}, 7, 0, 2},
        {false, 4, {30, 0, 45, 20}, 6, 0, 9000},
        {true, 4, {30, 0, 45, 20}, 6, 1, 9000},
        {true, 3, {700, 900, 800}, 300, 0, 9000},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        check_against_naive(cases[i]);
    }
}

/* For two samples and a uniform prior, Darroch's posterior has the mean (n1 - 1)(n2 - 1) / (R - 2), and the variance
 * that mean times (n1 - R + 1)(n2 - R + 1) / ((R - 2)(R - 3)). */
static void heavy_tails_and_huge_counts_match_closed_forms(void **state)
{
    static const double cases[][3] = {
        {22, 60, 3},     {22, 60, 4},   {4, 4, 4},     {1e4, 1e4, 100}, {1e9, 1e9, 3},      {1e9, 1e9, 1e6},
        {1e9, 1e9, 5e8}, {1e12, 10, 5}, {10, 1e12, 4}, {1e12, 1e12, 4}, {1e12, 1e12, 1e11}, {1e9, 1e9, 1e9 - 1e5},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const double *n = cases[i];
        const double R = n[2];
        const double mean = (n[0] - 1) * (n[1] - 1) / (R - 2);
        caprecap_result *fit = fit_counts("bayes-darroch", n[0], n[1], R, "");
        const cr_estimate N = estimate_of(fit, "N", 0);
        assert_close(N.value, mean, 1e-9);
        if (R > 3) {
            assert_close(N.se, sqrt(mean * (n[0] - R + 1) * (n[1] - R + 1) / ((R - 2) * (R - 3))),
                         R > 1e8 ? 1e-5 : 1e-8);
        }
        assert_true(isnan(N.se) == (R == 3) && has_warning(fit, "no standard deviation") == (R == 3));
        assert_true(caprecap_table_row_count(caprecap_result_table(fit, "posterior")) <= 4000);
        caprecap_result_free(fit);
    }
}

/* With huge samples and R recaptures, n1 n2 / N has a gamma posterior of shape R - 1, and p1 is n1 / N. */
static void limits_of_p_are_smooth_where_it_is_known_given_n(void **state)
{
    caprecap_result *fit = fit_counts("bayes-darroch", 1e10, 1e10, 2, "");

    (void)state;
    assert_close(estimate_of(fit, "p", 1).lower, -log(0.975) / 1e10, 5e-4);
    assert_close(estimate_of(fit, "p", 1).upper, -log(0.025) / 1e10, 5e-4);
    assert_close(estimate_of(fit, "N_median", 0).value, 1e20 / log(2), 1e-8);
    caprecap_result_free(fit);
}

/* The first has P(N <= x) = 1 - 1/x, and the others 1 - D / (x + 1). */
static void exact_ties_go_to_the_lower_number(void **state)
{
    static const struct {
        const char *line;
        double median;
        double upper;
    } cases[] = {
        {"bayes-darroch --marked 2 --caught 2 --recaptured 2", 2, 40},
        {"bayes-binomial --caught 22 --prior reciprocal", 43, 879},
        {"bayes-binomial --caught 1000000000000 --prior reciprocal", 2e12 - 1, 40e12 - 1},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *fit = fit_of(NULL, cases[i].line);
        const cr_estimate N = estimate_of(fit, "N", 0);
        assert_true(N.status == CR_UNDEFINED && isnan(N.value) && has_warning(fit, "no mean"));
        assert_near(N.upper, cases[i].upper, 0);
        assert_near(estimate_of(fit, "N_median", 0).value, cases[i].median, 0);
        caprecap_result_free(fit);
    }
}

static void gibbs_agrees_with_the_exact_sum(void **state)
{
    static const char *const lines[] = {
        "bayes-binomial --caught 5 --max-n 40",
        "bayes-closed --marked 22 --caught 60 --recaptured 11 --prior reciprocal",
        "bayes-darroch --marked 22 --caught 60 --recaptured 11 --max-n 120",
        "bayes-closed --marked 1000 --caught 1000 --recaptured 10 --max-n 3000",
        "bayes-darroch --marked 1000000000 --caught 1000000000 --recaptured 300000000",
        "bayes-closed --marked 1000000000000 --caught 1000000000000 --recaptured 500000000000",
        "bayes-closed --marked 1000000000 --caught 1000000000 --recaptured 5 --max-n 3000000000",
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        char line[200];
        snprintf(line, sizeof line, "%s --sampler gibbs --iterations 30000", lines[i]);
        caprecap_result *exact = fit_of(NULL, lines[i]);
        caprecap_result *gibbs = fit_of(NULL, line);
        for (size_t occasion = 0; occasion <= 1; occasion++) {
            const char *name = occasion == 0 ? "N" : "p";
            const cr_estimate want = estimate_of(exact, name, occasion);
            const cr_estimate got = estimate_of(gibbs, name, occasion);
            const double error = want.se / sqrt(cell_of(gibbs, "estimates", name, "ess"));
            assert_near(got.value, want.value, 4 * error);
            assert_near(got.se, want.se, 6 * error);
            assert_near(got.lower, want.lower, 15 * error + (occasion == 0));
        }
        assert_false(has_warning(gibbs, "effective"));
        caprecap_result_free(gibbs);
        caprecap_result_free(exact);
    }
}

static double column_sum(const caprecap_result *fit, const char *table, const char *column)
{
    const caprecap_table *found = caprecap_result_table(fit, table);
    double sum = 0;

    for (size_t row = 0; row < caprecap_table_row_count(found); row++) {
        sum += cr_get_number(found, column, row);
    }
    return sum;
}

static void tables_hold_the_posterior_and_the_draws(void **state)
{
    caprecap_result *exact = fit_counts("bayes-darroch", 22, 60, 11, "");
    caprecap_result *gibbs = fit_counts("bayes-darroch", 22, 60, 11, "--sampler gibbs --iterations 500");
    caprecap_result *again = fit_counts("bayes-darroch", 22, 60, 11, "--sampler gibbs --iterations 500 --seed 1");
    caprecap_result *other = fit_counts("bayes-darroch", 22, 60, 11, "--sampler gibbs --iterations 500 --seed 2");

    (void)state;
    assert_near(column_sum(exact, "posterior", "probability"), 1, 1e-7);
    assert_near(column_sum(gibbs, "posterior", "probability"), 1, 1e-12);
    assert_close(column_sum(gibbs, "draws", "N") / 500, estimate_of(gibbs, "N", 0).value, 1e-12);
    assert_close(column_sum(gibbs, "draws", "p[2]") / 500, estimate_of(gibbs, "p", 2).value, 1e-12);
    assert_true(column_sum(gibbs, "draws", "N") == column_sum(again, "draws", "N"));
    assert_true(column_sum(gibbs, "draws", "N") != column_sum(other, "draws", "N"));
    assert_true(has_warning(gibbs, "effective sample size"));
    caprecap_result_free(other);
    caprecap_result_free(again);
    caprecap_result_free(gibbs);
    caprecap_result_free(exact);
}

static void what_has_no_posterior_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"bayes-binomial --caught 22", "improper"},
        {"bayes-closed --marked 5 --caught 5 --recaptured 0 --sampler gibbs", "--max-n, or use --prior reciprocal"},
        {"bayes-darroch --marked 5 --caught 5 --recaptured 1", "improper"},
        {"bayes-darroch --marked 5 --caught 5 --recaptured 0 --prior reciprocal", "improper"},
        {"bayes-closed --marked 0 --caught 0 --recaptured 0 --max-n 9", "no animal"},
        {"bayes-closed --marked 5 --caught 5 --recaptured 2 --max-n 7", "below the 8 animals"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_fit_refused(NULL, cases[i][0], CAPRECAP_ERROR_DATA, cases[i][1]);
    }
}

static void random_tables_give_sense(void **state)
{
    static const char *const methods[] = {"bayes-binomial", "bayes-closed", "bayes-darroch"};
    static const char *const options[] = {"", "--prior reciprocal --level 0.999", "--max-n 1e15", "--max-n 150",
                                          "--max-n 2e12 --prior reciprocal"};
    cr_random random = cr_random_stream(5, 0);

    (void)state;
    for (size_t trial = 0; trial < 210; trial++) {
        char line[200];
        snprintf(line, sizeof line, "%s %s %s", methods[trial % 3], options[trial % 5],
                 trial % 2 ? "" : "--sampler gibbs --iterations 100 --burn-in 10");
        caprecap_dataset *data = random_histories(&random, 2 + trial / 3 % 4, trial % 7 < 3 ? 1e12 : 5);
        caprecap_result *fit = sensible_fit_of(data, line);
        if (fit != NULL) {
            const cr_estimate N = estimate_of(fit, "N_median", 0);
            const cr_estimate p = estimate_of(fit, "p", 1);
            assert_true(N.lower >= 1 && N.lower <= N.value && N.value <= N.upper && N.value == floor(N.value));
            assert_true(p.status == CR_BOUNDARY || (p.lower > 0 && p.upper <= 1 && p.se > 0));
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void failed_allocations_and_cancelling_are_clean(void **state)
{
    caprecap_dataset *data = data_from("ch,freq,sex\n11,30,F\n10,3,F\n01,-4,F\n11,40,M\n01,2,M\n", "--group-by sex");
    caprecap_result *fit = fit_of(data, "bayes-closed");

    (void)state;
    assert_true(has_warning(fit, "ignores losses") && estimate_in(fit, "N", 0, "M").lower == 42);
    assert_fit_survives_failed_allocations(data, "bayes-darroch");
    assert_fit_survives_failed_allocations(data, "bayes-darroch --sampler gibbs --iterations 20 --burn-in 0");
    assert_fit_can_be_cancelled(data, "bayes-darroch", 4);
    assert_fit_can_be_cancelled(data, "bayes-closed --sampler gibbs", 3);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dippers_match_the_slides),
        cmocka_unit_test(sums_match_a_naive_twin),
        cmocka_unit_test(heavy_tails_and_huge_counts_match_closed_forms),
        cmocka_unit_test(limits_of_p_are_smooth_where_it_is_known_given_n),
        cmocka_unit_test(exact_ties_go_to_the_lower_number),
        cmocka_unit_test(gibbs_agrees_with_the_exact_sum),
        cmocka_unit_test(tables_hold_the_posterior_and_the_draws),
        cmocka_unit_test(what_has_no_posterior_is_refused),
        cmocka_unit_test(random_tables_give_sense),
        cmocka_unit_test(failed_allocations_and_cancelling_are_clean),
    };
    return RUN_TESTS(tests);
}
