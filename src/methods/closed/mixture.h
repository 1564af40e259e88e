/* The likelihood of models Mh, Mth and Mbh, in which an animal belongs to one of two classes (Pledger 2000). */
#ifndef CR_METHODS_CLOSED_MIXTURE_H
#define CR_METHODS_CLOSED_MIXTURE_H

#include "methods/closed/model.h"

/* Animals whose histories say the same of their class. They were open to first capture on the occasions before
 * `marked`, and to recapture from there up to `end`. */
typedef struct cr_pattern {
    double count;
    size_t marked;
    size_t end;
    size_t captures; /* In cells that are not fixed. */
} cr_pattern;

/* Of one class, at the coefficients last evaluated. */
typedef struct cr_class_terms {
    double *p; /* For each pool. */
    double *log_q;
    double *trials;        /* The chances of capture that the class is expected to have had. */
    double *log_missed[2]; /* By kind of cell: the sum of ln q over the occasions before each. */
    double *open_until[2]; /* The animals of the class whose `marked`, and whose `end`, is each occasion. */
} cr_class_terms;

typedef struct cr_mixture {
    const cr_closed_model *model;
    size_t pattern_count;
    cr_pattern *patterns;
    cr_class_terms classes[2];
} cr_mixture;

/* The histories of each group: after those at `first[group]`, follow `next` until CR_NONE. */
typedef struct cr_group_chains {
    size_t *first;
    size_t *next;
} cr_group_chains;

/* Each is false if memory ran out. A mixture does not point into the data. */
bool cr_group_chains_init(cr_group_chains *chains, const caprecap_dataset *data, cr_arena *arena);
bool cr_mixture_init(cr_mixture *mixture, const cr_closed_model *model, const caprecap_dataset *data,
                     const cr_group_chains *chains, cr_arena *arena);

/* The log-likelihood at f and the other coefficients; with `gradient`, also its derivatives by those others, and with
 * `by_f` that by f. If pi is fixed, the sign of h is dropped, so that the classes cannot change places. */
double cr_mixture_loglik_at(const cr_mixture *mixture, const double *x, double f, double *gradient, double *by_f);

/* The same as a cr_objective over all coefficients. */
double cr_mixture_loglik(void *mixture, const double *x, double *gradient);

#endif
