/* A scenario: a population, and the way in which it is sampled. */
#ifndef CR_SIMULATE_SCENARIO_H
#define CR_SIMULATE_SCENARIO_H

#include "core/option.h"

typedef enum cr_population { CR_CLOSED, CR_OPEN, CR_STABLE } cr_population;

/* Each array has an element for each occasion. One that describes the interval after it has 0 as its last. */
typedef struct cr_scenario {
    cr_population population;
    double size;
    size_t occasions;
    double heterogeneity;
    double *intervals;
    double *phi;       /* Per unit of time. */
    double *survival;  /* Over the whole interval. */
    double *retention; /* Over the whole interval. */
    double *pent;      /* Times `size`, the expected number that enters just before the occasion. */
    double *p;
    double *c;
    double *loss;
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

/* To stand in a list of options. */
#define CR_SCENARIO_OPTIONS                                                                                            \
    &cr_option_population, &cr_option_size, &cr_option_occasion_count, &cr_option_true_phi, &cr_option_true_p,         \
        &cr_option_true_pent, &cr_option_true_intervals, &cr_option_true_c, &cr_option_heterogeneity, &cr_option_loss, \
        &cr_option_true_retention

extern const cr_option *const cr_scenario_options[];
extern const cr_option *const cr_simulate_options[];

#define CR_LAST_REPLICATE 1e12

/* Reads a scenario from options that were checked. A refusal sets `faulty`, unless that is NULL, to the option at
 * fault. */
caprecap_status cr_scenario_read(cr_scenario *scenario, const caprecap_options *options, cr_arena *arena,
                                 const cr_option **faulty, caprecap_error **error);

const char *cr_population_name(cr_population population);

/* The chance `p` for an animal whose odds are `factor` times those of the median animal. */
static inline double cr_with_odds(double p, double factor)
{
    return p * factor / (1 - p + p * factor);
}

#endif
