/* Draws states as boxes around an ellipse, and moves as bowed arrows. Numbers go wherever along an arrow there is room,
 * those of the likeliest moves first. */
#include <math.h>

#include "report/plot/moves.h"

enum { MOST_ARROWS = 24, STEPS = 48, LINE = 13, HEAD = 9 };

static const double TURN = 6.283185307179586;
static const cr_font name_font = {.size = CR_PLAIN_TYPE, .anchor = "middle", .bold = true};
static const cr_font value_font = {.size = CR_SMALL_TYPE, .anchor = "middle"};
static const cr_font limits_font = {.size = CR_SMALL_TYPE - 1, .anchor = "middle", .muted = true};

typedef struct pixel {
    double x;
    double y;
} pixel;

typedef struct box {
    pixel centre;
    double half_width;
    double half_height;
} box;

typedef struct ring {
    cr_canvas *canvas;
    const cr_moves *moves;
    cr_frame frame;
    double bow;
    size_t taken; /* The states, and then the arrowheads and numbers. */
    box boxes[CR_MOST_RING_STATES + 2 * MOST_ARROWS];
} ring;

static bool overlap(box a, box b, double gap)
{
    return fabs(a.centre.x - b.centre.x) < a.half_width + b.half_width + gap &&
           fabs(a.centre.y - b.centre.y) < a.half_height + b.half_height + gap;
}

static void draw_box(cr_svg *svg, box at, cr_style style)
{
    cr_svg_box(svg, at.centre.x - at.half_width, at.centre.y - at.half_height, at.centre.x + at.half_width,
               at.centre.y + at.half_height, style);
}

static const char *colour_of(const ring *self, size_t state)
{
    return cr_series_style(self->moves->states->count <= CR_MOST_SERIES ? state : 0).stroke;
}

/* Two states stand side by side, and three or four fill the frame's corners. */
static void place_states(ring *self)
{
    const size_t count = self->moves->states->count;
    const cr_frame frame = self->frame;
    const box size = {.half_width = count > 2 && frame.right - frame.left < 400 ? 38 : 48, .half_height = 24};
    const double width = fmin(frame.right - frame.left, count < 5 ? 560 : INFINITY) - 2 * size.half_width - 4;
    const double height = frame.bottom - frame.top - 2 * size.half_height - (count < 5 ? 2 * self->bow : 4);
    pixel low = {0, 0};
    pixel high = {0, 0};

    for (size_t s = 0; s < count; s++) {
        const double angle = TURN * ((double)s - (count % 2 == 0 ? 0.5 : 0)) / (double)count;
        self->boxes[s] = size;
        self->boxes[s].centre = (pixel){sin(angle), -cos(angle)};
        low = (pixel){fmin(low.x, sin(angle)), fmin(low.y, -cos(angle))};
        high = (pixel){fmax(high.x, sin(angle)), fmax(high.y, -cos(angle))};
    }
    for (size_t s = 0; s < count; s++) {
        pixel *at = &self->boxes[s].centre;
        at->x = (frame.left + frame.right) / 2 + width * (at->x - (low.x + high.x) / 2) / fmax(high.x - low.x, 1);
        at->y = (frame.top + frame.bottom) / 2 + height * (at->y - (low.y + high.y) / 2) / fmax(high.y - low.y, 1);
    }
    self->taken = count;
}

/* On a parabola that keeps to the left of its way, so that a move and its reverse lie apart. */
static pixel along(const ring *self, const cr_shown_move *move, double t)
{
    const pixel a = self->boxes[move->from].centre;
    const pixel b = self->boxes[move->to].centre;
    const double aside = self->bow * (0.3 + 2.8 * t * (1 - t)) / hypot(b.x - a.x, b.y - a.y);

    return (pixel){a.x + t * (b.x - a.x) + aside * (b.y - a.y), a.y + t * (b.y - a.y) - aside * (b.x - a.x)};
}

/* The share of the way at which the arrow is this far clear of the box at one end. */
static double clear_of(const ring *self, const cr_shown_move *move, bool at_end, double gap)
{
    const box state = self->boxes[at_end ? move->to : move->from];
    double t = 0;

    while (t < 0.5 && overlap(state, (box){.centre = along(self, move, at_end ? 1 - t : t)}, gap)) {
        t += 0.002;
    }
    return at_end ? 1 - t : t;
}

