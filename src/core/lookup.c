/* Finding one row of a result's estimates. */
#include <math.h>

#include "core/error.h"
#include "core/number.h"
#include "core/quantity.h"
#include "core/words.h"

/* The rows that fit. Starts as {0}. */
typedef struct matches {
    size_t count;
    size_t row;
    const char *differ; /* A key that tells them apart. */
} matches;

static void add_match(matches *found, const caprecap_table *table, size_t row)
{
    const cr_row_keys keys = cr_get_keys(table, row);
    const cr_row_keys last = cr_get_keys(table, found->count++ > 0 ? found->row : row);

    for (cr_key key = 0; key < CR_ROW_KEYS && found->differ == NULL; key++) {
        if (!cr_same(keys.text[key], last.text[key]) || fmax(keys.number[key], 0) != fmax(last.number[key], 0)) {
            found->differ = cr_keys[key].column;
        }
    }
    found->row = row;
}

static caprecap_status give(caprecap_status status, const caprecap_table *table, size_t row, double *const outputs[4])
{
    static const char *const columns[] = {"estimate", "se", "lower", "upper"};

    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        if (outputs[i] != NULL) {
            *outputs[i] = status == CAPRECAP_OK ? cr_get_number(table, columns[i], row) : NAN;
        }
    }
    return status;
}

static caprecap_status find_at(const caprecap_table *table, const char *name, size_t occasion, const char *group,
                               matches *found, caprecap_error **error)
{
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const double at = cr_get_number(table, "occasion", row);
        if ((isnan(at) ? occasion == 0 : at == (double)occasion) && cr_same(cr_get_text(table, "name", row), name) &&
            cr_same(cr_get_text(table, "group", row), group)) {
            add_match(found, table, row);
        }
    }
    if (found->count == 1) {
        return CAPRECAP_OK;
    }
    return cr_fail(error, CR_UNKNOWN_NAME,
                   "the result has %s estimate '%s' at occasion %zu%s%s%s%s; look in its table 'estimates'",
                   found->count == 0 ? "no" : "more than one", name, occasion,
                   group == NULL ? " without a group" : " of group ", group == NULL ? "" : group,
                   found->differ == NULL ? "" : ", which differ by ", found->differ == NULL ? "" : found->differ);
}

caprecap_status caprecap_result_estimate(const caprecap_result *result, const char *name, size_t occasion,
                                         const char *group, double *estimate, double *se, double *lower, double *upper,
                                         caprecap_error **error)
{
    const caprecap_table *table = caprecap_result_table(result, "estimates");
    matches found = {0};

    const caprecap_status status = result == NULL || name == NULL
                                       ? cr_fail_null(error, __func__, result == NULL ? "result" : "name")
                                       : find_at(table, name, occasion, group, &found, error);
    return give(status, table, found.row, (double *const[]){estimate, se, lower, upper});
}

static caprecap_status check_key(const char *name, caprecap_error **error)
{
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if (cr_same(cr_keys[key].column, name)) {
            return CAPRECAP_OK;
        }
    }
    cr_text known = {0};
    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        cr_text_add_item(&known, cr_keys[key].column);
    }
    const caprecap_status status = known.failed
                                       ? cr_fail_memory(error)
                                       : cr_fail(error, CR_UNKNOWN_NAME, "estimates have no key '%.60s'; use one of %s",
                                                 name == NULL ? "" : name, cr_text_string(&known));
    cr_text_free(&known);
    return status;
}

static bool holds(const caprecap_table *table, size_t row, const char *key, const char *value)
{
    const double number = cr_get_number(table, key, row);
    double wanted = NAN;

    return isnan(number) ? cr_same(cr_get_text(table, key, row), value)
                         : value != NULL && cr_parse_number(value, &wanted) && wanted == number;
}

static caprecap_status find_by(const caprecap_table *table, const char *name, size_t count, const char *const *keys,
                               const char *const *values, matches *found, caprecap_error **error)
{
    for (size_t i = 0; i < count; i++) {
        const caprecap_status status = check_key(keys[i], error);
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        bool fits = cr_same(cr_get_text(table, "name", row), name);
        for (size_t i = 0; i < count && fits; i++) {
            fits = holds(table, row, keys[i], values[i]);
        }
        if (fits) {
            add_match(found, table, row);
        }
    }
    if (found->differ != NULL) {
        return cr_fail(error, CR_UNKNOWN_NAME, "the result has %zu estimates '%.60s' with those keys; give '%s' too",
                       found->count, name, found->differ);
    }
    return found->count == 1 ? CAPRECAP_OK
                             : cr_fail(error, CR_UNKNOWN_NAME,
                                       "the result has %s estimate '%.60s' with those keys; look in its table "
                                       "'estimates'",
                                       found->count == 0 ? "no" : "more than one", name);
}

caprecap_status caprecap_result_estimate_by(const caprecap_result *result, const char *name, size_t count,
                                            const char *const *keys, const char *const *values, double *estimate,
                                            double *se, double *lower, double *upper, caprecap_error **error)
{
    const caprecap_table *table = caprecap_result_table(result, "estimates");
    const char *missing = result == NULL                ? "result"
                          : name == NULL                ? "name"
                          : count > 0 && keys == NULL   ? "keys"
                          : count > 0 && values == NULL ? "values"
                                                        : NULL;
    matches found = {0};

    const caprecap_status status = missing != NULL ? cr_fail_null(error, __func__, missing)
                                                   : find_by(table, name, count, keys, values, &found, error);
    return give(status, table, found.row, (double *const[]){estimate, se, lower, upper});
}
