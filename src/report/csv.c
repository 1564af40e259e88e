/* One table of a result as CSV (RFC 4180, with plain line ends). A missing value is an empty cell. */
#include <math.h>
#include <string.h>

#include "core/csv.h"
#include "core/error.h"
#include "core/number.h"
#include "core/result.h"
#include "core/words.h"

static void add_cell(cr_text *out, const cr_column *column, size_t row)
{
    if (column->type == CAPRECAP_TYPE_TEXT ? column->texts[row] == NULL : isnan(column->numbers[row])) {
        return;
    }
    if (column->type == CAPRECAP_TYPE_TEXT) {
        cr_csv_add_text(out, column->texts[row]);
    } else if (column->type == CAPRECAP_TYPE_BOOLEAN) {
        cr_text_add(out, column->numbers[row] != 0 ? "true" : "false");
    } else {
        cr_text_add(out, cr_exact(column->numbers[row]).text);
    }
}

static void add_table(cr_text *out, const caprecap_table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        cr_text_add(out, i > 0 ? "," : "");
        cr_csv_add_text(out, table->columns[i].name);
    }
    cr_text_add_char(out, '\n');
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t i = 0; i < table->column_count; i++) {
            cr_text_add(out, i > 0 ? "," : "");
            add_cell(out, &table->columns[i], row);
        }
        cr_text_add_char(out, '\n');
    }
}

/* As in JSON. A file's name, for one, may be in any encoding. */
static void make_utf8(cr_text *text)
{
    for (size_t at = 0; at < text->length;) {
        const size_t length = cr_utf8_length(text->bytes + at, text->length - at);
        if (length == 0) {
            text->bytes[at] = '?';
        }
        at += length;
    }
}

static caprecap_status refuse_table(const caprecap_result *result, const char *name, caprecap_error **error)
{
    cr_nearest nearest = {.word = name};
    cr_text all = {0};

    for (size_t i = 0; i < result->table_count; i++) {
        cr_nearest_offer(&nearest, result->tables[i]->name);
        cr_text_add_item(&all, result->tables[i]->name);
    }
    const caprecap_status status =
        all.failed ? cr_fail_memory(error)
                   : cr_fail(error, CR_UNKNOWN_NAME, "this result has no table '%.60s'; %sits tables are: %s", name,
                             cr_nearest_hint(&nearest).text, cr_text_string(&all));
    cr_text_free(&all);
    return status;
}

caprecap_status caprecap_result_to_csv(const caprecap_result *result, const char *table, char **csv,
                                       caprecap_error **error)
{
    cr_text out = {0};

    if (csv == NULL) {
        return cr_fail_null(error, __func__, "csv");
    }
    *csv = NULL;
    if (result == NULL || table == NULL) {
        return cr_fail_null(error, __func__, result == NULL ? "result" : "table");
    }
    const caprecap_table *found = caprecap_result_table(result, table);
    if (found == NULL) {
        return refuse_table(result, table, error);
    }
    add_table(&out, found);
    make_utf8(&out);
    return cr_text_finish(&out, csv, error);
}
