/* Scenarios of either kind: of a population, or of marked animals that follow the model of some method. */
#ifndef CR_ANALYSIS_SCENARIO_H
#define CR_ANALYSIS_SCENARIO_H

#include "simulate/scenario.h"

/* As cr_options_check(). With a model, a name that is not known may be that of a parameter, and is left for the
 * scenario to refuse. */
caprecap_status cr_check_with_scenario(const caprecap_options *options, cr_option_list known, const char *subject,
                                       caprecap_error **error);

/* Adds to `own` the scenario's part of options that were so checked. */
caprecap_status cr_select_scenario(caprecap_options *own, const caprecap_options *options, cr_option_list known,
                                   caprecap_error **error);

/* Reads that part, into an arena. A refusal sets `faulty` to the name of the option at fault, or to NULL. */
caprecap_status cr_read_scenario(cr_scenario *scenario, const caprecap_options *own, cr_arena *arena,
                                 const char **faulty, caprecap_error **error);

#endif
