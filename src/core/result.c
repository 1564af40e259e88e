#include "core/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "core/words.h"

caprecap_result *cr_result_new(const char *kind)
{
    caprecap_result *result = calloc(1, sizeof *result);

    if (result == NULL) {
        return NULL;
    }
    result->warnings.arena = &result->arena;
    result->info = cr_result_add_row(result, "info");
    cr_set_integer(result->info, "format_version", CR_FORMAT_VERSION);
    cr_set_text(result->info, "version", caprecap_version());
    cr_set_text(result->info, "kind", kind);
    if (result->arena.failed) {
        caprecap_result_free(result);
        return NULL;
    }
    return result;
}

static caprecap_table *find_table(const caprecap_result *result, const char *name)
{
    for (size_t i = 0; i < result->table_count; i++) {
        if (strcmp(result->tables[i]->name, name) == 0) {
            return result->tables[i];
        }
    }
    return NULL;
}

caprecap_table *cr_result_table(caprecap_result *result, const char *name)
{
    cr_arena *arena = &result->arena;
    caprecap_table *table = find_table(result, name);

    if (table != NULL) {
        return table;
    }
    table = cr_alloc(arena, 1, sizeof *table);
    name = cr_string(arena, name);
    if (table == NULL || name == NULL ||
        !cr_grow(arena, &result->tables, &result->table_capacity, result->table_count + 1, sizeof(caprecap_table *))) {
        return NULL;
    }
    *table = (caprecap_table){.arena = arena, .name = name};
    result->tables[result->table_count++] = table;
    return table;
}

caprecap_table *cr_result_add_row(caprecap_result *result, const char *name)
{
    caprecap_table *table = cr_result_table(result, name);

    cr_table_add_row(table);
    return table;
}

void cr_result_copy_table(caprecap_result *result, const caprecap_table *source)
{
    for (size_t row = 0; row < caprecap_table_row_count(source); row++) {
        cr_set_row(cr_result_add_row(result, source->name), source, row);
    }
}

void cr_result_take_title(caprecap_result *result, const caprecap_options *options)
{
    if (result != NULL && cr_option_given(options, &cr_option_title)) {
        result->arena.failed |=
            caprecap_result_set_title(result, cr_option_text(options, &cr_option_title), NULL) != CAPRECAP_OK;
    }
}

caprecap_status caprecap_result_set_title(caprecap_result *result, const char *title, caprecap_error **error)
{
    cr_text text = {0};

    if (result == NULL || title == NULL) {
        return cr_fail_null(error, __func__, result == NULL ? "result" : "title");
    }
    const bool had_failed = result->arena.failed;
    cr_text_add(&text, title);
    cr_text_make_printable(&text);
    const char *kept = cr_keep_text(&result->arena, &text);
    const cr_column *column = cr_table_declare(result->info, "report_title", CAPRECAP_TYPE_TEXT);
    result->arena.failed = had_failed;
    if (column == NULL) {
        return cr_fail_memory(error);
    }
    if (column->texts != NULL) {
        column->texts[0] = *cr_skip_blanks(kept) == '\0' ? NULL : kept;
    }
    return CAPRECAP_OK;
}

double caprecap_result_number(const caprecap_result *result, const char *field)
{
    return result == NULL ? NAN : cr_get_number(result->info, field, 0);
}

const char *caprecap_result_text(const caprecap_result *result, const char *field)
{
    return result == NULL ? NULL : cr_get_text(result->info, field, 0);
}

const caprecap_table *caprecap_result_table(const caprecap_result *result, const char *name)
{
    return result == NULL || name == NULL ? NULL : find_table(result, name);
}

const char *caprecap_result_table_name(const caprecap_result *result, size_t index)
{
    return result == NULL || index >= result->table_count ? NULL : result->tables[index]->name;
}

const char *caprecap_result_warning(const caprecap_result *result, size_t index)
{
    return result == NULL || index >= result->warnings.count ? NULL : result->warnings.items[index].text;
}

void caprecap_result_free(caprecap_result *result)
{
    if (result != NULL) {
        cr_arena_free(&result->arena);
        free(result);
    }
}
