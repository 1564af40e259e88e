/* MARK's .inp file: records of a history, a frequency for each group, and covariates, each ended by a semicolon. */
#include <string.h>

#include "data/read/filter.h"
#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/records.h"
#include "data/read/sections.h"
#include "data/read/states.h"
#include "data/read/values.h"

static bool is_semicolon(cr_word word)
{
    return word.length == 1 && *word.text == ';';
}

static bool is_made_of(cr_word word, const char *symbols)
{
    for (size_t i = 0; i < word.length; i++) {
        if (strchr(symbols, word.text[i]) == NULL) {
            return false;
        }
    }
    return word.length > 0;
}

typedef struct line_shape {
    size_t words;
    size_t semicolons;
    bool ends_with_semicolon;
} line_shape;

/* Reads the line that `word` starts, and leaves in it the first word of the next. */
static line_shape read_shape(cr_scanner *scanner, cr_word *word)
{
    line_shape shape = {0};

    while (word->length > 0 && (!word->starts_line || shape.words + shape.semicolons == 0)) {
        shape.ends_with_semicolon = is_semicolon(*word);
        shape.semicolons += shape.ends_with_semicolon;
        shape.words += !shape.ends_with_semicolon;
        *word = cr_next_word(scanner);
    }
    return shape;
}

/* MARK's command files name themselves in their first two words. */
static bool is_command_file(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    const cr_word first = cr_next_word(&scanner);
    const cr_word second = cr_next_word(&scanner);
    char words[24] = {0};

    if (first.length + second.length + 1 < sizeof words) {
        memcpy(words, first.text, first.length);
        words[first.length] = ' ';
        memcpy(words + first.length + 1, second.text, second.length);
    }
    return cr_is_one_of(words, "proc title|proc chmatrix");
}

bool cr_starts_as_inp(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    cr_word word = cr_next_word(&scanner);
    const bool history = word.length >= 2 && is_made_of(word, "01.");
    const bool apart = word.text[word.length] != ';';
    const line_shape first = read_shape(&scanner, &word);

    if (is_command_file(text) || cr_starts_with_section(text) || (first.words == 0 && scanner.open_comment > 0) ||
        (history && (apart || (first.words == first.semicolons && first.ends_with_semicolon)))) {
        return true;
    }
    /* A title above a table of two columns ends with its only semicolon too, but the header under it does not. */
    const line_shape second = read_shape(&scanner, &word);
    return first.words > 1 && first.semicolons == 1 && first.ends_with_semicolon &&
           (second.semicolons == 0 || second.ends_with_semicolon);
}

/* The fewest words that a semicolon ends, which is the width of a record if there are several; otherwise 0. */
static size_t least_width(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    size_t least = SIZE_MAX;
    size_t records = 0;
    size_t words = 0;

    for (cr_word word = cr_next_word(&scanner); word.length > 0; word = cr_next_word(&scanner)) {
        if (is_semicolon(word) && words > 0) {
            least = words < least ? words : least;
            records++;
        }
        words = is_semicolon(word) ? 0 : words + 1;
    }
    return records + (words > 0) > 1 ? least : 0;
}

typedef struct record_splitter {
    const char *text;
    const char *symbols; /* Those of a history. */
    size_t history_length;
    size_t width; /* CR_NONE until it is needed. */
} record_splitter;

/* Whether a word that follows `count` others without a semicolon starts a record. A value on a wrapped line may look
 * like a history too, so the words before it must be a whole record, and as many must be left for the next. */
static bool starts_record(record_splitter *splitter, cr_scanner ahead, cr_word word, size_t count)
{
    if (!word.starts_line || word.length != splitter->history_length || !is_made_of(word, splitter->symbols)) {
        return false;
    }
    splitter->width = splitter->width == CR_NONE ? least_width(splitter->text) : splitter->width;
    for (size_t i = 1; count >= splitter->width && i < count; i++) {
        word = cr_next_word(&ahead);
        if (word.length == 0 || is_semicolon(word)) {
            return false;
        }
    }
    return count >= splitter->width;
}

static caprecap_status split_records(cr_reader *reader, const char *text)
{
    cr_cells *cells = &reader->cells;
    cr_scanner scanner = {.at = text, .line = 1};
    cr_repairs unended = {0};
    const bool has_states = cr_pools_states(reader) || cr_keeps_states(reader);
    record_splitter splitter = {.text = text, .symbols = has_states ? "0." CR_STATE_SYMBOLS : "01.", .width = CR_NONE};
    size_t record_line = 0;

    for (cr_word word = cr_next_word(&scanner); !cells->text.failed; word = cr_next_word(&scanner)) {
        const size_t count = cells->count - cells->open;
        if (count > 0 && (word.length == 0 || starts_record(&splitter, scanner, word, count))) {
            cr_note_repair(&unended, record_line);
            cr_cells_end_row(cells, record_line);
        }
        if (word.length == 0) {
            break;
        }
        if (is_semicolon(word)) {
            cr_cells_end_row(cells, record_line);
            continue;
        }
        record_line = cells->count == cells->open ? word.line : record_line;
        splitter.history_length = splitter.history_length == 0 ? word.length : splitter.history_length;
        cr_add_word(cells, word);
    }
    cr_warn_of_repairs(reader, CR_RECORD_UNENDED, unended,
                       "a record lacks its ';', and was ended at the end of its line");
    return cr_check_scanned(reader, &scanner);
}

