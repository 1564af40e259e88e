/* Marked animals that follow a model: their histories against probabilities that are worked out here. */
#include <string.h>

#include "core/words.h"
#include "data/coding.h"
#include "numeric/distribution.h"
#include "support/support.h"

#define SITES                                                                                                          \
    "--model multistate --states A,B,C --occasion-count 4 --intervals 1,2,0.5 --phi 0.9,B=0.6,0.7,0.8 "                \
    "--p A=0.5,B=0.3,0.4,0.6,C=0.7 --psi A:B=0.2,A:C=0.1,B:A=0.3,0.2,0.1,C:B=0.4 "

static caprecap_dataset *simulated(const char *line, caprecap_result **truth)
{
    caprecap_options *options = options_from(line);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_simulate(options, &data, truth, &error), &error);
    caprecap_options_free(options);
    return data;
}

/* The event of a history at an occasion; -1 for none. */
static int event_at(const caprecap_dataset *data, const cr_history *history, size_t occasion)
{
    for (size_t c = 0; c < history->captures; c++) {
        if (cr_captures(data, history)[c] == occasion) {
            return cr_events(data, history)[c];
        }
    }
    return -1;
}

static size_t first_of(const caprecap_dataset *data, const cr_history *history)
{
    return cr_captures(data, history)[0];
}

static size_t last_of(const caprecap_dataset *data, const cr_history *history)
{
    return cr_captures(data, history)[history->captures - 1];
}

/* Pearson's test, from both sides. So many are released that every possible history occurs, and the expected numbers
 * then add up to those released. `cohorts` is the number of totals that the scenario fixes. */
static void assert_frequencies(const char *line, size_t cohorts,
                               double (*expected_of)(const caprecap_dataset *data, const cr_history *history))
{
    caprecap_dataset *data = simulated(line, NULL);
    double chi_square = 0;
    double animals = 0;
    double total = 0;

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        const double expected = expected_of(data, history);
        assert_true(expected > 5);
        chi_square += (history->freq - expected) * (history->freq - expected) / expected;
        animals += history->freq;
        total += expected;
    }
    assert_close(total, animals, 1e-12);
    assert_near(cr_chi_square_tail(chi_square, (double)(data->history_count - cohorts)), 0.5, 0.499);
    caprecap_dataset_free(data);
}

/* The chance of the rest of a history, for an animal that is released in a state at an occasion. */
static double onwards_among_sites(const caprecap_dataset *data, const cr_history *history, size_t j, int state)
{
    static const double phi[3][3] = {{0.9, 0.9, 0.9}, {0.6, 0.7, 0.8}, {0.9, 0.9, 0.9}};
    static const double p[3][3] = {{0.5, 0.5, 0.5}, {0.3, 0.4, 0.6}, {0.7, 0.7, 0.7}};
    static const double intervals[] = {1, 2, 0.5};

    if (j == 3 || (history->lost && j == last_of(data, history))) {
        return 1;
    }
    const double back = 0.3 - 0.1 * (double)j;
    const double psi[3][3] = {{0.7, 0.2, 0.1}, {back, 1 - back, 0}, {0, 0.4, 0.6}};
    const double survives = pow(phi[state][j], intervals[j]);
    const int event = event_at(data, history, j + 1);
    double chance = j >= last_of(data, history) ? 1 - survives : 0;
    for (int to = 0; to < 3; to++) {
        const double is_shown = event < 0 ? 1 - p[to][j] : event == to ? p[to][j] : 0;
        chance += survives * psi[state][to] * is_shown * onwards_among_sites(data, history, j + 1, to);
    }
    return chance;
}

static double expected_among_sites(const caprecap_dataset *data, const cr_history *history)
{
    static const double released[3][3] = {{1e9, 2e9, 3e9}, {5e8, 5e8, 5e8}, {0, 0, 0}};
    const size_t first = first_of(data, history);
    const int state = event_at(data, history, first);
    const double losses = history->lost ? 0.1 * pow(0.9, history->captures - 1) : pow(0.9, history->captures);

    return released[state][first] * losses * onwards_among_sites(data, history, first, state);
}

