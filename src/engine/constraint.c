#include "engine/constraint.h"

#include <string.h>

#include "numeric/linear.h"
#include "numeric/special.h"

/* Beside the likelihood's own curvature, so that the link ends within about 1% of the way from its target. */
static const double RELATIVE_STIFFNESS = 100;

/* Cormack's (1992, Biometrics 48) term for a population of N = D + f, of which D were seen, each with the chance
 * P = D / (D + u): D ln(N P / D) + f ln(N (1 - P) / f). It is 0 where f is the expected u. Sets its slope by ln u. */
static double binomial_term(double D, double log_f, double log_u, double *slope)
{
    const double f = exp(log_f);
    const double log_ratio = cr_softplus(log_f - log(D)) - cr_softplus(log_u - log(D));

    *slope = f - (D + f) * cr_logistic(log_u - log(D));
    return (D + f) * log_ratio + f * (log_u - log_f);
}

static double evaluate(void *context, const double *x, double *gradient)
{
    cr_constraint *self = context;
    const cr_objective inner = cr_state_objective(self->state);
    double penalty = 0;
    double slope = 0;

    self->loglik = inner.evaluate(inner.context, x, gradient);
    const cr_derived at = cr_derive(self->state, self->quantity, gradient == NULL ? NULL : self->gradient);
    if (self->binomial_weight > 0) {
        self->loglik += self->binomial_weight * binomial_term(at.floor, self->target, at.link, &slope);
        self->link = self->target;
        slope *= self->binomial_weight;
    } else {
        self->link = at.link;
        slope = -self->stiffness * (at.link - self->target);
        penalty = slope * (at.link - self->target) / 2;
    }
    if (gradient != NULL) {
        cr_add_scaled(inner.size, slope, self->gradient, gradient);
    }
    return isfinite(at.link) || !cr_watch_work(self->state->watch, 0) ? self->loglik + penalty : -INFINITY;
}

bool cr_constraint_init(cr_constraint *self, const cr_fitted *fitted, cr_state *state)
{
    const size_t n = fitted->model->design.size;

    *self = (cr_constraint){fitted, state, cr_state_optimiser(state, (cr_objective){n, evaluate, self}),
                            .gradient = cr_doubles(state->arena, n), .inverse = cr_doubles(state->arena, n * n)};
    return !state->arena->failed;
}

void cr_constrain(cr_constraint *self, size_t quantity, double sd, bool binomial)
{
    self->quantity = &self->fitted->model->quantities[quantity];
    cr_state_move(self->state, self->fitted->x);
    const cr_derived at = cr_derive(self->state, self->quantity, self->gradient);
    const double unseen = exp(at.link);

    self->stiffness = RELATIVE_STIFFNESS / (sd * sd);
    self->binomial_weight = 0;
    if (binomial && at.variance > 0) { /* Where animals differ in P, the term is flattened to match their variance. */
        self->binomial_weight = fmin(1, unseen * (1 + unseen / at.floor) / at.variance);
        self->stiffness = self->binomial_weight * unseen / (1 + unseen / at.floor);
    }
}

/* The covariance with the penalty added, by Sherman and Morrison's formula. */
void cr_constraint_prepare(cr_constraint *self)
{
    const size_t n = self->optimiser->objective.size;
    double *solved = self->optimiser->gradient;

    cr_curvature_write_inverse(self->fitted->curvature, 1, self->inverse, self->state->watch);
    cr_multiply(n, self->inverse, self->gradient, solved);
    cr_add_outer(n, -1 / (1 / self->stiffness + cr_dot(n, self->gradient, solved)), solved, self->inverse);
}

void cr_constraint_run(cr_constraint *self, double target)
{
    const size_t n = self->optimiser->objective.size;

    self->target = target;
    memcpy(self->optimiser->inverse, self->inverse, n * n * sizeof(double));
    cr_run_bfgs(self->optimiser, true);
    /* In flat directions the curvature is a guess, which may have ended the run early. */
    if (cr_curvature_nullity(self->fitted->curvature) > 0) {
        cr_run_bfgs(self->optimiser, false);
    }
}

double cr_constraint_measure(cr_constraint *self)
{
    return evaluate(self, self->optimiser->x, NULL);
}
