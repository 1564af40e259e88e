/* Profile-likelihood limits: where the profile has fallen by half the chi-square quantile. */
#include <string.h>

#include "engine/constraint.h"
#include "engine/limits.h"
#include "engine/mixture.h"
#include "engine/start.h"
#include "engine/tables.h"
#include "numeric/root.h"
#include "numeric/special.h"

enum { CURVE_POINTS = 25, MOST_CURVES = 60, MOST_STEPS = 64, MOST_BRANCHES = 16 };

/* Links beyond which a limit is the bound itself: a logit, and one that a number or a probability may sink to. */
static const double HIGHEST_LOGIT = 30;
static const double LOWEST_LINK = -700;

/* A walk from a boundary starts by coming in to this link. */
static const double JUST_INSIDE = 7;

/* Of the log-likelihood at a limit. */
static const double TOLERANCE = 1e-4;

typedef struct curve {
    size_t quantity;
    double limits[2]; /* As links; NaN where the walk failed. */
    bool is_drawn;
    bool found_higher; /* Than the maximum. */
    double values[CURVE_POINTS];
    double logliks[CURVE_POINTS];
} curve;

typedef struct profiles {
    const cr_fitted *fitted;
    double drop;
    curve *curves;
} profiles;

typedef struct walk {
    const profiles *all;
    curve *out;
    const cr_finding *found;
    cr_constraint held;
    double objective; /* At the optimiser's point. */
    double *inside;   /* The last point, on this side, that was within the limits. */
    double inside_link;
    double *best;
    bool forked; /* A search has found a higher branch than the walk followed. */
} walk;

static size_t size_of(const walk *self)
{
    return self->held.optimiser->objective.size * sizeof(double);
}

/* How far the profile lies above the level of the limits, at the optimiser's point. */
static double measure(walk *self)
{
    self->objective = cr_constraint_measure(&self->held);
    const double fall = self->all->fitted->loglik - self->held.loglik;
    if (fall < self->all->drop && isfinite(self->objective)) {
        memcpy(self->inside, self->held.optimiser->x, size_of(self));
        self->inside_link = self->held.link;
        self->out->found_higher |= fall < -1e3 * cr_same_peak(self->all->fitted);
    }
    return self->objective == -INFINITY ? -1e10 : self->all->drop - fall;
}

static void return_to_maximum(walk *self)
{
    memcpy(self->inside, self->all->fitted->x, size_of(self));
    self->inside_link = self->found->at.link;
}

/* As in the search for the maximum, a logit that is far out has no gradient, and there may be other peaks. So runs
 * again at the same target, from within the boundaries and from so many random points, and ends on the best. */
static double search_around(walk *self, int starts)
{
    cr_optimiser *optimiser = self->held.optimiser;
    cr_random random = cr_random_stream(0, 2);
    double highest = self->objective;

    memcpy(self->best, optimiser->x, size_of(self));
    optimiser->value = highest;
    for (int start = 0; start <= starts; start++) {
        if (start > 0) {
            cr_scattered_point(self->held.state, 1.5, &random, optimiser->x);
            cr_run_bfgs(optimiser, false);
        }
        if (cr_shrink(self->held.state, 3, optimiser->x)) {
            cr_run_bfgs(optimiser, false);
        }
        if (optimiser->value > highest + 1e-6 && cr_order_classes(self->held.state, optimiser->x) == CR_IN_ORDER) {
            highest = optimiser->value;
            memcpy(self->best, optimiser->x, size_of(self));
        }
    }
    memcpy(optimiser->x, self->best, size_of(self));
    return measure(self);
}

/* Goes from the last point inside the limits in short steps, since a leap can throw another logit onto its flat end. */
static double excess_at(void *context, double target)
{
    walk *self = context;
    const double way = target - self->inside_link;
    const int steps = (int)fmin(8, 1 + fabs(way) / 3);

    memcpy(self->held.optimiser->x, self->inside, size_of(self));
    for (int left = steps - 1; left >= 0; left--) {
        cr_constraint_run(&self->held, target - way * left / steps);
    }
    const double excess = measure(self);
    /* A quantity that is made of cells at a boundary has no gradient by which to follow its target. */
    return excess > 0 && self->held.loglik - self->objective > self->all->drop / 50 ? search_around(self, 0) : excess;
}

static bool is_past_the_end(const walk *self, double link, double step)
{
    const double highest = self->held.quantity->scale == CR_PROBABILITY
                               ? HIGHEST_LOGIT
                               : fmax(self->found->at.link, log(self->all->fitted->model->animals)) + log(1e4);
    return step > 0 ? link >= highest : link <= LOWEST_LINK;
}

/* Walks out in growing steps until the profile is below the level, and then finds where it crosses. Returns that link;
 * an infinite one if it never does; and NaN if the likelihood gives up. */
