#include "data/read/xlsx.h"

#ifdef CR_HAVE_XLSX

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/date.h"
#include "data/read/package.h"

/* Excel's own limits, and one on sheets that no real workbook nears. */
enum { MOST_SHEET_ROWS = 1048576, MOST_SHEET_COLUMNS = 16384, MOST_CELL_BYTES = 4 * 32767, MOST_SHEETS = 1000 };

typedef struct sheet_entry {
    const char *name;
    const char *relation;
    const char *part;
} sheet_entry;

struct cr_workbook {
    cr_reader *reader;
    cr_package package;
    sheet_entry sheets[MOST_SHEETS];
    size_t sheet_count;
    bool from_1904;
    const char *strings_part;
    const char *styles_part;

    cr_index date_formats; /* The numbers, as text, of the workbook's own formats for dates. */
    bool *is_date_style;
    size_t style_count;
    size_t style_capacity;
    bool in_cell_styles;

    cr_text strings; /* The shared ones, each ended by a zero. */
    size_t *string_starts;
    size_t string_count;
    size_t string_capacity;

    /* The string or cell that is being parsed. */
    cr_text value;
    bool in_value;
    bool in_phonetic;
    char type;
    bool is_date;
    bool is_comment; /* The row so far is one cell that starts with '#', and is no error value. */
    size_t row;
    size_t column;
    cr_cells *cells;
    size_t read_bytes; /* Over all sheets: a shared string counts each time that it is used. */
};

/* CR_NONE for anything but a small whole number. */
static size_t index_in(const char *text)
{
    double value = 0;
    return cr_parse_number(text, &value) && value >= 0 && value < 1e9 ? (size_t)value : CR_NONE;
}

/* ---- The list of sheets ---- */

