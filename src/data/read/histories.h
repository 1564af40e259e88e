/* The checks that every table with a row for each history goes through, whatever its form. */
#ifndef CR_DATA_READ_HISTORIES_H
#define CR_DATA_READ_HISTORIES_H

#include "data/read/sheet.h"

typedef struct cr_history_layout {
    const char *form;   /* In words. */
    const char *column; /* The one that holds whole histories, if there is one. */
    size_t occasions;
    size_t first_freq; /* Adjacent columns, one for each group. With none, each row is one animal. */
    size_t freq_count;
    bool named_groups; /* Even a single frequency column names a group. */
    bool may_be_pairs; /* Live-dead pairs could be written in this form. */

    /* Writes a row's history: one character for each occasion, or for a longer label, what cr_spell_state() does. */
    caprecap_status (*spell)(cr_reader *reader, const cr_sheet *sheet, const void *context, size_t row, char *symbols);
    const void *context;
} cr_history_layout;

/* Makes reader->data. Columns that are still unused become its covariates. */
caprecap_status cr_read_histories(cr_reader *reader, cr_sheet *sheet, const cr_history_layout *layout);

/* The same where one column holds the whole history as text, which sets the layout's occasions and spelling. Only a
 * spreadsheet's column may have `lost_zeros`. */
caprecap_status cr_read_text_histories(cr_reader *reader, cr_sheet *sheet, size_t column, bool lost_zeros,
                                       cr_history_layout layout);

/* Whether a cell that is neither 0 nor 1 could name a state or a site: "B", "A2" or "12". */
bool cr_is_state(const char *symbol, size_t length);

/* Refuses text that stands where a 0, a 1 or a dot should. */
caprecap_status cr_refuse_symbol(cr_reader *reader, cr_spot spot, const char *symbol, size_t length);

/* The commonest of `count` sizes, and of several such, the one that comes first. */
size_t cr_commonest(cr_reader *reader, size_t count, size_t (*size_of)(const void *context, size_t index),
                    const void *context);

#endif
