/* The pages of a fit and of a comparison. */
#include <math.h>
#include <string.h>

#include "core/words.h"
#include "report/fold.h"
#include "report/rounding.h"
#include "report/sections.h"

/* The words beside a name in a list of pairs; `otherwise` if it is not there. */
static const char *words_for(const char *const (*pairs)[2], size_t count, const char *name, const char *otherwise)
{
    for (size_t i = 0; i < count; i++) {
        if (cr_same(pairs[i][0], name)) {
            return pairs[i][1];
        }
    }
    return otherwise;
}

static const char *model_words(const char *model)
{
    static const char *const models[][2] = {
        {"M0", "M0: one capture probability for all animals and occasions"},
        {"Mt", "Mt: capture varies by occasion"},
        {"Mb", "Mb: capture changes once an animal has been caught"},
        {"Mh", "Mh: capture differs between two classes of animals"},
        {"Mtb", "Mtb: capture varies by occasion, and changes once an animal has been caught"},
        {"Mth", "Mth: capture varies by occasion, and differs between two classes of animals"},
        {"Mbh", "Mbh: capture differs between two classes of animals, and changes once one has been caught"},
    };

    return words_for(models, CR_COUNT(models), model, model);
}

static const char *interval_words(const char *ci)
{
    static const char *const kinds[][2] = {
        {"wald", "Wald"},
        {"profile", "profile likelihood"},
        {"log", "on the log scale"},
        {"lognormal", "log-normal"},
        {"manly", "Manly 1984"},
        {"poisson", "Poisson"},
        {"t", "Student's t"},
    };

    return words_for(kinds, CR_COUNT(kinds), ci, ci);
}

static const char *with_limits(const cr_page *page, const char *title)
{
    const double level = caprecap_result_number(page->result, "level");
    const char *ci = cr_field(page, "ci", NULL);

    if (isnan(level)) {
        return title;
    }
    if (ci == NULL) {
        return cr_format(page->arena, "%s, with %s%% limits", title, cr_shown(100 * level).text);
    }
    if (cr_same(ci, "posterior")) {
        return cr_format(page->arena, "%s, with %s%% credible limits", title, cr_shown(100 * level).text);
    }
    return cr_format(page->arena, "%s, with %s%% confidence limits (%s)", title, cr_shown(100 * level).text,
                     interval_words(ci));
}

static void add_estimate(cr_display *display, const caprecap_table *table, size_t row, cr_scale scale, int decimals)
{
    const bool posterior = cr_same(cr_field(display->page, "ci", NULL), "posterior");
    const char *const columns[][2] = {{"estimate", "Estimate"},
                                      {"jackknife", "Jackknife"},
                                      {"se", posterior ? "SD" : "SE"},
                                      {"lower", "Lower"},
                                      {"upper", "Upper"}};

    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        const double value = cr_get_number(table, columns[i][0], row);
        cr_display_number(display, columns[i][1], cr_rounded_quantity(scale, value, decimals).text);
    }
    cr_display_rounded(display, "ESS", cr_get_number(table, "ess", row), 0);
    cr_display_rounded(display, "R-hat", cr_get_number(table, "r_hat", row), 3);
    cr_display_status(display, cr_get_text(table, "status", row), cr_get_text(table, "reason", row));
}

static cr_display *show_estimates(cr_page *page, const char *name, const char *title)
{
    static const cr_row_style style = {"estimate", "se", add_estimate, true};
    const caprecap_table *table = caprecap_result_table(page->result, name);
    cr_display *display = cr_section_for(page, name, with_limits(page, title));

    cr_fold_rows(display, table, 0, caprecap_table_row_count(table), &style);
    return display;
}

