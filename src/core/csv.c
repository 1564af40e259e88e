#include "core/csv.h"

#include <math.h>
#include <string.h>

#include "core/number.h"

/* Looks past apostrophes, so that a label which starts with one of its own reads back unchanged. */
static bool starts_as_formula(const char *text)
{
    text += strspn(text, "'");
    return *text != '\0' && strchr("=+-@\t\r", *text) != NULL;
}

bool cr_csv_is_guarded(const char *cell)
{
    return cell[0] == '\'' && starts_as_formula(cell);
}

void cr_csv_add_text(cr_text *csv, const char *text)
{
    double number = 0;

    if (text == NULL) {
        return;
    }
    const bool guarded = starts_as_formula(text) && !cr_parse_number(text, &number);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL || text[0] == '#' || strncmp(text, "/*", 2) == 0;
    cr_text_add(csv, quoted ? "\"" : "");
    cr_text_add(csv, guarded ? "'" : "");
    for (; *text != '\0'; text++) {
        if (*text == '"') {
            cr_text_add_char(csv, '"');
        }
        cr_text_add_char(csv, *text);
    }
    cr_text_add(csv, quoted ? "\"" : "");
}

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

void cr_csv_add_table(cr_text *out, const caprecap_table *table)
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
    make_utf8(out);
}
