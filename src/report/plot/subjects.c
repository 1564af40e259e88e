#include "report/plot/subjects.h"

#include <math.h>

#include "core/words.h"

/* The keys along which equal estimates are kept once. */
static const cr_key foldable[] = {CR_OCCASION, CR_GROUP, CR_COHORT, CR_CLASS, CR_STATE};

static cr_parts split_by_all_but(cr_rows rows, cr_key key)
{
    return cr_rows_split(rows, cr_key_columns(rows.arena, "fit", CR_BY_ROW & ~(1U << key)));
}

static bool all_agree(cr_rows rows)
{
    static const char *const numbers[] = {"estimate", "lower", "upper"};
    bool agree = true;

    for (size_t i = 1; i < rows.count && agree; i++) {
        agree = cr_same(cr_rows_text(rows, "status", 0), cr_rows_text(rows, "status", i));
        for (size_t k = 0; k < CR_COUNT(numbers); k++) {
            agree &= cr_nearly_equal(cr_rows_number(rows, numbers[k], 0), cr_rows_number(rows, numbers[k], i));
        }
    }
    return agree;
}

/* Whether the rows of one quantity repeat the same estimates for each value of a key. */
static bool is_same_across(cr_rows rows, cr_key key)
{
    const cr_parts parts = split_by_all_but(rows, key);
    bool same = parts.count < rows.count;

    for (size_t i = 0; i < parts.count && same; i++) {
        same = all_agree(parts.rows[i]);
    }
    return same;
}

const char *cr_telling_columns(const cr_canvas *canvas, cr_rows rows, unsigned keys)
{
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "estimates"));
    const cr_rows own = cr_rows_like(all, rows, "name");

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        keys &= (keys >> key & 1) != 0 && is_same_across(own, key) ? ~(1U << key) : keys;
    }
    return cr_key_columns(canvas->arena, "", keys);
}

/* A new table with one row where there was one for each value of the key, which is left empty. */
static cr_rows without(cr_rows rows, cr_key key)
{
    const cr_parts parts = split_by_all_but(rows, key);
    caprecap_table *table = cr_new_table(rows.arena);

    for (size_t i = 0; i < parts.count; i++) {
        cr_table_add_row(table);
        cr_set_row(table, rows.table, parts.rows[i].at[0]);
        cr_set_text(table, cr_keys[key].column, NULL); /* Of these two, the one that suits the column's type counts. */
        cr_set_number(table, cr_keys[key].column, NAN);
    }
    return cr_all_rows(rows.arena, table);
}

/* Returns words for the title, such as ", the same for each occasion and group". */
static const char *fold(cr_rows *rows)
{
    const char *folded[CR_COUNT(foldable)];
    size_t count = 0;
    cr_text words = {0};

    for (size_t i = 0; i < CR_COUNT(foldable); i++) {
        if (is_same_across(*rows, foldable[i])) {
            *rows = without(*rows, foldable[i]);
            folded[count++] = cr_keys[foldable[i]].column;
        }
    }
    for (size_t i = 0; i < count; i++) {
        cr_text_printf(&words, "%s%s", i == 0 ? ", the same for each " : i + 1 < count ? ", " : " and ", folded[i]);
    }
    const char *kept = cr_keep_text(rows->arena, &words);
    return cr_rows_sample(*rows, "estimate").count > 0 ? kept : "";
}

/* Where cohorts differ only in when they started, makes one of them all, and counts its occasions from that start. */
static bool fold_by_age(cr_rows *rows)
{
    if (cr_rows_sample(*rows, "cohort").count < rows->count) {
        return false;
    }
    caprecap_table *table = cr_new_table(rows->arena);
    for (size_t i = 0; i < rows->count; i++) {
        cr_table_add_row(table);
        cr_set_row(table, rows->table, rows->at[i]);
        cr_set_number(table, "occasion", cr_rows_number(*rows, "occasion", i) - cr_rows_number(*rows, "cohort", i));
    }
    const cr_rows aged = cr_all_rows(rows->arena, table);
    const bool same = is_same_across(aged, CR_COHORT);
    *rows = same ? without(aged, CR_COHORT) : *rows;
    return same;
}

