/* The plot "estimates": each quantity with its limits, over the occasions or by group. */
#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "report/plot/plots.h"
#include "report/quantity.h"

enum {
    MOST_PANELS = 12,
    MOST_MARKERS = 130, /* In a panel of the full width. More become a curve. */
    MOST_MARKERS_ABREAST = 36,
    MOST_LISTED = 30,
    LIST_ROW = 20
};

/* A quantity, or the part of it that gets one panel. */
typedef struct panel_subject {
    cr_rows rows;
    const char *name;
    const char *title;
    const char *series; /* The columns that tell its series apart. */
    cr_axis occasions;  /* The range that it covers. */
} panel_subject;

typedef struct subject_list {
    panel_subject at[MOST_PANELS];
    size_t count;
    size_t wanted;
    cr_axis occasions;
} subject_list;

static bool is_over_time(const panel_subject *subject)
{
    return subject->occasions.high > subject->occasions.low;
}

static cr_axis occasions_of(cr_rows rows)
{
    cr_axis range = cr_axis_titled(NULL);

    for (size_t i = 0; i < rows.count; i++) {
        cr_axis_include(&range, cr_rows_number(rows, "occasion", i));
    }
    return range;
}

static void add_subjects(subject_list *list, cr_rows rows)
{
    const cr_axis range = occasions_of(rows);
    const bool by_fit = cr_table_column(rows.table, "fit") != NULL;
    const bool by_cohort = cr_rows_split(rows, "cohort").count > 1;
    const char *apart = !(range.high > range.low) ? "" : by_fit ? "group class cohort" : by_cohort ? "group class" : "";
    const cr_parts parts = cr_rows_split(rows, apart);

    list->wanted += parts.count;
    for (size_t i = 0; i < parts.count && list->count < MOST_PANELS; i++) {
        list->at[list->count++] = (panel_subject){
            .rows = parts.rows[i],
            .name = cr_rows_text(rows, "name", 0),
            .title = cr_panel_title(parts.rows[i], apart),
            .series = by_fit      ? "fit"
                      : by_cohort ? "cohort"
                                  : "group class",
            .occasions = range,
        };
    }
    cr_axis_include(&list->occasions, range.low);
    cr_axis_include(&list->occasions, range.high);
}

/* One row for each estimate, with its numbers beside it. */
static void draw_list(cr_canvas *canvas, const panel_subject *subject)
{
    const cr_font font = {.size = CR_SMALL_TYPE};
    cr_rows rows = subject->rows;

    rows.count = cr_canvas_limit(canvas, rows.count, MOST_LISTED, "estimates of a quantity");
    const cr_points points = cr_rows_points(rows, NULL, "estimate");
    const char **names = cr_alloc(canvas->arena, points.count, sizeof *names);
    if (names == NULL) {
        return;
    }
    cr_panel panel = {
        .title = subject->title,
        .x = cr_axis_for_estimates(canvas->arena, points, subject->name, false),
        .y =
            {.low = 0.5, .high = (double)points.count + 0.5, .whole = true, .names = names, .name_count = points.count},
        .height = LIST_ROW * (double)points.count + 8,
        .sideways = true,
        .aside = 170,
    };
    for (size_t i = 0; i < points.count; i++) {
        const cr_rows row = {rows.arena, rows.table, 1, rows.at + i};
        names[i] = cr_rows_label(row, "fit group class cohort occasion");
    }
    cr_canvas_set_columns(canvas, 1);
    cr_canvas_add_panel(canvas, &panel);
    for (size_t i = 0; i < points.count; i++) {
        const char *words = cr_point_words(canvas->arena, subject->name, points.at[i]);
        const cr_style style = {.stroke = CR_BLACK, .fill = CR_BLACK, .width = 1.4, .shape = cr_series_style(0).shape};
        cr_draw_estimate(&panel, points.at[i], style,
                         cr_format(canvas->arena, "%s%s%s", names[i], *names[i] != '\0' ? ": " : "", words));
        cr_svg_text(panel.svg, panel.right + 10, cr_axis_pixel(&panel.y, points.at[i].x), font,
                    cr_shortened(canvas->arena, font, words, panel.aside));
    }
    cr_canvas_set_columns(canvas, 1);
}

static void draw_series(const cr_panel *panel, const panel_subject *subject, cr_rows rows, cr_style style, double shift)
{
    const cr_points points = cr_rows_points(rows, "occasion", "estimate");
    const char *label = cr_rows_label(rows, subject->series);

    for (size_t i = 0; i < points.count; i++) {
        points.at[i].x += shift;
    }
    cr_draw_line(panel, points, (cr_style){.stroke = style.stroke, .width = 0.7});
    for (size_t i = 0; i < points.count; i++) {
        cr_draw_estimate(panel, points.at[i], style,
                         cr_format(rows.arena, "%s%soccasion %s: %s", label, *label != '\0' ? ", " : "",
                                   cr_shown(points.at[i].x - shift).text,
                                   cr_point_words(rows.arena, subject->name, points.at[i])));
    }
}

