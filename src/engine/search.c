/* Finding the maximum with no help from the user.
 *
 * One climb is enough where the data speak clearly. Where they do not, two things go wrong: a logit that has run far
 * out feels no pull back, and sparse data can have several peaks. So a doubtful fit is searched for again from other
 * points. */
#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "numeric/linear.h"

/* Two heights closer than this are those of one peak. */
static const double SAME_HEIGHT = 5e-7;

typedef struct search {
    cr_fitted *fitted;
    cr_optimiser *optimiser;
    cr_objective inner;
    size_t evaluations;
    bool cancelled;
} search;

static double evaluate(void *context, const double *x, double *gradient)
{
    search *self = context;

    self->cancelled |= ++self->evaluations % 32 == 0 && !cr_progress(self->fitted->job->options, NAN);
    return self->cancelled ? NAN : self->inner.evaluate(self->inner.context, x, gradient);
}

bool cr_inner_point(const cr_fitted *fitted, cr_state *state, double *x)
{
    const size_t size = fitted->model->design.size * sizeof *x;

    if (fitted->flat.count > fitted->redundant.count && cr_draw_in(state, 3, memcpy(x, fitted->x, size))) {
        return true;
    }
    memcpy(x, fitted->x, size);
    return false;
}

static void keep_point(search *self)
{
    memcpy(self->fitted->x, self->optimiser->x, self->inner.size * sizeof(double));
    self->fitted->loglik = self->optimiser->value;
}

/* Takes the optimiser's point as the maximum, with the covariance from its Hessian. */
static void accept(search *self)
{
    cr_fitted *fitted = self->fitted;
    const size_t n = self->inner.size;
    double largest = 0;

    keep_point(self);
    fitted->converged = self->optimiser->converged;
    for (size_t i = 0; i < n; i++) {
        largest = fmax(largest, self->optimiser->hessian[i * n + i]);
    }
    fitted->flat.count = cr_null_space(n, self->optimiser->hessian, fmax(1e-5, 1e-11 * largest), fitted->covariance,
                                       fitted->flat.rows, fitted->work);
}

/* On a ridge the variances say nothing. */
static bool is_doubtful(const cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;
    double largest = 0;

    for (size_t i = 0; i < n; i++) {
        largest = fmax(largest, fitted->covariance[i * n + i]);
    }
    return !fitted->converged || fitted->flat.count > fitted->redundant.count || fitted->model->is_rugged ||
           (largest > 0.5 && fitted->redundant.count == 0);
}

/* Climbs from the optimiser's point, and again from just inside any boundary that it reaches, for as long as that
 * gains. Keeps the best point, and returns the height that this climb reached. */
static double climb_clear(search *self)
{
    cr_optimiser *optimiser = self->optimiser;
    const double known = self->fitted->loglik;
    double height = -INFINITY;

    for (int round = 0; round < 5; round++) {
        cr_climb(optimiser, false);
        if (optimiser->value > self->fitted->loglik + SAME_HEIGHT / 100) {
            keep_point(self);
        }
        if (!(optimiser->value > height + SAME_HEIGHT)) {
            break;
        }
        height = optimiser->value;
        if (fabs(height - known) < SAME_HEIGHT || !cr_draw_in(self->fitted->state, 4, optimiser->x)) {
            break;
        }
    }
    return height;
}

/* Further peaks come with few recaptures for each coefficient. A large model is slow to climb, and seldom all in doubt.
 */
static size_t count_starts(const cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;
    const double evidence = fitted->model->is_rugged ? 0 : fitted->model->recaptures / (double)n;

    if (n > 100 || (evidence > 200 && !fitted->several_peaks)) {
        return 1;
    }
    if (n > 40 || n < 3) {
        return 4;
    }
    return fitted->several_peaks ? 48 : evidence > 8 ? 3 : n > 20 ? 8 : 24;
}

static void search_again(search *self)
{
    cr_fitted *fitted = self->fitted;
    double *x = self->optimiser->x;
    const size_t n = self->inner.size;
    const double first = fitted->loglik;
    cr_random random = cr_random_stream(0, 1);

    if (cr_draw_in(fitted->state, 3, x)) {
        climb_clear(self);
    }
    double lowest = fitted->loglik;
    for (size_t start = 0; start < count_starts(fitted) && !self->cancelled; start++) {
        cr_scattered_point(fitted->state, start % 2 == 0 ? 1.5 : 3.5, &random, x);
        const double height = climb_clear(self);
        lowest = isfinite(height) ? fmin(lowest, height) : lowest;
        fitted->several_peaks = lowest < fitted->loglik - SAME_HEIGHT - 1e-12 * fabs(first);
    }
    if (fitted->loglik > first) {
        memcpy(x, fitted->x, n * sizeof *x);
        cr_maximise(self->optimiser, false);
        accept(self);
    }
}

static caprecap_status refuse(const search *self)
{
    cr_job *job = self->fitted->job;
    const char *fix = cr_option_text(job->options, &cr_option_fix);

    if (job->arena->failed || self->cancelled) {
        return job->arena->failed ? cr_fail_memory(job->error) : cr_fail_cancelled(job->error);
    }
    if (fix != NULL && !isnan(self->fitted->loglik)) {
        return cr_fail(
            job->error, CR_IMPOSSIBLE_FIX,
            "--fix %.100s makes these data impossible, as p[3]=0 would with captures at occasion 3; free that "
            "value",
            fix);
    }
    return cr_fail(job->error, CR_NOT_COMPUTABLE,
                   "the likelihood of these data is beyond what can be computed; check the counts and the intervals");
}

caprecap_status cr_search(cr_fitted *fitted)
{
    cr_state *state = fitted->state;
    search self = {.fitted = fitted, .inner = cr_state_objective(state)};
    bool warm = false;

    self.optimiser = cr_optimiser_new(fitted->job->arena, (cr_objective){self.inner.size, evaluate, &self});
    if (self.optimiser == NULL) {
        return cr_fail_memory(fitted->job->error);
    }
    cr_start_point(state, self.optimiser->x);
    if (fitted->model->likelihood->has_rough_form) {
        state->rough = true;
        cr_climb(self.optimiser, false);
        state->rough = false;
        memcpy(fitted->x, self.optimiser->x, self.inner.size * sizeof(double));
        warm = !cr_draw_in(state, 6, self.optimiser->x);
    }
    cr_maximise(self.optimiser, warm);
    accept(&self);
    if (isfinite(fitted->loglik) && fitted->model->obstacle == NULL && is_doubtful(fitted)) {
        search_again(&self);
    }
    cr_state_move(state, fitted->x);
    return isfinite(fitted->loglik) && !self.cancelled && !fitted->job->arena->failed ? CAPRECAP_OK : refuse(&self);
}
