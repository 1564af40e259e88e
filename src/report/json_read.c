/* Reads a stored result. Another program may have put the members in any order, so those that describe the rest are
 * found first. */
#include <math.h>
#include <string.h>

#include "core/diagnostics.h"
#include "core/error.h"
#include "core/number.h"
#include "core/result.h"
#include "core/words.h"
#include "report/json.h"
#include "report/json_scan.h"

/* Above anything that the library makes. They bound the time spent on looking names up. */
enum { MOST_TABLES = 100, MOST_COLUMNS = 20000, MOST_WARNINGS = 10000, MOST_INFINITE_LISTS = 1000 };

typedef struct json_reader {
    cr_scanner scanner;
    caprecap_result *result;
    size_t cells_left; /* A cell takes several bytes of JSON, so memory stays in proportion to the text. */
    double format_version;
    const char *types; /* Where the values of these members start; NULL without them. */
    const char *infinite;
} json_reader;

static const char *key_of(const json_reader *reader)
{
    return cr_text_string(&reader->scanner.key);
}

static bool key_is(const json_reader *reader, const char *name)
{
    return strcmp(key_of(reader), name) == 0;
}

static bool key_is_reserved(const json_reader *reader)
{
    return key_is(reader, "warnings") || key_is(reader, "types") || key_is(reader, "infinite");
}

static void require(json_reader *reader, bool condition, const char *fault)
{
    if (!condition) {
        cr_scan_fail(&reader->scanner, fault);
    }
}

static void spend_cells(json_reader *reader, size_t count)
{
    require(reader, count <= reader->cells_left, "the rows lack most of their columns");
    reader->cells_left -= count <= reader->cells_left ? count : 0;
}

static const char *read_text(json_reader *reader)
{
    double number = 0;

    require(reader, cr_scan_scalar(&reader->scanner, &number) == CAPRECAP_TYPE_TEXT, "a text was expected");
    return cr_text_string(&reader->scanner.string);
}

static double read_number(json_reader *reader)
{
    double number = 0;

    require(reader, cr_scan_scalar(&reader->scanner, &number) == CAPRECAP_TYPE_NUMBER, "a number was expected");
    return number;
}

static void survey(json_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;

    for (size_t i = 0; cr_scan_member(scanner, i); i++) {
        reader->types = key_is(reader, "types") ? scanner->at : reader->types;
        reader->infinite = key_is(reader, "infinite") ? scanner->at : reader->infinite;
        if (key_is(reader, "format_version")) {
            reader->format_version = read_number(reader);
        } else {
            cr_scan_skip(scanner);
        }
    }
    require(reader, cr_scan_peek(scanner) == '\0', "more text follows the result");
}

/* The table, or the column, that the last key names. */
static caprecap_table *table_of_key(json_reader *reader)
{
    caprecap_table *table = cr_result_table(reader->result, key_of(reader));

    require(reader, reader->result->table_count <= MOST_TABLES, "there are too many tables");
    require(reader, !key_is_reserved(reader), "no table can have this name");
    return table;
}

static cr_column *column_of_key(json_reader *reader, caprecap_table *table, caprecap_type type)
{
    const size_t before = table->column_count;
    cr_column *column = cr_table_declare(table, key_of(reader), type);

    if (table->column_count > before) {
        spend_cells(reader, table->rows);
        require(reader, table->column_count <= MOST_COLUMNS, "a table has too many columns");
        require(reader, table != reader->result->info || !key_is_reserved(reader), "no field can have this name");
    }
    return column;
}

static void read_types(json_reader *reader)
{
    for (size_t t = 0; cr_scan_member(&reader->scanner, t); t++) {
        caprecap_table *table = table_of_key(reader);
        for (size_t i = 0; table != NULL && cr_scan_member(&reader->scanner, i); i++) {
            const char *name = read_text(reader);
            caprecap_type type = CAPRECAP_TYPE_TEXT;
            while (type != CAPRECAP_TYPE_NONE && strcmp(cr_type_name(type), name) != 0) {
                type--;
            }
            require(reader, type != CAPRECAP_TYPE_NONE, "this is no type of column");
            column_of_key(reader, table, type);
        }
    }
}

static bool suits(const cr_column *column, caprecap_type type, double number)
{
    return column->type == type ||
           (column->type == CAPRECAP_TYPE_INTEGER && type == CAPRECAP_TYPE_NUMBER && number == floor(number));
}

/* Without "types", a column takes the type of its first value. */
static void read_cell(json_reader *reader, caprecap_table *table)
{
    double number = 0;
    const caprecap_type type = cr_scan_scalar(&reader->scanner, &number);

    if (type == CAPRECAP_TYPE_NONE) {
        return;
    }
    cr_column *column = column_of_key(reader, table, type);
    if (column == NULL) {
        return;
    }
    if (!suits(column, type, number)) {
        cr_scan_fail(&reader->scanner, "a value is not of its column's type");
    } else if (type == CAPRECAP_TYPE_TEXT) {
        column->texts[table->rows - 1] = cr_string(table->arena, cr_text_string(&reader->scanner.string));
    } else {
        column->numbers[table->rows - 1] = number;
    }
}

static void read_table(json_reader *reader)
{
    caprecap_table *table = table_of_key(reader);

    require(reader, caprecap_table_row_count(table) == 0, "a table is given twice");
    for (size_t row = 0; table != NULL && cr_scan_item(&reader->scanner, row); row++) {
        spend_cells(reader, table->column_count);
        cr_table_add_row(table);
        for (size_t i = 0; cr_scan_member(&reader->scanner, i); i++) {
            read_cell(reader, table);
        }
    }
}

