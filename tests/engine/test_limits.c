/* Limits of numbers of animals, overdispersion, and the priors, each against a sum or a formula of its own. */
#include "core/memory.h"
#include "numeric/special.h"
#include "support/likelihood.h"

static const double Z = 1.959963984540054;

/* With p fixed at 1, survival is one binomial: 120 of 400. */
static const char BINOMIAL[] = "ch,freq\n11,120\n10,280\n";

static double binomial_loglik(double phi)
{
    return 120 * log(phi) + 280 * log(1 - phi);
}

static cr_estimate fitted(const caprecap_dataset *data, const char *line, const char *name, size_t occasion)
{
    caprecap_result *fit = fit_of(data, line);
    cr_estimate estimate = estimate_of(fit, name, occasion);

    estimate.reason = NULL;
    caprecap_result_free(fit);
    return estimate;
}

/* A c-hat of 4 makes the data worth a quarter: 30 of 100, whose posterior is a beta of 31 and 71. */
static void every_kind_of_limit_allows_for_overdispersion(void **state)
{
    caprecap_dataset *data = data_from(BINOMIAL, NULL);
    const double half_width = Z / sqrt(100 * 0.3 * 0.7);
    const cr_estimate wald = fitted(data, "cjs --fix p=1 --c-hat 4", "phi", 1);
    const cr_estimate profile = fitted(data, "cjs --fix p=1 --c-hat 4 --ci profile", "phi", 1);
    const cr_estimate bootstrap = fitted(data, "cjs --fix p=1 --c-hat 4 --ci bootstrap --resamples 3000", "phi", 1);
    const cr_estimate posterior = fitted(data, "cjs --fix p=1 --c-hat 4 --ci posterior --iterations 3000", "phi", 1);

    (void)state;
    assert_close(wald.se, sqrt(0.3 * 0.7 / 100), 1e-6);
    assert_close(wald.upper, cr_logistic(cr_logit(0.3) + half_width), 1e-6);
    assert_near(binomial_loglik(0.3) - binomial_loglik(profile.lower), 4 * Z * Z / 2, 1e-4);
    assert_near(binomial_loglik(0.3) - binomial_loglik(profile.upper), 4 * Z * Z / 2, 1e-4);
    assert_close(bootstrap.se, wald.se, 0.06);
    assert_close(bootstrap.upper - bootstrap.lower, wald.upper - wald.lower, 0.08);
    assert_close(posterior.se, sqrt(31.0 * 71 / (102.0 * 102 * 103)), 0.05);
    assert_close(posterior.upper - posterior.lower, wald.upper - wald.lower, 0.08);
    caprecap_dataset_free(data);
}

/* Six animals at each of x = -1 and 1, whose standard deviation is 1. The prior is uniform on survival at x = 0, and
 * normal with a standard deviation of 2.5 on the slope. */
static void a_slope_has_its_stated_prior(void **state)
{
    enum { POINTS = 200 };
    caprecap_dataset *data = data_from("ch,freq,x\n11,1,-1\n10,5,-1\n11,6,1\n", NULL);
    caprecap_result *fit = fit_of(data, "cjs --phi ~x --fix p=1 --at x=-1 --ci posterior --iterations 4000");
    double moments[3] = {0};

    (void)state;
    for (int i = 0; i < POINTS; i++) {
        for (int j = 0; j < POINTS; j++) {
            const double slope = 20 * (j + 0.5) / POINTS - 10;
            const double low = cr_logistic(cr_logit((i + 0.5) / POINTS) - slope);
            const double high = cr_logistic(cr_logit((i + 0.5) / POINTS) + slope);
            const double density = low * pow(1 - low, 5) * pow(high, 6) * exp(-slope * slope / (2 * 2.5 * 2.5));
            moments[0] += density;
            moments[1] += density * low;
            moments[2] += density * low * low;
        }
    }
    const double mean = moments[1] / moments[0];
    const caprecap_table *predictions = caprecap_result_table(fit, "predictions");
    assert_close(cr_get_number(predictions, "se", 0), sqrt(moments[2] / moments[0] - mean * mean), 0.04);
    assert_true(cr_get_number(predictions, "lower", 0) < 0.05 && cr_get_number(predictions, "upper", 0) < 0.6);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* With p known to be 0.4, all that is uncertain about N = 120 / 0.4 is the catch's own scatter. */
static void a_number_scatters_even_at_known_coefficients(void **state)
{
    static const char *const lines[] = {"batch --fix p=0.4", "batch --fix p=0.4 --ci bootstrap --resamples 2000",
                                        "batch --fix p=0.4 --ci posterior", "batch --fix p=0.4 --ci profile"};
    caprecap_dataset *data = data_from(BINOMIAL, NULL);
    const double sd = sqrt(120 * 0.6) / 0.4;

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        const cr_estimate N = fitted(data, lines[i], "N", 2);
        assert_close(N.value, 300, 1e-12);
        assert_close(N.se, sd, 0.06);
        assert_close(N.upper - N.lower, 2 * Z * sd, 0.08);
    }
    caprecap_dataset_free(data);
}

