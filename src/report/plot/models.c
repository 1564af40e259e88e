/* The plot "models": the weights of a comparison, and the estimates of its models side by side. */
#include <math.h>

#include "core/words.h"
#include "report/plot/plots.h"
#include "report/rounding.h"

enum { MOST_MODELS = 20, MOST_MODELS_OVER_TIME = 5 };

static void draw_weights(cr_canvas *canvas)
{
    cr_rows models = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "models"));

    models.count = cr_canvas_limit(canvas, models.count, MOST_MODELS, "weights");
    cr_panel panel = cr_list_panel("Weight of each model", caprecap_table_texts(models.table, "fit"), models.count);
    panel.x = (cr_axis){.low = 0, .high = 1};
    cr_canvas_add_panel(canvas, &panel);
    for (size_t i = 0; i < models.count; i++) {
        const double weight = cr_rows_number(models, "weight", i);
        const double y = cr_axis_pixel(&panel.y, (double)i + 1);
        cr_svg_box(panel.svg, panel.x.start, y - 6, cr_axis_pixel(&panel.x, weight), y + 6,
                   (cr_style){.fill = CR_GREY});
        cr_write_beside(&panel, i,
                        cr_format(canvas->arena, "%s (delta %s)", cr_rounded(weight, 3).text,
                                  cr_rounded(cr_rows_number(models, "delta", i), 2).text));
    }
}

/* The capture probabilities of models for a closed population have different meanings, so only their sizes are set side
 * by side. */
static bool is_compared(const cr_canvas *canvas, const char *name, bool closed)
{
    return cr_meaning_of(canvas->result, name).priority <= (closed ? CR_FOREMOST : CR_MAIN);
}

/* Whether the size of the population belongs to no occasion. */
static bool is_closed(const cr_canvas *canvas, cr_rows rows)
{
    const cr_parts quantities = cr_rows_split(rows, "name");

    for (size_t i = 0; i < quantities.count; i++) {
        if (is_compared(canvas, cr_rows_text(quantities.rows[i], "name", 0), true)) {
            return cr_rows_sample(quantities.rows[i], "occasion").count == 0;
        }
    }
    return false;
}

/* The first cohort stands for a model that has several, so that it can share a panel with one that has none. */
static void add_group(const cr_canvas *canvas, caprecap_table *table, cr_rows rows, const char *fit, bool closed,
                      bool over_time)
{
    const double first_cohort = cr_quantile_of(cr_rows_sample(rows, "cohort"), 0);

    for (size_t i = 0; i < rows.count; i++) {
        if (is_compared(canvas, cr_rows_text(rows, "name", i), closed) &&
            !(cr_rows_number(rows, "cohort", i) > first_cohort) &&
            (over_time || isnan(cr_rows_number(rows, "occasion", i)))) {
            cr_table_add_row(table);
            cr_set_row(table, rows.table, rows.at[i]);
            cr_set_text(table, "fit", fit);
            cr_set_number(table, "cohort", NAN);
        }
    }
}

static void add_rows(const cr_canvas *canvas, caprecap_table *table, cr_rows rows, const char *fit, bool closed,
                     bool over_time)
{
    const cr_parts groups = cr_rows_split(rows, "group");

    for (size_t i = 0; i < groups.count; i++) {
        add_group(canvas, table, groups.rows[i], fit, closed, over_time);
    }
}

/* The average first, then the models from the best down. */
static const caprecap_table *estimates_in_order(cr_canvas *canvas)
{
    const cr_rows averages = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "estimates"));
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "model_estimates"));
    const cr_rows models = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "models"));
    const bool closed = is_closed(canvas, all);
    caprecap_table *table = cr_new_table(canvas->arena);

    add_rows(canvas, table, averages, "average", closed, true);
    for (size_t rank = 0; rank < models.count && rank < MOST_MODELS; rank++) {
        const char *fit = cr_rows_text(models, "fit", rank);
        add_rows(canvas, table, cr_rows_named(all, "fit", fit), fit, closed, rank < MOST_MODELS_OVER_TIME);
    }
    if (cr_rows_sample(all, "cohort").count > 0) {
        cr_canvas_note(canvas, "What depends on age or cohort is drawn for the animals that were marked first.");
    }
    cr_canvas_limit(canvas, models.count, closed ? MOST_MODELS : MOST_MODELS_OVER_TIME, "models' estimates");
    return table;
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "weight") ||
           caprecap_table_row_count(caprecap_result_table(result, "model_estimates")) > 0;
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    canvas->title = cr_title_with_limits(canvas, "Models side by side");
    canvas->description = "What each model or estimator makes of the same data. Where they disagree by more than their "
                          "limits, the answer rests on the assumptions.";
    if (cr_has_numbers(canvas->result, plot->name, "weight")) {
        draw_weights(canvas);
    }
    cr_note_typical_animal(canvas);
    cr_draw_quantities(canvas, estimates_in_order(canvas));
}

const cr_plot cr_plot_models = {.name = "models", .offered = offered, .draw = draw};
