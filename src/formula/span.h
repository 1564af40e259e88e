/* Keeping the unit of time out of the search.
 *
 * A formula gives the logit of a chance per unit of time. With days for the unit and years between occasions, all that
 * matters happens within 0.01 of 1. So a chance is judged over its typical span; and where the formula gives each
 * combination of values a chance of its own, so that the model is the same in any unit, it is searched for there too.
 */
#ifndef CR_FORMULA_SPAN_H
#define CR_FORMULA_SPAN_H

#include "formula/design.h"

/* Once the columns are chosen, sets `typical_spans`, and each parameter's `by_interval` and `step`. */
void cr_find_spans(cr_design *design);

static inline double cr_typical_span(const cr_design *design, size_t cell)
{
    return design->typical_spans == NULL ? 1 : design->typical_spans[cell];
}

#endif
