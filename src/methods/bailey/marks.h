/* Constant survival from the ages of recaptured marks: the core of Fisher and Ford's method and of Jackson's negative
 * one. With theta = ln phi, a release of s has s exp(theta d) survivors at the age d. */
#ifndef CR_METHODS_BAILEY_MARKS_H
#define CR_METHODS_BAILEY_MARKS_H

#include "methods/bailey/trellis.h"

/* The marks that are alive at an occasion. Starts as CR_NO_MARKS, at the first. */
typedef struct cr_marks {
    double log_count;
    double mean_age;
    double age_variance;
} cr_marks;

#define CR_NO_MARKS ((cr_marks){-INFINITY, 0, 0})

/* The marks alive at occasion j, from those at j - 1. */
cr_marks cr_marks_advance(const cr_trellis *trellis, cr_marks before, size_t j, double theta);

/* Estimates theta from the recaptures on the occasions from `first` on. */
cr_log_estimate cr_estimate_survival(const cr_trellis *trellis, size_t first);

/* The size of the population at occasion j, from the marks alive then. */
cr_size_estimate cr_size_from_marks(const cr_trellis *trellis, size_t j, cr_marks marks, cr_log_estimate theta);

#endif
