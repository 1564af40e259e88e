/* `multievent`: its descriptions, and what its fits say. test_paths.c has its likelihood. */
#include <stdlib.h>

#include "core/table.h"
#include "support/likelihood.h"
#include "support/reading.h"

#define ALIVE "states a dead\nsurvival\na -> a phi, dead rest\n"
#define SEEN "event\na -> 1 p, 0 rest\ndead -> 0\n"
#define TWO_STATES                                                                                                     \
    "states a b dead; initial; start -> a pi, b rest; survival; a -> a phi, dead rest; b -> b phi, dead rest;"
#define CLASSES TWO_STATES "event; a -> 1 p, 0 rest; b -> 1 p, 0 rest; dead -> 0; p ~ state"
#define DOUBT TWO_STATES "event; a -> 1 p, 2 q, 0 rest; b -> 2 p, 0 rest; dead -> 0"

static const char FEW[] = "ch,freq\n1010,5\n1100,4\n0111,3\n1000,6\n0010,2\n1111,2\n";

static caprecap_dataset *example(const char *name)
{
    caprecap_options *options = options_from("--coding states");
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    cr_text path = {0};

    cr_text_printf(&path, "%s/examples/data/%s", getenv("CAPRECAP_ROOT"), name);
    assert_ok(caprecap_dataset_read(path.bytes, options, &data, &error), &error);
    cr_text_free(&path);
    caprecap_options_free(options);
    return data;
}

static void assert_description_refused(const caprecap_dataset *data, const char *text, caprecap_status status,
                                       const char *words)
{
    caprecap_options *options = options_from(NULL);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_options_set(options, "structure", text, &error), &error);
    assert_failed(caprecap_fit(data, "multievent", options, &result, &error), &error, status, words);
    caprecap_options_free(options);
}

static void faulty_description_is_refused_with_its_line(void **state)
{
    static const char *const cases[][2] = {
        {"", "no step 'event'"},
        {ALIVE, "no step 'event'"},
        {"survival\n", "line 1|states must come before"},
        {"states\n", "line 1|lists none"},
        {"states a a\n", "line 1|'a' is repeated"},
        {"states a 0\n", "line 1|not seen"},
        {"states a\n\nstates b\n", "line 3|repeated"},
        {"states a\r\n# survival\r\nsurvivl\r\n", "line 3|did you mean 'survival'"},
        {"states a\nevent a\n", "line 2|stand alone"},
        {"states a\na -> 1\n", "line 2|no step"},
        {"states a\nsurvival\nevent\na -> 1\n", "line 2|no rows"},
        {ALIVE "initial\n", "line 4|out of order"},
        {ALIVE SEEN "transition\n", "line 7|out of order"},
        {"states a b\ninitial\ns -> a\nt -> b\n", "line 4|only one row"},
        {"states a\ninitial\ns -> b\nevent\na -> 1\n", "line 3|'b'|not a declared state"},
        {ALIVE "event\na -> 1 p, 0 q\n", "line 5|no 'rest'"},
        {ALIVE "event\na -> 1 p\n", "line 5|no 'rest'"},
        {ALIVE "event\na -> 1 p, 2 rest, 0 rest\n", "line 5|more than one 'rest'"},
        {ALIVE "event\na -> 1 p, 0\n", "line 5|'rest'"},
        {ALIVE "event\na -> 1 p 0 rest\n", "line 5|commas"},
        {ALIVE "event\na -> 1 p, 1 rest\n", "line 5|target '1' is repeated"},
        {ALIVE "event\na -> 1 0.5, 0 rest\n", "line 5|--fix"},
        {ALIVE "event\na -> 1 phi, 0 rest\n", "line 5|'phi' belongs to the step of line 2"},
        {ALIVE "event\na b -> 1\n", "line 5|one label"},
        {ALIVE "event\na -> \xFF\n", "line 5|cannot be a label"},
        {ALIVE "a -> dead\n", "line 4|repeated from line 3"},
        {ALIVE SEEN "b -> 1\n", "line 7|nothing leads to 'b'"},
        {ALIVE SEEN "event\na -> 1\n", "line 8|nothing leads to 'a'"},
        {ALIVE "transition\na -> b psi, a rest\n" SEEN, "line 5|'b'|not a declared state"},
        {"states a b dead\nsurvival\na -> a s, b t, dead rest\n", "line 3|one name"},
        {ALIVE SEEN "phy ~ time\n", "line 7|'phy'|phi, p"},
        {ALIVE SEEN "p ~ 1\np ~ time\n", "line 8|repeated from line 7"},
        {ALIVE SEEN "p ~ time +\n", "line 7|cannot be read"},
        {ALIVE SEEN "p ~ mass\n", "line 7|no term 'mass'"},
    };
    caprecap_dataset *data = data_from(FEW, NULL);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_description_refused(data, cases[i][0], CAPRECAP_ERROR_USAGE, cases[i][1]);
    }
    assert_fit_refused(data, "multievent", CAPRECAP_ERROR_USAGE, "--structure-file");
    assert_fit_refused(data, "multievent --structure-file absent.model", CAPRECAP_ERROR_IO, "absent.model");
    assert_fit_refused(data, "multievent --structure '" CLASSES "' --formula q~1", CAPRECAP_ERROR_USAGE, "'q'");
    assert_fit_refused(data, "multievent --structure '" CLASSES "' --fix phi[state=a,to=b]=1", CAPRECAP_ERROR_USAGE,
                       "'to' cannot be 'b'");
    caprecap_dataset_free(data);
}

