/* Histories whose symbols are live-dead pairs or tags. */
#ifndef CR_DATA_READ_CODED_H
#define CR_DATA_READ_CODED_H

#include "data/coding.h"
#include "data/read/reader.h"

bool cr_reads_pairs(const cr_reader *reader);
bool cr_reads_tags(const cr_reader *reader);

/* Refuses options that ask for two codings. */
caprecap_status cr_check_coding_options(cr_reader *reader);

/* Makes reader->data for so many pairs. */
caprecap_status cr_start_pairs(cr_reader *reader, size_t pairs, size_t groups);

/* Reads the symbols of a history's pairs into its counts, its marks and their events, each with room for all symbols.
 */
caprecap_status cr_read_pairs(cr_reader *reader, const char *symbols, cr_history *history, uint16_t *marks,
                              uint8_t *events);

/* Refuses an animal that was found dead, and yet is `lost`. */
caprecap_status cr_refuse_lost_death(cr_reader *reader, size_t line);

/* Turns the states of reader->data into tags. Refuses other labels, and tags that come back. */
caprecap_status cr_settle_tags(cr_reader *reader);

#endif
