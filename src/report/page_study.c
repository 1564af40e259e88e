/* The pages of a simulation study, of a design, and of the truth behind simulated data. */
#include <math.h>

#include "core/words.h"
#include "report/effort.h"
#include "report/fold.h"
#include "report/rounding.h"
#include "report/sections.h"

static cr_digits shown_field(const cr_page *page, const char *name)
{
    return cr_shown(caprecap_result_number(page->result, name));
}

static void add_summary(cr_display *display, const caprecap_table *table, size_t row, cr_scale scale, int decimals)
{
    static const char *const columns[][2] = {{"bias", "Bias"}, {"sd", "SD"}, {"rmse", "RMSE"}, {"mean_se", "Mean SE"}};

    cr_display_number(display, "Truth", cr_rounded_quantity(scale, cr_get_number(table, "truth", row), decimals).text);
    cr_display_number(display, "Mean", cr_rounded_quantity(scale, cr_get_number(table, "mean", row), decimals).text);
    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        cr_display_rounded(display, columns[i][1], cr_get_number(table, columns[i][0], row), decimals);
    }
    cr_display_rounded(display, "Coverage", cr_get_number(table, "coverage", row), 3);
    cr_display_rounded(display, "Of", cr_get_number(table, "with_limits", row), 0);
    cr_display_rounded(display, "Used", cr_get_number(table, "used", row), 0);
    if (cr_get_number(table, "estimated", row) > cr_get_number(table, "used", row)) {
        cr_display_rounded(display, "Bias of all", cr_get_number(table, "bias_all", row), decimals);
    }
}

static bool same_fit(const caprecap_table *a, size_t i, const caprecap_table *b, size_t j)
{
    return cr_get_number(a, "scenario", i) == cr_get_number(b, "scenario", j) &&
           cr_same(cr_get_text(a, "fit", i), cr_get_text(b, "fit", j));
}

static void note_trouble(cr_display *display, const cr_page *page, const caprecap_table *fits, size_t row)
{
    const double boundary = cr_get_number(fits, "boundary", row);
    const double failed = cr_get_number(fits, "failed", row);
    const char *reason = cr_get_text(fits, "reason", row);
    const bool kept = cr_same(cr_field(page, "boundary", NULL), "keep");

    if (boundary > 0) {
        cr_display_add_note(display, cr_format(page->arena, "Replicates on a boundary, %s: %s.",
                                               kept ? "kept" : "left out", cr_shown(boundary).text));
    }
    if (failed > 0) {
        cr_display_add_note(display,
                            cr_format(page->arena, "Replicates that failed: %s. The first was number %s: %s.",
                                      cr_shown(failed).text, cr_shown(cr_get_number(fits, "first_failed", row)).text,
                                      reason != NULL ? reason : "no reason was given"));
    }
}

/* A section for each scenario and fit. The two tables have them in the same order. */
static void show_summary(cr_page *page)
{
    static const cr_row_style style = {"mean", "sd", add_summary, false};
    const caprecap_table *summary = caprecap_result_table(page->result, "summary");
    const caprecap_table *fits = caprecap_result_table(page->result, "fits");
    const size_t rows = caprecap_table_row_count(summary);
    size_t first = 0;

    for (size_t fit = 0; fit < caprecap_table_row_count(fits); fit++) {
        const char *line = cr_get_text(fits, "fit", fit);
        const char *title = cr_format(page->arena, "Scenario %s, fitted by %s",
                                      cr_shown(cr_get_number(fits, "scenario", fit)).text, line != NULL ? line : "?");
        cr_display *display = cr_page_add_section(page, "summary", title);
        size_t end = first;
        while (end < rows && same_fit(summary, end, fits, fit)) {
            end++;
        }
        cr_fold_rows(display, summary, first, end - first, &style);
        note_trouble(display, page, fits, fit);
        first = end;
    }
}

