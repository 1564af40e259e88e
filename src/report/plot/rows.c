#include "report/plot/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/index.h"
#include "core/number.h"
#include "core/sample.h"
#include "core/words.h"
#include "report/page.h"

bool cr_has_numbers(const caprecap_result *result, const char *table, const char *column)
{
    const caprecap_table *found = caprecap_result_table(result, table);
    const double *numbers = caprecap_table_numbers(found, column);

    for (size_t row = 0; numbers != NULL && row < found->rows; row++) {
        if (isfinite(numbers[row])) {
            return true;
        }
    }
    return false;
}

/* No rows yet, and room for so many. */
static cr_rows room_for(cr_arena *arena, const caprecap_table *table, size_t count)
{
    return (cr_rows){.arena = arena, .table = table, .at = cr_alloc(arena, count, sizeof(size_t))};
}

cr_rows cr_all_rows(cr_arena *arena, const caprecap_table *table)
{
    cr_rows rows = room_for(arena, table, caprecap_table_row_count(table));

    for (; rows.at != NULL && rows.count < caprecap_table_row_count(table); rows.count++) {
        rows.at[rows.count] = rows.count;
    }
    return rows;
}

cr_rows cr_one_row(cr_rows rows, size_t index)
{
    return (cr_rows){rows.arena, rows.table, 1, rows.at + index};
}

caprecap_table *cr_new_table(cr_arena *arena)
{
    return cr_copy(arena, &(caprecap_table){.arena = arena}, 1, sizeof(caprecap_table));
}

bool cr_nearly_equal(double a, double b)
{
    return a == b || fabs(a - b) <= 1e-9 * fmin(fabs(a), fabs(b)) || (isnan(a) && isnan(b));
}

double cr_rows_number(cr_rows rows, const char *column, size_t index)
{
    return index < rows.count ? cr_get_number(rows.table, column, rows.at[index]) : NAN;
}

const char *cr_rows_text(cr_rows rows, const char *column, size_t index)
{
    return index < rows.count ? cr_get_text(rows.table, column, rows.at[index]) : NULL;
}

/* Writes bytes that are the same for rows that agree in these columns. */
static void write_key(cr_text *key, cr_rows rows, size_t index, cr_list columns)
{
    key->length = 0;
    for (size_t i = 0; i < columns.count; i++) {
        const char *text = cr_rows_text(rows, columns.items[i], index);
        const double number = text != NULL ? NAN : cr_rows_number(rows, columns.items[i], index);
        cr_text_add(key, text != NULL ? "t" : isnan(number) ? "-" : "n");
        if (text != NULL) {
            cr_text_add_bytes(key, text, strlen(text) + 1);
        } else if (!isnan(number)) {
            cr_text_add_bytes(key, (const char *)&number, sizeof number);
        }
    }
    rows.arena->failed |= key->failed;
}

cr_rows cr_rows_like(cr_rows rows, cr_rows model, const char *columns)
{
    const cr_list names = cr_split(rows.arena, columns, " ");
    cr_rows kept = room_for(rows.arena, rows.table, rows.count);
    cr_text wanted = {0};
    cr_text key = {0};

    write_key(&wanted, model, 0, names);
    for (size_t i = 0; i < rows.count && kept.at != NULL; i++) {
        write_key(&key, rows, i, names);
        if (!rows.arena->failed && key.length == wanted.length &&
            memcmp(cr_text_string(&key), cr_text_string(&wanted), key.length) == 0) {
            kept.at[kept.count++] = rows.at[i];
        }
    }
    cr_text_free(&wanted);
    cr_text_free(&key);
    return kept;
}

cr_rows cr_rows_named(cr_rows rows, const char *column, const char *text)
{
    cr_rows kept = room_for(rows.arena, rows.table, rows.count);

    for (size_t i = 0; i < rows.count && kept.at != NULL; i++) {
        if (cr_same(cr_rows_text(rows, column, i), text)) {
            kept.at[kept.count++] = rows.at[i];
        }
    }
    return kept;
}

