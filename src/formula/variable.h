/* What the names in a formula stand for. */
#ifndef CR_FORMULA_VARIABLE_H
#define CR_FORMULA_VARIABLE_H

#include "fit/job.h"

extern const cr_option cr_option_age_bins;

typedef enum cr_source {
    CR_OF_TIME,      /* time */
    CR_OF_TREND,     /* Time */
    CR_OF_GROUP,     /* group */
    CR_OF_COHORT,    /* cohort */
    CR_OF_AGE_CLASS, /* age */
    CR_OF_AGE,       /* Age */
    CR_OF_BEHAVIOUR, /* b */
    CR_OF_OCCASION,  /* An occasion covariate. */
    CR_OF_ANIMAL     /* An individual covariate. */
} cr_source;

/* Sets of sources. */
enum {
    CR_BY_OCCASION = 1 << CR_OF_TIME | 1 << CR_OF_TREND | 1 << CR_OF_OCCASION,
    CR_BY_GROUP = 1 << CR_OF_GROUP,
    CR_BY_COHORT = 1 << CR_OF_COHORT | 1 << CR_OF_AGE_CLASS | 1 << CR_OF_AGE,
    CR_BY_BEHAVIOUR = 1 << CR_OF_BEHAVIOUR,
    CR_BY_ANIMAL = 1 << CR_OF_ANIMAL
};

/* Where a parameter applies, and what it may depend on. */
typedef struct cr_scope {
    const char *name;
    size_t first;     /* Its first occasion. */
    bool of_interval; /* It describes the time from an occasion to the next, as survival does. */
    unsigned allows;  /* Besides occasion and group. */
} cr_scope;

/* The animals, and the occasion, for which a parameter is wanted. */
typedef struct cr_site {
    size_t group;
    size_t cohort; /* The occasion of first capture. */
    size_t occasion;
    const cr_history *history; /* NULL for an animal with mean covariates, and the first level of each factor. */
    bool caught_before;
} cr_site;

typedef struct cr_variable {
    const char *name;
    int power;
    cr_source source;
    bool factor;
    const cr_covariate **columns; /* Of a covariate: one, or a run such as mass1, mass2, ... */
    double *typical;              /* Of an individual covariate: the mean of each column. */
    size_t length;                /* The number of values that it has over time: 1 if it does not vary. */
    size_t lag;                   /* 1 where an occasion takes the value of the interval before it. */
    double *bins;                 /* Of age: the lower ends of its classes. */
    size_t bin_count;
    double forced; /* Unless NaN, its value everywhere, for predictions. */
} cr_variable;

/* Finds what variable->name means. Refuses an unknown name, listing the known ones, and a covariate with a gap. */
caprecap_status cr_variable_resolve(cr_job *job, const cr_scope *scope, cr_variable *variable);

/* Whether a formula could use this name for a covariate of the data, or for a trend. */
bool cr_is_covariate(cr_job *job, const char *name);

/* Before any power is taken. A factor's levels are numbers too, in their order. */
double cr_variable_value(const cr_variable *variable, const caprecap_dataset *data, const cr_scope *scope,
                         cr_site site);

/* Adds the name of a coefficient's part: "mass", "I(mass^2)", or with a level, "groupfemale". */
void cr_variable_label(const cr_variable *variable, const caprecap_dataset *data, double level, cr_text *label);

#endif
