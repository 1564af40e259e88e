/* The plot "posterior": the posterior distribution, and the trace of the draws behind it. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "report/plot/plots.h"

enum { MOST_GROUPS = 12, MOST_TRACES = 6, MOST_CHAINS = 4, TRACE_POINTS = 300, BINS = 40, MOST_MARKERS = 20 };

static const cr_style inside = {.fill = CR_BLUE, .opacity = 0.3, .shape = CR_SHAPE_PATCH};
static const cr_style outside = {.fill = "#BBBBBB"};
static const cr_style median_style = {.stroke = CR_BLACK, .dashed = true};

static double level_of(const cr_canvas *canvas)
{
    const double level = caprecap_result_number(canvas->result, "level");
    return level > 0 && level < 1 ? level : 0.95;
}

static void explain_shading(cr_canvas *canvas)
{
    cr_canvas_add_key(canvas, cr_format(canvas->arena, "%s%% credible interval", cr_shown(100 * level_of(canvas)).text),
                      inside);
}

/* The part of the curve that can be seen, and the limits. A long tail is cut soon after the upper limit. */
static cr_axis size_axis(cr_points curve, double peak, cr_point estimate)
{
    cr_axis axis = cr_axis_titled("Population size (N)");

    for (size_t i = 0; i < curve.count; i++) {
        cr_axis_include(&axis, curve.at[i].value >= 0.004 * peak ? curve.at[i].x : NAN);
    }
    if (isfinite(estimate.upper) && estimate.upper > estimate.lower) {
        axis.high = fmin(axis.high, estimate.upper + (estimate.upper - estimate.lower));
        cr_axis_include(&axis, fmin(1.05 * estimate.upper - 0.05 * estimate.lower, curve.at[curve.count - 1].x));
        cr_axis_include(&axis, estimate.lower);
    }
    axis.whole = true;
    axis.logarithmic = axis.low > 0 && axis.high > 100 * axis.low;
    axis.title = axis.logarithmic ? "Population size (N, log scale)" : axis.title;
    return axis;
}

static void draw_exact(cr_canvas *canvas, cr_rows rows, double height)
{
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "estimates"));
    const cr_rows own = cr_rows_like(all, rows, "group");
    const cr_rows mean = cr_rows_named(own, "name", "N");
    const cr_point estimate = {.lower = cr_rows_number(mean, "lower", 0), .upper = cr_rows_number(mean, "upper", 0)};
    const cr_points curve = cr_rows_points(rows, "N", "probability");
    const double peak = cr_quantile_of(cr_rows_sample(rows, "probability"), 1);
    const char *group = cr_rows_label(rows, "group");

    if (curve.count == 0) {
        return;
    }
    cr_panel panel = {
        .title = *group != '\0' ? group : NULL,
        .x = size_axis(curve, peak, estimate),
        .y = {.title = "Probability", .low = 0, .high = peak, .rounded = true},
        .height = height,
    };
    cr_canvas_add_panel(canvas, &panel);
    for (size_t k = 0; k < curve.count; k++) {
        cr_point *point = &curve.at[k];
        point->lower = 0;
        point->upper = point->x >= estimate.lower && point->x <= estimate.upper ? point->value : NAN;
    }
    cr_draw_band(&panel, curve, inside);
    cr_draw_line(&panel, curve, (cr_style){.stroke = CR_BLUE, .width = 2});
    for (size_t i = 0, drawn = 0; i < curve.count && panel.x.high - panel.x.low <= MOST_MARKERS; i++) {
        if (cr_axis_holds(&panel.x, curve.at[i].x) && drawn++ <= MOST_MARKERS) {
            cr_svg_marker(panel.svg, cr_axis_pixel(&panel.x, curve.at[i].x), cr_axis_pixel(&panel.y, curve.at[i].value),
                          cr_series_style(0));
        }
    }
    if (!isnan(estimate.lower)) {
        explain_shading(canvas);
    }
    cr_draw_upright(&panel, cr_rows_number(mean, "estimate", 0), (cr_style){.stroke = CR_BLACK}, "mean");
    cr_draw_upright(&panel, cr_rows_number(cr_rows_named(own, "name", "N_median"), "estimate", 0), median_style,
                    "median");
    if (panel.x.logarithmic && curve.at[curve.count - 1].x > panel.x.high) {
        cr_canvas_note(canvas, "The upper tail goes on beyond the axis.");
    }
}

