/* The design matrix. */
#ifndef CR_FORMULA_MATRIX_H
#define CR_FORMULA_MATRIX_H

#include "formula/design.h"

/* Makes the columns, with R's treatment contrasts and names, and drops those that depend on earlier ones. */
caprecap_status cr_design_complete(cr_design *design);

/* Whether a cell, or any that it is made of, is a prediction of which the data say nothing. */
bool cr_is_unfounded(const cr_design *design, cr_cell_id cell);

#endif