static void read_warnings(json_reader *reader)
{
    for (size_t i = 0; cr_scan_item(&reader->scanner, i); i++) {
        cr_warn(&reader->result->warnings, CR_UNCLASSIFIED, "%s", read_text(reader));
        require(reader, reader->result->warnings.count <= MOST_WARNINGS, "there are too many warnings");
    }
}

/* An object is passed over: it is "types", or an addition of a later release. */
static void read_members(json_reader *reader)
{
    for (size_t i = 0; cr_scan_member(&reader->scanner, i); i++) {
        const char first = cr_scan_peek(&reader->scanner);
        if (key_is(reader, "warnings")) {
            read_warnings(reader);
        } else if (first == '{' || key_is(reader, "infinite")) {
            cr_scan_skip(&reader->scanner);
        } else if (first == '[') {
            read_table(reader);
        } else {
            read_cell(reader, reader->result->info);
        }
    }
}

static void read_infinite_rows(json_reader *reader, const caprecap_table *table, const char *name, double sign)
{
    const cr_column *column = cr_table_column(table, name);

    for (size_t i = 0; cr_scan_item(&reader->scanner, i); i++) {
        const double row = read_number(reader);
        if (column == NULL || column->numbers == NULL || column->type == CAPRECAP_TYPE_BOOLEAN ||
            !(row >= 0 && row < (double)caprecap_table_row_count(table)) || isfinite(column->numbers[(size_t)row])) {
            cr_scan_fail(&reader->scanner, "'infinite' names a cell that is not a null in a column of numbers");
        } else {
            column->numbers[(size_t)row] = sign < 0 ? -INFINITY : INFINITY;
        }
    }
}

static void read_infinite_list(json_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;
    const caprecap_table *table = NULL;
    const char *column = NULL;
    const char *rows = NULL;
    double sign = 1;

    for (size_t i = 0; cr_scan_member(scanner, i); i++) {
        if (key_is(reader, "table")) {
            table = caprecap_result_table(reader->result, read_text(reader));
        } else if (key_is(reader, "column")) {
            column = cr_string(&reader->result->arena, read_text(reader));
        } else if (key_is(reader, "sign")) {
            sign = read_number(reader);
        } else {
            rows = key_is(reader, "rows") ? scanner->at : rows;
            cr_scan_skip(scanner);
        }
    }
    if (rows != NULL && scanner->fault == NULL) {
        const char *after = scanner->at;
        scanner->at = rows;
        read_infinite_rows(reader, table, column, sign);
        scanner->at = scanner->fault == NULL ? after : scanner->at;
    }
}

static void read_infinite(json_reader *reader)
{
    for (size_t i = 0; cr_scan_item(&reader->scanner, i); i++) {
        require(reader, i < MOST_INFINITE_LISTS, "'infinite' is too long");
        read_infinite_list(reader);
    }
}

static void read_at(json_reader *reader, const char *place, void (*read)(struct json_reader *))
{
    if (place != NULL && reader->scanner.fault == NULL) {
        reader->scanner.at = place;
        read(reader);
    }
}

static caprecap_status judge(const json_reader *reader, const char *json, caprecap_error **error)
{
    const double version = reader->format_version;

    if (reader->result->arena.failed || reader->scanner.key.failed || reader->scanner.string.failed) {
        return cr_fail_memory(error);
    }
    if (version > CR_FORMAT_VERSION) {
        return cr_fail(error, CR_LATER_FORMAT,
                       "this result has format_version %s, and caprecap %s reads only up to %d; use a later release",
                       cr_shown(version).text, caprecap_version(), CR_FORMAT_VERSION);
    }
    if (reader->scanner.fault != NULL) {
        size_t line = 1;
        for (const char *at = json; at < reader->scanner.at; at++) {
            line += *at == '\n';
        }
        return cr_fail_at(error, CR_DAMAGED_FILE, (cr_spot){.line = line},
                          "line %zu: %s; give a whole result, as --json wrote it", line, reader->scanner.fault);
    }
    if (version != CR_FORMAT_VERSION) {
        return cr_fail(error, CR_DAMAGED_FILE,
                       "this JSON has no format_version of a result; give a whole result, as --json wrote it");
    }
    return CAPRECAP_OK;
}

caprecap_status caprecap_result_from_json(const char *json, caprecap_result **result, caprecap_error **error)
{
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (json == NULL) {
        return cr_fail_null(error, __func__, "json");
    }
    json += strncmp(json, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; /* An editor's byte order mark. */
    const size_t length = strlen(json);
    json_reader reader = {
        .scanner = {.at = json, .end = json + length}, .result = cr_result_new("fit"), .cells_left = length};
    if (reader.result == NULL) {
        return cr_fail_memory(error);
    }
    survey(&reader);
    if (reader.format_version == CR_FORMAT_VERSION) {
        read_at(&reader, reader.types, read_types);
        read_at(&reader, json, read_members);
        read_at(&reader, reader.infinite, read_infinite);
    }
    cr_recall_warnings(reader.result);
    reader.result->is_bare = true;
    const caprecap_status status = judge(&reader, json, error);
    cr_text_free(&reader.scanner.key);
    cr_text_free(&reader.scanner.string);
    return cr_result_finish(reader.result, status, result, error);
}
