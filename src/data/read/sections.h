/* MARK's files in which a heading, such as "recovery matrix group=1;", opens the records of each group. */
#ifndef CR_DATA_READ_SECTIONS_H
#define CR_DATA_READ_SECTIONS_H

#include "data/read/reader.h"

bool cr_starts_with_section(const char *text);

/* Makes reader->data from such a text, which is not that of reader->cells. */
caprecap_status cr_read_sections(cr_reader *reader, const char *text);

#endif
