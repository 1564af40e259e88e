/* Draws moves as a square of shaded cells, with as many of their numbers as the cells have room for. */
#include <math.h>

#include "report/plot/moves.h"

enum { NAMES = 90, HEADING = 34, WIDEST_CELL = 90 };

static void draw_cell(cr_svg *svg, cr_frame cell, const cr_shown_move *move)
{
    const cr_font value = {.size = CR_SMALL_TYPE, .anchor = "middle", .bold = move->from == move->to};
    const cr_font limits = {.size = CR_SMALL_TYPE - 2, .anchor = "middle"};
    const double x = (cell.left + cell.right) / 2;
    const double y = (cell.top + cell.bottom) / 2;
    const double room = cell.right - cell.left;
    const bool has_limits = cell.bottom - cell.top > 24 && move->limits != NULL;
    /* The root brings out small chances. */
    const double shade = isnan(move->point.value) ? 0 : round(80 * sqrt(move->point.value)) / 100;

    cr_svg_open_group(svg, move->tip);
    cr_svg_box(svg, cell.left, cell.top, cell.right, cell.bottom,
               (cr_style){.fill = shade > 0 ? CR_SKY : CR_WHITE, .opacity = shade, .stroke = "#E6E6E6"});
    if (cr_lettering_width(value, move->value) < room) {
        cr_svg_text(svg, x, y - (has_limits ? 6 : 0), value, move->value);
    }
    if (has_limits) {
        cr_svg_text(svg, x, y + 7, limits, cr_shortened(svg->arena, limits, move->limits, room));
    }
    cr_svg_close_group(svg);
}

void cr_draw_move_grid(cr_canvas *canvas, const cr_moves *moves)
{
    const size_t count = moves->states->count;
    const double height = count <= 12 ? 30 : count <= 24 ? 18 : 10;
    const cr_font row_font = {.size = count <= 24 ? CR_SMALL_TYPE : 8, .anchor = "end"};
    const cr_font column_font = {.size = row_font.size, .anchor = "middle"};
    const cr_frame frame = cr_canvas_add_frame(canvas, moves->title, HEADING + height * (double)count);
    const double width = fmin((frame.right - frame.left - NAMES) / (double)count, WIDEST_CELL);
    const double left = (frame.left + frame.right + NAMES - width * (double)count) / 2;
    const double top = frame.top + HEADING;
    cr_svg *svg = &canvas->svg;

    cr_svg_text(svg, left - 6, top - 9, (cr_font){.size = CR_PLAIN_TYPE, .anchor = "end", .muted = true}, "From");
    cr_svg_text(svg, left + width * (double)count / 2, top - 25,
                (cr_font){.size = CR_PLAIN_TYPE, .anchor = "middle", .muted = true}, "To");
    for (size_t state = 0; state < count; state++) {
        const char *name = cr_index_key(moves->states, state);
        const double middle = (double)state + 0.5;
        cr_svg_text(svg, left - 6, top + height * middle, row_font,
                    cr_shortened(svg->arena, row_font, name, NAMES - 8));
        cr_svg_text(svg, left + width * middle, top - 9, column_font,
                    cr_shortened(svg->arena, column_font, name, width));
    }
    for (const cr_shown_move *move = moves->at; move < moves->at + moves->count; move++) {
        const double x = left + width * (double)move->to;
        const double y = top + height * (double)move->from;
        draw_cell(svg, (cr_frame){x, x + width, y, y + height}, move);
    }
}
