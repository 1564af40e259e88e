#include "report/plot/marks.h"

#include <math.h>

#include "core/words.h"

#define ARROW_UP "m-3.5 0l3.5-6l3.5 6"
#define CROSS "m-3-3l6 6m0-6l-6 6"
#define RING_WITH_BAR "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0m-1 4.5l9-9"
#define BAR "m-4.5-1h9v2h-9z"
#define UPRIGHT_BAR "m-1-4.5h2v9h-2z"

enum { MARK_GAP = 7 }; /* The pixels between marks on a curve. */

/* In the legend a mark stands for all series, so it has none of their colours. */
static void explain(const cr_panel *panel, const char *label, cr_style style)
{
    style.stroke = CR_GREY;
    style.fill = style.fill == NULL || cr_same(style.fill, CR_WHITE) ? style.fill : CR_GREY;
    cr_canvas_add_key(panel->canvas, label, style);
}

static const cr_axis *value_axis(const cr_panel *panel)
{
    return panel->sideways ? &panel->x : &panel->y;
}

static void put_marker(const cr_panel *panel, double across, double along, cr_style style)
{
    cr_svg_marker(panel->svg, panel->sideways ? along : across, panel->sideways ? across : along, style);
}

void cr_draw_arrow(const cr_panel *panel, double across, double value, cr_style style)
{
    static const char *const heads[2][2] = {{"m-3.5 0l3.5 6l3.5-6", ARROW_UP},
                                            {"m0-3.5l-6 3.5l6 3.5", "m0-3.5l6 3.5l-6 3.5"}};
    const cr_axis *axis = value_axis(panel);
    const cr_style head = {.stroke = style.stroke, .width = 1.4, .shape = heads[panel->sideways][value > axis->high]};

    put_marker(panel, across, cr_axis_pixel(axis, value), head);
    if (isfinite(value)) {
        explain(panel, "goes beyond the axis", (cr_style){.width = 1.4, .shape = "m0 6v-11m0 6" ARROW_UP});
    }
}

static void put_in_lane(const cr_panel *panel, double across, cr_style style, const char *shape, const char *label)
{
    const cr_style mark = {.stroke = style.stroke, .width = 1.4, .shape = shape};

    put_marker(panel, across, panel->sideways ? panel->left + CR_LANE_WIDTH / 2.0 : panel->bottom - CR_LANE_WIDTH / 2.0,
               mark);
    explain(panel, label, mark);
}

void cr_draw_share(const cr_panel *panel, double across, double half_width, double share, cr_style style,
                   const char *label)
{
    cr_svg_box(panel->svg, across - half_width, panel->bottom, across + half_width,
               panel->bottom - fmax(share * CR_LANE_WIDTH, 2.5), (cr_style){.fill = style.stroke});
    explain(panel, label, (cr_style){.fill = CR_GREY, .shape = "m-6 5v-3h3v3zm6 0v-10h3v10z"});
}

/* The half of an interval that goes from `from` to this limit. */
static void draw_limit(const cr_panel *panel, double across, double from, double limit, cr_style style)
{
    const cr_axis *axis = value_axis(panel);
    const double start = cr_axis_pixel(axis, from);
    const double end = cr_axis_pixel(axis, limit);

    if (isnan(limit) || isnan(from)) {
        return;
    }
    style.dashed = isinf(limit);
    if (panel->sideways) {
        cr_svg_line(panel->svg, start, across, end, across, style);
    } else {
        cr_svg_line(panel->svg, across, start, across, end, style);
    }
    if (!cr_axis_holds(axis, limit)) {
        cr_draw_arrow(panel, across, limit, style);
    }
    if (isinf(limit)) {
        explain(panel, "no finite limit", (cr_style){.width = 1.4, .dashed = true, .shape = "m-9 0h18"});
    }
}

