/* The plot "effects": how survival or capture changes with each numeric covariate. */
#include <math.h>

#include "core/number.h"
#include "report/plot/plots.h"
#include "report/quantity.h"

enum { MOST_PANELS = 8, MOST_PREDICTIONS = 40 };

static const char series_columns[] = "group class cohort occasion";

/* Those of the curve's series, or else of its group: a curve may stand for all occasions. */
static void draw_predictions(const cr_panel *panel, cr_rows predictions, cr_rows curve, cr_style style)
{
    cr_rows own = cr_rows_like(predictions, curve, series_columns);

    own = own.count > 0 ? own : cr_rows_like(predictions, curve, "group");
    const cr_points points = cr_rows_points(own, "value", "estimate");
    size_t drawn = 0;
    for (size_t i = 0; i < points.count; i++) {
        const cr_point point = points.at[i];
        if (i > 0 && point.x == points.at[i - 1].x && point.value == points.at[i - 1].value) {
            continue;
        }
        if (drawn++ < MOST_PREDICTIONS) {
            cr_draw_estimate(panel, point, style,
                             cr_format(own.arena, "at %s: %s", cr_shown(point.x).text,
                                       cr_point_words(own.arena, cr_rows_text(own, "name", 0), point)));
        }
    }
    if (cr_canvas_limit(panel->canvas, drawn, MOST_PREDICTIONS, "predictions") > 0) {
        style = (cr_style){.stroke = CR_GREY, .fill = CR_GREY, .shape = cr_series_style(0).shape};
        cr_canvas_add_key(panel->canvas, "markers: predictions", style);
    }
}

static void draw_effect(cr_canvas *canvas, cr_rows rows, double height)
{
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "predictions"));
    const cr_rows predictions = cr_rows_like(all, rows, "name covariate");
    const cr_parts series = cr_rows_split(rows, series_columns);
    const char *name = cr_rows_text(rows, "name", 0);
    const cr_points points = cr_rows_points(rows, "value", "estimate");
    cr_panel panel = {
        .title = cr_panel_title(rows, ""),
        .x = cr_axis_titled(cr_rows_text(rows, "covariate", 0)),
        .y = cr_axis_for_estimates(canvas->arena, points, name, true),
        .height = height,
    };

    panel.y.title = cr_is_probability(name) ? "Probability" : "Estimate";
    for (size_t i = 0; i < points.count; i++) {
        cr_axis_include(&panel.x, points.at[i].x);
    }
    for (size_t i = 0; i < predictions.count; i++) {
        cr_axis_include(&panel.x, cr_rows_number(predictions, "value", i));
        cr_axis_include(&panel.y, cr_is_probability(name) ? cr_rows_number(predictions, "upper", i) : 0);
        panel.y.lane |= !isfinite(cr_rows_number(predictions, "estimate", i));
    }
    cr_canvas_add_panel(canvas, &panel);
    for (size_t s = 0; s < series.count; s++) {
        cr_style style;
        if (cr_canvas_series(canvas, cr_rows_label(series.rows[s], series_columns), &style)) {
            const cr_points curve = cr_rows_points(series.rows[s], "value", "estimate");
            cr_draw_curve(&panel, curve, style);
            draw_predictions(&panel, predictions, series.rows[s], style);
        }
    }
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "value");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_parts effects = cr_rows_split(rows, "name covariate");
    const size_t count = cr_canvas_limit(canvas, effects.count, MOST_PANELS, "effects");

    canvas->title = cr_title_with_limits(canvas, count == 1 ? "Effect of a covariate" : "Effects of covariates");
    canvas->description = "The fitted value across the range of a covariate, in a band that spans its limits.";
    cr_canvas_set_columns(canvas, count > 1 ? 2 : 1);
    for (size_t i = 0; i < count; i++) {
        draw_effect(canvas, effects.rows[i], count > 1 ? 170 : 240);
    }
}

const cr_plot cr_plot_effects = {.name = "effects", .offered = offered, .draw = draw};
