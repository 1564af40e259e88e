/* A method is a constant descriptor, and a line in the table of methods. */
#ifndef CR_METHODS_METHOD_H
#define CR_METHODS_METHOD_H

#include "fit/estimate.h"
#include "fit/job.h"
#include "numeric/optimise.h"

struct cr_model;
struct cr_parameter_spec;

/* A log-likelihood over named coefficients, as caprecap_model offers it. It lives in the job's arena, and must not
 * point into the dataset or the options. */
typedef struct cr_bound_likelihood {
    cr_objective objective;
    const char *const *names;
    const double *start;
} cr_bound_likelihood;

typedef struct cr_method {
    const char *name;
    const char *summary;     /* A phrase, for the list of methods. */
    const char *assumptions; /* Sentences in plain words, for reports. */
    const char *reference;   /* The literature to cite. */
    const char *estimates;   /* The names of the rows that it gives, as "N, p". */
    bool open;               /* For a population with births and deaths. */
    cr_kind needs;           /* The poorest kind of data that is enough. */
    cr_coding coding;        /* Of the histories that it takes. */
    size_t least_occasions;
    size_t most_occasions;     /* 0 for no limit. */
    bool takes_dots;           /* Otherwise histories with dots are refused. */
    bool takes_events;         /* Otherwise histories with states are refused. */
    bool detects_states;       /* It serves plain histories as well, so it does not imply states. */
    bool takes_fate_counts;    /* As well as pairs. */
    bool takes_catches;        /* A tally need not say how many were recaptured. */
    bool takes_counts;         /* "marked", "caught" and "recaptured" may stand in for a dataset. */
    cr_option_list options;    /* Besides its formulas, "level", "seed" and "threads". May be NULL. */
    const char *const *family; /* Without `parameters`, the options of each usual model; ends with NULL. May be NULL. */

    /* Unless NULL, refuses histories that it cannot use although they have its coding. */
    caprecap_status (*check)(const caprecap_dataset *data, caprecap_error **error);

    /* Fills job->result. A failed allocation in job->arena or in the result is reported for it, if it returns OK. */
    caprecap_status (*fit)(cr_job *job);

    /* NULL unless the method has a likelihood. */
    caprecap_status (*bind)(cr_job *job, cr_bound_likelihood *likelihood);

    /* In place of those two, a method may give the engine a table of parameters. `build` then adds the likelihood and
     * the rows, in the job's arena. */
    const struct cr_parameter_spec *parameters;
    caprecap_status (*build)(struct cr_model *model, cr_job *job);

    /* Where the options decide the usual models: sets their options, as in `family`. May be NULL. */
    caprecap_status (*list_family)(const caprecap_options *options, cr_arena *arena, const char *const **family,
                                   caprecap_error **error);

    /* Where the options decide the table: calls cr_model_start() with it. May be NULL. */
    caprecap_status (*start)(struct cr_model *model, cr_job *job);
} cr_method;

/* Each method in turn; NULL past the last. */
const cr_method *cr_method_at(size_t index);

/* Refuses an unknown name, with the nearest. */
caprecap_status cr_method_find(const char *name, const cr_method **method, caprecap_error **error);

/* All the options that a method takes, as a list. */
typedef struct cr_method_options {
    const cr_option *list[32];
} cr_method_options;

cr_method_options cr_options_of(const cr_method *method);

/* Whether it has usual models for `compare`; and each of them, as a fit's line in the arena, with NULL past the last.
 */
bool cr_has_family(const cr_method *method);
const char *cr_family_member(const cr_method *method, size_t index, cr_arena *arena);

/* The complete model of a method that has `parameters`. */
caprecap_status cr_build_model(const cr_method *method, struct cr_model *model, cr_job *job);

/* Refuses options that the method does not take. */
caprecap_status cr_method_check_options(const cr_method *method, const caprecap_options *options,
                                        caprecap_error **error);

/* Refuses data of too poor a kind, with too few or too many occasions, or with dots or states. */
caprecap_status cr_method_check_data(const cr_method *method, const caprecap_dataset *data, caprecap_error **error);

/* caprecap_fit() for a method that has been found. For a study, the result need only hold the table "estimates" and
 * the field "converged". */
caprecap_status cr_fit(const cr_method *method, const caprecap_dataset *data, const caprecap_options *options,
                       cr_purpose purpose, caprecap_result **result, caprecap_error **error);

/* Checks all that, and sets up a job with an empty result, which the caller finishes even on failure. */
caprecap_status cr_start_job(cr_job *job, const cr_method *method, const caprecap_dataset *data,
                             const caprecap_options *options, cr_arena *arena, caprecap_error **error);

#endif