static void draw_value(const cr_panel *panel, double across, cr_point point, cr_style style)
{
    const cr_axis *axis = value_axis(panel);

    if (!isfinite(point.value)) {
        const bool confounded = cr_same(point.status, "confounded");
        put_in_lane(panel, across, style, confounded ? RING_WITH_BAR : CROSS, confounded ? "confounded" : "undefined");
        return;
    }
    if (!cr_axis_holds(axis, point.value)) {
        cr_draw_arrow(panel, across, point.value, style);
        return;
    }
    if (cr_same(point.status, "fixed")) {
        style.shape = panel->sideways ? UPRIGHT_BAR : BAR;
        explain(panel, "fixed", style);
    } else if (point.status != NULL && !cr_same(point.status, "ok")) {
        style.fill = CR_WHITE;
        explain(panel, cr_same(point.status, "boundary") ? "hollow: on a boundary" : "hollow: not to be relied on",
                (cr_style){.fill = CR_WHITE, .width = 1.4, .shape = cr_series_style(0).shape});
    } else if (point.status != NULL && isnan(point.lower) && isnan(point.upper)) {
        style.opacity = 0.35; /* A full marker without a line would look like certainty. */
        explain(panel, "pale: no limits",
                (cr_style){.fill = CR_GREY, .opacity = style.opacity, .shape = cr_series_style(0).shape});
    }
    put_marker(panel, across, cr_axis_pixel(axis, point.value), style);
}

void cr_draw_estimate(const cr_panel *panel, cr_point point, cr_style style, const char *tip)
{
    const double across = cr_axis_pixel(panel->sideways ? &panel->y : &panel->x, point.x);
    const double middle = isfinite(point.value) ? point.value : isfinite(point.lower) ? point.lower : point.upper;

    cr_svg_open_group(panel->svg, tip);
    if (isfinite(middle)) {
        draw_limit(panel, across, middle, point.lower, style);
        draw_limit(panel, across, middle, point.upper, style);
    }
    draw_value(panel, across, point, style);
    cr_svg_close_group(panel->svg);
}

/* What falls in one column of pixels. */
typedef struct pixel_column {
    double x;
    const cr_point *first; /* The least and the greatest value, in the order in which they come. */
    const cr_point *second;
    double lower;
    double upper;
} pixel_column;

/* Gathers the points from `*next` on that share a column. */
static pixel_column gather(const cr_panel *panel, cr_points points, size_t *next)
{
    const cr_point *start = &points.at[*next];
    const cr_point *least = start;
    const cr_point *greatest = start;
    pixel_column column = {.x = cr_axis_pixel(&panel->x, start->x), .lower = NAN, .upper = NAN};

    for (; *next < points.count && floor(cr_axis_pixel(&panel->x, points.at[*next].x)) == floor(column.x); ++*next) {
        const cr_point *point = &points.at[*next];
        least = point->value < least->value || isnan(least->value) ? point : least;
        greatest = point->value > greatest->value || isnan(greatest->value) ? point : greatest;
        column.lower = fmin(column.lower, point->lower);
        column.upper = fmax(column.upper, point->upper);
    }
    column.first = least < greatest ? least : greatest;
    column.second = least < greatest ? greatest : least;
    return column;
}

static cr_points within_x_axis(const cr_panel *panel, cr_points points)
{
    while (points.count > 0 && !cr_axis_holds(&panel->x, points.at[0].x)) {
        points.at++;
        points.count--;
    }
    while (points.count > 0 && !cr_axis_holds(&panel->x, points.at[points.count - 1].x)) {
        points.count--;
    }
    return points;
}

typedef struct pen_state {
    double x;
    double y; /* NaN in a gap. It may be outside the frame. */
    bool down;
} pen_state;

/* Draws as much of the way to a point as lies between the ends of the y axis. */
static void move_pen(const cr_panel *panel, pen_state *pen, const cr_point *point)
{
    const double x = cr_axis_pixel(&panel->x, point->x);
    const double y = cr_axis_free_pixel(&panel->y, point->value);
    const double top = panel->y.end - 0.01;
    const double bottom = panel->y.start + 0.01;
    const bool seen = !isnan(y) && !isnan(pen->y) && fmax(y, pen->y) >= top && fmin(y, pen->y) <= bottom;
    const double from = fmin(fmax(pen->y, top), bottom);
    const double to = fmin(fmax(y, top), bottom);

    if (seen && !pen->down) {
        cr_svg_point(panel->svg, 'M', from == pen->y ? pen->x : pen->x + (x - pen->x) * (from - pen->y) / (y - pen->y),
                     from);
    }
    if (seen) {
        cr_svg_point(panel->svg, 'L', to == y ? x : x - (x - pen->x) * (y - to) / (y - pen->y), to);
    }
    *pen = (pen_state){x, y, seen && to == y};
}

