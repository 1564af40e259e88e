#include "report/plot/svg.h"

#include <string.h>

#include "core/number.h"
#include "report/markup.h"
#include "report/page.h"
#include "report/text_width.h"

enum { LONGEST_TIP = 2000 }; /* In pixels. */

static const struct {
    const char *colour;
    const char *shape;
    const char *small_shape;
} looks[CR_MOST_SERIES] = {
    {CR_BLUE, "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z", "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0z"},
    {CR_VERMILION, "m0-4.2l3.8 6.6h-7.6z", "m0-2.6l2.3 4h-4.6z"},
    {CR_GREEN, "m-3-3h6v6h-6z", "m-1.8-1.8h3.6v3.6h-3.6z"},
    {CR_PURPLE, "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z", "m0-2.5l2.5 2.5l-2.5 2.5l-2.5-2.5z"},
    {CR_ORANGE, "m0 4.2l3.8-6.6h-7.6z", "m0 2.6l2.3-4h-4.6z"},
    {CR_SKY, "m4.2 0l-6.6 3.8v-7.6z", "m2.6 0l-4 2.3v-4.6z"},
    {CR_BLACK, "m-4.2 0l6.6 3.8v-7.6z", "m-2.6 0l4 2.3v-4.6z"},
};

cr_style cr_series_style(size_t series)
{
    const size_t i = series % CR_MOST_SERIES;

    return (cr_style){.stroke = looks[i].colour, .fill = looks[i].colour, .width = 1.4, .shape = looks[i].shape};
}

cr_style cr_small_style(cr_style style)
{
    for (size_t i = 0; i < CR_MOST_SERIES; i++) {
        style.shape = style.shape == looks[i].shape ? looks[i].small_shape : style.shape;
    }
    style.width = 0;
    return style;
}

static cr_digits pixels(double value)
{
    cr_digits digits = cr_decimals(value, 1);
    char *end = digits.text + strlen(digits.text);

    if (end - digits.text > 2 && strcmp(end - 2, ".0") == 0) {
        end[-2] = '\0';
    }
    return digits;
}

void cr_svg_open_path(cr_svg *svg)
{
    cr_text_add(&svg->text, "<path d=\"");
}

void cr_svg_point(cr_svg *svg, char command, double x, double y)
{
    cr_text_printf(&svg->text, "%c%s %s", command, pixels(x).text, pixels(y).text);
}

void cr_svg_close_path(cr_svg *svg, cr_style style)
{
    cr_text_printf(&svg->text, "\" fill=\"%s\"", style.fill != NULL ? style.fill : "none");
    if (style.opacity > 0) {
        cr_text_printf(&svg->text, " fill-opacity=\"%s\"", cr_shown(style.opacity).text);
    }
    if (style.stroke != NULL) {
        cr_text_printf(&svg->text, " stroke=\"%s\"", style.stroke);
    }
    if (style.stroke != NULL && style.width > 0) {
        cr_text_printf(&svg->text, " stroke-width=\"%s\"", pixels(style.width).text);
    }
    cr_text_add(&svg->text, style.dashed ? " stroke-dasharray=\"4 3\"/>\n" : "/>\n");
}

void cr_svg_line(cr_svg *svg, double x1, double y1, double x2, double y2, cr_style style)
{
    style.fill = NULL;
    cr_svg_open_path(svg);
    cr_svg_point(svg, 'M', x1, y1);
    cr_svg_point(svg, 'L', x2, y2);
    cr_svg_close_path(svg, style);
}

void cr_svg_box(cr_svg *svg, double x1, double y1, double x2, double y2, cr_style style)
{
    cr_svg_open_path(svg);
    cr_svg_point(svg, 'M', x1, y1);
    cr_text_printf(&svg->text, "H%sV%sH%sz", pixels(x2).text, pixels(y2).text, pixels(x1).text);
    cr_svg_close_path(svg, style);
}

