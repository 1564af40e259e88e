#include "numeric/parallel.h"

#include <stdatomic.h>

#include "core/option.h"
#include "core/system.h"

typedef struct queue {
    size_t tasks;
    cr_task run;
    void *context;
    atomic_size_t next;
    atomic_bool stopped;
} queue;

static void work(void *context, size_t worker)
{
    queue *shared = context;

    while (!atomic_load(&shared->stopped)) {
        const size_t task = atomic_fetch_add(&shared->next, 1);
        if (task >= shared->tasks) {
            return;
        }
        if (!shared->run(shared->context, task, worker)) {
            atomic_store(&shared->stopped, true);
        }
    }
}

size_t cr_parallel(size_t tasks, size_t workers, cr_task run, void *context)
{
    queue shared = {.tasks = tasks, .run = run, .context = context};

    atomic_init(&shared.next, 0);
    atomic_init(&shared.stopped, false);
    cr_run_workers(workers < tasks ? workers : tasks, work, &shared);
    const size_t started = atomic_load(&shared.next);
    return started < tasks ? started : tasks;
}

size_t cr_worker_count(const caprecap_options *options)
{
    const size_t asked = (size_t)cr_option_number(options, &cr_option_threads);
    const size_t count = asked > 0 ? asked : cr_core_count();

    return count < CR_MOST_THREADS ? count : CR_MOST_THREADS;
}
