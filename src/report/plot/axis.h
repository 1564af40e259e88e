/* An axis: its range, its round ticks, and the pixel at which a value falls. */
#ifndef CR_REPORT_PLOT_AXIS_H
#define CR_REPORT_PLOT_AXIS_H

#include "report/plot/svg.h"

enum { CR_MOST_TICKS = 40 };

typedef struct cr_tick {
    double value;
    const char *label;
} cr_tick;

typedef struct cr_axis {
    const char *title;
    double low; /* Any two numbers will do: cr_axis_lay_out() mends a range that is empty or not finite. */
    double high;
    bool whole;       /* Ticks stand only at whole numbers. */
    bool rounded;     /* The range grows to end at ticks, where those are near. */
    bool logarithmic; /* Ignored unless the range is positive, and spans a factor of 10. */
    bool lane;        /* There is a strip before the low end, for estimates that have no value. */
    bool blank;       /* It has nothing to measure, and gets no ticks. */
    bool every_name;  /* Names are shortened to fit, where otherwise some would be skipped. */
    size_t name_count;
    const char *const *names; /* Labels for the values 1, 2, ...; or NULL. */

    double start; /* The pixels of `low` and `high`. */
    double end;
    size_t tick_count;
    cr_tick ticks[CR_MOST_TICKS];
} cr_axis;

/* An axis whose range is empty, to be widened. */
cr_axis cr_axis_titled(const char *title);

/* Widens the range to hold a value, if that is finite. */
void cr_axis_include(cr_axis *axis, double value);

/* Settles the range, and chooses as many ticks as can be read. */
void cr_axis_lay_out(cr_axis *axis, cr_arena *arena, double start, double end, bool horizontal);

/* The pixel of a value. One beyond the range falls at its end, and NaN at its start. */
double cr_axis_pixel(const cr_axis *axis, double value);

/* The same without that bound, for clipping. NaN for NaN. */
double cr_axis_free_pixel(const cr_axis *axis, double value);

bool cr_axis_holds(const cr_axis *axis, double value);

#endif
