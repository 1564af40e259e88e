/* The plot "design": the precision that each level of effort gave, against the precision that is wanted. */
#include <math.h>

#include "core/number.h"
#include "report/effort.h"
#include "report/plot/plots.h"

enum { MOST_TRIALS = 100 };

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    (void)plot;
    return cr_has_numbers(result, "trials", "value");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const caprecap_result *result = canvas->result;
    const cr_effort *effort = cr_effort_of(result);
    const char *target = caprecap_result_text(result, "target");
    const double wanted = caprecap_result_number(result, "wanted_cv");
    cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(result, "trials"));

    (void)plot;
    canvas->title = cr_format(canvas->arena, "Precision of %s against effort", target != NULL ? target : "an estimate");
    canvas->description = "The coefficient of variation in simulated studies, give or take two Monte Carlo standard "
                          "errors. Effort is enough where it falls below the dashed line.";
    rows.count = cr_canvas_limit(canvas, rows.count, MOST_TRIALS, "trials");
    const cr_points points = cr_rows_points(rows, "value", "cv");
    const cr_points errors = cr_rows_points(rows, "value", "cv_se");
    cr_panel panel = {.x = cr_axis_titled(effort->axis), .height = 240};
    for (size_t i = 0; i < points.count && i < errors.count; i++) {
        points.at[i].lower = fmax(points.at[i].value - 2 * errors.at[i].value, isnan(errors.at[i].value) ? NAN : 0);
        points.at[i].upper = points.at[i].value + 2 * errors.at[i].value;
        cr_axis_include(&panel.x, points.at[i].x);
    }
    panel.x.whole = effort->is_whole;
    panel.y = cr_axis_for_estimates(canvas->arena, points, CR_ANY_NUMBER, true);
    panel.y.title = "Coefficient of variation";
    cr_axis_include(&panel.y, wanted);
    cr_canvas_add_panel(canvas, &panel);
    cr_draw_level(&panel, wanted, (cr_style){.stroke = CR_GREY, .dashed = true}, "wanted");
    cr_draw_upright(&panel, caprecap_result_number(result, "value"), (cr_style){.stroke = CR_VERMILION, .width = 1.2},
                    "the least effort that reaches it");
    cr_draw_line(&panel, points, (cr_style){.stroke = CR_BLUE, .width = 0.7});
    for (size_t i = 0; i < points.count; i++) {
        cr_draw_estimate(&panel, points.at[i], cr_series_style(0),
                         cr_format(canvas->arena, "at %s: %s", cr_shown(points.at[i].x).text,
                                   cr_point_words(canvas->arena, CR_ANY_NUMBER, points.at[i])));
    }
}

const cr_plot cr_plot_design = {.name = "design", .offered = offered, .draw = draw};
