/* With one state, `multistate` is CJS written as a chain. It shares no likelihood, gradient or rank with `cjs`. */
#include "core/memory.h"
#include "support/likelihood.h"
#include "support/sense.h"

static const char *const MODELS[] = {
    "",
    "--phi ~time --p ~time",
    "--phi ~group*time --p ~group*time",
    "--phi ~age*time --p ~cohort",
    "--phi ~Time+age --p ~time --fix p[3]=0.4;phi[2]=1",
    "--phi ~mass+sex --p ~size+rain",
    "--phi ~time+mass --p ~time",
};

enum { PLAIN_MODELS = 2, MOST = 64 };

static void assert_same_model(const caprecap_dataset *data, const char *formulas, cr_random *random)
{
    cr_arena arena = {0};
    const char *lines[] = {cr_format(&arena, "cjs %s", formulas), cr_format(&arena, "multistate %s", formulas)};
    caprecap_result *fit = sensible_fit_of(data, lines[0]);
    double x[MOST] = {0};
    double gradients[2][MOST] = {{0}};

    if (fit != NULL) {
        caprecap_result *chain = fit_of(data, lines[1]);
        caprecap_model *models[] = {model_of(data, lines[0]), model_of(data, lines[1])};
        const size_t n = caprecap_model_size(models[0]);
        assert_true(n <= MOST && caprecap_model_size(models[1]) == n);
        for (size_t i = 0; i < n; i++) {
            x[i] = 0.5 * cr_random_normal(random);
        }
        assert_close(loglik_at(models[1], x, gradients[1]), loglik_at(models[0], x, gradients[0]), 1e-12);
        for (size_t i = 0; i < n; i++) {
            assert_near(gradients[1][i], gradients[0][i], 1e-9 * (1 + fabs(gradients[0][i])));
        }
        assert_near(caprecap_result_number(chain, "parameters"), caprecap_result_number(fit, "parameters"), 0);
        caprecap_model_free(models[0]);
        caprecap_model_free(models[1]);
        caprecap_result_free(chain);
    }
    caprecap_result_free(fit);
    cr_arena_free(&arena);
}

static void with_groups_covariates_intervals_and_losses(void **state)
{
    caprecap_dataset *data = varied_histories(3);
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(MODELS); i++) {
        assert_same_model(data, MODELS[i], &random);
    }
    caprecap_dataset_free(data);
}

/* Occasions without releases lower the rank. */
static void on_sparse_histories(void **state)
{
    (void)state;
    for (uint64_t study = 0; study < 150; study++) {
        cr_random random = cr_random_stream(2, study);
        caprecap_dataset *data = random_histories(&random, 2 + study % 7, 20);
        assert_same_model(data, study % 3 == 2 ? "--phi ~age+time --p ~cohort" : MODELS[study % PLAIN_MODELS], &random);
        caprecap_dataset_free(data);
    }
}

/* One release, whose last recaptures have chances near 1e-17; and dots. */
static void over_many_occasions(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n1000000000000000000000000000000001,1\n"
                                       "1000000000.00000000000000000000000,3\n",
                                       "--from ch");
    cr_random random = cr_random_stream(3, 0);

    (void)state;
    assert_same_model(data, "--phi ~time", &random);
    assert_same_model(data, "--phi ~Time --p ~time", &random);
    caprecap_dataset_free(data);
}

static void its_bootstrap_agrees(void **state)
{
    caprecap_dataset *data = varied_histories(3);
    caprecap_result *fit = fit_of(data, "cjs --phi ~group --ci bootstrap");
    caprecap_result *chain = fit_of(data, "multistate --phi ~group --ci bootstrap");

    (void)state;
    assert_close(estimate_in(chain, "phi", 2, "b").se, estimate_in(fit, "phi", 2, "b").se, 0.1);
    assert_near(estimate_of(chain, "p", 2).lower, estimate_of(fit, "p", 2).lower, 0.012);
    assert_near(estimate_of(chain, "p", 2).upper, estimate_of(fit, "p", 2).upper, 0.012);
    caprecap_result_free(fit);
    caprecap_result_free(chain);
    caprecap_dataset_free(data);
}

static void survives_failed_allocations(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\nABA,9\nA0B,4\nBB0,6\nA00,20\n0AA,5\n0B0,9\n", "--coding states");

    (void)state;
    assert_fit_survives_failed_allocations(data,
                                           "multistate --fix p[state=B]=0.5 --ci bootstrap --resamples 20 --threads 1");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_groups_covariates_intervals_and_losses),
        cmocka_unit_test(on_sparse_histories),
        cmocka_unit_test(over_many_occasions),
        cmocka_unit_test(its_bootstrap_agrees),
        cmocka_unit_test(survives_failed_allocations),
    };

    return RUN_TESTS(tests);
}
