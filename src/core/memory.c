#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Each block is an allocation of its own, so that the address sanitizer sees an overrun. */
typedef struct cr_block {
    struct cr_block *next;
    struct cr_block *previous;
    max_align_t items[];
} cr_block;

enum { STRING_BLOCK = 1000 };

static bool fits(size_t count, size_t size)
{
    return size == 0 || count <= (SIZE_MAX / 4) / size;
}

void *cr_alloc(cr_arena *arena, size_t count, size_t size)
{
    cr_block *block = fits(count, size) ? calloc(1, sizeof(cr_block) + count * size) : NULL;

    if (block == NULL) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    if (block->next != NULL) {
        block->next->previous = block;
    }
    arena->blocks = block;
    return block->items;
}

double *cr_doubles(cr_arena *arena, size_t count)
{
    return cr_alloc(arena, count, sizeof(double));
}

void *cr_copy(cr_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = cr_alloc(arena, count, size);

    if (copy != NULL && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

char *cr_substring(cr_arena *arena, const char *start, size_t length)
{
    if (length >= arena->spare_size) {
        const size_t size = length < STRING_BLOCK ? STRING_BLOCK : length + 1;
        char *block = cr_alloc(arena, size, 1);
        if (block == NULL) {
            return NULL;
        }
        arena->spare = block;
        arena->spare_size = size;
    }
    char *copy = arena->spare;
    memcpy(copy, start, length);
    arena->spare += length + 1;
    arena->spare_size -= length + 1;
    return copy;
}

char *cr_string(cr_arena *arena, const char *string)
{
    return string == NULL ? NULL : cr_substring(arena, string, strlen(string));
}

char *cr_keep_text(cr_arena *arena, cr_text *text)
{
    char *copy = text->failed ? NULL : cr_substring(arena, cr_text_string(text), text->length);

    arena->failed |= copy == NULL;
    cr_text_free(text);
    return copy;
}

char *cr_format(cr_arena *arena, const char *format, ...)
{
    cr_text text = {0};
    va_list arguments;

    va_start(arguments, format);
    cr_text_vprintf(&text, format, arguments);
    va_end(arguments);
    return cr_keep_text(arena, &text);
}

static size_t larger_capacity(size_t capacity, size_t count)
{
    const size_t doubled = capacity < 8 ? 16 : 2 * capacity;
    return doubled > count ? doubled : count;
}

bool cr_grow(cr_arena *arena, void *array, size_t *capacity, size_t count, size_t size)
{
    char *items = NULL;

    if (count <= *capacity) {
        return true;
    }
    const size_t wanted = larger_capacity(*capacity, count);
    memcpy(&items, array, sizeof items);
    if (items == NULL) {
        items = cr_alloc(arena, wanted, size);
    } else {
        cr_block *block = (void *)(items - offsetof(cr_block, items));
        block = fits(wanted, size) ? realloc(block, sizeof(cr_block) + wanted * size) : NULL;
        if (block != NULL) {
            *(block->previous != NULL ? &block->previous->next : &arena->blocks) = block;
            if (block->next != NULL) {
                block->next->previous = block;
            }
        }
        items = block == NULL ? NULL : (char *)block->items;
    }
    if (items == NULL) {
        arena->failed = true;
        return false;
    }
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}

bool cr_reserve(void *array, size_t *capacity, size_t count, size_t size)
{
    void *items = NULL;

    if (count <= *capacity) {
        return true;
    }
    const size_t wanted = larger_capacity(*capacity, count);
    memcpy(&items, array, sizeof items);
    items = fits(wanted, size) ? realloc(items, wanted * size) : NULL;
    if (items == NULL) {
        return false;
    }
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}

void cr_arena_free(cr_arena *arena)
{
    cr_block *block = arena->blocks;

    *arena = (cr_arena){0}; /* First, since an arena may live in one of its own blocks. */
    while (block != NULL) {
        cr_block *next = block->next;
        free(block);
        block = next;
    }
}
