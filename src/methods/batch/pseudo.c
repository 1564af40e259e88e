/* The pseudo-likelihood of Huggins, Wang and Kearns (2010): each count is binomial of the R released, with the chance
 * P_j = s_0 ... s_{j-1} p_j, as if the counts were independent. The sandwich variance allows for their not being so. */
#include <string.h>

#include "methods/batch/batch.h"
#include "numeric/linear.h"
#include "numeric/special.h"

double cr_pseudo_loglik(cr_state *state)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    const size_t K = layout->open.occasions;
    double *slopes = ((cr_open_workspace *)state->workspace)->slopes;
    double loglik = 0;

    for (size_t b = 0; b < layout->batch_count; b++) {
        const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
        const size_t first = layout->batches[b].occasion;
        double alive = 1;
        double dead = 0;
        double log_alive = 0;
        for (size_t j = first + 1; j < K; j++) {
            const cr_chance *s = &state->cells[indices->phi[j - 1]];
            const cr_chance *p = &state->cells[indices->p[j]];
            const double r = counts->counts[b * K + j];
            const double rest = counts->released[b] - r;
            dead += alive * s->miss;
            alive *= s->chance;
            log_alive += s->log_chance;
            const double P = alive * p->chance;
            const double Q = dead + alive * p->miss;
            loglik += cr_times_log(r, log_alive + p->log_chance) + cr_times_log(rest, P < 1e-3 ? log1p(-P) : log(Q));
            slopes[j] = r - (rest > 0 ? rest * P / Q : 0);
        }
        double later = 0;
        for (size_t j = K - 1; j > first; j--) {
            later += slopes[j];
            state->cells[indices->p[j]].hits += slopes[j];
            state->cells[indices->phi[j - 1]].hits += later;
        }
    }
    return loglik;
}

static void summarise(cr_state *state, cr_rank *rank)
{
    const cr_open_layout *layout = state->model->layout;

    for (size_t t = 0, b = 0; t < layout->class_count; t++) {
        cr_summarise_recaptures(state, rank, &layout->classes[t], cr_batch_releases(state, t, &b), true);
    }
}

/* With W_j the gradient of ln P_j over 1 - P_j, the score is the sum of W_j (r_j - R P_j). The covariance of r_j and a
 * later r_l is R P_l (p_j - P_j), so a running sum over j serves every l. */
static void sandwich(cr_state *state, double *information, double *variance)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    const size_t n = state->model->design.size;
    double *survival = cr_doubles(state->arena, 3 * n); /* The gradient of the log of surviving so far. */

    for (size_t b = 0; survival != NULL && b < layout->batch_count; b++) {
        const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
        double *W = survival + n;
        double *earlier = W + n;
        double alive = 1;
        memset(survival, 0, 3 * n * sizeof *survival);
        for (size_t j = layout->batches[b].occasion + 1;
             j < layout->open.occasions && cr_watch_work(state->watch, 4 * (double)(n * n)); j++) {
            cr_add_score(state, indices->phi[j - 1], 1, 0);
            cr_take_score(state, W);
            cr_add_scaled(n, 1, W, survival);
            cr_add_score(state, indices->p[j], 1, 0);
            cr_take_score(state, W);
            alive *= state->cells[indices->phi[j - 1]].chance;
            const double p = state->cells[indices->p[j]].chance;
            const double P = alive * p;
            const double expected = counts->released[b] * P;
            for (size_t i = 0; i < n; i++) {
                W[i] = P < 1 ? (W[i] + survival[i]) / (1 - P) : 0;
            }
            cr_add_outer(n, expected * (1 - P), W, information);
            for (size_t i = 0; i < n; i++) {
                cr_add_scaled(n, expected * ((1 - P) * W[i] + earlier[i]), W, variance + i * n);
                cr_add_scaled(n, expected * W[i], earlier, variance + i * n);
            }
            cr_add_scaled(n, p - P, W, earlier);
        }
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {.prepare = cr_batch_prepare,
                                             .loglik = cr_pseudo_loglik,
                                             .summarise = summarise,
                                             .resample = cr_batch_resample,
                                             .sandwich = sandwich,
                                             .residuals = cr_batch_residuals,
                                             .misfit = cr_batch_misfit,
                                             .misfit_name = "batch-fit"};

    if (cr_option_is(job->options, &cr_option_ci, "profile") ||
        cr_option_is(job->options, &cr_option_ci, "posterior")) {
        return cr_fail(
            job->error, CR_BAD_OPTION,
            "--ci %s needs a true likelihood, which 'batch-pseudo' lacks; use --ci bootstrap, or the method 'batch'",
            cr_option_text(job->options, &cr_option_ci));
    }
    model->likelihood = &likelihood;
    return cr_batch_build(model, job, false);
}

const cr_method cr_method_batch_pseudo = {
    .name = "batch-pseudo",
    .summary = "Survival and size from batch marks, by estimating equations",
    .assumptions =
        "Animals are independent, and those that the formulas treat alike have the same chances of surviving "
        "and of being caught. Each keeps the mark of its first capture, and goes back after every recapture. "
        "The method 'batch' assumes no more, and is a little more precise.",
    .reference = "Huggins, Wang and Kearns (2010), Journal of Agricultural, Biological, and Environmental Statistics "
                 "15: 279-289",
    .estimates = "phi, p, N",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 2,
    .parameters = (const cr_parameter_spec[]){{CR_SURVIVAL, .varies = CR_BY_COHORT},
                                              {CR_CAPTURE, .first = 1, .fixes_first = true, .varies = CR_BY_COHORT},
                                              {CR_MARKS_KEPT},
                                              {0}},
    .options =
        (const cr_option *const[]){&cr_option_age_bins, &cr_option_retention, &cr_option_retention_se, &cr_option_fix,
                                   &cr_option_ci, &cr_option_at, &cr_option_c_hat, &cr_option_resamples, NULL},
    .build = build,
};
