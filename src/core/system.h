/* All that the library asks of the operating system: files, threads and a clock. */
#ifndef CR_CORE_SYSTEM_H
#define CR_CORE_SYSTEM_H

#include "core/text.h"

/* Reads a whole file, or pipe, into an empty text. One of more than `limit` bytes is refused. */
caprecap_status cr_read_file(const char *path, size_t limit, cr_text *content, caprecap_error **error);

size_t cr_core_count(void);

enum { CR_MOST_THREADS = 256, CR_NAP_NANOSECONDS = 100000 };

/* From some moment in the past. It is for answering a user in time, and no result may depend on it. */
double cr_seconds(void);

/* Sleeps for that long, or for as short a time as the system can. */
void cr_nap(void);

/* Calls `work` for each worker from 0 to count - 1, all at once, and returns when all have. Worker 0 is the calling
 * thread. One whose thread cannot be started is left out, so workers should take their tasks from a common queue. */
void cr_run_workers(size_t count, void (*work)(void *context, size_t worker), void *context);

#endif
