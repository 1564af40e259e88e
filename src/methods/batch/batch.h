/* What the batch-marking methods share. */
#ifndef CR_METHODS_BATCH_BATCH_H
#define CR_METHODS_BATCH_BATCH_H

#include "methods/batch/cohort.h"
#include "methods/open/entry.h"

/* The animals that were given one mark. */
typedef struct cr_batch {
    size_t class_number;
    size_t occasion;
} cr_batch;

typedef struct cr_batch_layout {
    cr_open_layout open;
    size_t batch_count; /* In the order of their classes. In a model of entry, also those of no animals. */
    cr_batch *batches;
    cr_cell_id *size_p; /* [group * occasions + j]: p for an unmarked animal, or CR_NO_CELL. Not in a model of entry. */
    double *log_factorials;
    size_t tabled;
    bool worth_threads;
} cr_batch_layout;

typedef struct cr_batch_counts {
    cr_catch caught;
    double *released; /* For each batch. */
    double *counts;   /* [batch * occasions + j] */
} cr_batch_counts;

typedef struct cr_batch_workspace {
    cr_open_workspace open;
    cr_conditionals *conditionals; /* [class * occasions + j] */
    double *ahead;                 /* [batch * occasions + j] */
    double *logliks;               /* For each batch. */
    size_t worker_count;
    cr_cohort_workspace *spaces; /* For each worker. */
} cr_batch_workspace;

/* Without a model of entry, the third parameter. Marks that last, per unit of time, multiply survival. */
enum { CR_RETENTION = CR_P + 1 };
#define CR_MARKS_KEPT .name = "retention", .is_inner = true, .link = &cr_logit_link, .timing = CR_PER_TIME

extern const cr_option cr_option_retention;
extern const cr_option cr_option_retention_se;

/* Builds a model whose likelihood is already set. */
caprecap_status cr_batch_build(cr_model *model, cr_job *job, bool has_entry);

/* The numbers that a class released at each occasion, in the state's scratch. Moves `batch` from its first batch to
 * that of the next class. */
double *cr_batch_releases(const cr_state *state, size_t class_number, size_t *batch);

/* Members of cr_likelihood. */
void cr_batch_prepare(cr_state *state);
const void *cr_batch_resample(cr_state *state, cr_random *random);
void cr_batch_residuals(cr_state *state, cr_job *job);
double cr_batch_misfit(cr_state *state, double *used);

/* Takes every count as an independent binomial. */
double cr_pseudo_loglik(cr_state *state);

#endif
