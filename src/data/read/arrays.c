/* Datasets from arrays. They are written out as the cells of a table, so that they meet the checks that a file does. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "data/read/detect.h"
#include "data/read/records.h"

static void add_text(cr_cells *cells, const char *text)
{
    cr_cells_add(cells, text, strlen(text));
}

static void add_number(cr_cells *cells, double value)
{
    add_text(cells, isnan(value) ? "NA" : value == 0 ? "0" : value == 1 ? "1" : cr_exact(value).text);
}

static caprecap_status end_row(cr_reader *reader, size_t number)
{
    cr_cells_end_row(&reader->cells, number);
    if (reader->cells.text.length > CR_MOST_BYTES) {
        return cr_refuse(reader, CR_TOO_LARGE, number, "the data pass the limit of %zu MB as text; split them",
                         CR_MOST_BYTES / 1000000);
    }
    return reader->cells.text.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Arrays have one form, and their covariates are named by now, so the reader must not see options for either. */
static caprecap_status read_in_form(cr_reader *reader, cr_form form)
{
    static const cr_option *const settled[] = {&cr_data_option_covariates, &cr_data_option_from, NULL};
    const caprecap_options *given = reader->options;
    const char *form_name =
        form == CR_FORM_CH ? "ch" : cr_kind_name((cr_kind)(form - CR_FORM_M_ARRAY + CR_DATA_M_ARRAY));
    caprecap_options options = {0};
    cr_sheet sheet = {0};

    caprecap_status status = cr_options_select(&options, given, settled, false, &reader->error);
    if (status == CAPRECAP_OK) {
        status = caprecap_options_set(&options, cr_data_option_from.name, form_name, &reader->error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_sheet_under_header(reader, &reader->cells, &sheet);
    }
    if (status == CAPRECAP_OK) {
        reader->options = &options;
        status = cr_read_sheet(reader, &sheet, form);
        reader->options = given;
    }
    cr_arena_free(&options.arena);
    return status;
}

static caprecap_status check_size(cr_reader *reader, size_t rows, size_t occasions)
{
    if (rows == 0 || occasions == 0) {
        return cr_refuse(reader, CR_NO_DATA, 0, "there are no %s; give at least one animal and two occasions",
                         occasions == 0 ? "occasions" : "rows");
    }
    if (occasions > CR_MOST_OCCASIONS) {
        return cr_reader_new_dataset(reader, CR_DATA_HISTORIES, occasions, 1);
    }
    return rows <= CR_MOST_BYTES / occasions
               ? CAPRECAP_OK
               : cr_refuse(reader, CR_TOO_LARGE, 0, "%zu rows pass the limit of %zu MB as text; split them", rows,
                           CR_MOST_BYTES / 1000000);
}

static caprecap_status add_history_header(cr_reader *reader, size_t covariate_count)
{
    cr_list names = {0};

    const caprecap_status status = cr_option_names(reader, &cr_data_option_covariates, &names);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (names.count != covariate_count) {
        return cr_fail(&reader->error, CR_BAD_OPTION,
                       "there are %zu covariates, and --covariates names %zu; give a name for each", covariate_count,
                       names.count);
    }
    add_text(&reader->cells, "ch");
    add_text(&reader->cells, "freq");
    for (size_t c = 0; c < names.count; c++) {
        add_text(&reader->cells, names.items[c]);
    }
    return end_row(reader, 0);
}

static caprecap_status add_history(cr_reader *reader, size_t number, const double *captures, size_t occasions)
{
    cr_cells *cells = &reader->cells;
    const size_t start = cells->text.length;

    for (size_t j = 0; j < occasions; j++) {
        const double value = captures[j];
        if (!isnan(value) && !(value >= 0 && value <= 9 && value == floor(value))) {
            return cr_refuse(reader, CR_BAD_SYMBOL, number,
                             "occasion %zu is %s; give 1 for a capture, 0 for none, and NaN where there "
                             "could have been none",
                             j + 1, cr_shown(value).text);
        }
        cr_text_add_char(&cells->text, (char)(isnan(value) ? '.' : '0' + (int)value));
    }
    cr_cells_end_cell(cells, start);
    return CAPRECAP_OK;
}

static caprecap_status add_covariates(cr_reader *reader, size_t number, const double *values, size_t count)
{
    for (size_t c = 0; c < count; c++) {
        if (isinf(values[c])) {
            return cr_refuse(reader, CR_BAD_VALUE, number,
                             "covariate %zu is infinite; give a finite number, or NaN for a gap", c + 1);
        }
        add_number(&reader->cells, values[c]);
    }
    return CAPRECAP_OK;
}

caprecap_status caprecap_dataset_from_histories(size_t rows, size_t occasions, const double *captures,
                                                const double *freq, size_t covariate_count, const double *covariates,
                                                const caprecap_options *options, caprecap_dataset **data,
                                                caprecap_error **error)
{
    cr_reader reader;

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (captures == NULL || (covariates == NULL && covariate_count > 0)) {
        return cr_fail_null(error, __func__, captures == NULL ? "captures" : "covariates");
    }
    caprecap_status status = cr_reader_start_rows(&reader, options);
    if (status == CAPRECAP_OK) {
        status = check_size(&reader, rows, occasions);
    }
    if (status == CAPRECAP_OK) {
        status = add_history_header(&reader, covariate_count);
    }
    for (size_t r = 0; status == CAPRECAP_OK && r < rows; r++) {
        status = add_history(&reader, r + 1, captures + r * occasions, occasions);
        add_number(&reader.cells, freq == NULL ? 1 : freq[r]);
        if (status == CAPRECAP_OK && covariate_count > 0) {
            status = add_covariates(&reader, r + 1, covariates + r * covariate_count, covariate_count);
        }
        status = status == CAPRECAP_OK ? end_row(&reader, r + 1) : status;
    }
    return cr_reader_finish(&reader, status == CAPRECAP_OK ? read_in_form(&reader, CR_FORM_CH) : status, data, error);
}

/* Row 0 is the header. */
static caprecap_status add_counts_row(cr_reader *reader, cr_form form, size_t row, size_t occasions,
                                      const double *const arrays[3])
{
    static const char *const names[] = {"caught", "released", "recaptured"};

    for (size_t a = 0; a < (form == CR_FORM_TALLY ? 3U : 2U); a++) {
        if (arrays[a] != NULL && row == 0) {
            add_text(&reader->cells, names[a]);
        } else if (arrays[a] != NULL) {
            add_number(&reader->cells, arrays[a][row - 1]);
        }
    }
    for (size_t j = 0; form != CR_FORM_TALLY && j < occasions; j++) {
        if (row == 0) {
            const size_t start = reader->cells.text.length;
            cr_text_printf(&reader->cells.text, "%c%zu", form == CR_FORM_BATCH ? 'r' : 'm', j + 1);
            cr_cells_end_cell(&reader->cells, start);
        } else {
            add_number(&reader->cells, arrays[2][(row - 1) * occasions + j]);
        }
    }
    return end_row(reader, row);
}

caprecap_status caprecap_dataset_from_counts(const char *kind, size_t occasions, const double *caught,
                                             const double *released, const double *recaptured,
                                             const caprecap_options *options, caprecap_dataset **data,
                                             caprecap_error **error)
{
    const double *const arrays[] = {caught, released, recaptured};
    const cr_form form = cr_same(kind, "m-array") ? CR_FORM_M_ARRAY
                         : cr_same(kind, "batch") ? CR_FORM_BATCH
                         : cr_same(kind, "tally") ? CR_FORM_TALLY
                                                  : CR_FORM_UNKNOWN;
    cr_reader reader;

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (form == CR_FORM_UNKNOWN) {
        return cr_fail(error, CR_BAD_ARGUMENT, "%s: the kind cannot be '%.60s'; give m-array, batch or tally", __func__,
                       kind == NULL ? "NULL" : kind);
    }
    if (form == CR_FORM_TALLY ? caught == NULL : released == NULL || recaptured == NULL) {
        return cr_fail_null(error, __func__,
                            form == CR_FORM_TALLY ? "caught"
                            : released == NULL    ? "released"
                                                  : "recaptured");
    }
    caprecap_status status = cr_reader_start_rows(&reader, options);
    if (status == CAPRECAP_OK) {
        status = check_size(&reader, occasions, occasions);
    }
    if (status == CAPRECAP_OK && cr_option_given(options, &cr_data_option_covariates)) {
        status =
            cr_refuse(&reader, CR_OPTION_MISMATCH, 0, "--covariates does not apply to a summary table; leave it out");
    }
    for (size_t row = 0; status == CAPRECAP_OK && row <= occasions; row++) {
        status = add_counts_row(&reader, form, row, occasions, arrays);
    }
    return cr_reader_finish(&reader, status == CAPRECAP_OK ? read_in_form(&reader, form) : status, data, error);
}
