/* The styles of a workbook's cells, which alone tell a date from a number. */
#ifndef CR_DATA_READ_STYLES_H
#define CR_DATA_READ_STYLES_H

#include "data/read/package.h"

typedef enum cr_shows { CR_SHOWS_NUMBER, CR_SHOWS_DATE, CR_SHOWS_DATE_AND_TIME } cr_shows;

/* Starts as {0}. */
typedef struct cr_styles {
    size_t count;
    cr_shows *shows;
} cr_styles;

caprecap_status cr_read_styles(cr_package *package, const char *part, cr_styles *styles);

#endif
