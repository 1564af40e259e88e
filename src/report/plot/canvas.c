#include "report/plot/canvas.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "report/markup.h"
#include "report/text_width.h"

enum {
    MARGIN = 14,
    INNER_WIDTH = CR_CANVAS_WIDTH - 2 * MARGIN,
    LINE = 17,
    PANEL_TITLE = 26,
    LEAST_LEFT = 54,
    PANEL_GAP = 14,
    INSET = 7, /* Keeps a marker at the end of an axis off the frame. */
    TICK = 4,
    KEY_WIDTH = 22,
    NOTE_CHARACTERS = 112
};

static const cr_font small = {.size = CR_SMALL_TYPE};
static const cr_style rule = {.stroke = CR_GREY};
static const cr_style grid = {.stroke = "#E6E6E6"};

void cr_canvas_start(cr_canvas *canvas, const caprecap_result *result, cr_arena *arena)
{
    *canvas = (cr_canvas){.result = result,
                          .arena = arena,
                          .subtitle = caprecap_result_text(result, "fit"),
                          .svg = {.arena = arena},
                          .series = {.arena = arena},
                          .columns = 1};
}

void cr_canvas_set_columns(cr_canvas *canvas, size_t columns)
{
    canvas->columns = columns > 0 ? columns : 1;
    canvas->column = 0;
    canvas->row_top = canvas->row_bottom;
}

static void draw_x_axis(const cr_panel *panel, double cell_left, double cell_right)
{
    const cr_font font = {.size = CR_SMALL_TYPE, .anchor = "middle"};
    const cr_font title = {.size = CR_PLAIN_TYPE, .anchor = "middle"};

    cr_text_add(&panel->svg->text, "<g data-axis=\"x\">\n");
    for (size_t i = 0; i < panel->x.tick_count; i++) {
        const cr_tick *tick = &panel->x.ticks[i];
        const double x = cr_axis_pixel(&panel->x, tick->value);
        const double half = cr_lettering_width(font, tick->label) / 2;
        if (panel->sideways) {
            cr_svg_line(panel->svg, x, panel->top, x, panel->bottom, grid);
        }
        cr_svg_line(panel->svg, x, panel->bottom, x, panel->bottom + TICK, rule);
        if (x - half >= cell_left && x + half <= cell_right + MARGIN) {
            cr_svg_text(panel->svg, x, panel->bottom + 13, font, tick->label);
        }
    }
    cr_text_add(&panel->svg->text, "</g>\n");
    cr_svg_text(panel->svg, (panel->left + panel->right) / 2, panel->bottom + 30, title,
                cr_shortened(panel->svg->arena, title, panel->x.title, panel->right - panel->left + 2 * PANEL_GAP));
}

static void draw_y_axis(const cr_panel *panel, double cell_left)
{
    const cr_font font = {.size = CR_SMALL_TYPE, .anchor = "end"};
    const cr_font title = {.size = CR_PLAIN_TYPE, .anchor = "middle", .upwards = true};

    cr_text_add(&panel->svg->text, "<g data-axis=\"y\">\n");
    for (size_t i = 0; i < panel->y.tick_count; i++) {
        const double y = cr_axis_pixel(&panel->y, panel->y.ticks[i].value);
        if (!panel->sideways) {
            cr_svg_line(panel->svg, panel->left, y, panel->right, y, grid);
            cr_svg_line(panel->svg, panel->left - TICK, y, panel->left, y, rule);
        }
        cr_svg_text(panel->svg, panel->left - TICK - 3, y, font, panel->y.ticks[i].label);
    }
    cr_text_add(&panel->svg->text, "</g>\n");
    cr_svg_text(panel->svg, cell_left + 6, (panel->top + panel->bottom) / 2, title,
                cr_shortened(panel->svg->arena, title, panel->y.title, panel->height + 2 * PANEL_GAP));
}

static void draw_frame(const cr_panel *panel)
{
    const cr_style lane = {.fill = "#F0F0F0"};

    if (panel->y.lane) {
        cr_svg_box(panel->svg, panel->left, panel->bottom - CR_LANE_WIDTH, panel->right, panel->bottom, lane);
    }
    if (panel->x.lane) {
        cr_svg_box(panel->svg, panel->left, panel->top, panel->left + CR_LANE_WIDTH, panel->bottom, lane);
    }
    cr_svg_line(panel->svg, panel->left, panel->bottom, panel->right, panel->bottom, rule);
    cr_svg_line(panel->svg, panel->left, panel->top, panel->left, panel->bottom, rule);
}