static void draw_arrow(ring *self, const cr_shown_move *move)
{
    cr_svg *svg = &self->canvas->svg;
    const bool unknown = isnan(move->point.value);
    const char *colour = unknown ? CR_GREY : colour_of(self, move->from);
    const double width = unknown ? 1 : 0.7 + 12 * move->point.value;
    const double start = clear_of(self, move, false, 1);
    const double end = clear_of(self, move, true, 2);
    const pixel tip = along(self, move, end);
    double neck = end;
    pixel at = tip;

    while (neck > start && hypot(at.x - tip.x, at.y - tip.y) < HEAD + width / 2) {
        neck -= 0.002;
        at = along(self, move, neck);
    }
    cr_svg_open_group(svg, move->tip);
    cr_svg_open_path(svg);
    for (int step = 0; step <= STEPS; step += 3) {
        const pixel next = along(self, move, start + (neck - start) * step / STEPS);
        cr_svg_point(svg, step == 0 ? 'M' : 'L', next.x, next.y);
    }
    cr_svg_close_path(svg, (cr_style){.stroke = colour, .width = width, .dashed = unknown});
    const double spread = (3.5 + width / 2) / (HEAD + width / 2);
    cr_svg_open_path(svg);
    cr_svg_point(svg, 'M', tip.x, tip.y);
    cr_svg_point(svg, 'L', at.x + spread * (tip.y - at.y), at.y - spread * (tip.x - at.x));
    cr_svg_point(svg, 'L', at.x - spread * (tip.y - at.y), at.y + spread * (tip.x - at.x));
    cr_svg_point(svg, 'L', tip.x, tip.y);
    cr_svg_close_path(svg, (cr_style){.stroke = colour, .fill = colour});
    cr_svg_close_group(svg);
    self->boxes[self->taken++] = (box){{(tip.x + at.x) / 2, (tip.y + at.y) / 2}, 4, 4};
}

static bool is_free(const ring *self, box place)
{
    for (size_t i = 0; i < self->taken; i++) {
        if (overlap(place, self->boxes[i], 2)) {
            return false;
        }
    }
    return fabs(place.centre.y - (self->frame.top + self->frame.bottom) / 2) + place.half_height <=
           (self->frame.bottom - self->frame.top) / 2 + 2;
}

/* Tries from before the middle, where arrows cross, outwards. False if there is no room. */
static bool label_arrow(ring *self, const cr_shown_move *move)
{
    cr_svg *svg = &self->canvas->svg;
    box place = {
        .half_width =
            2 + fmax(cr_lettering_width(value_font, move->value), cr_lettering_width(limits_font, move->limits)) / 2,
        .half_height = LINE};

    for (int attempt = 0; attempt < STEPS; attempt++) {
        const double first = self->moves->states->count == 2 ? 0.5 : 0.36;
        place.centre = along(self, move, first + (attempt % 2 == 0 ? 0.3 : -0.3) * attempt / STEPS);
        if (is_free(self, place)) {
            self->boxes[self->taken++] = place;
            cr_svg_open_group(svg, move->tip);
            draw_box(svg, place, (cr_style){.fill = CR_WHITE, .stroke = colour_of(self, move->from), .width = 0.5});
            cr_svg_text(svg, place.centre.x, place.centre.y - 5.5, value_font, move->value);
            cr_svg_text(svg, place.centre.x, place.centre.y + 6, limits_font, move->limits);
            cr_svg_close_group(svg);
            return true;
        }
    }
    return false;
}

static void draw_state(const ring *self, size_t state)
{
    cr_svg *svg = &self->canvas->svg;
    const box at = self->boxes[state];
    const char *name = cr_index_key(self->moves->states, state);
    const cr_shown_move *stay = NULL;

    for (const cr_shown_move *move = self->moves->at; move < self->moves->at + self->moves->count; move++) {
        stay = move->from == state && move->to == state ? move : stay;
    }
    cr_svg_open_group(svg, stay != NULL ? stay->tip : name);
    draw_box(svg, at, (cr_style){.fill = "#F5F5F5", .stroke = colour_of(self, state), .width = 2});
    cr_svg_text(svg, at.centre.x, at.centre.y - (stay != NULL ? LINE : 0), name_font,
                cr_shortened(svg->arena, name_font, name, 2 * at.half_width - 4));
    if (stay != NULL) {
        cr_svg_text(svg, at.centre.x, at.centre.y + 2, value_font, cr_format(svg->arena, "stays %s", stay->value));
        cr_svg_text(svg, at.centre.x, at.centre.y + LINE + 2, limits_font, stay->limits);
    }
    cr_svg_close_group(svg);
}

bool cr_draw_ring(cr_canvas *canvas, const cr_moves *moves)
{
    static const double heights[CR_MOST_RING_STATES + 1] = {90,  90,  90,  290, 350, 440, 460,
                                                            480, 500, 520, 540, 560, 580};
    const size_t count = moves->states->count;
    ring self = {.canvas = canvas,
                 .moves = moves,
                 .frame = cr_canvas_add_frame(canvas, moves->title, heights[count]),
                 .bow = count < 5 ? 24 : 14};
    const cr_shown_move *arrows[MOST_ARROWS];
    size_t drawn = 0;
    bool complete = true;

    place_states(&self);
    for (const cr_shown_move *move = moves->at; move < moves->at + moves->count; move++) {
        if (move->from != move->to && move->point.value == 0) {
            cr_canvas_note(canvas, "A move that is fixed or estimated at 0 has no arrow.");
        } else if (move->from != move->to && drawn == MOST_ARROWS) {
            complete = false;
        } else if (move->from != move->to) {
            arrows[drawn++] = move;
            draw_arrow(&self, move);
        }
    }
    for (size_t i = 0; i < drawn; i++) { /* Only its colour ties a number to one of two arrows side by side. */
        complete &= count <= CR_MOST_SERIES && label_arrow(&self, arrows[i]);
    }
    for (size_t state = 0; state < count; state++) {
        draw_state(&self, state);
    }
    return complete;
}
