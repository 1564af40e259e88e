/* Rows of quantities for people: one quantity after another, evenly rounded, with runs of equal rows folded. */
#ifndef CR_REPORT_FOLD_H
#define CR_REPORT_FOLD_H

#include "core/quantity.h"
#include "report/page.h"

typedef struct cr_row_style {
    const char *value; /* The columns that set the number of decimals. */
    const char *spread;
    void (*add_cells)(cr_display *display, const caprecap_table *table, size_t row, cr_scale scale, int decimals);
    bool shows_fit; /* The column "fit", where rows come from several. */
} cr_row_style;

/* Shows `count` rows of a table whose columns "name", "group", "occasion" and so on tell its rows apart. Those cells
 * come first in each row of the display, which may be NULL, and the style adds the others. */
void cr_fold_rows(cr_display *display, const caprecap_table *table, size_t first, size_t count,
                  const cr_row_style *style);

#endif
