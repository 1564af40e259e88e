#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "support/support.h"

static void blocks_are_zeroed_and_aligned(void **state)
{
    cr_arena arena = {0};

    (void)state;
    for (size_t count = 0; count < 40; count++) {
        assert_non_null(cr_string(&arena, "odd"));
        const double *block = cr_doubles(&arena, count);
        assert_true(block != NULL && (count == 0 || (block[0] == 0 && block[count - 1] == 0)));
        assert_int_equal((uintptr_t)block % sizeof(double), 0);
    }
    assert_memory_equal(cr_copy(&arena, "abcdef", 3, 2), "abcdef", 6);
    assert_true(cr_copy(&arena, NULL, 0, 8) != NULL && cr_string(&arena, NULL) == NULL && !arena.failed);
    cr_arena_free(&arena);
}

static void a_size_that_overflows_is_refused(void **state)
{
    cr_arena arena = {0};
    double *grown = NULL;
    double *reserved = NULL;
    size_t capacity = 0;

    (void)state;
    assert_false(cr_reserve(&reserved, &capacity, SIZE_MAX / 8 + 2, 8));
    assert_true(cr_grow(&arena, &grown, &capacity, 1, 8));
    const double *before = grown;
    assert_false(cr_grow(&arena, &grown, &capacity, SIZE_MAX / 8 + 2, 8));
    assert_true(grown == before && arena.failed);
    assert_null(cr_alloc(&arena, SIZE_MAX / 8 + 2, 8));
    cr_arena_free(&arena);
    assert_false(arena.failed);
}

/* Arrays move while strings of every length are added between them, so blocks are relinked at each place in the list.
 */
static caprecap_status interleave(void *context, caprecap_error **error)
{
    enum { COUNT = 150, STEP = 9 };
    cr_arena arena = {0};
    const char **strings = NULL;
    size_t *numbers = NULL;
    size_t *owned = NULL;
    size_t capacities[3] = {0};
    size_t count = 0;

    (void)context;
    while (count < COUNT && cr_grow(&arena, &strings, &capacities[0], count + 1, sizeof *strings) &&
           cr_grow(&arena, &numbers, &capacities[1], count + 1, sizeof *numbers) &&
           cr_reserve(&owned, &capacities[2], count + 1, sizeof *owned) &&
           (strings[count] = cr_format(&arena, "%*s", (int)(count * STEP), "")) != NULL) {
        numbers[count] = owned[count] = count;
        count++;
    }
    for (size_t i = 0; i < count; i++) {
        assert_true(numbers[i] == i && owned[i] == i && strlen(strings[i]) == i * STEP);
    }
    free(owned);
    cr_arena_free(&arena);
    return count == COUNT ? CAPRECAP_OK : cr_fail_memory(error);
}

static void contents_outlast_growth_and_failure(void **state)
{
    (void)state;
    assert_survives_failed_allocations(interleave, NULL, CAPRECAP_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_zeroed_and_aligned),
        cmocka_unit_test(a_size_that_overflows_is_refused),
        cmocka_unit_test(contents_outlast_growth_and_failure),
    };
    return RUN_TESTS(tests);
}
