/* A picture: a title, a legend, panels with axes in rows, and notes below them.
 *
 * No call reports failure: a failed allocation marks the arena or the text, and cr_canvas_finish() passes that on. */
#ifndef CR_REPORT_PLOT_CANVAS_H
#define CR_REPORT_PLOT_CANVAS_H

#include "core/index.h"
#include "core/result.h"
#include "core/words.h"
#include "report/plot/axis.h"

enum { CR_CANVAS_WIDTH = 720, CR_MOST_KEYS = 20, CR_LANE_WIDTH = 16 };

typedef struct cr_legend_entry {
    const char *label;
    cr_style style;
} cr_legend_entry;

typedef struct cr_canvas {
    const caprecap_result *result;
    cr_arena *arena;
    const char *title;
    const char *subtitle;    /* The method and its options, unless a plot changes it. */
    const char *description; /* What the picture shows, for those who cannot see it. */
    cr_svg svg;              /* The panels. */
    cr_list notes;
    size_t note_capacity;

    cr_index series;
    size_t key_count;
    cr_legend_entry keys[CR_MOST_KEYS];
    size_t columns;
    size_t column;
    double row_top;
    double row_bottom;
} cr_canvas;

/* The caller fills in the first part, and cr_canvas_add_panel() the rest. */
typedef struct cr_panel {
    const char *title;
    cr_axis x;
    cr_axis y;
    double height;
    bool sideways; /* Values run along x, and y lists names from the top down. */
    double aside;  /* Room to keep free on the right. */

    cr_canvas *canvas;
    cr_svg *svg;
    double left; /* The frame. */
    double right;
    double top;
    double bottom;
} cr_panel;

void cr_canvas_start(cr_canvas *canvas, const caprecap_result *result, cr_arena *arena);

/* Starts a new row. The panels that follow stand so many abreast. */
void cr_canvas_set_columns(cr_canvas *canvas, size_t columns);

/* Gives a panel the next place, and draws its title and axes. */
void cr_canvas_add_panel(cr_canvas *canvas, cr_panel *panel);

typedef struct cr_frame {
    double left;
    double right;
    double top;
    double bottom;
} cr_frame;

/* Gives the next place to a drawing that has no axes, and draws its title, which may be NULL. */
cr_frame cr_canvas_add_frame(cr_canvas *canvas, const char *title, double height);

/* Adds an entry to the legend, unless it has one with this label, or the label is NULL. */
void cr_canvas_add_key(cr_canvas *canvas, const char *label, cr_style style);

/* Finds the style of the series with this label, the same in every panel, and lists it in the legend unless the label
 * is empty. False if the styles have run out: the series is then to be left out, and a note will say so. */
bool cr_canvas_series(cr_canvas *canvas, const char *label, cr_style *style);

/* The smaller of `count` and `most`, with a note if that leaves out some of these things, such as "groups". */
size_t cr_canvas_limit(cr_canvas *canvas, size_t count, size_t most, const char *things);

/* Adds the <svg> element to `out`, and frees what the arena does not hold. */
void cr_canvas_finish(cr_canvas *canvas, cr_text *out);

/* Adds a whole sentence below the picture, unless it is there. */
void cr_canvas_note(cr_canvas *canvas, const char *format, ...) CR_PRINTF(2, 3);

#endif