static void description_past_a_limit_is_refused(void **state)
{
    static const struct {
        const char *head;
        const char *before; /* A number, which counts the repeats. */
        const char *after;
        int repeats;
        const char *words;
    } cases[] = {
        {"states", " s", "", 65, "limit of 64"},
        {"states a", "\nevent #", "", 17, "line 18|limit of 16 steps"},
        {"states a; event", "; a", " -> 1", 300, "limit of 255 labels"},
        {"states a", "; p", " ~ 1", 101, "limit of 100 formulas"},
        {"states a", "\n# ", "", 200000, "limit of 1000000 bytes"},
    };
    caprecap_dataset *data = data_from(FEW, NULL);
    cr_text text = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_text_add(&text, cases[i].head);
        for (int repeat = 0; repeat < cases[i].repeats; repeat++) {
            cr_text_printf(&text, "%s%d%s", cases[i].before, repeat, cases[i].after);
        }
        assert_description_refused(data, text.bytes, CAPRECAP_ERROR_USAGE, cases[i].words);
        cr_text_free(&text);
    }
    cr_text_add(&text, "states a b");
    for (int step = 0; step < 15; step++) {
        cr_text_printf(&text, "\ntransition; a -> b m%d, a rest; b -> a m%d, b rest", step, step);
    }
    cr_text_add(&text, "\nevent; a -> 1; b -> 0");
    assert_description_refused(data, text.bytes, CAPRECAP_ERROR_USAGE, "line 15|limit of 20000");
    cr_text_free(&text);
    caprecap_dataset_free(data);
}

static void history_that_the_events_cannot_give_is_refused_with_its_line(void **state)
{
    caprecap_dataset *data = data_from("ch\n110\n102\n210\n", "--coding states");

    (void)state;
    assert_description_refused(data, ALIVE SEEN, CAPRECAP_ERROR_DATA, "line 3|symbol '2'");
    assert_description_refused(data, "states a b; event; a -> 1 p, 2 q, 0 rest; b -> 2", CAPRECAP_ERROR_DATA,
                               "line 4|'initial'");
    assert_description_refused(data, "states a b; event; a -> 1 p, 0 rest; b -> 2", CAPRECAP_ERROR_DATA,
                               "line 3|impossible|symbols");
    caprecap_dataset_free(data);
}

