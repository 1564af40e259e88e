#include "numeric/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

#include "core/system.h"
#include "support/support.h"

enum { TASKS = 3000 };

/* Workers only record, since cmocka's assertions belong to the thread of the test. */
typedef struct record {
    size_t stop_at;
    size_t workers;
    pthread_t caller;
    atomic_int runs[TASKS];
    atomic_bool misplaced;
} record;

static bool note_task(void *context, size_t task, size_t worker)
{
    record *seen = context;

    atomic_fetch_add(&seen->runs[task], 1);
    if (worker >= seen->workers || (worker == 0) != (pthread_equal(pthread_self(), seen->caller) != 0)) {
        atomic_store(&seen->misplaced, true);
    }
    return task < seen->stop_at;
}

static void the_first_tasks_are_each_done_once(void **state)
{
    static const size_t cases[][3] = {
        /* tasks, workers, and the first task that asks to stop */
        {0, 4, TASKS},  {2, 8, TASKS}, {TASKS, 1, TASKS}, {TASKS, 7, TASKS},
        {TASKS, 1, 10}, {TASKS, 7, 0}, {TASKS, 7, 1500},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        record seen = {.stop_at = cases[i][2], .workers = cases[i][1], .caller = pthread_self()};
        const size_t done = cr_parallel(cases[i][0], seen.workers, note_task, &seen);
        if (seen.stop_at == TASKS) {
            assert_int_equal(done, cases[i][0]);
        } else {
            assert_in_range(done, seen.stop_at + 1, seen.stop_at + seen.workers);
        }
        for (size_t task = 0; task < TASKS; task++) {
            assert_int_equal(atomic_load(&seen.runs[task]), task < done);
        }
        assert_false(atomic_load(&seen.misplaced));
    }
}

static void the_option_sets_the_number_of_workers(void **state)
{
    caprecap_options *three = options_from("--threads 3");

    (void)state;
    assert_int_equal(cr_worker_count(three), 3);
    assert_in_range(cr_worker_count(NULL), 1, cr_core_count());
    caprecap_options_free(three);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_tasks_are_each_done_once),
        cmocka_unit_test(the_option_sets_the_number_of_workers),
    };
    return RUN_TESTS(tests);
}
