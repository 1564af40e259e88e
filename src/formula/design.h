/* From formulas to coefficients.
 *
 * A cell is one value of one parameter: all the animals and occasions that the formula cannot tell apart share it. So
 * the cost of an evaluation follows the number of distinct values, and not the size of the data. A method reads its
 * parameters, asks for the cells that it needs, and then has the design completed. */
#ifndef CR_FORMULA_DESIGN_H
#define CR_FORMULA_DESIGN_H

#include "formula/formula.h"
#include "formula/variable.h"

enum { CR_MOST_COEFFICIENTS = 2000, CR_MOST_PARAMETERS = 4, CR_MOST_CELLS = 20000000 };

typedef uint32_t cr_cell_id;

typedef enum cr_link { CR_LINK_LOGIT, CR_LINK_LOG } cr_link;

typedef struct cr_parameter {
    cr_scope scope;
    cr_link link;
    double start;        /* On the link scale. */
    const double *fixed; /* For each occasion, NaN where it is free. May be NULL. */
    cr_formula formula;
    cr_variable *variables;
    unsigned uses; /* The sources of its variables. */
    size_t first_column;
    size_t column_count;
} cr_parameter;

/* The time that a cell's probability is raised to. A plain cell, such as one of capture, has none. */
#define CR_PLAIN 0.0

/* In place of a span: a plain cell that is kept apart from any other with the same values. */
#define CR_APART (-1.0)

typedef struct cr_cell {
    double fixed; /* NaN if it is free. */
    double span;
    uint32_t end; /* Of its row, in `entries`; the row starts where the last cell's ends. */
    uint32_t parameter;
} cr_cell;

/* An element of the design matrix that is not zero. */
typedef struct cr_entry {
    double value;
    size_t column;
} cr_entry;

typedef struct cr_design {
    cr_job *job; /* Only while the design is being built. */
    size_t parameter_count;
    cr_parameter parameters[CR_MOST_PARAMETERS];

    cr_index keys; /* For each cell: its parameter, fixed value and span, and the values of the variables. */
    size_t cell_count;
    cr_cell *cells;
    size_t cell_capacity;
    size_t basis_cells; /* The first so many decide the columns. Later ones only give predictions and priors. */
    cr_entry *entries;

    size_t size; /* The number of coefficients. */
    const char **names;
    double *slope_scale; /* For a slope, the spread of its covariate; 0 for any other coefficient. */
    /* Coefficients are `to_coefficients` times x, where each design matrix is orthonormal in x. So the search is the
     * same whatever the units and the origin of a covariate. The matrix is upper triangular. */
    double *to_coefficients;
} cr_design;

/* Adds a parameter with a formula. Its index is the number of those before it. */
caprecap_status cr_design_add(cr_design *design, cr_parameter parameter, const char *formula);

/* The cell of a parameter at a site, or one that is held at a value. When memory runs out or cells pass their limit,
 * these give 0, and cr_design_complete() reports it. */
cr_cell_id cr_cell_at(cr_design *design, size_t parameter, cr_site site);
cr_cell_id cr_fixed_cell(cr_design *design, size_t parameter, double value);

/* The cell with these values of the parameter's variables, and the values of a free cell. */
cr_cell_id cr_cell_with(cr_design *design, size_t parameter, const double *values, double span);
void cr_cell_values(const cr_design *design, size_t cell, double *values);

/* The mean, standard deviation and range of a variable over the free cells of the basis. */
typedef struct cr_spread {
    double mean;
    double sd;
    double least;
    double most;
} cr_spread;

cr_spread cr_variable_spread(const cr_design *design, size_t parameter, size_t variable);

/* The union of the sources that the formulas use. */
unsigned cr_design_uses(const cr_design *design);

/* Numbers the classes of histories that share all their cells, but for the occasion on which they start. NULL if memory
 * ran out. */
const uint32_t *cr_classify(const cr_design *design, size_t *count);

/* Refuses so many classes that a mistaken covariate could exhaust memory. */
caprecap_status cr_check_classes(cr_job *job, size_t count);

/* Makes the columns, with R's treatment contrasts and names, and drops those that depend on earlier ones. */
caprecap_status cr_design_complete(cr_design *design);

static inline size_t cr_row_start(const cr_design *design, size_t cell)
{
    return cell == 0 ? 0 : design->cells[cell - 1].end;
}

#endif
