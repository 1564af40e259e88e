/* The plot "effects": how survival or capture changes with each covariate. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "report/page.h"
#include "report/plot/plots.h"
#include "report/plot/subjects.h"

enum { MOST_PANELS = 12, MOST_PREDICTIONS = 40 };

/* The predictions at the curve's own occasion and cohort. */
static void draw_predictions(const cr_panel *panel, cr_rows predictions, cr_rows curve, cr_scale scale, cr_style style)
{
    const cr_rows own = cr_rows_like(predictions, curve, cr_key_columns(curve.arena, "", CR_BY_ROW));
    const cr_points points = cr_rows_points(own, "value", "estimate");
    const size_t count = cr_canvas_limit(panel->canvas, points.count, MOST_PREDICTIONS, "predictions");

    for (size_t i = 0; i < count; i++) {
        cr_draw_estimate(panel, points.at[i], style,
                         cr_format(own.arena, "at %s: %s", cr_shown(points.at[i].x).text,
                                   cr_point_words(own.arena, scale, points.at[i])));
    }
    if (count > 0) {
        cr_canvas_note(panel->canvas, "Markers are the predictions that were asked for.");
    }
}

static const char *name_in(cr_arena *arena, const char *setting)
{
    return cr_substring(arena, setting, strcspn(setting, "="));
}

/* A curve for mass may hold for only one sex. `varied` is a covariate's name, or settings such as "sex=male;site=a". */
static void note_other_covariates(cr_canvas *canvas, const char *varied)
{
    cr_arena *arena = canvas->arena;
    const cr_list typical =
        cr_split(arena, cr_printable(arena, caprecap_result_text(canvas->result, "estimates_at")), ";");
    const cr_list own = cr_split(arena, cr_printable(arena, varied), ";");
    cr_text others = {0};

    for (size_t i = 0; i < typical.count; i++) {
        bool is_own = *typical.items[i] == '\0';
        for (size_t k = 0; k < own.count; k++) {
            is_own |= cr_same(name_in(arena, typical.items[i]), name_in(arena, own.items[k]));
        }
        if (!is_own) {
            cr_text_add_item(&others, typical.items[i]);
        }
    }
    const char *held = cr_printable(arena, cr_keep_text(arena, &others));
    if (*held != '\0' && own.count > 0) {
        cr_canvas_note(canvas, "The effect of %s is drawn for %s.", cr_printable(arena, name_in(arena, own.items[0])),
                       held);
    }
}

/* Moves get a panel for each origin, with a series for each destination. */
static unsigned keys_of_panels(cr_rows rows)
{
    return cr_rows_text(rows, cr_keys[CR_TO].column, 0) != NULL ? CR_BY_LABELS & ~CR_BY_TO : 0;
}

/* Those of these keys by which the curves of an effect differ. They may do so although they meet at the typical animal.
 */
static unsigned telling_keys(cr_rows effect, unsigned keys)
{
    unsigned telling = 0;

    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        const cr_parts parts =
            cr_rows_split(effect, cr_key_columns(effect.arena, "value", CR_BY_LABELS & ~(1U << key)));
        bool same = parts.count < effect.count;
        for (size_t i = 0; i < parts.count && same; i++) {
            const cr_sample values = cr_rows_sample(parts.rows[i], "estimate");
            same = values.count == parts.rows[i].count &&
                   cr_nearly_equal(cr_quantile_of(values, 0), cr_quantile_of(values, 1));
        }
        telling |= same ? 0 : 1U << key;
    }
    return keys & telling;
}

