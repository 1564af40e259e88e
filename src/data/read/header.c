#include "data/read/header.h"

#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/date.h"
#include "data/read/filter.h"
#include "data/read/occasion_columns.h"
#include "data/read/order.h"
#include "data/read/roles.h"
#include "data/read/weigh.h"

enum { MOST_NOTES = 30 };

/* A row above that is just as full may be data, as where the header was sorted in with the rest. */
static bool stands_out(const cr_cells *cells, size_t row)
{
    const size_t filled = cr_filled_count(cells, &cells->rows[row]);

    for (size_t r = 0; r < row; r++) {
        if (cr_filled_count(cells, &cells->rows[r]) == filled) {
            return false;
        }
    }
    return true;
}

/* Headers of occasions differ, and rise. */
static bool heads_occasions(cr_reader *reader, const cr_sheet *sheet)
{
    const cr_column_run run = cr_next_run(reader, sheet, 0);
    const char **names = cr_alloc(&reader->arena, run.count, sizeof *names);
    size_t *places = cr_alloc(&reader->arena, run.count, sizeof *places);
    cr_index distinct = {.arena = &reader->arena};

    for (size_t j = 0; !reader->arena.failed && j < run.count; j++) {
        names[j] = sheet->columns[run.first + j].name;
        cr_index_add(&distinct, names[j], strlen(names[j]));
    }
    return !reader->arena.failed && distinct.count == run.count &&
           (run.count > 2 || (run.count == 2 && strlen(names[0]) > 1)) &&
           cr_judge_order(&reader->arena, names, run.count, places) != CR_ORDER_DOUBTFUL;
}

/* A row of data can pass for a header: zeros and ones are a series, and "captured" names a role. */
static bool may_be_data(cr_reader *reader, const cr_sheet *sheet, cr_form form)
{
    if (form == CR_FORM_WIDE) {
        return cr_find_role(reader, sheet, CR_ROLE_ID) == CR_NONE && !heads_occasions(reader, sheet);
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (cr_is_digit(*sheet->columns[c].name)) {
            return true;
        }
    }
    return false;
}

/* Whether the sheet has the column whose header starts an option's value, and is no number. */
static bool has_named(cr_reader *reader, const cr_sheet *sheet, const cr_option *option, const char *end)
{
    const char *given = cr_option_text(reader->options, option);
    const char *name = given == NULL ? NULL : cr_substring(&reader->arena, given, strcspn(given, end));

    return name != NULL && (strlen(name) > 3 || !cr_is_digit(*name)) && cr_find_column(sheet, name) != CR_NONE;
}

/* Some forms show only with the options that say where to look. */
static cr_form form_shown(cr_reader *reader, const cr_sheet *sheet, bool under_notes)
{
    const cr_form given = cr_form_given(reader);

    if (has_named(reader, sheet, &cr_data_option_columns, ":") ||
        has_named(reader, sheet, &cr_data_option_has_mark, "=") ||
        (given == CR_FORM_PASSES && !cr_is_digit(*sheet->columns[sheet->column_count - 1].name) &&
         cr_next_run_of_counts(sheet, 0).count > 0)) {
        return given;
    }
    const cr_form form = cr_detect_form(reader, sheet);
    return under_notes && may_be_data(reader, sheet, form) ? CR_FORM_UNKNOWN : form;
}

/* Tries the cells with a reader of its own, whose warnings and refusals nobody sees. */
static cr_form try_header(cr_reader *reader, const cr_cells *cells, size_t first, char separator)
{
    cr_form form = CR_FORM_UNKNOWN;
    cr_reader trial;
    cr_sheet sheet = {0};

    cr_reader_start(&trial, NULL, reader->options);
    caprecap_status status = cr_sheet_from_cells(&trial, cells, first, separator, &sheet);
    if (status == CAPRECAP_OK) {
        status = cr_rename_present(&trial, &sheet);
    }
    if (status == CAPRECAP_OK && sheet.row_count > 0 && sheet.column_count > 0) {
        form = form_shown(&trial, &sheet, first > 0);
    }
    reader->arena.failed |= cr_reader_end(&trial, status, NULL) == CAPRECAP_ERROR_MEMORY;
    return form;
}

