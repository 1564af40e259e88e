/* A study's scenarios and fits, read and checked before any work starts. */
#ifndef CR_ANALYSIS_STUDY_PLAN_H
#define CR_ANALYSIS_STUDY_PLAN_H

#include "analysis/study_truth.h"
#include "simulate/draw.h"

extern const cr_option cr_option_study_fit;

typedef struct cr_planned_fit {
    const struct cr_method *method;
    caprecap_options options;      /* The last setting is the seed, which each replicate varies. */
    caprecap_options data_options; /* But for "--states pool", which is this: */
    bool pools_states;
    uint64_t seed;
} cr_planned_fit;

typedef struct cr_planned_scenario {
    cr_scenario scenario;
    cr_draw draw;
    cr_census expected;
    cr_view *views; /* For each fit. */
} cr_planned_scenario;

/* Starts as {0}, and ends with cr_study_plan_free(). */
typedef struct cr_study_plan {
    cr_arena arena;
    uint64_t seed;
    uint64_t first_replicate;
    bool against_real;
    bool keeps_boundary;
    size_t fit_count;
    const char **lines;
    cr_planned_fit *fits;
    size_t scenario_count;
    cr_planned_scenario **scenarios;
    size_t scenario_capacity;
    double occasion_total; /* Over scenarios and fits: a measure of the summary's size. */
} cr_study_plan;

caprecap_status cr_plan_fits(cr_study_plan *plan, const caprecap_options *options, caprecap_error **error);

/* Adds a scenario, once the fits are there, and its row of the table "scenarios". The options and `faulty` are as for
 * cr_read_scenario(). */
caprecap_status cr_plan_scenario(cr_study_plan *plan, const caprecap_options *options, caprecap_result *result,
                                 const char **faulty, caprecap_error **error);

/* The same for each row of a file. The options serve for its empty cells, and for the columns that it lacks. */
caprecap_status cr_plan_scenario_file(cr_study_plan *plan, const void *bytes, size_t size,
                                      const caprecap_options *options, caprecap_result *result, caprecap_error **error);

/* The data as a fit takes them; NULL if that is as they are. */
caprecap_status cr_derive_for_fit(const cr_planned_fit *fit, const caprecap_dataset *data, caprecap_dataset **derived,
                                  caprecap_error **error);

/* Histories, unless the scenario has too many. */
cr_kind cr_kind_to_draw(const cr_planned_scenario *scenario, const cr_planned_fit *fit);

void cr_study_plan_free(cr_study_plan *plan);

#endif
