#include "engine/mixture.h"

#include <math.h>
#include <string.h>

#include "engine/derive.h"
#include "engine/start.h"
#include "numeric/special.h"

/* Mean probabilities this close do not decide the order. */
static const double ALIKE = 1e-6;

/* CR_NONE if the formula lacks it. */
static size_t class_variable(const cr_parameter *parameter)
{
    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        if (parameter->variables[v].depends == CR_BY_CLASS) {
            return v;
        }
    }
    return CR_NONE;
}

static bool fixes_a_class(const cr_design *design)
{
    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t f = 0; f < design->parameters[i].fixes->count; f++) {
            if (design->parameters[i].fixes->items[f].last[CR_CLASS] != CR_NONE) {
                return true;
            }
        }
    }
    return false;
}

void cr_set_mixture(cr_model *model, cr_class_mixture mixture)
{
    cr_design *design = &model->design;
    const size_t cells = design->cell_count;
    double values[CR_MOST_VARIABLES];

    mixture.sides = cr_alloc(design->job->arena, cells, sizeof *mixture.sides);
    mixture.twins = fixes_a_class(design) ? NULL : cr_alloc(design->job->arena, cells, sizeof *mixture.twins);
    mixture.is_symmetric = mixture.twins != NULL;
    for (size_t i = 0; i < cells && cr_design_status(design) == CAPRECAP_OK; i++) {
        const cr_cell cell = design->cells[i];
        const size_t v = cell.kind == CR_FREE_CELL ? class_variable(&design->parameters[cell.parameter]) : CR_NONE;
        mixture.is_symmetric &= cell.parameter != mixture.share || cell.kind != CR_FIXED_CELL || cell.fixed == 0.5;
        if (v != CR_NONE) {
            cr_cell_values(design, i, values);
            mixture.sides[i] = values[v] == CR_LOW ? -1 : 1;
            values[v] = values[v] == CR_LOW ? CR_HIGH : CR_LOW;
        }
        if (mixture.twins != NULL) {
            mixture.twins[i] = v == CR_NONE ? (cr_cell_id)i : cr_cell_with(design, cell.parameter, values, cell.span);
        }
    }
    model->mixture = cr_copy(design->job->arena, &mixture, 1, sizeof mixture);
}

void cr_pool_classes(cr_design *design)
{
    for (size_t i = 0; i < design->parameter_count; i++) {
        const size_t v = class_variable(&design->parameters[i]);
        if (v != CR_NONE) {
            cr_terms_drop(&design->parameters[i].formula.terms, v);
        }
    }
}

/* A linear map of every eta. */
typedef struct change {
    double twin;     /* The weight of the other class's eta; the cell's own has the rest. */
    double apart[2]; /* Added for "high", and taken off for "low", in each parameter of the ranking. */
    double share_times;
    double share_plus;
} change;

static void apply(cr_state *state, change map, const double *from, double *to)
{
    const cr_design *design = &state->model->design;
    const cr_class_mixture *mixture = state->model->mixture;

    cr_state_move(state, from);
    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        const size_t parameter = design->cells[cell].parameter;
        double eta = state->cells[cell].eta;
        if (design->cells[cell].kind != CR_FREE_CELL) {
            continue;
        }
        if (parameter == mixture->share) {
            eta = map.share_times * eta + map.share_plus;
        } else {
            eta += map.twin == 0 ? 0 : map.twin * (state->cells[mixture->twins[cell]].eta - eta);
            eta += mixture->sides[cell] * map.apart[parameter != mixture->ranking[0]];
        }
        cr_add_eta_score(state, cell, eta);
    }
    cr_take_least_squares(state, to);
}

/* Averaging the classes is an orthogonal projection of x, and so also gives the gradient within its range. */
static double evaluate_pooled(void *context, const double *x, double *gradient)
{
    cr_state *state = context;

    apply(state, (change){.twin = 0.5}, x, gradient);
    const double loglik = cr_state_objective(state).evaluate(state, gradient, gradient);
    apply(state, (change){.twin = 0.5}, gradient, gradient);
    return loglik;
}

double cr_fit_pooled(cr_state *state, double *x)
{
    const size_t n = state->model->design.size;
    cr_optimiser *optimiser = cr_state_optimiser(state, (cr_objective){n, evaluate_pooled, state});

    if (optimiser == NULL || state->model->mixture->twins == NULL) {
        return NAN;
    }
    memcpy(optimiser->x, x, n * sizeof *x);
    cr_run_bfgs(optimiser, false);
    memcpy(x, optimiser->x, n * sizeof *x);
    cr_shrink(state, 3, x); /* A logit that is far out would hold both classes there. */
    return optimiser->value;
}

bool cr_split_classes(cr_state *state, size_t number, const double *pooled, double *x)
{
    const cr_class_mixture *mixture = state->model->mixture;
    change map = {.share_plus = cr_logit(number % 2 == 0 ? 0.7 : 0.3)};
    bool is_ranked = mixture->twins != NULL; /* Then "high" starts higher in the first that tells them apart. */

    number /= 2;
    for (size_t i = 0; i < CR_COUNT(map.apart); i++) {
        if ((state->model->design.parameters[mixture->ranking[i]].uses & CR_BY_CLASS) != 0) {
            map.apart[i] = is_ranked || number % 2 == 0 ? 1 : -1;
            number /= is_ranked ? 1 : 2;
            is_ranked = false;
        }
    }
    if (number == 0) {
        apply(state, map, pooled, x);
    }
    return number == 0;
}

bool cr_classes_are_in_order(cr_state *state)
{
    const cr_model *model = state->model;

    for (size_t i = 0; i < CR_COUNT(model->mixture->ranking); i++) {
        const cr_parameter_spec *spec = model->design.parameters[model->mixture->ranking[i]].spec;
        double excess = 0;
        double rows = 0;
        for (const cr_quantity *row = model->quantities; row < model->quantities + model->quantity_count; row++) {
            if (row->spec == spec && row->table == NULL) {
                excess += (row->site.hidden_class == CR_HIGH ? 1 : -1) * cr_derive(state, row, NULL).value;
                rows += row->site.hidden_class == CR_HIGH;
            }
        }
        if (fabs(excess) > ALIKE * rows) {
            return excess > 0;
        }
    }
    return true;
}

cr_order cr_order_classes(cr_state *state, double *x)
{
    if (state->model->mixture == NULL || state->model->mixture->twins == NULL) {
        return CR_IN_ORDER;
    }
    cr_state_move(state, x);
    if (cr_classes_are_in_order(state)) {
        return CR_IN_ORDER;
    }
    if (!state->model->mixture->is_symmetric) {
        return CR_OUT_OF_ORDER;
    }
    apply(state, (change){.twin = 1, .share_times = -1}, x, x);
    return CR_EXCHANGED;
}

void cr_warn_of_classes(cr_state *state, cr_job *job)
{
    if (!state->model->mixture->is_symmetric && !cr_classes_are_in_order(state)) {
        cr_warn(job->warnings, CR_INTERCHANGEABLE_STATES,
                "with the values that --fix holds, the best fit gives the class 'low' the higher probabilities; read "
                "its label as a name only");
    }
}
