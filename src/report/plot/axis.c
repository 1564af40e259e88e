#include "report/plot/axis.h"

#include <math.h>

#include "core/number.h"

enum {
    ROW_GAP = 22,
    NAMED_ROW_GAP = 13,
    COLUMN_GAP = 34,
    LABEL_GAP = 10,
    LONGEST_NAME = 280,
    LONGEST_COLUMN_NAME = 90
};

static const double largest = 1e100;
static const double slack = 1e-9; /* For rounding errors, as a share of a step or of the range. */
static const cr_font tick_font = {.size = CR_SMALL_TYPE};

cr_axis cr_axis_titled(const char *title)
{
    return (cr_axis){.title = title, .low = INFINITY, .high = -INFINITY};
}

void cr_axis_include(cr_axis *axis, double value)
{
    if (isfinite(value)) {
        axis->low = fmin(axis->low, value);
        axis->high = fmax(axis->high, value);
        axis->blank = false;
    }
}

/* The least of 1, 2, 5, 10, 20, ... and 0.5, 0.2, ... that is not below a positive number. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double ratio = least / power - slack;

    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static void mend_range(cr_axis *axis)
{
    if (!(axis->low <= axis->high)) {
        axis->low = 0;
        axis->high = 1;
    }
    axis->low = fmin(fmax(axis->low, -largest), largest);
    axis->high = fmin(fmax(axis->high, -largest), largest);

    const double size = fmax(fabs(axis->low), fabs(axis->high));
    if (size < 1 / largest) {
        axis->low = 0;
        axis->high = 1;
    } else if (axis->high - axis->low < 1e-5 * size) {
        const double margin = fmax(0.1 * size, axis->whole ? 1 : 0);
        axis->low -= margin;
        axis->high += margin;
    }
    axis->logarithmic &= axis->low > 1 / largest && axis->high >= 10 * axis->low;
}

/* `size` is that of the largest tick, so that all are written alike. */
static const char *number_label(cr_arena *arena, double value, double step, double size)
{
    if (value == 0) {
        return "0";
    }
    if (size < 1e7 && size >= 1e-4) {
        return cr_string(arena, cr_decimals(value, (int)fmax(0, -floor(log10(step) + slack))).text);
    }
    const double exponent = floor(log10(fabs(value)) + slack);
    return cr_format(arena, "%se%d", cr_significant(value / pow(10, exponent), 7).text, (int)exponent);
}

static const char *name_label(const cr_axis *axis, cr_arena *arena, double value, bool horizontal)
{
    const char *name = value >= 1 && value <= (double)axis->name_count ? axis->names[(size_t)value - 1] : NULL;
    const double column =
        axis->every_name ? (axis->end - axis->start) / (axis->high - axis->low) - LABEL_GAP - 1 : LONGEST_COLUMN_NAME;

    return cr_shortened(arena, tick_font, name, horizontal ? column : LONGEST_NAME);
}

static bool ticks_are_apart(const cr_axis *axis, bool horizontal)
{
    for (size_t i = 1; i < axis->tick_count; i++) {
        const cr_tick *pair = &axis->ticks[i - 1];
        const double widths =
            cr_lettering_width(tick_font, pair[0].label) + cr_lettering_width(tick_font, pair[1].label);
        if (fabs(cr_axis_pixel(axis, pair[1].value) - cr_axis_pixel(axis, pair[0].value)) <
            (horizontal ? widths / 2 + LABEL_GAP : NAMED_ROW_GAP)) {
            return false;
        }
    }
    return true;
}

