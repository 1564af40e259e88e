/* The fits of the closed models against a blind search of their likelihoods, from many random starts. */
#include <stdio.h>
#include <string.h>

#include "numeric/optimise.h"
#include "support/catches.h"

enum { MOST_COEFFICIENTS = 16, STARTS = 25 };

typedef struct blind_search {
    caprecap_model *model;
    double log_f; /* NaN to leave it free. */
} blind_search;

static double evaluate(void *context, const double *x, double *gradient)
{
    const blind_search *search = context;
    const size_t size = caprecap_model_size(search->model);
    const size_t free_count = isnan(search->log_f) ? size : size - 1;
    double all[MOST_COEFFICIENTS];
    double slopes[MOST_COEFFICIENTS];
    double loglik = 0;

    all[size - 1] = search->log_f;
    memcpy(all, x, free_count * sizeof *x);
    if (all[size - 1] > 25 || caprecap_model_loglik(search->model, all, &loglik, slopes, NULL) != CAPRECAP_OK) {
        return -INFINITY;
    }
    memcpy(gradient, slopes, free_count * sizeof *slopes);
    return loglik;
}

static double best_of_random_starts(caprecap_model *model, double log_f, cr_random *random)
{
    const size_t size = caprecap_model_size(model) - (isnan(log_f) ? 0 : 1);
    blind_search search = {model, log_f};
    cr_arena arena = {0};
    cr_optimiser *optimiser = cr_optimiser_new(&arena, (cr_objective){size, evaluate, &search});
    double best = -INFINITY;

    for (int start = 0; start < STARTS; start++) {
        for (size_t i = 0; i < size; i++) {
            optimiser->x[i] = caprecap_model_start(model)[i] + 2 * cr_random_normal(random);
        }
        cr_run_bfgs(optimiser, false);
        best = fmax(best, optimiser->value);
    }
    cr_arena_free(&arena);
    return best;
}

static double distinct_animals(const caprecap_dataset *data)
{
    double D = 0;

    for (size_t i = 0; i < data->history_count; i++) {
        D += data->histories[i].freq;
    }
    return D;
}

/* No start beats the fit, and at each limit none rises above the line that defines it. */
static void check_against_search(const caprecap_dataset *data, const char *name, cr_random *random, uint64_t seed)
{
    char line[40];
    caprecap_model *model = NULL;

    snprintf(line, sizeof line, "closed --model %s", name);
    caprecap_result *fit = sound_fit_of(data, line);
    const double loglik = caprecap_result_number(fit, "loglik");
    if (!isnan(loglik)) {
        const cr_estimate N = estimate_of(fit, "N", 0);
        const double limits[] = {N.lower - distinct_animals(data), N.upper - distinct_animals(data)};
        const double line_height = loglik - caprecap_result_number(fit, "profile_drop");
        caprecap_options *options = options_from(line + strlen("closed"));
        assert_int_equal(caprecap_model_new(data, "closed", options, &model, NULL), CAPRECAP_OK);
        caprecap_options_free(options);
        const double gain = best_of_random_starts(model, NAN, random) - loglik;
        if (gain > 1e-4) {
            fail_msg("seed %d, %s: a random start gains %g", (int)seed, name, gain);
        }
        for (size_t i = 0; i < 2 && !has_warning(fit, "second class"); i++) {
            if (limits[i] > 0 && isfinite(limits[i]) &&
                best_of_random_starts(model, log(limits[i]), random) > line_height + 1e-3) {
                fail_msg("seed %d, %s: the profile is higher at limit %zu", (int)seed, name, i);
            }
        }
    }
    caprecap_model_free(model);
    caprecap_result_free(fit);
}

static void fits_reach_the_best_of_many_random_starts(void **state)
{
    static const char *const names[] = {"Mtb", "Mh", "Mth", "Mbh"};

    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++) {
        cr_random random = cr_random_stream(seed, 3);
        const closed_study study = {4 + seed % 5, (size_t)pick(&random, 3, COUNTS(25, 80, 400)), 1,
                                    seed % 4 == 0 ? 0.1 : 0, 0};
        caprecap_dataset *data = random_closed_histories(&random, study);
        for (size_t i = 0; i < CR_COUNT(names); i++) {
            check_against_search(data, names[i], &random, seed);
        }
        caprecap_dataset_free(data);
    }
}

/* With one recapture, two classes fit ever better as N grows. */
static void a_ridge_gives_no_estimate_in_any_order(void **state)
{
    static const char *const rows[] = {"0000010,1", "0000100,2", "0010000,5", "0001000,2",  "0100000,4", "0000001,-1",
                                       "0000011,1", "1000000,2", "0000001,3", "0000100,-1", "0000010,1"};

    (void)state;
    for (size_t step = 1; step < CR_COUNT(rows); step++) {
        cr_text text = {0};
        cr_text_add(&text, "ch,freq\n");
        for (size_t i = 0; i < CR_COUNT(rows); i++) {
            cr_text_printf(&text, "%s\n", rows[i * step % CR_COUNT(rows)]);
        }
        caprecap_dataset *data = data_from(cr_text_string(&text), NULL);
        assert_int_equal(size_of(data, "closed --model Mbh").status, CR_UNDEFINED);
        caprecap_dataset_free(data);
        cr_text_free(&text);
    }
}

static void sparse_data_give_no_absurd_size(void **state)
{
    static const char *const lines[] = {"closed",
                                        "closed --model Mt",
                                        "closed --model Mb",
                                        "closed --model Mtb",
                                        "closed --model Mh",
                                        "closed --model Mth",
                                        "closed --model Mbh"};
    size_t estimated = 0;

    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        cr_random random = cr_random_stream(seed, 4);
        caprecap_dataset *data =
            random_closed_histories(&random, (closed_study){4 + seed % 4, 12 + seed % 20, 1, seed % 2 ? 0.1 : 0, 0});
        const double D = distinct_animals(data);
        for (size_t i = 0; i < CR_COUNT(lines); i++) {
            const cr_estimate N = size_of(data, lines[i]);
            assert_true(N.status == CR_UNDEFINED || (N.lower >= D && N.value <= 100 * D));
            estimated += N.status == CR_OK;
        }
        caprecap_dataset_free(data);
    }
    assert_true(estimated > 100);
}

static void a_search_can_be_cancelled_at_any_stage(void **state)
{
    cr_random random = cr_random_stream(1, 5);
    caprecap_dataset *data = random_closed_histories(&random, (closed_study){30, 300, 1, 0, 0});

    (void)state;
    for (int reports = 1; reports <= 6; reports++) {
        assert_fit_can_be_cancelled(data, "closed --model Mth", reports);
    }
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fits_reach_the_best_of_many_random_starts),
        cmocka_unit_test(a_ridge_gives_no_estimate_in_any_order),
        cmocka_unit_test(sparse_data_give_no_absurd_size),
        cmocka_unit_test(a_search_can_be_cancelled_at_any_stage),
    };
    return RUN_TESTS(tests);
}
