/* The likelihoods of the closed models against a naive twin, which takes one animal and one occasion at a time. */
#include <stdio.h>
#include <string.h>

#include "core/words.h"
#include "numeric/linear.h"
#include "numeric/special.h"
#include "support/catches.h"

enum { MOST = 12 };

static const char *const lines[] = {
    "closed",
    "closed --model Mt",
    "closed --model Mb",
    "closed --model Mtb",
    "closed --model Mh",
    "closed --model Mth",
    "closed --model Mbh",
    "closed --model Mt --fix p[2]=0.25",
    "closed --model Mtb --fix p[2]=0.25",
    "closed --model Mbh --fix p[2]=0.25",
};

typedef struct twin {
    const caprecap_dataset *data;
    const char *line;
    caprecap_model *model; /* For the names of the coefficients. */
    double x[MOST];
} twin;

static twin twin_of(const caprecap_dataset *data, const char *line)
{
    twin t = {.data = data, .line = line};
    caprecap_options *options = options_from(line + strlen("closed"));
    caprecap_error *error = NULL;

    assert_ok(caprecap_model_new(data, "closed", options, &t.model, &error), &error);
    caprecap_options_free(options);
    return t;
}

static double coefficient(const twin *t, const char *name, double absent)
{
    for (size_t i = 0; i < caprecap_model_size(t->model); i++) {
        if (cr_same(caprecap_model_name(t->model, i), name)) {
            return t->x[i];
        }
    }
    return absent;
}

static double chance(const twin *t, size_t j, bool again, bool high)
{
    char name[32];

    if (j == 1 && strstr(t->line, "--fix") != NULL && !(again && strchr(t->line, 'b') != NULL)) {
        return 0.25;
    }
    snprintf(name, sizeof name, "p:time%zu", j + 1);
    const double first = coefficient(t, name, coefficient(t, "p:(Intercept)", NAN));
    const double logit = again ? coefficient(t, "c:(Intercept)", first + coefficient(t, "p:b", 0)) : first;
    return cr_logistic(logit + (high ? coefficient(t, "p:h", 0) : 0));
}

static double history_chance(const twin *t, const uint16_t *captures, size_t count, bool lost)
{
    const double pi = cr_logistic(coefficient(t, "pi:(Intercept)", 0));
    double joint[] = {pi, 1 - pi};

    for (size_t j = 0, c = 0; j < t->data->occasions && !(lost && c == count); j++) {
        const bool caught = c < count && captures[c] == j;
        for (size_t side = 0; side < 2; side++) {
            const double p = chance(t, j, c > 0, side == 1);
            joint[side] *= caught ? p : 1 - p;
        }
        c += caught;
    }
    return joint[0] + joint[1];
}

static double naive_loglik(const twin *t)
{
    const double f = exp(coefficient(t, "f0:(Intercept)", NAN));
    double sum = f * log(history_chance(t, NULL, 0, false));

    for (size_t i = 0; i < t->data->history_count; i++) {
        const cr_history *history = &t->data->histories[i];
        sum += log(f + (double)i + 1) +
               log(history_chance(t, cr_captures(t->data, history), history->captures, history->lost));
    }
    return sum;
}

static caprecap_dataset *study_of(cr_random *random, uint64_t seed)
{
    return random_closed_histories(random, (closed_study){4 + seed % 3, 150, 1, seed % 2 == 0 ? 0 : 0.1, 0});
}

static void likelihood_and_gradient_match_the_twin(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 3 * CR_COUNT(lines); seed++) {
        cr_random random = cr_random_stream(seed, 5);
        caprecap_dataset *data = study_of(&random, seed / CR_COUNT(lines));
        twin t = twin_of(data, lines[seed % CR_COUNT(lines)]);
        double gradient[MOST];
        double loglik = 0;
        for (size_t i = 0; i < MOST; i++) {
            t.x[i] = 1.5 * cr_random_normal(&random);
        }
        assert_int_equal(caprecap_model_loglik(t.model, t.x, &loglik, gradient, NULL), CAPRECAP_OK);
        assert_near(loglik, naive_loglik(&t), 1e-9);
        for (size_t i = 0; i < caprecap_model_size(t.model); i++) {
            twin above = t;
            twin below = t;
            above.x[i] += 1e-5;
            below.x[i] -= 1e-5;
            assert_near(gradient[i], (naive_loglik(&above) - naive_loglik(&below)) / 2e-5, 1e-5);
        }
        caprecap_model_free(t.model);
        caprecap_dataset_free(data);
    }
}

