/* Parameters whose values are shares of 1, by a multinomial logit. Fixed shares keep their values, and the free ones
 * divide the remainder in proportion to exp(eta). */
#ifndef CR_FORMULA_MULTINOMIAL_H
#define CR_FORMULA_MULTINOMIAL_H

#include "formula/design.h"

/* The categories that a site is among: the entries of its row, or else the values of the key that the parameter sums
 * over. Their number, and the site's place. */
size_t cr_share_count(const cr_design *design, size_t parameter, const cr_site *site);
size_t cr_share_place(const cr_parameter_spec *spec, const cr_site *site);

/* Sets the cell of each. A lone free share is a fixed cell. The design's status refuses fixed shares that cannot add up
 * to 1. */
void cr_share_cells(cr_design *design, size_t parameter, cr_site site, cr_cell_id *cells);

#endif
