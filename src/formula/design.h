/* From formulas to coefficients.
 *
 * A cell is one value of one parameter: all the animals and occasions that the formula cannot tell apart share it. So
 * the cost of an evaluation follows the number of distinct values, and not the size of the data. A method asks for the
 * cells that it needs, and then the design is completed with a row of the design matrix for each. */
#ifndef CR_FORMULA_DESIGN_H
#define CR_FORMULA_DESIGN_H

#include "formula/fix.h"
#include "formula/formula.h"
#include "formula/variable.h"

enum { CR_MOST_CELLS = 20000000 };

typedef uint32_t cr_cell_id;
#define CR_NO_CELL UINT32_MAX

/* That a cell's event happens, which is twice the cell; or that it does not, which is 1 more. */
typedef uint32_t cr_outcome;
#define CR_SURE UINT32_MAX

typedef struct cr_parameter {
    const cr_parameter_spec *spec;
    cr_formula formula;
    cr_variable *variables;
    cr_fixes *fixes;
    unsigned uses; /* What its variables depend on. */
    double start;  /* The spec's, unless the method knows better. */
    size_t first_column;
    size_t column_count;
    size_t free_cells; /* In the basis. */
    bool by_interval;  /* Its eta is searched for over each cell's typical span, and not per unit of time. */
    double step;       /* A step of 1 in x moves its eta by about this much. */
} cr_parameter;

/* The time that a cell's probability is raised to. A plain cell, such as one of capture, has none. */
#define CR_PLAIN 0.0

/* In place of a span: a plain cell that is kept apart from any other with the same values. */
#define CR_APART (-1.0)

typedef enum cr_cell_kind {
    CR_FREE_CELL, /* It has a row of the design matrix. */
    CR_FIXED_CELL,
    CR_SHARE_CELL,     /* One category of a multinomial. */
    CR_PRODUCT_CELL,   /* Of the outcomes of two earlier ones. */
    CR_QUOTIENT_CELL,  /* The chance of one outcome, given another that it implies. */
    CR_DIFFERENCE_CELL /* That of one outcome less that of another. It may fall below 0. */
} cr_cell_kind;

typedef struct cr_cell {
    union {
        double fixed;
        struct {
            cr_cell_id weight; /* A free cell; or CR_NO_CELL, for eta = 0. */
            uint32_t set;
        };
        cr_outcome factors[2];
    };
    double span;
    uint32_t end; /* Of its row, in `entries`; the row starts where the last cell's ends. */
    uint16_t parameter;
    uint8_t kind;
    bool unfounded; /* A prediction at a level, or a combination of values, of which the data say nothing. */
} cr_cell;

/* The free categories of a multinomial, which are neighbouring cells. */
typedef struct cr_set {
    cr_cell_id first;
    uint32_t count;
    double remainder; /* What the fixed categories leave of 1. */
} cr_set;

/* An element of the design matrix that is not zero. */
typedef struct cr_entry {
    double value;
    size_t column;
} cr_entry;

typedef struct cr_design {
    cr_job *job;            /* Only while the design is being built. */
    caprecap_status status; /* Of the first refusal while cells were asked for. From then on, every cell is 0. */
    size_t parameter_count;
    cr_parameter *parameters;
    double mean_interval;

    cr_index keys; /* For each cell: its parameter, kind and span, and the values of the variables. */
    size_t cell_count;
    cr_cell *cells;
    size_t cell_capacity;
    size_t basis_cells; /* The first so many decide the columns. Later ones only give predictions and priors. */
    cr_index set_keys;
    cr_set *sets;
    size_t set_capacity;

    /* The rest is set when the design is completed. */
    double *typical_spans; /* The mean span of the cells that have a cell's values. NULL if all spans are 1. */
    cr_entry *entries;
    size_t size; /* The number of coefficients. */
    const char **names;
    double *slope_scale; /* For a slope, the spread of its covariate; 0 for any other coefficient. */
    /* Coefficients are `to_coefficients` times x, where each design matrix is orthonormal in x. So the search is the
     * same whatever the units and the origin of a covariate. The matrix is upper triangular, in a block for each
     * parameter. */
    double *to_coefficients;
} cr_design;

/* Reads the formulas and the fixed values of a table of parameters, which keep their places in it. */
caprecap_status cr_design_start(cr_design *design, cr_job *job, const cr_parameter_spec *specs);

/* The union of what the formulas depend on. */
unsigned cr_design_uses(const cr_design *design);

/* The status of a design in the making: also whether memory has run out, or the fit was cancelled. */
caprecap_status cr_design_status(cr_design *design);

/* The cell of a parameter at a site. For a multinomial, see "formula/multinomial.h". */
cr_cell_id cr_cell_at(cr_design *design, size_t parameter, const cr_site *site);

/* Sets its cell at each occasion from the site's on. */
void cr_cells_from(cr_design *design, size_t parameter, cr_site site, cr_cell_id *cells);

cr_cell_id cr_fixed_cell(cr_design *design, size_t parameter, double value);

/* A product, a quotient or a difference. */
cr_cell_id cr_compound_cell(cr_design *design, cr_cell_kind kind, cr_outcome first, cr_outcome second);

/* The chance that both happen. */
static inline cr_cell_id cr_product_cell(cr_design *design, cr_cell_id first, cr_cell_id second)
{
    return cr_compound_cell(design, CR_PRODUCT_CELL, 2 * first, 2 * second);
}

cr_cell_id cr_share_cell(cr_design *design, size_t parameter, cr_cell_id weight, size_t set, size_t place);

/* The free cell with these values of the parameter's variables, and the values of a free cell. */
cr_cell_id cr_cell_with(cr_design *design, size_t parameter, const double *values, double span);
void cr_cell_values(const cr_design *design, size_t cell, double *values);

static inline bool cr_is_free_cell_of(const cr_design *design, size_t cell, size_t parameter)
{
    return design->cells[cell].parameter == parameter && design->cells[cell].kind == CR_FREE_CELL;
}

static inline size_t cr_row_start(const cr_design *design, size_t cell)
{
    return cell == 0 ? 0 : design->cells[cell - 1].end;
}

/* The mean, standard deviation and range of a variable over the free cells of the basis. */
typedef struct cr_spread {
    double mean;
    double sd;
    double least;
    double most;
} cr_spread;

cr_spread cr_variable_spread(const cr_design *design, size_t parameter, size_t variable);

#endif
