/* Which parameters a design can estimate. The Hessian cannot tell a ridge from a boundary, so this takes the rank of
 * the derivatives of what the data can show, at a generic point (Catchpole and Morgan 1997, Biometrika 84). */
#include <math.h>
#include <string.h>

#include "engine/fitted.h"
#include "numeric/linear.h"

struct cr_rank {
    cr_state *state;
    double *gram; /* The sum of the outer products of the rows. */
    double *work;
    size_t rows;
    size_t next_check;
    bool full;
};

static double largest_diagonal(size_t n, const double *A)
{
    double largest = 0;

    for (size_t i = 0; i < n; i++) {
        largest = fmax(largest, A[i * n + i]);
    }
    return largest;
}

bool cr_rank_add(cr_rank *rank)
{
    const size_t n = rank->state->model->design.size;

    cr_take_pulled(rank->state, rank->full ? NULL : rank->work);
    if (rank->full) {
        return false;
    }
    cr_add_outer(n, 1, rank->work, rank->gram);
    if (++rank->rows == rank->next_check) { /* With a class for each animal, a few of them usually settle it. */
        memcpy(rank->work, rank->gram, n * n * sizeof *rank->work);
        rank->full = cr_cholesky(n, rank->work, 1e-6 * largest_diagonal(n, rank->gram));
        rank->next_check *= 2;
    }
    return !rank->full;
}

caprecap_status cr_find_structure(cr_fitted *fitted)
{
    const cr_model *model = fitted->model;
    const size_t n = model->design.size;
    cr_random random = cr_random_stream(0, 0);
    cr_rank rank = {.gram = fitted->covariance, .work = fitted->work, .next_check = 2 * n + 1};

    rank.state = fitted->generic = cr_state_new(model, fitted->job->arena);
    if (rank.state == NULL) {
        return cr_fail_memory(fitted->job->error);
    }
    cr_start_point(rank.state, fitted->x);
    for (size_t i = 0; i < n; i++) {
        fitted->x[i] += cr_random_uniform(&random) - 0.5;
    }
    cr_state_move(rank.state, fitted->x);
    if (model->retention_sd > 0) {
        cr_add_score(rank.state, model->retention, 1, -1);
        cr_rank_add(&rank);
    }
    model->likelihood->structure(rank.state, &rank);
    if (!rank.full) {
        fitted->redundant.count = cr_null_space(n, rank.gram, 1e-11 * largest_diagonal(n, rank.gram), NULL,
                                                fitted->redundant.rows, fitted->work);
    }
    return CAPRECAP_OK;
}
