/* A result as JSON, the form in which it is stored: its single facts, its tables and its warnings. What JSON cannot
 * say of the tables, their columns' types and which nulls are infinite, follows in "infinite" and "types". */
#include "report/json.h"

#include <math.h>
#include <string.h>

#include "core/error.h"
#include "core/number.h"
#include "core/result.h"

static void add_string(cr_text *out, const char *string)
{
    cr_text_add_char(out, '"');
    for (size_t left = strlen(string); left > 0;) {
        const size_t length = cr_utf8_length(string, left);
        if (length == 0) {
            cr_text_add_char(out, '?');
        } else if (*string == '"' || *string == '\\' || *string == '\n') {
            cr_text_printf(out, "\\%c", *string == '\n' ? 'n' : *string);
        } else if ((unsigned char)*string < ' ' || *string == 0x7F) {
            cr_text_printf(out, "\\u%04x", (unsigned)*string);
        } else {
            cr_text_add_bytes(out, string, length);
        }
        string += length == 0 ? 1 : length;
        left -= length == 0 ? 1 : length;
    }
    cr_text_add_char(out, '"');
}

static void add_key(cr_text *out, const char *before, const char *key)
{
    cr_text_add(out, before);
    add_string(out, key);
    cr_text_add(out, ": ");
}

static void add_cell(cr_text *out, const cr_column *column, size_t row)
{
    if (column->type == CAPRECAP_TYPE_TEXT ? column->texts[row] == NULL : !isfinite(column->numbers[row])) {
        cr_text_add(out, "null");
    } else if (column->type == CAPRECAP_TYPE_TEXT) {
        add_string(out, column->texts[row]);
    } else if (column->type == CAPRECAP_TYPE_BOOLEAN) {
        cr_text_add(out, column->numbers[row] != 0 ? "true" : "false");
    } else {
        cr_text_add(out, cr_exact(column->numbers[row]).text);
    }
}

static void add_row(cr_text *out, const caprecap_table *table, size_t row, const char *between)
{
    for (size_t i = 0; i < table->column_count; i++) {
        add_key(out, i == 0 ? "" : between, table->columns[i].name);
        add_cell(out, &table->columns[i], row);
    }
}

static void add_table(cr_text *out, const caprecap_table *table)
{
    add_key(out, ",\n  ", table->name);
    for (size_t row = 0; row < table->rows; row++) {
        cr_text_add(out, row == 0 ? "[\n    {" : ",\n    {");
        add_row(out, table, row, ", ");
        cr_text_add_char(out, '}');
    }
    cr_text_add(out, table->rows == 0 ? "[]" : "\n  ]");
}

static void add_warnings(cr_text *out, const cr_warnings *warnings)
{
    add_key(out, ",\n  ", "warnings");
    for (size_t i = 0; i < warnings->count; i++) {
        cr_text_add(out, i == 0 ? "[\n    " : ",\n    ");
        add_string(out, warnings->items[i].text);
    }
    cr_text_add(out, warnings->count == 0 ? "[]" : "\n  ]");
}

/* Lists the rows in which a column has this infinity, if there are any. `count` is the number of lists so far. */
static void add_infinite_rows(cr_text *out, const caprecap_table *table, const cr_column *column, int sign,
                              size_t *count)
{
    bool any = false;

    for (size_t row = 0; column->numbers != NULL && row < table->rows; row++) {
        if (!isinf(column->numbers[row]) || column->numbers[row] * sign < 0) {
            continue;
        }
        if (!any) {
            add_key(out, (*count)++ == 0 ? ",\n  \"infinite\": [\n    {" : ",\n    {", "table");
            add_string(out, table->name);
            add_key(out, ", ", "column");
            add_string(out, column->name);
            cr_text_printf(out, ", \"sign\": %d, \"rows\": [", sign);
        }
        cr_text_printf(out, "%s%zu", any ? ", " : "", row);
        any = true;
    }
    cr_text_add(out, any ? "]}" : "");
}

static void add_infinite(cr_text *out, const caprecap_result *result)
{
    size_t count = 0;

    for (size_t t = 0; t < result->table_count; t++) {
        const caprecap_table *table = result->tables[t];
        for (size_t i = 0; i < table->column_count; i++) {
            add_infinite_rows(out, table, &table->columns[i], -1, &count);
            add_infinite_rows(out, table, &table->columns[i], 1, &count);
        }
    }
    cr_text_add(out, count > 0 ? "\n  ]" : "");
}

static void add_types(cr_text *out, const caprecap_result *result)
{
    add_key(out, ",\n  ", "types");
    for (size_t t = 0; t < result->table_count; t++) {
        const caprecap_table *table = result->tables[t];
        if (table->is_supplied) {
            continue;
        }
        add_key(out, t == 0 ? "{\n    " : ",\n    ", table->name);
        cr_text_add_char(out, '{');
        for (size_t i = 0; i < table->column_count; i++) {
            add_key(out, i == 0 ? "" : ", ", table->columns[i].name);
            add_string(out, cr_type_name(table->columns[i].type));
        }
        cr_text_add_char(out, '}');
    }
    cr_text_add(out, "\n  }");
}

caprecap_status caprecap_result_to_json(const caprecap_result *result, char **json, caprecap_error **error)
{
    cr_text out = {0};

    if (json == NULL) {
        return cr_fail_null(error, __func__, "json");
    }
    *json = NULL;
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    cr_text_add(&out, "{\n  ");
    add_row(&out, result->info, 0, ",\n  ");
    for (size_t t = 1; t < result->table_count; t++) {
        if (!result->tables[t]->is_supplied) {
            add_table(&out, result->tables[t]);
        }
    }
    add_warnings(&out, &result->warnings);
    add_infinite(&out, result);
    add_types(&out, result);
    cr_text_add(&out, "\n}\n");
    return cr_text_finish(&out, json, error);
}
