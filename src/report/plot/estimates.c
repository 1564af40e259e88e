/* The plot "estimates": each quantity with its limits, over the occasions or by group. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "report/plot/plots.h"
#include "report/plot/subjects.h"

enum {
    MOST_MARKERS = 130, /* In a panel of the full width. More become a curve. */
    MOST_MARKERS_ABREAST = 24,
    MOST_MARKERS_THREE_ABREAST = 12,
    MOST_LISTED = 40
};

/* Where colours stand for groups or models, what belongs to none of them has no colour. */
static cr_style plain_style(const cr_subjects *subjects)
{
    cr_style style = cr_series_style(0);

    if (subjects->has_series) {
        style.stroke = CR_GREY;
        style.fill = CR_GREY;
    }
    return style;
}

/* Brings together what several models make of the same state or move. */
static cr_rows by_state(cr_rows rows)
{
    const cr_parts parts = cr_rows_split(rows, cr_key_columns(rows.arena, "", CR_BY_LABELS));
    cr_rows sorted = {rows.arena, rows.table, 0, cr_alloc(rows.arena, rows.count, sizeof *rows.at)};

    for (size_t i = 0; i < parts.count && sorted.at != NULL; i++) {
        memcpy(sorted.at + sorted.count, parts.rows[i].at, parts.rows[i].count * sizeof *rows.at);
        sorted.count += parts.rows[i].count;
    }
    return sorted;
}

/* One row for each estimate, with its numbers beside it. A row that the legend names looks as it does there. */
static void draw_list(cr_canvas *canvas, const cr_subject *subject, cr_style style)
{
    cr_rows rows =
        cr_rows_text(subject->rows, cr_keys[CR_STATE].column, 0) != NULL ? by_state(subject->rows) : subject->rows;

    rows.count = cr_canvas_limit(canvas, rows.count, MOST_LISTED, "estimates of a quantity");
    const cr_points points = cr_rows_points(rows, NULL, "estimate");
    const char **names = cr_alloc(canvas->arena, points.count, sizeof *names);
    if (names == NULL) {
        return;
    }
    for (size_t i = 0; i < points.count; i++) {
        names[i] = cr_rows_label(cr_one_row(rows, i), cr_key_columns(canvas->arena, "fit", CR_BY_ROW));
    }
    cr_panel panel = cr_list_panel(subject->title, names, points.count);
    panel.x = cr_axis_for_estimates(canvas->arena, points, subject->meaning.scale,
                                    points.count == 1 || subject->meaning.scale == CR_PROBABILITY);
    cr_canvas_set_columns(canvas, 1);
    cr_canvas_add_panel(canvas, &panel);
    for (size_t i = 0; i < points.count; i++) {
        const char *words = cr_point_words(canvas->arena, subject->meaning.scale, points.at[i]);
        const size_t series = cr_index_find(&canvas->series, names[i], strlen(names[i]));
        cr_draw_estimate(&panel, points.at[i], series < CR_MOST_SERIES ? cr_series_style(series) : style,
                         cr_format(canvas->arena, "%s%s%s", names[i], *names[i] != '\0' ? ": " : "", words));
        cr_write_beside(&panel, i, words);
    }
}

static void draw_series(const cr_panel *panel, const cr_subject *subject, cr_rows rows, cr_style style, double shift)
{
    const cr_points points = cr_rows_points(rows, "occasion", "estimate");
    const char *label = cr_rows_label(rows, subject->series);

    for (size_t i = 0; i < points.count; i++) {
        points.at[i].x += shift;
    }
    cr_draw_line(panel, points, (cr_style){.stroke = style.stroke, .width = 0.7});
    for (size_t i = 0; i < points.count; i++) {
        cr_draw_estimate(panel, points.at[i], style,
                         cr_format(rows.arena, "%s%s%s %s: %s", label, *label != '\0' ? ", " : "",
                                   subject->by_age ? "since marking" : "occasion",
                                   cr_shown(points.at[i].x - shift).text,
                                   cr_point_words(rows.arena, subject->meaning.scale, points.at[i])));
    }
}

static double marker_count(const cr_subjects *subjects, const cr_subject *subject)
{
    return (subjects->occasions.high - subjects->occasions.low + 1) *
           fmin((double)cr_rows_split(subject->rows, subject->series).count, CR_MOST_SERIES);
}