static void state_without_an_event_is_pointed_out(void **state)
{
    caprecap_dataset *data = data_from(FEW, NULL);
    caprecap_result *fit = fit_of(data, "multievent --structure '" ALIVE "event; a -> 1 p, 0 rest'");

    (void)state;
    assert_true(has_warning(fit, "'dead -> 0'"));
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void description_of_cjs_gives_its_fit(void **state)
{
    caprecap_dataset *data = varied_histories(2);
    caprecap_result *cjs =
        fit_of(data, "cjs --phi ~size+age --age-bins 0,1 --p ~group+rain --fix p[3]=0.5 --at size=1");
    caprecap_result *fit = fit_of(data, "multievent --structure '" ALIVE SEEN "phi ~ size + age; p ~ time' "
                                        "--formula 'p ~ group + rain' --age-bins 0,1 --fix p[3]=0.5 --at size=1");

    (void)state;
    assert_near(caprecap_result_number(fit, "aicc"), caprecap_result_number(cjs, "aicc"), 1e-7);
    assert_near(estimate_of(fit, "p", 4).se, estimate_of(cjs, "p", 4).se, 1e-6);
    assert_near(cell_of(fit, "predictions", "phi", "upper"), cell_of(cjs, "predictions", "phi", "upper"), 1e-6);
    caprecap_result_free(fit);
    caprecap_result_free(cjs);
    caprecap_dataset_free(data);
}

/* With time in both, the last phi and p are confounded as well. */
static void interchangeable_states_are_not_confounded(void **state)
{
    caprecap_dataset *data = example("shy-and-bold.csv");
    caprecap_result *mixture = fit_of(data, "cjs --classes 2 --p ~class*time --phi ~time");
    caprecap_result *fit = fit_of(data, "multievent --structure '" CLASSES "*time; phi ~ time'");

    (void)state;
    assert_near(caprecap_result_number(fit, "aic"), caprecap_result_number(mixture, "aic"), 1e-5);
    assert_near(estimate_of(fit, "pi", 1).se, estimate_of(mixture, "pi", 0).se, 1e-4);
    assert_int_equal(estimate_of(fit, "p", 4).status, CR_OK);
    assert_int_equal(estimate_of(fit, "p", 7).status, CR_CONFOUNDED);
    assert_true(has_warning(fit, "exchanged"));
    assert_false(has_warning(mixture, "exchanged"));
    caprecap_result_free(fit);
    caprecap_result_free(mixture);
    caprecap_dataset_free(data);
}

/* Each state has its own symbol, so pi is a binomial share: 60 of 200. */
static void first_events_are_data_in_the_bootstrap_and_the_rank(void **state)
{
    caprecap_dataset *data =
        data_from("ch,freq\n110,20\n101,10\n100,20\n111,10\n220,40\n202,20\n200,50\n222,30\n", "--coding states");
    caprecap_result *fit =
        fit_of(data, "multievent --structure '" TWO_STATES
                     "event; a -> 1 p, 0 rest; b -> 2 p, 0 rest; dead -> 0' --ci bootstrap --resamples 400");

    (void)state;
    assert_near(caprecap_result_number(fit, "parameters"), 3, 0);
    assert_near(estimate_of(fit, "pi", 1).value, 0.3, 1e-6);
    assert_close(estimate_of(fit, "pi", 1).se, sqrt(0.3 * 0.7 / 200), 0.12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void family_adds_time_to_each_name(void **state)
{
    caprecap_dataset *data = example("shy-and-bold.csv");
    caprecap_options *options = options_from("--family multievent --starts 2 --structure '" CLASSES "'");
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_compare(data, options, &result, &error), &error);
    const caprecap_table *models = caprecap_result_table(result, "models");
    double parameters = 0;
    for (size_t row = 0; row < models->rows; row++) {
        parameters += cr_get_number(models, "parameters", row);
    }
    assert_int_equal(models->rows, 4);
    assert_near(parameters, 4 + 9 + 9 + 14, 0);
    caprecap_result_free(result);
    caprecap_options_free(options);
    caprecap_dataset_free(data);
}

static void fit_survives_failed_allocations(void **state)
{
    caprecap_dataset *data = data_from("ch,freq\n102,5\n120,4\n022,3\n200,6\n110,2\n", "--coding states");

    (void)state;
    assert_fit_survives_failed_allocations(data, "multievent --structure '" DOUBT
                                                 "' --formula p~state --starts 1 --state-table true");
    caprecap_dataset_free(data);
}

static void a_near_miss_is_spelt_out(void **state)
{
    static const char *const cases[][2] = {
        {"multievent --phi ~sex", "write --formula 'phi ~ sex'"},
        {"multistate --fix p[A]=0.5", "write it as p[state=A]=0.5"},
        {"multistate --fix psi[A,B,2]=0", "write it as psi[state=A,to=B,2]=0"},
        {"multistate --fix p[C]=0.5", "cannot be read"},
    };
    caprecap_dataset *data = data_from("ch,freq\nAAB,9\nB0A,7\n", "--coding states");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_fit_refused(data, cases[i][0], CAPRECAP_ERROR_USAGE, cases[i][1]);
    }
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faulty_description_is_refused_with_its_line),
        cmocka_unit_test(description_past_a_limit_is_refused),
        cmocka_unit_test(history_that_the_events_cannot_give_is_refused_with_its_line),
        cmocka_unit_test(state_without_an_event_is_pointed_out),
        cmocka_unit_test(description_of_cjs_gives_its_fit),
        cmocka_unit_test(interchangeable_states_are_not_confounded),
        cmocka_unit_test(first_events_are_data_in_the_bootstrap_and_the_rank),
        cmocka_unit_test(family_adds_time_to_each_name),
        cmocka_unit_test(fit_survives_failed_allocations),
        cmocka_unit_test(a_near_miss_is_spelt_out),
    };
    return RUN_TESTS(tests);
}
