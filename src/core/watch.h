/* Progress and cancelling inside long computations.
 *
 * Loops say how much work they have done, in multiplications or about as many nanoseconds, and the watch calls the
 * progress callback every few milliseconds' worth. Work is counted and not timed, so a budget of it gives the same
 * result on any machine. */
#ifndef CR_CORE_WATCH_H
#define CR_CORE_WATCH_H

#include <stdatomic.h>

#include "core/options.h"

/* Each thread has its own. Starts as {.options = ...} on the caller's thread, and as {.stop = ...} on any other. */
typedef struct cr_watch {
    const caprecap_options *options;
    atomic_bool *stop; /* Unless NULL, it passes a cancellation between threads. */
    bool cancelled;
    double work;
    double last_look;
    double done;     /* The share that was last reported. */
    double from, to; /* The shares at which the present stage begins and ends. */
    double work_before;
    double expected;
} cr_watch;

/* Begins a stage, which ends at this share of the whole. The share moves on with the work, and is half way there after
 * the `expected` amount; with INFINITY, only cr_watch_report() moves it. */
void cr_watch_stage(cr_watch *watch, double to, double expected);

/* Reports that at least this share of the stage is done. False once the work is cancelled. */
bool cr_watch_report(cr_watch *watch, double share);

/* Counts work. False once it is cancelled. Accepts a NULL watch. */
static inline bool cr_watch_work(cr_watch *watch, double work)
{
    const double between_looks = 4e6;

    if (watch == NULL) {
        return true;
    }
    watch->work += work;
    return watch->work < watch->last_look + between_looks ? !watch->cancelled : cr_watch_report(watch, 0);
}

#endif
