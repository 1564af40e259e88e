/* One table of a result as CSV (RFC 4180, with plain line ends). A missing value is an empty cell. */
#include "core/csv.h"
#include "core/error.h"
#include "core/result.h"
#include "core/words.h"

static caprecap_status refuse_table(const caprecap_result *result, const char *name, caprecap_error **error)
{
    cr_nearest nearest = {.word = name};
    cr_text all = {0};

    for (size_t i = 0; i < result->table_count; i++) {
        cr_nearest_offer(&nearest, result->tables[i]->name);
        cr_text_add_item(&all, result->tables[i]->name);
    }
    const caprecap_status status =
        all.failed ? cr_fail_memory(error)
                   : cr_fail(error, CR_UNKNOWN_NAME, "this result has no table '%.60s'; %sits tables are: %s", name,
                             cr_nearest_hint(&nearest).text, cr_text_string(&all));
    cr_text_free(&all);
    return status;
}

caprecap_status caprecap_result_to_csv(const caprecap_result *result, const char *table, char **csv,
                                       caprecap_error **error)
{
    cr_text out = {0};

    if (csv == NULL) {
        return cr_fail_null(error, __func__, "csv");
    }
    *csv = NULL;
    if (result == NULL || table == NULL) {
        return cr_fail_null(error, __func__, result == NULL ? "result" : "table");
    }
    const caprecap_table *found = caprecap_result_table(result, table);
    if (found == NULL) {
        return refuse_table(result, table, error);
    }
    cr_csv_add_table(&out, found);
    return cr_text_finish(&out, csv, error);
}
