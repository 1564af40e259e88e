/* Models in which each animal belongs for life to one of two hidden classes (Pledger 2000, Biometrics 56).
 *
 * With the classes alike the likelihood has a saddle, and with their labels exchanged each maximum has a twin. So the
 * search starts either side of the fit with one class, and every point that it keeps is put in one order. */
#ifndef CR_ENGINE_MIXTURE_H
#define CR_ENGINE_MIXTURE_H

#include "engine/state.h"

typedef struct cr_class_mixture {
    size_t share;      /* The parameter that gives the share of the class "low". */
    size_t ranking[2]; /* "Low" has the lower mean in the rows of the first of these; if they agree, of the second. */

    /* Starts and builds the same model after cr_pool_classes(). */
    caprecap_status (*build_pooled)(cr_model *model, cr_job *job);

    /* The rest is set by cr_set_mixture(). For each cell of the basis: */
    int8_t *sides;     /* -1 for "low", 1 for "high", and 0 for both. */
    cr_cell_id *twins; /* That of the other class. NULL if fixed values tell the classes apart. */
    bool is_symmetric; /* Their labels can be exchanged. */
} cr_class_mixture;

/* Once the method has asked for its cells and added its rows. */
void cr_set_mixture(cr_model *model, cr_class_mixture mixture);

/* Takes the term "class" out of the formulas of a design that has just been started. */
void cr_pool_classes(cr_design *design);

/* Maximises from x with both classes alike, and returns the log-likelihood. NaN, with x as it was, if they cannot be.
 */
double cr_fit_pooled(cr_state *state, double *x);

/* Sets x to one of the points at which the classes lie a logit either side of `pooled`. False past the last. */
bool cr_split_classes(cr_state *state, size_t number, const double *pooled, double *x);

bool cr_classes_are_in_order(cr_state *state);

/* Classes whose shares are fixed cannot be exchanged. A point at which they are out of order then does not count. */
typedef enum cr_order { CR_IN_ORDER, CR_EXCHANGED, CR_OUT_OF_ORDER } cr_order;

/* Exchanges the classes of x if they are out of order. Moves the state. In other models, and where fixed values tell
 * the classes apart, any point is in order. */
cr_order cr_order_classes(cr_state *state, double *x);

/* Warns if fixed values have left them out of order at the state. */
void cr_warn_of_classes(cr_state *state, cr_job *job);

#endif