void cr_draw_line(const cr_panel *panel, cr_points points, cr_style style)
{
    pen_state pen = {.y = NAN};

    points = within_x_axis(panel, points);
    cr_svg_open_path(panel->svg);
    for (size_t next = 0; next < points.count;) {
        const pixel_column column = gather(panel, points, &next);
        move_pen(panel, &pen, column.first);
        if (column.second != column.first) {
            move_pen(panel, &pen, column.second);
        }
    }
    style.fill = NULL;
    cr_svg_close_path(panel->svg, style);
}

void cr_draw_band(const cr_panel *panel, cr_points points, cr_style style)
{
    pixel_column *run = cr_alloc(panel->svg->arena, CR_CANVAS_WIDTH, sizeof *run);

    points = within_x_axis(panel, points);
    cr_svg_open_path(panel->svg);
    for (size_t next = 0; next < points.count && run != NULL;) {
        size_t length = 0;
        while (next < points.count && length < CR_CANVAS_WIDTH) {
            run[length] = gather(panel, points, &next);
            if (isnan(run[length].lower) || isnan(run[length].upper)) {
                break;
            }
            length++;
        }
        for (size_t i = 0; i < length; i++) {
            cr_svg_point(panel->svg, i == 0 ? 'M' : 'L', run[i].x, cr_axis_pixel(&panel->y, run[i].upper));
        }
        for (size_t i = length; i-- > 0;) {
            cr_svg_point(panel->svg, 'L', run[i].x, cr_axis_pixel(&panel->y, run[i].lower));
        }
    }
    style.stroke = NULL;
    cr_svg_close_path(panel->svg, style);
}

void cr_draw_curve(const cr_panel *panel, cr_points points, cr_style style)
{
    enum { NO_VALUE, DOUBTFUL, TOO_HIGH, TOO_LOW, KINDS };
    double free_from[KINDS] = {0};

    cr_draw_band(panel, points, (cr_style){.fill = style.stroke, .opacity = 0.2});
    cr_draw_line(panel, points, style);
    for (size_t i = 0; i < points.count; i++) {
        const cr_point point = points.at[i];
        const double x = cr_axis_pixel(&panel->x, point.x);
        const double high = fmax(point.value, point.upper);
        const double low = fmin(point.value, point.lower);
        const bool applies[KINDS] = {
            [NO_VALUE] = !isfinite(point.value),
            [DOUBTFUL] = isfinite(point.value) && point.status != NULL && !cr_same(point.status, "ok"),
            [TOO_HIGH] = high > panel->y.high && !cr_axis_holds(&panel->y, high),
            [TOO_LOW] = low < panel->y.low && !cr_axis_holds(&panel->y, low),
        };
        for (size_t kind = 0; kind < KINDS; kind++) {
            if (!applies[kind] || x < free_from[kind]) {
                continue;
            }
            free_from[kind] = x + MARK_GAP;
            if (kind < TOO_HIGH) {
                draw_value(panel, x, point, style);
            } else {
                cr_draw_arrow(panel, x, kind == TOO_HIGH ? 2 * fabs(panel->y.high) + 1 : -2 * fabs(panel->y.low) - 1,
                              style);
            }
        }
    }
}

static void draw_rule(const cr_panel *panel, bool upright, double value, cr_style style, const char *label)
{
    const cr_axis *axis = upright ? &panel->x : &panel->y;
    const double at = cr_axis_pixel(axis, value);

    if (!cr_axis_holds(axis, value)) {
        return;
    }
    cr_svg_line(panel->svg, upright ? at : panel->left, upright ? panel->top : at, upright ? at : panel->right,
                upright ? panel->bottom : at, style);
    style.shape = upright ? "m0-6v12" : CR_SHAPE_LINE;
    cr_canvas_add_key(panel->canvas, label, style);
}

void cr_draw_level(const cr_panel *panel, double y, cr_style style, const char *label)
{
    draw_rule(panel, false, y, style, label);
}

void cr_draw_upright(const cr_panel *panel, double x, cr_style style, const char *label)
{
    draw_rule(panel, true, x, style, label);
}