/* All draws, but for a tail that would flatten the rest. */
static cr_axis draw_axis(cr_canvas *canvas, cr_sample sample, const char *name)
{
    const double low = cr_quantile_of(sample, 0.025);
    const double high = cr_quantile_of(sample, 0.975);
    const cr_axis axis = {.title = name,
                          .low = fmax(cr_quantile_of(sample, 0), low - (high - low)),
                          .high = fmin(cr_quantile_of(sample, 1), high + (high - low))};

    if (axis.low > cr_quantile_of(sample, 0) || axis.high < cr_quantile_of(sample, 1)) {
        cr_canvas_note(canvas, "The most extreme draws lie beyond the axes.");
    }
    return axis;
}

static void draw_histogram(cr_canvas *canvas, cr_sample sample, cr_axis axis, const char *title)
{
    double shares[BINS + 2] = {0};
    bool whole = true;

    for (size_t i = 0; i < sample.count; i++) {
        whole &= sample.values[i] == floor(sample.values[i]);
    }
    const double range = axis.high - axis.low;
    const double width = whole ? ceil((range + 1) / BINS) : range > 0 ? range / BINS : 0.01;
    const double start = whole ? floor(axis.low) - 0.5 : axis.low;
    cr_panel panel = {.title = title, .x = axis, .y = {.title = "Share of draws", .rounded = true}, .height = 110};
    for (size_t i = 0; i < sample.count; i++) {
        const double bin = floor((sample.values[i] - start) / width);
        if (sample.values[i] <= axis.high && bin >= 0 && bin < BINS + 2) {
            shares[(size_t)bin] += 1 / (double)sample.count;
            cr_axis_include(&panel.y, shares[(size_t)bin]);
            cr_axis_include(&panel.x, whole ? start + (bin + 1) * width : NAN);
        }
    }
    cr_axis_include(&panel.x, start);
    panel.x.whole = whole;
    cr_canvas_add_panel(canvas, &panel);
    const double lower = cr_quantile_of(sample, (1 - level_of(canvas)) / 2);
    const double upper = cr_quantile_of(sample, (1 + level_of(canvas)) / 2);
    for (size_t bin = 0; bin < BINS + 2; bin++) {
        const double left = start + (double)bin * width;
        cr_style style = left + width / 2 >= lower && left + width / 2 <= upper ? inside : outside;
        style.stroke = CR_WHITE;
        style.width = 0.5;
        if (shares[bin] > 0) {
            cr_svg_box(panel.svg, cr_axis_pixel(&panel.x, left), cr_axis_pixel(&panel.y, 0),
                       cr_axis_pixel(&panel.x, left + width), cr_axis_pixel(&panel.y, shares[bin]), style);
        }
    }
    explain_shading(canvas);
    cr_draw_upright(&panel, cr_quantile_of(sample, 0.5), median_style, "median");
}