/* A file without any has a record on each line. */
static bool has_semicolon(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    cr_word word = cr_next_word(&scanner);

    while (word.length > 0 && !is_semicolon(word)) {
        word = cr_next_word(&scanner);
    }
    return word.length > 0;
}

static size_t field_count(const void *context, size_t row)
{
    return ((const cr_cells *)context)->rows[row].count;
}

static size_t history_length_of(const void *context, size_t row)
{
    const cr_cells *cells = context;
    return strlen(cr_row_cell(cells, &cells->rows[row], 0));
}

static caprecap_status check_records(cr_reader *reader)
{
    const cr_cells *cells = &reader->cells;
    const size_t width = cr_commonest(reader, cells->row_count, field_count, cells);
    const size_t length = cr_commonest(reader, cells->row_count, history_length_of, cells);
    const bool padded = cr_option_given(reader->options, &cr_data_option_ch_length);
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = 0; status == CAPRECAP_OK && r < cells->row_count; r++) {
        const cr_row *row = &cells->rows[r];
        if (history_length_of(cells, r) != length && !padded) {
            status = cr_read_on(reader, cr_refuse(reader, CR_HISTORY_LENGTH, row->line,
                                                  "the history '%.60s' has %zu symbols, and most have %zu; correct it",
                                                  cr_row_cell(cells, row, 0), history_length_of(cells, r), length));
        } else if (row->count != width) {
            status = cr_read_on(
                reader,
                cr_refuse(reader, CR_ROW_LENGTH, row->line,
                          "this record has %zu field%s after its history, and most have %zu; correct it, and check "
                          "that it ends with ';'",
                          (size_t)row->count - 1, row->count == 2 ? "" : "s", width - 1));
        }
    }
    return status;
}

/* Unnamed fields are frequencies only where they cannot well be anything else. */
static caprecap_status check_unnamed(cr_reader *reader, const cr_sheet *sheet)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        size_t filled = 0;
        for (size_t c = 1; c < sheet->column_count && sheet->rows[r].count == sheet->column_count; c++) {
            double value = 0;
            if (!cr_cell_number(sheet, cr_cell_text(sheet, r, c), &value) || (filled += value != 0) > 1) {
                return cr_refuse(reader, CR_AMBIGUOUS_FORM, cr_line(sheet, r),
                                 "it is not plain whether what follows the history (%zu field%s) is frequencies or "
                                 "covariates; name the frequencies with --groups, and the covariates with --covariates",
                                 sheet->column_count - 1, sheet->column_count == 2 ? "" : "s");
            }
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status name_fields(cr_reader *reader, cr_sheet *sheet, cr_history_layout *layout)
{
    const size_t fields = sheet->column_count - 1;
    cr_list groups = {0};
    cr_list covariates = {0};

    caprecap_status status = cr_option_names(reader, &cr_data_option_groups, &groups);
    if (status == CAPRECAP_OK) {
        status = cr_option_names(reader, &cr_data_option_covariates, &covariates);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (covariates.count > fields || (groups.count > 0 && groups.count + covariates.count != fields)) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, cr_line(sheet, 0),
                         "a record has %zu field%s after its history, but --groups names %zu and --covariates %zu; "
                         "give a name for each",
                         fields, fields == 1 ? "" : "s", groups.count, covariates.count);
    }
    layout->first_freq = 1;
    layout->freq_count = fields - covariates.count;
    layout->named_groups = groups.count > 0;
    sheet->columns[0].name = "ch";
    for (size_t i = 0; i < fields; i++) {
        sheet->columns[1 + i].name = i >= layout->freq_count   ? covariates.items[i - layout->freq_count]
                                     : groups.count > 0        ? groups.items[i]
                                     : layout->freq_count == 1 ? "freq"
                                                               : cr_format(&reader->arena, "%zu", i + 1);
    }
    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return groups.count + covariates.count == 0 ? check_unnamed(reader, sheet) : CAPRECAP_OK;
}

caprecap_status cr_read_inp(cr_reader *reader)
{
    cr_history_layout layout = {.form = "MARK .inp file"};
    cr_text text = reader->cells.text;
    cr_sheet sheet = {0};

    if (is_command_file(text.bytes)) {
        return cr_refuse(reader, CR_UNSUPPORTED_DATA, 0,
                         "this is a command file for MARK, as RMark writes for each model; copy the records between "
                         "its 'proc chmatrix' settings and 'proc estimate' to a file of their own, or write one with "
                         "RMark's export.chdata()");
    }
    reader->cells.text = (cr_text){0};
    if (cr_starts_with_section(text.bytes)) {
        const caprecap_status status = cr_read_sections(reader, text.bytes);
        cr_text_free(&text);
        return status;
    }
    caprecap_status status =
        has_semicolon(text.bytes) ? split_records(reader, text.bytes) : cr_split_lines(reader, text.bytes);
    cr_text_free(&text);
    if (status == CAPRECAP_OK) {
        status = check_records(reader);
    }
    if (status == CAPRECAP_OK) {
        status = cr_sheet_of_rows(reader, &reader->cells, 0, reader->cells.rows[0].count, &sheet);
    }
    if (status == CAPRECAP_OK) {
        status = name_fields(reader, &sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        status = cr_apply_filters(reader, &sheet);
    }
    return status != CAPRECAP_OK ? status : cr_read_text_histories(reader, &sheet, 0, false, layout);
}
