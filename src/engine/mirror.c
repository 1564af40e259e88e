/* Label switching. Where hidden states have the same place in a model, exchanging them gives another maximum. That is
 * no ridge: every value that was well determined is still there, in another row or as what a row leaves of 1. */
#include <math.h>

#include "engine/fitted.h"

static bool is_near(double link, double wanted, double tolerance)
{
    return fabs(fabs(link) - fabs(wanted)) <= tolerance;
}

static bool is_among_shares(const cr_state *state, const cr_cell *cell, double link, double tolerance)
{
    const cr_set *set = &state->model->design.sets[cell->set];

    for (const cr_chance *share = state->cells + set->first; share < state->cells + set->first + set->count; share++) {
        if (is_near(share->log_chance - log(share->miss), link, tolerance)) {
            return true;
        }
    }
    return false;
}

static bool is_somewhere(const cr_fitted *fitted, double link, double tolerance)
{
    const cr_model *model = fitted->model;

    for (size_t i = 0; i < model->quantity_count; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        const cr_cell *cell = &model->design.cells[quantity->cell];
        if (fitted->findings[i].twin != i || quantity->derive != NULL || cell->kind == CR_FIXED_CELL) {
            continue;
        }
        if (cell->kind == CR_SHARE_CELL ? is_among_shares(fitted->state, cell, link, tolerance)
                                        : is_near(cr_derive(fitted->state, quantity, NULL).link, link, tolerance)) {
            return true;
        }
    }
    return false;
}

bool cr_is_mirror(cr_fitted *fitted, const double *x)
{
    const double reach = 10 * sqrt(2 * cr_same_peak(fitted));
    bool moved = false;

    cr_state_move(fitted->state, x);
    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        const cr_quantity *quantity = &fitted->model->quantities[i];
        const cr_finding *found = &fitted->findings[i];
        const double tolerance = fmax(1e-3, reach * found->sd);
        if (found->twin != i || quantity->derive != NULL || found->at.status != CR_OK || found->edge != CR_INSIDE ||
            found->is_flat || found->is_redundant ||
            fabs(cr_derive(fitted->state, quantity, NULL).link - found->at.link) <= tolerance) {
            continue;
        }
        if (!is_somewhere(fitted, found->at.link, tolerance)) {
            return false;
        }
        moved = true;
    }
    return moved;
}
