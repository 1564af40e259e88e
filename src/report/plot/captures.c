/* The plot "captures": the catch of each occasion, and the accumulation curve. */
#include <math.h>

#include "core/number.h"
#include "report/plot/plots.h"

enum { MOST_GROUPS = 4, MOST_BARS = 200, MOST_BARS_ABREAST = 30 };

static const cr_style new_style = {.fill = CR_BLUE, .shape = CR_SHAPE_PATCH};
static const cr_style marked_style = {.fill = CR_ORANGE, .shape = CR_SHAPE_PATCH};

/* For each occasion, summed over groups: `value` is the new animals, and `upper` all that were caught. */
static cr_points catches_of(cr_rows rows)
{
    const cr_points caught = cr_rows_points(rows, "occasion", "caught");
    const cr_points recaptured = cr_rows_points(rows, "occasion", "recaptured");
    cr_points sums = {.at = caught.at};

    for (size_t i = 0; i < caught.count && i < recaptured.count; i++) {
        const cr_point one = caught.at[i];
        if (sums.count == 0 || sums.at[sums.count - 1].x != one.x) {
            sums.at[sums.count++] = (cr_point){.x = one.x};
        }
        sums.at[sums.count - 1].upper += fmax(one.value, 0);
        sums.at[sums.count - 1].value += fmax(one.value, 0) - fmax(recaptured.at[i].value, 0);
    }
    return sums;
}

static cr_panel panel_for(const cr_canvas *canvas, cr_points points, const char *title, const char *group, double most)
{
    return (cr_panel){
        .title = cr_format(canvas->arena, "%s%s%s", title, *group != '\0' ? ": " : "", group),
        .x = cr_axis_for_occasions(canvas, points.at[0].x, points.at[points.count - 1].x),
        .y = {.title = "Animals", .low = 0, .high = most, .whole = true, .rounded = true},
        .height = 160,
    };
}

static void draw_bar(const cr_panel *panel, cr_point point)
{
    const double left = cr_axis_pixel(&panel->x, point.x - 0.38);
    const double right = cr_axis_pixel(&panel->x, point.x + 0.38);
    const double middle = cr_axis_pixel(&panel->y, point.value);

    cr_svg_open_group(panel->svg,
                      cr_format(panel->svg->arena, "occasion %s: %s new, %s recaptured", cr_shown(point.x).text,
                                cr_shown(point.value).text, cr_shown(point.upper - point.value).text));
    cr_svg_box(panel->svg, left, cr_axis_pixel(&panel->y, 0), right, middle, new_style);
    cr_svg_box(panel->svg, left, middle, right, cr_axis_pixel(&panel->y, point.upper), marked_style);
    cr_svg_close_group(panel->svg);
}

static void draw_catches(cr_canvas *canvas, cr_points catches, const char *group, double most)
{
    cr_panel panel = panel_for(canvas, catches, "Caught", group, most);

    cr_canvas_add_panel(canvas, &panel);
    if (catches.count <= MOST_BARS) {
        for (size_t i = 0; i < catches.count; i++) {
            draw_bar(&panel, catches.at[i]);
        }
        return;
    }
    cr_draw_band(&panel, catches, marked_style);
    for (size_t i = 0; i < catches.count; i++) {
        catches.at[i].upper = catches.at[i].value;
    }
    cr_draw_band(&panel, catches, new_style);
    if ((double)catches.count > panel.right - panel.left) {
        cr_canvas_note(canvas, "Where occasions are too close to tell apart, the largest catch is drawn.");
    }
}

static void draw_accumulation(cr_canvas *canvas, cr_points catches, const char *group, double most)
{
    const cr_points totals = cr_points_new(canvas->arena, catches.count);

    if (totals.count == 0) {
        return;
    }
    for (size_t i = 0; i < totals.count; i++) {
        totals.at[i].x = catches.at[i].x;
        totals.at[i].value = catches.at[i].value + (i > 0 ? totals.at[i - 1].value : 0);
    }
    cr_panel panel = panel_for(canvas, totals, "New animals so far", group, most);
    cr_canvas_add_panel(canvas, &panel);
    cr_draw_line(&panel, totals, cr_series_style(0));
    for (size_t i = 0; i < totals.count && totals.count <= MOST_BARS_ABREAST; i++) {
        cr_draw_estimate(&panel, totals.at[i], cr_series_style(0),
                         cr_format(canvas->arena, "by occasion %s: %s", cr_shown(totals.at[i].x).text,
                                   cr_shown(totals.at[i].value).text));
    }
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "caught") && cr_has_numbers(result, plot->name, "occasion");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_parts groups = cr_rows_split(rows, "group");
    const bool pooled = groups.count > MOST_GROUPS;

    canvas->title = "Captures by occasion";
    canvas->subtitle = NULL;
    canvas->description =
        "The new and the recaptured animals of each occasion, and the running total of new ones. That "
        "curve levels off when few animals are left that have not been caught.";
    cr_canvas_add_key(canvas, "new", new_style);
    cr_canvas_add_key(canvas, "recaptured", marked_style);
    if (pooled) {
        cr_canvas_note(canvas, "The %zu groups are added together.", groups.count);
    }
    const size_t count = pooled ? 1 : groups.count;
    cr_points catches[MOST_GROUPS];
    double most_caught = 1; /* The groups share their scales. */
    double most_new = 1;
    for (size_t g = 0; g < count; g++) {
        double total = 0;
        catches[g] = catches_of(pooled ? rows : groups.rows[g]);
        for (size_t i = 0; i < catches[g].count; i++) {
            total += catches[g].at[i].value;
            most_caught = fmax(most_caught, catches[g].at[i].upper);
            most_new = fmax(most_new, total);
        }
    }
    for (size_t g = 0; g < count; g++) {
        const char *group = pooled ? "" : cr_rows_label(groups.rows[g], "group");
        if (catches[g].count > 0) {
            cr_canvas_set_columns(canvas, catches[g].count <= MOST_BARS_ABREAST || count > 2 ? 2 : 1);
            draw_catches(canvas, catches[g], group, most_caught);
            draw_accumulation(canvas, catches[g], group, most_new);
        }
    }
}

const cr_plot cr_plot_captures = {.name = "captures", .offered = offered, .draw = draw};