static void histories_among_sites_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies(SITES "--released A=1e9,2e9,3e9,B=5e8 --loss 0.1", 6, expected_among_sites);
}

/* Summed over the class, and over the last occasion at which the animal was alive. */
static double expected_in_mixture(const caprecap_dataset *data, const cr_history *history)
{
    static const double classes[][3] = {{0.3, 0.9, 0.2}, {0.7, 0.6, 0.7}};
    double total = 0;

    for (size_t c = 0; c < CR_COUNT(classes); c++) {
        for (size_t last = last_of(data, history); last < 5; last++) {
            const double steps = (double)(last - first_of(data, history));
            total += classes[c][0] * pow(classes[c][1], steps) * (last < 4 ? 1 - classes[c][1] : 1) *
                     pow(classes[c][2], history->captures - 1) * pow(1 - classes[c][2], steps - history->captures + 1);
        }
    }
    return 1e6 * total;
}

#define MIXTURE "--model cjs --classes 2 --occasion-count 5 --pi 0.3 --phi low=0.9,high=0.6 --p low=0.2,high=0.7 "

static void mixtures_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies(MIXTURE "--released 1000000", 4, expected_in_mixture);
}

/* The state never changes. It is 'x' for 60%, who are told as such with 0.7, and otherwise as 'u', as 'y' always is. */
#define DOUBT                                                                                                          \
    "--model multievent --occasion-count 3 --structure 'states x y dead; initial; start -> x share, y rest; "          \
    "survival; "                                                                                                       \
    "x -> x phi, dead rest; y -> y phi, dead rest; event; x -> seen p, 0 rest; y -> u p, 0 rest; dead -> 0; event; "   \
    "seen -> X is_told, u rest; p ~ mass' --share 0.6 --phi x=0.9,y=0.5 --p 0.4 --is-told 0.7 "

static double expected_in_doubt(const caprecap_dataset *data, const cr_history *history)
{
    double shown[2] = {0.6, 0.4};
    double total = 0;

    for (size_t c = 0; c < history->captures; c++) {
        const bool is_told = cr_same(data->event_labels[cr_events(data, history)[c]], "X");
        shown[0] *= is_told ? 0.7 : 0.3;
        shown[1] *= is_told ? 0 : 1;
    }
    for (size_t state = 0; state < 2; state++) {
        const double phi = state == 0 ? 0.9 : 0.5;
        for (size_t last = last_of(data, history); last < 3; last++) {
            const double steps = (double)(last - first_of(data, history));
            total += shown[state] * pow(phi, steps) * (last < 2 ? 1 - phi : 1) * pow(0.4, history->captures - 1) *
                     pow(0.6, steps - history->captures + 1);
        }
    }
    return 1e6 * total;
}

static void described_events_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies(DOUBT "--released 1000000,1000000,1000000", 3, expected_in_doubt);
}

/* The chance that something which lasts each interval with `kept` is there at `last`, and no later, of 0 to 3. */
static double lasts_until(double kept, size_t last)
{
    return pow(kept, (double)last) * (last < 3 ? 1 - kept : 1);
}

/* Summed over the last occasions of the animal, of its left tag and of its right. */
static double expected_with_tags(const caprecap_dataset *data, const cr_history *history)
{
    double total = 0;

    for (size_t i = 0; i < 64; i++) {
        const size_t life = i % 4;
        const size_t left = i / 4 % 4;
        const size_t right = i / 16;
        double chance = lasts_until(0.8, life) * lasts_until(0.9, left) * lasts_until(0.7, right);
        for (size_t j = 1; j < 4; j++) {
            const int tags = j > life                  ? -1
                             : j <= left && j <= right ? CR_BOTH_TAGS
                             : j <= left               ? CR_LEFT_TAG
                             : j <= right              ? CR_RIGHT_TAG
                                                       : -1;
            const int event = event_at(data, history, j);
            chance *= tags < 0 ? event < 0 : event == tags ? 0.6 : event < 0 ? 0.4 : 0;
        }
        total += chance;
    }
    return 1e6 * total;
}

