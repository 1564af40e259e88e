/* Results as release 1.0 stored them, one of each kind, made from simulated data. Every later release must open them
 * whole, so the files are never made anew. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/system.h"
#include "report/forms.h"

static const char *const kinds[] = {"fit",    "comparison", "description", "conversion", "study",
                                    "design", "truth",      "methods",     "options"};

static cr_text stored(const char *kind)
{
    const char *root = getenv("CAPRECAP_ROOT");
    caprecap_error *error = NULL;
    cr_text json = {0};
    char path[4096];

    snprintf(path, sizeof path, "%s/tests/report/stored/%s.json", root != NULL ? root : ".", kind);
    assert_ok(cr_read_file(path, 1000000, &json, &error), &error);
    return json;
}

static void each_kind_opens_whole(void **state)
{
    (void)state;
    for (size_t i = 0; i < CR_COUNT(kinds); i++) {
        cr_text json = stored(kinds[i]);
        caprecap_result *result = read_json(json.bytes);

        assert_string_equal(caprecap_result_text(result, "kind"), kinds[i]);
        assert_survives_storing(result);
        assert_same_text(json_of(result), json.bytes);
        caprecap_result_free(result);
    }
}

static void assert_has_text(const caprecap_result *result)
{
    char *text = text_of(result);

    assert_true(strlen(text) > 0);
    assert_null(strstr(text, "(null)"));
    caprecap_text_free(text);
}

/* Takes a column away, and then gives its name to one of the other type. */
static void assert_text_needs_no_column(const caprecap_result *result, caprecap_table *table, size_t index)
{
    cr_column *column = &table->columns[index];
    const cr_column kept = *column;

    column->name = "gone";
    assert_has_text(result);
    for (size_t i = 0; i < table->column_count; i++) {
        if ((table->columns[i].texts == NULL) != (kept.texts == NULL)) {
            *column = table->columns[i];
            column->name = kept.name;
            assert_has_text(result);
            break;
        }
    }
    *column = kept;
}

static void text_needs_no_table_or_column(void **state)
{
    (void)state;
    for (size_t i = 0; i < CR_COUNT(kinds); i++) {
        cr_text json = stored(kinds[i]);
        caprecap_result *result = read_json(json.bytes);

        for (size_t t = 0; t < result->table_count; t++) {
            caprecap_table *table = result->tables[t];
            const char *name = table->name;
            for (size_t column = 0; column < table->column_count; column++) {
                assert_text_needs_no_column(result, table, column);
            }
            table->name = "gone";
            assert_has_text(result);
            table->name = name;
        }
        caprecap_result_free(result);
        cr_text_free(&json);
    }
}

static caprecap_status write_text(void *result, caprecap_error **error)
{
    char *text = NULL;
    const caprecap_status status = caprecap_result_to_text(result, &text, error);

    assert_true((status == CAPRECAP_OK) == (text != NULL));
    caprecap_text_free(text);
    return status;
}

static void text_reports_every_failed_allocation(void **state)
{
    (void)state;
    for (size_t i = 0; i < CR_COUNT(kinds); i++) {
        cr_text json = stored(kinds[i]);
        caprecap_result *result = read_json(json.bytes);

        assert_survives_failed_allocations(write_text, result, CAPRECAP_OK);
        caprecap_result_free(result);
        cr_text_free(&json);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_opens_whole),
        cmocka_unit_test(text_needs_no_table_or_column),
        cmocka_unit_test(text_reports_every_failed_allocation),
    };
    return RUN_TESTS(tests);
}
