/* Studies and designs of marked animals that follow a model. */
#include <stdio.h>
#include <string.h>

#include "core/words.h"
#include "support/study.h"

#define SITES "--model multistate --states A,B --occasion-count 4 --psi A:B=0.3,B:A=0.1 "
#define BY_STATE "multistate --phi ~state"

/* A scenario for each model, without its releases, and a fit that can give every value of it. */
static const char *const models[] = {
    SITES "--phi A=0.8,B=0.6,0.7,0.5 --p A=0.5,B=0.4 --intervals 1,2,1 --loss 0.1 "
          "--fit 'multistate --phi ~state*time --p ~state'",
    "--model multievent --occasion-count 5 --structure 'states new old dead; survival; new -> old stay, dead rest; "
    "old -> old phi, dead rest; event; new -> F; old -> S p, 0 rest; dead -> 0' --released new=100000000 --stay 0.4 "
    "--phi 0.8 --p 0.5 --fit multievent",
    "--model cjs --classes 2 --occasion-count 6 --phi 0.8 --p low=0.2,high=0.7 --pi 0.4 "
    "--fit 'cjs --classes 2 --p ~class'",
    "--model double-tag --occasion-count 4 --intervals 1,2,1 --phi 0.8 --p 2=0.6,1=0.4 --retention 0.9 --loss 0.1 "
    "--fit 'double-tag --p ~state'",
    "--model recovery --occasion-count 4 --intervals 1,2,1,0.5 --phi 0.8,0.7,0.6,0.5 --r 0.2 "
    "--fit 'recovery --phi ~time'",
    "--model recovery --occasion-count 4 --phi 0.6 --recovery 0.1,0.2,0.15,0.1 --fit 'recovery --recovery ~time'",
    "--model live-dead --occasion-count 4 --intervals 1,2,1,0.5 --phi 0.7 --p 0.3,0.4,0.5 --r 0.2 --fidelity 0.8 "
    "--loss 0.1 --fit 'live-dead --p ~time'",
    "--model known-fate --occasion-count 4 --intervals 1,2,1,0.5 --phi 0.9,0.8,0.7,0.95 --loss 0.2 "
    "--fit 'known-fate --phi ~time'",
    "--model nest --occasion-count 15 --phi 0.93 --visit-interval 4 --nest-days 10 --fit nest",
};

static void every_estimate_meets_its_truth_with_many_animals(void **state)
{
    char line[2000];

    (void)state;
    for (size_t i = 0; i < CR_COUNT(models); i++) {
        snprintf(line, sizeof line, "--released 100000000 --replicates 2 %s", models[i]);
        caprecap_result *study = study_of(NULL, line);
        const caprecap_table *summary = caprecap_result_table(study, "summary");
        for (size_t row = 0; row < summary->rows; row++) {
            assert_near(cr_get_number(summary, "used", row), 2, 0);
            assert_near(cr_get_number(summary, "bias", row), 0, 5 * cr_get_number(summary, "mean_se", row));
            assert_near(cr_get_number(summary, "bias", row), 0, 0.005);
        }
        caprecap_result_free(study);
    }
}

static void a_row_is_judged_by_all_its_keys(void **state)
{
    caprecap_result *study =
        study_of(NULL, SITES "--released 200 --phi A=0.8,B=0.6,0.7,0.5 --p 0.5 --replicates 2 --fit '" BY_STATE "' "
                             "--fit 'cjs --states pool' --fit 'multistate --occasions 2:4' "
                             "--fit 'multistate --occasions 1,3,4'");

    (void)state;
    assert_near(labelled_summary_of(study, BY_STATE, "phi[2,state B]", "truth"), 0.7, 0);
    assert_near(labelled_summary_of(study, BY_STATE, "psi[2,state A,to B]", "truth"), 0.3, 0);
    assert_near(labelled_summary_of(study, BY_STATE, "psi[2,state B,to B]", "truth"), 0.9, 0);
    assert_near(labelled_summary_of(study, "cjs --states pool", "p[2]", "truth"), 0.5, 0);
    assert_true(isnan(labelled_summary_of(study, "cjs --states pool", "phi[2]", "truth")));
    assert_near(labelled_summary_of(study, "multistate --occasions 2:4", "phi[2,state B]", "truth"), 0.5, 0);
    assert_true(isnan(labelled_summary_of(study, "multistate --occasions 1,3,4", "phi[1,state A]", "truth")));
    assert_near(labelled_summary_of(study, "multistate --occasions 1,3,4", "phi[2,state B]", "truth"), 0.5, 0);
    caprecap_result_free(study);
}

