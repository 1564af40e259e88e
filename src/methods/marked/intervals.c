#include "methods/marked/intervals.h"

#include "data/dataset.h"

void cr_warn_of_intervals(cr_job *job, const char *chance, const char *formula)
{
    if (!cr_has_equal_intervals(job->data)) {
        cr_warn(job->warnings, CR_INTERVALS_IGNORED,
                "the intervals differ, and %s over a whole interval, however long; to allow for that, give their "
                "lengths as an --occasion-covariate and add it to %s",
                chance, formula);
    }
}
