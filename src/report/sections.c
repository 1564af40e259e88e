/* What the pages of all kinds of result are made with. */
#include "report/sections.h"

#include <math.h>

#include "core/number.h"
#include "core/quantity.h"
#include "core/words.h"

const char *cr_field(const cr_page *page, const char *name, const char *otherwise)
{
    const char *text = caprecap_result_text(page->result, name);
    return text != NULL ? text : otherwise;
}

const char *cr_heading(cr_arena *arena, const char *name)
{
    char *heading = cr_string(arena, name);

    if (heading == NULL) {
        return "";
    }
    if (cr_meaning_of(NULL, name).words != NULL) { /* A symbol, such as "p", which "P" is not. */
        return heading;
    }
    for (char *at = heading; *at != '\0'; at++) {
        *at = (char)(*at == '_' ? ' ' : at == heading && *at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    }
    return heading;
}

void cr_show_data(cr_page *page)
{
    cr_page_add_fact(page, "File", cr_field(page, "source", NULL));
    cr_page_add_fact(page, "Data", cr_field(page, "data", NULL));
}

const char *cr_plain_cell(cr_arena *arena, const cr_column *column, size_t row)
{
    if (column->type == CAPRECAP_TYPE_TEXT) {
        return column->texts[row];
    }
    const double value = column->numbers[row];
    if (isnan(value)) {
        return NULL;
    }
    return column->type == CAPRECAP_TYPE_BOOLEAN ? (value != 0 ? "yes" : "no") : cr_string(arena, cr_shown(value).text);
}

cr_display *cr_section_for(cr_page *page, const char *table, const char *title)
{
    return caprecap_table_row_count(caprecap_result_table(page->result, table)) == 0
               ? NULL
               : cr_page_add_section(page, table, title);
}

/* A column that is named after one of the result's quantities keeps its case. */
static const char *column_heading(const cr_page *page, const char *column)
{
    const caprecap_table *quantities = caprecap_result_table(page->result, "quantities");

    for (size_t row = 0; row < caprecap_table_row_count(quantities); row++) {
        if (cr_same(cr_get_text(quantities, "name", row), column)) {
            return column;
        }
    }
    return cr_heading(page->arena, column);
}

cr_display *cr_show_plainly(cr_page *page, const char *name, const char *title)
{
    const caprecap_table *table = caprecap_result_table(page->result, name);
    cr_display *display = cr_section_for(page, name, title);

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        cr_display_add_row(display);
        for (size_t i = 0; i < table->column_count; i++) {
            const cr_column *column = &table->columns[i];
            const bool numeric = column->type == CAPRECAP_TYPE_NUMBER || column->type == CAPRECAP_TYPE_INTEGER;
            (numeric ? cr_display_number : cr_display_text)(display, column_heading(page, column->name),
                                                            cr_plain_cell(page->arena, column, row));
        }
    }
    return display;
}
