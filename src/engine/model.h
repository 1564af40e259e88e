/* The likelihood engine. A method supplies its log-likelihood over cells, and its derived quantities. The engine does
 * the links, the search, the covariance, the statuses and every kind of interval. */
#ifndef CR_ENGINE_MODEL_H
#define CR_ENGINE_MODEL_H

#include "fit/estimate.h"
#include "formula/design.h"
#include "formula/fix.h"
#include "numeric/optimise.h"
#include "numeric/random.h"

typedef struct cr_model cr_model;
typedef struct cr_rank cr_rank;

/* A cell at some coefficients. Under the log link only `eta` and `chance` mean anything. */
typedef struct cr_chance {
    double chance; /* Over the cell's span. */
    double miss;   /* 1 - chance */
    double log_chance;
    double log_miss;
    /* The derivatives of the log-likelihood by those two logarithms, which are the numbers of animals that are
     * expected, given the data, to have met each fate. The method adds to them. */
    double hits;
    double misses;
    double eta;
    double hit_slope; /* The derivatives of the two logarithms by eta. */
    double miss_slope;
} cr_chance;

/* A model at some coefficients, and all else that an evaluation writes to. Each thread has its own. */
typedef struct cr_state {
    const cr_model *model;
    cr_arena *arena;
    const void *observed; /* The model's data, or a resample. */
    double trial;         /* The logit of the retention that the trial found, or a resample of it. */
    size_t workers;
    bool rough; /* The method may give a cheaper likeness of its log-likelihood. */
    void *scratch;
    double *coefficients;
    cr_chance *cells;
    double *pulled; /* A gradient by the coefficients, while it is being added up. */
} cr_state;

/* A quantity's value, with the gradient of its `link` pulled into the state. */
typedef struct cr_derived {
    double value;
    double link;       /* The logit of a probability; ln(value - floor) for a number of animals. */
    double floor;      /* The animals among them that were seen. */
    double variance;   /* What remains even if the coefficients are known. */
    cr_verdict status; /* Where the method already knows it. */
    const char *reason;
} cr_derived;

typedef struct cr_quantity {
    const char *name;
    cr_site site;
    bool timeless;  /* It belongs to no occasion. */
    bool by_cohort; /* Its row names the cohort. */
    bool is_count;  /* A number of animals; otherwise a probability. */
    cr_cell_id cell;
    cr_derived (*derive)(cr_state *state, const struct cr_quantity *quantity); /* NULL for the cell's probability. */
    const char *table; /* NULL for "estimates". Otherwise it is a prediction, at these covariates: */
    const char *covariate;
    double value;
    const char *at;
} cr_quantity;

typedef struct cr_likelihood {
    const char *name; /* Fits can be ranked only if this is the same. NULL if it is no true likelihood. */

    /* Sets state->scratch. */
    void (*prepare)(cr_state *state);

    /* Returns the log-likelihood of state->observed, and adds to the hits and misses of the cells. NaN gives up. */
    double (*loglik)(cr_state *state);
    bool has_rough_form;

    /* Pulls the gradients of the logarithms of what the data can show, and calls cr_rank_add() after each. */
    void (*structure)(cr_state *state, cr_rank *rank);

    /* Draws data from the model at the state, into its arena. Needed for the bootstrap. */
    const void *(*resample)(cr_state *state, cr_random *random);

    /* The rest may be NULL. A prior on cells under the log link, given as a log-likelihood is: */
    double (*log_prior)(cr_state *state);

    /* For estimating equations, adds the information and the variance of the score, both by x. */
    void (*sandwich)(cr_state *state, double *information, double *variance);

    /* Calls cr_add_residual() for each count of recaptures. */
    void (*residuals)(cr_state *state, cr_job *job);

    /* A measure of misfit, which is about chi-square on its number of cells less the parameters. */
    double (*misfit)(cr_state *state, double *cells);
    const char *misfit_name;

    /* A warning for when a capture probability is estimated at 1. */
    const char *if_all_caught;
} cr_likelihood;

/* In the order of the choices of cr_option_ci. */
typedef enum cr_interval_kind { CR_CI_WALD, CR_CI_PROFILE, CR_CI_BOOTSTRAP, CR_CI_POSTERIOR } cr_interval_kind;

struct cr_model {
    cr_design design;
    const cr_likelihood *likelihood;
    const void *layout; /* The method's own account of its cells. */
    const void *observed;
    double animals; /* The distinct ones that were seen. */
    double recaptures;
    double effective_size; /* For AICc. */
    cr_interval_kind interval;
    const char *interval_name;
    const char *obstacle;  /* Unless NULL, why nothing can be estimated, wherever the maximum lies. */
    bool is_rugged;        /* Even rich data may give its likelihood several peaks. */
    bool symmetric_counts; /* Limits of numbers of animals are not log-normal. */

    /* Marks that last, per unit of time: it multiplies every chance that has a span. With a standard error it is a
     * parameter, on which the trial is one more observation. */
    bool loses_marks;
    cr_cell_id retention;
    double retention_sd; /* Of its logit; 0 if it is known. */

    size_t quantity_count;
    cr_quantity *quantities;
    size_t quantity_capacity;
    size_t first_anchor; /* The cells from here on carry the prior. */
};

extern const cr_option cr_option_ci;
extern const cr_option cr_option_at;
extern const cr_option cr_option_resamples;
extern const cr_option cr_option_chains;
extern const cr_option cr_option_iterations;

/* The options that a method on the engine takes besides its formulas, for its list. */
#define CR_MODEL_OPTIONS                                                                                               \
    &cr_option_fix, &cr_option_ci, &cr_option_at, &cr_option_c_hat, &cr_option_resamples, &cr_option_chains,           \
        &cr_option_iterations

/* Adds a row to be reported. */
void cr_model_add(cr_model *model, cr_quantity quantity);

/* Once the method has asked for its cells and added its quantities. */
caprecap_status cr_model_complete(cr_model *model);

/* Fits a complete model, and fills the job's result. */
caprecap_status cr_model_fit(const cr_model *model, cr_job *job);

/* The log-likelihood over the coefficients, and where to start, in the job's arena. */
caprecap_status cr_model_bind(const cr_model *model, cr_job *job, cr_objective *objective, const double **start);

/* Adds a row to the table "residuals", for the animals of one release that were caught on a later occasion. */
void cr_add_residual(cr_job *job, cr_site site, double observed, double expected, double variance);

/* Adds known numbers of hits and misses to the first `count` cells, and returns their log-likelihood. */
double cr_count_fates(cr_state *state, size_t count, const double *hits, const double *misses);

/* Adds to state->pulled the gradient of: hits times the log of a cell's chance, plus misses times that of its miss. */
void cr_add_score(cr_state *state, size_t cell, double hits, double misses);

/* Takes what has been pulled, as a gradient by x, and leaves zeros. */
void cr_take_pulled(cr_state *state, double *gradient);

/* Takes what has been pulled as the gradient of one thing that the data can show. False once no more are needed. */
bool cr_rank_add(cr_rank *rank);

#endif
