/* The rows that a model reports. */
#ifndef CR_ENGINE_ROWS_H
#define CR_ENGINE_ROWS_H

#include "engine/model.h"

/* Adds a parameter's rows, for each value of each key that it has. Where a formula looks at cohorts, there are rows for
 * each that has `marked` animals, at [group * occasions + i]. */
void cr_add_parameter_rows(cr_model *model, size_t parameter, const double *marked);

/* Adds a derived quantity's rows, one for each group and each of its occasions. */
void cr_add_derived_rows(cr_model *model, cr_meaning meaning,
                         cr_value (*derive)(cr_tape *tape, const cr_quantity *quantity, cr_derived *known));

/* The same, one beside each row of a parameter of intervals. A row's `cells` are by occasion, from its cohort on: at
 * 2 i the parameter's, and at 2 i + 1 that of the `other`, which may be the same. */
void cr_derive_beside(cr_model *model, cr_meaning meaning, size_t parameter, size_t other,
                      cr_value (*derive)(cr_tape *tape, const cr_quantity *quantity, cr_derived *known));

/* Sets the cells of such a row at its site. `cells` holds those of its series so far, and starts as NULL. */
void cr_set_sources(cr_design *design, cr_quantity *row, cr_cell_id **cells);

/* Whether a row rests on a cell of which the data say nothing. */
bool cr_is_unfounded_row(const cr_design *design, const cr_quantity *row);

void cr_add_row(cr_model *model, cr_quantity quantity);

/* The cell of a parameter at a site, also of a multinomial. */
cr_cell_id cr_row_cell(cr_design *design, size_t parameter, const cr_site *site);

#endif