static double walk_out(walk *self, double from, double excess, double step)
{
    for (int count = 0; count < MOST_STEPS && !is_past_the_end(self, from, step); count++) {
        const double before = self->inside_link;
        const double next = excess_at(self, from + step);
        if (!(next > 0)) {
            const double root = cr_find_root_from(excess_at, self, from, excess, from + step, next, 1e-6 * fabs(step));
            if (isnan(root)) {
                return NAN;
            }
            return excess_at(self, root) > -100 * TOLERANCE ? self->held.link : self->inside_link;
        }
        if (fabs(self->held.link - before) < 1e-3 * fabs(step)) { /* The model lets it go no further. */
            return self->held.link;
        }
        if (step < 0 && from < -9 && excess - next < 1e-3 * next) { /* Level, where little of the value is left. */
            break;
        }
        from += step;
        step *= 2;
        excess = next;
    }
    return step * INFINITY;
}

/* A limit stands once no higher point can be found at it. */
static double find_limit(walk *self, double step)
{
    const cr_fitted *fitted = self->all->fitted;
    const bool doubtful = fitted->several_peaks || fitted->model->is_multimodal || cr_is_degenerate(fitted);
    const int starts = doubtful && !fitted->has_mirror && fitted->model->design.size <= 40 ? 6 : 0;
    double from = self->found->at.link;
    double excess = self->all->drop;

    return_to_maximum(self);
    if (self->found->edge != CR_INSIDE && fabs(from) > JUST_INSIDE) {
        const double first = (double)self->found->edge * JUST_INSIDE;
        const double there = excess_at(self, first);
        step = there > 0 ? step : first - from;
        from = there > 0 ? first : from;
        excess = there > 0 ? there : excess;
    }
    double limit = walk_out(self, from, excess, step);
    for (int branch = 0; branch < MOST_BRANCHES && isfinite(limit); branch++) {
        const double objective = self->objective;
        const bool is_stuck = self->held.loglik - objective > self->all->drop / 2;
        excess = search_around(self, starts);
        if (!(excess > TOLERANCE) || (is_stuck && self->objective < objective + TOLERANCE)) {
            return limit;
        }
        self->forked = true;
        limit = walk_out(self, self->held.target, excess, copysign(fmin(fabs(step), 2) / 4, step));
    }
    return isfinite(limit) ? NAN : limit;
}

/* Probabilities are drawn at even steps of their value over a typical span, and numbers at even steps of the link. */
static double to_plotted(const walk *self, double link)
{
    const double reach = 7;
    const double centre = fmax(self->found->at.link, 0);

    return self->held.quantity->scale == CR_PROBABILITY
               ? cr_logistic(link)
               : fmax(fmin(link, centre + reach), fmin(self->out->limits[1], centre) - reach);
}

static void draw_curve(walk *self)
{
    curve *out = self->out;
    const bool is_probability = self->held.quantity->scale == CR_PROBABILITY;
    const double lower = to_plotted(self, out->limits[0]);
    const double upper = to_plotted(self, out->limits[1]);
    const double margin = (upper - lower) / 5;
    const double first = is_probability ? fmax(lower - margin, fmax(lower / 2, margin / 100)) : lower - margin;
    const double last = is_probability ? fmin(upper + margin, 1 - fmax((1 - upper) / 2, margin / 100)) : upper + margin;
    const double spacing = (last - first) / (CURVE_POINTS - 1);
    const int middle = (int)fmax(0, fmin(CURVE_POINTS - 1, (to_plotted(self, self->found->at.link) - first) / spacing));

    for (int way = -1; way <= 1; way += 2) {
        return_to_maximum(self);
        for (int i = middle + (way > 0); i >= 0 && i < CURVE_POINTS; i += way) {
            excess_at(self, is_probability ? cr_logit(first + spacing * i) : first + spacing * i);
            if (self->forked) {
                search_around(self, 0);
            }
            out->values[i] = cr_value_at(self->held.quantity, &self->found->at, self->held.link);
            out->logliks[i] = self->held.loglik;
        }
    }
}

static void profile(void *context, size_t task, cr_state *state)
{
    const profiles *all = context;
    const cr_fitted *fitted = all->fitted;
    curve *out = &all->curves[task];
    const cr_finding *found = &fitted->findings[out->quantity];
    walk self = {all, out, found, .inside = cr_doubles(state->arena, fitted->model->design.size),
                 .best = cr_doubles(state->arena, fitted->model->design.size)};

    if (!cr_constraint_init(&self.held, fitted, state)) {
        return;
    }
    const double own_variance = found->at.variance > 0 ? found->at.variance * exp(-2 * found->at.link) : 0;
    const double sd = fitted->estimates[out->quantity].status == CR_OK
                          ? fmax(1e-8, fmin(1, sqrt(found->sd * found->sd + own_variance)))
                      : found->edge == CR_INSIDE ? 0.1
                                                 : 1;
    cr_constrain(&self.held, out->quantity, sd, true);
    cr_constraint_prepare(&self.held);
    for (int side = 0; side < 2; side++) {
        const double way = side == 0 ? CR_AT_LEAST : CR_AT_MOST;
        out->limits[side] =
            (double)found->edge == way ? way * INFINITY : find_limit(&self, way * 1.1 * fitted->job->z * sd);
    }
    out->is_drawn &= out->limits[0] < out->limits[1];
    if (out->is_drawn) {
        draw_curve(&self);
    }
}

