/* The column that marks an animal as not released. */
#ifndef CR_DATA_READ_LOSSES_H
#define CR_DATA_READ_LOSSES_H

#include "core/words.h"
#include "data/read/sheet.h"

/* A column that says yes or no, as an option names it with COL or COL=V1,V2. */
typedef struct cr_flag {
    size_t column;  /* CR_NONE if there is none. */
    cr_list values; /* Those that say yes; empty for the usual words. */
} cr_flag;

typedef cr_flag cr_losses;

/* Takes the column of such an option, which is given. */
caprecap_status cr_find_flag(cr_reader *reader, cr_sheet *sheet, const cr_option *option, cr_flag *flag);

/* Whether a cell is among the values, whatever its case. */
bool cr_flag_has(const cr_flag *flag, const char *cell);

/* Takes the column that --dead names, or else one named "dead" or the like. */
caprecap_status cr_find_losses(cr_reader *reader, cr_sheet *sheet, cr_losses *losses);

/* Reads the column of --dead or of --found-dead. */
caprecap_status cr_read_death(cr_reader *reader, const cr_sheet *sheet, const cr_flag *flag, const cr_option *option,
                              size_t row, bool *is_dead);

caprecap_status cr_read_loss(cr_reader *reader, const cr_sheet *sheet, const cr_losses *losses, size_t row, bool *lost);

#endif
