/* The true value of each quantity that a method estimates. */
#ifndef CR_ANALYSIS_STUDY_TRUTH_H
#define CR_ANALYSIS_STUDY_TRUTH_H

#include "core/quantity.h"
#include "simulate/census.h"

/* In the order in which a summary lists them. */
typedef enum cr_estimand {
    CR_TRUE_N,
    CR_TRUE_N_ADJUSTED,
    CR_TRUE_N_MEDIAN,
    CR_TRUE_RECIPROCAL_N,
    CR_TRUE_N_SUPER,
    CR_TRUE_M,
    CR_TRUE_B,
    CR_TRUE_PHI,
    CR_TRUE_DEATH_RATE,
    CR_TRUE_Q,
    CR_TRUE_P,
    CR_TRUE_C,
    CR_TRUE_PENT,
    CR_TRUE_DILUTION,
    CR_TRUE_BIRTH_RATE,
    CR_NO_TRUTH
} cr_estimand;

cr_estimand cr_estimand_named(const char *name);

/* Whether it is a number of animals, and so differs between replicates. */
static inline bool cr_is_counted(cr_estimand quantity)
{
    return quantity <= CR_TRUE_B;
}

/* A scenario as one fit sees it, after its data options. */
typedef struct cr_view {
    const cr_scenario *scenario;
    size_t occasions;
    size_t *at; /* For each of those, the scenario's occasion; CR_NONE where it is no single one. */
    double *time;
} cr_view;

/* `occasion` is the fit's, from 1, with 0 for none. NaN where there is no true value. Give rates and probabilities the
 * expected census. */
double cr_true_value(const cr_view *view, const cr_census *census, cr_estimand quantity, size_t occasion);

/* The same for marked animals that follow a model. A row that lacks one of the model's keys has a true value only if
 * that does not depend on the key. */
double cr_true_value_of_row(const cr_view *view, const char *name, const cr_row_keys *keys);

#endif
