/* Profile-likelihood limits for probabilities.
 *
 * The log-likelihood is maximised less a penalty that draws a probability's logit towards a target. Wherever that ends,
 * it ends on the profile, so one unconstrained search serves any smooth quantity. */
#include <string.h>

#include "model/intervals.h"
#include "numeric/linear.h"
#include "numeric/root.h"
#include "numeric/special.h"

enum { CURVE_POINTS = 25, MOST_CURVES = 60 };

typedef struct curve {
    size_t quantity;
    double limits[2]; /* As logits. */
    double values[CURVE_POINTS];
    double logliks[CURVE_POINTS];
} curve;

typedef struct profiles {
    const cr_fitted *fitted;
    double drop;
    curve *curves;
    bool drawn; /* Whether the table is wanted. */
} profiles;

typedef struct walk {
    const profiles *all;
    const cr_quantity *quantity;
    cr_state *state;
    cr_optimiser *optimiser;
    double *gradient;
    double *inside;     /* The last point, on this side, that was above the height of the limits. */
    double inside_link; /* NaN before there is one. */
    double stiffness;
    double summit; /* The logit at the maximum. */
    double target;
    double link; /* Where the last search ended. */
    double loglik;
} walk;

static double penalised(void *context, const double *x, double *gradient)
{
    walk *self = context;
    const cr_objective inner = cr_state_objective(self->state);

    self->loglik = inner.evaluate(inner.context, x, gradient);
    self->link = cr_derive(self->state, self->quantity, self->gradient).link;
    const double gap = self->link - self->target;
    if (gradient != NULL) {
        cr_add_scaled(inner.size, -self->stiffness * gap, self->gradient, gradient);
    }
    return self->loglik - self->stiffness * gap * gap / 2;
}

static double climb(walk *self, bool warm)
{
    cr_climb(self->optimiser, warm);
    penalised(self, self->optimiser->x, NULL);
    return self->loglik - (self->all->fitted->loglik - self->all->drop);
}

/* How far the profile near a target lies above the height of the limits. */
static double height_at(void *context, double target)
{
    walk *self = context;
    const cr_fitted *fitted = self->all->fitted;
    const size_t n = fitted->model->design.size;
    double *inverse = self->optimiser->inverse;

    self->target = target;
    cr_inner_point(fitted, self->state, self->optimiser->x);
    if (fitted->flat.count == 0) { /* The covariance with the penalty added, by Sherman and Morrison's formula. */
        cr_state_move(self->state, fitted->x);
        cr_derive(self->state, self->quantity, self->gradient);
        cr_multiply(n, fitted->covariance, self->gradient, self->optimiser->gradient);
        cr_add_outer(n, -1 / (1 / self->stiffness + cr_dot(n, self->gradient, self->optimiser->gradient)),
                     self->optimiser->gradient, memcpy(inverse, fitted->covariance, n * n * sizeof *inverse));
    }
    return climb(self, fitted->flat.count == 0);
}

/* A leap from the maximum can throw another logit onto its flat far end, and so fall short of the profile. Before a
 * distant target is taken to be outside the limits, it is approached again in short steps. */
static double checked_height_at(void *context, double target)
{
    walk *self = context;
    const size_t size = self->optimiser->objective.size * sizeof(double);
    double height = height_at(self, target);

    if (!(height > 0) && !isnan(self->inside_link) && fabs(target - self->summit) > 3) {
        const walk first = *self;
        const double reached = self->optimiser->value;
        memcpy(self->optimiser->x, self->inside, size);
        const int steps = (int)fmin(16, ceil(fabs(target - self->inside_link) / 2 + 1e-9));
        double second = NAN;
        for (int left = steps - 1; left >= 0; left--) {
            self->target = target - (target - self->inside_link) * left / steps;
            second = climb(self, false);
        }
        if (self->optimiser->value <= reached) {
            *self = first;
            return height;
        }
        height = second;
    }
    if (height > 0) {
        memcpy(self->inside, self->optimiser->x, size);
        self->inside_link = self->link;
    }
    return height;
}

/* Walks out in growing steps until the profile is below the limits' height. Infinite if it never is. */
static double find_limit(walk *self, double step)
{
    double from = self->summit;
    double height = self->all->drop;

    self->inside_link = NAN;
    while (step > 0 ? from < 30 : from > -700) {
        const double next = checked_height_at(self, from + step);
        if (!(next > 0)) {
            const double tolerance = 1e-6 * fabs(step);
            checked_height_at(self,
                              cr_find_root_from(checked_height_at, self, from, height, from + step, next, tolerance));
            return self->link;
        }
        if (step < 0 && from < -9 && height - next < 1e-3 * next) { /* Level, where little of the chance is left. */
            break;
        }
        from += step;
        step *= 2;
        height = next;
    }
    return step * INFINITY;
}

