/* Many tasks on one fitted model, on several threads. */
#include <math.h>

#include "engine/limits.h"
#include "numeric/parallel.h"

typedef struct tasks {
    const cr_fitted *fitted;
    size_t count;
    cr_state_task run;
    void *context;
    atomic_size_t done;
    atomic_bool out_of_memory;
    atomic_bool stop;
} tasks;

static bool run_task(void *context, size_t task, size_t worker)
{
    tasks *all = context;
    cr_watch own = {.stop = &all->stop};
    cr_watch *watch = worker == 0 ? &all->fitted->job->watch : &own;
    cr_arena arena = {0};
    cr_state *state = cr_state_new(all->fitted->model, &arena, watch);

    if (state != NULL) {
        all->run(all->context, task, state);
    }
    const bool failed = arena.failed;
    cr_arena_free(&arena);
    if (failed) {
        atomic_store(&all->out_of_memory, true);
    }
    return cr_watch_report(watch, (double)(atomic_fetch_add(&all->done, 1) + 1) / (double)all->count) && !failed;
}

caprecap_status cr_run_tasks(const cr_fitted *fitted, size_t count, cr_state_task run, void *context)
{
    cr_job *job = fitted->job;
    tasks all = {.fitted = fitted, .count = count, .run = run, .context = context};

    atomic_init(&all.done, 0);
    atomic_init(&all.out_of_memory, false);
    atomic_init(&all.stop, false);
    cr_watch_stage(&job->watch, 1, INFINITY);
    job->watch.stop = &all.stop;
    cr_parallel_watched(count, fitted->state->workers, run_task, &all, &job->watch);
    job->watch.stop = NULL;
    job->arena->failed |= atomic_load(&all.out_of_memory);
    cr_watch_report(&job->watch, 1);
    return cr_job_status(job);
}
