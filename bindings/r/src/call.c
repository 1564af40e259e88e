/* The life of a call, and its arguments. */
#include "call.h"

#include <limits.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

typedef struct invocation {
    SEXP (*body)(call *);
    call *self;
} invocation;

static SEXP invoke(void *argument)
{
    const invocation *what = argument;

    return what->body(what->self);
}

static void release(void *argument)
{
    call *self = argument;

    for (size_t i = 0; i < self->part_count; i++) {
        caprecap_result_free(self->parts[i]);
    }
    free(self->parts);
    caprecap_error_free(self->error);
    caprecap_text_free(self->text);
    caprecap_result_free(self->result);
    caprecap_dataset_free(self->data);
    caprecap_builder_free(self->builder);
    caprecap_options_free(self->options);
}

SEXP run_call(SEXP (*body)(call *), SEXP request)
{
    call self = {.request = request, .jump = PROTECT(R_MakeUnwindCont())};
    invocation what = {body, &self};

    SEXP value = R_ExecWithCleanup(invoke, &what, release, &self);
    UNPROTECT(1);
    return value;
}

static void raise_error(const caprecap_error *error)
{
    const size_t number = caprecap_error_line(error);
    SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("caprecap"))));
    SEXP message = PROTECT(Rf_ScalarString(text_to_r(caprecap_error_message(error))));
    SEXP status = PROTECT(Rf_ScalarInteger((int)caprecap_error_status(error)));
    SEXP code = PROTECT(Rf_ScalarString(text_to_r(caprecap_error_code(error))));
    SEXP line = PROTECT(Rf_ScalarInteger(number == 0 || number > INT_MAX ? NA_INTEGER : (int)number));
    SEXP column = PROTECT(Rf_ScalarString(text_to_r(caprecap_error_column(error))));
    SEXP file = PROTECT(Rf_ScalarString(text_to_r(caprecap_error_file(error))));
    SEXP arguments = PROTECT(Rf_list6(message, status, code, line, column, file));

    Rf_eval(PROTECT(Rf_lcons(Rf_install("refuse"), arguments)), package);
    UNPROTECT(10);
}

void check(call *self, caprecap_status status)
{
    if (self->interrupted) {
        R_ContinueUnwind(self->jump);
    }
    if (status != CAPRECAP_OK) {
        raise_error(self->error);
    }
}

static SEXP poll_for_interrupt(void *unused)
{
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

static void hold_jump(void *landing, Rboolean jumping)
{
    if (jumping) {
        longjmp(*(jmp_buf *)landing, 1);
    }
}

/* R interrupts by a long jump, which must not cross the library: its threads would run on. */
static int on_progress(void *context, double done)
{
    call *self = context;
    jmp_buf landing;

    (void)done;
    if (!self->interrupted) {
        if (setjmp(landing) == 0) {
            R_UnwindProtect(poll_for_interrupt, NULL, hold_jump, &landing, self->jump);
        } else {
            self->interrupted = true;
        }
    }
    return self->interrupted;
}

static const char *text_at(SEXP texts, R_xlen_t index)
{
    return STRING_ELT(texts, index) == NA_STRING ? NULL : Rf_translateCharUTF8(STRING_ELT(texts, index));
}

SEXP field(const call *self, const char *name)
{
    SEXP names = Rf_getAttrib(self->request, R_NamesSymbol);

    for (R_xlen_t i = 0; i < Rf_xlength(names); i++) {
        if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) {
            return VECTOR_ELT(self->request, i);
        }
    }
    return R_NilValue;
}

const char *text_field(const call *self, const char *name)
{
    return Rf_xlength(field(self, name)) == 0 ? NULL : text_at(field(self, name), 0);
}

const caprecap_options *read_options(call *self, const char *name)
{
    SEXP values = field(self, name);

    caprecap_options_free(self->options);
    check(self, caprecap_options_new(&self->options, &self->error));
    caprecap_options_set_progress(self->options, on_progress, self);
    for (R_xlen_t i = 0; i < Rf_xlength(values); i++) {
        const char *option = text_at(Rf_getAttrib(values, R_NamesSymbol), i);
        check(self, caprecap_options_set(self->options, option, text_at(values, i), &self->error));
    }
    return self->options;
}

const caprecap_builder *read_columns(call *self)
{
    SEXP columns = field(self, "columns");
    const R_xlen_t count = Rf_xlength(columns);
    const char **cells = (const char **)R_alloc((size_t)count + 1, sizeof *cells);

    for (R_xlen_t c = 0; c < count; c++) {
        cells[c] = text_at(Rf_getAttrib(columns, R_NamesSymbol), c);
    }
    check(self, caprecap_builder_new((size_t)count, cells, &self->builder, &self->error));
    for (R_xlen_t row = 0; row < Rf_xlength(VECTOR_ELT(columns, 0)); row++) {
        for (R_xlen_t c = 0; c < count; c++) {
            cells[c] = text_at(VECTOR_ELT(columns, c), row);
        }
        check(self, caprecap_builder_add(self->builder, cells, &self->error));
    }
    return self->builder;
}

const char *const *read_paths(const call *self, size_t *count)
{
    SEXP texts = field(self, "path");
    const char **paths = (const char **)R_alloc((size_t)Rf_xlength(texts) + 1, sizeof *paths);

    *count = (size_t)Rf_xlength(texts);
    for (size_t i = 0; i < *count; i++) {
        paths[i] = text_at(texts, (R_xlen_t)i);
    }
    return paths;
}

const caprecap_dataset *read_data(call *self)
{
    const caprecap_options *options = read_options(self, "data_options");
    SEXP captures = field(self, "captures"); /* A column for each animal. */

    if (text_field(self, "path") != NULL) {
        size_t count = 0;
        const char *const *paths = read_paths(self, &count);
        check(self, caprecap_dataset_read_files(count, paths, options, &self->data, &self->error));
    } else if (field(self, "columns") != R_NilValue) {
        check(self, caprecap_dataset_from_builder(read_columns(self), options, &self->data, &self->error));
    } else if (captures != R_NilValue) {
        check(self, caprecap_dataset_from_histories((size_t)Rf_ncols(captures), (size_t)Rf_nrows(captures),
                                                    REAL(captures), NULL, 0, NULL, options, &self->data, &self->error));
    }
    return self->data;
}

void read_parts(call *self)
{
    SEXP json = field(self, "json");

    self->parts = calloc((size_t)Rf_xlength(json) + 1, sizeof(caprecap_result *));
    if (self->parts == NULL) {
        Rf_error("out of memory");
    }
    for (R_xlen_t i = 0; i < Rf_xlength(json); i++) {
        check(self, caprecap_result_from_json(text_at(json, i), &self->parts[self->part_count++], &self->error));
    }
}