/* The parts of a quantity share a scale. Models are set side by side for their differences, so that needs no zero. */
static cr_panel panel_over_time(const cr_canvas *canvas, const cr_subjects *subjects, const cr_subject *subject)
{
    const cr_points all = cr_rows_points(subject->quantity, "occasion", "estimate");
    cr_panel panel = {
        .title = subject->title,
        .x = cr_axis_for_occasions(canvas, subjects->occasions.low, subjects->occasions.high),
        .y = cr_axis_for_estimates(canvas->arena, all, subject->meaning.scale, !cr_same(subject->series, "fit")),
        .height = subject->small                                    ? 100
                  : subject == subjects->at && canvas->columns == 1 ? 200
                                                                    : 160,
    };

    panel.y.title = cr_unit_words(subject->meaning.scale);
    if (subject->by_age && all.count > 0) {
        panel.x = (cr_axis){.title = "Occasions since marking",
                            .low = all.at[0].x - 0.5,
                            .high = all.at[all.count - 1].x + 0.5,
                            .whole = true};
    } else if (subject->meaning.timing == CR_OVER_INTERVAL || subject->meaning.timing == CR_PER_TIME) {
        panel.x.title = "From this occasion to the next";
    }
    return panel;
}

static void draw_over_time(cr_canvas *canvas, const cr_subjects *subjects, const cr_subject *subject)
{
    const cr_parts series = cr_rows_split(subject->rows, subject->series);
    const double count = fmin((double)series.count, CR_MOST_SERIES);
    cr_panel panel = panel_over_time(canvas, subjects, subject);

    cr_canvas_add_panel(canvas, &panel);
    const double occasion_width = fabs(panel.x.end - panel.x.start) / (panel.x.high - panel.x.low);
    const double gap = fmin(0.7 / count, 9 / occasion_width);
    const bool crowded = marker_count(subjects, subject) * (double)canvas->columns > MOST_MARKERS;
    double place = -(count - 1) / 2;
    for (size_t s = 0; s < series.count; s++) {
        const cr_rows *rows = &series.rows[s];
        const char *label = cr_rows_label(*rows, subject->series);
        cr_style style = plain_style(subjects);
        if (*label != '\0' && !cr_canvas_series(canvas, label, &style)) {
            continue;
        }
        if (crowded || rows->count > MOST_MARKERS) {
            cr_draw_curve(&panel, cr_rows_points(*rows, "occasion", "estimate"), style);
        } else {
            draw_series(&panel, subject, *rows, occasion_width / count < 11 ? cr_small_style(style) : style,
                        gap * place++);
        }
    }
}

/* Panels stand two abreast where all have room for that. An odd one out is the first, and gets the full width; so does
 * the size of the population, with only one other. */
static void draw_all_over_time(cr_canvas *canvas, const cr_subjects *subjects)
{
    const cr_subject *end = subjects->at + subjects->count;
    size_t left = 0;
    bool roomy = true;

    for (const cr_subject *subject = subjects->at; subject < end; subject++) {
        if (subject->over_time && !subject->small) {
            roomy &= marker_count(subjects, subject) <= MOST_MARKERS_ABREAST;
            left++;
        }
    }
    roomy &= left != 2 || subjects->at[0].meaning.priority != CR_FOREMOST;
    for (const cr_subject *subject = subjects->at; subject < end; subject++) {
        if (subject->over_time && !subject->small) {
            if (roomy && left-- % 2 == 0) {
                cr_canvas_set_columns(canvas, 2);
            }
            draw_over_time(canvas, subjects, subject);
        }
    }
}

/* Each quantity starts a row. */
static void draw_all_small(cr_canvas *canvas, const cr_subjects *subjects)
{
    for (size_t k = 0; k < subjects->count; k++) {
        const cr_subject *subject = &subjects->at[k];
        if (subject->small && (subject == subjects->at || !cr_same(subject->meaning.name, subject[-1].meaning.name))) {
            cr_canvas_set_columns(canvas, marker_count(subjects, subject) <= MOST_MARKERS_THREE_ABREAST ? 3 : 2);
        }
        if (subject->small) {
            draw_over_time(canvas, subjects, subject);
        }
    }
}

void cr_draw_quantities(cr_canvas *canvas, const caprecap_table *table)
{
    const cr_subjects *subjects = cr_subjects_of(canvas, table);
    size_t next = 0;

    if (subjects == NULL) {
        return;
    }
    for (; next < subjects->count && !subjects->at[next].over_time; next++) {
        draw_list(canvas, &subjects->at[next], plain_style(subjects));
    }
    draw_all_small(canvas, subjects);
    cr_canvas_set_columns(canvas, 1);
    draw_all_over_time(canvas, subjects);
    for (; next < subjects->count; next++) {
        if (!subjects->at[next].over_time) {
            draw_list(canvas, &subjects->at[next], plain_style(subjects));
        }
    }
}

void cr_note_typical_animal(cr_canvas *canvas)
{
    const char *typical = caprecap_result_text(canvas->result, "estimates_at");

    if (typical != NULL) {
        cr_canvas_note(canvas, "Estimates that depend on covariates are for %s.", typical);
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
    cr_note_typical_animal(canvas);
    cr_draw_quantities(canvas, caprecap_result_table(canvas->result, plot->name));
}

const cr_plot cr_plot_estimates = {.name = "estimates", .offered = offered, .draw = draw};
