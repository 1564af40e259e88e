/* The option "fix": probabilities that are given, and not estimated. */
#ifndef CR_FORMULA_FIX_H
#define CR_FORMULA_FIX_H

#include "fit/job.h"

extern const cr_option cr_option_fix;

/* A parameter that can be fixed on the occasions from `first` up to `end`, counted from 0. */
typedef struct cr_fixable {
    const char *name;
    size_t first;
    size_t end;
    double *values; /* Set by cr_read_fixes(): one for each occasion of the data, NaN where it is free. */
} cr_fixable;

/* Reads "phi=0.5;p[3]=0;p[5:7]=1". Refuses a name, occasion or value that cannot be. */
caprecap_status cr_read_fixes(cr_job *job, size_t count, cr_fixable *parameters);

#endif
