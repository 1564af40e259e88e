#include "numeric/linear.h"

#include "numeric/curvature.h"
#include "numeric/random.h"
#include "support/support.h"

enum { MOST = 11, CELLS = MOST * MOST };

typedef struct matrix {
    double at[CELLS];
} matrix;

/* Only its first `rows` are not 0. */
static matrix random_matrix(cr_random *random, size_t n, size_t rows)
{
    matrix A = {{0}};

    for (size_t i = 0; i < rows * n; i++) {
        A.at[i] = cr_random_normal(random);
    }
    return A;
}

static matrix transposed(size_t n, matrix A)
{
    matrix T = {{0}};

    for (size_t i = 0; i < n * n; i++) {
        T.at[i] = A.at[i % n * n + i / n];
    }
    return T;
}

static matrix product(size_t n, matrix A, matrix B)
{
    matrix C = {{0}};

    for (size_t i = 0; i < n * n; i++) {
        for (size_t k = 0; k < n; k++) {
            C.at[i] += A.at[i / n * n + k] * B.at[k * n + i % n];
        }
    }
    return C;
}

static matrix random_symmetric(cr_random *random, size_t n, size_t rank)
{
    const matrix X = random_matrix(random, n, rank);
    return product(n, transposed(n, X), X);
}

static matrix identity(size_t n)
{
    matrix A = {{0}};

    for (size_t i = 0; i < n; i++) {
        A.at[i * n + i] = 1;
    }
    return A;
}

static void assert_same(size_t n, matrix got, matrix want, double tolerance)
{
    for (size_t i = 0; i < n * n; i++) {
        assert_near(got.at[i], want.at[i], tolerance);
    }
}

/* A vector is the first row of a matrix of zeros. */
static void products_match_the_plain_loops(void **state)
{
    cr_random random = cr_random_stream(1, 0);
    double work[CELLS];

    (void)state;
    for (size_t n = 1; n <= MOST; n++) {
        const matrix B = random_matrix(&random, n, n);
        matrix A = random_symmetric(&random, n, n);
        matrix x = random_matrix(&random, n, 1);
        matrix y = {{0}};
        matrix outer = {{0}};
        x.at[n / 2] = 0;
        cr_multiply(n, B.at, x.at, y.at);
        assert_same(n, y, product(n, x, transposed(n, B)), 1e-13);
        assert_near(cr_quadratic_form(n, A.at, x.at), product(n, product(n, x, A), transposed(n, x)).at[0], 1e-12);
        cr_add_outer(n, 3, x.at, outer.at);
        cr_add_outer(n, -2, x.at, outer.at);
        assert_same(n, outer, product(n, transposed(n, x), x), 1e-13);
        const matrix sandwich = product(n, product(n, B, A), transposed(n, B));
        cr_sandwich(n, B.at, A.at, work, NULL);
        assert_same(n, A, sandwich, 1e-11);
    }
}

/* Hilbert's matrix has an inverse of whole numbers. */
static void cholesky_inverts_hilberts_matrix(void **state)
{
    const matrix want = {
        {16, -120, 240, -140, -120, 1200, -2700, 1680, 240, -2700, 6480, -4200, -140, 1680, -4200, 2800}};
    matrix A = {{0}};
    matrix inverse = {{0}};

    (void)state;
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) {
            A.at[4 * i + j] = j <= i ? 1.0 / (i + j + 1) : NAN;
        }
    }
    assert_true(cr_cholesky(4, A.at, 0, NULL));
    cr_invert_factored(4, A.at, inverse.at, NULL);
    assert_same(4, inverse, want, 1e-8);
}

static void cholesky_refuses_what_is_not_definite(void **state)
{
    static const matrix cases[] = {
        {{1, 2, 2, 1}}, {{1, 1, 1, 1}}, {{1, 0, 0, 1e-9}}, {{1, NAN, NAN, 1}}, {{INFINITY, 0, 0, 1}}};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        matrix A = cases[i];
        assert_false(cr_cholesky(2, A.at, 1e-8, NULL));
    }
}

/* Penrose's conditions; and with the null space, the projection A A^+ makes up the identity. */
static void pseudo_inverses_meet_their_definition(void **state)
{
    cr_random random = cr_random_stream(3, 0);
    cr_arena arena = {0};

    (void)state;
    for (size_t n = 1; n <= MOST; n++) {
        cr_curvature *H = cr_curvature_new(&arena, n, true);
        for (size_t rank = 0; rank <= n; rank++) {
            const matrix A = random_symmetric(&random, n, rank);
            const matrix x = random_matrix(&random, n, 1);
            matrix G = {{0}};
            matrix null = {{0}};
            cr_curvature_set(H, A.at, 1e-9, 0, NULL);
            cr_curvature_write_inverse(H, 0, G.at, NULL);
            assert_int_equal(cr_curvature_nullity(H), n - rank);
            matrix projection = product(n, A, G);
            assert_same(n, product(n, projection, A), A, 1e-7);
            assert_same(n, product(n, G, projection), G, 1e-6 * (1 + G.at[0]));
            assert_near(cr_curvature_variance(H, x.at), cr_quadratic_form(n, G.at, x.at), 1e-9);
            for (size_t i = 0; i < n; i++) {
                cr_curvature_null_part(H, identity(n).at + i * n, null.at + i * n);
            }
            cr_add_scaled(n * n, 1, null.at, projection.at);
            assert_same(n, projection, identity(n), 1e-8);
        }
    }
    cr_arena_free(&arena);
}

static void small_pivots_and_numbers_that_are_not_finite_do_not_count(void **state)
{
    cr_arena arena = {0};
    cr_curvature *H = cr_curvature_new(&arena, 2, true);
    matrix inverse = {{0}};

    (void)state;
    cr_curvature_set(H, (double[]){1e-6, 0, 0, 4}, 1e-5, 0, NULL);
    cr_curvature_write_inverse(H, 7, inverse.at, NULL);
    assert_same(2, inverse, (matrix){{7, 0, 0, 0.25}}, 1e-15);
    cr_curvature_set(H, (double[]){1, 0, 0, 4}, 1e-5, 1, NULL);
    assert_near(cr_curvature_null_part(H, (double[]){3, 5}, NULL), 3, 1e-15);
    cr_curvature_set(H, (double[]){4, 0, 0, NAN}, 1e-5, 0, NULL);
    assert_int_equal(cr_curvature_nullity(H), 2);
    assert_true(isnan(cr_curvature_variance(H, (double[]){1, 0})));
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_match_the_plain_loops),
        cmocka_unit_test(cholesky_inverts_hilberts_matrix),
        cmocka_unit_test(cholesky_refuses_what_is_not_definite),
        cmocka_unit_test(pseudo_inverses_meet_their_definition),
        cmocka_unit_test(small_pivots_and_numbers_that_are_not_finite_do_not_count),
    };
    return RUN_TESTS(tests);
}
