/* What the models of deaths share. */
#ifndef CR_METHODS_MARKED_DEATHS_H
#define CR_METHODS_MARKED_DEATHS_H

#include "data/coding.h"
#include "engine/chain/chain.h"
#include "engine/rows.h"
#include "methods/open/layout.h"

/* The first two states of each chain. The second is that of an animal whose death has just been reported. */
enum { CR_LIVING, CR_REPORTED };

enum { CR_BY_LIFE = CR_BY_COHORT | CR_BY_ANIMAL };

extern const cr_option cr_option_r;

/* The starts of two lines of a table of parameters. Here an animal that leaves does not count as dead. */
#define CR_TRUE_SURVIVAL CR_SURVIVAL, .words = "survival"
#define CR_REPORTING                                                                                                   \
    .name = "r", .words = "reporting of deaths", .formula = &cr_option_r, .link = &cr_logit_link,                      \
    .timing = CR_OVER_INTERVAL, .varies = CR_BY_LIFE, .usual = cr_by_time, .start = -1

/* For a chain's `start`; and the arcs of the second state, for its `step`. */
void cr_start_living(cr_step *t, size_t states);
void cr_list_reported(cr_step *t);

typedef struct cr_deaths {
    double marked;
    double found;
} cr_deaths;

/* Builds the chain, and adds the rows of every parameter. The effective size is the number of releases. */
caprecap_status cr_build_deaths(cr_model *model, const cr_chain *chain, cr_deaths *deaths);

#endif