cr_frame cr_canvas_add_frame(cr_canvas *canvas, const char *title, double height)
{
    const cr_font font = {.size = CR_PLAIN_TYPE, .bold = true};

    if (canvas->column == canvas->columns) {
        cr_canvas_set_columns(canvas, canvas->columns);
    }
    const double width = (double)(INNER_WIDTH + PANEL_GAP) / (double)canvas->columns;
    const double left = MARGIN + width * (double)canvas->column++;
    const double top = canvas->row_top + (title != NULL ? PANEL_TITLE : INSET);
    const cr_frame frame = {left, left + width - PANEL_GAP, top, top + height};

    canvas->row_bottom = fmax(canvas->row_bottom, frame.bottom + PANEL_GAP);
    cr_svg_text(&canvas->svg, left, top - 12, font, cr_shortened(canvas->arena, font, title, frame.right - left));
    return frame;
}

void cr_canvas_add_panel(cr_canvas *canvas, cr_panel *panel)
{
    const cr_frame cell = cr_canvas_add_frame(canvas, panel->title, panel->height);
    double widest = 0;

    panel->canvas = canvas;
    panel->svg = &canvas->svg;
    panel->top = cell.top;
    panel->bottom = cell.bottom;
    if (panel->sideways) {
        cr_axis_lay_out(&panel->y, canvas->arena, panel->top, panel->bottom, false);
    } else {
        cr_axis_lay_out(&panel->y, canvas->arena, panel->bottom - INSET - (panel->y.lane ? CR_LANE_WIDTH : 0),
                        panel->top + INSET, false);
    }
    for (size_t i = 0; i < panel->y.tick_count; i++) {
        widest = fmax(widest, cr_lettering_width(small, panel->y.ticks[i].label));
    }
    panel->left = round(cell.left + fmax(LEAST_LEFT, widest + 2 * TICK + (panel->y.title != NULL ? LINE : 0)));
    panel->right = round(cell.right - panel->aside);
    cr_axis_lay_out(&panel->x, canvas->arena, panel->left + INSET + (panel->x.lane ? CR_LANE_WIDTH : 0),
                    panel->right - INSET, true);
    canvas->row_bottom = fmax(canvas->row_bottom, panel->bottom + (panel->x.title != NULL ? 44 : 27));

    draw_y_axis(panel, cell.left);
    draw_x_axis(panel, cell.left, cell.right);
    draw_frame(panel);
}

void cr_canvas_add_key(cr_canvas *canvas, const char *label, cr_style style)
{
    for (size_t i = 0; i < canvas->key_count; i++) {
        if (cr_same(canvas->keys[i].label, label) && cr_same(canvas->keys[i].style.shape, style.shape)) {
            return;
        }
    }
    if (label != NULL && canvas->key_count < CR_MOST_KEYS) {
        canvas->keys[canvas->key_count++] = (cr_legend_entry){label, style};
    }
}

bool cr_canvas_series(cr_canvas *canvas, const char *label, cr_style *style)
{
    const bool named = label != NULL && *label != '\0';
    const size_t number = named ? cr_index_add(&canvas->series, label, strlen(label)) : 0;

    *style = cr_series_style(number);
    if (named && number < CR_MOST_SERIES) {
        cr_canvas_add_key(canvas, label, *style);
    }
    return number < CR_MOST_SERIES;
}

void cr_canvas_note(cr_canvas *canvas, const char *format, ...)
{
    cr_list *notes = &canvas->notes;
    cr_text text = {0};
    va_list arguments;
    bool is_new = true;

    va_start(arguments, format);
    cr_text_vprintf(&text, format, arguments);
    va_end(arguments);
    cr_text_make_printable(&text);
    char *note = cr_keep_text(canvas->arena, &text);
    for (size_t i = 0; i < notes->count; i++) {
        is_new &= !cr_same(notes->items[i], note);
    }
    if (note != NULL && is_new &&
        cr_grow(canvas->arena, &notes->items, &canvas->note_capacity, notes->count + 1, sizeof note)) {
        notes->items[notes->count++] = note;
    }
}

size_t cr_canvas_limit(cr_canvas *canvas, size_t count, size_t most, const char *things)
{
    if (count <= most) {
        return count;
    }
    cr_canvas_note(canvas, "Only the first %zu of %zu %s are drawn; the tables have them all.", most, count, things);
    return most;
}

/* Each of these starts at `y`, and returns where it ends. */

