/* What a result says of the data that it came from. */
#ifndef CR_DATA_SUMMARY_H
#define CR_DATA_SUMMARY_H

#include "core/result.h"
#include "data/dataset.h"

/* Adds the dataset's warnings; the table "captures", with a row for each group and occasion; and the fields "source",
 * "data_options", "data" (what was read, as a phrase), "time_unit" and "data_id". The last is a hash of the counts and
 * times, which tells whether two fits are of the same data. */
void cr_summarise_data(const caprecap_dataset *data, caprecap_result *result);

#endif
