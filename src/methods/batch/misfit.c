/* Goodness of fit of a batch table: the sum over batches of (r - R P)' V^-1 (r - R P).
 *
 * The counts are a noisy view of the number alive, which decays linearly. So Kalman's filter gives that quadratic form
 * as a sum of squared innovations, and V is never formed. */
#include "engine/tables.h"
#include "methods/batch/batch.h"

void cr_batch_residuals(cr_state *state, cr_job *job)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    const size_t K = layout->open.occasions;

    for (size_t b = 0; b < layout->batch_count; b++) {
        const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
        const double R = counts->released[b];
        cr_site site = {.group = indices->group, .cohort = layout->batches[b].occasion};
        double alive = 1;
        for (site.occasion = site.cohort + 1; site.occasion < K && R > 0; site.occasion++) {
            alive *= state->cells[indices->phi[site.occasion - 1]].chance;
            const double P = alive * state->cells[indices->p[site.occasion]].chance;
            cr_add_residual(job, &site, counts->counts[b * K + site.occasion], R * P, R * P * (1 - P));
        }
    }
}

double cr_batch_misfit(cr_state *state, double *used)
{
    const cr_batch_layout *layout = state->model->layout;
    const cr_batch_counts *counts = state->observed;
    const size_t K = layout->open.occasions;
    double statistic = 0;

    *used = 0;
    for (size_t b = 0; b < layout->batch_count; b++) {
        const cr_indices *indices = &layout->open.classes[layout->batches[b].class_number];
        const double R = counts->released[b];
        double expected = R; /* Alive, before any count is known. */
        double alive = R;    /* Its best linear prediction from the counts so far, and that prediction's variance. */
        double variance = 0;
        for (size_t j = layout->batches[b].occasion + 1; j < K && R > 0; j++) {
            const cr_chance *s = &state->cells[indices->phi[j - 1]];
            const cr_chance *p = &state->cells[indices->p[j]];
            expected *= s->chance;
            alive *= s->chance;
            variance = s->chance * s->chance * variance + expected * s->miss;
            const double noise = expected * p->chance * p->miss;
            const double spread = p->chance * p->chance * variance + noise;
            const double innovation = counts->counts[b * K + j] - p->chance * alive;
            if (spread > 0) {
                statistic += innovation * innovation / spread;
                alive += variance * p->chance / spread * innovation;
                variance *= noise / spread;
                ++*used;
            }
        }
    }
    /* The first captures are counts too; they go to fit the entries, and are left out of the test with them. */
    for (size_t i = CR_PENT; layout->open.pent != NULL && i <= CR_UNSEEN; i++) {
        *used += (double)state->model->design.parameters[i].column_count;
    }
    return statistic;
}
