/* Puts the levels of a factor, or the groups, in the order of --levels. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/arrange.h"

/* One --levels. */
typedef struct level_order {
    const char *name;
    cr_index listed;
} level_order;

static caprecap_status read_order(cr_reader *reader, const char *text, level_order *order)
{
    const size_t length = strcspn(text, "=");
    const char *name = cr_substring(&reader->arena, text, length);
    const cr_list names = cr_split(&reader->arena, name == NULL ? "" : name, "");
    const cr_list values = cr_split(&reader->arena, text + length + (text[length] == '='), ",");

    if (names.count == 0 || reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    *order = (level_order){names.items[0], {.arena = &reader->arena}};
    for (size_t i = 0; i < values.count; i++) {
        const char *value = values.items[i];
        if (*order->name == '\0' || *value == '\0') {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--levels cannot be '%.60s'; write COL=A,B,..., as in size=small,large", text);
        }
        if (cr_index_add(&order->listed, value, strlen(value)) != i) {
            return cr_fail(&reader->error, CR_BAD_OPTION, "--levels %.60s has '%.60s' twice; give each value once",
                           order->name, value);
        }
    }
    return CAPRECAP_OK;
}

static cr_covariate *find_among(cr_covariate *covariates, size_t count, const char *name)
{
    cr_covariate *alike = NULL;

    for (size_t c = 0; c < count; c++) {
        if (cr_same(covariates[c].name, name)) {
            return &covariates[c];
        }
        alike = alike == NULL && cr_same_header(covariates[c].name, name) ? &covariates[c] : alike;
    }
    return alike;
}

/* A summary table keeps its groups, and not the column that they came from. */
static bool names_groups(const cr_reader *reader, const char *name)
{
    const caprecap_dataset *data = reader->data;
    const char *column = data->kind == CR_DATA_HISTORIES ? data->group_column
                                                         : cr_option_text(reader->options, &cr_data_option_group_by);

    return cr_same_header(name, "group") || (column != NULL && cr_same_header(name, column));
}

/* The number 7 is the level that is listed as 7, 07 or 7.0. */
static size_t place_of(const level_order *order, const char *value)
{
    size_t place = cr_index_find(&order->listed, value, strlen(value));
    double number = 0;
    double listed = 0;

    for (size_t i = 0; place == CR_NONE && i < order->listed.count && cr_parse_number(value, &number); i++) {
        place = cr_parse_number(cr_index_key(&order->listed, i), &listed) && listed == number ? i : CR_NONE;
    }
    return place;
}

static caprecap_status refuse_unlisted(cr_reader *reader, const level_order *order, cr_spot spot, const char *value)
{
    cr_nearest nearest = {.word = value};

    for (size_t i = 0; i < order->listed.count; i++) {
        cr_nearest_offer(&nearest, cr_index_key(&order->listed, i));
    }
    return cr_read_on(reader,
                      cr_refuse_at(reader, CR_UNLISTED_LEVEL, spot,
                                   "'%.60s' is not among the values of --levels %.60s; %sadd it there, or correct it",
                                   value, order->name, cr_nearest_hint(&nearest).text));
}

/* Turns the marks of the places in use into their numbers among those, and warns of the others. */
static size_t close_ranks(cr_reader *reader, const level_order *order, size_t *rank)
{
    size_t used = 0;
    size_t unused = CR_NONE;

    for (size_t i = 0; i < order->listed.count; i++) {
        unused = unused == CR_NONE && rank[i] == 0 ? i : unused;
        rank[i] = rank[i] == 0 ? CR_NONE : used++;
    }
    if (unused != CR_NONE) {
        cr_warn_about(&reader->warnings, CR_UNUSED_LEVEL, (cr_spot){.column = order->name},
                      "--levels %.60s lists '%.60s'%s, which the data do not have%s", order->name,
                      cr_index_key(&order->listed, unused), used + 1 < order->listed.count ? " and others" : "",
                      unused == 0 ? ", so the reference is the first value that they do have" : "");
    }
    return used;
}

/* A column of numbers becomes a factor. `histories` is NULL for an occasion covariate. */
static caprecap_status order_covariate(cr_reader *reader, const level_order *order, cr_covariate *covariate,
                                       const cr_history *histories)
{
    cr_arena *arena = &reader->data->arena;
    size_t *rank = cr_alloc(&reader->arena, order->listed.count, sizeof *rank);
    const char **levels = cr_alloc(arena, order->listed.count, sizeof *levels);
    caprecap_status status = rank == NULL || levels == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;

    for (size_t i = 0; status == CAPRECAP_OK && i < covariate->count; i++) {
        double *value = &covariate->values[i];
        if (isnan(*value)) {
            continue;
        }
        const cr_digits number = covariate->levels == NULL ? cr_exact(*value) : (cr_digits){""};
        const char *text = covariate->levels == NULL ? number.text : covariate->levels[(size_t)*value];
        const size_t place =
            covariate->levels == NULL ? place_of(order, text) : cr_index_find(&order->listed, text, strlen(text));
        *value = place == CR_NONE ? 0 : (double)place;
        rank[(size_t)*value] = 1;
        if (place == CR_NONE) {
            const cr_spot spot = {.line = histories == NULL ? 0 : histories[i].line, .column = covariate->name};
            status = refuse_unlisted(reader, order, spot, text);
        }
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    covariate->level_count = close_ranks(reader, order, rank);
    covariate->levels = covariate->level_count == 0 ? NULL : levels;
    covariate->is_ordered = covariate->level_count > 0;
    for (size_t i = 0; i < order->listed.count; i++) {
        if (rank[i] != CR_NONE) {
            levels[rank[i]] = cr_string(arena, cr_index_key(&order->listed, i));
        }
    }
    for (size_t i = 0; i < covariate->count; i++) {
        covariate->values[i] = isnan(covariate->values[i]) ? NAN : (double)rank[(size_t)covariate->values[i]];
    }
    return arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

static caprecap_status refuse_name(cr_reader *reader, const char *name)
{
    const caprecap_dataset *data = reader->data;
    cr_nearest nearest = {.word = name};

    for (size_t c = 0; c < data->covariate_count; c++) {
        cr_nearest_offer(&nearest, data->covariates[c].name);
    }
    return cr_refuse_at(
        reader, CR_MISSING_COLUMN, (cr_spot){.column = name},
        "--levels names '%.60s', which these data do not have; %sname a covariate, or 'group' where there are groups",
        name, cr_nearest_hint(&nearest).text);
}

static caprecap_status order_groups(cr_reader *reader, const level_order *order)
{
    caprecap_dataset *data = reader->data;
    size_t *rank = cr_alloc(&reader->arena, order->listed.count, sizeof *rank);
    size_t *place = cr_alloc(&reader->arena, data->groups, sizeof *place);
    const char **names = cr_copy(&reader->arena, data->group_names, data->groups, sizeof *names);
    const cr_counts *counts =
        cr_copy(&reader->arena, data->counts, data->counts == NULL ? 0 : data->groups, sizeof *counts);
    caprecap_status status =
        rank == NULL || place == NULL || names == NULL || counts == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;

    for (size_t g = 0; status == CAPRECAP_OK && g < data->groups; g++) {
        place[g] = place_of(order, names[g]);
        if (place[g] == CR_NONE || rank[place[g]]++ > 0) {
            status = refuse_unlisted(reader, order, (cr_spot){.column = order->name, .group = names[g]}, names[g]);
        }
    }
    if (status != CAPRECAP_OK || cr_has_faults(reader)) {
        return status;
    }
    close_ranks(reader, order, rank);
    for (size_t g = 0; g < data->groups; g++) {
        data->group_names[rank[place[g]]] = names[g];
        if (data->counts != NULL) {
            data->counts[rank[place[g]]] = counts[g];
        }
    }
    for (size_t i = 0; i < data->history_count; i++) {
        data->histories[i].group = (uint16_t)rank[place[data->histories[i].group]];
    }
    data->groups_ordered = true;
    return CAPRECAP_OK;
}

static caprecap_status apply(cr_reader *reader, const level_order *order, bool to_groups)
{
    caprecap_dataset *data = reader->data;
    cr_covariate *of_animals = find_among(data->covariates, data->covariate_count, order->name);
    cr_covariate *of_occasions = find_among(data->occasion_covariates, data->occasion_covariate_count, order->name);

    if (!to_groups) {
        return of_animals != NULL     ? order_covariate(reader, order, of_animals, data->histories)
               : of_occasions != NULL ? order_covariate(reader, order, of_occasions, NULL)
                                      : CAPRECAP_OK;
    }
    if (data->group_names != NULL && names_groups(reader, order->name) &&
        (of_animals == NULL || cr_same(of_animals->name, data->group_column))) {
        return order_groups(reader, order);
    }
    return of_animals != NULL || of_occasions != NULL ? CAPRECAP_OK : refuse_name(reader, order->name);
}

static caprecap_status apply_each(cr_reader *reader, bool to_groups)
{
    caprecap_status status = CAPRECAP_OK;
    const char *text = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (text = cr_option_nth(reader->options, &cr_data_option_levels, n)) != NULL; n++) {
        level_order order = {0};
        status = read_order(reader, text, &order);
        status = status == CAPRECAP_OK ? apply(reader, &order, to_groups) : status;
    }
    return status;
}

caprecap_status cr_order_covariates(cr_reader *reader)
{
    return apply_each(reader, false);
}

caprecap_status cr_order_groups(cr_reader *reader)
{
    return apply_each(reader, true);
}
