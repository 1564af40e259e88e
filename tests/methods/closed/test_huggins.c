/* Huggins's conditional likelihood, against closed forms, a naive twin and a simulation. */
#include <stdio.h>
#include <string.h>

#include "core/text.h"
#include "numeric/linear.h"
#include "numeric/special.h"
#include "support/catches.h"

enum { OCCASIONS = 5, ANIMALS = 300, TERMS = 5 };

static const char LINE[] = "huggins --p ~group+mass+Time+b";
static const char *const terms[TERMS] = {"p:(Intercept)", "p:groupM", "p:mass", "p:Time", "p:b"};

typedef struct animal {
    double mass;
    bool male;
    bool lost;
    char history[OCCASIONS + 1];
} animal;

static double chance(const double *beta, const animal *a, size_t j, bool again, double x[TERMS])
{
    x[0] = 1;
    x[1] = a->male;
    x[2] = a->mass;
    x[3] = (double)j;
    x[4] = again;
    return cr_logistic(cr_dot(TERMS, beta, x));
}

/* Draws the animals, half of them male, and keeps those that were caught. Some are lost, or miss an occasion. */
static caprecap_dataset *draw(uint64_t seed, animal *animals, size_t *count)
{
    static const double beta[TERMS] = {-3, 0.4, 0.1, -0.1, 0.6};
    cr_random random = cr_random_stream(seed, 0);
    cr_text text = {0};
    double x[TERMS];

    *count = 0;
    cr_text_add(&text, "ch,freq,sex,mass\n");
    for (size_t i = 0; i < ANIMALS; i++) {
        animal a = {.male = i % 2 == 1, .mass = round(22 + 4 * cr_random_normal(&random)), .history = "00000"};
        bool seen = false;
        a.history[2] = i % 10 < 2 ? '.' : '0';
        for (size_t j = 0; j < OCCASIONS && !a.lost; j++) {
            if (a.history[j] != '.' && cr_random_uniform(&random) < chance(beta, &a, j, seen, x)) {
                a.history[j] = '1';
                a.lost = cr_random_uniform(&random) < 0.05;
                seen = true;
            }
        }
        if (seen) {
            cr_text_printf(&text, "%s,%d,%s,%.0f\n", a.history, a.lost ? -1 : 1, a.male ? "M" : "F", a.mass);
            animals[(*count)++] = a;
        }
    }
    cr_arena arena = {0};
    caprecap_dataset *data = data_from(cr_keep_text(&arena, &text), "--group-by sex");
    cr_arena_free(&arena);
    return data;
}

/* What the formulas of Huggins (1989) add up over the animals. The last three are for each sex. */
typedef struct sums {
    double loglik;
    double score[TERMS];
    double N[2];
    double variance[2];
    double slope[2][TERMS];
} sums;

static void add_animal(const double *beta, const animal *a, sums *sum)
{
    const size_t end = a->lost ? (size_t)(strrchr(a->history, '1') - a->history) + 1 : OCCASIONS;
    double missed = 1;
    double expected[TERMS] = {0};
    double x[TERMS];
    bool seen = false;

    for (size_t j = 0; j < OCCASIONS; j++) {
        const bool caught = a->history[j] == '1';
        const double first = a->history[j] == '.' ? 0 : chance(beta, a, j, false, x);
        if (first > 0) {
            missed *= 1 - first;
            cr_add_scaled(TERMS, first, x, expected);
        }
        if (first > 0 && j < end) {
            const double p = chance(beta, a, j, seen, x);
            sum->loglik += log(caught ? p : 1 - p);
            cr_add_scaled(TERMS, caught - p, x, sum->score);
        }
        seen |= caught;
    }
    const double P = 1 - missed;
    sum->loglik -= log(P);
    cr_add_scaled(TERMS, -missed / P, expected, sum->score);
    sum->N[a->male] += 1 / P;
    sum->variance[a->male] += missed / (P * P);
    cr_add_scaled(TERMS, -missed / (P * P), expected, sum->slope[a->male]);
}