static void tags_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies("--model double-tag --occasion-count 4 --released 1000000,0 --phi 0.8 --p 0.6 "
                       "--retention L=0.9,R=0.7",
                       1, expected_with_tags);
}

/* Summed over the interval of death, 3 being none, and the last occasion before leaving. */
static double expected_live_and_dead(const caprecap_dataset *data, const cr_history *history)
{
    const bool is_found = cr_is_found_dead(data, history);
    const size_t live = cr_live_captures(data, history);
    const size_t last_alive = cr_captures(data, history)[live - 1];
    double total = 0;

    if (history->lost) {
        return 1e6 * pow(0.7 * 0.8, (double)last_alive) * pow(0.5, (double)last_alive) * pow(0.9, (double)live - 1) *
               0.1;
    }
    for (size_t life = last_alive; life < 4; life++) {
        const double found = is_found ? (life + 1 == last_of(data, history)) * 0.3 : life < 3 ? 0.7 : 1;
        for (size_t stay = last_alive; stay < 4; stay++) {
            total += lasts_until(0.7, life) * lasts_until(0.8, stay) * found *
                     pow(0.5, fmin(2, fmin((double)life, (double)stay)));
        }
    }
    return 1e6 * total * pow(0.9, (double)live);
}

static void deaths_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies("--model live-dead --occasion-count 3 --released 1000000,0 --phi 0.7 --p 0.5 --r 0.3 "
                       "--fidelity 0.8 --loss 0.1",
                       1, expected_live_and_dead);
}

static double expected_of_nests(const caprecap_dataset *data, const cr_history *history)
{
    const size_t found = first_of(data, history);
    const size_t present = found + cr_live_captures(data, history) - 1;
    const size_t end = found + 8 < 11 ? found + 8 : 11;

    if (history->lost) {
        assert_int_equal(present, end);
        return 1e4 * pow(0.9, (double)(end - found));
    }
    assert_int_equal((present - found) % 3, 0);
    assert_int_equal(last_of(data, history), present + 3 < end ? present + 3 : end);
    assert_int_equal(history->dots, last_of(data, history) - present - 1);
    return 1e4 * pow(0.9, (double)(present - found)) * (1 - pow(0.9, history->dots + 1));
}

#define NESTS "--model nest --occasion-count 12 --phi 0.9 --visit-interval 3 --nest-days 8 "

static void nests_follow_their_probabilities(void **state)
{
    (void)state;
    assert_frequencies(NESTS "--released 10000", 11, expected_of_nests);
}

static void the_truth_has_every_row(void **state)
{
    caprecap_result *truth = NULL;
    caprecap_dataset *data = simulated(SITES "--released 10 --replicates 3", &truth);
    const caprecap_table *table = caprecap_result_table(truth, "truth");
    size_t found = 0;

    (void)state;
    assert_int_equal(data->groups, 3);
    assert_int_equal(table->rows, 3 * (3 + 3 + 9));
    for (size_t row = 0; row < table->rows; row++) {
        if (cr_same(cr_get_text(table, "state", row), "B") && cr_same(cr_get_text(table, "to", row), "B")) {
            assert_near(cr_get_number(table, "truth", row), 0.6 + 0.1 * cr_get_number(table, "occasion", row), 1e-12);
            found++;
        }
    }
    assert_int_equal(found, 3);
    caprecap_result_free(truth);
    caprecap_dataset_free(data);
}

static void no_animal_is_marked_where_none_can_be_seen(void **state)
{
    caprecap_dataset *data = simulated(SITES "--released 10 --p 0.5,C=0", NULL);
    double animals = 0;

    (void)state;
    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        assert_null(memchr(cr_events(data, history), 2, history->captures));
        animals += history->freq;
    }
    assert_near(animals, 2 * 3 * 10, 0);
    caprecap_dataset_free(data);
}

