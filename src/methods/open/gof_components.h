/* A test of fit that is a sum of components, each a sum over tables: its bookkeeping and its report. */
#ifndef CR_METHODS_OPEN_GOF_COMPONENTS_H
#define CR_METHODS_OPEN_GOF_COMPONENTS_H

#include "fit/job.h"
#include "methods/open/gof_table.h"

enum { CR_MOST_COMPONENTS = 5 };

typedef struct cr_component {
    const char *name;
    bool directed; /* Its tables are 2 by 2, and their signed roots add up to a z. */
} cr_component;

/* Starts with the first three fields set. The first component is that for transients, and the sums at `count` are the
 * overall ones. */
typedef struct cr_gof {
    cr_job *job;
    const cr_component *components;
    size_t count;
    size_t group;
    cr_table_test sums[CR_MOST_COMPONENTS + 1]; /* In that group. */
    cr_table_test totals[CR_MOST_COMPONENTS + 1];
} cr_gof;

void cr_add_table_test(cr_table_test *sum, cr_table_test part);

/* Adds a table of an occasion to a component, and to the result's table "components". `state` may be NULL. */
void cr_gof_add(cr_gof *gof, size_t component, size_t occasion, const char *state, cr_table_test part);

/* Reports the group's sums, and moves on to the next. */
void cr_gof_end_group(cr_gof *gof);

/* Of a component's total; NaN unless it is directed. */
double cr_gof_z(const cr_gof *gof, size_t component);

/* Reports the totals, with a warning for each component that fails, and a conclusion. `method` is that which fits the
 * model, and `model` describes it. `meaning` says what a failure points to, unless that is transients. */
void cr_gof_conclude(const cr_gof *gof, const char *method, const char *model,
                     const char *(*meaning)(const cr_gof *gof, size_t component));

#endif
