#include "methods/open/jackknife.h"

#include <stdio.h>
#include <string.h>

#include "core/words.h"
#include "support/sense.h"

/* An estimator that reports its sums: the cells of the m-array of four occasions, and the releases on its diagonal. */
enum { K = 4, CELLS = K * K };

static void add_to_m_array(const void *context, double *sums, const uint16_t *captures, size_t count, bool lost,
                           double freq)
{
    (void)context;
    for (size_t c = 0; c < count; c++) {
        sums[captures[c] * K + captures[c]] += lost && c + 1 == count ? 0 : freq;
        if (c > 0) {
            sums[captures[c - 1] * K + captures[c]] += freq;
        }
    }
}

/* One that needs whole histories: the animals caught once, twice, and so on. */
static void add_to_frequencies(const void *context, double *sums, const uint16_t *captures, size_t count, bool lost,
                               double freq)
{
    (void)context, (void)captures, (void)lost;
    sums[count] += freq;
}

static void report_sums(const void *context, double *sums, double *values)
{
    (void)context;
    memcpy(values, sums, CELLS * sizeof *values);
}

static cr_partials partials_of(const caprecap_dataset *data, cr_history_estimator estimator, int S, int seed,
                               cr_arena *arena)
{
    char line[64];
    cr_warnings warnings = {.arena = arena};
    cr_partials partials = {0};

    snprintf(line, sizeof line, "--subsamples %d --seed %d", S, seed);
    caprecap_options *options = options_from(line);
    cr_job job = {.data = data, .options = options, .arena = arena, .warnings = &warnings};
    assert_int_equal(cr_jackknife(&job, &estimator, &partials), CAPRECAP_OK);
    caprecap_options_free(options);
    return partials;
}

enum { S = 3, VALUES = S * CELLS };

/* The means and covariances of the sums of one animal, over all 3^4 ways to split its captures. */
static void enumerate_splits(bool lost, double *mean, double *covariance)
{
    for (int way = 0; way < 81; way++) {
        const int subsample[K] = {way % 3, way / 3 % 3, way / 9 % 3, way / 27};
        double sums[VALUES] = {0};
        for (int s = 0; s < S; s++) {
            uint16_t kept[K];
            size_t count = 0;
            for (int j = 0; j < K; j++) {
                kept[count] = (uint16_t)j;
                count += subsample[j] != s;
            }
            add_to_m_array(NULL, sums + (size_t)s * CELLS, kept, count, lost && subsample[K - 1] != s, 1);
        }
        for (size_t i = 0; i < (size_t)VALUES * VALUES; i++) {
            mean[i % VALUES] += i < VALUES ? sums[i] / 81 : 0;
            covariance[i] += sums[i / VALUES] * sums[i % VALUES] / 81;
        }
    }
    for (size_t i = 0; i < (size_t)VALUES * VALUES; i++) {
        covariance[i] -= mean[i / VALUES] * mean[i % VALUES];
    }
}

static void check_splits(const char *content, double freq, bool lost)
{
    enum { TRIALS = 3000 };
    const cr_history_estimator estimator = {CELLS, CELLS, add_to_m_array, report_sums, NULL, true};
    caprecap_dataset *data = data_from(content, NULL);
    double mean[VALUES] = {0};
    double covariance[VALUES * VALUES] = {0};
    double drawn[VALUES * VALUES] = {0};

    enumerate_splits(lost, mean, covariance);
    for (int seed = 0; seed < TRIALS; seed++) {
        cr_arena arena = {0};
        const cr_partials partials = partials_of(data, estimator, S, seed, &arena);
        double error[VALUES];
        for (size_t i = 0; i < VALUES; i++) {
            error[i] = (cr_partials_of(&partials, 0, i % CELLS)[i / CELLS] - freq * mean[i]) / sqrt(freq);
        }
        for (size_t i = 0; i < CR_COUNT(drawn); i++) {
            drawn[i] += error[i / VALUES] * error[i % VALUES] / TRIALS;
        }
        cr_arena_free(&arena);
    }
    for (size_t i = 0; i < CR_COUNT(drawn); i++) {
        assert_near(drawn[i], covariance[i], 0.025);
    }
    caprecap_dataset_free(data);
}

/* Products are taken about the true means, so a wrong mean fails too. The first case goes animal by animal. */
static void splits_have_the_moments_of_all_possible_ones(void **state)
{
    (void)state;
    check_splits("ch,freq\n1111,-5\n", 5, true);
    check_splits("ch,freq\n1111,-100\n", 100, true);
    check_splits("ch,freq\n1111,1000000000000\n", 1e12, false);
}

static void any_estimator_of_histories_loses_each_capture_once(void **state)
{
    const cr_history_estimator estimator = {CELLS, CELLS, add_to_frequencies, report_sums, NULL, false};
    caprecap_dataset *data = data_from("ch,freq\n1111,3000\n1010,200\n0100,10\n", NULL);
    cr_arena arena = {0};
    const cr_partials partials = partials_of(data, estimator, 10, 1, &arena);
    double captures = 0;

    (void)state;
    for (size_t s = 0; s < 10; s++) {
        assert_near(cr_partials_of(&partials, 0, 4)[s], 3000 * pow(0.9, 4), 110);
        for (size_t times = 1; times <= K; times++) {
            captures += (double)times * cr_partials_of(&partials, 0, times)[s];
        }
    }
    assert_near(captures, 9 * 12410, 0);
    cr_arena_free(&arena);
    caprecap_dataset_free(data);
}

static const char STUDY[] = "ch,freq\n1111,20\n1101,15\n1011,14\n1110,25\n1010,16\n1000,120\n1100,40\n0111,18\n"
                            "0101,12\n0110,30\n0100,90\n0011,35\n0010,70\n0001,75\n";

