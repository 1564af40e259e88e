/* Jackson's two methods. Equations are those of Bailey (1952), J. Anim. Ecol. 21. */
#include "numeric/special.h"
#include "support/catches.h"

/* Three occasions, 2 time units apart: s1 and s2 released, and then y and x of them among n caught. */
static caprecap_dataset *two_releases(double s1, double s2, double y, double x, double n)
{
    return trellis_of(3, COUNTS(0, 2, 4), COUNTS(s1, s2, n), COUNTS(s1, s2, 0), COUNTS(0, y, x));
}

/* The same times: s released, and then x of them among n2 caught, and y among n3. */
static caprecap_dataset *two_catches(double s, double x, double n2, double y, double n3)
{
    return trellis_of(3, COUNTS(0, 2, 4), COUNTS(s, n2, n3), COUNTS(s, 0, 0), COUNTS(x, y, 0));
}

static double rising(double x, int count)
{
    double product = 1;

    for (int i = 1; i <= count; i++) {
        product *= x + i;
    }
    return product;
}

static double some(cr_random *random, double most)
{
    return ceil(most * cr_random_uniform(random));
}

static void negative_method_reduces_to_the_special_case(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        const double scale = trial % 2 == 0 ? 30 : 1e9;
        const double x = some(&random, scale);
        const double y = some(&random, scale);
        const double n = x + y + some(&random, 9 * scale);
        const double s1 = y + some(&random, 9 * scale);
        const double s2 = x + some(&random, 9 * scale);
        const double phi = sqrt(s2 * y / (s1 * x));      /* eq. 16 */
        const double N = n * s2 * s2 * y / (s1 * x * x); /* eq. 16 */
        caprecap_dataset *data = two_releases(s1, s2, y, x, n);
        caprecap_result *fit = fit_of(data, "jackson-negative");
        const cr_estimate adjusted = estimate_of(fit, "N_adjusted", 3);
        assert_close(estimate_of(fit, "phi", 2).value, phi, 1e-10);
        assert_close(estimate_of(fit, "phi", 1).se, phi / 2 * sqrt(1 / y + 1 / x), 1e-10); /* eq. 17 */
        assert_close(estimate_of(fit, "N", 3).value, N, 1e-10);
        assert_close(estimate_of(fit, "N", 3).se, N * sqrt(4 / x + 1 / y - 1 / n), 1e-10); /* eq. 17 */
        assert_close(adjusted.value, (n + 1) * s2 * s2 * y / (s1 * rising(x, 2)), 1e-12);  /* eq. 18 */
        assert_close(pow(adjusted.value, 2) - pow(adjusted.se, 2) + 1,
                     pow(s2 * s2 / s1, 2) * rising(n, 2) * y * (y - 1) / rising(x, 4) + 1, 1e-6); /* eq. 19 */
        assert_true(scale < 1e9 || fabs(adjusted.se / estimate_of(fit, "N", 3).se - 1) < 1e-4);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void positive_method_reduces_to_the_special_case(void **state)
{
    cr_random random = cr_random_stream(2, 0);

    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        const double scale = trial % 2 == 0 ? 30 : 1e9;
        const double x = some(&random, scale);
        const double y = some(&random, scale);
        const double n2 = x + some(&random, 9 * scale);
        const double n3 = y + some(&random, 9 * scale);
        const double s = 10 * scale;
        const double rho = sqrt(x * n3 / (y * n2));      /* eq. 20 */
        const double N = s * n2 * n2 * y / (n3 * x * x); /* eq. 20 */
        caprecap_dataset *data = two_catches(s, x, n2, y, n3);
        caprecap_result *fit = fit_of(data, "jackson-positive");
        const cr_estimate adjusted = estimate_of(fit, "N_adjusted", 1);
        assert_close(estimate_of(fit, "dilution", 2).value, rho, 1e-10);
        assert_close(estimate_of(fit, "dilution", 1).se, rho / 2 * sqrt(1 / x + 1 / y - 1 / n2 - 1 / n3), 1e-10);
        assert_close(estimate_of(fit, "N", 1).value, N, 1e-10);
        assert_close(estimate_of(fit, "N", 1).se, N * sqrt(4 / x + 1 / y - 4 / n2 - 1 / n3), 1e-10); /* eq. 21 */
        assert_close(adjusted.value, s * rising(n2, 2) * y / (n3 * rising(x, 2)), 1e-12);            /* eq. 22 */
        assert_close(pow(adjusted.value, 2) - pow(adjusted.se, 2) + 1,
                     s * s * rising(n2, 4) * y * (y - 1) / (n3 * (n3 - 1) * rising(x, 4)) + 1, 1e-6); /* eq. 23 */
        assert_true(scale < 1e9 || fabs(adjusted.se / estimate_of(fit, "N", 1).se - 1) < 1e-4);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void negative_method_solves_baileys_general_equations(void **state)
{
    const double lags[] = {7, 5.5, 3, 1};
    const double s[] = {310, 0, 280, 150};
    const double r[] = {6, 0, 17, 13};
    caprecap_dataset *data = trellis_of(5, COUNTS(0, 1.5, 4, 6, 7), COUNTS(310, 0, 280, 150, 400),
                                        COUNTS(310, 0, 280, 150, 0), COUNTS(0, 0, 0, 6, 0, 0, 0, 0, 17, 13));
    caprecap_result *fit = fit_of(data, "jackson-negative");
    const double nu = estimate_of(fit, "phi", 4).value;
    double A = 0;
    double F[3] = {0};

    (void)state;
    for (size_t i = 0; i < 4; i++) {
        A += lags[i] * r[i]; /* eq. 9 */
        for (int k = 0; k < 3; k++) {
            F[k] += pow(-lags[i], k) * s[i] * pow(nu, lags[i]); /* eq. 12 */
        }
    }
    const double x = 400 * F[0] / 36; /* eq. 13 */
    const double divisor = F[0] * F[2] - F[1] * F[1];
    assert_close(-F[1], F[0] * A / 36, 1e-12); /* eq. 11 */
    assert_close(estimate_of(fit, "N", 5).value, x, 1e-12);
    assert_close(estimate_of(fit, "N", 5).se, sqrt(x * x / 400 * (x * F[2] / divisor - 1)), 1e-12); /* eq. 14 */
    assert_close(estimate_of(fit, "death_rate", 1).se, sqrt(x * F[0] / (400 * divisor)), 1e-12);    /* eq. 15 */
    assert_int_equal(estimate_of(fit, "N_adjusted", 5).status, CR_UNDEFINED);
    assert_null(caprecap_result_warning(fit, 0));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* R 4.2.2: glm(cbind(r, n - r) ~ lag, binomial(link = "log")). Later releases count as unmarked. */
static void positive_method_matches_a_binomial_regression(void **state)
{
    caprecap_dataset *data = trellis_of(5, COUNTS(0, 1.5, 4, 6, 7), COUNTS(500, 120, 0, 210, 160),
                                        COUNTS(500, 60, 0, 0, 0), COUNTS(41, 0, 30, 25, 0, 9, 4, 0, 0, 0));
    caprecap_result *fit = fit_of(data, "jackson-positive");

    (void)state;
    assert_close(estimate_of(fit, "N", 1).value, 1158.68501, 1e-7);
    assert_close(estimate_of(fit, "N", 1).se, 197.289576, 1e-7);
    assert_close(estimate_of(fit, "birth_rate", 4).value, 0.164518974, 1e-7);
    assert_close(estimate_of(fit, "birth_rate", 4).se, 0.0360420633, 1e-7);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

typedef struct moments {
    double mean;
    double mean_square;
    double mean_variance;
} moments;

static void add_outcome(moments *sum, double chance, cr_estimate x)
{
    if (x.status == CR_OK) {
        sum->mean += chance * x.value;
        sum->mean_square += chance * x.value * x.value;
        sum->mean_variance += chance * x.se * x.se;
    }
}

static double binomial(int k, int n, double p)
{
    return exp(cr_log_binomial(k, n, log(p), log1p(-p)));
}

/* Summed over all samples. With its first term as printed, eq. 19 would fail this. */
static void adjusted_estimates_and_their_variances_are_nearly_unbiased(void **state)
{
    moments sums[2] = {{0}};

    (void)state;
    for (int x = 0; x <= 55; x++) {
        for (int y = 0; y <= 44; y++) {
            caprecap_dataset *negative = two_releases(250, 250, y, x, 100);
            caprecap_dataset *positive = two_catches(400, x, 100, y, 100);
            caprecap_result *fits[] = {fit_of(negative, "jackson-negative"), fit_of(positive, "jackson-positive")};
            add_outcome(&sums[0], binomial(x, 100, 0.2) * binomial(y, 100 - x, 0.16 / 0.8),
                        estimate_of(fits[0], "N_adjusted", 3));
            add_outcome(&sums[1], binomial(x, 100, 0.2) * binomial(y, 100, 0.1), estimate_of(fits[1], "N_adjusted", 1));
            caprecap_result_free(fits[0]);
            caprecap_result_free(fits[1]);
            caprecap_dataset_free(negative);
            caprecap_dataset_free(positive);
        }
    }
    for (size_t i = 0; i < 2; i++) {
        assert_close(sums[i].mean, 1000, 1e-5);
        assert_close(sums[i].mean_variance, sums[i].mean_square - sums[i].mean * sums[i].mean, 1e-2);
    }
}

static void marks_of_one_age_leave_only_the_adjusted_size(void **state)
{
    static const char *const lines[] = {"jackson-negative", "jackson-positive"};
    static const double counts[][2] = {{0, 0}, {5, 0}, {0, 5}};

    (void)state;
    for (size_t i = 0; i < 2 * CR_COUNT(counts); i++) {
        const double x = counts[i / 2][0];
        const double y = counts[i / 2][1];
        caprecap_dataset *data = i % 2 == 0 ? two_releases(50, 50, y, x, 40) : two_catches(50, x, 40, y, 40);
        caprecap_result *fit = fit_of(data, lines[i % 2]);
        const size_t at = i % 2 == 0 ? 3 : 1;
        assert_int_equal(estimate_of(fit, "N", at).status, CR_UNDEFINED);
        assert_int_equal(estimate_of(fit, i % 2 == 0 ? "death_rate" : "birth_rate", 2).status, CR_UNDEFINED);
        assert_int_equal(estimate_of(fit, "N_adjusted", at).status, y > 0 ? CR_OK : CR_UNDEFINED);
        assert_true(has_warning(fit, "neither"));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void a_wholly_marked_catch_is_on_the_boundary(void **state)
{
    caprecap_dataset *data = two_catches(100, 20, 20, 10, 40);
    caprecap_result *fit = sound_fit_of(data, "jackson-positive");

    (void)state;
    assert_int_equal(estimate_of(fit, "N", 1).status, CR_BOUNDARY);
    assert_close(estimate_of(fit, "dilution", 1).value, 2, 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(negative_method_reduces_to_the_special_case),
        cmocka_unit_test(positive_method_reduces_to_the_special_case),
        cmocka_unit_test(negative_method_solves_baileys_general_equations),
        cmocka_unit_test(positive_method_matches_a_binomial_regression),
        cmocka_unit_test(adjusted_estimates_and_their_variances_are_nearly_unbiased),
        cmocka_unit_test(marks_of_one_age_leave_only_the_adjusted_size),
        cmocka_unit_test(a_wholly_marked_catch_is_on_the_boundary),
    };
    return RUN_TESTS(tests);
}
