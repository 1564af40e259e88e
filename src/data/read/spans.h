/* The first and the last date of each occasion. */
#ifndef CR_DATA_READ_SPANS_H
#define CR_DATA_READ_SPANS_H

#include "data/read/reader.h"

/* Widens an occasion of reader->data to take in a day, which counts from 1 January 1970. */
void cr_note_day(cr_reader *reader, size_t occasion, double day);

#endif
