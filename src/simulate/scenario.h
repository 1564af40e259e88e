/* A scenario: a population and the way in which it is sampled, or else marked animals that follow a model. */
#ifndef CR_SIMULATE_SCENARIO_H
#define CR_SIMULATE_SCENARIO_H

#include "core/option.h"
#include "data/dataset.h"

typedef enum cr_population { CR_CLOSED, CR_OPEN, CR_STABLE } cr_population;

/* Each array has an element for each occasion. One that describes the interval after it has 0 as its last. */
typedef struct cr_scenario {
    size_t occasions;
    double *intervals;
    double *loss;
    struct cr_marking *marking; /* NULL for a population, which the rest describes. */

    cr_population population;
    double size;
    double heterogeneity;
    double *phi;       /* Per unit of time. */
    double *survival;  /* Over the whole interval. */
    double *retention; /* Over the whole interval. */
    double *pent;      /* Times `size`, the expected number that enters just before the occasion. */
    double *p;
    double *c;
} cr_scenario;

extern const cr_option cr_option_population;
extern const cr_option cr_option_size;
extern const cr_option cr_option_occasion_count;
extern const cr_option cr_option_true_phi;
extern const cr_option cr_option_true_p;
extern const cr_option cr_option_true_pent;
extern const cr_option cr_option_true_intervals;
extern const cr_option cr_option_true_c;
extern const cr_option cr_option_heterogeneity;
extern const cr_option cr_option_loss;
extern const cr_option cr_option_true_retention;
extern const cr_option cr_option_model;
extern const cr_option cr_option_released;
extern const cr_option cr_option_true_states;
extern const cr_option cr_option_true_psi;
extern const cr_option cr_option_true_r;
extern const cr_option cr_option_true_fidelity;
extern const cr_option cr_option_true_structure;
extern const cr_option cr_option_true_structure_file;
extern const cr_option cr_option_true_classes;
extern const cr_option cr_option_visit_interval;
extern const cr_option cr_option_nest_days;

/* To stand in a list of options. */
#define CR_POPULATION_OPTIONS                                                                                          \
    &cr_option_population, &cr_option_size, &cr_option_occasion_count, &cr_option_true_phi, &cr_option_true_p,         \
        &cr_option_true_pent, &cr_option_true_intervals, &cr_option_true_c, &cr_option_heterogeneity, &cr_option_loss, \
        &cr_option_true_retention
#define CR_SCENARIO_OPTIONS                                                                                            \
    CR_POPULATION_OPTIONS, &cr_option_model, &cr_option_released, &cr_option_true_states, &cr_option_true_psi,         \
        &cr_option_true_r, &cr_option_true_fidelity, &cr_option_true_structure, &cr_option_true_structure_file,        \
        &cr_option_true_classes, &cr_option_visit_interval, &cr_option_nest_days

extern const cr_option *const cr_scenario_options[];

/* Those that, with a model, are not the values of a parameter; and among them, those that go to its method. */
extern const cr_option *const cr_marking_options[];
extern const cr_option *const cr_passed_to_model[];

#define CR_LAST_REPLICATE 1e12

/* Of histories, or of animals that are drawn one by one, times occasions. */
#define CR_MOST_STEPS 3e8

/* Reads a population from options that were checked, and are all the scenario's. A refusal sets `faulty` to the name of
 * the option at fault. */
caprecap_status cr_read_population(cr_scenario *scenario, const caprecap_options *options, cr_arena *arena,
                                   const char **faulty, caprecap_error **error);

/* The same for only the occasions, with their intervals and losses. Live-dead pairs have a closing one besides. */
caprecap_status cr_read_occasions(cr_scenario *scenario, const caprecap_options *options, bool has_closing,
                                  cr_arena *arena, const char **faulty, caprecap_error **error);

/* With the scenario's occasions and times. NULL if memory ran out. */
caprecap_dataset *cr_empty_dataset(const cr_scenario *scenario, cr_kind kind, size_t groups);

/* The most different ones that a draw may give. */
double cr_most_histories(size_t occasions);

const char *cr_population_name(cr_population population);

/* The chance `p` for an animal whose odds are `factor` times those of the median animal. */
static inline double cr_with_odds(double p, double factor)
{
    return p * factor / (1 - p + p * factor);
}

#endif
