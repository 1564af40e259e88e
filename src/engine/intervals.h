/* Limits that replace Wald's: by profile likelihood, by the bootstrap, and from the posterior. */
#ifndef CR_ENGINE_INTERVALS_H
#define CR_ENGINE_INTERVALS_H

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

/* Adds the cells that carry the prior: the model's own, with each numeric covariate at its mean. */
void cr_add_anchors(cr_model *model);

/* Does one of many tasks, with a state and an arena of its own. Returns false if it was cancelled. */
typedef bool (*cr_state_task)(void *context, size_t task, cr_state *state, bool reports);

/* Runs them on the job's threads, and reports progress after each. A long task may report too, if told that it can. */
caprecap_status cr_run_tasks(const cr_fitted *fitted, size_t count, cr_state_task run, void *context);

/* Refuses more samples than there is room for. */
caprecap_status cr_samples_start(const cr_fitted *fitted, cr_samples *samples, size_t count);

/* Stores the quantities at the state. A number of animals gets the scatter that it has at known coefficients. */
void cr_samples_record(const cr_fitted *fitted, cr_samples *samples, size_t place, cr_state *state, cr_random *random);

/* The standard deviation and the equal-tailed limits of one quantity. Sorts its samples. */
void cr_samples_summarise(const cr_fitted *fitted, cr_samples *samples, size_t quantity);

/* Sets the columns that say which quantity a row is of; and writes the same as a label, "phi[3,male]". */
void cr_set_quantity(caprecap_table *table, const cr_job *job, const cr_quantity *quantity);
void cr_quantity_label(const cr_job *job, const cr_quantity *quantity, cr_text *label);

#endif
