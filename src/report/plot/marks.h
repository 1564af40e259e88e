/* Draws numbers in a panel: estimates with their limits, lines, bands and rules. Nothing leaves the frame, and the
 * size of what is written depends on the panel's width, not on the number of points. */
#ifndef CR_REPORT_PLOT_MARKS_H
#define CR_REPORT_PLOT_MARKS_H

#include "report/plot/canvas.h"
#include "report/plot/rows.h"

/* An axis for these estimates and their limits, but for any so far out that they would flatten the rest. */
cr_axis cr_axis_for_estimates(cr_arena *arena, cr_points points, cr_scale scale, bool from_zero);

/* An axis for the occasions from `first` to `last`, with the labels that the data gave them. */
cr_axis cr_axis_for_occasions(const cr_canvas *canvas, double first, double last);

/* A sideways panel with a row for each name, and room for words beside each. The caller sets its x axis. */
cr_panel cr_list_panel(const char *title, const char *const *names, size_t count);
void cr_write_beside(const cr_panel *panel, size_t row, const char *words);

/* "Animals", "Probability" or "Estimate", for the axis of a quantity. */
const char *cr_unit_words(cr_scale scale);

/* Such as "Survival (phi)", also for a name such as "phi[2]". Never NULL. */
const char *cr_quantity_title(const cr_canvas *canvas, const char *name);

/* The same for the quantity of these rows, followed by their values in some columns. */
const char *cr_panel_title(const cr_canvas *canvas, cr_rows rows, const char *columns);

/* Such as "Estimates, with 95% limits". */
const char *cr_title_with_limits(const cr_canvas *canvas, const char *title);

/* Such as "0.56 (0.51 to 0.61)", or "undefined". */
const char *cr_point_words(cr_arena *arena, cr_scale scale, cr_point point);

/* A marker and its limits. What is fixed, on a boundary, without a value or beyond the axis gets a mark of its own,
 * which the legend explains. */
void cr_draw_estimate(const cr_panel *panel, cr_point point, cr_style style, const char *tip);

/* Through points that rise in x, with gaps where they have no value. */
void cr_draw_line(const cr_panel *panel, cr_points points, cr_style style);

/* Between their limits. */
void cr_draw_band(const cr_panel *panel, cr_points points, cr_style style);

/* A line in a pale band, for estimates too many for markers. Those that are not plain are still marked. */
void cr_draw_curve(const cr_panel *panel, cr_points points, cr_style style);

/* Each draws a line across the panel, if the axis holds the value. A label, unless NULL, goes in the legend. */
void cr_draw_level(const cr_panel *panel, double y, cr_style style, const char *label);
void cr_draw_upright(const cr_panel *panel, double x, cr_style style, const char *label);

/* An arrowhead at the end of the value axis that `value` lies beyond. `across` is a pixel on the other axis. */
void cr_draw_arrow(const cr_panel *panel, double across, double value, cr_style style);

/* A bar that fills this share of the height of the panel's lane, with its entry in the legend. */
void cr_draw_share(const cr_panel *panel, double across, double half_width, double share, cr_style style,
                   const char *label);

#endif
