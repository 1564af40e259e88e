/* Drawn data against the probabilities that they were drawn with. */
#include "data/reduce.h"
#include "numeric/distribution.h"
#include "simulate/draw.h"
#include "support/support.h"

#define EVERY_FAULT "--occasion-count 5 --phi 0.9,0.6,0.8,0.7 --p 0.3 --c 0.5 --loss 0.1 --retention 0.9 "

typedef struct fixture {
    cr_arena arena;
    cr_scenario scenario;
    cr_draw draw;
    cr_census census;
} fixture;

static void set_up(fixture *f, const char *line)
{
    caprecap_options *options = options_from(line);
    caprecap_error *error = NULL;

    *f = (fixture){.draw = {.seed = 1, .replicate = 1}};
    assert_ok(cr_read_population(&f->scenario, options, &f->arena, &(const char *){NULL}, &error), &error);
    assert_ok(cr_plan_draw(&f->draw, &f->scenario, CR_DATA_TALLY, &error), &error);
    assert_true(cr_census_init(&f->census, f->scenario.occasions, &f->arena));
    caprecap_options_free(options);
}

static caprecap_dataset *drawn(fixture *f, cr_kind kind)
{
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(cr_draw_dataset(&f->draw, kind, &f->census, &data, &error), &error);
    return data;
}

/* Summed over every occasion of entry and of death. */
static double chance_of(const cr_scenario *scenario, unsigned history)
{
    const size_t K = scenario->occasions;
    double total = 0;

    for (size_t entry = 0; entry < K; entry++) {
        for (size_t last = entry; last < K; last++) {
            double chance = scenario->pent[entry] * (1 - scenario->survival[last]);
            for (size_t j = 0; j < K; j++) {
                const bool known = (history & ((1U << j) - 1)) != 0;
                const double p = j < entry || j > last ? 0 : known ? scenario->c[j] : scenario->p[j];
                chance *= (history >> j & 1 ? p : 1 - p) * (j >= entry && j < last ? scenario->survival[j] : 1);
            }
            total += chance;
        }
    }
    return total;
}

static void histories_follow_their_probabilities(void **state)
{
    static const char *const lines[] = {
        "--size 1000000000 --occasion-count 4 --phi 0.9,0.6,0.8 --p 0.2,0.3,0.4,0.5 --c 0.6 --pent 0.4,0,0.3,0.3",
        "--size 3000 --occasion-count 4 --phi 0.8 --intervals 1,2,0.5 --p 0.5",
        "--size 100000 --occasion-count 4 --phi 0.7 --p 0.3 --c 0.2 --heterogeneity 1e-9",
        "--size 1000000000000 --occasion-count 4 --population closed --p 0.1",
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        fixture f;
        double chi_square = 0;
        set_up(&f, lines[i]);
        caprecap_dataset *data = drawn(&f, CR_DATA_HISTORIES);
        assert_int_equal(data->history_count, 15);
        for (size_t row = 0; row < data->history_count; row++) {
            const cr_history *history = &data->histories[row];
            unsigned bits = 0;
            for (size_t c = 0; c < history->captures; c++) {
                bits |= 1U << cr_captures(data, history)[c];
            }
            const double expected = f.scenario.size * chance_of(&f.scenario, bits);
            chi_square += (history->freq - expected) * (history->freq - expected) / expected;
        }
        assert_near(cr_chi_square_tail(chi_square, 15), 0.5, 0.499);
        caprecap_dataset_free(data);
        cr_arena_free(&f.arena);
    }
}

static void assert_like_expected(const double *drawn_counts, const double *expected, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        assert_near(drawn_counts[j], expected[j], 4.5 * sqrt(expected[j]));
    }
}

static void census_matches_its_expectation_and_the_data(void **state)
{
    static const char *const lines[] = {
        EVERY_FAULT "--size 1000000000",
        EVERY_FAULT "--size 1000000000 --population stable --intervals 1,2,3,1",
        EVERY_FAULT "--size 200000 --heterogeneity 1.5",
        "--size 1000000000 --occasion-count 40 --phi 0.9 --p 0.4 --c 0.5 --loss 0.1 --retention 0.9",
        "--size 1000 --occasion-count 300 --population closed --p 0.5",
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        fixture f;
        cr_census expected;
        set_up(&f, lines[i]);
        const size_t K = f.scenario.occasions;
        assert_int_equal(f.draw.pooled, K == 40);
        caprecap_dataset *data = drawn(&f, CR_DATA_TALLY);
        assert_true(cr_census_init(&expected, K, &f.arena));
        cr_expect_census(&f.scenario, &expected);
        assert_like_expected(f.census.entered, expected.entered, K);
        assert_like_expected(f.census.N, expected.N, K);
        assert_like_expected(f.census.M, expected.M, K);
        assert_like_expected(f.census.caught, expected.caught, K);
        assert_like_expected(f.census.lost, expected.lost, K);
        for (size_t j = 0; j < K; j++) {
            assert_near(data->counts->caught[j], f.census.caught[j], 0);
            assert_near(data->counts->released[j], f.census.caught[j] - f.census.lost[j], 0);
            assert_true(data->counts->recaptured[j] <= f.census.M[j]);
        }
        caprecap_dataset_free(data);
        cr_arena_free(&f.arena);
    }
}

static void pooled_tables_are_like_those_of_histories(void **state)
{
    fixture f;

    (void)state;
    set_up(&f, EVERY_FAULT "--size 1000000000");
    for (cr_kind kind = CR_DATA_M_ARRAY; kind <= CR_DATA_BATCH; kind++) {
        f.draw.pooled = false;
        caprecap_dataset *listed = drawn(&f, kind);
        f.draw.pooled = true;
        caprecap_dataset *pooled = drawn(&f, kind);
        caprecap_dataset *tally = drawn(&f, CR_DATA_TALLY);
        assert_like_expected(pooled->counts->cells, listed->counts->cells, 25);
        assert_like_expected(pooled->counts->released, listed->counts->released, 5);
        const cr_counts *totals = cr_reduce(pooled, CR_DATA_TALLY, &f.arena);
        assert_memory_equal(totals->recaptured, tally->counts->recaptured, 5 * sizeof(double));
        assert_memory_equal(totals->caught, tally->counts->caught, 5 * sizeof(double));
        caprecap_dataset_free(listed);
        caprecap_dataset_free(pooled);
        caprecap_dataset_free(tally);
    }
    cr_arena_free(&f.arena);
}

static void histories_are_within_their_bound(void **state)
{
    static const char *const lines[] = {
        "--size 1000000000 --occasion-count 50 --population closed --p 0.001",
        "--size 20000 --occasion-count 16 --phi 0.9 --p 0.5 --loss 0.05 --retention 0.95",
        "--size 1000 --occasion-count 100 --population stable --phi 0.95 --p 0.2",
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(lines); i++) {
        fixture f;
        set_up(&f, lines[i]);
        caprecap_dataset *data = drawn(&f, CR_DATA_HISTORIES);
        assert_near((double)data->history_count / cr_bound_histories(&f.scenario, &f.arena), 0.6, 0.45);
        caprecap_dataset_free(data);
        cr_arena_free(&f.arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(histories_follow_their_probabilities),
        cmocka_unit_test(census_matches_its_expectation_and_the_data),
        cmocka_unit_test(pooled_tables_are_like_those_of_histories),
        cmocka_unit_test(histories_are_within_their_bound),
    };
    return RUN_TESTS(tests);
}
