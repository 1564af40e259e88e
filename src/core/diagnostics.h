/* The table "diagnostics": a result's warnings, and a check's errors, with their codes and places. */
#ifndef CR_CORE_DIAGNOSTICS_H
#define CR_CORE_DIAGNOSTICS_H

#include "core/result.h"

void cr_add_diagnostic(caprecap_result *result, const cr_warning *finding, const char *severity);

/* Adds the table if need be, and a row for each warning that has none yet. */
void cr_list_warnings(caprecap_result *result);

/* Gives the warnings of a stored result the codes and places that its table has for them. One of release 1.0 has no
 * such table, and is supplied with one. */
void cr_recall_warnings(caprecap_result *result);

#endif
