#include "numeric/basis.h"

#include <string.h>

#include "numeric/random.h"
#include "support/support.h"

enum { ROWS = 40, COLUMNS = 7 };

/* The columns: an intercept, zeros, a dummy, its complement, a covariate far from 0, a tiny one, and a mixture. */
static void fill_design(double X[ROWS][COLUMNS])
{
    cr_random random = cr_random_stream(1, 0);

    for (size_t i = 0; i < ROWS; i++) {
        const double dummy = i % 3 == 0;
        const double tiny = 1e-12 * cr_random_normal(&random);
        const double row[COLUMNS] = {
            1, 0, dummy, 1 - dummy, 1e7 + cr_random_normal(&random), tiny, 1e12 * tiny - dummy};
        memcpy(X[i], row, sizeof row);
    }
}

static cr_basis basis_of(double X[ROWS][COLUMNS], size_t rows, cr_arena *arena)
{
    cr_basis basis = {0};

    assert_true(cr_basis_start(&basis, COLUMNS, arena));
    for (size_t i = 0; i < rows; i++) {
        memcpy(basis.row, X[i], sizeof X[i]);
        cr_basis_add_row(&basis);
    }
    cr_basis_finish(&basis);
    return basis;
}

static double element_of(const cr_basis *basis, const double *row, size_t vector)
{
    double sum = 0;

    for (size_t j = 0; j < COLUMNS; j++) {
        sum += basis->place[j] == CR_NONE ? 0 : basis->inverse[vector * COLUMNS + basis->place[j]] * row[j];
    }
    return sum;
}

static void later_dependent_columns_are_dropped_and_the_rest_made_orthonormal(void **state)
{
    static const size_t places[COLUMNS] = {0, CR_NONE, 1, CR_NONE, 2, 3, CR_NONE};
    double X[ROWS][COLUMNS];
    cr_arena arena = {0};

    (void)state;
    fill_design(X);
    const cr_basis basis = basis_of(X, ROWS, &arena);
    assert_int_equal(basis.rank, 4);
    assert_memory_equal(basis.place, places, sizeof places);
    for (size_t a = 0; a < basis.rank; a++) {
        for (size_t b = 0; b <= a; b++) {
            double sum = 0;
            for (size_t i = 0; i < ROWS; i++) {
                sum += element_of(&basis, X[i], a) * element_of(&basis, X[i], b);
            }
            assert_near(sum, a == b, 1e-7);
        }
    }
    cr_arena_free(&arena);
}

static void the_rank_is_at_most_the_number_of_rows(void **state)
{
    double X[ROWS][COLUMNS];
    cr_arena arena = {0};

    (void)state;
    fill_design(X);
    for (size_t rows = 0; rows <= 4; rows++) {
        assert_int_equal(basis_of(X, rows, &arena).rank, rows);
    }
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_dependent_columns_are_dropped_and_the_rest_made_orthonormal),
        cmocka_unit_test(the_rank_is_at_most_the_number_of_rows),
    };
    return RUN_TESTS(tests);
}