static void set_even_ticks(cr_axis *axis, cr_arena *arena, double step, bool horizontal)
{
    const double origin = axis->names != NULL ? ceil(axis->low) : 0; /* No name is rounder than the first. */
    const double first = ceil((axis->low - origin) / step - slack);
    const double count = floor((axis->high - origin) / step + slack) - first + 1;

    axis->tick_count = (size_t)fmax(0, fmin(count, CR_MOST_TICKS));
    for (size_t i = 0; i < axis->tick_count; i++) {
        const double value = origin + (first + (double)i) * step;
        axis->ticks[i] =
            (cr_tick){value, axis->names != NULL ? name_label(axis, arena, value, horizontal)
                                                 : number_label(arena, value, step, fmax(-axis->low, axis->high))};
    }
}

/* To the next tick, unless that would leave most of a step empty. */
static double rounded_up(double value, double step)
{
    const double tick = ceil(value / step - slack) * step;
    return tick - value <= 0.6 * step ? tick : value;
}

static void choose_even_ticks(cr_axis *axis, cr_arena *arena, bool horizontal)
{
    const double low = axis->low;
    const double high = axis->high;
    const bool counted = horizontal ? axis->whole && high - low <= CR_MOST_TICKS : axis->names != NULL;
    const double gap = counted ? LABEL_GAP : horizontal ? COLUMN_GAP : ROW_GAP;
    const double most = fmin(fmax(fabs(axis->end - axis->start) / gap, 2), counted      ? CR_MOST_TICKS
                                                                           : horizontal ? 12
                                                                                        : 7);
    double step = round_step(fmax((high - low) / most, axis->whole ? 1 : 0));

    for (int attempt = 0; attempt < 8; attempt++) {
        if (axis->rounded) {
            axis->low = -rounded_up(-low, step);
            axis->high = rounded_up(high, step);
        }
        set_even_ticks(axis, arena, step, horizontal);
        if (ticks_are_apart(axis, horizontal)) {
            return;
        }
        step = round_step(1.5 * step);
    }
}

/* Tries 1, 2, 5, 10, ...; then the powers of ten; then every second of those, and so on. */
static void choose_logarithmic_ticks(cr_axis *axis, cr_arena *arena, bool horizontal)
{
    static const double multiples[] = {1, 2, 5};
    const int first = (int)floor(log10(axis->low));
    const int last = (int)ceil(log10(axis->high));

    for (int stride = 0; stride <= last - first; stride++) {
        axis->tick_count = 0;
        for (int power = first; power <= last; power += stride > 0 ? stride : 1) {
            for (size_t i = 0; i < (stride > 0 ? 1 : CR_COUNT(multiples)); i++) {
                const double value = multiples[i] * pow(10, power);
                if (cr_axis_holds(axis, value) && axis->tick_count < CR_MOST_TICKS) {
                    axis->ticks[axis->tick_count++] = (cr_tick){value, number_label(arena, value, value, value)};
                }
            }
        }
        if (axis->tick_count < CR_MOST_TICKS && ticks_are_apart(axis, horizontal)) {
            return;
        }
    }
}

void cr_axis_lay_out(cr_axis *axis, cr_arena *arena, double start, double end, bool horizontal)
{
    axis->start = start;
    axis->end = end;
    mend_range(axis);
    if (!axis->blank) {
        (axis->logarithmic ? choose_logarithmic_ticks : choose_even_ticks)(axis, arena, horizontal);
    }
}

double cr_axis_free_pixel(const cr_axis *axis, double value)
{
    if (isnan(value)) {
        return NAN;
    }
    const double share = axis->logarithmic ? log(fmax(value, 0) / axis->low) / log(axis->high / axis->low)
                                           : (value - axis->low) / (axis->high - axis->low);
    return axis->start + fmin(fmax(share, -1e6), 1e6) * (axis->end - axis->start);
}

double cr_axis_pixel(const cr_axis *axis, double value)
{
    return cr_axis_free_pixel(axis, fmin(fmax(value, axis->low), axis->high));
}

bool cr_axis_holds(const cr_axis *axis, double value)
{
    const double margin = slack * (axis->logarithmic ? axis->low : axis->high - axis->low);
    return value >= axis->low - margin && value <= axis->high + margin;
}
