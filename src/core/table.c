#include "core/table.h"

#include <math.h>
#include <string.h>

#include "core/words.h"

static bool usable(const caprecap_table *table)
{
    return table != NULL && !table->arena->failed;
}

/* Makes the cells from `first` up to `end` exist, as missing ones. */
static bool extend(cr_arena *arena, cr_column *column, size_t first, size_t end)
{
    const size_t room = end < 1 ? 1 : end; /* An empty column is still not NULL. */
    const bool is_full = room > column->capacity;

    if (column->type == CAPRECAP_TYPE_TEXT) {
        if (is_full && !cr_grow(arena, &column->texts, &column->capacity, room, sizeof *column->texts)) {
            return false;
        }
        for (size_t row = first; row < end; row++) {
            column->texts[row] = NULL;
        }
        return true;
    }
    if (is_full && !cr_grow(arena, &column->numbers, &column->capacity, room, sizeof *column->numbers)) {
        return false;
    }
    for (size_t row = first; row < end; row++) {
        column->numbers[row] = NAN;
    }
    return true;
}

static cr_column *find_column(const caprecap_table *table, const char *name, size_t from)
{
    for (size_t i = 0, at = from; i < table->column_count; i++, at++) {
        at = at < table->column_count ? at : 0;
        if (table->columns[at].name[0] == name[0] && strcmp(table->columns[at].name, name) == 0) {
            return &table->columns[at];
        }
    }
    return NULL;
}

cr_column *cr_table_declare(caprecap_table *table, const char *name, caprecap_type type)
{
    if (!usable(table)) {
        return NULL;
    }
    cr_column *column = find_column(table, name, table->next_column);
    if (column == NULL) {
        cr_column fresh = {.name = cr_string(table->arena, name), .type = type};
        if (fresh.name == NULL || !extend(table->arena, &fresh, 0, table->rows) ||
            !cr_grow(table->arena, &table->columns, &table->column_capacity, table->column_count + 1, sizeof fresh)) {
            return NULL;
        }
        column = &table->columns[table->column_count++];
        *column = fresh;
    }
    table->next_column = (size_t)(column - table->columns) + 1;
    return column;
}

void cr_table_add_row(caprecap_table *table)
{
    if (!usable(table)) {
        return;
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (!extend(table->arena, &table->columns[i], table->rows, table->rows + 1)) {
            return;
        }
    }
    table->rows++;
}

static void set_numeric(caprecap_table *table, const char *name, caprecap_type type, double value)
{
    cr_column *column = cr_table_declare(table, name, type);

    if (column != NULL && column->numbers != NULL && table->rows > 0) {
        column->numbers[table->rows - 1] = value;
    }
}

void cr_set_number(caprecap_table *table, const char *column, double value)
{
    set_numeric(table, column, CAPRECAP_TYPE_NUMBER, value);
}

void cr_set_integer(caprecap_table *table, const char *column, double value)
{
    set_numeric(table, column, CAPRECAP_TYPE_INTEGER, value);
}

void cr_set_boolean(caprecap_table *table, const char *column, bool value)
{
    set_numeric(table, column, CAPRECAP_TYPE_BOOLEAN, value);
}

void cr_set_text(caprecap_table *table, const char *column, const char *value)
{
    cr_column *found = cr_table_declare(table, column, CAPRECAP_TYPE_TEXT);

    if (found != NULL && found->texts != NULL && table->rows > 0) {
        const char *above = table->rows > 1 ? found->texts[table->rows - 2] : NULL;
        found->texts[table->rows - 1] = cr_same(above, value) ? above : cr_string(table->arena, value);
    }
}

void cr_set_row(caprecap_table *table, const caprecap_table *source, size_t row)
{
    for (size_t i = 0; i < source->column_count; i++) {
        const cr_column *column = &source->columns[i];
        if (column->type == CAPRECAP_TYPE_TEXT) {
            cr_set_text(table, column->name, column->texts[row]);
        } else {
            set_numeric(table, column->name, column->type, column->numbers[row]);
        }
    }
}

const cr_column *cr_table_column(const caprecap_table *table, const char *name)
{
    return table == NULL || name == NULL ? NULL : find_column(table, name, 0);
}

double cr_get_number(const caprecap_table *table, const char *column, size_t row)
{
    const double *numbers = caprecap_table_numbers(table, column);
    return numbers != NULL && row < caprecap_table_row_count(table) ? numbers[row] : NAN;
}

const char *cr_get_text(const caprecap_table *table, const char *column, size_t row)
{
    const char *const *texts = caprecap_table_texts(table, column);
    return texts != NULL && row < caprecap_table_row_count(table) ? texts[row] : NULL;
}

size_t caprecap_table_row_count(const caprecap_table *table)
{
    return table == NULL ? 0 : table->rows;
}

const char *caprecap_table_column_name(const caprecap_table *table, size_t index)
{
    return table == NULL || index >= table->column_count ? NULL : table->columns[index].name;
}

caprecap_type caprecap_table_column_type(const caprecap_table *table, const char *column)
{
    const cr_column *found = cr_table_column(table, column);
    return found == NULL ? CAPRECAP_TYPE_NONE : found->type;
}

const double *caprecap_table_numbers(const caprecap_table *table, const char *column)
{
    const cr_column *found = cr_table_column(table, column);
    return found == NULL ? NULL : found->numbers;
}

const char *const *caprecap_table_texts(const caprecap_table *table, const char *column)
{
    const cr_column *found = cr_table_column(table, column);
    return found == NULL ? NULL : found->texts;
}
