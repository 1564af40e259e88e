/* The tests of closure, on populations whose truth is known. */
#include "support/catches.h"

enum { OCCASIONS = 6, ANIMALS = 300, REPLICATES = 400 };

static const char *const names[] = {"Otis", "NR-JS", "Mt-NR", "Stanley-Burnham"};

/* An animal arrives late with the chance `arrivals`, and leaves after each occasion with the chance `departures`. */
static caprecap_dataset *draw(cr_random *random, double arrivals, double departures)
{
    caprecap_dataset *data = cr_dataset_new(CR_DATA_HISTORIES, OCCASIONS, 1);
    uint16_t marks[OCCASIONS];

    for (int i = 0; i < ANIMALS; i++) {
        cr_history history = {.freq = 1};
        bool present = true;
        for (uint16_t j = cr_random_uniform(random) < arrivals ? OCCASIONS / 2 : 0; j < OCCASIONS && present; j++) {
            if (cr_random_uniform(random) < 0.35) {
                marks[history.captures++] = j;
            }
            present = cr_random_uniform(random) >= departures;
        }
        assert_true(history.captures == 0 || cr_dataset_add_history(data, history, marks));
    }
    return data;
}

/* The share of the replicates in which each test rejects at 5%. */
static void count_rejections(double arrivals, double departures, double shares[4])
{
    for (uint64_t replicate = 0; replicate < REPLICATES; replicate++) {
        cr_random random = cr_random_stream(1, replicate);
        caprecap_dataset *data = draw(&random, arrivals, departures);
        caprecap_result *fit = fit_of(data, "closure");
        for (size_t i = 0; i < CR_COUNT(names); i++) {
            shares[i] += (cell_of(fit, "tests", names[i], "p") < 0.05) / (double)REPLICATES;
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void a_closed_population_is_seldom_rejected(void **state)
{
    double shares[4] = {0};

    (void)state;
    count_rejections(0, 0, shares);
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_near(shares[i], 0.05, 0.035);
    }
}

static void arrivals_and_departures_show_in_their_own_tests(void **state)
{
    double arrivals[4] = {0};
    double departures[4] = {0};

    (void)state;
    count_rejections(0.5, 0, arrivals);
    count_rejections(0, 0.2, departures);
    assert_true(arrivals[0] > 0.4 && arrivals[1] > 0.9 && arrivals[3] > 0.9);
    assert_true(departures[0] > 0.4 && departures[1] < 0.1 && departures[2] > 0.9 && departures[3] > 0.9);
}

/* Of the 20 caught twice, 14 span one interval, where 2 in 3 should. The table is 8, 6; 12, 10. */
static void statistics_match_a_hand_calculation(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n100,9\n110,8\n101,6\n010,6\n011,6\n001,10\n", "");
    caprecap_result *fit = fit_of(data, "closure");

    (void)state;
    assert_close(cell_of(fit, "tests", "Otis", "statistic"), (1.3 - 4.0 / 3) / sqrt(2.0 / 9 / 20), 1e-12);
    assert_close(cell_of(fit, "tests", "NR-JS", "statistic"), 36.0 * 8 * 8 / (14 * 22 * 20 * 16), 1e-12);
    assert_close(cell_of(fit, "tests", "Stanley-Burnham", "statistic"),
                 cell_of(fit, "tests", "NR-JS", "statistic") + cell_of(fit, "tests", "Mt-NR", "statistic"), 1e-15);
    assert_near(cell_of(fit, "tests", "Stanley-Burnham", "df"), 2, 0);
    assert_null(caprecap_result_warning(fit, 0));
    assert_fit_survives_failed_allocations(data, "closure");
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void losses_on_capture_change_nothing_but_the_warnings(void **state)
{
    caprecap_dataset *kept = data_from("ch,freq\n1000,9\n1100,8\n1010,6\n0101,6\n0110,6\n0010,10\n0011,4\n", "");
    caprecap_dataset *lost = data_from("ch,freq\n1000,-9\n1100,-8\n1010,6\n0101,6\n0110,6\n0010,10\n0011,4\n", "");
    caprecap_result *plain = fit_of(kept, "closure");
    caprecap_result *fit = fit_of(lost, "closure");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_near(cell_of(fit, "tests", names[i], "p"), cell_of(plain, "tests", names[i], "p"), 0);
    }
    assert_true(has_warning(fit, "ignores losses"));
    caprecap_result_free(plain);
    caprecap_result_free(fit);
    caprecap_dataset_free(kept);
    caprecap_dataset_free(lost);
}

static void without_recaptures_no_test_can_be_made(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n100,5\n010,4\n001,3\n", "");
    caprecap_result *fit = fit_of(data, "closure");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_true(isnan(cell_of(fit, "tests", names[i], "statistic")) && isnan(cell_of(fit, "tests", names[i], "p")));
    }
    assert_true(has_warning(fit, "cannot be made"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_closed_population_is_seldom_rejected),
        cmocka_unit_test(arrivals_and_departures_show_in_their_own_tests),
        cmocka_unit_test(statistics_match_a_hand_calculation),
        cmocka_unit_test(losses_on_capture_change_nothing_but_the_warnings),
        cmocka_unit_test(without_recaptures_no_test_can_be_made),
    };
    return RUN_TESTS(tests);
}
