#include "core/table.h"

#include "core/words.h"
#include "numeric/random.h"
#include "support/support.h"

/* The naive twin is a grid. Columns start late, are filled in any order, and are overwritten. */
static void cells_hold_what_was_last_set_and_are_otherwise_missing(void **state)
{
    enum { ROWS = 300, COLUMNS = 6 };
    static const char *const names[COLUMNS] = {"n", "name", "nam", "names", "p", ""};
    static double grid[ROWS][COLUMNS];
    cr_random random = cr_random_stream(1, 0);
    cr_arena arena = {0};
    caprecap_table table = {.arena = &arena};

    (void)state;
    for (size_t row = 0; row < ROWS; row++) {
        cr_table_add_row(&table);
        for (int step = 0; step < 5; step++) {
            const size_t column = cr_random_bits(&random) % (1 + row * COLUMNS / ROWS);
            const size_t value = 1 + cr_random_bits(&random) % 3;
            grid[row][column] = (double)value;
            if (column % 2 == 0) {
                cr_set_number(&table, names[column], (double)value);
            } else {
                cr_set_text(&table, names[column], names[value]);
            }
        }
    }
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++) {
        const size_t column = i % COLUMNS;
        const double value = grid[i / COLUMNS][column];
        const double number = cr_get_number(&table, names[column], i / COLUMNS);
        const char *text = cr_get_text(&table, names[column], i / COLUMNS);
        assert_true(column % 2 == 0 && value > 0 ? number == value : isnan(number));
        assert_true(cr_same(text, column % 2 == 1 && value > 0 ? names[(size_t)value] : NULL));
    }
    assert_true(isnan(cr_get_number(&table, "n", ROWS)) && cr_get_text(&table, "name", ROWS) == NULL);
    cr_arena_free(&arena);
}

static void a_column_keeps_its_place_and_type(void **state)
{
    cr_arena arena = {0};
    caprecap_table table = {.arena = &arena};
    char label[] = "vole";

    (void)state;
    cr_set_integer(&table, "count", 7);
    assert_true(caprecap_table_row_count(&table) == 0 && caprecap_table_numbers(&table, "count") != NULL);
    cr_table_add_row(&table);
    cr_set_text(&table, "label", label);
    cr_set_boolean(&table, "seen", true);
    cr_set_text(&table, "count", "many");
    label[0] = 'm';
    assert_string_equal(caprecap_table_texts(&table, "label")[0], "vole");
    assert_string_equal(caprecap_table_column_name(&table, 2), "seen");
    assert_null(caprecap_table_column_name(&table, 3));
    assert_int_equal(caprecap_table_column_type(&table, "count"), CAPRECAP_TYPE_INTEGER);
    assert_int_equal(caprecap_table_column_type(&table, "seen"), CAPRECAP_TYPE_BOOLEAN);
    assert_int_equal(caprecap_table_column_type(&table, "Seen"), CAPRECAP_TYPE_NONE);
    assert_true(isnan(cr_get_number(&table, "count", 0)) && cr_get_number(&table, "seen", 0) == 1);
    assert_true(caprecap_table_texts(&table, "count") == NULL && caprecap_table_numbers(&table, "label") == NULL);
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_hold_what_was_last_set_and_are_otherwise_missing),
        cmocka_unit_test(a_column_keeps_its_place_and_type),
    };
    return RUN_TESTS(tests);
}
