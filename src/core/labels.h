/* The labels of occasions, in every table of a result that has occasions. */
#ifndef CR_CORE_LABELS_H
#define CR_CORE_LABELS_H

#include "core/result.h"

/* If the table "captures" has labels, gives them to each table with the column "occasion", in the column "label". */
void cr_label_rows(caprecap_result *result);

#endif
