/* Finds a table's header under the notes that a field sheet may have above it, such as "Site, North meadow". */
#ifndef CR_DATA_READ_HEADER_H
#define CR_DATA_READ_HEADER_H

#include "data/read/forms.h"

typedef struct cr_header {
    size_t first; /* For cr_sheet_from_cells(). */
    cr_form form; /* The one that it shows, whatever --from says. */
} cr_header;

/* Where no row shows a form, the result is {0, CR_FORM_UNKNOWN}. */
cr_header cr_find_header(cr_reader *reader, const cr_cells *cells, char separator);

/* The table under that header, or all rows if they are a log without one. */
caprecap_status cr_find_sheet(cr_reader *reader, const cr_cells *cells, char separator, cr_sheet *sheet);

#endif
