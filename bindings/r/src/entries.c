/* What R can ask of the library. A request names its action. */
#include "call.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <string.h>

static SEXP give_result(call *self, caprecap_status status)
{
    check(self, status);
    return result_to_r(self);
}

static SEXP give_text(call *self, caprecap_status status)
{
    check(self, status);
    return Rf_ScalarString(text_to_r(self->text));
}

static SEXP fit(call *self)
{
    const caprecap_dataset *data = read_data(self);

    return give_result(self, caprecap_fit(data, text_field(self, "subject"), read_options(self, "options"),
                                          &self->result, &self->error));
}

static SEXP compare(call *self)
{
    const caprecap_dataset *data = read_data(self);

    return give_result(self, caprecap_compare(data, read_options(self, "options"), &self->result, &self->error));
}

static SEXP convert(call *self)
{
    const caprecap_dataset *data = read_data(self);

    return give_result(self, caprecap_convert(data, read_options(self, "options"), &self->result, &self->error));
}

static SEXP describe(call *self)
{
    return give_result(self, caprecap_describe(read_data(self), &self->result, &self->error));
}

static SEXP check_data(call *self)
{
    const caprecap_options *options = read_options(self, "data_options");
    size_t count = 0;
    const char *const *paths = read_paths(self, &count);

    return give_result(self, field(self, "columns") != R_NilValue
                                 ? caprecap_check_builder(read_columns(self), options, &self->result, &self->error)
                                 : caprecap_check_files(count, paths, options, &self->result, &self->error));
}

static SEXP list_methods(call *self)
{
    return give_result(self, caprecap_methods(text_field(self, "subject"), &self->result, &self->error));
}

/* The truth, and the dataset as convert() gives it. */
static SEXP simulate(call *self)
{
    const char *names[] = {"truth", "data", ""};
    SEXP both = PROTECT(Rf_mkNamed(VECSXP, names));

    check(self, caprecap_simulate(read_options(self, "options"), &self->data, &self->result, &self->error));
    SET_VECTOR_ELT(both, 0, result_to_r(self));
    caprecap_result_free(self->result);
    SET_VECTOR_ELT(both, 1, give_result(self, caprecap_convert(self->data, NULL, &self->result, &self->error)));
    UNPROTECT(1);
    return both;
}

static SEXP study(call *self)
{
    SEXP scenarios = field(self, "scenarios");

    return give_result(self,
                       caprecap_study(scenarios == R_NilValue ? NULL : RAW(scenarios), (size_t)Rf_xlength(scenarios),
                                      read_options(self, "options"), &self->result, &self->error));
}

static SEXP design(call *self)
{
    return give_result(self, caprecap_design(read_options(self, "options"), &self->result, &self->error));
}

static SEXP compare_fits(call *self)
{
    read_parts(self);
    return give_result(self, caprecap_compare_fits(self->part_count, (const caprecap_result *const *)self->parts,
                                                   &self->result, &self->error));
}

static SEXP merge(call *self)
{
    read_parts(self);
    return give_result(self, caprecap_study_merge(self->part_count, (const caprecap_result *const *)self->parts,
                                                  &self->result, &self->error));
}

static const caprecap_result *read_result(call *self)
{
    check(self, caprecap_result_from_json(text_field(self, "json"), &self->result, &self->error));
    return self->result;
}

static SEXP from_json(call *self)
{
    read_result(self);
    return result_to_r(self);
}

static SEXP to_text(call *self)
{
    return give_text(self, caprecap_result_to_text(read_result(self), &self->text, &self->error));
}

static SEXP to_svg(call *self)
{
    return give_text(self,
                     caprecap_result_to_svg(read_result(self), text_field(self, "plot"), &self->text, &self->error));
}

static SEXP to_html(call *self)
{
    return give_text(
        self, caprecap_result_to_html(read_result(self), text_field(self, "command"), &self->text, &self->error));
}

static SEXP save(call *self)
{
    check(self, caprecap_text_save(text_field(self, "text"), text_field(self, "path"), text_field(self, "input"),
                                   &self->error));
    return R_NilValue;
}

static SEXP is_data_option(call *self)
{
    return Rf_ScalarLogical(caprecap_is_data_option(text_field(self, "name")));
}

static SEXP coding(call *self)
{
    const char *implied = caprecap_coding(text_field(self, "subject"), read_options(self, "options"));

    return implied == NULL ? R_NilValue : Rf_mkString(implied);
}

static SEXP dispatch(call *self)
{
    static const struct {
        const char *name;
        SEXP (*body)(call *);
    } actions[] = {
        {"fit", fit},
        {"compare", compare},
        {"convert", convert},
        {"describe", describe},
        {"check", check_data},
        {"methods", list_methods},
        {"simulate", simulate},
        {"study", study},
        {"design", design},
        {"compare_fits", compare_fits},
        {"merge", merge},
        {"from_json", from_json},
        {"to_text", to_text},
        {"to_svg", to_svg},
        {"to_html", to_html},
        {"save", save},
        {"is_data_option", is_data_option},
        {"coding", coding},
    };
    const char *action = text_field(self, "action");

    for (size_t i = 0; action != NULL && i < sizeof actions / sizeof *actions; i++) {
        if (strcmp(actions[i].name, action) == 0) {
            return actions[i].body(self);
        }
    }
    Rf_error("the request names no action");
}

static SEXP ask(SEXP request)
{
    return run_call(dispatch, request);
}

attribute_visible void R_init_caprecap(DllInfo *library);

void R_init_caprecap(DllInfo *library)
{
    static const R_CallMethodDef entries[] = {{"ask", (DL_FUNC)(void (*)(void))ask, 1}, {NULL, NULL, 0}};

    R_registerRoutines(library, NULL, entries, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