static void draw_curve(walk *self, curve *out)
{
    const double lower = cr_logistic(out->limits[0]);
    const double upper = cr_logistic(out->limits[1]);
    const double margin = (upper - lower) / 5;
    const double first = fmax(lower - margin, fmax(lower / 2, margin / 100));
    const double last = fmin(upper + margin, 1 - fmax((1 - upper) / 2, margin / 100));

    for (int i = 0; i < CURVE_POINTS; i++) {
        height_at(self, cr_logit(first + (last - first) * i / (CURVE_POINTS - 1)));
        out->values[i] = cr_logistic(self->link);
        out->logliks[i] = self->loglik;
    }
}

static bool profile(void *context, size_t task, cr_state *state, bool reports)
{
    const profiles *all = context;
    const cr_fitted *fitted = all->fitted;
    const size_t n = fitted->model->design.size;
    curve *out = &all->curves[task];
    walk self = {.all = all, .quantity = &fitted->model->quantities[out->quantity], .state = state};
    const cr_estimate estimate = fitted->estimates[out->quantity];

    (void)reports;
    self.gradient = cr_doubles(state->arena, n);
    self.inside = cr_doubles(state->arena, n);
    self.optimiser = cr_optimiser_new(state->arena, (cr_objective){n, penalised, &self});
    if (state->arena->failed) {
        return true;
    }
    cr_state_move(state, fitted->x);
    self.summit = cr_derive(state, self.quantity, self.gradient).link;
    const double sd =
        estimate.status == CR_OK ? fmin(1, sqrt(cr_quadratic_form(n, fitted->covariance, self.gradient))) : 1;
    self.stiffness = 100 / (sd * sd);
    for (int side = 0; side < 2; side++) {
        const bool at_bound = estimate.status == CR_BOUNDARY && estimate.value == side;
        out->limits[side] =
            at_bound ? self.summit * INFINITY : find_limit(&self, (side == 0 ? -1.1 : 1.1) * fitted->job->z * sd);
    }
    if (all->drawn && out->limits[0] < out->limits[1]) {
        draw_curve(&self, out);
    }
    return true;
}

/* Gives each probability the number of its curve, or CR_NONE. Rows with the same logit and gradient share one. */
static size_t share_curves(const cr_fitted *fitted, size_t *numbers, curve *curves)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    cr_index distinct = {.arena = fitted->job->arena};
    double *key = cr_doubles(fitted->job->arena, n + 1);

    for (size_t i = 0; i < model->quantity_count && !fitted->job->arena->failed; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        const cr_verdict status = fitted->estimates[i].status;
        const size_t before = distinct.count;
        numbers[i] = CR_NONE;
        if (!quantity->is_count && (status == CR_OK || status == CR_BOUNDARY) &&
            (quantity->table == NULL || quantity->at != NULL)) {
            key[n] = cr_derive(fitted->state, quantity, key).link;
            numbers[i] = cr_index_add(&distinct, key, (n + 1) * sizeof *key);
        }
        if (numbers[i] == before) {
            curves[before].quantity = i;
        }
    }
    return distinct.count;
}

static void report_curve(const cr_fitted *fitted, const curve *drawn)
{
    const cr_quantity *quantity = &fitted->model->quantities[drawn->quantity];

    for (int i = 0; i < CURVE_POINTS && quantity->table == NULL && drawn->limits[0] < drawn->limits[1]; i++) {
        caprecap_table *table = cr_result_add_row(fitted->job->result, "profile");
        cr_set_quantity(table, fitted->job, quantity);
        cr_set_number(table, "value", drawn->values[i]);
        cr_set_number(table, "loglik", drawn->logliks[i]);
    }
}

caprecap_status cr_profile_limits(cr_fitted *fitted)
{
    cr_job *job = fitted->job;
    const size_t quantities = fitted->model->quantity_count;
    size_t *numbers = cr_alloc(job->arena, quantities, sizeof *numbers);
    profiles all = {fitted, job->c_hat * job->z * job->z / 2, cr_alloc(job->arena, quantities, sizeof(curve)), false};

    const size_t count = share_curves(fitted, numbers, all.curves);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    all.drawn = !job->brief && count <= MOST_CURVES;
    const caprecap_status status = cr_run_tasks(fitted, count, profile, &all);
    for (size_t i = 0; status == CAPRECAP_OK && i < quantities; i++) {
        if (numbers[i] != CR_NONE) {
            fitted->estimates[i].lower = cr_logistic(all.curves[numbers[i]].limits[0]);
            fitted->estimates[i].upper = cr_logistic(all.curves[numbers[i]].limits[1]);
        }
    }
    for (size_t i = 0; status == CAPRECAP_OK && all.drawn && i < count; i++) {
        report_curve(fitted, &all.curves[i]);
    }
    cr_set_number(job->result->info, "profile_drop", all.drop);
    return status;
}
