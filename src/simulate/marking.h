/* A scenario of marked animals: so many are released on each occasion, and then follow the chain of a model whose every
 * parameter has a given value.
 *
 * It is made in three steps. The options are read; the model's method builds it on a probe, with the values fixed; and
 * the scenario takes the arcs and the rows of that model. So it knows nothing of any one model. */
#ifndef CR_SIMULATE_MARKING_H
#define CR_SIMULATE_MARKING_H

#include "core/words.h"
#include "engine/chain/draw.h"
#include "simulate/scenario.h"
#include "simulate/values.h"

/* A row that a fit of the model has, with its true value. */
typedef struct cr_true_row {
    cr_meaning meaning;
    cr_row_keys keys;
    double value;
    bool is_derived;
} cr_true_row;

typedef struct cr_marking {
    const cr_scenario *scenario; /* For its occasions, intervals and losses. */
    const char *model;
    cr_coding coding;
    bool has_sides;        /* Of tags. */
    cr_list labels;        /* Of the events, where they are captures. */
    size_t visit_interval; /* Of nests, in days. */
    size_t nest_days;
    uint64_t structure_id; /* A hash of the model's description; 0 if it has none. */
    cr_values released;
    size_t value_count;
    cr_values *values;
    const char *faulty; /* The name of the option that is being read; NULL if none. */

    cr_arcs arcs;
    const double *chances;
    uint8_t *event_of; /* Each of the chain's events in the data. */
    size_t cohort_count;
    cr_cohort *cohorts;
    double most_histories;
    size_t truth_count;
    cr_true_row *truths;
    unsigned keys; /* That any of them has. */
} cr_marking;

/* Gives a scenario its marking, from options that are all the scenario's. Any that is not known is a parameter. */
caprecap_status cr_marking_read(cr_scenario *scenario, const caprecap_options *options, cr_coding coding,
                                cr_arena *arena, const char **faulty, caprecap_error **error);

/* Data without histories. NULL if memory ran out. */
caprecap_dataset *cr_marking_frame(const cr_marking *marking, size_t groups);

/* Data with every first capture that there may be. Occasions are labelled by their numbers. */
caprecap_status cr_marking_probe(const cr_marking *marking, caprecap_dataset **probe, caprecap_error **error);

/* For cr_job.set_values. */
caprecap_status cr_marking_fix(cr_design *design, void *marking);

/* The model is a chain. Refuses a parameter without a value, and more histories than can be drawn. The job's arena
 * must last as long as the scenario. */
caprecap_status cr_marking_take(cr_marking *marking, const cr_model *model, cr_job *job);

/* Adds the meaning of each of its rows to a result. */
void cr_marking_explain(const cr_marking *marking, caprecap_result *result);

/* `watch` may be NULL. */
caprecap_status cr_marking_draw(const cr_marking *marking, cr_random *random, cr_watch *watch, caprecap_dataset **data,
                                caprecap_error **error);

#endif