/* Gives each row that has a profile the number of its curve, and the others CR_NONE. Rows with the same link and
 * gradient share one. */
static size_t share_curves(const cr_fitted *fitted, size_t *numbers, curve *curves)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    cr_index distinct = {.arena = fitted->job->arena};
    double *key = cr_doubles(fitted->job->arena, n + 3);

    for (size_t i = 0; i < model->quantity_count && key != NULL && !fitted->job->arena->failed; i++) {
        const cr_quantity *quantity = &model->quantities[i];
        const cr_verdict status = fitted->estimates[i].status;
        const size_t before = distinct.count;
        numbers[i] = CR_NONE;
        if ((status == CR_OK || status == CR_BOUNDARY) && (quantity->table == NULL || quantity->at != NULL)) {
            const cr_derived at = cr_derive(fitted->state, quantity, key);
            memcpy(key + n, (double[]){at.link, at.floor, at.span}, 3 * sizeof *key);
            numbers[i] =
                at.status == CR_OK && isfinite(at.link) ? cr_index_add(&distinct, key, (n + 3) * sizeof *key) : CR_NONE;
        }
        if (numbers[i] == before) {
            curves[before].quantity = fitted->findings[i].twin;
        }
    }
    return distinct.count;
}

/* The table has the curves of the probabilities, and those of the numbers, unless there are too many of the kind. */
static void choose_drawn(const cr_fitted *fitted, curve *curves, size_t count)
{
    const cr_quantity *quantities = fitted->model->quantities;
    size_t of_scale[CR_ANIMALS + 1] = {0};

    for (size_t i = 0; i < count; i++) {
        of_scale[quantities[curves[i].quantity].scale]++;
    }
    for (size_t i = 0; i < count; i++) {
        const cr_quantity *quantity = &quantities[curves[i].quantity];
        curves[i].is_drawn = !fitted->job->brief && quantity->table == NULL && of_scale[quantity->scale] <= MOST_CURVES;
    }
}

static void set_limits(cr_fitted *fitted, size_t index, const curve *own)
{
    const cr_quantity *quantity = &fitted->model->quantities[index];
    const cr_derived *at = &fitted->findings[own->quantity].at;
    cr_estimate *estimate = &fitted->estimates[index];
    const bool stands = own->limits[0] <= at->link + TOLERANCE && at->link - TOLERANCE <= own->limits[1];

    estimate->lower = stands ? fmin(cr_value_at(quantity, at, own->limits[0]), estimate->value) : NAN;
    estimate->upper = stands ? fmax(cr_value_at(quantity, at, own->limits[1]), estimate->value) : NAN;
    if (!stands && estimate->status == CR_OK) {
        estimate->reason = "its profile could not be followed to the limits; use a simpler model, or --ci posterior";
    }
    fitted->converged &= !own->found_higher;
}

static void report_curve(const cr_fitted *fitted, const curve *drawn)
{
    for (int i = 0; i < CURVE_POINTS && drawn->is_drawn; i++) {
        caprecap_table *table = cr_result_add_row(fitted->job->result, "profile");
        cr_set_quantity(table, fitted->job, &fitted->model->quantities[drawn->quantity]);
        cr_set_number(table, "value", drawn->values[i]);
        cr_set_number(table, "loglik", drawn->logliks[i]);
    }
}

caprecap_status cr_profile_limits(cr_fitted *fitted)
{
    cr_job *job = fitted->job;
    const size_t quantities = fitted->model->quantity_count;
    size_t *numbers = cr_alloc(job->arena, quantities, sizeof *numbers);
    profiles all = {fitted, job->c_hat * job->z * job->z / 2, cr_alloc(job->arena, quantities, sizeof(curve))};

    const size_t count = share_curves(fitted, numbers, all.curves);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    choose_drawn(fitted, all.curves, count);
    const caprecap_status status = cr_run_tasks(fitted, count, profile, &all);
    for (size_t i = 0; status == CAPRECAP_OK && i < quantities; i++) {
        if (numbers[i] != CR_NONE) {
            set_limits(fitted, i, &all.curves[numbers[i]]);
        }
    }
    for (size_t i = 0; status == CAPRECAP_OK && i < count; i++) {
        report_curve(fitted, &all.curves[i]);
    }
    cr_set_number(job->result->info, "profile_drop", all.drop);
    return status;
}
