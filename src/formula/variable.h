/* What the names in a formula stand for. */
#ifndef CR_FORMULA_VARIABLE_H
#define CR_FORMULA_VARIABLE_H

#include "formula/parameter.h"

extern const cr_option cr_option_age_bins;

typedef enum cr_source {
    CR_OF_KEY,       /* time, group, cohort, state, b, ... */
    CR_OF_TREND,     /* Time */
    CR_OF_AGE_CLASS, /* age */
    CR_OF_AGE,       /* Age */
    CR_OF_OCCASION,  /* The rest are covariates: of the occasions; */
    CR_OF_GROUP,     /* of the animals, but the same for all of a group, as a grouping column is; */
    CR_OF_ANIMAL     /* or of each animal. */
} cr_source;

typedef struct cr_variable {
    const char *name;
    int power;
    cr_source source;
    cr_key key;
    unsigned depends; /* On what. */
    bool factor;
    bool grows;                   /* A covariate of the animals, plus the time since day 1. */
    const cr_covariate **columns; /* Of a covariate: one, or a run such as mass1, mass2, ... */
    size_t length;                /* The number of values that it has over time: 1 if it does not vary. */
    size_t lag;                   /* 1 where an occasion takes the value of the interval before it. */
    double *typical;              /* Of the animals: the mean of each column. Of the groups: the value of each. */
    double *bins;                 /* Of age: the lower ends of its classes. */
    size_t bin_count;
} cr_variable;

static inline bool cr_is_covariate(const cr_variable *variable)
{
    return variable->source >= CR_OF_OCCASION;
}

/* Finds what variable->name means. Refuses an unknown name, listing the known ones, and a covariate with a gap. */
caprecap_status cr_variable_resolve(cr_job *job, const cr_parameter_spec *spec, cr_variable *variable);

/* Whether a formula could use this name for a covariate of the data, or for a trend. */
bool cr_names_covariate(cr_job *job, const char *name);

/* Whether two stand for the same thing, however they are spelled and whatever their powers. */
bool cr_same_variable(const cr_variable *a, const cr_variable *b);

/* Whether a prediction's value for one decides the other: it is the same, or the column from which that grows. */
bool cr_decides(const cr_variable *given, const cr_variable *variable);

/* Before any power is taken. A factor's levels are numbers too, in their order. */
double cr_variable_value(const cr_variable *variable, const caprecap_dataset *data, const cr_parameter_spec *spec,
                         const cr_site *site);

/* Adds the name of a coefficient's part: "mass", "I(mass^2)", or with a level, "groupfemale". */
void cr_variable_label(const cr_variable *variable, const caprecap_dataset *data, const cr_parameter_spec *spec,
                       double level, cr_text *label);

#endif
