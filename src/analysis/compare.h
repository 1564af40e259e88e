/* Comparing models: fitting them, ranking them by (Q)AICc, and averaging their estimates. */
#ifndef CR_ANALYSIS_COMPARE_H
#define CR_ANALYSIS_COMPARE_H

#include "core/option.h"
#include "core/result.h"

enum { CR_MOST_MODELS = 1000 };

extern const cr_option *const cr_compare_options[];

typedef struct cr_candidate {
    const char *label;
    const caprecap_result *fit;
    double score;  /* Its (Q)AICc. */
    double weight; /* NaN if it is not ranked. */
} cr_candidate;

/* Fills a result of the kind "comparison", and sorts the candidates. Without `ranked` they only stand side by side. */
caprecap_status cr_compare(size_t count, cr_candidate *candidates, bool ranked, caprecap_result *result,
                           caprecap_error **error);

/* Adds the table of this name, "estimates" or "predictions", averaged over candidates that all have weights. */
void cr_average(size_t count, const cr_candidate *candidates, const char *table, caprecap_result *result);

#endif
