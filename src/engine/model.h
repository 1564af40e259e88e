/* The likelihood engine. A method supplies a table of parameters, its log-likelihood over their cells, and any derived
 * quantities. The engine does the links, the search, the covariance, the statuses and every kind of limit.
 * doc/architecture.md explains the terms. */
#ifndef CR_ENGINE_MODEL_H
#define CR_ENGINE_MODEL_H

#include "fit/estimate.h"
#include "formula/design.h"
#include "numeric/random.h"

typedef struct cr_model cr_model;
typedef struct cr_state cr_state;
typedef struct cr_rank cr_rank;
typedef struct cr_tape cr_tape;

/* A number, and its place on a tape: see "engine/tape.h". */
typedef struct cr_value {
    double number;
    uint32_t node;
} cr_value;

/* A quantity at some coefficients. */
typedef struct cr_derived {
    double value;
    /* The scale on which it is judged: the logit of a probability, over `span` if it is per unit of time; or for a
     * number of animals, ln(value - floor). */
    double link;
    double span;
    double floor;      /* The animals among them that were seen. */
    double variance;   /* What remains even if the coefficients are known, as in a Horvitz-Thompson estimate. */
    double caught;     /* A catch that an expected number should not fall far short of. */
    cr_verdict status; /* Where the method already knows it. */
    const char *reason;
} cr_derived;

/* A row of the result. */
typedef struct cr_quantity {
    const char *name;
    cr_scale scale;
    unsigned keys; /* Those of its site that the row shows. */
    cr_site site;
    cr_cell_id cell;
    /* NULL for the cell's own value. Returns a probability, or what a number of animals exceeds its floor by. It may
     * set what follows `span` in `known`. */
    cr_value (*derive)(cr_tape *tape, const struct cr_quantity *quantity, cr_derived *known);
    const char *table; /* NULL for "estimates". Otherwise it is a prediction, at these covariates: */
    const char *covariate;
    double value;
    const char *at;
    const cr_parameter_spec *spec; /* Whose labels its keys take; may be NULL. */
    const cr_cell_id *cells;       /* Those that `derive` works from, if it needs telling; */
    size_t sources[2];             /* and their parameters: see cr_derive_beside(). */
} cr_quantity;

/* A term that is added to the log-likelihood: one more observation, or a prior. */
typedef struct cr_penalty {
    /* Returns it, and adds `weight` times its gradient to the state's score. */
    double (*log_density)(cr_state *state, const struct cr_penalty *penalty, double weight);
    size_t index; /* Of a cell or a coefficient. */
    double centre;
    double scale;
} cr_penalty;

typedef struct cr_penalties {
    size_t count;
    cr_penalty *items;
    size_t capacity;
} cr_penalties;

typedef struct cr_likelihood {
    const char *name; /* Fits can be ranked only if this is the same. NULL if it is no true likelihood. */

    /* Returns the log-likelihood of state->observed, and adds to the hits and misses of the cells. NaN gives up. */
    double (*loglik)(cr_state *state);

    /* An exhaustive summary (Cole, Morgan and Titterington 2010) is a list of functions of the parameters that decides
     * the distribution of the data. Adds the gradient of each to the score, and calls cr_rank_add() after each. */
    void (*summarise)(cr_state *state, cr_rank *rank);

    /* Draws data from the model at the state, into its arena. */
    const void *(*resample)(cr_state *state, cr_random *random);

    /* The rest may be NULL. Sets state->workspace: */
    void (*prepare)(cr_state *state);

    /* A cheaper likeness of `loglik`, on which the search starts. */
    double (*approximate)(cr_state *state);

    /* For estimating equations, adds the information and the variance of the score, both by x. */
    void (*sandwich)(cr_state *state, double *information, double *variance);

    /* Calls cr_add_residual() for each count of recaptures. */
    void (*residuals)(cr_state *state, cr_job *job);

    /* Adds the table "states". */
    void (*decode)(cr_state *state, cr_job *job);

    /* A measure of misfit, which is about chi-square on its number of counts less the parameters. */
    double (*misfit)(cr_state *state, double *counts);
    const char *misfit_name;
} cr_likelihood;

/* In the order of the choices of cr_option_ci. */
typedef enum cr_interval_kind { CR_CI_WALD, CR_CI_PROFILE, CR_CI_BOOTSTRAP, CR_CI_POSTERIOR } cr_interval_kind;

struct cr_model {
    cr_design design;
    const cr_likelihood *likelihood;
    const void *layout; /* The method's own account of its cells. */
    const void *observed;
    double work;    /* About the multiplications in one call of `loglik`. */
    double animals; /* The distinct ones that were seen. */
    double recaptures;
    double effective_size; /* For AICc. */
    cr_interval_kind interval;
    const char *interval_name;
    const char *obstacle;   /* Unless NULL, why nothing can be estimated, wherever the maximum lies. */
    bool is_multimodal;     /* Even rich data may give its likelihood several peaks. */
    bool has_hidden_states; /* They look alike near the start, where the rank of the model is then hard to see. */
    bool symmetric_counts;  /* Wald limits of numbers of animals are not log-normal. */
    size_t starts;          /* The least number of points to search from; with 0, the search decides. */
    const struct cr_class_mixture *mixture; /* NULL without hidden classes. */
    cr_penalties trials;                    /* Observations besides the data, each of one parameter. */
    cr_penalties priors;                    /* For the posterior only. */

    size_t quantity_count;
    cr_quantity *quantities;
    size_t quantity_capacity;
};

extern const cr_option cr_option_ci;
extern const cr_option cr_option_at;
extern const cr_option cr_option_starts;
extern const cr_option cr_option_resamples;
extern const cr_option cr_option_chains;
extern const cr_option cr_option_iterations;

/* The options that a method on the engine takes besides its formulas, for its list. */
#define CR_MODEL_OPTIONS                                                                                               \
    &cr_option_fix, &cr_option_ci, &cr_option_at, &cr_option_c_hat, &cr_option_resamples, &cr_option_chains,           \
        &cr_option_iterations

/* Reads the formulas, the fixed values and the kind of limits. */
caprecap_status cr_model_start(cr_model *model, cr_job *job, const cr_parameter_spec *parameters);

/* Once the method has asked for its cells and added its rows. */
caprecap_status cr_model_complete(cr_model *model);

/* Fits a complete model, and fills the job's result. */
caprecap_status cr_model_fit(const cr_model *model, cr_job *job);

#endif