cr_header cr_find_header(cr_reader *reader, const cr_cells *cells, char separator)
{
    for (size_t first = 0; first <= MOST_NOTES && first < cells->row_count; first++) {
        const cr_form form = stands_out(cells, first) ? try_header(reader, cells, first, separator) : CR_FORM_UNKNOWN;
        if (form != CR_FORM_UNKNOWN) {
            return (cr_header){first, form};
        }
    }
    return (cr_header){0, CR_FORM_UNKNOWN};
}

/* From 0, for an option whose value starts with a column's number; otherwise CR_NONE. */
static size_t place_given(const cr_reader *reader, const cr_option *option)
{
    const char *given = cr_option_text(reader->options, option);
    const size_t length = given == NULL ? 0 : strspn(given, "0123456789");
    double number = 0;

    if (length == 0 || (given[length] != '\0' && given[length] != ',')) {
        return CR_NONE;
    }
    cr_scan_number(given, length, &number);
    return number >= 1 && number <= CR_MOST_COLUMNS ? (size_t)number - 1 : CR_NONE;
}

static bool has_cell(const cr_cells *cells, const cr_row *row, const char *text)
{
    for (size_t place = 0; place < row->count; place++) {
        if (cr_same(cr_row_cell(cells, row, place), text)) {
            return true;
        }
    }
    return false;
}

/* Whether the first row's cell comes again below, or is a number or a date as the next is. */
static bool is_like_the_rest(const cr_cells *cells, size_t place)
{
    const char *first = cr_row_cell(cells, cells->rows, place);
    const char *second = cr_row_cell(cells, cells->rows + 1, place);
    cr_written_date written;

    if ((cr_is_digit(*first) && cr_is_digit(*second)) ||
        (cr_scan_date(first, &written) && cr_scan_date(second, &written))) {
        return true;
    }
    for (size_t r = 1; r < cells->row_count; r++) {
        if (cr_same(first, cr_row_cell(cells, cells->rows + r, place))) {
            return true;
        }
    }
    const size_t prefix = strcspn(first, "0123456789");
    return first[prefix] != '\0' && strncmp(first, second, prefix) == 0 && cr_is_digit(second[prefix]);
}

/* Headers may be numbers too, but then they count up. */
static bool is_log_without_header(const cr_reader *reader, const cr_cells *cells)
{
    const size_t when = place_given(reader, &cr_data_option_when);
    bool counts_up = true;

    if (when == CR_NONE || place_given(reader, &cr_data_option_id) == CR_NONE || cells->row_count < 2) {
        return false;
    }
    for (size_t place = 1; place < cells->rows[0].count; place++) {
        double before = 0;
        double number = 0;
        counts_up &= cr_parse_number(cr_row_cell(cells, cells->rows, place - 1), &before) &&
                     cr_parse_number(cr_row_cell(cells, cells->rows, place), &number) && number == before + 1;
    }
    return is_like_the_rest(cells, when) &&
           !(counts_up && has_cell(cells, cells->rows, cr_option_text(reader->options, &cr_data_option_id)) &&
             has_cell(cells, cells->rows, cr_option_text(reader->options, &cr_data_option_when)));
}

caprecap_status cr_find_sheet(cr_reader *reader, const cr_cells *cells, char separator, cr_sheet *sheet)
{
    if (!is_log_without_header(reader, cells)) {
        return cr_sheet_from_cells(reader, cells, cr_find_header(reader, cells, separator).first, separator, sheet);
    }
    cr_warn_of_repairs(reader, CR_COLUMN_ASSUMED, (cr_repairs){.count = 1, .line = cells->rows[0].line},
                       "this row is like the others, so it is a capture and no header; the columns are named column1, "
                       "column2 and so on");
    return cr_sheet_without_header(reader, cells, separator, sheet);
}
