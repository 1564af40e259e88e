/* Chao's bound and Burnham and Overton's jackknife. */
#include <stdio.h>

#include "support/catches.h"

/* `f` has the animals caught once, twice and so on, `count` numbers in all. */
static caprecap_dataset *with_frequencies(size_t occasions, size_t count, const double *f)
{
    static const uint16_t marks[] = {0, 1, 2, 3, 4, 5, 6};
    caprecap_dataset *data = cr_dataset_new(CR_DATA_HISTORIES, occasions, 1);

    for (size_t i = 0; i < count; i++) {
        const cr_history history = {.freq = f[i], .captures = (uint16_t)(i + 1)};
        assert_true(f[i] == 0 || cr_dataset_add_history(data, history, marks));
    }
    return data;
}

/* The capture frequencies of Edwards and Eberhardt's (1967) cottontails, with the results of secr 5.4.1. */
static void estimates_match_those_of_secr(void **state)
{
    caprecap_dataset *data = with_frequencies(18, 7, COUNTS(43, 16, 8, 6, 0, 2, 1));
    const cr_estimate chao = size_of(data, "chao --correction none");
    caprecap_result *fit = fit_of(data, "burnham-overton");

    (void)state;
    assert_close(chao.value, 133.78125, 1e-7);
    assert_close(chao.se, 24.021293, 1e-7);
    assert_close(chao.lower, 102.41949, 1e-7);
    assert_close(chao.upper, 202.37157, 1e-7);
    assert_near(estimate_of(fit, "order", 0).value, 3, 0);
    assert_close(estimate_of(fit, "N", 0).value, 158.48203, 1e-7);
    assert_close(estimate_of(fit, "N", 0).se, 21.929178, 1e-7);
    assert_close(cell_of(fit, "tests", "order2", "statistic"), 4.2871917, 1e-7);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

/* With all animals alike, the expected frequencies are binomial, and the bound is N itself. */
static void chaos_bound_is_exact_for_equal_animals(void **state)
{
    caprecap_dataset *data = with_frequencies(4, 4, COUNTS(108e7, 54e7, 12e7, 1e7));

    (void)state;
    assert_close(size_of(data, "chao --correction occasions").value, 256e7, 1e-14);
    assert_close(size_of(data, "chao").value, 256e7, 1e-8);
    caprecap_dataset_free(data);
}

static void only_the_bias_correction_does_without_doubletons(void **state)
{
    caprecap_dataset *data = with_frequencies(5, 3, COUNTS(6, 0, 2));
    caprecap_dataset *one_single = with_frequencies(5, 3, COUNTS(1, 4, 2));

    (void)state;
    assert_close(size_of(data, "chao").value, 8 + 12, 1e-15);
    assert_close(size_of(data, "chao").se, sqrt(12 + 4.4 * 4.4 * 6), 1e-15);
    assert_int_equal(size_of(data, "chao --correction occasions").status, CR_UNDEFINED);
    assert_int_equal(size_of(data, "chao --correction none").status, CR_UNDEFINED);
    assert_int_equal(size_of(one_single, "chao").status, CR_BOUNDARY);
    caprecap_dataset_free(data);
    caprecap_dataset_free(one_single);
}

/* The mean number of animals seen, over all ways to leave out so many of the occasions. */
static double mean_seen(const caprecap_dataset *data, size_t left_out)
{
    double seen = 0;
    double ways = 0;

    for (unsigned kept = 0; kept < 1U << data->occasions; kept++) {
        size_t count = 0;
        for (size_t j = 0; j < data->occasions; j++) {
            count += kept >> j & 1U;
        }
        ways += count + left_out == data->occasions;
        for (size_t i = 0; i < data->history_count && count + left_out == data->occasions; i++) {
            unsigned caught = 0;
            for (size_t c = 0; c < data->histories[i].captures; c++) {
                caught |= 1U << cr_captures(data, &data->histories[i])[c];
            }
            seen += (caught & kept) != 0 ? data->histories[i].freq : 0;
        }
    }
    return seen / ways;
}

/* The jackknife of order k extrapolates those means, as a polynomial in 1 / occasions, to endless trapping. */
static void jackknife_is_that_of_leaving_occasions_out(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 30; seed++) {
        cr_random random = cr_random_stream(seed, 4);
        const size_t K = 6 + seed % 3;
        const size_t order = 1 + seed % 5;
        caprecap_dataset *data = random_closed_histories(&random, (closed_study){K, 150, 1, 0, 0});
        double N = 0;
        char line[40];
        for (size_t i = 0; i <= order; i++) {
            double weight = 1;
            for (size_t l = 0; l <= order; l++) {
                weight *= l == i ? 1 : (double)(K - i) / ((double)l - (double)i);
            }
            N += weight * mean_seen(data, i);
        }
        snprintf(line, sizeof line, "burnham-overton --order %zu", order);
        assert_close(size_of(data, line).value, fmax(N, mean_seen(data, 0)), 1e-10);
        caprecap_dataset_free(data);
    }
}

/* With many occasions the weights of order 5 tend to 6, -9, 11, -4 and 2. */
static void jackknife_weights_keep_their_accuracy_on_many_occasions(void **state)
{
    caprecap_dataset *data = with_frequencies(CR_MOST_OCCASIONS, 5, COUNTS(1e9, 4e8, 2e8, 1e8, 5e7));

    (void)state;
    assert_close(size_of(data, "burnham-overton --order 5").value, 6e9 - 36e8 + 22e8 - 4e8 + 1e8, 1e-3);
    caprecap_dataset_free(data);
}

static void losses_and_no_recaptures_are_warned_of(void **state)
{
    static const char *const lines[] = {"chao", "burnham-overton"};
    caprecap_dataset *data = data_from("ch,freq\n100,5\n010,-4\n001,3\n", "");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_result *fit = fit_of(data, lines[i]);
        assert_true(has_warning(fit, "ignores losses") && has_warning(fit, "says little"));
        caprecap_result_free(fit);
        assert_fit_survives_failed_allocations(data, lines[i]);
    }
    caprecap_dataset_free(data);
}

static void what_cannot_be_done_is_refused(void **state)
{
    caprecap_dataset *tally = tally_of(2, COUNTS(9, 9), COUNTS(0, 3), NULL);
    caprecap_dataset *data = with_frequencies(3, 2, COUNTS(5, 2));

    (void)state;
    assert_fit_refused(tally, "chao", CAPRECAP_ERROR_DATA, "histories");
    assert_fit_refused(data, "burnham-overton --order 3", CAPRECAP_ERROR_DATA, "at least 4 occasions");
    assert_fit_refused(data, "burnham-overton --order 6", CAPRECAP_ERROR_USAGE, "order");
    caprecap_dataset_free(tally);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_match_those_of_secr),
        cmocka_unit_test(chaos_bound_is_exact_for_equal_animals),
        cmocka_unit_test(only_the_bias_correction_does_without_doubletons),
        cmocka_unit_test(jackknife_is_that_of_leaving_occasions_out),
        cmocka_unit_test(jackknife_weights_keep_their_accuracy_on_many_occasions),
        cmocka_unit_test(losses_and_no_recaptures_are_warned_of),
        cmocka_unit_test(what_cannot_be_done_is_refused),
    };
    return RUN_TESTS(tests);
}
