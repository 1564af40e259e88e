/* The list of methods, and the options of each method and analysis: what --help and the bindings are built from. */
#include <math.h>
#include <string.h>

#include "analysis/compare.h"
#include "analysis/design.h"
#include "analysis/simulate.h"
#include "analysis/study.h"
#include "core/error.h"
#include "core/words.h"
#include "data/options.h"
#include "methods/method.h"

static const struct {
    const char *name;
    const char *title;
    cr_option_list options;
} analyses[] = {
    {"data", "Options for reading data", cr_data_options},
    {"compare", "Options for comparing models", cr_compare_options},
    {"convert", "Options for converting data", cr_convert_options},
    {"simulate", "Options for simulating data", cr_simulate_options},
    {"study", "Options for a simulation study", cr_study_options},
    {"design", "Options for designing a study", cr_design_options},
};

/* The same fields make a row of the list, and the info of one method's options. */
static void set_method(caprecap_table *table, const cr_method *method)
{
    cr_set_text(table, "title", method->summary);
    cr_set_text(table, "population", method->open ? "open" : "closed");
    cr_set_text(table, "needs", cr_kind_name(method->needs));
    cr_set_integer(table, "least_occasions", (double)method->least_occasions);
    cr_set_integer(table, "most_occasions", method->most_occasions > 0 ? (double)method->most_occasions : NAN);
    cr_set_text(table, "quantities", method->estimates);
    cr_set_boolean(table, "takes_counts", method->takes_counts);
    cr_set_boolean(table, "has_likelihood", method->bind != NULL || method->build != NULL);
    cr_set_boolean(table, "has_family", cr_has_family(method));
    cr_set_text(table, "assumptions", method->assumptions);
    cr_set_text(table, "reference", method->reference);
}

static void list_methods(caprecap_result *result)
{
    for (size_t i = 0; cr_method_at(i) != NULL; i++) {
        caprecap_table *table = cr_result_add_row(result, "methods");
        cr_set_text(table, "name", cr_method_at(i)->name);
        set_method(table, cr_method_at(i));
    }
}

static caprecap_status list_options(caprecap_result *result, const char *subject, caprecap_error **error)
{
    caprecap_table *table = cr_result_table(result, "options");
    cr_nearest nearest = {.word = subject};

    cr_set_text(result->info, "subject", subject);
    for (size_t i = 0; i < CR_COUNT(analyses); i++) {
        if (strcmp(analyses[i].name, subject) == 0) {
            cr_set_text(result->info, "title", analyses[i].title);
            cr_options_describe(analyses[i].options, table);
            return CAPRECAP_OK;
        }
        cr_nearest_offer(&nearest, analyses[i].name);
    }
    for (size_t i = 0; cr_method_at(i) != NULL; i++) {
        const cr_method *method = cr_method_at(i);
        if (strcmp(method->name, subject) == 0) {
            const cr_method_options options = cr_options_of(method);
            cr_set_text(result->info, "method", method->name);
            set_method(result->info, method);
            cr_options_describe(options.list, table);
            return CAPRECAP_OK;
        }
        cr_nearest_offer(&nearest, method->name);
    }
    if (result->arena.failed) {
        return cr_fail_memory(error);
    }
    return cr_fail(error, CR_UNKNOWN_NAME, "there is no method '%.60s'; %s'caprecap methods' lists them", subject,
                   cr_nearest_hint(&nearest).text);
}

caprecap_status caprecap_methods(const char *subject, caprecap_result **result, caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    const bool of_codes = cr_same(subject, "codes");
    caprecap_result *made = cr_result_new(subject == NULL ? "methods" : of_codes ? "codes" : "options");
    if (made != NULL && subject == NULL) {
        list_methods(made);
    } else if (made != NULL && of_codes) {
        cr_codes_describe(cr_result_table(made, "codes"));
    } else if (made != NULL) {
        status = list_options(made, subject, error);
    }
    return cr_result_finish(made, status, result, error);
}
