/* One replicate of one scenario: its draw, and each fit to it. */
#ifndef CR_ANALYSIS_STUDY_REPLICATE_H
#define CR_ANALYSIS_STUDY_REPLICATE_H

#include "analysis/study_ledger.h"
#include "analysis/study_plan.h"

typedef struct cr_replicate {
    const cr_study_plan *plan;
    size_t scenario;
    uint64_t number;
    const caprecap_options *progress; /* Hears of each draw and fit, and may cancel it. */
} cr_replicate;

/* Leaves its estimates on hold in the ledger. A fit that fails is counted there, and is no error. */
caprecap_status cr_run_replicate(const cr_replicate *replicate, cr_ledger *ledger, caprecap_error **error);

#endif
