/* The column that marks an animal as not released. */
#ifndef CR_DATA_READ_LOSSES_H
#define CR_DATA_READ_LOSSES_H

#include "core/words.h"
#include "data/read/sheet.h"

typedef struct cr_losses {
    size_t column;  /* CR_NONE if there is none. */
    cr_list values; /* Those that mark a loss; empty for the usual words. */
} cr_losses;

/* Takes the column that --dead names, or else one named "dead". */
caprecap_status cr_find_losses(cr_reader *reader, cr_sheet *sheet, cr_losses *losses);

caprecap_status cr_read_loss(cr_reader *reader, const cr_sheet *sheet, const cr_losses *losses, size_t row, bool *lost);

#endif
