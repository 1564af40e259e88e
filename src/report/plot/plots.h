/* The plots. Each is a constant in a file of its own, and a line in the table of plots.c. */
#ifndef CR_REPORT_PLOT_PLOTS_H
#define CR_REPORT_PLOT_PLOTS_H

#include "report/plot/marks.h"

typedef struct cr_plot {
    const char *name;
    const char *quantity; /* For plots that differ only in what they are of; otherwise NULL. */

    /* Whether the result has what the plot needs. It allocates nothing. */
    bool (*offered)(const caprecap_result *result, const struct cr_plot *plot);
    void (*draw)(cr_canvas *canvas, const struct cr_plot *plot);
} cr_plot;

extern const cr_plot cr_plot_estimates, cr_plot_models, cr_plot_captures, cr_plot_profile, cr_plot_posterior,
    cr_plot_effects, cr_plot_residuals, cr_plot_design, cr_plot_truth, cr_plot_movement;

enum { CR_BOX_PLOT_COUNT = 10 };
extern const cr_plot cr_plot_boxes[CR_BOX_PLOT_COUNT];

/* One of the plots that a result offers, the most telling first; NULL past the last. */
const cr_plot *cr_plot_at(const caprecap_result *result, size_t index);

/* Adds the <svg> element to `out`, which is marked if memory ran out. Returns its description, kept in `arena`. */
const char *cr_plot_write(const caprecap_result *result, const cr_plot *plot, cr_text *out, cr_arena *arena);

/* Draws a table with the columns of "estimates": a panel for each quantity. If there is a column "fit", the fits are
 * set side by side. */
void cr_draw_quantities(cr_canvas *canvas, const caprecap_table *table);

/* Says which animal the estimates are for, if animals differ. */
void cr_note_typical_animal(cr_canvas *canvas);

#endif
