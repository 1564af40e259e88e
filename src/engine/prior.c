#include "engine/prior.h"

#include <math.h>

#include "engine/penalty.h"

/* Of the normal prior on a slope, in logits per standard deviation of its covariate. */
static const double SLOPE_SD = 2.5;

static void add_cells_of(cr_design *design, size_t index)
{
    const cr_parameter *parameter = &design->parameters[index];
    double means[CR_MOST_VARIABLES] = {0};
    double values[CR_MOST_VARIABLES];

    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        means[v] = parameter->variables[v].factor ? NAN : cr_variable_spread(design, index, v).mean;
    }
    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        if (cr_is_free_cell_of(design, cell, index)) {
            cr_cell_values(design, cell, values);
            for (size_t v = 0; v < parameter->formula.variable_count; v++) {
                values[v] = isnan(means[v]) ? values[v] : means[v];
            }
            cr_cell_with(design, index, values, CR_APART);
        }
    }
}

void cr_add_prior_cells(cr_design *design)
{
    for (size_t i = 0; i < design->parameter_count; i++) {
        if (design->parameters[i].spec->link == &cr_logit_link) {
            add_cells_of(design, i);
        }
    }
}

/* On the logit scale, a uniform prior on a probability is one hit and one miss. */
static double hits_and_misses(cr_state *state, const cr_penalty *prior, double weight)
{
    const cr_chance *at = &state->cells[prior->index];

    cr_add_score(state, prior->index, weight * prior->scale, weight * prior->scale);
    return prior->scale * (at->log_chance + at->log_miss);
}

/* And one on shares is a hit in each category. */
static double hits(cr_state *state, const cr_penalty *prior, double weight)
{
    cr_add_score(state, prior->index, weight * prior->scale, 0);
    return prior->scale * state->cells[prior->index].log_chance;
}

static double normal_slope(cr_state *state, const cr_penalty *prior, double weight)
{
    const double z = state->coefficients[prior->index] / prior->scale;

    state->score[prior->index] -= weight * z / prior->scale;
    return -z * z / 2;
}

typedef enum carrier { NO_PRIOR, OF_PROBABILITY, OF_REFERENCE, OF_SHARE, CARRIER_COUNT } carrier;

static carrier carrier_at(const cr_design *design, size_t index, size_t parameter, size_t first_prior_cell)
{
    const cr_cell *cell = &design->cells[index];

    if (cell->parameter == parameter && index >= first_prior_cell) {
        return OF_PROBABILITY;
    }
    if (cell->parameter != parameter || index >= design->basis_cells || cell->kind != CR_SHARE_CELL) {
        return NO_PRIOR;
    }
    return cell->weight == CR_NO_CELL ? OF_REFERENCE : OF_SHARE;
}

/* Where a formula has fewer free levels than there are cells to carry them, the cells share that weight. */
static void add_priors_of(cr_model *model, size_t index, size_t first_prior_cell)
{
    const cr_design *design = &model->design;
    const cr_parameter *parameter = &design->parameters[index];
    cr_arena *arena = design->job->arena;
    double counts[CARRIER_COUNT] = {0};
    double levels = 0;

    for (size_t i = parameter->first_column; i < parameter->first_column + parameter->column_count; i++) {
        levels += design->slope_scale[i] == 0;
        if (design->slope_scale[i] != 0) {
            cr_add_penalty(&model->priors, (cr_penalty){normal_slope, i, 0, SLOPE_SD / design->slope_scale[i]}, arena);
        }
    }
    for (size_t cell = 0; cell < design->cell_count; cell++) {
        counts[carrier_at(design, cell, index, first_prior_cell)]++;
    }
    for (size_t cell = 0; cell < design->cell_count; cell++) {
        const carrier kind = carrier_at(design, cell, index, first_prior_cell);
        const double weight = kind == OF_REFERENCE ? fmin(1, fmax(levels, 1) / counts[kind]) : levels / counts[kind];
        if (kind != NO_PRIOR && weight > 0) {
            cr_add_penalty(&model->priors,
                           (cr_penalty){kind == OF_PROBABILITY ? hits_and_misses : hits, cell, 0, weight}, arena);
        }
    }
}

void cr_add_priors(cr_model *model, size_t first_prior_cell)
{
    for (size_t i = 0; i < model->design.parameter_count; i++) {
        add_priors_of(model, i, first_prior_cell);
    }
}
