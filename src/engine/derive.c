#include "engine/derive.h"

#include "engine/tape.h"
#include "formula/span.h"
#include "numeric/special.h"

double cr_value_at(const cr_quantity *quantity, const cr_derived *at, double link)
{
    if (quantity->scale != CR_PROBABILITY) {
        return at->floor + exp(link);
    }
    return at->span == 1 ? cr_logistic(link) : exp(-cr_softplus(-link) / at->span);
}

static cr_derived derive_on_tape(cr_state *state, const cr_quantity *quantity, bool scores)
{
    cr_tape *tape = cr_tape_start(state, scores);
    cr_derived at = {.span = 1};

    if (tape == NULL) {
        return at;
    }
    const cr_value own = quantity->derive(tape, quantity, &at);
    const double miss = quantity->scale == CR_PROBABILITY ? 1 - own.number : 1;
    at.value = at.floor + own.number;
    at.link = log(own.number / miss);
    if (isfinite(at.link)) {
        cr_add_tape_score(tape, own, 1 / (own.number * miss));
    }
    return at;
}

static cr_derived derive_from_cell(cr_state *state, const cr_quantity *quantity)
{
    const cr_design *design = &state->model->design;
    const cr_cell *cell = &design->cells[quantity->cell];
    const cr_chance *own = &state->cells[quantity->cell];
    cr_derived at = {.value = own->chance, .link = own->eta, .span = 1};
    double slope = 1;

    if (cell->kind == CR_FIXED_CELL) {
        return (cr_derived){.value = cell->fixed, .span = 1, .status = CR_FIXED};
    }
    if (cell->kind != CR_FREE_CELL) {
        at.link = own->log_chance - log(own->miss);
        cr_add_score(state, quantity->cell, 1, -1);
        return at;
    }
    if (cell->span != CR_PLAIN && design->typical_spans != NULL) {
        at.span = cr_typical_span(design, quantity->cell);
        at.link = cr_logit_over(state, quantity->cell, at.span, &slope);
        at.value = cr_value_at(quantity, &at, at.link);
    }
    cr_add_eta_score(state, quantity->cell, slope);
    return at;
}

cr_derived cr_derive(cr_state *state, const cr_quantity *quantity, double *gradient)
{
    const cr_derived at = quantity->derive != NULL ? derive_on_tape(state, quantity, gradient != NULL)
                                                   : derive_from_cell(state, quantity);

    cr_take_score(state, gradient);
    return at;
}