static double draw_heading(const cr_canvas *canvas, cr_svg *svg, double y)
{
    const cr_font large = {.size = CR_LARGE_TYPE, .bold = true};
    const cr_font plain = {.size = CR_PLAIN_TYPE, .muted = true};

    cr_svg_text(svg, MARGIN, y + 8, large, cr_shortened(svg->arena, large, canvas->title, INNER_WIDTH));
    cr_svg_text(svg, MARGIN, y + 27, plain, cr_shortened(svg->arena, plain, canvas->subtitle, INNER_WIDTH));
    return y + 20 + (canvas->subtitle != NULL ? LINE : 0);
}

static double draw_legend(const cr_canvas *canvas, cr_svg *svg, double y)
{
    double x = MARGIN;

    for (int series = 1; series >= 0; series--) { /* The series come first, in whatever order they were met. */
        for (size_t i = 0; i < canvas->key_count; i++) {
            const cr_legend_entry *key = &canvas->keys[i];
            if ((cr_index_find(&canvas->series, key->label, strlen(key->label)) != CR_NONE) != series) {
                continue;
            }
            const char *label = cr_shortened(svg->arena, small, key->label, INNER_WIDTH - KEY_WIDTH);
            const double width = KEY_WIDTH + cr_lettering_width(small, label);
            if (x + width > MARGIN + INNER_WIDTH) {
                x = MARGIN;
                y += LINE;
            }
            cr_svg_marker(svg, x + 8, y + 11, key->style);
            cr_svg_text(svg, x + KEY_WIDTH, y + 11, small, label);
            x += width + PANEL_GAP;
        }
    }
    return canvas->key_count > 0 ? y + LINE + 3 : y;
}

static double draw_notes(const cr_canvas *canvas, cr_svg *svg, double y)
{
    const cr_font font = {.size = CR_SMALL_TYPE, .muted = true};

    for (size_t i = 0; i < canvas->notes.count; i++) {
        for (const char *rest = canvas->notes.items[i]; *rest != '\0';) {
            const size_t length = cr_line_length(rest, NOTE_CHARACTERS);
            cr_svg_text(svg, MARGIN, y + 7, font,
                        cr_shortened(svg->arena, font, cr_substring(svg->arena, rest, length), INNER_WIDTH));
            rest = cr_skip_blanks(rest + length);
            y += LINE - 2;
        }
    }
    return y;
}

void cr_canvas_finish(cr_canvas *canvas, cr_text *out)
{
    cr_arena *arena = canvas->arena;
    cr_svg frame = {.arena = arena};

    cr_canvas_limit(canvas, canvas->series.count, CR_MOST_SERIES, "series");
    if (canvas->subtitle != NULL && caprecap_result_number(canvas->result, "converged") == 0) {
        canvas->subtitle = cr_format(arena, "DID NOT CONVERGE: %s", canvas->subtitle);
    }
    if (canvas->row_bottom == 0) {
        cr_canvas_note(canvas, "The result holds no numbers to draw.");
    }
    const int top = arena->failed ? 0 : (int)draw_legend(canvas, &frame, draw_heading(canvas, &frame, MARGIN));
    const int height = (int)draw_notes(canvas, &frame, top + canvas->row_bottom) + MARGIN / 2;

    cr_text_printf(out,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
                   "role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" fill=\"#1A1A1A\" "
                   "stroke-linejoin=\"round\">\n",
                   CR_CANVAS_WIDTH, height, CR_CANVAS_WIDTH, height);
    cr_add_element(out, arena, "title", canvas->title);
    cr_text_add(out, "<desc>");
    cr_add_escaped(out, arena, canvas->description);
    for (size_t i = 0; i < canvas->notes.count; i++) {
        cr_text_add_char(out, ' ');
        cr_add_escaped(out, arena, canvas->notes.items[i]);
    }
    cr_text_printf(out, "</desc>\n<rect width=\"%d\" height=\"%d\" fill=\"" CR_WHITE "\"/>\n", CR_CANVAS_WIDTH, height);
    cr_text_add(out, cr_text_string(&frame.text));
    cr_text_printf(out, "<g transform=\"translate(0 %d)\">\n", top);
    cr_text_add(out, cr_text_string(&canvas->svg.text));
    cr_text_add(out, "</g>\n</svg>\n");
    out->failed |= arena->failed || frame.text.failed || canvas->svg.text.failed;
    cr_text_free(&frame.text);
    cr_text_free(&canvas->svg.text);
}
