/* The axes and words that plots of estimates share. */
#include <math.h>
#include <string.h>

#include "core/sample.h"
#include "core/words.h"
#include "report/plot/marks.h"
#include "report/rounding.h"
#include "report/sections.h"

/* How much longer than the other one side of an interval may be, and still count in full. */
static const double most_skew = 8;

/* How far the axis goes beyond the usual limits, in multiples of the range between those. */
static const double most_reach = 2;

/* Where most intervals end: upwards for `sign` 1, downwards for -1. */
static double usual_end(cr_arena *arena, cr_points points, double sign)
{
    cr_sample ends = {.values = cr_doubles(arena, points.count)};

    for (size_t i = 0; i < points.count && ends.values != NULL; i++) {
        const cr_point *point = &points.at[i];
        const double value = sign * point->value;
        const double far = sign * (sign > 0 ? point->upper : point->lower);
        const double near = sign * (sign > 0 ? point->lower : point->upper);
        const double tempered = value > near && !isnan(far) ? fmin(far, value + most_skew * (value - near)) : far;
        const double end = isfinite(tempered) ? tempered : isfinite(value) ? value : near;
        if (isfinite(end)) {
            ends.values[ends.count++] = end;
        }
    }
    cr_sort(ends.values, ends.count);
    return ends.count == 0 ? NAN : sign * ends.values[ends.count < 3 ? ends.count - 1 : (ends.count - 1) * 3 / 4];
}

cr_axis cr_axis_for_estimates(cr_arena *arena, cr_points points, cr_scale scale, bool from_zero)
{
    cr_axis axis = cr_axis_titled(NULL);

    cr_axis_include(&axis, usual_end(arena, points, -1));
    cr_axis_include(&axis, usual_end(arena, points, 1));
    axis.blank = !(axis.low <= axis.high);
    cr_axis_include(&axis, from_zero && !axis.blank ? 0 : NAN);

    const double usual = axis.high > axis.low ? axis.high - axis.low : fabs(axis.high);
    const double least = scale == CR_PROBABILITY ? fmin(0, axis.low - usual / 2) : axis.low - most_reach * usual;
    const double most = scale == CR_PROBABILITY ? fmax(1.5, axis.high + usual / 2) : axis.high + most_reach * usual;
    for (size_t i = 0; i < points.count; i++) {
        const double numbers[] = {points.at[i].value, points.at[i].lower, points.at[i].upper};
        for (size_t k = 0; k < CR_COUNT(numbers); k++) {
            cr_axis_include(&axis, numbers[k] >= least && numbers[k] <= most ? numbers[k] : NAN);
        }
        axis.lane |= !isfinite(points.at[i].value);
    }
    for (size_t i = 0; i < points.count && !axis.blank; i++) { /* Room for the dashes of a limit without end. */
        const double start = fmax(points.at[i].value, points.at[i].lower);
        cr_axis_include(&axis, isinf(points.at[i].upper) && start <= most ? start + (start - axis.low) / 4 : NAN);
    }
    if (from_zero && scale == CR_PROBABILITY && axis.high > 1.0 / 3) {
        cr_axis_include(&axis, 1);
    }
    axis.rounded = true;
    return axis;
}

cr_axis cr_axis_for_occasions(const cr_canvas *canvas, double first, double last)
{
    const caprecap_table *captures = caprecap_result_table(canvas->result, "captures");
    cr_axis axis = {.title = "Occasion", .low = first - 0.5, .high = last + 0.5, .whole = true};

    /* The first group's rows come first, one for each occasion. */
    while (cr_get_text(captures, "label", axis.name_count) != NULL &&
           cr_get_number(captures, "occasion", axis.name_count) == (double)axis.name_count + 1) {
        axis.name_count++;
    }
    axis.names = (double)axis.name_count >= last ? caprecap_table_texts(captures, "label") : NULL;
    return axis;
}

cr_panel cr_list_panel(const char *title, const char *const *names, size_t count)
{
    enum { ROW = 20, WORDS = 170 };

    return (cr_panel){
        .title = title,
        .y = {.low = 0.5, .high = (double)count + 0.5, .whole = true, .names = names, .name_count = count},
        .height = ROW * (double)count + 8,
        .sideways = true,
        .aside = WORDS,
    };
}

void cr_write_beside(const cr_panel *panel, size_t row, const char *words)
{
    const cr_font font = {.size = CR_SMALL_TYPE};

    cr_svg_text(panel->svg, panel->right + 10, cr_axis_pixel(&panel->y, (double)row + 1), font,
                cr_shortened(panel->svg->arena, font, words, panel->aside));
}

const char *cr_unit_words(cr_scale scale)
{
    return scale == CR_ANIMALS ? "Animals" : scale == CR_PROBABILITY ? "Probability" : "Estimate";
}

const char *cr_quantity_title(const cr_canvas *canvas, const char *name)
{
    cr_arena *arena = canvas->arena;
    const char *words =
        name == NULL ? NULL : cr_meaning_of(canvas->result, cr_substring(arena, name, strcspn(name, "["))).words;
    return cr_printable(arena, words == NULL ? name : cr_format(arena, "%s (%s)", cr_heading(arena, words), name));
}

const char *cr_panel_title(const cr_canvas *canvas, cr_rows rows, const char *columns)
{
    const char *quantity = cr_quantity_title(canvas, cr_rows_text(rows, "name", 0));
    const char *label = cr_rows_label(rows, columns);

    return cr_format(rows.arena, "%s%s%s", quantity, *quantity != '\0' && *label != '\0' ? ": " : "", label);
}

const char *cr_title_with_limits(const cr_canvas *canvas, const char *title)
{
    const double level = caprecap_result_number(canvas->result, "level");

    if (isnan(level) || !(cr_has_numbers(canvas->result, "estimates", "lower") ||
                          cr_has_numbers(canvas->result, "model_estimates", "lower"))) {
        return title;
    }
    return cr_format(canvas->arena, "%s, with %s%% %s limits", title, cr_shown(100 * level).text,
                     cr_same(caprecap_result_text(canvas->result, "ci"), "posterior") ? "credible" : "confidence");
}

static cr_digits number_words(cr_scale scale, double value, int decimals)
{
    if (isinf(value)) {
        return value > 0 ? (cr_digits){"\xE2\x88\x9E"} : (cr_digits){"-\xE2\x88\x9E"};
    }
    return cr_rounded_quantity(scale, value, decimals);
}

const char *cr_point_words(cr_arena *arena, cr_scale scale, cr_point point)
{
    const int decimals = cr_estimate_decimals(scale, point.value, point.upper - point.lower);
    const bool plain = point.status == NULL || cr_same(point.status, "ok");
    cr_text words = {0};

    if (!isnan(point.value)) {
        cr_text_add(&words, number_words(scale, point.value, decimals).text);
    }
    if (!plain || isnan(point.value)) {
        cr_text_add_item(&words, plain ? "undefined" : point.status);
    }
    if (!isnan(point.lower) && !isnan(point.upper)) {
        cr_text_printf(&words, " (%s to %s)", number_words(scale, point.lower, decimals).text,
                       number_words(scale, point.upper, decimals).text);
    }
    return cr_printable(arena, cr_keep_text(arena, &words));
}
