#include "core/reserve.h"

#include <stdlib.h>
#include <string.h>

bool cr_reserve(void *array, size_t *capacity, size_t count, size_t size)
{
    void *items = NULL;

    if (count <= *capacity) {
        return true;
    }
    const size_t wanted = cr_larger_capacity(*capacity, count);
    memcpy(&items, array, sizeof items);
    items = cr_size_fits(wanted, size) ? realloc(items, wanted * size) : NULL;
    if (items == NULL) {
        return false;
    }
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}
