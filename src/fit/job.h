/* One fit in progress: all that a method is given. */
#ifndef CR_FIT_JOB_H
#define CR_FIT_JOB_H

#include "core/error.h"
#include "core/option.h"
#include "core/result.h"
#include "core/watch.h"
#include "data/dataset.h"

typedef enum cr_purpose { CR_FOR_ITSELF, CR_FOR_STUDY, CR_FOR_COMPARISON } cr_purpose;

struct cr_design;

typedef struct cr_job {
    const char *method;
    const caprecap_dataset *data;    /* Of a kind that the method can use, and with enough occasions. */
    const caprecap_options *options; /* Checked; may be NULL. */
    cr_arena *arena;                 /* Freed when the fit ends, however it ends. */
    caprecap_result *result;
    cr_warnings *warnings;       /* The result's. */
    struct cr_trouble *troubles; /* Warnings that are still gathering groups. */
    cr_watch watch;
    caprecap_error **error;
    double level;
    double z;      /* The normal quantile for two-sided limits at that level. */
    double c_hat;  /* 1 unless the method takes the option. */
    bool brief;    /* One of many replicates: only the table "estimates" will be read. */
    bool compared; /* One of several models, which need not all have the covariates that "at" names. */

    /* Unless NULL, the model is built to be simulated, and not fitted: this gives its parameters their values, and the
     * data only say which first captures there may be. */
    caprecap_status (*set_values)(struct cr_design *design, void *scenario);
    void *scenario;
} cr_job;

extern const cr_option cr_option_level;
extern const cr_option cr_option_c_hat;

/* An error if memory has run out in the job's arena, or if its watch was cancelled. */
caprecap_status cr_job_status(cr_job *job);

/* Sets the fields "loglik", "parameters", "aic", "aicc" and, given the option "c-hat", "qaicc". `effective_size` is
 * the sample size in AICc. Fits of the same data can be ranked only if they name the same `likelihood`. */
void cr_report_likelihood(cr_job *job, const char *likelihood, double loglik, double parameters, double effective_size);

/* Sets the field that is named after a choice, such as "ci", to the chosen word as the option spells it, and returns
 * that word's place from 0. */
int cr_report_choice(cr_job *job, const cr_option *option);

/* Marks the fit as not converged, with a warning. */
void cr_report_not_converged(cr_job *job);

/* Adds a row to the table "tests", and returns the table, for further columns. */
caprecap_table *cr_add_test(cr_job *job, const char *name, const char *group, double statistic, double df, double p);

/* Adds a row to the table "coefficients". */
void cr_add_coefficient(cr_job *job, const char *name, double estimate, double se);

/* Adds the table "covariance", with a row and a column for each row of "coefficients". The matrix is multiplied by
 * c-hat, and a coefficient without a standard error has no numbers. */
void cr_report_covariance(cr_job *job, const double *covariance);

/* "group F: ", to stand before a message; nothing if the data are not grouped, or if memory ran out. */
const char *cr_group_prefix(cr_job *job, size_t group);

#endif
