/* What the batch-marking methods share. */
#ifndef CR_METHODS_BATCH_BATCH_H
#define CR_METHODS_BATCH_BATCH_H

#include "methods/batch/cohort.h"
#include "methods/open/entry.h"

/* The animals that were given one mark. */
typedef struct cr_batch {
    size_t track;
    size_t occasion;
} cr_batch;

typedef struct cr_batch_layout {
    cr_open_layout open;
    size_t batch_count; /* In the order of their tracks. In a model of entry, also those of no animals. */
    cr_batch *batches;
    double *caught; /* [group * occasions + j], marked or not. */
    double *log_factorials;
    size_t tabled;
    bool worth_threads;
} cr_batch_layout;

typedef struct cr_batch_counts {
    cr_catch caught;
    double *released; /* For each batch. */
    double *counts;   /* [batch * occasions + j] */
} cr_batch_counts;

typedef struct cr_batch_scratch {
    cr_open_scratch open;
    cr_outlook *outlooks; /* [track * occasions + j] */
    double *ahead;        /* [batch * occasions + j] */
    double *logliks;      /* For each batch. */
    size_t room_count;
    cr_room *rooms; /* For each worker. */
} cr_batch_scratch;

extern const cr_option cr_option_retention;
extern const cr_option cr_option_retention_se;

/* Builds a model whose likelihood is already set. */
caprecap_status cr_batch_build(cr_model *model, cr_job *job, bool has_entry);

/* The numbers that a track released at each occasion, in the state's scratch. Moves `batch` from its first batch to
 * that of the next track. */
double *cr_batch_releases(const cr_state *state, size_t track, size_t *batch);

/* Members of cr_likelihood. */
void cr_batch_prepare(cr_state *state);
const void *cr_batch_resample(cr_state *state, cr_random *random);
void cr_batch_residuals(cr_state *state, cr_job *job);
double cr_batch_misfit(cr_state *state, double *cells);

/* Takes every count as an independent binomial. */
double cr_pseudo_loglik(cr_state *state);

#endif
