/* Limits that replace Wald's: by profile likelihood, by the bootstrap, and from the posterior. */
#ifndef CR_ENGINE_LIMITS_H
#define CR_ENGINE_LIMITS_H

#include "engine/fitted.h"

/* Values of every quantity at many points: resamples, or draws from the posterior. */
typedef struct cr_samples {
    size_t count;
    double *values;  /* All those of the first quantity, then all those of the second, ... */
    double *misfits; /* Of each resample, if the method measures that. */
    double *mean;    /* These three are for each quantity, from the posterior only. */
    double *effective_size;
    double *r_hat;
} cr_samples;

/* Each sets the limits in fitted->estimates. The same seed gives the same limits on any number of threads. */
caprecap_status cr_profile_limits(cr_fitted *fitted);
caprecap_status cr_bootstrap_limits(cr_fitted *fitted, cr_samples *samples);
caprecap_status cr_posterior_limits(cr_fitted *fitted, cr_samples *samples);

/* Does one of many tasks, with a state, an arena and a watch of its own. */
typedef void (*cr_state_task)(void *context, size_t task, cr_state *state);

/* Runs them on the job's threads, and reports progress after each. */
caprecap_status cr_run_tasks(const cr_fitted *fitted, size_t count, cr_state_task run, void *context);

/* Refuses more samples than there is room for. */
caprecap_status cr_samples_start(const cr_fitted *fitted, cr_samples *samples, size_t count);

/* Stores the quantities at the state. A number of animals gets the scatter that it has at known coefficients. */
void cr_samples_record(const cr_fitted *fitted, cr_samples *samples, size_t place, cr_state *state, cr_random *random);

/* The standard deviation and the equal-tailed limits of one quantity. Sorts its samples. */
void cr_samples_summarise(const cr_fitted *fitted, cr_samples *samples, size_t quantity);

/* Holds limits from samples above the animals that were seen, and widens any that leave out their estimate. */
void cr_mend_limits(cr_fitted *fitted);

#endif