void cr_svg_marker(cr_svg *svg, double x, double y, cr_style style)
{
    cr_svg_open_path(svg);
    cr_svg_point(svg, 'M', x, y);
    cr_text_add(&svg->text, style.shape);
    cr_svg_close_path(svg, style);
}

void cr_svg_text(cr_svg *svg, double x, double y, cr_font font, const char *text)
{
    const double drop = 0.35 * font.size; /* Not every viewer knows dominant-baseline. */

    if (text == NULL || *text == '\0') {
        return;
    }
    if (font.upwards) {
        cr_text_printf(&svg->text, "<text transform=\"translate(%s %s) rotate(-90)\"", pixels(x + drop).text,
                       pixels(y).text);
    } else {
        cr_text_printf(&svg->text, "<text x=\"%s\" y=\"%s\"", pixels(x).text, pixels(y + drop).text);
    }
    if (font.anchor != NULL) {
        cr_text_printf(&svg->text, " text-anchor=\"%s\"", font.anchor);
    }
    cr_text_printf(&svg->text, " font-size=\"%d\"%s%s>", font.size, font.bold ? " font-weight=\"bold\"" : "",
                   font.muted ? " fill=\"" CR_GREY "\"" : "");
    cr_add_escaped(&svg->text, svg->arena, text);
    cr_text_add(&svg->text, "</text>\n");
}

void cr_svg_open_group(cr_svg *svg, const char *tip)
{
    cr_text_add(&svg->text, "<g>");
    if (tip != NULL) {
        cr_add_element(&svg->text, svg->arena, "title",
                       cr_shortened(svg->arena, (cr_font){.size = CR_PLAIN_TYPE}, tip, LONGEST_TIP));
    }
}

void cr_svg_close_group(cr_svg *svg)
{
    cr_text_add(&svg->text, "</g>\n");
}

/* Of the character that starts at this byte; 0 within one. */
static double character_width(cr_font font, const char *at)
{
    double ems = 0.6;

    if ((unsigned char)*at >= 0x80) {
        const size_t columns = ((unsigned char)*at & 0xC0) == 0x80 ? 0 : cr_text_width(at, cr_utf8_length(at, 4));
        ems = columns == 2 ? 1.05 : 0.7 * (double)columns;
    } else if (strchr(" !'(),-./:;I[]fijlrt|", *at) != NULL) {
        ems = 0.34;
    } else if (strchr("%@MWmw", *at) != NULL) {
        ems = 0.96;
    } else if ((*at >= 'A' && *at <= 'Z') || strchr("#&+<=>~", *at) != NULL) {
        ems = 0.74;
    }
    return ems * font.size * (font.bold ? 1.1 : 1);
}

double cr_lettering_width(cr_font font, const char *text)
{
    double width = 0;

    for (; text != NULL && *text != '\0'; text++) {
        width += character_width(font, text);
    }
    return width;
}

const char *cr_shortened(cr_arena *arena, cr_font font, const char *text, double room)
{
    enum { MOST_BYTES = 400 }; /* Accents take no room, and could go on for ever. */

    text = cr_printable(arena, text);
    const size_t length = strlen(text);
    if (length <= MOST_BYTES && cr_lettering_width(font, text) <= room) {
        return text;
    }
    size_t head = 0;
    size_t tail = length;
    for (double used = font.size; head < tail && head + length - tail < MOST_BYTES;) {
        const bool at_head = head <= length - tail;
        size_t next = at_head ? head : tail - 1;
        while (((unsigned char)text[next] & 0xC0) == 0x80) {
            next--;
        }
        used += character_width(font, text + next);
        if (used > room) {
            break;
        }
        head += at_head ? cr_utf8_length(text + head, length - head) : 0;
        tail = at_head ? tail : next;
    }
    return cr_printable(arena, cr_format(arena, "%.*s\xE2\x80\xA6%s", (int)head, text, text + tail));
}
