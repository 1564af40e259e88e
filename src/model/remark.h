/* What methods that fit each group apart say beside their numbers. */
#ifndef CR_MODEL_REMARK_H
#define CR_MODEL_REMARK_H

#include "model/job.h"

/* Warns about one group, by name. Where there are many groups, those with the same trouble share one warning. */
void cr_warn_of_group(cr_job *job, cr_code code, size_t group, const char *warning);

/* Sets the field that is named after a choice, such as "ci", to the chosen word as the option spells it, and returns
 * that word's place from 0. */
int cr_report_choice(cr_job *job, const cr_option *option);

#endif
