/* The precision of one estimate at one setting, by simulation. */
#ifndef CR_ANALYSIS_DESIGN_TRIAL_H
#define CR_ANALYSIS_DESIGN_TRIAL_H

#include "core/options.h"
#include "core/quantity.h"

/* What is asked for. */
typedef struct cr_design_goal {
    const char *name;
    size_t occasion;  /* From 1, with 0 for none. */
    cr_row_keys keys; /* Any others that it names. */
    double cv;
    size_t replicates;
} cr_design_goal;

typedef struct cr_design_trial {
    double value; /* Of whatever is varied. */
    double cv;
    double cv_se;
    double truth;
    double mean;
    double relative_rmse;
    double replicates;
    double used;
    double boundary;
    double failed;
    bool has_target;   /* Some fit gave a row for it. */
    bool reached;      /* The CV is small enough, and enough replicates have an estimate. */
    const char *fault; /* Why some fit failed; NULL if none did. */
} cr_design_trial;

/* Sets the name and the keys, from "N", "N[3]" or "psi[2,state=A,to=B]". */
caprecap_status cr_read_design_target(cr_design_goal *goal, const char *text, cr_arena *arena, caprecap_error **error);

/* An estimate counts as precise only if this share of the replicates give one. */
#define CR_LEAST_USED 0.9

/* Fills in a trial from a study with these options, whose replicates are set here. One that clearly misses the goal
 * ends early. Refuses a target that the fit does not estimate. */
caprecap_status cr_run_design_trial(cr_design_trial *trial, const cr_design_goal *goal, caprecap_options *options,
                                    cr_arena *arena, caprecap_error **error);

#endif
