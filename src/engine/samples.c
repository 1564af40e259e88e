/* What the profile, the bootstrap and the posterior share. */
#include <math.h>
#include <stdatomic.h>

#include "engine/intervals.h"
#include "numeric/distribution.h"
#include "numeric/parallel.h"

static const double MOST_VALUES = 1e8;

typedef struct tasks {
    const cr_fitted *fitted;
    size_t count;
    cr_state_task run;
    void *context;
    atomic_size_t done;
    atomic_bool out_of_memory;
    atomic_bool cancelled;
} tasks;

static bool run_task(void *context, size_t task, size_t worker)
{
    tasks *all = context;
    cr_arena arena = {0};
    cr_state *state = cr_state_new(all->fitted->model, &arena);

    bool going = state == NULL || all->run(all->context, task, state, worker == 0);
    const double share = (double)(atomic_fetch_add(&all->done, 1) + 1) / (double)all->count;
    going = going && (worker != 0 || cr_progress(all->fitted->job->options, share));
    if (arena.failed || !going) {
        atomic_store(arena.failed ? &all->out_of_memory : &all->cancelled, true);
        going = false;
    }
    cr_arena_free(&arena);
    return going;
}

caprecap_status cr_run_tasks(const cr_fitted *fitted, size_t count, cr_state_task run, void *context)
{
    tasks all = {.fitted = fitted, .count = count, .run = run, .context = context};

    atomic_init(&all.done, 0);
    atomic_init(&all.out_of_memory, false);
    atomic_init(&all.cancelled, false);
    cr_parallel(count, fitted->state->workers, run_task, &all);
    if (atomic_load(&all.out_of_memory)) {
        return cr_fail_memory(fitted->job->error);
    }
    return atomic_load(&all.cancelled) ? cr_fail_cancelled(fitted->job->error) : CAPRECAP_OK;
}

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
    estimate->se = cr_estimated(mean, squares / (double)(samples->count - 1)).se;
    estimate->lower = cr_sample_quantile(values, samples->count, 0.5 - fitted->job->level / 2);
    estimate->upper = cr_sample_quantile(values, samples->count, 0.5 + fitted->job->level / 2);
}
