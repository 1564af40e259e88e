#include "numeric/parallel.h"

#include <stdatomic.h>

#include "core/option.h"
#include "core/system.h"

typedef struct queue {
    size_t tasks;
    cr_task run;
    void *context;
    cr_watch *watch;
    atomic_size_t next;
    atomic_size_t busy; /* The workers that have started, and not ended. */
    atomic_bool stopped;
} queue;

static void work(void *context, size_t worker)
{
    queue *shared = context;

    atomic_fetch_add(&shared->busy, 1);
    while (!atomic_load(&shared->stopped)) {
        const size_t task = atomic_fetch_add(&shared->next, 1);
        if (task >= shared->tasks) {
            break;
        }
        if (!shared->run(shared->context, task, worker)) {
            atomic_store(&shared->stopped, true);
        }
    }
    atomic_fetch_sub(&shared->busy, 1);
    while (worker == 0 && shared->watch != NULL && atomic_load(&shared->busy) > 0 &&
           cr_watch_work(shared->watch, CR_NAP_NANOSECONDS)) {
        cr_nap();
    }
}

size_t cr_parallel_watched(size_t tasks, size_t workers, cr_task run, void *context, cr_watch *watch)
{
    queue shared = {.tasks = tasks, .run = run, .context = context, .watch = watch};

    atomic_init(&shared.next, 0);
    atomic_init(&shared.busy, 0);
    atomic_init(&shared.stopped, false);
    cr_run_workers(workers < tasks ? workers : tasks, work, &shared);
    const size_t started = atomic_load(&shared.next);
    return started < tasks ? started : tasks;
}

size_t cr_parallel(size_t tasks, size_t workers, cr_task run, void *context)
{
    return cr_parallel_watched(tasks, workers, run, context, NULL);
}

size_t cr_worker_count(const caprecap_options *options)
{
    const size_t asked = (size_t)cr_option_number(options, &cr_option_threads);
    const size_t count = asked > 0 ? asked : cr_core_count();

    return count < CR_MOST_THREADS ? count : CR_MOST_THREADS;
}
