/* Profile-likelihood limits for probabilities.
 *
 * The log-likelihood is maximised less a penalty that draws a probability's logit towards a target. Wherever that ends,
 * it ends on the profile, so one unconstrained search serves any smooth quantity. */
#include <string.h>

#include "engine/intervals.h"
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
    double *curvature; /* The inverse Hessian with which each climb starts. */
    double *inside;    /* The last point, on this side, that was above the height of the limits. */
    double inside_link;
    double *best;
    bool forked; /* A search has found a higher branch than the walk followed. */
    double stiffness;
    double target;
    double link; /* Where the last search ended. */
    double loglik;
    double value; /* With the penalty. */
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

/* How far the profile lies above the height of the limits, at the optimiser's point. */
static double measure(walk *self)
{
    self->value = penalised(self, self->optimiser->x, NULL);
    return self->loglik - (self->all->fitted->loglik - self->all->drop);
}

/* The covariance with the penalty added, by Sherman and Morrison's formula. `gradient` must be that at the maximum. */
static void find_curvature(walk *self)
{
    const cr_fitted *fitted = self->all->fitted;
    const size_t n = fitted->model->design.size;
    double *inverse = memcpy(self->curvature, fitted->covariance, n * n * sizeof *inverse);

    for (size_t i = 0; i < fitted->flat.count; i++) {
        cr_add_outer(n, 1, fitted->flat.rows + i * n, inverse);
    }
    cr_multiply(n, inverse, self->gradient, self->optimiser->gradient);
    cr_add_outer(n, -1 / (1 / self->stiffness + cr_dot(n, self->gradient, self->optimiser->gradient)),
                 self->optimiser->gradient, inverse);
}

static void return_to_summit(walk *self)
{
    cr_inner_point(self->all->fitted, self->state, self->inside);
    cr_state_move(self->state, self->inside);
    self->inside_link = cr_derive(self->state, self->quantity, NULL).link;
}

static double keep_if_inside(walk *self, double height)
{
    if (height > 0) {
        memcpy(self->inside, self->optimiser->x, self->optimiser->objective.size * sizeof(double));
        self->inside_link = self->link;
    }
    return height;
}

/* Goes from the last point inside the limits in short steps, since a leap can throw another logit onto its flat end. */
static double height_at(void *context, double target)
{
    walk *self = context;
    const size_t n = self->optimiser->objective.size;
    const double way = target - self->inside_link;
    const int steps = (int)fmin(8, 1 + fabs(way) / 3);

    memcpy(self->optimiser->x, self->inside, n * sizeof(double));
    for (int left = steps - 1; left >= 0; left--) {
        self->target = target - way * left / steps;
        memcpy(self->optimiser->inverse, self->curvature, n * n * sizeof(double));
        cr_climb(self->optimiser, true);
        /* In flat directions the curvature is a guess, which may have ended the climb early. */
        if (self->all->fitted->flat.count > 0) {
            cr_climb(self->optimiser, false);
        }
    }
    return keep_if_inside(self, measure(self));
}

/* As in the search for the maximum, a logit that is far out feels no pull back, and there may be other peaks. So climbs
 * again at the same target, from within the boundaries and from so many random points, and ends on the best. */
static double search_around(walk *self, int starts)
{
    cr_optimiser *optimiser = self->optimiser;
    const size_t size = optimiser->objective.size * sizeof(double);
    cr_random random = cr_random_stream(0, 2);
    double highest = self->value;

    memcpy(self->best, optimiser->x, size);
    for (int start = 0; start <= starts; start++) {
        if (start > 0) {
            cr_scattered_point(self->state, 1.5, &random, optimiser->x);
            cr_climb(optimiser, false);
        }
        if (cr_draw_in(self->state, 3, optimiser->x)) {
            cr_climb(optimiser, false);
        }
        if (optimiser->value > highest + 1e-6) {
            highest = optimiser->value;
            memcpy(self->best, optimiser->x, size);
        }
    }
    memcpy(optimiser->x, self->best, size);
    return keep_if_inside(self, measure(self));
}

/* Walks out in growing steps until the profile is below the limits' height. Infinite if it never is. */
static double walk_out(walk *self, double from, double height, double step)
{
    while (step > 0 ? from < 30 : from > -700) {
        const double next = height_at(self, from + step);
        if (!(next > 0)) {
            height_at(self, cr_find_root_from(height_at, self, from, height, from + step, next, 1e-6 * fabs(step)));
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

/* A limit stands once no higher point can be found at it. */
static double find_limit(walk *self, double summit, double step)
{
    const cr_fitted *fitted = self->all->fitted;
    const bool doubtful =
        fitted->several_peaks || fitted->model->is_rugged || fitted->flat.count > fitted->redundant.count;
    const int starts = doubtful && fitted->model->design.size <= 40 ? 6 : 0;

    return_to_summit(self);
    double limit = walk_out(self, summit, self->all->drop, step);
    for (int round = 0; round < 8 && isfinite(limit); round++) {
        const double height = search_around(self, starts);
        if (!(height > 1e-4)) {
            break;
        }
        self->forked = true;
        limit = walk_out(self, self->target, height, step / 4);
    }
    return limit;
}

static void draw_curve(walk *self, double summit, curve *out)
{
    const double lower = cr_logistic(out->limits[0]);
    const double upper = cr_logistic(out->limits[1]);
    const double margin = (upper - lower) / 5;
    const double first = fmax(lower - margin, fmax(lower / 2, margin / 100));
    const double last = fmin(upper + margin, 1 - fmax((1 - upper) / 2, margin / 100));
    const double spacing = (last - first) / (CURVE_POINTS - 1);
    const int middle = (int)fmax(0, fmin(CURVE_POINTS - 1, (cr_logistic(summit) - first) / spacing));

    for (int way = -1; way <= 1; way += 2) {
        return_to_summit(self);
        for (int i = middle + (way > 0); i >= 0 && i < CURVE_POINTS; i += way) {
            height_at(self, cr_logit(first + spacing * i));
            if (self->forked) {
                search_around(self, 0);
            }
            out->values[i] = cr_logistic(self->link);
            out->logliks[i] = self->loglik;
        }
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
    self.curvature = cr_doubles(state->arena, n * n);
    self.inside = cr_doubles(state->arena, n);
    self.best = cr_doubles(state->arena, n);
    self.optimiser = cr_optimiser_new(state->arena, (cr_objective){n, penalised, &self});
    if (state->arena->failed) {
        return true;
    }
    cr_state_move(state, fitted->x);
    const double summit = cr_derive(state, self.quantity, self.gradient).link;
    const double sd =
        estimate.status == CR_OK ? fmin(1, sqrt(cr_quadratic_form(n, fitted->covariance, self.gradient))) : 1;
    self.stiffness = 100 / (sd * sd);
    find_curvature(&self);
    for (int side = 0; side < 2; side++) {
        const bool at_bound = estimate.status == CR_BOUNDARY && estimate.value == side;
        out->limits[side] =
            at_bound ? summit * INFINITY : find_limit(&self, summit, (side == 0 ? -1.1 : 1.1) * fitted->job->z * sd);
    }
    if (all->drawn && out->limits[0] < out->limits[1]) {
        draw_curve(&self, summit, out);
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
