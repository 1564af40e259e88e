/* A result as R's data. */
#include "call.h"

#include <limits.h>
#include <math.h>

SEXP text_to_r(const char *text)
{
    return text == NULL ? NA_STRING : Rf_mkCharCE(text, CE_UTF8);
}

static SEXP column_to_r(const caprecap_table *table, const char *name)
{
    const R_xlen_t rows = (R_xlen_t)caprecap_table_row_count(table);
    const caprecap_type type = caprecap_table_column_type(table, name);
    const char *const *texts = caprecap_table_texts(table, name);
    const double *numbers = caprecap_table_numbers(table, name);
    bool fits_integer = type == CAPRECAP_TYPE_INTEGER;

    SEXP column = PROTECT(Rf_allocVector(type == CAPRECAP_TYPE_TEXT ? STRSXP : REALSXP, rows));
    for (R_xlen_t row = 0; row < rows; row++) {
        if (type == CAPRECAP_TYPE_TEXT) {
            SET_STRING_ELT(column, row, text_to_r(texts[row]));
        } else {
            REAL(column)[row] = isnan(numbers[row]) ? NA_REAL : numbers[row];
            fits_integer &= !(fabs(numbers[row]) > INT_MAX);
        }
    }
    if (fits_integer || type == CAPRECAP_TYPE_BOOLEAN) {
        column = Rf_coerceVector(column, fits_integer ? INTSXP : LGLSXP);
    }
    UNPROTECT(1);
    return column;
}

static SEXP table_to_r(const caprecap_table *table)
{
    R_xlen_t count = 0;

    while (caprecap_table_column_name(table, (size_t)count) != NULL) {
        count++;
    }
    SEXP columns = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t c = 0; c < count; c++) {
        const char *name = caprecap_table_column_name(table, (size_t)c);
        SET_STRING_ELT(names, c, text_to_r(name));
        SET_VECTOR_ELT(columns, c, column_to_r(table, name));
    }
    Rf_setAttrib(columns, R_NamesSymbol, names);
    UNPROTECT(2);
    return columns;
}

static SEXP listed(const char *(*text_at)(const caprecap_result *, size_t), const caprecap_result *result)
{
    R_xlen_t count = 0;

    while (text_at(result, (size_t)count) != NULL) {
        count++;
    }
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t i = 0; i < count; i++) {
        SET_STRING_ELT(texts, i, text_to_r(text_at(result, (size_t)i)));
    }
    UNPROTECT(1);
    return texts;
}

static SEXP tables_to_r(const caprecap_result *result)
{
    SEXP names = PROTECT(listed(caprecap_result_table_name, result));
    SEXP tables = PROTECT(Rf_allocVector(VECSXP, Rf_xlength(names)));

    for (R_xlen_t i = 0; i < Rf_xlength(names); i++) {
        SET_VECTOR_ELT(tables, i, table_to_r(caprecap_result_table(result, CHAR(STRING_ELT(names, i)))));
    }
    Rf_setAttrib(tables, R_NamesSymbol, names);
    UNPROTECT(2);
    return tables;
}

SEXP result_to_r(call *self)
{
    const char *names[] = {"tables", "warnings", "plots", "json", ""};

    caprecap_text_free(self->text);
    check(self, caprecap_result_to_json(self->result, &self->text, &self->error));
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(list, 0, tables_to_r(self->result));
    SET_VECTOR_ELT(list, 1, listed(caprecap_result_warning, self->result));
    SET_VECTOR_ELT(list, 2, listed(caprecap_result_plot_name, self->result));
    SET_VECTOR_ELT(list, 3, Rf_ScalarString(text_to_r(self->text)));
    UNPROTECT(1);
    return list;
}
