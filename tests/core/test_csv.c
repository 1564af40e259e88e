#include "core/csv.h"

#include "support/support.h"

/* Quotes are those of RFC 4180. */
static void cells_are_quoted_and_formulas_guarded(void **state)
{
    static const char *const cases[][2] = {
        {NULL, ""},           {"vole", "vole"},     {"a,b", "\"a,b\""},    {"a;b", "\"a;b\""},
        {"a\nb", "\"a\nb\""}, {"5\"", "\"5\"\"\""}, {"#1", "\"#1\""},      {"-1.5", "-1.5"},
        {"=1+1", "'=1+1"},    {"-x", "'-x"},        {"@a,b", "\"'@a,b\""}, {"'=1", "''=1"},
        {"'tis", "'tis"},     {"'-1", "''-1"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_text csv = {0};
        cr_csv_add_text(&csv, cases[i][0]);
        const char *cell = cr_text_string(&csv);
        assert_string_equal(cell, cases[i][1]);
        if (cases[i][0] != NULL && cell[0] != '"') {
            assert_string_equal(cell + cr_csv_is_guarded(cell), cases[i][0]);
        }
        cr_text_free(&csv);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_are_quoted_and_formulas_guarded),
    };
    return RUN_TESTS(tests);
}
