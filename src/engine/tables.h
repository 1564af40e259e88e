/* The rows of a fitted model, in its result. */
#ifndef CR_ENGINE_TABLES_H
#define CR_ENGINE_TABLES_H

#include "engine/model.h"

/* Sets the columns that say which quantity a row is of; and writes the same as a label, "phi[3,male]". */
void cr_set_quantity(caprecap_table *table, const cr_job *job, const cr_quantity *quantity);
void cr_quantity_label(const cr_job *job, const cr_quantity *quantity, cr_text *label);

/* Names the first few rows of "estimates" in a warning. Starts as {0}. */
typedef struct cr_row_list {
    size_t count;
    cr_text names;
} cr_row_list;

void cr_list_row(cr_row_list *list, const cr_job *job, const cr_quantity *quantity);

/* Warns "before: phi[6], p[7] and 3 more" and then `after`, if any row is listed. Empties the list. */
void cr_warn_of_rows(cr_row_list *list, cr_job *job, cr_code code, const char *before, const char *after);

/* Adds a row to the table "residuals", for the animals of one release that were caught on a later occasion. */
void cr_add_residual(cr_job *job, const cr_site *site, double observed, double expected, double variance);

#endif
