/* Limits from samples: what the bootstrap and the posterior share. */
#include <math.h>

#include "engine/limits.h"
#include "engine/tables.h"
#include "numeric/distribution.h"

static const double MOST_VALUES = 1e8;

caprecap_status cr_samples_start(const cr_fitted *fitted, cr_samples *samples, size_t count)
{
    const size_t quantities = fitted->model->quantity_count;

    if ((double)count * (double)quantities > MOST_VALUES) {
        return cr_fail(fitted->job->error, CR_BAD_OPTION,
                       "%zu samples of %zu estimates pass the limit of %.0f values; ask for fewer", count, quantities,
                       MOST_VALUES);
    }
    samples->count = count;
    samples->values = cr_doubles(fitted->job->arena, count * quantities);
    return samples->values == NULL ? cr_fail_memory(fitted->job->error) : CAPRECAP_OK;
}

void cr_samples_record(const cr_fitted *fitted, cr_samples *samples, size_t place, cr_state *state, cr_random *random)
{
    const cr_model *model = fitted->model;

    for (size_t i = 0; i < model->quantity_count; i++) {
        const cr_derived at = cr_derive(state, &model->quantities[i], NULL);
        const double unseen = at.value - at.floor;
        double value = at.value;
        if (at.status == CR_UNDEFINED || isnan(value) ||
            value > 1e4 * fmax(model->animals, fitted->estimates[i].value)) {
            value = INFINITY;
        } else if (at.variance > 0 && unseen > 0) {
            value = at.floor + cr_random_gamma(random, unseen * unseen / at.variance) * at.variance / unseen;
        }
        samples->values[i * samples->count + place] = value;
    }
}

void cr_samples_summarise(const cr_fitted *fitted, cr_samples *samples, size_t quantity)
{
    cr_estimate *estimate = &fitted->estimates[quantity];
    double *values = samples->values + quantity * samples->count;
    double mean = 0;
    double squares = 0;

    for (size_t i = 0; i < samples->count; i++) {
        const double step = values[i] - mean;
        mean += step / (double)(i + 1);
        squares += step * (values[i] - mean);
    }
    cr_sort(values, samples->count);
    if (squares != 0) { /* Samples that all missed a rare animal are no sign of certainty. */
        estimate->se = cr_estimated(mean, squares / (double)(samples->count - 1)).se;
    }
    estimate->lower = cr_sample_quantile(values, samples->count, 0.5 - fitted->job->level / 2);
    estimate->upper = cr_sample_quantile(values, samples->count, 0.5 + fitted->job->level / 2);
}

void cr_mend_limits(cr_fitted *fitted)
{
    cr_row_list widened = {0};

    for (size_t i = 0; i < fitted->model->quantity_count; i++) {
        cr_estimate *estimate = &fitted->estimates[i];
        const double floor = fitted->findings[fitted->findings[i].twin].at.floor;
        estimate->lower = estimate->lower < floor ? floor : estimate->lower;
        estimate->upper = estimate->upper < floor ? floor : estimate->upper;
        if (estimate->status == CR_OK && (estimate->value < estimate->lower || estimate->value > estimate->upper)) {
            estimate->lower = fmin(estimate->lower, estimate->value);
            estimate->upper = fmax(estimate->upper, estimate->value);
            cr_list_row(&widened, fitted->job, &fitted->model->quantities[i]);
        }
    }
    cr_warn_of_rows(&widened, fitted->job, CR_UNRELIABLE_ESTIMATE,
                    "the samples lie to one side of the estimate, so its limits were widened to take it in",
                    "; the data are sparse for this model, so compare a simpler one");
}