static void draw_effect(cr_canvas *canvas, cr_rows rows, double height)
{
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "predictions"));
    const cr_rows predictions = cr_rows_like(all, rows, "name covariate");
    const unsigned in_series = CR_BY_LABELS & ~keys_of_panels(rows);
    const char *series_columns = cr_key_columns(canvas->arena, "", telling_keys(rows, in_series));
    const cr_parts series = cr_rows_split(rows, series_columns);
    const cr_scale scale = cr_meaning_of(canvas->result, cr_rows_text(rows, "name", 0)).scale;
    const cr_points points = cr_rows_points(rows, "value", "estimate");
    cr_panel panel = {
        .title = cr_panel_title(canvas, rows, cr_telling_columns(canvas, rows, CR_BY_ROW & ~in_series)),
        .x = cr_axis_titled(cr_rows_text(rows, "covariate", 0)),
        .y = cr_axis_for_estimates(canvas->arena, points, scale, true),
        .height = height,
    };

    panel.y.title = cr_unit_words(scale);
    for (size_t i = 0; i < points.count; i++) {
        cr_axis_include(&panel.x, points.at[i].x);
    }
    for (size_t i = 0; i < predictions.count; i++) {
        cr_axis_include(&panel.x, cr_rows_number(predictions, "value", i));
        cr_axis_include(&panel.y, cr_rows_number(predictions, "upper", i));
        panel.y.lane |= !isfinite(cr_rows_number(predictions, "estimate", i));
    }
    cr_canvas_add_panel(canvas, &panel);
    note_other_covariates(canvas, cr_rows_text(rows, "covariate", 0));
    for (int layer = 0; layer < 2; layer++) { /* No band may cover a marker. */
        for (size_t i = 0; i < series.count; i++) {
            const cr_rows curve =
                cr_rows_like(series.rows[i], series.rows[i], cr_key_columns(canvas->arena, "", CR_BY_LABELS));
            cr_style style;
            if (!cr_canvas_series(canvas, cr_rows_label(curve, series_columns), &style)) {
                continue;
            }
            if (layer == 0) {
                cr_draw_curve(&panel, cr_rows_points(curve, "value", "estimate"), style);
            } else {
                draw_predictions(&panel, predictions, curve, scale, style);
            }
        }
    }
}

/* Whether a prediction is at a level of a factor, and so has no place on a curve. */
static bool is_at_level(const caprecap_table *predictions, size_t row)
{
    return cr_get_text(predictions, "at", row) != NULL && isnan(cr_get_number(predictions, "value", row));
}

/* Draws a factor's levels as if they were groups. */
static void draw_levels(cr_canvas *canvas, cr_rows predictions)
{
    caprecap_table *table = cr_new_table(canvas->arena);

    for (size_t i = 0; i < predictions.count; i++) {
        if (is_at_level(predictions.table, predictions.at[i])) {
            cr_table_add_row(table);
            cr_set_row(table, predictions.table, predictions.at[i]);
            cr_set_text(table, "group", cr_rows_label(cr_one_row(predictions, i), "at group"));
        }
    }
    note_other_covariates(canvas, cr_get_text(table, "at", 0));
    cr_canvas_set_columns(canvas, 1);
    cr_draw_quantities(canvas, table);
}

/* Fills in as many as there is room for, and returns how many there are. */
static size_t list_panels(cr_rows rows, cr_rows panels[MOST_PANELS])
{
    const cr_parts effects = cr_rows_split(rows, "name covariate");
    size_t count = 0;

    for (size_t k = 0; k < effects.count; k++) {
        const cr_rows effect = effects.rows[k];
        const cr_parts parts =
            cr_rows_split(effect, cr_key_columns(rows.arena, "", telling_keys(effect, keys_of_panels(effect))));
        for (size_t i = 0; i < parts.count; i++, count++) {
            if (count < MOST_PANELS) {
                panels[count] = parts.rows[i];
            }
        }
    }
    return count;
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    const caprecap_table *predictions = caprecap_result_table(result, "predictions");
    bool has_levels = false;

    for (size_t row = 0; row < caprecap_table_row_count(predictions) && !has_levels; row++) {
        has_levels = is_at_level(predictions, row);
    }
    return has_levels || cr_has_numbers(result, plot->name, "value");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_rows predictions = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "predictions"));
    cr_rows panels[MOST_PANELS] = {{0}};
    const cr_parts factors = cr_rows_split(predictions, "covariate");
    const size_t count = cr_canvas_limit(canvas, list_panels(rows, panels), MOST_PANELS, "effects");

    canvas->title = cr_title_with_limits(canvas, "Effects of covariates");
    canvas->description =
        "The fitted value, with its limits, across the range of a covariate or at each of its levels.";
    cr_canvas_set_columns(canvas, count > 1 ? 2 : 1);
    for (size_t i = 0; i < count; i++) {
        draw_effect(canvas, panels[i], count > 1 ? 170 : 240);
    }
    for (size_t i = 0, shown = cr_canvas_limit(canvas, factors.count, MOST_PANELS, "factors"); i < shown; i++) {
        draw_levels(canvas, factors.rows[i]);
    }
}

const cr_plot cr_plot_effects = {.name = "effects", .offered = offered, .draw = draw};