/* The things that are most often misread. */
static void explain(const cr_page *page, cr_display *display)
{
    const caprecap_table *table = display == NULL ? NULL : caprecap_result_table(page->result, display->table);
    const char *typical = cr_field(page, "estimates_at", NULL);
    cr_index explained = {.arena = page->arena};

    if (typical != NULL) {
        cr_display_add_note(
            display, cr_format(page->arena,
                               "Probabilities that depend on the animal are those at %s. --at gives others.", typical));
    }
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const char *name = cr_get_text(table, "name", row);
        if (row > 0 && cr_same(name, cr_get_text(table, "name", row - 1))) {
            continue;
        }
        const cr_meaning meaning = cr_meaning_of(page->result, name);
        const size_t before = explained.count;
        if (meaning.timing == CR_PER_TIME && meaning.words != NULL &&
            cr_index_add(&explained, name, strlen(name)) == before) {
            cr_display_add_note(
                display, cr_format(page->arena, "%s is per %s, from that occasion to the next.%s%s",
                                   cr_heading(page->arena, meaning.words), cr_field(page, "time_unit", "time unit"),
                                   meaning.note == NULL ? "" : " ", meaning.note == NULL ? "" : meaning.note));
        }
    }
}

static void show_likelihood(cr_page *page)
{
    static const struct {
        const char *field;
        const char *before;
        int decimals;
    } parts[] = {
        {"loglik", "log-likelihood ", 5}, {"parameters", "", 0},  {"aicc", "AICc ", 2},
        {"c_hat", "c-hat ", 3},           {"qaicc", "QAICc ", 2},
    };
    const bool has_likelihood = !isnan(caprecap_result_number(page->result, "loglik"));
    cr_text text = {0};

    for (size_t i = 0; i < CR_COUNT(parts); i++) {
        const double value = caprecap_result_number(page->result, parts[i].field);
        if (!isnan(value) && (has_likelihood || *parts[i].before != '\0')) {
            cr_text_add_item(&text, parts[i].before);
            cr_text_add(&text, cr_rounded(value, parts[i].decimals).text);
            cr_text_add(&text, *parts[i].before != '\0' ? "" : value == 1 ? " parameter" : " parameters");
        }
    }
    if (caprecap_result_number(page->result, "converged") == 0) {
        cr_text_add_item(&text, "DID NOT CONVERGE");
    }
    const char *line = cr_keep_text(page->arena, &text);
    cr_page_add_fact(page, "Fit", cr_same(line, "") ? NULL : line);
}

static const char *test_words(const char *name, double z)
{
    static const char *const tests[][2] = {
        {"TEST3.SR", "animals that only pass through"},
        {"TEST3.SM", "new and old animals differing"},
        {"TEST2.CT", "a response to capture"},
        {"TEST2.CL", "a lasting response to capture"},
        {"TEST3G.SR", "animals that only pass through"},
        {"TEST3G.SM", "animals differing by their past"},
        {"WBWA", "memory of earlier states"},
        {"TESTM.ITEC", "a response to capture"},
        {"TESTM.LTEC", "a lasting response to capture"},
        {"overall", "any lack of fit"},
        {"batch-fit", "any lack of fit"},
        {"Otis", "animals present only part of the time"},
        {"NR-JS", "animals arriving"},
        {"Mt-NR", "animals dying or leaving"},
        {"Stanley-Burnham", "arrivals or losses"},
    };

    if ((cr_same(name, "TEST3.SR") || cr_same(name, "TEST3G.SR")) && z < 0) {
        return "old animals dying more";
    }
    if (name != NULL && strncmp(name, "order", 5) == 0) {
        return "the need for a higher order";
    }
    return words_for(tests, CR_COUNT(tests), name, NULL);
}

static void show_tests(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "tests");
    cr_display *display = cr_section_for(page, "tests", "Tests");
    bool grouped = false;
    bool directed = false;

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        grouped |= cr_get_text(table, "group", row) != NULL;
        directed |= !isnan(cr_get_number(table, "z", row));
    }
    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const char *group = cr_get_text(table, "group", row);
        cr_display_add_row(display);
        cr_display_text(display, "Test", cr_get_text(table, "name", row));
        cr_display_text(display, "A small P points to",
                        test_words(cr_get_text(table, "name", row), cr_get_number(table, "z", row)));
        cr_display_text(display, "Group", group == NULL && grouped ? "(all)" : group);
        cr_display_rounded(display, "Statistic", cr_get_number(table, "statistic", row), 3);
        cr_display_rounded(display, "df", cr_get_number(table, "df", row), 0);
        cr_display_rounded(display, "z", cr_get_number(table, "z", row), 3);
        cr_display_rounded(display, "c-hat", cr_get_number(table, "c_hat", row), 3);
        cr_display_number(display, "P", cr_rounded_p_value(cr_get_number(table, "p", row)).text);
        cr_display_status(display, cr_get_text(table, "status", row), cr_get_text(table, "reason", row));
    }
    cr_display_add_note(display, directed ? "z looks for a departure in one direction: beyond about 2 either way, it "
                                            "counts even if P is not small."
                                          : NULL);
    const char *conclusion = cr_field(page, "conclusion", NULL);
    cr_display_add_note(display, conclusion == NULL ? NULL : cr_format(page->arena, "Conclusion: %s.", conclusion));
}