void cr_page_of_study(cr_page *page)
{
    const bool stopped = caprecap_result_number(page->result, "complete") == 0;
    const bool expected = cr_same(cr_field(page, "against", NULL), "expected");
    const bool has_sizes = cr_table_column(caprecap_result_table(page->result, "scenarios"), "size") != NULL;

    page->title = "Simulation study";
    cr_page_add_fact(page, "Replicates",
                     cr_format(page->arena, "%s for each scenario, from number %s, with seed %s%s",
                               shown_field(page, "replicate_count").text, shown_field(page, "first_replicate").text,
                               shown_field(page, "seed").text, stopped ? "; STOPPED EARLY" : ""));
    cr_page_add_fact(page, "Truth",
                     !has_sizes ? "estimates are judged against the values of the scenario"
                     : expected ? "numbers of animals are judged against their expected values"
                                : "numbers of animals are judged against each replicate's real ones");
    cr_page_add_fact(page, "Coverage",
                     cr_format(page->arena, "the share of %s%% limits that hold the truth; 'Of' counts those limits",
                               cr_shown(100 * caprecap_result_number(page->result, "level")).text));
    cr_show_plainly(page, "scenarios", "Scenarios");
    show_summary(page);
}

static void show_trials(cr_page *page, const cr_effort *effort)
{
    static const char *const counts[][2] = {
        {"replicates", "Replicates"}, {"used", "Used"}, {"boundary", "Boundary"}, {"failed", "Failed"}};
    const caprecap_table *table = caprecap_result_table(page->result, "trials");
    cr_display *display = cr_section_for(page, "trials", "Designs that were tried");

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const double truth = cr_get_number(table, "truth", row);
        cr_display_add_row(display);
        cr_display_rounded(display, effort->heading, cr_get_number(table, "value", row), effort->is_whole ? 0 : 4);
        cr_display_rounded(display, "CV", cr_get_number(table, "cv", row), 4);
        cr_display_rounded(display, "SE of CV", cr_get_number(table, "cv_se", row), 4);
        cr_display_rounded(display, "Truth", truth, cr_decimals_for(truth, 4));
        cr_display_rounded(display, "Mean", cr_get_number(table, "mean", row), cr_decimals_for(truth, 4));
        for (size_t i = 0; i < CR_COUNT(counts); i++) {
            cr_display_rounded(display, counts[i][1], cr_get_number(table, counts[i][0], row), 0);
        }
        cr_display_text(display, "Enough", cr_get_number(table, "reached", row) == 1 ? "yes" : "no");
    }
}

/* Such as "0.312 (Monte Carlo SE 0.004)". */
static const char *with_error(const cr_page *page, const char *field, const char *error_field)
{
    const double value = caprecap_result_number(page->result, field);
    const double se = caprecap_result_number(page->result, error_field);
    const int decimals = cr_decimals_for(se, 2);

    if (!(se > 0)) {
        return isnan(value) ? NULL : cr_string(page->arena, cr_shown(value).text);
    }
    return cr_format(page->arena, "%s (Monte Carlo SE %s)",
                     cr_rounded(value, value == floor(value) ? 0 : decimals).text, cr_rounded(se, decimals).text);
}

void cr_page_of_design(cr_page *page)
{
    const cr_effort *effort = cr_effort_of(page->result);
    const char *least = with_error(page, "value", "value_se");

    page->title = "Study design";
    cr_page_add_fact(page, "Method", cr_field(page, "fit", NULL));
    cr_page_add_fact(page, "Wanted",
                     cr_format(page->arena, "%s with a coefficient of variation (CV) of at most %s",
                               cr_field(page, "target", "an estimate"), shown_field(page, "wanted_cv").text));
    cr_page_add_fact(page, effort->least, least != NULL ? least : "out of reach");
    cr_page_add_fact(page, "CV reached", least != NULL ? with_error(page, "cv", "cv_se") : NULL);
    show_trials(page, effort);
}

void cr_page_of_truth(cr_page *page)
{
    const char *model = cr_field(page, "model", NULL);

    page->title = model != NULL ? "The true values behind simulated data" : "The real population behind simulated data";
    cr_page_add_fact(page, "Model", model);
    cr_page_add_fact(page, "Population", cr_field(page, "population", NULL));
    cr_page_add_fact(page, "Draw",
                     cr_format(page->arena, "replicate %s of seed %s", shown_field(page, "replicate").text,
                               shown_field(page, "seed").text));
    if (!isnan(caprecap_result_number(page->result, "N_super"))) {
        cr_page_add_fact(page, "Animals ever present", shown_field(page, "N_super").text);
    }
    cr_show_plainly(page, "truth", model != NULL ? "True values" : "By occasion");
}
