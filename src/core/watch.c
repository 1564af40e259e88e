#include "core/watch.h"

#include <math.h>

void cr_watch_stage(cr_watch *watch, double to, double expected)
{
    watch->from = watch->done;
    watch->to = fmax(to, watch->done);
    watch->work_before = watch->work;
    watch->expected = expected;
}

bool cr_watch_report(cr_watch *watch, double share)
{
    const double work = watch->work - watch->work_before;

    share = fmax(share, work > 0 ? work / (work + watch->expected) : 0);
    watch->last_look = watch->work;
    watch->done = fmin(watch->to, fmax(watch->done, watch->from + share * (watch->to - watch->from)));
    watch->cancelled = watch->cancelled || (watch->stop != NULL && atomic_load(watch->stop)) ||
                       !cr_progress(watch->options, watch->done);
    if (watch->cancelled && watch->stop != NULL) {
        atomic_store(watch->stop, true);
    }
    return !watch->cancelled;
}