static void draw_trace(cr_canvas *canvas, cr_parts chains, const char *column, cr_axis axis)
{
    cr_panel panel = {.title = "Trace", .x = cr_axis_titled("Draw"), .y = axis, .height = 110};
    cr_points traces[MOST_CHAINS];
    const size_t count = cr_canvas_limit(canvas, chains.count, MOST_CHAINS, "chains");

    for (size_t c = 0; c < count; c++) {
        const cr_rows chain = chains.rows[c];
        const size_t stride = (chain.count + TRACE_POINTS - 1) / TRACE_POINTS;
        traces[c] = cr_points_new(canvas->arena, (chain.count + stride - 1) / stride);
        for (size_t i = 0; i < traces[c].count; i++) {
            traces[c].at[i].x = cr_rows_number(chain, "draw", i * stride);
            traces[c].at[i].value = cr_rows_number(chain, column, i * stride);
        }
        cr_axis_include(&panel.x, 0);
        cr_axis_include(&panel.x, cr_rows_number(chain, "draw", chain.count - 1));
        if (stride > 1) {
            cr_canvas_note(canvas, "The traces are thinned; the histograms count all the draws that the result holds.");
        }
    }
    panel.x.whole = true;
    cr_canvas_add_panel(canvas, &panel);
    for (size_t c = 0; c < count; c++) {
        const cr_style style = {.stroke = cr_series_style(c).stroke, .width = 0.6};
        cr_draw_line(&panel, traces[c], style);
        if (count > 1) {
            cr_canvas_add_key(canvas, cr_rows_label(chains.rows[c], "chain"),
                              (cr_style){.stroke = style.stroke, .width = 2, .shape = CR_SHAPE_LINE});
        }
    }
}

static bool is_drawn_quantity(const cr_column *column)
{
    return column->numbers != NULL && !cr_same(column->name, "chain") && !cr_same(column->name, "draw");
}

/* Whether an earlier column is of the same quantity, as "p[1]" is for "p[2]". */
static bool is_repeat(const caprecap_table *table, size_t place)
{
    const char *name = table->columns[place].name;
    return place > 0 && strncmp(table->columns[place - 1].name, name, strcspn(name, "[") + 1) == 0;
}

/* The first of each quantity goes before the second of any, and one group's before the next group's. */
static void draw_samples(cr_canvas *canvas, const caprecap_table *table)
{
    const cr_parts groups = cr_rows_split(cr_all_rows(canvas->arena, table), "group");
    size_t wanted = 0;

    cr_canvas_set_columns(canvas, 2);
    for (size_t turn = 0; turn < 2 * groups.count; turn++) {
        const cr_rows rows = groups.rows[turn < groups.count ? turn : turn - groups.count];
        for (size_t i = 0; i < table->column_count; i++) {
            const char *name = table->columns[i].name;
            if (!is_drawn_quantity(&table->columns[i]) || is_repeat(table, i) != (turn >= groups.count) ||
                wanted++ >= MOST_TRACES) {
                continue;
            }
            const cr_sample sample = cr_rows_sample(rows, name);
            const cr_axis axis = draw_axis(canvas, sample, name);
            const char *group = cr_rows_label(rows, "group");
            draw_histogram(
                canvas, sample, axis,
                cr_format(canvas->arena, "%s%s%s", cr_quantity_title(canvas, name), *group != '\0' ? ": " : "", group));
            draw_trace(canvas, cr_rows_split(rows, "chain"), name, axis);
        }
    }
    cr_canvas_limit(canvas, wanted, MOST_TRACES, "sampled quantities");
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "probability") || cr_has_numbers(result, "draws", "draw");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, plot->name));
    const cr_parts groups = cr_rows_split(rows, "group");
    const caprecap_table *draws = caprecap_result_table(canvas->result, "draws");
    const bool sampled = caprecap_table_row_count(draws) > 0;

    canvas->title = "Posterior distribution";
    canvas->description = sampled ? "How probable each value is, given the data and the prior. The traces of a sampler "
                                    "that has settled overlap, and do not drift."
                                  : "How probable each population size is, given the data and the prior.";
    if (sampled) {
        draw_samples(canvas, draws);
        return;
    }
    const size_t count = cr_canvas_limit(canvas, groups.count, MOST_GROUPS, "groups");
    cr_canvas_set_columns(canvas, count > 1 ? 2 : 1);
    for (size_t i = 0; i < count; i++) {
        draw_exact(canvas, groups.rows[i], count > 1 ? 150 : 240);
    }
}

const cr_plot cr_plot_posterior = {.name = "posterior", .offered = offered, .draw = draw};