cr_parts cr_rows_split(cr_rows rows, const char *columns)
{
    cr_arena *arena = rows.arena;
    const cr_list names = cr_split(arena, columns, " ");
    size_t *part_of = cr_alloc(arena, rows.count, sizeof *part_of);
    size_t *places = cr_alloc(arena, rows.count, sizeof *places);
    cr_index seen = {.arena = arena};
    cr_text key = {0};

    for (size_t i = 0; i < rows.count && part_of != NULL; i++) {
        write_key(&key, rows, i, names);
        part_of[i] = arena->failed ? 0 : cr_index_add(&seen, cr_text_string(&key), key.length);
    }
    cr_text_free(&key);
    cr_rows *parts = cr_alloc(arena, seen.count, sizeof *parts);
    if (arena->failed || part_of == NULL || places == NULL || parts == NULL) {
        return (cr_parts){0};
    }
    for (size_t i = 0; i < rows.count; i++) {
        parts[part_of[i]].count++;
    }
    for (size_t part = 0; part < seen.count; part++) {
        const size_t count = parts[part].count;
        parts[part] = (cr_rows){.arena = arena, .table = rows.table, .at = places};
        places += count;
    }
    for (size_t i = 0; i < rows.count; i++) {
        cr_rows *part = &parts[part_of[i]];
        part->at[part->count++] = rows.at[i];
    }
    return (cr_parts){seen.count, parts};
}

const char *cr_key_columns(cr_arena *arena, const char *others, unsigned keys)
{
    cr_text columns = {0};

    cr_text_add(&columns, others);
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if ((keys >> key & 1) != 0) {
            cr_text_printf(&columns, "%s%s", columns.length > 0 ? " " : "", cr_keys[key].column);
        }
    }
    const char *kept = cr_keep_text(arena, &columns);
    return kept != NULL ? kept : "";
}

/* A state's label may be a bare number, so a word goes before it. A destination on its own is called a state, and so
 * shares that state's entry in a legend. */
static void add_state(cr_text *label, cr_rows rows, const char *column, bool follows_origin)
{
    const bool is_origin =
        cr_same(column, cr_keys[CR_STATE].column) && cr_rows_text(rows, cr_keys[CR_TO].column, 0) != NULL;

    if (follows_origin) {
        cr_text_add(label, " to");
    } else {
        cr_text_add_item(label, is_origin ? "from" : "state");
    }
    cr_text_printf(label, " %s", cr_rows_text(rows, column, 0));
}

const char *cr_rows_label(cr_rows rows, const char *columns)
{
    const cr_list names = cr_split(rows.arena, columns, " ");
    cr_text label = {0};
    bool has_state = false;

    for (size_t i = 0; i < names.count; i++) {
        const char *text = cr_rows_text(rows, names.items[i], 0);
        const double number = cr_rows_number(rows, names.items[i], 0);
        if (text != NULL &&
            (cr_same(names.items[i], cr_keys[CR_STATE].column) || cr_same(names.items[i], cr_keys[CR_TO].column))) {
            add_state(&label, rows, names.items[i], has_state);
            has_state = true;
        } else if (text != NULL) {
            cr_text_add_item(&label, text);
        } else if (!isnan(number)) {
            cr_text_add_item(&label, names.items[i]);
            cr_text_printf(&label, " %s", cr_shown(number).text);
        }
    }
    return cr_printable(rows.arena, cr_keep_text(rows.arena, &label));
}

cr_points cr_points_new(cr_arena *arena, size_t count)
{
    cr_points points = {.at = cr_alloc(arena, count, sizeof(cr_point))};

    for (; points.at != NULL && points.count < count; points.count++) {
        points.at[points.count] = (cr_point){(double)points.count + 1, NAN, NAN, NAN, NULL};
    }
    return points;
}

static int compare_points(const void *left, const void *right)
{
    const double a = ((const cr_point *)left)->x;
    const double b = ((const cr_point *)right)->x;

    return (a > b) - (a < b);
}

cr_points cr_rows_points(cr_rows rows, const char *x, const char *value)
{
    cr_points points = {.at = cr_alloc(rows.arena, rows.count, sizeof(cr_point))};

    for (size_t i = 0; i < rows.count && points.at != NULL; i++) {
        const double place = x == NULL ? (double)i + 1 : cr_rows_number(rows, x, i);
        if (isfinite(place)) {
            points.at[points.count++] =
                (cr_point){place, cr_rows_number(rows, value, i), cr_rows_number(rows, "lower", i),
                           cr_rows_number(rows, "upper", i), cr_rows_text(rows, "status", i)};
        }
    }
    if (points.count > 1) {
        qsort(points.at, points.count, sizeof *points.at, compare_points);
    }
    return points;
}

cr_sample cr_rows_sample(cr_rows rows, const char *column)
{
    const double *numbers = caprecap_table_numbers(rows.table, column);
    cr_sample sample = {.values = cr_doubles(rows.arena, rows.count)};

    for (size_t i = 0; i < rows.count && numbers != NULL && sample.values != NULL; i++) {
        if (isfinite(numbers[rows.at[i]])) {
            sample.values[sample.count++] = numbers[rows.at[i]];
        }
    }
    cr_sort(sample.values, sample.count);
    return sample;
}

double cr_quantile_of(cr_sample sample, double share)
{
    return cr_sample_quantile(sample.values, sample.count, share);
}
