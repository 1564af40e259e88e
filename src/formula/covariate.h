/* The covariates of a formula: finding their columns, checking their values, and their typical values. */
#ifndef CR_FORMULA_COVARIATE_H
#define CR_FORMULA_COVARIATE_H

#include "formula/variable.h"

enum { CR_MOST_COEFFICIENTS = 2000 };

#define CR_NEST_AGE "NestAge"

/* Looks for the variable's name among the columns, occasion covariates and runs of columns, and sets what it finds. */
bool cr_find_covariate(cr_job *job, cr_variable *variable, bool (*same)(const char *, const char *));

/* Refuses a wrong length, a gap that matters, and a name that two columns have. Sets `lag` and `typical`. */
caprecap_status cr_check_covariate(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable);

/* Whether a history's value in a column of a run counts. Where a model starts at the first capture, a file may hold any
 * filler before that. */
bool cr_value_counts(const caprecap_dataset *data, const cr_parameter_spec *spec, const cr_variable *variable,
                     const cr_history *history, size_t column);

#endif
