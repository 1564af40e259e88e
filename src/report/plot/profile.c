/* The plot "profile": how far the likelihood falls as one quantity moves away from its estimate. */
#include <math.h>

#include "report/plot/plots.h"
#include "report/plot/subjects.h"

enum { MOST_PANELS = 15 };

/* How far down the curve is followed, in multiples of its fall at the limits. */
static const double depth = 2.5;

/* The range of the points that are within reach of the top, with a neighbour on either side. */
static cr_axis value_axis(cr_points curve, double floor, cr_meaning meaning)
{
    cr_axis axis = cr_axis_titled(meaning.name);

    for (size_t i = 0; i < curve.count; i++) {
        if (curve.at[i].value >= floor) {
            cr_axis_include(&axis, curve.at[i > 0 ? i - 1 : i].x);
            cr_axis_include(&axis, curve.at[i + 1 < curve.count ? i + 1 : i].x);
        }
    }
    axis.logarithmic = meaning.scale == CR_ANIMALS && axis.low > 0 && axis.high > 20 * axis.low;
    return axis;
}

static void draw_limits(const cr_panel *panel, cr_rows profile, double drop)
{
    const cr_rows estimates = cr_all_rows(profile.arena, caprecap_result_table(panel->canvas->result, "estimates"));
    const cr_rows row = cr_rows_like(estimates, profile, cr_key_columns(profile.arena, "name", CR_BY_ROW));
    const cr_style limit = {.stroke = CR_VERMILION, .width = 1.2};

    cr_draw_level(panel, -drop, (cr_style){.stroke = CR_GREY, .dashed = true}, "the fall that sets the limits");
    cr_draw_upright(panel, cr_rows_number(row, "estimate", 0), (cr_style){.stroke = CR_BLACK}, "estimate");
    cr_draw_upright(panel, cr_rows_number(row, "lower", 0), limit, "limits");
    cr_draw_upright(panel, cr_rows_number(row, "upper", 0), limit, "limits");
    if (isinf(cr_rows_number(row, "upper", 0))) {
        cr_svg_text(panel->svg, panel->right, panel->bottom - 12, (cr_font){.size = CR_SMALL_TYPE, .anchor = "end"},
                    "no upper limit \xE2\x86\x92");
    }
}

static void draw_profile(cr_canvas *canvas, cr_rows rows, double height)
{
    const double drop = caprecap_result_number(canvas->result, "profile_drop");
    const cr_points curve = cr_rows_points(rows, "value", "loglik");
    const double top = cr_quantile_of(cr_rows_sample(rows, "loglik"), 1);
    const double floor = -depth * (drop > 0 && isfinite(drop) ? drop : 2);
    const char *name = cr_rows_text(rows, "name", 0);
    const char *columns = cr_telling_columns(canvas, rows, CR_BY_ROW);
    const char *label = cr_rows_label(rows, columns);

    for (size_t i = 0; i < curve.count; i++) {
        curve.at[i].value -= top;
    }
    cr_panel panel = {
        .title = canvas->columns > 2 ? cr_format(canvas->arena, "%s%s%s", cr_rows_label(rows, "name"),
                                                 *label != '\0' ? ", " : "", label)
                                     : cr_panel_title(canvas, rows, columns),
        .x = value_axis(curve, floor, cr_meaning_of(canvas->result, name)),
        .y = {.title = canvas->columns > 2 ? "Log-lik. - maximum" : "Log-likelihood - maximum",
              .low = floor,
              .high = 0},
        .height = height,
    };
    if (panel.x.logarithmic) {
        panel.x.title = cr_format(canvas->arena, "%s (log scale)", name);
    }
    cr_canvas_add_panel(canvas, &panel);
    draw_limits(&panel, rows, drop);
    cr_draw_line(&panel, curve, (cr_style){.stroke = CR_BLUE, .width = 2});
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "loglik") && cr_has_numbers(result, plot->name, "value");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_parts profiles = cr_rows_split(rows, cr_key_columns(rows.arena, "name", CR_BY_ROW));
    const size_t count = cr_canvas_limit(canvas, profiles.count, MOST_PANELS, "profiles");

    canvas->title = "Profile likelihood";
    canvas->description = "How well each value explains the data, as the log-likelihood below its maximum. The limits "
                          "are where the curve crosses the dashed line; a flat curve means that the data say little.";
    cr_canvas_set_columns(canvas, count == 1 ? 1 : count <= 4 ? 2 : 3);
    for (size_t i = 0; i < count; i++) {
        draw_profile(canvas, profiles.rows[i], count == 1 ? 240 : count <= 4 ? 170 : 110);
    }
}

const cr_plot cr_plot_profile = {.name = "profile", .offered = offered, .draw = draw};
