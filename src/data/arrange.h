/* The data options that do not concern a file, applied in place to reader->data before anyone else has seen it. */
#ifndef CR_DATA_ARRANGE_H
#define CR_DATA_ARRANGE_H

#include "data/read/reader.h"

caprecap_status cr_arrange(cr_reader *reader);

/* The occasions that stay, rising, out of the `before` that there were. */
typedef struct cr_selection {
    size_t before;
    size_t count;
    size_t *kept;
} cr_selection;

/* Chooses those of --occasions, less any that hold only dots. */
caprecap_status cr_choose_occasions(cr_reader *reader, cr_selection *selection);

/* Drops the others, with all that belongs to them. */
caprecap_status cr_keep_selection(cr_reader *reader, const cr_selection *selection);

/* The part of that which keeps a run of covariates, such as mass1, mass2, ..., in step with the occasions. */
caprecap_status cr_renumber_runs(cr_reader *reader, const cr_selection *selection);

/* Applies --group-by to histories. A summary table's reader does that itself. */
caprecap_status cr_group_histories(cr_reader *reader);

/* Applies --occasion-labels, which names the occasions that there were or those that stay. */
caprecap_status cr_label_occasions(cr_reader *reader, const cr_selection *chosen);

/* Apply --levels: to covariates before groups are made of them, and to the groups after. */
caprecap_status cr_order_covariates(cr_reader *reader);
caprecap_status cr_order_groups(cr_reader *reader);

#endif
