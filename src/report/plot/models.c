/* The plot "models": the weights of a comparison, and the estimates of its models side by side. */
#include "core/words.h"
#include "report/plot/plots.h"
#include "report/rounding.h"

enum { MOST_MODELS = 20, BAR_ROW = 20 };

static void draw_weights(cr_canvas *canvas)
{
    const cr_font font = {.size = CR_SMALL_TYPE};
    cr_rows models = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "models"));

    models.count = cr_canvas_limit(canvas, models.count, MOST_MODELS, "weights");
    const char *const *names = caprecap_table_texts(models.table, "fit");
    cr_panel panel = {
        .title = "Weight of each model",
        .x = {.low = 0, .high = 1},
        .y =
            {.low = 0.5, .high = (double)models.count + 0.5, .whole = true, .names = names, .name_count = models.count},
        .height = BAR_ROW * (double)models.count + 8,
        .sideways = true,
        .aside = 170,
    };
    cr_canvas_add_panel(canvas, &panel);
    for (size_t i = 0; i < models.count; i++) {
        const double weight = cr_rows_number(models, "weight", i);
        const double y = cr_axis_pixel(&panel.y, (double)i + 1);
        const char *words = cr_format(canvas->arena, "%s (delta %s)", cr_rounded(weight, 3).text,
                                      cr_rounded(cr_rows_number(models, "delta", i), 2).text);
        cr_svg_box(panel.svg, panel.x.start, y - 6, cr_axis_pixel(&panel.x, weight), y + 6,
                   (cr_style){.fill = CR_GREY});
        cr_svg_text(panel.svg, panel.right + 10, y, font, cr_shortened(canvas->arena, font, words, panel.aside));
    }
}

/* The average first, then the models from the best down, since the last are those that may be left out. */
static const caprecap_table *estimates_in_order(const cr_canvas *canvas)
{
    const caprecap_table *averages = caprecap_result_table(canvas->result, "estimates");
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "model_estimates"));
    const cr_parts fits = cr_rows_split(all, "fit");
    const cr_rows models = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "models"));
    caprecap_table *table = cr_alloc(canvas->arena, 1, sizeof *table);

    if (table == NULL) {
        return NULL;
    }
    table->arena = canvas->arena;
    for (size_t row = 0; row < caprecap_table_row_count(averages); row++) {
        cr_table_add_row(table);
        cr_set_row(table, averages, row);
        cr_set_text(table, "fit", "average");
    }
    for (size_t rank = 0; rank <= models.count && rank <= MOST_MODELS; rank++) {
        const bool rest = rank == models.count || rank == MOST_MODELS;
        for (cr_rows *fit = fits.rows; fit < fits.rows + fits.count; fit++) {
            if (rest || cr_same(cr_rows_text(*fit, "fit", 0), cr_rows_text(models, "fit", rank))) {
                for (size_t i = 0; i < fit->count; i++) {
                    cr_table_add_row(table);
                    cr_set_row(table, fit->table, fit->at[i]);
                }
                fit->count = 0;
            }
        }
    }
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
    cr_draw_quantities(canvas, estimates_in_order(canvas));
}

const cr_plot cr_plot_models = {.name = "models", .offered = offered, .draw = draw};