static void bad_scenarios_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"--model multistat", "did you mean 'multistate'"},
        {"--model chapman", "leave out --model"},
        {"--model popan --occasion-count 3 --released 5 --phi 0.8 --p 0.5", "leave out --model"},
        {"--size 5 --occasion-count 3 --phi 0.8 --p 0.5 --released 5", "--model multistate"},
        {SITES, "takes --released"},
        {SITES "--size 100", "in place of --size"},
        {SITES "--released 0", "0 animals in all"},
        {SITES "--released 2.5", "whole numbers"},
        {SITES "--released 100,50", "as in A=100,B=50"},
        {SITES "--released D=5", "name one of: A, B, C"},
        {SITES "--released 1e9 --occasion-count 30 --intervals 1 --phi 0.8 --p 0.5 --psi 0.1", "different paths"},
        {SITES "--released 5 --states A,A", "each state once"},
        {SITES "--released 5 --states A,0", "not 0"},
        {SITES "--released 5 --phi A=0.8", "no value for phi[state B]"},
        {SITES "--released 5 --phi A=1.2", "from 0 to 1"},
        {SITES "--released 5 --phi A=high", "'A=high' is not a number"},
        {SITES "--released 5 --phi 0.8,0.7", "each of the intervals 1 to 3"},
        {SITES "--released 5 --phi A:B=0.8", "no values for 'B'"},
        {SITES "--released 5 --psi A:B=0.7,A:C=0.7", "add up to 1.4"},
        {SITES "--released 5 --psi A:A=0.2,A:B=0.2,A:C=0.2", "do not add up to 1"},
        {SITES "--released 5 --pent 0.2", "its parameters are: phi, p, psi"},
        {SITES "--released 5 --to m-array", "--to ch"},
        {SITES "--released 5 --visit-interval 2", "does not apply"},
        {NESTS "--released 5 --loss 0.1", "does not apply"},
        {MIXTURE "--released 5 --p low=0.7,high=0.2", "exchange"},
        {MIXTURE "--released low=5", "without a label"},
        {DOUBT "--released 5 --phi seen=0.5", "name one of: x, y"},
        {"--model cjs --occasion-count 3 --released 5 --phi 0.8 --p 0.5", "--classes 2"},
        {"--model multievent --occasion-count 3 --released 5", "--structure-file"},
        {"--model recovery --occasion-count 3 --released 5 --phi 0.8 --recovery 0.3", "more than 1"},
        {"--model recovery --occasion-count 3 --released 5 --phi 0.8", "no value for r"},
        {"--model multievent --occasion-count 3 --released 5 --loss 0.5 --structure 'states a dead; survival; "
         "a -> dead loss, a rest; event; a -> 1; dead -> 0'",
         "rename it"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_options *options = options_from(cases[i][0]);
        caprecap_dataset *data = NULL;
        caprecap_error *error = NULL;
        assert_int_not_equal(caprecap_simulate(options, &data, NULL, &error), CAPRECAP_OK);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        caprecap_error_free(error);
        caprecap_options_free(options);
    }
}

static caprecap_status attempt(void *options, caprecap_error **error)
{
    caprecap_dataset *data = NULL;
    const caprecap_status status = caprecap_simulate(options, &data, NULL, error);

    caprecap_dataset_free(data);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    static const char *const lines[] = {SITES "--released A=5 --replicates 2", DOUBT "--released 5",
                                        MIXTURE "--released 5", NESTS "--released 1"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        caprecap_options *options = options_from(lines[i]);
        assert_survives_failed_allocations(attempt, options, CAPRECAP_OK);
        caprecap_options_free(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(histories_among_sites_follow_their_probabilities),
        cmocka_unit_test(mixtures_follow_their_probabilities),
        cmocka_unit_test(described_events_follow_their_probabilities),
        cmocka_unit_test(tags_follow_their_probabilities),
        cmocka_unit_test(deaths_follow_their_probabilities),
        cmocka_unit_test(nests_follow_their_probabilities),
        cmocka_unit_test(the_truth_has_every_row),
        cmocka_unit_test(no_animal_is_marked_where_none_can_be_seen),
        cmocka_unit_test(bad_scenarios_are_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
