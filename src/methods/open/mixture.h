/* `cjs` as a chain: with two hidden classes of animal, or for the table "states". */
#ifndef CR_METHODS_OPEN_MIXTURE_H
#define CR_METHODS_OPEN_MIXTURE_H

#include "engine/chain/chain.h"

extern const cr_option cr_option_classes;
extern const cr_option cr_option_pi;

#define CR_MIXTURE_OPTIONS &cr_option_classes, &cr_option_pi, &cr_option_starts, &cr_option_state_table

bool cr_is_mixture(const cr_job *job);

/* For a fit that is none. */
void cr_warn_of_mixture_options(cr_job *job);

caprecap_status cr_start_cjs_mixture(cr_model *model, cr_job *job);

/* Whether the fit needs the chain, which is then built with one class or two. */
bool cr_needs_cjs_chain(const cr_job *job);
caprecap_status cr_build_cjs_chain(cr_model *model, cr_job *job);

#endif
