/* Classes of animals that share all their cells. */
#ifndef CR_FORMULA_CLASSES_H
#define CR_FORMULA_CLASSES_H

#include "formula/design.h"

typedef struct cr_classes {
    size_t count;
    uint32_t *of_history;
    const cr_history **earliest; /* Of each class, the history with the first capture. */
} cr_classes;

/* Histories of a class differ at most in the occasion on which they start. Refuses as cr_check_classes() does. */
caprecap_status cr_classify(cr_design *design, cr_classes *classes);

/* Refuses so many classes that a mistaken covariate could exhaust memory. */
caprecap_status cr_check_classes(cr_job *job, size_t count);

#endif