/* Unless it is a move, a destination says nothing where each state has only one, as for survival. */
static bool has_idle_target(cr_rows rows, cr_meaning meaning)
{
    const size_t states = cr_rows_split(rows, cr_keys[CR_STATE].column).count;

    return meaning.timing != CR_OVER_INTERVAL && cr_rows_text(rows, cr_keys[CR_TO].column, 0) != NULL && states > 1 &&
           states == cr_rows_split(rows, cr_key_columns(rows.arena, "", CR_BY_STATE | CR_BY_TO)).count;
}

/* Returns how many panels the quantity wants. */
static size_t add_quantity(const cr_canvas *canvas, cr_subjects *subjects, cr_rows rows, cr_meaning meaning)
{
    rows = has_idle_target(rows, meaning) ? without(rows, CR_TO) : rows;
    const char *folded = fold(&rows);
    cr_axis range = cr_axis_titled(NULL);

    for (size_t i = 0; i < rows.count; i++) {
        cr_axis_include(&range, cr_rows_number(rows, "occasion", i));
    }
    const bool over_time = range.high > range.low;
    const bool by_age = over_time && fold_by_age(&rows);
    const bool by_fit = cr_table_column(rows.table, "fit") != NULL;
    const bool by_cohort = cr_rows_split(rows, "cohort").count > 1;
    const bool by_target = cr_rows_text(rows, cr_keys[CR_TO].column, 0) != NULL;
    const bool small = over_time && !by_fit && !by_target &&
                       cr_rows_split(rows, cr_key_columns(rows.arena, "", CR_BY_LABELS)).count > CR_MOST_SERIES;
    const unsigned in_series = by_fit      ? 0
                               : by_cohort ? CR_BY_COHORT
                               : by_target ? CR_BY_TO
                               : small     ? CR_BY_LABELS & ~CR_BY_GROUP
                                           : CR_BY_LABELS;
    const char *apart = cr_key_columns(rows.arena, "", over_time ? (CR_BY_LABELS | CR_BY_COHORT) & ~in_series : 0);
    const char *series = cr_key_columns(rows.arena, by_fit ? "fit" : "", in_series);
    const cr_parts parts = cr_rows_split(rows, apart);

    for (size_t i = 0; i < parts.count && subjects->count < CR_MOST_SUBJECTS && folded != NULL; i++) {
        subjects->at[subjects->count++] = (cr_subject){
            .rows = parts.rows[i],
            .quantity = rows,
            .meaning = meaning,
            .title = small ? cr_format(rows.arena, "%s: %s", cr_rows_label(rows, "name"),
                                       cr_rows_label(parts.rows[i], apart))
                           : cr_format(rows.arena, "%s%s", cr_panel_title(canvas, parts.rows[i], apart), folded),
            .series = series,
            .over_time = over_time,
            .by_age = by_age,
            .small = small,
        };
    }
    if (over_time) {
        cr_axis_include(&subjects->occasions, range.low);
        cr_axis_include(&subjects->occasions, range.high);
        subjects->has_series |= *cr_rows_label(rows, series) != '\0';
    }
    return parts.count;
}

const cr_subjects *cr_subjects_of(cr_canvas *canvas, const caprecap_table *table)
{
    const cr_parts quantities = cr_rows_split(cr_all_rows(canvas->arena, table), "name");
    cr_subjects *subjects = cr_alloc(canvas->arena, 1, sizeof *subjects);
    size_t wanted = 0;

    if (subjects == NULL) {
        return NULL;
    }
    subjects->occasions = cr_axis_titled(NULL);
    for (int first = 1; first >= 0; first--) {
        for (size_t i = 0; i < quantities.count; i++) {
            const cr_meaning meaning = cr_meaning_of(canvas->result, cr_rows_text(quantities.rows[i], "name", 0));
            if ((meaning.priority == CR_FOREMOST) == first && meaning.priority != CR_RESTATED) {
                wanted += add_quantity(canvas, subjects, quantities.rows[i], meaning);
            }
        }
    }
    cr_canvas_limit(canvas, wanted, CR_MOST_SUBJECTS, "panels");
    return subjects;
}
