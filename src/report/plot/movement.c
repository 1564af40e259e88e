/* The plot "movement": the chances of going from state to state. It draws any quantity that is of an interval, and
 * whose rows have the keys "state" and "to". */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/plot/moves.h"
#include "report/plot/plots.h"
#include "report/plot/subjects.h"
#include "report/rounding.h"

enum { MOST_STATES = 64, MOST_STATES_ABREAST = 3, MOST_PANELS = 12, MOST_CELLS = 4096 };

static bool is_move(const caprecap_result *result, const caprecap_table *table, size_t row)
{
    const char *from = cr_get_text(table, cr_keys[CR_STATE].column, row);
    const char *to = cr_get_text(table, cr_keys[CR_TO].column, row);

    return from != NULL && to != NULL &&
           cr_meaning_of(result, cr_get_text(table, "name", row)).timing == CR_OVER_INTERVAL;
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    const caprecap_table *table = caprecap_result_table(result, "estimates");

    (void)plot;
    for (size_t row = 0; cr_table_column(table, cr_keys[CR_TO].column) != NULL && row < table->rows; row++) {
        if (is_move(result, table, row) && !cr_same(cr_get_text(table, cr_keys[CR_STATE].column, row),
                                                    cr_get_text(table, cr_keys[CR_TO].column, row))) {
            return true;
        }
    }
    return false;
}

static cr_rows rows_of_moves(const cr_canvas *canvas)
{
    cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "estimates"));
    const size_t count = rows.count;

    rows.count = 0;
    for (size_t row = 0; row < count; row++) {
        if (is_move(canvas->result, rows.table, row)) {
            rows.at[rows.count++] = row;
        }
    }
    return rows;
}

static size_t state_of(const cr_index *states, cr_rows rows, cr_key key, size_t index)
{
    const char *label = cr_rows_text(rows, cr_keys[key].column, index);
    return cr_index_find(states, label, strlen(label));
}

static void list_states(cr_index *states, cr_rows rows)
{
    for (cr_key key = CR_STATE; key <= CR_TO; key++) {
        for (size_t i = 0; i < rows.count; i++) {
            const char *label = cr_rows_text(rows, cr_keys[key].column, i);
            cr_index_add(states, label, strlen(label));
        }
    }
}

/* The columns that tell the panels apart: the keys by which a move differs, and the name if two share a move. */
static const char *panel_columns(const cr_canvas *canvas, cr_rows rows)
{
    const cr_parts names = cr_rows_split(rows, "name");
    const unsigned pair = CR_BY_STATE | CR_BY_TO;
    const bool shared = cr_rows_split(rows, cr_key_columns(rows.arena, "name", pair)).count >
                        cr_rows_split(rows, cr_key_columns(rows.arena, "", pair)).count;
    unsigned keys = 0;

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        for (size_t i = 0; i < names.count && ((pair | keys) >> key & 1) == 0; i++) {
            keys |= *cr_telling_columns(canvas, names.rows[i], 1U << key) != '\0' ? 1U << key : 0;
        }
    }
    return cr_key_columns(rows.arena, shared ? "name" : "", keys);
}

static const char *short_number(cr_arena *arena, double value)
{
    return cr_string(arena,
                     cr_rounded(value, (value > 0 && value < 0.005) || (value < 1 && value > 0.995) ? 3 : 2).text);
}

