#include "methods/closed/model.h"

#include <float.h>

#include "core/number.h"
#include "numeric/special.h"

typedef struct cell_counts {
    size_t occasion;
    size_t kind;
    double caught;
    double missed;
} cell_counts;

static caprecap_status add_fixed_cell(cr_job *job, cr_closed_model *model, cell_counts counts, double p)
{
    const double loglik = cr_times_log(counts.caught, log(p)) + cr_times_log(counts.missed, log1p(-p));

    if (isinf(loglik)) {
        return cr_fail_at(job->error, CR_IMPOSSIBLE_FIX, cr_group_spot(job->data, model->tally->group),
                          "%s--fix makes the data impossible: on occasion %zu the probability of %s is %s, but some "
                          "animals were %s; leave it free",
                          cr_group_prefix(job, model->tally->group), counts.occasion + 1,
                          counts.kind == CR_FIRST ? "first capture" : "recapture", cr_shown(p).text,
                          p == 0 ? "caught" : "missed");
    }
    model->cells[counts.kind][counts.occasion] = (cr_closed_cell){CR_NONE, p};
    model->fixed_loglik += loglik;
    model->fixed_log_unseen += counts.kind == CR_FIRST ? log1p(-p) : 0;
    return CAPRECAP_OK;
}

/* Adds a cell to the pool at `place`, which is started if it is CR_NONE. */
static void add_free_cell(cr_closed_model *model, cell_counts counts, size_t *place)
{
    if (*place == CR_NONE) {
        *place = model->pool_count++;
        model->pools[*place].occasion = counts.occasion;
    }
    cr_closed_pool *pool = &model->pools[*place];
    pool->caught[counts.kind] += counts.caught;
    pool->missed[counts.kind] += counts.missed;
    pool->first_cells += counts.kind == CR_FIRST;
    model->cells[counts.kind][counts.occasion] = (cr_closed_cell){*place, NAN};
}

static caprecap_status add_cells(cr_job *job, cr_closed_model *model, cr_closed_fixes fixes)
{
    const cr_closed_tally *tally = model->tally;
    const double *fixed[] = {fixes.p, model->form.behaviour ? fixes.c : fixes.p};
    const bool apart = model->form.behaviour && !model->form.time;
    size_t places[] = {CR_NONE, CR_NONE};
    double unseen = tally->D;
    caprecap_status status = CAPRECAP_OK;

    model->cells[CR_AGAIN][0] = (cr_closed_cell){CR_NONE, 0};
    for (size_t j = 0; j < model->occasions; j++) {
        const double u = tally->n[j] - tally->m[j];
        unseen -= u;
        const cell_counts cells[] = {{j, CR_FIRST, u, unseen}, {j, CR_AGAIN, tally->m[j], tally->M[j] - tally->m[j]}};
        places[0] = model->form.time ? CR_NONE : places[0];
        for (size_t kind = CR_FIRST; kind <= (j == 0 ? CR_FIRST : CR_AGAIN) && status == CAPRECAP_OK; kind++) {
            if (fixed[kind] != NULL && !isnan(fixed[kind][j])) {
                status = add_fixed_cell(job, model, cells[kind], fixed[kind][j]);
            } else {
                add_free_cell(model, cells[kind], &places[apart ? kind : 0]);
            }
        }
    }
    return status;
}

/* Whether b is needed: some logit has to serve both a first capture and a recapture. */
static bool needs_offset(const cr_closed_model *model)
{
    for (size_t j = 1; j < model->occasions && model->form.behaviour; j++) {
        const size_t pool = model->cells[CR_FIRST][j].pool;
        if (pool != CR_NONE && pool == model->cells[CR_AGAIN][j].pool) {
            return true;
        }
    }
    return false;
}

caprecap_status cr_closed_model_init(cr_job *job, const cr_closed_tally *tally, cr_closed_form form,
                                     cr_closed_fixes fixes, cr_arena *arena, cr_closed_model *model)
{
    const size_t K = tally->occasions;
    cr_closed_cell *cells = cr_alloc(arena, 2 * K, sizeof *cells);

    *model = (cr_closed_model){.form = form, .tally = tally, .occasions = K, .D = tally->D, .fixed_pi = fixes.pi};
    model->pools = cr_alloc(arena, form.time ? K : 2, sizeof *model->pools);
    if (cells == NULL || model->pools == NULL) {
        return cr_fail_memory(job->error);
    }
    model->cells[CR_FIRST] = cells;
    model->cells[CR_AGAIN] = cells + K;
    const caprecap_status status = add_cells(job, model, fixes);
    model->size = model->pool_count;
    model->b = needs_offset(model) ? model->size++ : CR_NONE;
    model->h = form.two_classes ? model->size++ : CR_NONE;
    model->pi = form.two_classes && isnan(fixes.pi) ? model->size++ : CR_NONE;
    model->size++;
    return status;
}

bool cr_closed_solution_init(const cr_closed_model *model, cr_arena *arena, cr_closed_solution *solution)
{
    const size_t count = model->size + 4 * model->pool_count;
    cr_estimate *block = cr_alloc(arena, count, sizeof *block);

    if (block == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        block[i] = cr_undefined("the model has no best fit, so this has no estimate");
    }
    *solution = (cr_closed_solution){.f = NAN, .loglik = NAN, .coefficients = block, .rates = block + model->size};
    return true;
}

double cr_closed_base(const cr_closed_model *model, double f)
{
    /* Where f is small beside D, the sum D + f drops its last digits, and the slope gives them back. */
    const double N = model->D + f;
    const double dropped = f < model->D ? f - (N - model->D) : 0;

    return cr_log_falling(N, model->D) + (dropped == 0 ? 0 : dropped * cr_log_falling_slope(N, model->D)) +
           model->fixed_loglik + cr_times_log(f, model->fixed_log_unseen);
}

double cr_closed_base_slope(const cr_closed_model *model, double f)
{
    return cr_log_falling_slope(model->D + f, model->D) + model->fixed_log_unseen;
}

double cr_closed_farthest(const cr_closed_model *model)
{
    return model->D * fmax(1e9, 10 * model->D);
}

double cr_closed_resolution(const cr_closed_model *model, double f)
{
    return 1e-6 + 4 * DBL_EPSILON * model->D * (log(model->D + f) + (double)model->occasions);
}

cr_estimate cr_rate_from_logit(const cr_job *job, double logit, double variance, double trials)
{
    const double p = cr_logistic(logit);
    const double q = cr_logistic(-logit);

    if (trials > 0 && fmin(p, q) * trials < 1e-5 && fmin(p, q) < 1e-5) {
        return cr_capture_probability(job, p > q, NAN);
    }
    if (!isfinite(variance)) {
        return trials > 0 ? cr_confounded("the data cannot tell this probability apart from the others")
                          : cr_undefined("no animal was at large to which this probability could apply");
    }
    return cr_capture_probability(job, p, p * q * sqrt(variance * job->c_hat));
}
