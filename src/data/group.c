/* Makes groups of histories from the values of covariates. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/quote.h"
#include "core/words.h"
#include "data/arrange.h"
#include "data/read/roles.h"

/* A new group: a value within one of the groups that there were. */
typedef struct subgroup {
    double group;
    double value;
} subgroup;

static int compare_subgroups(const void *first, const void *second)
{
    const subgroup *a = first;
    const subgroup *b = second;

    return a->group != b->group ? (a->group > b->group) - (a->group < b->group)
                                : (a->value > b->value) - (a->value < b->value);
}

static subgroup subgroup_of(const caprecap_dataset *data, const cr_covariate *covariate, size_t history)
{
    return (subgroup){data->histories[history].group, covariate->values[history] + 0.0}; /* No minus zero. */
}

static const char *subgroup_name(caprecap_dataset *data, const cr_covariate *covariate, subgroup key)
{
    const cr_digits number = cr_exact(key.value);
    const char *value = covariate->levels != NULL ? covariate->levels[(size_t)key.value] : number.text;
    const char *within = cr_group_name(data, (size_t)key.group);

    return within == NULL ? cr_string(&data->arena, value) : cr_format(&data->arena, "%s.%s", within, value);
}

static caprecap_status find_subgroups(cr_reader *reader, const cr_covariate *covariate, cr_index *keys)
{
    const caprecap_dataset *data = reader->data;
    caprecap_status status = CAPRECAP_OK;

    for (size_t i = 0; status == CAPRECAP_OK && i < data->history_count; i++) {
        const subgroup key = subgroup_of(data, covariate, i);
        if (isnan(key.value)) {
            status = cr_read_on(
                reader,
                cr_refuse_at(reader, CR_MISSING_VALUE,
                             (cr_spot){.line = data->histories[i].line, .column = covariate->name},
                             "'%.60s' is missing, so this animal has no group; fill it in, or leave such rows out with "
                             "--where %s",
                             covariate->name, cr_quoted("%s!=", covariate->name).text));
        } else if (cr_index_add(keys, &key, sizeof key) == CR_NONE) {
            return CAPRECAP_ERROR_MEMORY;
        }
    }
    return status != CAPRECAP_OK ? status : cr_check_group_count(reader, keys->count, data->occasions);
}

static caprecap_status split_groups(cr_reader *reader, const cr_covariate *covariate)
{
    caprecap_dataset *data = reader->data;
    cr_index keys = {.arena = &reader->arena};

    const caprecap_status status = find_subgroups(reader, covariate, &keys);
    if (status != CAPRECAP_OK || cr_has_faults(reader)) {
        return status;
    }
    subgroup *sorted = cr_alloc(&reader->arena, keys.count, sizeof *sorted);
    uint16_t *place = cr_alloc(&reader->arena, keys.count, sizeof *place);
    const char **names = cr_alloc(&data->arena, keys.count, sizeof *names);
    if (sorted == NULL || place == NULL || names == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t g = 0; g < keys.count; g++) {
        memcpy(&sorted[g], cr_index_key(&keys, g), sizeof *sorted);
    }
    qsort(sorted, keys.count, sizeof *sorted, compare_subgroups);
    for (size_t g = 0; g < keys.count; g++) {
        place[cr_index_find(&keys, &sorted[g], sizeof *sorted)] = (uint16_t)g;
        names[g] = subgroup_name(data, covariate, sorted[g]);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const subgroup key = subgroup_of(data, covariate, i);
        data->histories[i].group = place[cr_index_find(&keys, &key, sizeof key)];
    }
    data->group_column = data->group_names == NULL ? covariate->name : NULL;
    data->group_names = names;
    data->groups = keys.count;
    return data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_group_histories(cr_reader *reader)
{
    const caprecap_dataset *data = reader->data;
    const char *text = cr_option_text(reader->options, &cr_data_option_group_by);
    cr_sheet headers = {.column_count = data->covariate_count};

    if (text == NULL || reader->is_grouped) {
        return CAPRECAP_OK;
    }
    if (data->covariate_count == 0) {
        return cr_refuse(reader, CR_MISSING_COLUMN, 0,
                         "--group-by names the column '%.60s', but these data have no covariates; for an "
                         ".inp file, name its columns with --groups or --covariates",
                         text);
    }
    headers.columns = cr_alloc(&reader->arena, data->covariate_count, sizeof *headers.columns);
    if (headers.columns == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t c = 0; c < data->covariate_count; c++) {
        headers.columns[c].name = data->covariates[c].name;
    }
    const cr_list names = cr_split(&reader->arena, text, cr_find_column(&headers, text) == CR_NONE ? "," : "");
    caprecap_status status = CAPRECAP_OK;
    for (size_t i = 0; status == CAPRECAP_OK && i < names.count; i++) {
        size_t column = 0;
        status = cr_named_column(reader, &headers, &cr_data_option_group_by, names.items[i], &column);
        if (status == CAPRECAP_OK && !cr_same(data->covariates[column].name, data->group_column)) {
            status = split_groups(reader, &data->covariates[column]);
        }
    }
    return status;
}
