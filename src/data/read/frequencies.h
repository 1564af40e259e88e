/* A column of a table of histories that counts animals under a header that is not known. */
#ifndef CR_DATA_READ_FREQUENCIES_H
#define CR_DATA_READ_FREQUENCIES_H

#include "data/read/reader.h"

/* Looks for one among the covariates of reader->data, whose rows had no frequencies. `form` is the word of --from that
 * reads them so without a doubt. */
caprecap_status cr_doubt_frequencies(cr_reader *reader, bool has_ids, const char *form);

#endif
