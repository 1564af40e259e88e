#include "engine/tables.h"

#include <math.h>

enum { MOST_NAMED = 6 };

void cr_set_quantity(caprecap_table *table, const cr_job *job, const cr_quantity *quantity)
{
    const cr_row_keys keys = cr_keys_at(job->data, quantity->spec, &quantity->site, quantity->keys);
    cr_set_keys(table, quantity->name, &keys);
}

void cr_quantity_label(const cr_job *job, const cr_quantity *quantity, cr_text *label)
{
    const cr_row_keys keys = cr_keys_at(job->data, quantity->spec, &quantity->site, quantity->keys);
    cr_label_keys(quantity->name, &keys, label);
}

void cr_list_row(cr_row_list *list, const cr_job *job, const cr_quantity *quantity)
{
    if (quantity->table == NULL && ++list->count <= MOST_NAMED) {
        cr_text_add(&list->names, list->count > 1 ? ", " : "");
        cr_quantity_label(job, quantity, &list->names);
    }
}

void cr_warn_of_rows(cr_row_list *list, cr_job *job, cr_code code, const char *before, const char *after)
{
    if (list->count > MOST_NAMED) {
        cr_text_printf(&list->names, " and %zu more", list->count - MOST_NAMED);
    }
    if (list->count > 0) {
        cr_warn(job->warnings, code, "%s: %s%s", before, cr_text_string(&list->names), after);
    }
    job->arena->failed |= list->names.failed;
    cr_text_free(&list->names);
    list->count = 0;
}

void cr_add_residual(cr_job *job, const cr_site *site, double observed, double expected, double variance)
{
    caprecap_table *table = cr_result_add_row(job->result, "residuals");

    cr_set_text(table, "group", cr_group_name(job->data, site->group));
    cr_set_integer(table, "cohort", (double)site->cohort + 1);
    cr_set_integer(table, "occasion", (double)site->occasion + 1);
    cr_set_integer(table, "observed", observed);
    cr_set_number(table, "expected", expected);
    cr_set_number(table, "residual", variance > 0 ? (observed - expected) / sqrt(variance) : NAN);
}