static double marker_count(const panel_subject *subject, const cr_axis *occasions)
{
    return (occasions->high - occasions->low + 1) *
           fmin((double)cr_rows_split(subject->rows, subject->series).count, CR_MOST_SERIES);
}

static void draw_over_time(cr_canvas *canvas, const panel_subject *subject, const cr_axis *occasions)
{
    const cr_parts series = cr_rows_split(subject->rows, subject->series);
    cr_rows shown = cr_rows_like(subject->rows, subject->rows, "");
    cr_rows kept[CR_MOST_SERIES + 1]; /* One series may have no label, and so no style of its own. */
    cr_style styles[CR_MOST_SERIES + 1];
    size_t count = 0;

    shown.count = 0;
    for (size_t s = 0; s < series.count && shown.at != NULL && count <= CR_MOST_SERIES; s++) {
        if (cr_canvas_series(canvas, cr_rows_label(series.rows[s], subject->series), &styles[count])) {
            kept[count++] = series.rows[s];
            for (size_t i = 0; i < series.rows[s].count; i++) {
                shown.at[shown.count++] = series.rows[s].at[i];
            }
        }
    }
    cr_panel panel = {
        .title = subject->title,
        .x = cr_axis_for_occasions(canvas, occasions->low, occasions->high),
        .y = cr_axis_for_estimates(canvas->arena, cr_rows_points(shown, "occasion", "estimate"), subject->name, true),
        .height = 160,
    };
    panel.y.title = cr_is_abundance(subject->name)     ? "Animals"
                    : cr_is_probability(subject->name) ? "Probability"
                                                       : "Estimate";
    if (cr_same(subject->name, "phi") || cr_same(subject->name, "B")) {
        panel.x.title = "From this occasion to the next";
    }
    cr_canvas_add_panel(canvas, &panel);

    const double occasion_width = fabs(panel.x.end - panel.x.start) / (panel.x.high - panel.x.low);
    const double gap = fmin(0.75 / fmax((double)count, 1), 9 / occasion_width);
    const bool crowded = marker_count(subject, occasions) > MOST_MARKERS;
    for (size_t s = 0; s < count; s++) {
        if (crowded || kept[s].count > MOST_MARKERS) {
            cr_draw_curve(&panel, cr_rows_points(kept[s], "occasion", "estimate"), styles[s]);
        } else {
            draw_series(&panel, subject, kept[s], styles[s], gap * ((double)s - (double)(count - 1) / 2));
        }
    }
}

/* Panels stand two abreast where all have room for that. An odd one out is the first, and gets the full width. */
static void draw_all_over_time(cr_canvas *canvas, const subject_list *list)
{
    size_t count = 0;
    bool roomy = true;

    for (const panel_subject *subject = list->at; subject < list->at + list->count; subject++) {
        if (is_over_time(subject)) {
            roomy &= marker_count(subject, &list->occasions) <= MOST_MARKERS_ABREAST;
            count++;
        }
    }
    for (const panel_subject *subject = list->at; subject < list->at + list->count; subject++) {
        if (is_over_time(subject)) {
            if (roomy && count-- % 2 == 0) {
                cr_canvas_set_columns(canvas, 2);
            }
            draw_over_time(canvas, subject, &list->occasions);
        }
    }
}

void cr_draw_quantities(cr_canvas *canvas, const caprecap_table *table)
{
    const cr_parts quantities = cr_rows_split(cr_all_rows(canvas->arena, table), "name");
    subject_list *list = cr_alloc(canvas->arena, 1, sizeof *list);

    if (list == NULL) {
        return;
    }
    list->occasions = cr_axis_titled(NULL);
    for (int first = 1; first >= 0; first--) { /* The size of the population is what most readers look for. */
        for (size_t i = 0; i < quantities.count; i++) {
            const char *name = cr_rows_text(quantities.rows[i], "name", 0);
            if (cr_same(name, "N") == first && !cr_same(name, "reciprocal_N")) {
                add_subjects(list, quantities.rows[i]);
            }
        }
    }
    cr_canvas_limit(canvas, list->wanted, MOST_PANELS, "panels");
    cr_canvas_set_columns(canvas, 1);

    size_t next = 0;
    for (; next < list->count && !is_over_time(&list->at[next]); next++) {
        draw_list(canvas, &list->at[next]);
    }
    draw_all_over_time(canvas, list);
    for (; next < list->count; next++) {
        if (!is_over_time(&list->at[next])) {
            draw_list(canvas, &list->at[next]);
        }
    }
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return caprecap_table_row_count(caprecap_result_table(result, plot->name)) > 0;
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const bool averaged = cr_same(caprecap_result_text(canvas->result, "kind"), "comparison");

    canvas->title = cr_title_with_limits(canvas, averaged ? "Estimates averaged over the models" : "Estimates");
    canvas->description = "One panel for each quantity. A marker is an estimate, and the line through it, or the band "
                          "around a curve, spans its limits.";
    cr_draw_quantities(canvas, caprecap_result_table(canvas->result, plot->name));
}

const cr_plot cr_plot_estimates = {.name = "estimates", .offered = offered, .draw = draw};
