/* The options of the method 'closed', and the model that they ask for. */
#ifndef CR_METHODS_CLOSED_SETUP_H
#define CR_METHODS_CLOSED_SETUP_H

#include "methods/closed/mixture.h"

extern const cr_option cr_closed_model_option;

typedef struct cr_closed_setup {
    cr_closed_form form;
    cr_closed_fixes fixes;
    cr_group_chains chains; /* Only for two classes. */
} cr_closed_setup;

/* Refuses data that the model cannot use. */
caprecap_status cr_closed_set_up(cr_job *job, cr_closed_setup *setup);

/* The name of one of a group's coefficients, in the job's arena. */
const char *cr_closed_coefficient_name(cr_job *job, const cr_closed_model *model, size_t index);

/* The likelihood of all groups, whose coefficients follow one another. */
caprecap_status cr_closed_bind(cr_job *job, cr_bound_likelihood *likelihood);

#endif