static void fit_matches_the_naive_twin(void **state)
{
    animal animals[ANIMALS];
    size_t count = 0;
    caprecap_dataset *data = draw(1, animals, &count);
    caprecap_result *fit = sound_fit_of(data, LINE);
    animal typical = {.male = true};
    double beta[TERMS];
    double V[TERMS * TERMS];
    double x[TERMS];
    sums sum = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(V); i++) {
        beta[i / TERMS] = cell_of(fit, "coefficients", terms[i / TERMS], "estimate");
        V[i] = cell_of(fit, "covariance", terms[i / TERMS], terms[i % TERMS]);
    }
    for (size_t i = 0; i < count; i++) {
        add_animal(beta, &animals[i], &sum);
        typical.mass += animals[i].mass / (double)count;
    }
    assert_near(caprecap_result_number(fit, "loglik"), sum.loglik, 1e-9);
    assert_near(caprecap_result_number(fit, "parameters"), TERMS, 0);
    assert_near(cr_quadratic_form(TERMS, V, sum.score), 0, 1e-8);
    for (size_t male = 0; male < 2; male++) {
        const cr_estimate N = estimate_in(fit, "N", 0, male ? "M" : "F");
        assert_close(N.value, sum.N[male], 1e-12);
        assert_close(N.se * N.se, sum.variance[male] + cr_quadratic_form(TERMS, V, sum.slope[male]), 1e-10);
    }
    assert_close(estimate_in(fit, "p", 2, "M").value, chance(beta, &typical, 1, false, x), 1e-12);
    assert_close(estimate_in(fit, "c", 5, "M").value, chance(beta, &typical, 4, true, x), 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void limits_cover_the_truth(void **state)
{
    enum { REPLICATES = 200 };
    animal animals[ANIMALS];
    double covered = 0;

    (void)state;
    for (uint64_t seed = 0; seed < REPLICATES; seed++) {
        size_t count = 0;
        caprecap_dataset *data = draw(seed, animals, &count);
        const cr_estimate females = size_of(data, LINE);
        covered += females.lower < 0.5 * ANIMALS && 0.5 * ANIMALS < females.upper;
        caprecap_dataset_free(data);
    }
    assert_near(covered / REPLICATES, 0.95, 0.04);
}

/* By occasion, two occasions give Petersen's estimate; with a response to capture, the removal estimate. */
static void two_occasions_have_the_closed_forms_at_any_size(void **state)
{
    static const double scales[] = {1, 1e8};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(scales); i++) {
        const double k = scales[i];
        char text[100];
        snprintf(text, sizeof text, "ch,freq\n10,%.0f\n11,%.0f\n01,%.0f\n", 60 * k, 20 * k, 30 * k);
        caprecap_dataset *data = data_from(text, "");
        const cr_estimate by_time = size_of(data, "huggins --p ~time");
        const cr_estimate by_response = size_of(data, "huggins --p ~b --c-hat 4");
        assert_close(by_time.value, 200 * k, 1e-5);
        assert_close(by_time.se, sqrt(k * 80 * 50 * 60 * 30 / 8000), 1e-4);
        assert_close((by_time.lower - 110 * k) * (by_time.upper - 110 * k), 90 * k * 90 * k, 1e-4);
        assert_close(by_response.value, 128 * k, 1e-5);
        assert_close(by_response.se, 2 * 80 * 30 * sqrt(110 * k) / 2500, 1e-4);
        assert_close(size_of(data, "huggins --fix p=0.5").se, sqrt(110 * k * 0.25) / 0.75, 1e-12);
        caprecap_dataset_free(data);
    }
}

static void data_that_set_no_limit_give_no_estimate(void **state)
{
    static const char *const cases[][2] = {
        {"ch,freq\n100,20\n010,12\n001,7\n", "huggins"},
        {"ch,freq\n100,20\n010,12\n001,7\n", "huggins --p ~time"},
        {"ch,freq\n100,2000000000\n010,1200000000\n001,700000000\n", "huggins"},
        {"ch\n10\n", "huggins"},
        {"ch,freq\n110,100\n011,75\n001,240\n", "huggins --p ~b"},
        {"ch,freq\n110,4\n101,3\n011,7\n001,7\n", "huggins --p ~b"},
        {"ch,freq,size\n110,900,big\n101,800,big\n010,700,big\n010,2,small\n", "huggins --p ~size"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i][0], "");
        caprecap_result *fit = sound_fit_of(data, cases[i][1]);
        if (estimate_of(fit, "N", 0).status != CR_UNDEFINED || !has_warning(fit, "without an estimate")) {
            fail_msg("case %zu gives N = %g", i, estimate_of(fit, "N", 0).value);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void a_census_is_on_the_boundary(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n111,4\n110,2\n101,3\n", "");
    const cr_estimate N = size_of(data, "huggins --p ~time");

    (void)state;
    assert_int_equal(N.status, CR_BOUNDARY);
    assert_near(N.value, 9, 0);
    caprecap_dataset_free(data);
}

static void a_response_that_varies_by_occasion_hides_the_size(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n100,9\n110,8\n101,6\n010,6\n011,6\n001,4\n111,3\n", "");

    (void)state;
    assert_int_equal(size_of(data, "huggins --p ~time*b").status, CR_CONFOUNDED);
    assert_fit_refused(data, "huggins --fix p[2]=0", CAPRECAP_ERROR_DATA, "impossible");
    assert_fit_survives_failed_allocations(data, "huggins --p ~time+b");
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fit_matches_the_naive_twin),
        cmocka_unit_test(limits_cover_the_truth),
        cmocka_unit_test(two_occasions_have_the_closed_forms_at_any_size),
        cmocka_unit_test(data_that_set_no_limit_give_no_estimate),
        cmocka_unit_test(a_census_is_on_the_boundary),
        cmocka_unit_test(a_response_that_varies_by_occasion_hides_the_size),
    };
    return RUN_TESTS(tests);
}
