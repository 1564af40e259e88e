#include "engine/tape.h"

#include <math.h>

/* A step, with its derivatives by its two arguments. Node 0 stands for every constant. A node of a cell has that for
 * its first argument, and derivatives by the logarithms of its chance and its miss. */
typedef struct cr_node {
    uint32_t arguments[2];
    double slopes[2];
    double adjoint;
} cr_node;

enum { NODE_WORK = 10 };
static const uint32_t OF_CELL = UINT32_MAX;

cr_tape *cr_tape_start(cr_state *state, bool records)
{
    if (state->tape == NULL) {
        state->tape = cr_alloc(state->arena, 1, sizeof *state->tape);
    }
    if (state->tape != NULL) {
        cr_watch_work(state->watch, NODE_WORK * (double)state->tape->count);
        state->tape->state = state;
        state->tape->records = records;
        state->tape->count = 1;
    }
    return state->tape;
}

static cr_value record(cr_tape *tape, double number, cr_node node)
{
    const size_t place = tape->count++;

    tape->records = tape->records && (place < tape->capacity || cr_grow(tape->state->arena, &tape->nodes,
                                                                        &tape->capacity, place + 1, sizeof node));
    if (!tape->records) {
        return cr_constant(number);
    }
    tape->nodes[place] = node;
    return (cr_value){number, (uint32_t)place};
}

void cr_add_tape_score(cr_tape *tape, cr_value value, double weight)
{
    if (value.node == 0) {
        return;
    }
    tape->nodes[0].adjoint = 0;
    tape->nodes[value.node].adjoint = weight;
    for (cr_node *node = &tape->nodes[value.node]; node > tape->nodes; node--) {
        const double adjoint = node->adjoint;
        node->adjoint = 0;
        if (adjoint != 0 && node->arguments[1] == OF_CELL) {
            cr_add_score(tape->state, node->arguments[0], adjoint * node->slopes[0], adjoint * node->slopes[1]);
        } else if (adjoint != 0) {
            tape->nodes[node->arguments[0]].adjoint += adjoint * node->slopes[0];
            tape->nodes[node->arguments[1]].adjoint += adjoint * node->slopes[1];
        }
    }
}

cr_value cr_real(cr_tape *tape, cr_cell_id cell)
{
    const double chance = tape->state->cells[cell].chance;
    return record(tape, chance, (cr_node){{cell, OF_CELL}, {chance, 0}, 0});
}

cr_value cr_complement(cr_tape *tape, cr_cell_id cell)
{
    const double miss = tape->state->cells[cell].miss;
    return record(tape, miss, (cr_node){{cell, OF_CELL}, {0, miss}, 0});
}

cr_value cr_log_complement(cr_tape *tape, cr_cell_id cell)
{
    const cr_chance *at = &tape->state->cells[cell];
    return record(tape, isnan(at->log_miss) ? log(at->miss) : at->log_miss, (cr_node){{cell, OF_CELL}, {0, 1}, 0});
}

cr_value cr_plus(cr_tape *tape, cr_value a, cr_value b)
{
    return record(tape, a.number + b.number, (cr_node){{a.node, b.node}, {1, 1}, 0});
}

cr_value cr_times(cr_tape *tape, cr_value a, cr_value b)
{
    return record(tape, a.number * b.number, (cr_node){{a.node, b.node}, {b.number, a.number}, 0});
}

cr_value cr_over(cr_tape *tape, cr_value a, cr_value b)
{
    const double ratio = a.number / b.number;
    return record(tape, ratio, (cr_node){{a.node, b.node}, {1 / b.number, -ratio / b.number}, 0});
}

cr_value cr_exp(cr_tape *tape, cr_value a)
{
    const double power = exp(a.number);
    return record(tape, power, (cr_node){{a.node, 0}, {power, 0}, 0});
}

cr_value cr_one_less_exp(cr_tape *tape, cr_value a)
{
    return record(tape, -expm1(a.number), (cr_node){{a.node, 0}, {-exp(a.number), 0}, 0});
}
