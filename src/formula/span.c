#include "formula/span.h"

#include <math.h>

typedef struct spans {
    double sum;
    double count;
} spans;

/* Numbers the distinct values of a parameter's free cells. With equal intervals that only tells whether the formula is
 * saturated, and so it stops at one more than there are coefficients. */
static size_t average_spans(cr_design *design, size_t index, bool equal, cr_arena *scratch)
{
    const cr_parameter *parameter = &design->parameters[index];
    const size_t size = parameter->formula.variable_count * sizeof(double);
    cr_index distinct = {.arena = scratch};
    size_t *numbers = cr_alloc(scratch, design->cell_count, sizeof *numbers);
    spans *totals = cr_alloc(scratch, design->cell_count, sizeof *totals);
    double values[CR_MOST_VARIABLES];

    for (size_t cell = 0; cell < design->cell_count && !scratch->failed; cell++) {
        numbers[cell] = CR_NONE;
        if (cr_is_free_cell_of(design, cell, index) && design->cells[cell].span > 0 &&
            !(equal && distinct.count > parameter->column_count) && cr_watch_work(&design->job->watch, 50)) {
            cr_cell_values(design, cell, values);
            numbers[cell] = cr_index_add(&distinct, values, size);
        }
        if (numbers[cell] != CR_NONE) {
            totals[numbers[cell]].sum += design->cells[cell].span;
            totals[numbers[cell]].count++;
        }
    }
    for (size_t cell = 0; cell < design->cell_count && !scratch->failed; cell++) {
        if (numbers[cell] != CR_NONE) {
            design->typical_spans[cell] = totals[numbers[cell]].sum / totals[numbers[cell]].count;
        }
    }
    return distinct.count;
}

void cr_find_spans(cr_design *design)
{
    const caprecap_dataset *data = design->job->data;
    const bool equal = cr_has_equal_intervals(data);
    bool all_one = true;
    cr_arena scratch = {0};

    for (size_t j = 0; j + 1 < data->occasions; j++) {
        all_one &= cr_interval(data, j) == 1;
    }
    design->typical_spans = all_one ? NULL : cr_doubles(design->job->arena, design->cell_count);
    for (size_t cell = 0; design->typical_spans != NULL && cell < design->cell_count; cell++) {
        design->typical_spans[cell] = design->cells[cell].span > 0 ? design->cells[cell].span : 1;
    }
    for (size_t i = 0; i < design->parameter_count; i++) {
        cr_parameter *parameter = &design->parameters[i];
        parameter->step = 1;
        if (parameter->spec->timing == CR_PER_TIME && design->typical_spans != NULL) {
            parameter->by_interval = average_spans(design, i, equal, &scratch) == parameter->column_count;
            cr_stretch_logit(parameter->start, parameter->by_interval ? 1 : 1 / design->mean_interval,
                             &parameter->step);
        }
    }
    design->job->arena->failed |= scratch.failed;
    cr_arena_free(&scratch);
}
