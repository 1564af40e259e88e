/* Paths, markers and lettering in SVG, placed in pixels.
 *
 * There are no ids, classes or style sheets, so that any number of pictures can share a page. The R package replays
 * these elements on R's own devices, and has to learn any that is added. */
#ifndef CR_REPORT_PLOT_SVG_H
#define CR_REPORT_PLOT_SVG_H

#include "core/memory.h"

/* Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
#define CR_BLUE "#0072B2"
#define CR_VERMILION "#D55E00"
#define CR_GREEN "#009E73"
#define CR_PURPLE "#CC79A7"
#define CR_ORANGE "#E69F00"
#define CR_SKY "#56B4E9"
#define CR_BLACK "#000000"

#define CR_WHITE "#FFFFFF"
#define CR_GREY "#555555"

/* Shapes, as paths from their centre. */
#define CR_SHAPE_LINE "m-8 0h16"
#define CR_SHAPE_PATCH "m-6-5h12v10h-12z"

/* Their eighth colour, yellow, cannot be read on white. */
enum { CR_MOST_SERIES = 7 };

enum { CR_SMALL_TYPE = 11, CR_PLAIN_TYPE = 12, CR_LARGE_TYPE = 15 };

typedef struct cr_svg {
    cr_text text;
    cr_arena *arena;
} cr_svg;

typedef struct cr_style {
    const char *stroke; /* NULL for none, as with `fill`. */
    const char *fill;
    double width;   /* Of the stroke; 0 for one pixel. */
    double opacity; /* Of the fill; 0 for solid. */
    bool dashed;
    const char *shape; /* Of a marker. */
} cr_style;

typedef struct cr_font {
    int size;
    const char *anchor; /* "middle" or "end"; NULL for the start. */
    bool bold;
    bool muted;
    bool upwards;
} cr_font;

/* The colour and marker of a series, counted from 0. */
cr_style cr_series_style(size_t series);

/* A series' style with a smaller marker and a thinner line, for a crowded panel. */
cr_style cr_small_style(cr_style style);

/* A path is opened, given its points with the commands 'M' (move) and 'L' (line), and closed. */
void cr_svg_open_path(cr_svg *svg);
void cr_svg_point(cr_svg *svg, char command, double x, double y);
void cr_svg_close_path(cr_svg *svg, cr_style style);

void cr_svg_line(cr_svg *svg, double x1, double y1, double x2, double y2, cr_style style);
void cr_svg_box(cr_svg *svg, double x1, double y1, double x2, double y2, cr_style style);
void cr_svg_marker(cr_svg *svg, double x, double y, cr_style style);

/* `y` is the middle of the letters. Draws nothing for NULL. */
void cr_svg_text(cr_svg *svg, double x, double y, cr_font font, const char *text);

/* What is drawn between these two shows the tip under a pointer. NULL for no tip. */
void cr_svg_open_group(cr_svg *svg, const char *tip);
void cr_svg_close_group(cr_svg *svg);

/* An estimate, on the generous side, since the reader's machine chooses the typeface. 0 for NULL. */
double cr_lettering_width(cr_font font, const char *text);

/* The text, without its middle if it is wider than `room`: long labels tend to differ at one end. Never NULL. */
const char *cr_shortened(cr_arena *arena, cr_font font, const char *text, double room);

#endif
