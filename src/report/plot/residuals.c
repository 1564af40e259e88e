/* The plot "residuals": the recaptures that were seen, against those that the model expects. */
#include <math.h>

#include "core/number.h"
#include "report/plot/plots.h"

enum { HEIGHT = 250, CELL = 4, GRID_COLUMNS = CR_CANVAS_WIDTH / CELL, GRID_ROWS = HEIGHT / CELL + 1, MOST_TIPS = 300 };

static const char *tip_of(cr_rows rows, size_t index)
{
    const cr_rows row = cr_one_row(rows, index);

    return cr_format(rows.arena, "%s: %s observed, %s expected", cr_rows_label(row, "group cohort occasion"),
                     cr_shown(cr_rows_number(row, "observed", 0)).text,
                     cr_significant(cr_rows_number(row, "expected", 0), 4).text);
}

/* Of many points, one is drawn in each cell of a grid: the others would lie under it. */
static void draw_scatter(const cr_panel *panel, cr_parts groups, const char *x_column, const char *y_column)
{
    bool *taken = cr_alloc(panel->svg->arena, (size_t)GRID_COLUMNS * GRID_ROWS, sizeof *taken);

    for (size_t g = 0; g < groups.count && taken != NULL; g++) {
        const cr_rows rows = groups.rows[g];
        const bool few = rows.table->rows <= MOST_TIPS;
        cr_style style;
        if (!cr_canvas_series(panel->canvas, cr_rows_label(rows, "group"), &style)) {
            continue;
        }
        style = few ? style : cr_small_style(style);
        style.opacity = 0.45;
        style.width = 0;
        for (size_t i = 0; i < rows.count; i++) {
            const cr_point point = {cr_rows_number(rows, x_column, i), cr_rows_number(rows, y_column, i), NAN, NAN,
                                    NULL};
            const size_t column = (size_t)(cr_axis_pixel(&panel->x, point.x) / CELL);
            const size_t row = (size_t)((cr_axis_pixel(&panel->y, point.value) - panel->top) / CELL);
            bool *cell = &taken[row * GRID_COLUMNS + column];
            if (!isfinite(point.x) || (!isfinite(point.value) && !panel->y.lane)) {
                continue;
            }
            if (few || !*cell) {
                cr_draw_estimate(panel, point, style, few ? tip_of(rows, i) : NULL);
            }
            *cell = true;
        }
        if (!few) {
            cr_canvas_note(panel->canvas, "Of points that would cover each other, one is drawn.");
        }
    }
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "expected") && cr_has_numbers(result, plot->name, "observed");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_parts groups = cr_rows_split(rows, "group");
    const cr_style guide = {.stroke = CR_GREY, .shape = CR_SHAPE_LINE};
    const cr_style bound = {.stroke = CR_GREY, .dashed = true};
    cr_axis counts = {.title = "Expected", .low = 0, .high = 1};
    cr_axis residuals = {.title = "Residual", .low = -3, .high = 3, .rounded = true};
    cr_axis occasions = cr_axis_titled(NULL);

    canvas->title = "Observed and expected recaptures";
    canvas->description =
        "Each point is the recaptures from one release at one later occasion. If the model fits, they "
        "lie near the line, and about 19 residuals in 20 are between -2 and 2.";
    for (size_t i = 0; i < rows.count; i++) {
        cr_axis_include(&counts, fmax(cr_rows_number(rows, "observed", i), cr_rows_number(rows, "expected", i)));
        cr_axis_include(&residuals, fmin(fmax(cr_rows_number(rows, "residual", i), -3), 10));
        cr_axis_include(&residuals, fmax(fmin(cr_rows_number(rows, "residual", i), 3), -10));
        cr_axis_include(&occasions, cr_rows_number(rows, "occasion", i));
        residuals.lane |= !isfinite(cr_rows_number(rows, "residual", i));
    }
    cr_panel panel = {.title = "Recaptures", .x = counts, .y = counts, .height = HEIGHT};
    panel.y.title = "Observed";
    cr_canvas_set_columns(canvas, 2);
    cr_canvas_add_panel(canvas, &panel);
    cr_svg_line(panel.svg, panel.x.start, panel.y.start, panel.x.end, panel.y.end, guide);
    cr_canvas_add_key(canvas, "observed = expected", guide);
    draw_scatter(&panel, groups, "expected", "observed");

    panel = (cr_panel){.title = "Residuals",
                       .x = cr_axis_for_occasions(canvas, occasions.low, occasions.high),
                       .y = residuals,
                       .height = HEIGHT};
    panel.x.title = "Occasion of recapture";
    cr_canvas_add_panel(canvas, &panel);
    cr_draw_level(&panel, 0, guide, NULL);
    cr_draw_level(&panel, -2, bound, NULL);
    cr_draw_level(&panel, 2, bound,
                  "residuals of \xC2\xB1"
                  "2");
    draw_scatter(&panel, groups, "occasion", "residual");
    if (cr_quantile_of(cr_rows_sample(rows, "expected"), 0.25) < 2) {
        cr_canvas_note(canvas,
                       "Many expected counts are below 2. There, a single recapture can give a large residual.");
    }
}

const cr_plot cr_plot_residuals = {.name = "residuals", .offered = offered, .draw = draw};
