#include "numeric/linear.h"
#include "numeric/special.h"
#include "support/likelihood.h"
#include "support/sense.h"
#include "support/study.h"

enum { K = 4 };

static const char TABLE[] =
    "occasion,caught,released,r2,r3,r4\n1,80,80,25,17,9\n2,85,60,,22,15\n3,89,50,,,13\n4,70,33,,,\n";
static const double CAUGHT[K] = {80, 85, 89, 70};
static const double RELEASED[K] = {80, 60, 50, 33};
static const double COUNTS[K][K] = {{25, 17, 9}, {22, 15}, {13}}; /* From the occasion after the release. */

/* The chance of a capture j + 1 occasions after the release, and the covariance of two counts per animal. */
static double chance(double phi, double p, size_t j)
{
    return pow(phi, (double)j + 1) * p;
}

static double covariance(double phi, double p, size_t j, size_t l)
{
    return (j == l ? 1 : p) * chance(phi, p, j > l ? j : l) - chance(phi, p, j) * chance(phi, p, l);
}

/* As extBatchMarking 1.1.0 gives them, for the data of Huggins, Wang and Kearns (2010). */
static void weatherloach_matches_another_program(void **state)
{
    caprecap_dataset *data = shared_data("weatherloach.csv", NULL);
    caprecap_result *fit = fit_of(data, "batch");

    (void)state;
    assert_near(caprecap_result_number(fit, "loglik"), -124.98419, 1e-5);
    assert_near(estimate_of(fit, "phi", 1).value, 0.6042, 1e-4);
    assert_near(estimate_of(fit, "phi", 1).se, 0.0261, 1e-4);
    assert_near(estimate_of(fit, "p", 2).value, 0.1964, 1e-4);
    assert_near(estimate_of(fit, "p", 2).se, 0.0206, 1e-4);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void abundance_is_the_catch_over_p(void **state)
{
    caprecap_dataset *data = data_from(TABLE, NULL);
    caprecap_result *fit = fit_of(data, "batch");
    caprecap_result *by_time = fit_of(data, "batch --phi ~time --p ~time");
    caprecap_result *by_age = fit_of(data, "batch --p ~Age");
    const cr_estimate p = estimate_of(fit, "p", 2);

    (void)state;
    for (size_t j = 0; j < K; j++) {
        const cr_estimate N = estimate_of(fit, "N", j + 1);
        const double c = CAUGHT[j];
        assert_close(N.value, c / p.value, 1e-12);
        assert_close(N.se * N.se, c * (1 - p.value) / pow(p.value, 2) + pow(c * p.se / pow(p.value, 2), 2), 1e-9);
        assert_close((N.lower - c) * (N.upper - c), pow(N.value - c, 2), 1e-9);
    }
    assert_int_equal(estimate_of(by_time, "N", 1).status, CR_UNDEFINED);
    assert_int_equal(estimate_of(by_time, "N", K).status, CR_CONFOUNDED);
    assert_near(caprecap_result_number(by_time, "parameters"), 2 * K - 3, 0);
    assert_int_equal(estimate_of(by_age, "N", 2).status, CR_UNDEFINED);
    assert_true(has_warning(by_age, "unmarked"));
    caprecap_result_free(fit);
    caprecap_result_free(by_time);
    caprecap_result_free(by_age);
    caprecap_dataset_free(data);
}

static void the_fit_test_matches_the_dense_quadratic_form(void **state)
{
    caprecap_dataset *data = data_from(TABLE, NULL);
    caprecap_result *fit = fit_of(data, "batch");
    const double phi = estimate_of(fit, "phi", 1).value;
    const double p = estimate_of(fit, "p", 2).value;
    double statistic = 0;

    (void)state;
    for (size_t i = 0, n = K - 1; n > 0; i++, n--) {
        double V[K * K];
        double gaps[K];
        for (size_t j = 0; j < n; j++) {
            gaps[j] = COUNTS[i][j] - RELEASED[i] * chance(phi, p, j);
            for (size_t l = 0; l < n; l++) {
                V[j * n + l] = RELEASED[i] * covariance(phi, p, j, l);
            }
        }
        assert_true(cr_cholesky(n, V, 0, NULL));
        cr_solve_lower(n, V, gaps);
        statistic += cr_dot(n, gaps, gaps);
    }
    assert_close(cell_of(fit, "tests", "batch-fit", "statistic"), statistic, 1e-10);
    assert_near(cell_of(fit, "tests", "batch-fit", "df"), 6 - 2, 0);
    assert_close(cr_get_number(caprecap_result_table(fit, "residuals"), "expected", 1), 80 * chance(phi, p, 1), 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Huggins, Wang and Kearns (2010), with the derivatives taken by phi and p themselves. */
static void pseudo_solves_its_equations_with_sandwich_errors(void **state)
{
    caprecap_dataset *data = data_from(TABLE, NULL);
    caprecap_result *fit = fit_of(data, "batch-pseudo");
    const double phi = estimate_of(fit, "phi", 1).value;
    const double p = estimate_of(fit, "p", 2).value;
    double score[2] = {0};
    double A[4] = {0};
    double B[4] = {0};
    double W[K][2];

    (void)state;
    for (size_t j = 0; j < K; j++) {
        W[j][0] = ((double)j + 1) / phi / (1 - chance(phi, p, j));
        W[j][1] = 1 / p / (1 - chance(phi, p, j));
    }
    for (size_t i = 0; i < K; i++) {
        for (size_t j = 0; i + j + 1 < K; j++) {
            cr_add_scaled(2, COUNTS[i][j] - RELEASED[i] * chance(phi, p, j), W[j], score);
            cr_add_outer(2, RELEASED[i] * covariance(phi, p, j, j), W[j], A);
            for (size_t l = 0; i + l + 1 < K; l++) {
                cr_add_scaled(2, RELEASED[i] * covariance(phi, p, j, l) * W[j][0], W[l], B);
                cr_add_scaled(2, RELEASED[i] * covariance(phi, p, j, l) * W[j][1], W[l], B + 2);
            }
        }
    }
    const double determinant = A[0] * A[3] - A[1] * A[2];
    assert_near(fabs(score[0]) + fabs(score[1]), 0, 1e-3);
    assert_close(estimate_of(fit, "phi", 1).se, sqrt(cr_quadratic_form(2, B, (double[]){A[3], -A[1]})) / determinant,
                 1e-8);
    assert_close(estimate_of(fit, "p", 2).se, sqrt(cr_quadratic_form(2, B, (double[]){-A[2], A[0]})) / determinant,
                 1e-8);
    assert_true(isnan(caprecap_result_number(fit, "loglik")) && isnan(caprecap_result_number(fit, "aic")));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Schwarz and Arnason (1996): the first captures are multinomial, whatever the marks. */
static void batch_popan_adds_the_first_captures(void **state)
{
    const double beta[] = {1, -0.5, -0.8, log(150)}; /* phi, p, pent and the animals never caught. */
    const double first[K] = {80, 60, 50, 33};
    const double phi = cr_logistic(beta[0]);
    const double p = cr_logistic(beta[1]);
    caprecap_dataset *data = data_from(TABLE, NULL);
    caprecap_model *marked = model_of(data, "batch");
    caprecap_model *all = model_of(data, "batch-popan");
    double want = loglik_at(marked, beta, NULL) + lgamma(223 + 150 + 1) - lgamma(150 + 1);
    double psi = 0;
    double never = 1;

    (void)state;
    for (size_t j = 0; j < K; j++) {
        psi = psi * (1 - p) * phi + (j == 0 ? 1 : exp(beta[2])) / (1 + 3 * exp(beta[2]));
        want += first[j] * log(psi * p) - lgamma(first[j] + 1);
        never -= psi * p;
    }
    assert_close(loglik_at(all, beta, NULL), want + 150 * log(never), 1e-11);
    caprecap_model_free(marked);
    caprecap_model_free(all);
    caprecap_dataset_free(data);
}

static void batch_popan_warns_when_it_is_drawn_to_certain_capture(void **state)
{
    int warned = 0;

    (void)state;
    for (int seed = 1; seed <= 20; seed++) {
        caprecap_dataset *data = simulated("--size 200 --occasion-count 7 --phi 0.5 --p 0.8 --seed %d", seed);
        caprecap_result *fit = fit_of(data, "batch-popan");
        assert_int_equal(has_warning(fit, "drawn to"), estimate_of(fit, "p", 2).status == CR_BOUNDARY);
        warned += has_warning(fit, "drawn to");
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
    assert_in_range(warned, 2, 18);
}

/* The data show only phi times retention, so phi is a ratio of two independent estimates. */
static void retention_divides_survival_and_adds_its_variance(void **state)
{
    static const char *const lines[][2] = {{"batch", "batch --retention 0.9 --retention-se 0.03"},
                                           {"batch-pseudo", "batch-pseudo --retention 0.9 --retention-se 0.03"}};
    caprecap_dataset *data = data_from(TABLE, NULL);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *plain = fit_of(data, lines[i][0]);
        caprecap_result *mended = fit_of(data, lines[i][1]);
        const cr_estimate kept = estimate_of(plain, "phi", 1);
        const cr_estimate phi = estimate_of(mended, "phi", 1);
        assert_close(phi.value, kept.value / 0.9, 1e-5);
        assert_close(phi.se / phi.value, hypot(kept.se / kept.value, 0.03 / 0.9), 1e-4);
        assert_close(estimate_of(mended, "N", 2).se, estimate_of(plain, "N", 2).se, 1e-4);
        assert_near(caprecap_result_number(mended, "parameters"), 2, 0);
        caprecap_result_free(plain);
        caprecap_result_free(mended);
    }
    assert_fit_refused(data, "batch-popan --retention 0.9", CAPRECAP_ERROR_USAGE, "newcomer");
    assert_fit_refused(data, "batch --retention-se 0.1", CAPRECAP_ERROR_USAGE, "--retention");
    caprecap_dataset_free(data);
}

static void threads_do_not_change_a_large_fit(void **state)
{
    caprecap_dataset *data = simulated("--size 1e6 --occasion-count 25 --phi 0.9 --p 0.2 --to batch");
    caprecap_result *one = fit_of(data, "batch --threads 1");
    caprecap_result *three = fit_of(data, "batch --threads 3");

    (void)state;
    assert_same_result(one, three);
    assert_near(estimate_of(one, "phi", 1).value, 0.9, 3 * estimate_of(one, "phi", 1).se);
    caprecap_result_free(one);
    caprecap_result_free(three);
    caprecap_dataset_free(data);
}

static void any_table_gives_numbers_or_reasons(void **state)
{
    static const char *const lines[] = {"batch",
                                        "batch --phi ~time --p ~Time",
                                        "batch --phi ~cohort --ci profile",
                                        "batch-pseudo --p ~time",
                                        "batch-popan",
                                        "batch --ci bootstrap --resamples 20"};
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t trial = 0; trial < 240; trial++) {
        caprecap_dataset *data = random_histories(&random, 2 + trial % 5, trial % 7 == 0 ? 1e4 : 10);
        caprecap_result_free(sensible_fit_of(data, lines[trial % CR_COUNT(lines)]));
        caprecap_dataset_free(data);
    }
}

static void survives_failed_allocations(void **state)
{
    caprecap_dataset *data = data_from(TABLE, NULL);

    (void)state;
    assert_fit_survives_failed_allocations(data, "batch --phi ~age --retention 0.9 --retention-se 0.02");
    assert_fit_survives_failed_allocations(data, "batch-pseudo");
    assert_fit_survives_failed_allocations(data, "batch-popan");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weatherloach_matches_another_program),
        cmocka_unit_test(abundance_is_the_catch_over_p),
        cmocka_unit_test(the_fit_test_matches_the_dense_quadratic_form),
        cmocka_unit_test(pseudo_solves_its_equations_with_sandwich_errors),
        cmocka_unit_test(batch_popan_adds_the_first_captures),
        cmocka_unit_test(batch_popan_warns_when_it_is_drawn_to_certain_capture),
        cmocka_unit_test(retention_divides_survival_and_adds_its_variance),
        cmocka_unit_test(threads_do_not_change_a_large_fit),
        cmocka_unit_test(any_table_gives_numbers_or_reasons),
        cmocka_unit_test(survives_failed_allocations),
    };

    return RUN_TESTS(tests);
}
