/* The coefficients and their covariance, on the link scale and per unit of time. */
#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "numeric/linear.h"

/* Where a parameter was searched for by interval, its coefficients are those that give its cells the same chances per
 * unit. That is a least-squares fit, exact for a saturated formula, and so a weighted sum over the cells. Returns one
 * coefficient, and replaces `gradient`, its row of `to_coefficients`, with its true gradient. */
static double convert(cr_state *state, size_t index, double *gradient, double *weights)
{
    const cr_design *design = &state->model->design;
    const cr_parameter *parameter = &design->parameters[index];
    const size_t first = parameter->first_column;
    const size_t m = parameter->column_count;
    double coefficient = 0;

    for (size_t i = first; i < first + m; i++) {
        weights[i] = cr_dot(m, design->to_coefficients + i * design->size + first, gradient + first) * (double)m /
                     (double)parameter->free_cells;
    }
    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        double weight = 0;
        double slope = 0;
        for (size_t i = cr_row_start(design, cell); i < design->cells[cell].end; i++) {
            weight += design->cells[cell].parameter == index
                          ? design->entries[i].value * weights[design->entries[i].column]
                          : 0;
        }
        if (fabs(weight) > 1e-12) {
            coefficient += weight * cr_logit_over(state, cell, 1, &slope);
            cr_add_eta_score(state, cell, weight * slope);
        }
    }
    cr_take_score(state, gradient);
    return coefficient;
}

static void report_coefficient(cr_fitted *fitted, size_t parameter, size_t column, double *gradient)
{
    const cr_design *design = &fitted->model->design;
    const double value = design->parameters[parameter].by_interval
                             ? convert(fitted->state, parameter, gradient, fitted->gradient)
                             : fitted->state->coefficients[column];
    const bool is_redundant = cr_is_redundant(fitted, gradient);
    const double se = sqrt(fitted->job->c_hat * cr_curvature_variance(fitted->covariance, gradient));

    cr_add_coefficient(fitted->job, design->names[column], is_redundant ? NAN : value,
                       is_redundant || cr_is_flat(fitted, gradient) ? NAN : se);
}

void cr_report_coefficients(cr_fitted *fitted)
{
    const cr_design *design = &fitted->model->design;
    const size_t n = design->size;
    cr_watch *watch = &fitted->job->watch;
    double *jacobian = cr_doubles(fitted->job->arena, 3 * n * n);

    if (jacobian == NULL) {
        return;
    }
    double *covariance = jacobian + n * n;
    memcpy(jacobian, design->to_coefficients, n * n * sizeof *jacobian);
    for (size_t p = 0; p < design->parameter_count; p++) {
        const size_t first = design->parameters[p].first_column;
        for (size_t i = first; i < first + design->parameters[p].column_count; i++) {
            if (!cr_watch_work(watch, (double)(2 * n * n + design->basis_cells))) {
                return;
            }
            report_coefficient(fitted, p, i, jacobian + i * n);
        }
    }
    cr_curvature_write_inverse(fitted->covariance, 0, covariance, watch);
    cr_sandwich(n, jacobian, covariance, covariance + n * n, watch);
    cr_report_covariance(fitted->job, covariance);
}
