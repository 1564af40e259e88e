/* What all of Bailey's methods for a trellis share. */
#include <stdio.h>

#include "support/catches.h"

static const char *const methods[] = {"jackson-negative", "jackson-positive", "fisher-ford", "triple-catch"};

enum { MOST_OCCASIONS = 6 };

/* Empty, full and huge cells, with intervals of any length. */
static caprecap_dataset *random_trellis(cr_random *random, size_t K)
{
    const double scale = pick(random, 5, COUNTS(1, 3, 50, 1e9, 1e11));
    const bool even = cr_random_uniform(random) < 0.5;
    double t[MOST_OCCASIONS] = {0};
    double n[MOST_OCCASIONS] = {0};
    double s[MOST_OCCASIONS] = {0};
    double cells[MOST_OCCASIONS * MOST_OCCASIONS];
    size_t count = 0;

    for (size_t i = 0; i < K; i++) {
        t[i] = i == 0 ? 0 : t[i - 1] + (even ? 1 : pick(random, 4, COUNTS(1e-3, 1, 2, 1e3)));
        s[i] = round(scale * pick(random, 4, COUNTS(0, 1, 1, cr_random_uniform(random))));
        n[i] += s[i] + pick(random, 3, COUNTS(0, 0, scale));
        for (size_t j = i + 1; j < K; j++) {
            cells[count] = pick(random, 4, COUNTS(0, fmin(1, s[i]), s[i], round(s[i] * cr_random_uniform(random))));
            n[j] += cells[count++];
        }
    }
    return trellis_of(K, t, n, s, cells);
}

static void random_tables_give_sensible_results(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        cr_random random = cr_random_stream(seed, 0);
        caprecap_dataset *data = random_trellis(&random, seed % 2 == 0 ? 3 : 4 + seed % 3);
        for (size_t i = 0; i < CR_COUNT(methods) - seed % 2; i++) {
            char line[80];
            snprintf(line, sizeof line, "%s --ci %s --seed %d", methods[i], seed % 5 == 0 ? "wald" : "log", (int)seed);
            caprecap_result *fit = sound_fit_of(data, line);
            assert_non_null(fit);
            caprecap_result_free(fit);
        }
        caprecap_dataset_free(data);
    }
}

static void histories_count_under_their_earliest_mark(void **state)
{
    caprecap_dataset *histories = data_from("ch,freq\n100,30\n110,6\n101,4\n111,2\n010,25\n011,9\n001,31\n", "");
    caprecap_dataset *table = data_from("occasion,released,r2,r3\n1,42,8,6\n2,34,,9\n3,31,,\n", "");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(methods); i++) {
        caprecap_result *fits[] = {fit_of(histories, methods[i]), fit_of(table, methods[i])};
        const caprecap_table *rows = caprecap_result_table(fits[0], "estimates");
        for (size_t row = 0; row < caprecap_table_row_count(rows); row++) {
            assert_near(cr_get_estimate(rows, row).upper,
                        cr_get_estimate(caprecap_result_table(fits[1], "estimates"), row).upper, 0);
        }
        caprecap_result_free(fits[0]);
        caprecap_result_free(fits[1]);
    }
    caprecap_dataset_free(histories);
    caprecap_dataset_free(table);
}

static void groups_are_fitted_apart(void **state)
{
    caprecap_dataset *data = data_from(
        "group,occasion,released,r2,r3\nF,1,42,8,6\nF,2,34,,9\nF,3,31,,\nM,1,20,0,0\nM,2,20,,0\nM,3,20,,\n", "");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(methods); i++) {
        caprecap_result *fit = fit_of(data, methods[i]);
        const size_t at = i == 0 ? 3 : i == 1 ? 1 : 2;
        assert_int_equal(estimate_in(fit, "N", at, "F").status, CR_OK);
        assert_int_equal(estimate_in(fit, "N", at, "M").status, CR_UNDEFINED);
        assert_true(has_warning(fit, "group M: ") && !has_warning(fit, "group F: "));
        caprecap_result_free(fit);
        assert_fit_survives_failed_allocations(data, methods[i]);
    }
    caprecap_dataset_free(data);
}

static void what_cannot_be_done_is_refused(void **state)
{
    caprecap_dataset *two = data_from("ch\n10\n11\n", "");
    caprecap_dataset *four = data_from("ch\n1010\n1101\n", "");
    caprecap_dataset *tally = tally_of(3, COUNTS(9, 9, 9), COUNTS(0, 3, 3), NULL);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(methods); i++) {
        assert_fit_refused(two, methods[i], CAPRECAP_ERROR_DATA, "at least 3 occasions");
        assert_fit_refused(tally, methods[i], CAPRECAP_ERROR_DATA, "batch table");
    }
    assert_fit_refused(four, "triple-catch", CAPRECAP_ERROR_DATA, "--occasions 1,2,3");
    caprecap_dataset_free(two);
    caprecap_dataset_free(four);
    caprecap_dataset_free(tally);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tables_give_sensible_results),
        cmocka_unit_test(histories_count_under_their_earliest_mark),
        cmocka_unit_test(groups_are_fitted_apart),
        cmocka_unit_test(what_cannot_be_done_is_refused),
    };
    return RUN_TESTS(tests);
}