static caprecap_status start_in_workbook(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    cr_arena *arena = &book->reader->arena;

    if (cr_same(name, "workbookPr")) {
        book->from_1904 |= strspn(cr_xml_attribute(attributes, "date1904"), "1t") > 0;
    } else if (cr_same(name, "sheet") && book->sheet_count == MOST_SHEETS) {
        return cr_refuse(book->reader, CR_TOO_LARGE, 0,
                         "the workbook has more than the limit of %d sheets; remove some", MOST_SHEETS);
    } else if (cr_same(name, "sheet")) {
        book->sheets[book->sheet_count++] =
            (sheet_entry){.name = cr_string(arena, cr_xml_attribute(attributes, "name")),
                          .relation = cr_string(arena, cr_xml_attribute(attributes, "id"))};
    }
    return arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Where the name of the part that a relation points to is kept; NULL for one that is not needed. */
static const char **related_part(cr_workbook *book, const char **attributes)
{
    const char *type = strrchr(cr_xml_attribute(attributes, "Type"), '/');

    if (cr_same(type, "/sharedStrings") || cr_same(type, "/styles")) {
        return cr_same(type, "/styles") ? &book->styles_part : &book->strings_part;
    }
    for (size_t i = 0; i < book->sheet_count; i++) {
        if (cr_same(book->sheets[i].relation, cr_xml_attribute(attributes, "Id"))) {
            return &book->sheets[i].part;
        }
    }
    return NULL;
}

static caprecap_status start_in_relations(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    cr_arena *arena = &book->reader->arena;
    const char *target = cr_xml_attribute(attributes, "Target");
    const char **part = cr_same(name, "Relationship") ? related_part(book, attributes) : NULL;

    if (part != NULL && *part == NULL) {
        *part = cr_format(arena, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
    }
    return arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* ---- Styles, which alone tell a date from a number ---- */

/* Whether a format has a day, a year or a month's name, outside its quotes and brackets. */
static bool shows_date(const char *code)
{
    for (; *code != '\0'; code++) {
        const char *close = *code == '"' ? strchr(code + 1, '"') : *code == '[' ? strchr(code, ']') : NULL;
        if (close != NULL) {
            code = close;
        } else if (strchr("\\_*", *code) != NULL && code[1] != '\0') {
            code++;
        } else if (cr_lower(*code) == 'd' || cr_lower(*code) == 'y' || strspn(code, "mM") >= 3) {
            return true;
        }
    }
    return false;
}

/* ECMA-376, part 1, section 18.8.30, with the East Asian ones. */
static bool is_built_in_date(size_t format)
{
    return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) || format == 36 ||
           (format >= 50 && format <= 58);
}

static caprecap_status start_in_styles(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    cr_arena *arena = &book->reader->arena;
    const char *format = cr_xml_attribute(attributes, "numFmtId");

    book->in_cell_styles |= cr_same(name, "cellXfs");
    if (cr_same(name, "numFmt") && book->style_count == 0 && shows_date(cr_xml_attribute(attributes, "formatCode"))) {
        cr_index_add(&book->date_formats, format, strlen(format));
    }
    if (cr_same(name, "xf") && book->in_cell_styles &&
        cr_grow(arena, &book->is_date_style, &book->style_capacity, book->style_count + 1, sizeof(bool))) {
        book->is_date_style[book->style_count++] =
            is_built_in_date(index_in(format)) || cr_index_find(&book->date_formats, format, strlen(format)) != CR_NONE;
    }
    return arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* ---- Text, in shared strings and in cells ---- */

static void note_element(cr_workbook *book, const char *name, bool starts)
{
    book->in_phonetic = cr_same(name, "rPh") ? starts : book->in_phonetic;
    book->in_value = starts && !book->in_phonetic && (cr_same(name, "t") || cr_same(name, "v"));
}

static void add_to_value(void *context, const char *bytes, size_t length)
{
    cr_workbook *book = context;

    if (book->in_value && book->value.length <= MOST_CELL_BYTES) {
        cr_text_add_bytes(&book->value, bytes, length);
    }
}

/* The value so far, which lives until the next one starts. */
static caprecap_status take_value(cr_workbook *book, const char **value)
{
    const size_t length = book->value.length;

    *value = length == 0 ? "" : cr_text_string(&book->value);
    book->value.length = 0;
    if (book->value.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return length <= MOST_CELL_BYTES ? CAPRECAP_OK
                                     : cr_refuse_damaged(book->reader, "a cell is longer than Excel allows");
}

static caprecap_status start_in_strings(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    note_element(context, name, true);
    return CAPRECAP_OK;
}

static caprecap_status end_in_strings(void *context, const char *name)
{
    cr_workbook *book = context;
    const char *value = NULL;

    note_element(book, name, false);
    if (!cr_same(name, "si")) {
        return CAPRECAP_OK;
    }
    const caprecap_status status = take_value(book, &value);
    if (!cr_grow(&book->reader->arena, &book->string_starts, &book->string_capacity, book->string_count + 1,
                 sizeof(size_t))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    book->string_starts[book->string_count++] = book->strings.length;
    cr_text_add_bytes(&book->strings, value, strlen(value) + 1);
    return book->strings.failed ? CAPRECAP_ERROR_MEMORY : status;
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

static caprecap_status start_in_sheet(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    const char *reference = cr_xml_attribute(attributes, "r");

    note_element(book, name, true);
    if (cr_same(name, "row")) {
        book->row = index_in(reference) != CR_NONE ? index_in(reference) : book->row + 1;
        book->column = 0;
    } else if (cr_same(name, "c")) {
        const size_t style = index_in(cr_xml_attribute(attributes, "s"));
        const char *type = cr_xml_attribute(attributes, "t");
        const size_t column = *reference == '\0' ? book->column : column_of(reference);
        if (column >= MOST_SHEET_COLUMNS || column < book->cells->count - book->cells->open) {
            return cr_refuse_damaged(book->reader, "its cells are out of order");
        }
        book->column = column;
        book->type = (char)(*type == '\0' ? 'n' : type[1] == '\0' ? *type : 't');
        book->is_date = style < book->style_count && book->is_date_style[style];
        book->value.length = 0;
    }
    return CAPRECAP_OK;
}

/* Excel shows and keeps 15 digits, so a longer whole number is given the exponent that tells of its loss. */
static void add_number(const cr_workbook *book, double number, cr_text *text)
{
    enum { DAYS_FROM_1900 = 25569, DAYS_FROM_1904 = 24107, LAST_DAY = 2958465 };

    if (book->is_date && number >= 1 && number <= LAST_DAY) {
        const long day = (long)floor(number + 1e-8); /* Midnight may be stored a hair early. */
        const cr_date date = cr_date_of_day(day - (book->from_1904 ? DAYS_FROM_1904 : DAYS_FROM_1900));
        cr_text_printf(text, "%d-%02d-%02d", date.year, date.month, date.day);
    } else {
        cr_text_add(text, cr_significant(number, 15).text);
    }
}

static caprecap_status add_cell(cr_workbook *book, const char *value)
{
    cr_cells *cells = book->cells;
    const size_t before = cells->text.length;
    const size_t digits = strspn(value, "0123456789");
    double number = 0;

    if (book->type == 's' && index_in(value) >= book->string_count) {
        return cr_refuse_damaged(book->reader, "a cell refers to text that is not there");
    }
    while (cells->count - cells->open < book->column && !cells->text.failed) {
        cr_cells_add(cells, "", 0);
        book->read_bytes += sizeof *cells->offsets;
    }
    const size_t start = cells->text.length;
    if (book->type == 'n' && (book->is_date || value[digits] != '\0' || digits > 15) &&
        cr_parse_number(value, &number)) {
        add_number(book, number, &cells->text);
    } else {
        cr_text_add(&cells->text, book->type == 's'   ? book->strings.bytes + book->string_starts[index_in(value)]
                                  : book->type == 'b' ? (*value == '1' ? "TRUE" : "FALSE")
                                                      : value);
    }
    cr_cells_end_cell(cells, start);
    book->is_comment = book->column == 0 && book->type != 'e' && !cells->text.failed && cells->text.bytes[start] == '#';
    book->read_bytes += cells->text.length - before;
    if (book->read_bytes > CR_MOST_INFLATED) {
        return cr_refuse(book->reader, CR_TOO_LARGE, 0,
                         "the workbook's cells pass the limit of %zu MB; save the sheet as CSV",
                         CR_MOST_INFLATED / 1000000);
    }
    return CAPRECAP_OK;
}

static caprecap_status end_in_sheet(void *context, const char *name)
{
    cr_workbook *book = context;
    caprecap_status status = CAPRECAP_OK;
    const char *value = NULL;

    note_element(book, name, false);
    if (cr_same(name, "row")) {
        book->cells->count = book->is_comment ? book->cells->open : book->cells->count;
        cr_cells_end_row(book->cells, book->row);
        status = cr_step(book->reader, CR_SPLITTING, book->row % MOST_SHEET_ROWS, MOST_SHEET_ROWS);
    } else if (cr_same(name, "c")) {
        status = take_value(book, &value);
        status = status == CAPRECAP_OK && *value != '\0' ? add_cell(book, value) : status;
        book->column++;
    }
    return book->cells->text.failed ? CAPRECAP_ERROR_MEMORY : status;
}

caprecap_status cr_workbook_open(cr_reader *reader, const cr_text *bytes, cr_workbook **book)
{
    static const cr_xml_handlers workbook = {start_in_workbook, NULL, NULL};
    static const cr_xml_handlers relations = {start_in_relations, NULL, NULL};
    static const cr_xml_handlers styles = {start_in_styles, NULL, NULL};
    static const cr_xml_handlers strings = {start_in_strings, end_in_strings, add_to_value};
    cr_workbook *made = *book = cr_alloc(&reader->arena, 1, sizeof *made);

    if (made == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    made->reader = reader;
    made->date_formats.arena = &reader->arena;
    caprecap_status status = cr_package_open(&made->package, reader, bytes);
    if (status == CAPRECAP_OK && !cr_package_has(&made->package, "xl/workbook.xml")) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                         "this is a zip archive, or a workbook of another kind, such as .ods; unpack it, or "
                         "save it as .xlsx or CSV");
    }
    if (status == CAPRECAP_OK) {
        status = cr_package_parse(&made->package, "xl/workbook.xml", &workbook, made);
    }
    if (status == CAPRECAP_OK) {
        status = cr_package_parse(&made->package, "xl/_rels/workbook.xml.rels", &relations, made);
    }
    if (status == CAPRECAP_OK && made->styles_part != NULL && cr_package_has(&made->package, made->styles_part)) {
        status = cr_package_parse(&made->package, made->styles_part, &styles, made);
    }
    if (status == CAPRECAP_OK && made->strings_part != NULL && cr_package_has(&made->package, made->strings_part)) {
        status = cr_package_parse(&made->package, made->strings_part, &strings, made);
    }
    return status;
}

const char *cr_workbook_sheet_name(const cr_workbook *book, size_t index)
{
    return index < book->sheet_count ? book->sheets[index].name : NULL;
}

caprecap_status cr_workbook_read(cr_workbook *book, size_t index, cr_cells *cells)
{
    static const cr_xml_handlers sheet = {start_in_sheet, end_in_sheet, add_to_value};

    book->cells = cells;
    book->row = 0;
    return book->sheets[index].part == NULL ? cr_refuse_damaged(book->reader, "a sheet is missing")
                                            : cr_package_parse(&book->package, book->sheets[index].part, &sheet, book);
}

void cr_workbook_close(cr_workbook *book)
{
    if (book != NULL) {
        cr_package_close(&book->package);
        cr_text_free(&book->strings);
        cr_text_free(&book->value);
    }
}

#endif
