#include "data/read/worksheet.h"

#ifdef CR_HAVE_XLSX

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/date.h"
#include "data/read/encoding.h"

/* Excel's own limits. */
enum { MOST_SHEET_ROWS = 1048576, MOST_SHEET_COLUMNS = 16384, MOST_CELL_BYTES = 4 * 32767 };

typedef struct cell_parser {
    cr_book_parts *book;
    cr_reader *reader;
    cr_cells *cells;
    cr_sheet_notes *notes;
    size_t string_capacity;

    /* The string or cell that is being parsed. */
    cr_text value;
    bool in_value;
    bool in_phonetic;
    bool has_formula;
    bool has_value; /* Even an empty one. */
    char type;
    cr_shows shows;
    size_t row;
    size_t column;
    bool is_hidden;
    bool is_comment; /* The row so far is one cell that starts with '#', and is no error value. */
    bool is_past_rows;

    cr_repairs zeros;  /* Formulas whose value is 0, */
    bool any_computed; /* and whether any has another. */
} cell_parser;

/* ---- Text, in shared strings and in cells ---- */

static void note_element(cell_parser *parser, const char *name, bool starts)
{
    parser->in_phonetic = cr_same(name, "rPh") ? starts : parser->in_phonetic;
    parser->in_value = starts && !parser->in_phonetic && (cr_same(name, "t") || cr_same(name, "v"));
}

static void add_to_value(void *context, const char *bytes, size_t length)
{
    cell_parser *parser = context;

    if (parser->in_value && parser->value.length <= MOST_CELL_BYTES) {
        cr_text_add_bytes(&parser->value, bytes, length);
    }
}

