/* The moves between states that one picture shows, and the two ways of drawing them. */
#ifndef CR_REPORT_PLOT_MOVES_H
#define CR_REPORT_PLOT_MOVES_H

#include "report/plot/marks.h"

typedef struct cr_shown_move {
    size_t from;
    size_t to; /* The same, for staying. */
    cr_point point;
    const char *value;  /* "0.11"; "?" if there is none. */
    const char *limits; /* "0.07-0.16", or the status where that says more. */
    const char *tip;
} cr_shown_move;

typedef struct cr_moves {
    const char *title;
    const cr_index *states;
    size_t count;
    cr_shown_move *at; /* The likeliest first. */
} cr_moves;

enum { CR_MOST_RING_STATES = 12 };

/* States in a ring, with arrows between them. Returns whether every move that can happen got its numbers. */
bool cr_draw_ring(cr_canvas *canvas, const cr_moves *moves);

/* A row for each origin and a column for each destination, shaded by the chance. */
void cr_draw_move_grid(cr_canvas *canvas, const cr_moves *moves);

#endif
