#include "numeric/correlate.h"

#include "numeric/random.h"
#include "support/support.h"

static ptrdiff_t between(cr_random *random, ptrdiff_t least, ptrdiff_t most)
{
    return least + (ptrdiff_t)(cr_random_uniform(random) * (double)(most - least + 1));
}

/* Whole numbers, whose sums are exact in any order, between margins of zeros. */
static double *random_values(cr_random *random, size_t count, size_t margin, cr_arena *arena)
{
    double *values = cr_doubles(arena, count + 2 * margin);

    assert_non_null(values);
    for (size_t i = 0; i < count; i++) {
        values[margin + i] = (double)between(random, 1, 1000);
    }
    return values + margin;
}

static void any_steps_and_overlap_match_the_double_loop(void **state)
{
    cr_random random = cr_random_stream(1, 0);

    (void)state;
    for (int trial = 0; trial < 4000; trial++) {
        cr_arena arena = {0};
        const ptrdiff_t steps[] = {trial % 2 ? 1 : -1, between(&random, 1, 3) * (trial / 2 % 2 ? 1 : -1)};
        const ptrdiff_t length = between(&random, 1, 70);
        const ptrdiff_t offset = between(&random, -60, 130);
        const double *kernel = random_values(&random, (size_t)length, CR_MARGIN, &arena);
        cr_sequence in = {NULL, (size_t)between(&random, 0, 50), steps[trial / 4 % 2]};
        cr_sequence out = {NULL, (size_t)between(&random, 0, 50), steps[1 - trial / 4 % 2]};
        in.values = random_values(&random, in.count, 0, &arena);
        out.values = random_values(&random, out.count + CR_MARGIN, 0, &arena);
        cr_correlate(out, in, kernel, (size_t)length, offset);
        for (size_t t = 0; t < out.count; t++) {
            double sum = 0;
            for (size_t i = 0; i < in.count; i++) {
                const ptrdiff_t at = offset + out.step * (ptrdiff_t)t + in.step * (ptrdiff_t)i;
                sum += at >= 0 && at < length ? in.values[i] * kernel[at] : 0;
            }
            assert_near(out.values[t], sum, 0);
        }
        cr_arena_free(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_steps_and_overlap_match_the_double_loop),
    };
    return RUN_TESTS(tests);
}