/* The value so far, which lives until the next one starts. */
static caprecap_status take_value(cell_parser *parser, const char **value)
{
    const size_t length = parser->value.length;

    *value = length == 0 ? "" : cr_text_string(&parser->value);
    parser->value.length = 0;
    if (parser->value.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return length <= MOST_CELL_BYTES ? CAPRECAP_OK
                                     : cr_refuse_damaged(parser->reader, "a cell is longer than Excel allows");
}

/* Text has _x000D_ and the like for characters that XML cannot hold (section 22.9.2.19). */
static void add_unescaped(cr_text *text, const char *value)
{
    for (const char *at = strchr(value, '_'); at != NULL; at = strchr(at, '_')) {
        const long code = at[1] == 'x' ? cr_hexadecimal(at + 2, 4) : -1;
        if (code < 0 || at[6] != '_') {
            at++;
            continue;
        }
        cr_text_add_bytes(text, value, (size_t)(at - value));
        cr_add_character(text, code == 0 || (code & 0xF800) == 0xD800 ? 0xFFFD : (uint32_t)code);
        value = at += 7;
    }
    cr_text_add(text, value);
}

static caprecap_status start_in_strings(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    note_element(context, name, true);
    return CAPRECAP_OK;
}

static caprecap_status end_in_strings(void *context, const char *name)
{
    cell_parser *parser = context;
    cr_book_parts *book = parser->book;
    const char *value = NULL;

    note_element(parser, name, false);
    if (!cr_same(name, "si")) {
        return CAPRECAP_OK;
    }
    const caprecap_status status = take_value(parser, &value);
    if (!cr_grow(&parser->reader->arena, &book->string_starts, &parser->string_capacity, book->string_count + 1,
                 sizeof(size_t))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    book->string_starts[book->string_count++] = book->strings.length;
    add_unescaped(&book->strings, value);
    cr_text_add_char(&book->strings, '\0');
    return book->strings.failed ? CAPRECAP_ERROR_MEMORY : status;
}

caprecap_status cr_read_shared_strings(cr_book_parts *book, const char *part)
{
    static const cr_xml_handlers handlers = {start_in_strings, end_in_strings, add_to_value};
    cell_parser parser = {.book = book, .reader = book->package.reader};

    const caprecap_status status = cr_package_parse(&book->package, part, &handlers, &parser);
    cr_text_free(&parser.value);
    return status;
}

/* ---- A sheet ---- */

/* From 0, for a reference such as "AB12". */
static size_t column_of(const char *reference)
{
    size_t column = 0;

    for (; cr_is_letter(*reference) && column <= MOST_SHEET_COLUMNS; reference++) {
        column = 26 * column + (size_t)(cr_lower(*reference) - 'a') + 1;
    }
    return column - 1;
}

static size_t row_of(const char *reference)
{
    double row = 0;

    reference += strcspn(reference, "0123456789");
    cr_scan_number(reference, strspn(reference, "0123456789"), &row);
    return row < 1e9 ? (size_t)row : 0;
}

static caprecap_status count_bytes(cell_parser *parser, size_t count)
{
    parser->book->read_bytes += count;
    if (parser->book->read_bytes > CR_MOST_INFLATED) {
        return cr_refuse(parser->reader, CR_TOO_LARGE, 0,
                         "the workbook's cells pass the limit of %zu MB; save the sheet as CSV",
                         CR_MOST_INFLATED / 1000000);
    }
    return CAPRECAP_OK;
}

/* A range that is merged down one column keeps its value in the first cell, and shows it in all. */
static caprecap_status fill_merged(cell_parser *parser, const char *range)
{
    cr_cells *cells = parser->cells;
    const char *end = strchr(range, ':');
    const size_t column = column_of(range);
    const size_t first = cr_cells_find_line(cells, row_of(range));
    caprecap_status status = CAPRECAP_OK;

    if (end == NULL || column != column_of(end + 1) || first == CR_NONE ||
        *cr_row_cell(cells, &cells->rows[first], column) == '\0') {
        return CAPRECAP_OK;
    }
    const size_t last_line = row_of(end);
    for (size_t r = first + 1; status == CAPRECAP_OK && r < cells->row_count && cells->rows[r].line <= last_line; r++) {
        status = count_bytes(parser, (column + 1) * sizeof *cells->offsets);
        if (status == CAPRECAP_OK && *cr_row_cell(cells, &cells->rows[r], column) == '\0') {
            cr_cells_copy_down(cells, first, r, column);
            cr_note_repair(&parser->notes->merged, cells->rows[r].line);
        }
    }
    return cells->text.failed ? CAPRECAP_ERROR_MEMORY : status;
}

static caprecap_status start_cell(cell_parser *parser, const char **attributes)
{
    const cr_styles *styles = &parser->book->styles;
    const char *reference = cr_xml_attribute(attributes, "r");
    const char *type = cr_xml_attribute(attributes, "t");
    const size_t style = cr_xml_index(cr_xml_attribute(attributes, "s"));
    const size_t column = *reference == '\0' ? parser->column : column_of(reference);

    if (column >= MOST_SHEET_COLUMNS || column < parser->cells->count - parser->cells->open) {
        return cr_refuse_damaged(parser->reader, "its cells are out of order");
    }
    parser->column = column;
    parser->type = (char)(*type == '\0' ? 'n' : type[1] == '\0' ? *type : 't');
    parser->shows = style < styles->count ? styles->shows[style] : CR_SHOWS_NUMBER;
    parser->has_formula = parser->has_value = false;
    parser->value.length = 0;
    return CAPRECAP_OK;
}

static caprecap_status start_in_sheet(void *context, const char *name, const char **attributes)
{
    cell_parser *parser = context;

    if (parser->is_past_rows) {
        return cr_same(name, "mergeCell") ? fill_merged(parser, cr_xml_attribute(attributes, "ref")) : CAPRECAP_OK;
    }
    note_element(parser, name, true);
    parser->has_formula |= cr_same(name, "f");
    parser->has_value |= parser->in_value;
    if (cr_same(name, "row")) {
        const size_t row = cr_xml_index(cr_xml_attribute(attributes, "r"));
        parser->row = row != CR_NONE ? row : parser->row + 1;
        parser->column = 0;
        parser->is_hidden = cr_xml_is_true(cr_xml_attribute(attributes, "hidden"));
    }
    return cr_same(name, "c") ? start_cell(parser, attributes) : CAPRECAP_OK;
}

/* Excel shows and keeps 15 digits, so a longer whole number is given the exponent that tells of its loss. A time of day
 * is written only where it can change the date. */
static void add_number(const cell_parser *parser, double number, cr_text *text)
{
    enum { DAYS_BEFORE_1904 = 1462, LAST_DAY = 2958465, DAY_MINUTES = 1440 };

    if (parser->shows == CR_SHOWS_NUMBER || number < 1 || number > LAST_DAY) {
        cr_text_add(text, cr_significant(number, 15).text);
        return;
    }
    const cr_date date = cr_date_of_serial(number + (parser->book->from_1904 ? DAYS_BEFORE_1904 : 0));
    const int minute = (int)(DAY_MINUTES * (number + 1e-8 - floor(number + 1e-8)));
    cr_text_printf(text, "%d-%02d-%02d", date.year, date.month, date.day);
    if ((minute > 0 || parser->shows == CR_SHOWS_DATE_AND_TIME) &&
        cr_option_given(parser->reader->options, &cr_data_option_day_start)) {
        cr_text_printf(text, " %02d:%02d", minute / 60, minute % 60);
    }
}

static caprecap_status add_cell(cell_parser *parser, const char *value)
{
    const cr_book_parts *book = parser->book;
    cr_cells *cells = parser->cells;
    const size_t before = cells->text.length + cells->count * sizeof *cells->offsets;
    const size_t digits = strspn(value, "0123456789");
    double number = 0;

    if (parser->type == 's' && cr_xml_index(value) >= book->string_count) {
        return cr_refuse_damaged(parser->reader, "a cell refers to text that is not there");
    }
    while (cells->count - cells->open < parser->column && !cells->text.failed) {
        cr_cells_add(cells, "", 0);
    }
    const size_t start = cells->text.length;
    if (parser->type == 'n' && (parser->shows != CR_SHOWS_NUMBER || value[digits] != '\0' || digits > 15) &&
        cr_parse_number(value, &number)) {
        add_number(parser, number, &cells->text);
    } else if (parser->type == 's') {
        cr_text_add(&cells->text, book->strings.bytes + book->string_starts[cr_xml_index(value)]);
    } else {
        add_unescaped(&cells->text, parser->type != 'b' ? value : cr_xml_is_true(value) ? "TRUE" : "FALSE");
    }
    cr_cells_end_cell(cells, start);
    parser->is_comment =
        parser->column == 0 && parser->type != 'e' && !cells->text.failed && cells->text.bytes[start] == '#';
    return count_bytes(parser, cells->text.length + cells->count * sizeof *cells->offsets - before);
}

static caprecap_status end_cell(cell_parser *parser)
{
    const char *value = NULL;

    caprecap_status status = take_value(parser, &value);
    if (parser->has_formula && *value == '\0' && (parser->type != 't' || !parser->has_value)) {
        cr_note_repair(&parser->notes->uncomputed, parser->row);
    } else if (parser->has_formula && cr_same(value, "0")) {
        cr_note_repair(&parser->zeros, parser->row);
    } else {
        parser->any_computed |= parser->has_formula;
    }
    status = status == CAPRECAP_OK && *value != '\0' ? add_cell(parser, value) : status;
    parser->column++;
    return status;
}

static caprecap_status end_in_sheet(void *context, const char *name)
{
    cell_parser *parser = context;
    cr_cells *cells = parser->cells;
    caprecap_status status = CAPRECAP_OK;

    parser->is_past_rows |= cr_same(name, "sheetData");
    note_element(parser, name, false);
    if (!parser->is_past_rows && cr_same(name, "row")) {
        const size_t before = cells->row_count;
        cells->count = parser->is_comment ? cells->open : cells->count;
        cr_cells_end_row(cells, parser->row);
        if (parser->is_hidden && cells->row_count > before) {
            cr_note_repair(&parser->notes->hidden, parser->row);
        }
        status = cr_step(parser->reader, CR_SPLITTING, parser->row % MOST_SHEET_ROWS, MOST_SHEET_ROWS);
    } else if (!parser->is_past_rows && cr_same(name, "c")) {
        status = end_cell(parser);
    }
    return cells->text.failed ? CAPRECAP_ERROR_MEMORY : status;
}

caprecap_status cr_read_worksheet(cr_book_parts *book, const char *part, cr_cells *cells, cr_sheet_notes *notes)
{
    static const cr_xml_handlers handlers = {start_in_sheet, end_in_sheet, add_to_value};
    cell_parser parser = {.book = book, .reader = book->package.reader, .cells = cells, .notes = notes};

    *notes = (cr_sheet_notes){0};
    const caprecap_status status = cr_package_parse(&book->package, part, &handlers, &parser);
    /* Libraries that calculate nothing store either no value, or 0 for each. */
    if (book->is_uncalculated && !parser.any_computed && notes->uncomputed.count == 0) {
        notes->uncomputed = parser.zeros;
    }
    cr_text_free(&parser.value);
    return status;
}

#endif
