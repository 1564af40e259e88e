/* Arrays that grow, and that their owner frees with free(). */
#ifndef CR_CORE_RESERVE_H
#define CR_CORE_RESERVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool cr_size_fits(size_t count, size_t size)
{
    return size == 0 || count <= (SIZE_MAX / 4) / size;
}

static inline size_t cr_larger_capacity(size_t capacity, size_t count)
{
    const size_t doubled = capacity < 8 ? 16 : 2 * capacity;
    return doubled > count ? doubled : count;
}

/* Makes room for `count` items in an array whose pointer (at first NULL) is at `array`. New room is not zeroed. On
 * failure the array is as it was. */
bool cr_reserve(void *array, size_t *capacity, size_t count, size_t size);

#endif