/* A coefficient for each occasion says nothing that the estimates do not; a slope or a contrast does. */
static bool is_effect(const char *name)
{
    const char *term = name == NULL ? NULL : strchr(name, ':');

    if (term == NULL || strcmp(term, ":(Intercept)") == 0) {
        return false;
    }
    return strncmp(term, ":time", 5) != 0 || term[5 + strspn(term + 5, "0123456789")] != '\0';
}

static void show_coefficients(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "coefficients");
    const bool has_formula = strchr(cr_field(page, "fit", ""), '~') != NULL;
    bool telling = false;

    for (size_t row = 0; has_formula && row < caprecap_table_row_count(table); row++) {
        telling |= is_effect(cr_get_text(table, "name", row));
    }
    cr_display *display = telling ? cr_page_add_section(page, "coefficients", "Coefficients, on the link scale") : NULL;
    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const double estimate = cr_get_number(table, "estimate", row);
        const double se = cr_get_number(table, "se", row);
        const int decimals = cr_estimate_decimals(CR_ANY_NUMBER, estimate, se);
        cr_display_add_row(display);
        cr_display_text(display, "Coefficient", cr_get_text(table, "name", row));
        cr_display_rounded(display, "Estimate", estimate, decimals);
        cr_display_rounded(display, "SE", se, decimals);
    }
}

void cr_page_of_fit(cr_page *page)
{
    page->title = cr_field(page, "title", "Fit");
    cr_page_add_fact(page, "Method", cr_field(page, "fit", cr_field(page, "method", NULL)));
    cr_page_add_fact(page, "Model", model_words(cr_field(page, "model", NULL)));
    cr_page_add_fact(page, "Prior of N", cr_field(page, "prior", NULL));
    cr_show_data(page);
    show_likelihood(page);
    explain(page, show_estimates(page, "estimates", "Estimates"));
    show_estimates(page, "predictions", "Predictions");
    show_coefficients(page);
    show_tests(page);
}

static void show_models(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "models");
    const bool quasi = cr_same(cr_field(page, "criterion", NULL), "qaicc");
    cr_display *display = cr_section_for(page, "models", "Models, the best first");

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        cr_display_add_row(display);
        cr_display_text(display, "Model", cr_get_text(table, "fit", row));
        cr_display_rounded(display, "Log-likelihood", cr_get_number(table, "loglik", row), 3);
        cr_display_rounded(display, "Parameters", cr_get_number(table, "parameters", row), 0);
        cr_display_rounded(display, quasi ? "QAICc" : "AICc", cr_get_number(table, quasi ? "qaicc" : "aicc", row), 2);
        cr_display_rounded(display, "Delta", cr_get_number(table, "delta", row), 2);
        cr_display_rounded(display, "Weight", cr_get_number(table, "weight", row), 3);
        cr_display_text(display, "Note", cr_get_number(table, "converged", row) == 0 ? "did not converge" : NULL);
    }
    cr_display_add_note(display,
                        "Weight is a model's share of the support, among these. A Delta below 2 is a near tie.");
}

void cr_page_of_comparison(cr_page *page)
{
    page->title = cr_field(page, "title", "Comparison of models");
    cr_page_add_fact(page, "All with", cr_field(page, "shared_options", NULL));
    cr_show_data(page);
    show_likelihood(page);
    if (cr_field(page, "criterion", NULL) == NULL) {
        explain(page, show_estimates(page, "model_estimates", "Estimates"));
        return;
    }
    show_models(page);
    explain(page, show_estimates(page, "estimates", "Estimates averaged over the models"));
    show_estimates(page, "predictions", "Predictions averaged over the models");
}
