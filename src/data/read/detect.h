/* Tells the form of the data from their content, and hands them to its reader. */
#ifndef CR_DATA_READ_DETECT_H
#define CR_DATA_READ_DETECT_H

#include "data/read/forms.h"

/* Makes reader->data from a sheet: in the form given, or with CR_FORM_UNKNOWN, that of --from or else the one found. */
caprecap_status cr_read_sheet(cr_reader *reader, cr_sheet *sheet, cr_form form);

/* The same from the rows of reader->cells, among which the header has yet to be found. */
caprecap_status cr_read_cells(cr_reader *reader, char separator);

/* The same from the bytes of a file, which are in reader->cells.text. */
caprecap_status cr_read_content(cr_reader *reader);

/* The same from several files. */
caprecap_status cr_read_joined(cr_reader *reader, size_t count, const char *const *paths);

/* Starts a reader for rows that come from a program, and checks its options. */
caprecap_status cr_reader_start_rows(cr_reader *reader, const caprecap_options *options);

/* The one exit of whatever reads a dataset: applies the remaining options, hands it over, and ends the reader. */
caprecap_status cr_reader_finish(cr_reader *reader, caprecap_status status, caprecap_dataset **data,
                                 caprecap_error **error);

#endif