/* The inverse of the observed information, from differences of the gradient. */
static void measure_covariance(twin *t, double *covariance)
{
    const size_t n = caprecap_model_size(t->model);
    double information[MOST * MOST];
    double above[MOST];
    double loglik = 0;

    for (size_t i = 0; i < n; i++) {
        twin moved = *t;
        moved.x[i] = t->x[i] - 1e-5;
        caprecap_model_loglik(t->model, moved.x, &loglik, information + i * n, NULL);
        moved.x[i] = t->x[i] + 1e-5;
        caprecap_model_loglik(t->model, moved.x, &loglik, above, NULL);
        for (size_t k = 0; k < n; k++) {
            information[i * n + k] = (information[i * n + k] - above[k]) / 2e-5;
        }
    }
    assert_true(cr_cholesky(n, information, 0, NULL));
    cr_invert_factored(n, information, covariance, NULL);
}

/* The twin's value for a row of the estimates. */
static double naive_value(const twin *t, const caprecap_table *table, size_t row)
{
    const char *name = cr_get_text(table, "name", row);

    if (cr_same(name, "N")) {
        return (double)t->data->history_count + exp(coefficient(t, "f0:(Intercept)", NAN));
    }
    if (cr_same(name, "pi")) {
        return cr_logistic(coefficient(t, "pi:(Intercept)", NAN));
    }
    return chance(t, (size_t)cr_get_number(table, "occasion", row) - 1, cr_same(name, "c"),
                  cr_same(cr_get_text(table, "class", row), "high"));
}

static void check_rows(twin *t, const caprecap_result *fit)
{
    const caprecap_table *table = caprecap_result_table(fit, "estimates");
    const size_t n = caprecap_model_size(t->model);
    double covariance[MOST * MOST];

    measure_covariance(t, covariance);
    for (size_t i = 0; i < n * n; i++) {
        assert_near(
            cell_of(fit, "covariance", caprecap_model_name(t->model, i / n), caprecap_model_name(t->model, i % n)),
            covariance[i], 1e-3 * sqrt(covariance[i / n * (n + 1)] * covariance[i % n * (n + 1)]));
    }
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const cr_estimate estimate = cr_get_estimate(table, row);
        double gradient[MOST];
        for (size_t i = 0; i < n; i++) {
            twin moved = *t;
            moved.x[i] += 1e-6;
            gradient[i] = (naive_value(&moved, table, row) - naive_value(t, table, row)) / 1e-6;
        }
        assert_close(estimate.value, naive_value(t, table, row), 1e-10);
        assert_close(estimate.status == CR_FIXED ? 0 : estimate.se, sqrt(cr_quadratic_form(n, covariance, gradient)),
                     1e-3);
    }
}

static void rows_follow_from_the_coefficients_by_the_delta_method(void **state)
{
    size_t checked[CR_COUNT(lines)] = {0};

    (void)state;
    for (uint64_t seed = 0; seed < 12 * CR_COUNT(lines); seed++) {
        cr_random random = cr_random_stream(seed, 6);
        caprecap_dataset *data = study_of(&random, seed / CR_COUNT(lines));
        twin t = twin_of(data, lines[seed % CR_COUNT(lines)]);
        caprecap_result *fit = fit_of(data, t.line);
        bool interior = !isnan(caprecap_result_number(fit, "loglik"));
        for (size_t i = 0; interior && i < caprecap_model_size(t.model); i++) {
            t.x[i] = cell_of(fit, "coefficients", caprecap_model_name(t.model, i), "estimate");
            interior = cell_of(fit, "coefficients", caprecap_model_name(t.model, i), "se") < 10;
        }
        if (interior) {
            assert_near(caprecap_result_number(fit, "loglik"), naive_loglik(&t), 1e-8);
            check_rows(&t, fit);
            checked[seed % CR_COUNT(lines)]++;
        }
        caprecap_result_free(fit);
        caprecap_model_free(t.model);
        caprecap_dataset_free(data);
    }
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        assert_true(checked[i] > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihood_and_gradient_match_the_twin),
        cmocka_unit_test(rows_follow_from_the_coefficients_by_the_delta_method),
    };
    return RUN_TESTS(tests);
}
