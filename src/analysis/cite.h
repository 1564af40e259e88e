/* What a report says of each method, where a result draws on several. */
#ifndef CR_ANALYSIS_CITE_H
#define CR_ANALYSIS_CITE_H

#include "core/result.h"

/* Adds the method of a line such as "cjs --phi ~time" to the table "citations", with its assumptions and reference,
 * unless it is there already. Accepts NULL, and a name that is not known. */
void cr_cite_method(caprecap_result *result, const char *line);

#endif
