/* Parameters whose values are shares of 1, by a multinomial logit. Fixed shares keep their values, and the free ones
 * divide the remainder in proportion to exp(eta). */
#ifndef CR_FORMULA_MULTINOMIAL_H
#define CR_FORMULA_MULTINOMIAL_H

#include "formula/design.h"

/* Sets the cell for each value of the key that the parameter sums over, at a site's other keys. A lone free share is a
 * fixed cell. The design's status refuses fixed shares that cannot add up to 1. */
void cr_share_cells(cr_design *design, size_t parameter, cr_site site, cr_cell_id *cells);

#endif