/* The highest log-likelihood of POPAN with the last coefficient, ln f, held. */
static double best_with_f(caprecap_model *model, double f)
{
    double x[4] = {0, 0, 0, log(f)};
    double gradient[4] = {0};
    double loglik = 0;

    for (int step = 0; step < 20000; step++) {
        loglik = loglik_at(model, x, gradient);
        for (size_t i = 0; i < 3; i++) {
            x[i] += gradient[i] / 500;
        }
    }
    return loglik;
}

static void the_superpopulation_has_profile_limits(void **state)
{
    caprecap_dataset *data = simulated("--size 200 --occasion-count 5 --phi 0.75 --p 0.45");
    caprecap_result *fit = fit_of(data, "popan --ci profile");
    caprecap_model *model = model_of(data, "popan");
    const cr_estimate N = estimate_of(fit, "N_super", 0);
    const double seen = N.value - exp(cell_of(fit, "coefficients", "N:(Intercept)", "estimate"));

    (void)state;
    assert_near(best_with_f(model, N.lower - seen), caprecap_result_number(fit, "loglik") - Z * Z / 2, 1e-3);
    assert_near(best_with_f(model, N.upper - seen), caprecap_result_number(fit, "loglik") - Z * Z / 2, 1e-3);
    caprecap_model_free(model);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* Cormack's (1992) profile for one capture probability, of which the best at N is captures / (K N). */
static double cormacks_profile(double N, double D, double captures, double K)
{
    const double p = captures / (K * N);
    return captures * log(p) + (K * N - captures) * log(1 - p) + D * log(N / D) + (N - D) * log(N / (N - D));
}

static void huggins_has_every_kind_of_limit(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n100,20\n010,22\n001,18\n110,9\n101,7\n011,8\n111,3\n", NULL);
    const cr_estimate usual = fitted(data, "huggins", "N", 0);
    const cr_estimate profile = fitted(data, "huggins --ci profile", "N", 0);
    const double level = cormacks_profile(profile.value, 87, 117, 3) - Z * Z / 2;

    (void)state;
    assert_near(cormacks_profile(profile.lower, 87, 117, 3), level, 1e-4);
    assert_near(cormacks_profile(profile.upper, 87, 117, 3), level, 1e-4);
    for (size_t i = 0; i < 2; i++) {
        const cr_estimate N = fitted(data, i == 0 ? "huggins --ci bootstrap" : "huggins --ci posterior", "N", 0);
        assert_close(N.lower, usual.lower, 0.05);
        assert_close(N.upper, usual.upper, 0.08);
    }
    caprecap_dataset_free(data);
}

static void profile_limits_lie_around_their_estimates(void **state)
{
    static const char *const cases[][3] = {
        {"profile-hang.csv", NULL, "popan --ci profile"},
        {"profile-collapse.csv", NULL, "cjs --phi ~x+time --p ~Age --ci profile"},
        {"profile-collapse-pent.csv", "--group-by g", "popan --phi ~time --ci profile"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = fault_data(cases[i][0], cases[i][1]);
        caprecap_result *fit = fit_of(data, cases[i][2]);
        const caprecap_table *rows = caprecap_result_table(fit, "estimates");
        for (size_t row = 0; row < rows->rows; row++) {
            const cr_estimate x = cr_get_estimate(rows, row);
            assert_true(x.status == CR_CONFOUNDED || (x.lower <= x.value && x.value <= x.upper && x.lower < x.upper));
            assert_true(x.status != CR_OK || x.upper - x.lower > 2 * x.se);
        }
        /* The first share is 0, so the three equal ones can only fall, by a third of what it may rise. */
        assert_true(i > 0 ||
                    fabs(estimate_of(fit, "pent", 2).lower - (1 - estimate_of(fit, "pent", 1).upper) / 3) < 1e-5);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void no_limit_is_below_the_animals_seen(void **state)
{
    caprecap_dataset *data = fault_data("nearly-all-seen.csv", NULL);

    (void)state;
    assert_true(fitted(data, "popan --ci bootstrap --resamples 200 --c-hat 4", "N_super", 0).lower >= 93);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_limit_allows_for_overdispersion),
        cmocka_unit_test(a_slope_has_its_stated_prior),
        cmocka_unit_test(a_number_scatters_even_at_known_coefficients),
        cmocka_unit_test(the_superpopulation_has_profile_limits),
        cmocka_unit_test(huggins_has_every_kind_of_limit),
        cmocka_unit_test(profile_limits_lie_around_their_estimates),
        cmocka_unit_test(no_limit_is_below_the_animals_seen),
    };

    return RUN_TESTS(tests);
}