static cr_shown_move move_of(const cr_index *states, cr_rows rows)
{
    cr_arena *arena = rows.arena;
    const cr_points points = cr_rows_points(cr_one_row(rows, 0), NULL, "estimate");
    cr_shown_move move = {.from = state_of(states, rows, CR_STATE, 0), .to = state_of(states, rows, CR_TO, 0)};

    move.point = points.count > 0 ? points.at[0] : (cr_point){0};
    move.tip =
        cr_format(arena, "%s to %s: %s", cr_rows_text(rows, cr_keys[CR_STATE].column, 0),
                  cr_rows_text(rows, cr_keys[CR_TO].column, 0), cr_point_words(arena, CR_PROBABILITY, move.point));
    move.point.value = move.point.value >= 0 && move.point.value <= 1 ? move.point.value : NAN;
    move.value = isnan(move.point.value) ? "?" : short_number(arena, move.point.value);
    if (move.point.status != NULL && !cr_same(move.point.status, "ok")) {
        move.limits = cr_shortened(arena, (cr_font){.size = CR_SMALL_TYPE}, move.point.status, 70);
    } else if (move.point.lower >= 0 && move.point.lower <= move.point.upper && move.point.upper <= 1) {
        move.limits =
            cr_format(arena, "%s-%s", cr_rounded(move.point.lower, 2).text, cr_rounded(move.point.upper, 2).text);
    }
    return move;
}

/* A move without a value comes last. */
static int compare_moves(const void *left, const void *right)
{
    const cr_shown_move *a = left;
    const cr_shown_move *b = right;
    const double difference = fmax(b->point.value, -1) - fmax(a->point.value, -1);

    if (difference != 0) {
        return difference > 0 ? 1 : -1;
    }
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from) : (a->to > b->to) - (a->to < b->to);
}

static cr_moves moves_of(const cr_index *states, cr_rows rows, const char *title)
{
    const cr_parts pairs = cr_rows_split(rows, cr_key_columns(rows.arena, "", CR_BY_STATE | CR_BY_TO));
    cr_moves moves = {.title = title, .states = states, .at = cr_alloc(rows.arena, pairs.count, sizeof(cr_shown_move))};

    for (size_t i = 0; i < pairs.count && moves.at != NULL; i++) {
        moves.at[moves.count] = move_of(states, pairs.rows[i]);
        moves.count += moves.at[moves.count].from < MOST_STATES && moves.at[moves.count].to < MOST_STATES;
    }
    if (moves.count > 1) {
        qsort(moves.at, moves.count, sizeof *moves.at, compare_moves);
    }
    return moves;
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const bool averaged = cr_same(caprecap_result_text(canvas->result, "kind"), "comparison");
    const cr_rows rows = rows_of_moves(canvas);
    const char *columns = panel_columns(canvas, rows);
    const cr_parts panels = cr_rows_split(rows, columns);
    cr_index states = {.arena = canvas->arena};

    (void)plot;
    canvas->title = cr_title_with_limits(canvas, averaged ? "Movement averaged over the models" : "Movement");
    canvas->description = "The chance that an animal in one state is in another at the next occasion, with its limits. "
                          "An arrow is wider, or a cell darker, for a likelier move.";
    cr_note_typical_animal(canvas);
    list_states(&states, rows);
    if (canvas->arena->failed || states.count == 0) {
        return;
    }
    states.count = cr_canvas_limit(canvas, states.count, MOST_STATES, "states");
    const size_t room = MOST_CELLS / (states.count * states.count);
    const size_t count = cr_canvas_limit(canvas, panels.count, room < MOST_PANELS ? room : MOST_PANELS, "panels");
    cr_canvas_set_columns(canvas, count > 1 && states.count <= MOST_STATES_ABREAST ? 2 : 1);
    for (size_t i = 0; i < count; i++) {
        const char *label = cr_rows_label(panels.rows[i], columns);
        cr_moves moves = moves_of(&states, panels.rows[i], panels.count > 1 ? label : NULL);
        if (states.count > CR_MOST_RING_STATES) {
            cr_draw_move_grid(canvas, &moves);
        } else if (!cr_draw_ring(canvas, &moves)) {
            cr_canvas_note(canvas, "Arrows or their numbers are left out where they would crowd; the grid has all.");
            moves.title = NULL;
            cr_draw_move_grid(canvas, &moves);
        }
    }
    if (*cr_rows_label(rows, columns) != '\0' && strstr(columns, cr_keys[CR_OCCASION].column) != NULL) {
        cr_canvas_note(canvas, "A panel is for the interval from its occasion to the next.");
    }
}

const cr_plot cr_plot_movement = {.name = "movement", .offered = offered, .draw = draw};