static void a_file_gives_what_options_give_and_ranges_merge(void **state)
{
    static const char file[] = "psi,model,states,released,phi\n"
                               "A>B=0.3 B->A=0.10,multistate,A B,50,A=0.8 B=0.6\n";
    caprecap_result *parts[] = {
        study_of(file, "--occasion-count 4 --p 0.5 --fit multistate --replicates 3 --threads 1"),
        study_of(NULL, SITES "--p 0.5 --phi A=0.8,B=0.6 --released 50 --fit multistate --replicates 4 "
                             "--first-replicate 4"),
    };
    caprecap_result *whole =
        study_of(NULL, SITES "--released 50 --phi A=0.8,B=0.6 --p 0.5 --fit multistate --replicates 7 --threads 3");
    caprecap_result *merged = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_study_merge(2, (const caprecap_result *const *)parts, &merged, &error), &error);
    assert_same_result(merged, whole);
    caprecap_result_free(merged);
    caprecap_result_free(whole);
    caprecap_result_free(parts[0]);
    caprecap_result_free(parts[1]);
}

static void a_faulty_cell_is_named(void **state)
{
    static const char *const cases[][2] = {
        {"model,phi\nmultistate,0.8\nmultistate,C=0.8\n", "row 2 (line 3), column 'phi'"},
        {"model,phi,kappa\nmultistate,0.8,0.5\n", "column 'kappa'"},
        {"phi,kappa\n0.8,0.5\n", "no column 'kappa'"},
    };
    caprecap_options *options =
        options_from("--states A,B --released 9 --occasion-count 3 --p 0.5 --psi 0.1 --fit multistate");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_result *study = NULL;
        caprecap_error *error = NULL;
        assert_int_not_equal(caprecap_study(cases[i][0], strlen(cases[i][0]), options, &study, &error), CAPRECAP_OK);
        assert_contains(caprecap_error_message(error), cases[i][1]);
        caprecap_error_free(error);
    }
    caprecap_options_free(options);
}

static void box_plots_keep_states_apart(void **state)
{
    caprecap_result *study =
        study_of(NULL, SITES "--released 50 --phi 0.8 --p 0.5 --fit multistate --replicates 5 --keep-replicates true");
    caprecap_error *error = NULL;
    char *svg = NULL;

    (void)state;
    assert_ok(caprecap_result_to_svg(study, "boxes-psi", &svg, &error), &error);
    assert_contains(svg, "from A to B");
    assert_contains(svg, "from B to A");
    caprecap_text_free(svg);
    caprecap_result_free(study);
}

#define CERTAIN SITES "--phi 1 --p 1 --occasion-count 2 --fit 'multistate --fix phi=1;p=1' --cv 0.1 "

/* With every animal seen, psi is a binomial share: its CV is sqrt((1 - psi) / (n psi)), which is 0.1 at n = 233. */
static void a_design_finds_the_releases_for_one_move(void **state)
{
    caprecap_options *options =
        options_from(CERTAIN "--released A=10,B=20 --vary released --target psi[1,state=A,to=B] --replicates 500");
    caprecap_result *design = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_design(options, &design, &error), &error);
    assert_near(caprecap_result_number(design, "value"), 2 * 233, 3 * caprecap_result_number(design, "value_se"));
    assert_close(caprecap_result_number(design, "value_se"), 2 * 233 * sqrt(2.0 / 500), 0.5);
    caprecap_result_free(design);
    assert_ok(caprecap_options_set(options, "target", "psi[1,state=A]", &error), &error);
    assert_int_equal(caprecap_design(options, &design, &error), CAPRECAP_ERROR_USAGE);
    assert_contains(caprecap_error_message(error), "psi[1,state=A,to=A], psi[1,state=A,to=B]");
    caprecap_error_free(error);
    assert_ok(caprecap_options_set(options, "vary", "r", &error), &error);
    assert_int_equal(caprecap_design(options, &design, &error), CAPRECAP_ERROR_USAGE);
    assert_contains(caprecap_error_message(error), "give --vary");
    caprecap_error_free(error);
    caprecap_options_free(options);
}

static caprecap_status attempt(void *options, caprecap_error **error)
{
    static const char file[] = "phi\nA=0.8 B=0.7\n";
    caprecap_result *study = NULL;
    const caprecap_status status = caprecap_study(file, strlen(file), options, &study, error);

    caprecap_result_free(study);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    caprecap_options *options =
        options_from(SITES "--released 9 --p 0.5 --fit 'jolly-seber --states pool' --replicates 1 --threads 1");

    (void)state;
    assert_survives_failed_allocations(attempt, options, CAPRECAP_OK);
    caprecap_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_estimate_meets_its_truth_with_many_animals),
        cmocka_unit_test(a_row_is_judged_by_all_its_keys),
        cmocka_unit_test(a_file_gives_what_options_give_and_ranges_merge),
        cmocka_unit_test(a_faulty_cell_is_named),
        cmocka_unit_test(box_plots_keep_states_apart),
        cmocka_unit_test(a_design_finds_the_releases_for_one_move),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return RUN_TESTS(tests);
}
