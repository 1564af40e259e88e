/* Makes one allocation fail. The linker sends malloc, calloc and realloc here, so the library needs no hook. */
#include <stdatomic.h>

#include "support/support.h"

/* The allocations left up to the one that fails; not positive when none is to. */
static atomic_long countdown;

#ifdef CR_HAVE_WRAP
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

static bool fails_now(void)
{
    return atomic_load(&countdown) > 0 && atomic_fetch_sub(&countdown, 1) == 1;
}

void *__wrap_malloc(size_t size)
{
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return fails_now() ? NULL : __real_realloc(memory, size);
}
#endif

void assert_survives_failed_allocations(caprecap_status (*attempt)(void *context, caprecap_error **error),
                                        void *context, caprecap_status expected)
{
    for (long nth = 1;; nth++) {
        caprecap_error *error = NULL;

        atomic_store(&countdown, nth);
        const caprecap_status status = attempt(context, &error);
        const bool failed = atomic_exchange(&countdown, 0) <= 0;
        if (status != (failed ? CAPRECAP_ERROR_MEMORY : expected)) {
            fail_msg("with allocation %ld failing, the status is %d: %s", nth, (int)status,
                     error == NULL ? "" : caprecap_error_message(error));
        }
        assert_int_equal(caprecap_error_status(error), status);
        caprecap_error_free(error);
        if (!failed) {
            return;
        }
    }
}
