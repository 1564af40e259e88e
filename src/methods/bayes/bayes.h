/* What the Bayesian models of Marin's lecture slides "Capture-recapture experiments" have in common.
 *
 * They work with the unseen animals, N - D, which keep their precision where D is large. */
#ifndef CR_METHODS_BAYES_BAYES_H
#define CR_METHODS_BAYES_BAYES_H

#include "methods/bayes/posterior.h"
#include "methods/method.h"
#include "numeric/random.h"

extern const cr_option *const cr_bayes_options[];
extern const cr_option cr_option_gibbs_iterations;
extern const cr_option cr_option_gibbs_burn_in;

/* A probability, which has the same row at each occasion from `first` up to `end`. */
typedef struct cr_bayes_probability {
    const char *name;
    size_t first;
    size_t end;
    cr_estimate estimate;
    double ess;
} cr_bayes_probability;

/* The fit to one group. */
typedef struct cr_bayes {
    cr_job *job;
    const struct cr_bayes_model *model;
    cr_arena *arena; /* Freed when the group is done. */
    size_t group;
    const cr_counts *counts;
    bool gibbs;
    double s;     /* The prior weight of N is N^-s. */
    double max_n; /* May be infinite. */

    double D; /* Set by the model's `read`: the animals seen, ... */
    double C; /* ... their captures, and so on. The posterior of N falls as N^-tail. */
    double tail;
    size_t probability_count;
    cr_bayes_probability *probabilities; /* With room for one more than there are occasions. */
    void *state;                         /* The model's own. */

    cr_estimate N; /* Set by a sampler, with the estimates of the probabilities. */
    double median;
    double ess;
    double near_bound; /* The probability of the top tenth of the range of N. */
} cr_bayes;

typedef struct cr_bayes_model {
    cr_kind reads;
    bool by_occasion; /* Each occasion has a probability of its own. */
    /* Is quick, since it runs for all groups before any is fitted, and so may refuse at once. */
    caprecap_status (*read)(cr_bayes *fit);
    /* Sums the posterior of the unseen animals, and sets the estimates of the probabilities. */
    caprecap_status (*sum)(cr_bayes *fit, cr_posterior *posterior);
    /* The quantiles of the unseen animals, if they have a closed form here; otherwise NaN. May be NULL. */
    double (*quantile)(const cr_bayes *fit, double P);
    /* A draw is the unseen animals and then the probabilities. Only the first of these need be started. */
    void (*start)(cr_bayes *fit, double *draw);
    void (*sweep)(cr_bayes *fit, cr_random *random, double *draw);
} cr_bayes_model;

caprecap_status cr_bayes_fit(cr_job *job, const cr_bayes_model *model);

/* The two samplers. */
caprecap_status cr_bayes_exact(cr_bayes *fit);
caprecap_status cr_bayes_gibbs(cr_bayes *fit);

/* The share of the whole fit that is done when this share of the group's is. */
static inline double cr_bayes_done(const cr_bayes *fit, double share)
{
    return ((double)fit->group + share) / (double)fit->job->data->groups;
}

/* The number of unseen animals at which the top tenth of their range starts. */
double cr_bayes_top_tenth(const cr_bayes *fit);

/* Adds the table "posterior" for unseen animals from `low` to `high`, in about `thinned` rows where they are too many.
 * `probability` gives that of one number, the first of a row that stands for `count`. */
void cr_bayes_report_posterior(const cr_bayes *fit, double low, double high, double thinned,
                               double (*probability)(const void *context, double first, double count),
                               const void *context);

/* For a model's `sum`: sums weights of the unseen animals, whose context is the fit. */
caprecap_status cr_bayes_sum(cr_bayes *fit, cr_function log_weight, cr_posterior *posterior);

/* For a model's `sweep`: a draw from Beta(a, b) with its complement, ... */
typedef struct cr_beta_chance {
    double yes;
    double no;
} cr_beta_chance;

cr_beta_chance cr_draw_chance(cr_random *random, double a, double b);

/* ... and the unseen animals, given the odds that an animal is never seen. */
double cr_draw_unseen(const cr_bayes *fit, cr_random *random, double odds);

#endif
