/* The Hessian cannot tell a ridge from a boundary, so parameter redundancy is read from the rank of the derivatives of
 * an exhaustive summary, at a generic point (Catchpole and Morgan 1997, Biometrika 84). */
#include "engine/rank.h"

#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "engine/start.h"
#include "numeric/linear.h"

/* Relative to the largest. Rounding leaves about 1e-15, and a parameter that can be estimated rarely has under 1e-6. */
static const double LEAST_PIVOT = 1e-11;
static const double SAFE_PIVOT = 1e-6;

struct cr_rank {
    cr_state *state;
    double *gram; /* The sum of the outer products of the gradients. */
    double *work;
    size_t rows;
    size_t next_check;
    bool full;
};

static void add_gradient(cr_rank *rank)
{
    const size_t n = rank->state->model->design.size;

    cr_add_outer(n, 1, rank->work, rank->gram);
    if (++rank->rows == rank->next_check) { /* With a class for each animal, a few of them usually settle it. */
        memcpy(rank->work, rank->gram, n * n * sizeof *rank->work);
        rank->full = cr_cholesky(n, rank->work, SAFE_PIVOT * cr_largest_diagonal(n, rank->gram), rank->state->watch);
        rank->next_check *= 2;
    }
    rank->full |= !cr_watch_work(rank->state->watch, (double)(n * n));
}

bool cr_rank_add(cr_rank *rank)
{
    cr_take_score(rank->state, rank->full ? NULL : rank->work);
    if (!rank->full) {
        add_gradient(rank);
    }
    return !rank->full;
}

/* Hidden states that differ little look like one. A step in x moves each coefficient less, the more there are, so here
 * each that is no slope moves by about a logit. */
static void set_levels_apart(cr_state *state, cr_random *random)
{
    const cr_design *design = &state->model->design;

    for (const cr_parameter *own = design->parameters; own < design->parameters + design->parameter_count; own++) {
        for (size_t i = own->first_column; i < own->first_column + own->column_count; i++) {
            const double draw = 2 * cr_random_uniform(random) - 1;
            state->coefficients[i] += design->slope_scale[i] == 0 ? own->step * (draw + copysign(0.5, draw)) : 0;
        }
    }
    cr_state_set(state);
}

/* Returns the nullity at the generic point of this number. */
static size_t try_point(cr_fitted *fitted, double *matrices, uint64_t number)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    cr_rank rank = {fitted->generic, memset(matrices, 0, n * n * sizeof *matrices), matrices + n * n,
                    .next_check = 2 * n + 1};
    cr_random random = cr_random_stream(number, 0);

    cr_start_point(rank.state, fitted->x);
    for (size_t i = 0; i < n; i++) {
        fitted->x[i] += cr_random_uniform(&random) - 0.5;
    }
    cr_state_move(rank.state, fitted->x);
    if (model->has_hidden_states) {
        set_levels_apart(rank.state, &random);
    }
    for (size_t i = 0; i < model->trials.count; i++) {
        cr_add_eta_score(rank.state, model->trials.items[i].index, 1);
        cr_rank_add(&rank);
    }
    model->likelihood->summarise(rank.state, &rank);
    if (!rank.full || cr_curvature_nullity(fitted->redundancy) > 0) {
        cr_curvature_set(fitted->redundancy, rank.gram, LEAST_PIVOT * cr_largest_diagonal(n, rank.gram), 0,
                         rank.state->watch);
    }
    return cr_curvature_nullity(fitted->redundancy);
}

/* The rank at any point is a lower bound, so with hidden states it is the highest of several. */
void cr_find_redundancy(cr_fitted *fitted)
{
    const size_t n = fitted->model->design.size;
    const uint64_t points = fitted->model->has_hidden_states ? 3 : 1;
    double *matrices = cr_doubles(fitted->job->arena, 2 * n * n);
    size_t least = CR_NONE;
    uint64_t best = 0;

    fitted->generic = cr_state_new(fitted->model, fitted->job->arena, &fitted->job->watch);
    fitted->redundancy = cr_curvature_new(fitted->job->arena, n, false);
    if (matrices == NULL || fitted->generic == NULL || fitted->redundancy == NULL) {
        return;
    }
    for (uint64_t point = 0; point < points && least > 0; point++) {
        const size_t nullity = try_point(fitted, matrices, point);
        best = nullity < least ? point : best;
        least = nullity < least ? nullity : least;
    }
    if (cr_curvature_nullity(fitted->redundancy) > least) {
        try_point(fitted, matrices, best);
    }
}
