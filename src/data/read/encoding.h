/* From the bytes of a text file to UTF-8. */
#ifndef CR_DATA_READ_ENCODING_H
#define CR_DATA_READ_ENCODING_H

#include "data/read/reader.h"

/* Rewrites `text` as UTF-8 with no byte-order mark and no zero, and with '\n' for every line end. */
caprecap_status cr_decode(cr_reader *reader, cr_text *text);

/* Adds a character as UTF-8. */
void cr_add_character(cr_text *text, uint32_t code);

/* Adds bytes as they are where they are UTF-8, and otherwise as Windows-1252, since joined files may hold both. */
void cr_add_decoded(cr_text *text, const char *bytes, size_t count);

#endif