/* Manly's equations 3 and 5, with the pseudo-values written out. */
static double error_from_partials(const caprecap_result *fit, const char *name, bool logarithms, double *mean)
{
    const caprecap_table *table = caprecap_result_table(fit, "partials");
    const double whole = estimate_of(fit, name, 2).value;
    double sum = 0;
    double squares = 0;

    *mean = 0;
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (cr_same(cr_get_text(table, "name", row), name) && cr_get_number(table, "occasion", row) == 2) {
            const double partial = cr_get_number(table, "estimate", row);
            const double pseudo = logarithms ? 30 * log(whole) - 29 * log(partial) : 30 * whole - 29 * partial;
            *mean += (logarithms ? log(partial) : partial) / 30;
            sum += pseudo;
            squares += pseudo * pseudo;
        }
    }
    return sqrt((squares - sum * sum / 30) / 29 / 30);
}

static void limits_follow_equations_9_to_11(void **state)
{
    caprecap_dataset *data = data_from(STUDY, NULL);
    caprecap_result *fit = fit_of(data, "jolly-seber --ci jackknife");
    const double k = 1.959963984540054;
    const double R = 29.0 * 29 / 900;
    double mean = 0;

    (void)state;
    for (int i = 0; i < 2; i++) {
        const cr_estimate x = estimate_of(fit, i == 0 ? "N" : "phi", 2);
        const double e = error_from_partials(fit, i == 0 ? "N" : "phi", true, &mean);
        const double G = (log(x.value) - R * mean) / (1 - R);
        assert_close(x.se, 0.6 * e * x.value, 1e-9);
        assert_close(x.lower, exp(G - 0.6 * k * e), 1e-9);
        assert_close(x.upper, exp(G + 0.6 * k * e), 1e-9);
        assert_close(cr_get_number(caprecap_result_table(fit, "estimates"), "jackknife", i == 0 ? 1 : 5), exp(G), 1e-9);
    }
    const cr_estimate B = estimate_of(fit, "B", 2);
    const double e = error_from_partials(fit, "B", false, &mean);
    assert_close(B.lower, B.value - 0.52 * (k - 0.1) * e, 1e-9);
    assert_close(B.upper, B.value + 0.52 * (k + 0.1) * e, 1e-9);
    assert_close(estimate_of(fit, "M", 2).upper, estimate_of(fit, "M", 2).value + k * estimate_of(fit, "M", 2).se,
                 1e-9);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void the_seed_decides_the_split(void **state)
{
    caprecap_dataset *data = data_from(STUDY, NULL);
    caprecap_result *fits[] = {fit_of(data, "jolly-seber --ci jackknife --seed 5"),
                               fit_of(data, "jolly-seber --ci jackknife --seed 5 --c-hat 4"),
                               fit_of(data, "jolly-seber --ci jackknife --seed 6")};

    (void)state;
    assert_close(estimate_of(fits[1], "N", 2).se, 2 * estimate_of(fits[0], "N", 2).se, 1e-14);
    assert_true(estimate_of(fits[2], "N", 2).se != estimate_of(fits[0], "N", 2).se);
    for (size_t i = 0; i < CR_COUNT(fits); i++) {
        caprecap_result_free(fits[i]);
    }
    caprecap_dataset_free(data);
}

/* One animal was released at occasion 2, so one partial table has none. */
static void a_failure_names_its_occasion(void **state)
{
    static const char *const studies[] = {"ch,freq\n111,20\n110,20\n100,30\n010,30\n",
                                          "ch,freq\n111,1\n101,20\n100,30\n"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(studies); i++) {
        caprecap_dataset *data = data_from(studies[i], NULL);
        caprecap_result *fit = fit_of(data, "jolly-seber --ci jackknife --subsamples 10");
        const cr_estimate phi = estimate_of(fit, "phi", 1);
        assert_true(phi.value > 0 && isnan(phi.se) && isnan(phi.lower) && isnan(estimate_of(fit, "N", 2).upper));
        assert_true(has_warning(fit, "occasions 1, 2: the jackknife") && has_warning(fit, "only 10 subsamples"));
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

static void it_refuses_and_can_be_cancelled(void **state)
{
    caprecap_dataset *table = data_from("occasion,released,m2,m3\n1,50,10,5\n2,40,,12\n3,0,,\n", NULL);
    caprecap_dataset *data = data_from("ch,freq\n111111111111111111111111111111,1000000000\n"
                                       "101010101010101010101010101010,1000000000\n",
                                       NULL);

    (void)state;
    assert_fit_refused(table, "jolly-seber --ci jackknife", CAPRECAP_ERROR_DATA, "histories");
    assert_fit_refused(data, "jolly-seber --ci jackknife --subsamples 1", CAPRECAP_ERROR_USAGE, "subsamples");
    assert_fit_refused(data, "jolly-seber --ci jackknife --subsamples 100000", CAPRECAP_ERROR_DATA,
                       "lower --subsamples");
    assert_fit_can_be_cancelled(data, "jolly-seber --ci jackknife --subsamples 5000", 2);
    caprecap_dataset_free(data);
    caprecap_dataset_free(table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splits_have_the_moments_of_all_possible_ones),
        cmocka_unit_test(any_estimator_of_histories_loses_each_capture_once),
        cmocka_unit_test(limits_follow_equations_9_to_11),
        cmocka_unit_test(the_seed_decides_the_split),
        cmocka_unit_test(a_failure_names_its_occasion),
        cmocka_unit_test(it_refuses_and_can_be_cancelled),
    };
    return RUN_TESTS(tests);
}
