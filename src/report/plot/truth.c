/* The plot "truth": the real numbers of animals behind a simulated dataset. */
#include <math.h>

#include "report/plot/plots.h"

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    return cr_has_numbers(result, plot->name, "N");
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    static const char *const quantities[] = {"N", "M", "B"};
    const caprecap_table *truth = caprecap_result_table(canvas->result, plot->name);
    caprecap_table table = {.arena = canvas->arena};

    canvas->title = "The simulated population";
    canvas->description = "The real numbers of animals at each occasion, which a method has to estimate.";
    for (size_t q = 0; q < CR_COUNT(quantities); q++) {
        for (size_t row = 0; row < truth->rows; row++) {
            const double value = cr_get_number(truth, quantities[q], row);
            if (isfinite(value)) {
                cr_table_add_row(&table);
                cr_set_text(&table, "name", quantities[q]);
                cr_set_integer(&table, "occasion", cr_get_number(truth, "occasion", row));
                cr_set_text(&table, "group", cr_get_text(truth, "group", row));
                cr_set_number(&table, "estimate", value);
            }
        }
    }
    cr_draw_quantities(canvas, &table);
}

const cr_plot cr_plot_truth = {.name = "truth", .offered = offered, .draw = draw};
