/* A twin of the design matrix: a row's probability from the names and values of the coefficients alone. */
#ifndef CR_TESTS_DESIGN_ROW_H
#define CR_TESTS_DESIGN_ROW_H

#include "support/sparse.h"

/* Of a row of "estimates" or "predictions" in the fit of a study as it was drawn. NaN if the row is of no parameter, or
 * needs a coefficient that has no value. */
double value_by_coefficients(const sparse_study *study, const caprecap_result *fit, const caprecap_table *table,
                             size_t row);

#endif
