/* The report. .ci/checks/browser looks at it in a browser. */
#include "report/document.h"

static const char odd_label[] = "<b>&\"";

static const char histories[] = "ch,freq,site\n"
                                "111,5,\"<b>&\"\"\"\n110,9,\"<b>&\"\"\"\n101,4,\"<b>&\"\"\"\n100,20,\"<b>&\"\"\"\n"
                                "011,7,\"<b>&\"\"\"\n010,18,\"<b>&\"\"\"\n001,22,\"<b>&\"\"\"\n"
                                "111,3,pond\n110,6,pond\n101,5,pond\n100,14,pond\n011,6,pond\n010,9,pond\n";

static caprecap_result *grouped_fit(const char *line)
{
    caprecap_dataset *data = data_from(histories, "--group-by site");
    caprecap_result *result = fit_of(data, line);

    caprecap_dataset_free(data);
    return result;
}

static void assert_shows(const document *report, const char *tag, const char *text)
{
    assert_non_null(text);
    assert_true(count_of(report, tag, text) > 0);
}

static void assert_cites(const document *report, const char *method)
{
    caprecap_result *about = NULL;

    assert_int_equal(caprecap_methods(method, &about, NULL), CAPRECAP_OK);
    assert_shows(report, "p", caprecap_result_text(about, "assumptions"));
    assert_shows(report, "dd", caprecap_result_text(about, "reference"));
    caprecap_result_free(about);
}

static void a_fit_has_its_data_method_warnings_tables_plots_and_command(void **state)
{
    caprecap_result *result = grouped_fit("closed --ci profile");

    (void)state;
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "few were recaptured");
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "phi is above 1");
    document report = report_of(result, "caprecap fit closed voles.csv");
    assert_shows(&report, "dd", caprecap_result_text(result, "data"));
    assert_shows(&report, "li", "Few were recaptured.");
    assert_shows(&report, "li", "phi is above 1.");
    assert_shows(&report, "td", cr_decimals(estimate_in(result, "N", 0, "pond").value, 1).text);
    assert_shows(&report, "h3", "Counts by occasion");
    assert_shows(&report, "dd", cr_format(&report.arena, "libcaprecap %s", caprecap_version()));
    assert_shows(&report, "pre", "caprecap fit closed voles.csv");
    assert_cites(&report, "closed");
    assert_int_equal(count_of(&report, "svg", ""), 3);
    assert_true(place_of(&report, "li", "Few") < place_of(&report, "svg", ""));
    assert_true(place_of(&report, "h3", "Estimates") < place_of(&report, "title", "Profile likelihood"));
    assert_shows(&report, "dd", "M0: one capture probability");
    cr_arena_free(&report.arena);
    caprecap_result_free(result);
}

static void labels_stay_text_and_nothing_is_fetched(void **state)
{
    caprecap_result *result = grouped_fit("jolly-seber");

    (void)state;
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "%s", odd_label);
    document report = report_of(result, odd_label);
    assert_shows(&report, "td", odd_label);
    assert_shows(&report, "text", odd_label);
    assert_shows(&report, "li", odd_label);
    assert_shows(&report, "pre", odd_label);
    assert_int_equal(count_of(&report, "b", "") + count_of(&report, "script", ""), 0);
    for (size_t i = 0; i < report.count; i++) {
        assert_string_equal(attribute(&report.at[i], "href"), "");
        assert_string_equal(attribute(&report.at[i], "src"), "");
    }
    cr_arena_free(&report.arena);
    caprecap_result_free(result);
}

static void a_comparison_cites_each_method_once(void **state)
{
    caprecap_dataset *data = data_from(histories, NULL);
    caprecap_options *options = options_from("--fit closed --fit chao --fit 'closed --model Mt' --rank false");
    caprecap_error *error = NULL;
    caprecap_result *result = NULL;

    (void)state;
    assert_ok(caprecap_compare(data, options, &result, &error), &error);
    document report = report_of(result, NULL);
    assert_cites(&report, "closed");
    assert_cites(&report, "chao");
    assert_int_equal(count_of(&report, "dt", "closed"), 1);
    assert_int_equal(count_of(&report, "pre", ""), 0);
    assert_shows(&report, "title", "Models side by side");
    cr_arena_free(&report.arena);
    caprecap_result_free(result);
    caprecap_options_free(options);
    caprecap_dataset_free(data);
}

static void a_study_has_its_scenarios_before_its_boxes(void **state)
{
    caprecap_options *options = options_from("--population closed --size 200 --p 0.3 --occasion-count 4 --fit schnabel "
                                             "--fit chao --replicates 10 --keep-replicates true");
    caprecap_error *error = NULL;
    caprecap_result *result = NULL;

    (void)state;
    assert_ok(caprecap_study(NULL, 0, options, &result, &error), &error);
    document report = report_of(result, NULL);
    assert_cites(&report, "schnabel");
    assert_cites(&report, "chao");
    assert_true(place_of(&report, "h3", "Scenarios") < place_of(&report, "title", "Population size (N): estimates"));
    assert_shows(&report, "th", "Coverage");
    cr_arena_free(&report.arena);
    caprecap_result_free(result);
    caprecap_options_free(options);
}

static void a_stored_result_gives_the_same_report(void **state)
{
    caprecap_result *result = grouped_fit("bayes-closed");
    char *json = json_of(result);
    caprecap_result *stored = read_json(json);
    char *pages[2] = {NULL, NULL};

    (void)state;
    assert_int_equal(caprecap_result_to_html(result, NULL, &pages[0], NULL), CAPRECAP_OK);
    assert_int_equal(caprecap_result_to_html(stored, NULL, &pages[1], NULL), CAPRECAP_OK);
    assert_same_text(pages[1], pages[0]);
    caprecap_text_free(json);
    caprecap_result_free(stored);
    caprecap_result_free(result);
}

static caprecap_status attempt_report(void *result, caprecap_error **error)
{
    char *html = NULL;
    const caprecap_status status = caprecap_result_to_html(result, "caprecap", &html, error);

    assert_true((status == CAPRECAP_OK) == (html != NULL));
    caprecap_text_free(html);
    return status;
}

static void failed_allocations_and_null_arguments_are_errors(void **state)
{
    caprecap_result *result = grouped_fit("chao");

    (void)state;
    cr_warn(&result->warnings, CR_UNCLASSIFIED, "few were recaptured");
    assert_survives_failed_allocations(attempt_report, result, CAPRECAP_OK);
    assert_int_equal(attempt_report(NULL, NULL), CAPRECAP_ERROR_USAGE);
    assert_int_equal(caprecap_result_to_html(result, NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
    caprecap_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_has_its_data_method_warnings_tables_plots_and_command),
        cmocka_unit_test(labels_stay_text_and_nothing_is_fetched),
        cmocka_unit_test(a_comparison_cites_each_method_once),
        cmocka_unit_test(a_study_has_its_scenarios_before_its_boxes),
        cmocka_unit_test(a_stored_result_gives_the_same_report),
        cmocka_unit_test(failed_allocations_and_null_arguments_are_errors),
    };

    return RUN_TESTS(tests);
}
