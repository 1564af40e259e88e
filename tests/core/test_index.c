#include "core/index.h"

#include <string.h>

#include "core/error.h"
#include "numeric/random.h"
#include "support/support.h"

enum { LONGEST = 11, TRIALS = 2000 };

typedef struct key {
    char bytes[LONGEST];
    size_t size;
} key;

/* The naive twin searches a list. Keys are of zeros and ones, so that many differ only in their length. */
static caprecap_status number_random_keys(void *context, caprecap_error **error)
{
    static key list[TRIALS];
    cr_random random = cr_random_stream(1, 0);
    cr_arena arena = {0};
    cr_index index = {.arena = &arena};
    size_t count = 0;

    (void)context;
    for (size_t trial = 0; trial < TRIALS && !arena.failed; trial++) {
        key *next = &list[count];
        size_t place = 0;
        next->size = cr_random_bits(&random) % (LONGEST + 1);
        for (size_t i = 0; i < next->size; i++) {
            next->bytes[i] = (char)(cr_random_bits(&random) % 2);
        }
        while (list[place].size != next->size || memcmp(list[place].bytes, next->bytes, next->size) != 0) {
            place++;
        }
        assert_int_equal(cr_index_find(&index, next->bytes, next->size), place < count ? place : CR_NONE);
        const size_t number = cr_index_add(&index, next->bytes, next->size);
        assert_int_equal(number, arena.failed ? CR_NONE : place);
        count += number == count;
    }
    assert_int_equal(index.count, count);
    for (size_t i = 0; i < count; i++) {
        const char *kept = cr_index_key(&index, i);
        assert_true(memcmp(kept, list[i].bytes, list[i].size) == 0 && kept[list[i].size] == '\0');
    }
    const bool failed = arena.failed;
    cr_arena_free(&arena);
    return failed ? cr_fail_memory(error) : CAPRECAP_OK;
}

static void keys_are_numbered_as_they_are_met(void **state)
{
    (void)state;
    assert_survives_failed_allocations(number_random_keys, NULL, CAPRECAP_OK);
}

/* Among so many keys, some share the 32 bits of hash that a slot keeps. */
static void keys_whose_hashes_collide_stay_apart(void **state)
{
    cr_arena arena = {0};
    cr_index index = {.arena = &arena};

    (void)state;
    for (size_t i = 0; i < 600000; i++) {
        const size_t number = i % 300000;
        assert_int_equal(cr_index_add(&index, &number, sizeof number), number);
    }
    cr_arena_free(&arena);
}

static void strings_in_batches_get_the_numbers_that_they_would_singly(void **state)
{
    cr_random random = cr_random_stream(2, 0);
    cr_arena arena = {0};
    cr_index batched = {.arena = &arena};
    cr_index single = {.arena = &arena};

    (void)state;
    for (size_t batch = 0; batch < 200; batch++) {
        const size_t count = batch % (CR_INDEX_BATCH + 1);
        const char *strings[CR_INDEX_BATCH] = {0};
        size_t numbers[CR_INDEX_BATCH];
        for (size_t i = 0; i < count; i++) {
            const unsigned drawn = (unsigned)(cr_random_bits(&random) % (5 * batch));
            strings[i] = drawn % 7 == 0 ? NULL : cr_format(&arena, "%u", drawn);
        }
        cr_index_add_strings(&batched, count, strings, numbers);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(numbers[i],
                             strings[i] == NULL ? CR_NONE : cr_index_add(&single, strings[i], strlen(strings[i])));
        }
    }
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_numbered_as_they_are_met),
        cmocka_unit_test(strings_in_batches_get_the_numbers_that_they_would_singly),
        cmocka_unit_test(keys_whose_hashes_collide_stay_apart),
    };
    return RUN_TESTS(tests);
}
