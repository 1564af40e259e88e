/* An estimate with its uncertainty and status, and the usual ways to give it limits. */
#ifndef CR_FIT_ESTIMATE_H
#define CR_FIT_ESTIMATE_H

#include "core/result.h"

typedef enum cr_verdict { CR_OK, CR_FIXED, CR_BOUNDARY, CR_CONFOUNDED, CR_UNDEFINED } cr_verdict;

/* A number that does not exist is NaN; a limit may be infinite. Start from one of the functions below. */
typedef struct cr_estimate {
    double value;
    double se;
    double lower;
    double upper;
    cr_verdict status;
    const char *reason; /* For the last three statuses: why, in words that a field biologist can act on. */
} cr_estimate;

/* A variance that is negative or not finite leaves `se` NaN. */
cr_estimate cr_estimated(double value, double variance);
cr_estimate cr_fixed(double value);
cr_estimate cr_boundary(double value, const char *reason);
cr_estimate cr_confounded(const char *reason);
cr_estimate cr_undefined(const char *reason);

/* Each returns the estimate with limits at z standard errors: on its own scale; on the logit scale; or log-normal in
 * its excess over `floor`, the number of animals that were seen. Without `se` the limits are NaN. */
cr_estimate cr_wald_limits(cr_estimate estimate, double z);
cr_estimate cr_logit_limits(cr_estimate estimate, double z);
cr_estimate cr_lognormal_limits(cr_estimate estimate, double z, double floor);

/* The status as results spell it. */
const char *cr_verdict_name(cr_verdict status);

/* Adds the table "estimates" with its usual columns, and no rows. */
void cr_declare_estimates(caprecap_result *result);

/* Adds a row to the table "estimates", and returns the table, for further columns. `occasion` counts from 1, with 0
 * for none. */
caprecap_table *cr_add_estimate(caprecap_result *result, const char *name, size_t occasion, const char *group,
                                cr_estimate estimate);

/* Sets the columns from "estimate" to "reason" in the last row of any table, and reads them from any row. */
void cr_set_estimate(caprecap_table *table, cr_estimate estimate);
cr_estimate cr_get_estimate(const caprecap_table *table, size_t row);

#endif
