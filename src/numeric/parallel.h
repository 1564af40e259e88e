/* Sharing numbered tasks among threads, all of which end before the call returns. */
#ifndef CR_NUMERIC_PARALLEL_H
#define CR_NUMERIC_PARALLEL_H

#include "core/watch.h"

/* Does one task, and returns false to have no more started. Worker 0 is the calling thread, and so the only one that
 * may call cr_progress(). */
typedef bool (*cr_task)(void *context, size_t task, size_t worker);

/* Starts the tasks in order, on at most `workers` threads, and returns how many were done: always the first so many. */
size_t cr_parallel(size_t tasks, size_t workers, cr_task run, void *context);

/* The same for long tasks: once the calling thread has none left, it keeps reporting until the others have ended. */
size_t cr_parallel_watched(size_t tasks, size_t workers, cr_task run, void *context, cr_watch *watch);

/* The number of workers that the option "threads" allows: at least 1. */
size_t cr_worker_count(const caprecap_options *options);

#endif
