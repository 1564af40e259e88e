/* Terms that are added to a log-likelihood. */
#ifndef CR_ENGINE_PENALTY_H
#define CR_ENGINE_PENALTY_H

#include "engine/state.h"

void cr_add_penalty(cr_penalties *penalties, cr_penalty penalty, cr_arena *arena);

/* A separate trial has estimated a free cell's logit, per unit of time, with a normal error. */
cr_penalty cr_trial(cr_cell_id cell, double logit, double se);

/* Sets the gradient of that logit, by x, in standard errors: its outer product is the trial's information. */
void cr_trial_gradient(cr_state *state, const cr_penalty *trial, double *gradient);

/* Gives the state trials that are drawn from the model at it. */
void cr_resample_trials(cr_state *state, cr_random *random);

#endif
