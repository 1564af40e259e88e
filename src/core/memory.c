#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A large array is an allocation of its own, in the arena's list. Small ones are cut from such a block. */
typedef struct cr_block {
    struct cr_block *next; /* Of a small one, itself. */
    union {
        struct cr_block *previous;
        size_t size; /* Of a small one. */
    };
    max_align_t items[];
} cr_block;

/* Under the address sanitizer nothing is small, so that it sees every overrun and tests can fail every allocation. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__)
enum { SMALL = 0 };
#else
enum { SMALL = 512 };
#endif

enum { FIRST_POOL = 1000, LATER_POOL = 4096 };

static void *add_block(cr_arena *arena, size_t count, size_t size)
{
    cr_block *block = cr_size_fits(count, size) ? calloc(1, sizeof(cr_block) + count * size) : NULL;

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

/* Zeroed bytes from the unused end of a block. Arrays are cut from its front, which stays aligned, and text from its
 * back. */
static char *cut(cr_arena *arena, size_t size, bool is_text)
{
    if (size > arena->spare_size) {
        const size_t usual = arena->blocks == NULL ? FIRST_POOL : LATER_POOL;
        char *block = add_block(arena, size > usual ? size : usual, 1);
        if (block == NULL) {
            return NULL;
        }
        arena->spare = block;
        arena->spare_size = size > usual ? size : usual;
    }
    arena->spare_size -= size;
    arena->spare += is_text ? 0 : size;
    return is_text ? arena->spare + arena->spare_size : arena->spare - size;
}

void *cr_alloc(cr_arena *arena, size_t count, size_t size)
{
    if (count > SMALL || size > SMALL || count * size > SMALL || SMALL == 0) {
        return add_block(arena, count, size);
    }
    const size_t units = (count * size + sizeof(cr_block) - 1) / sizeof(cr_block);
    cr_block *block = (void *)cut(arena, (1 + units) * sizeof(cr_block), false);
    if (block == NULL) {
        return NULL;
    }
    block->next = block;
    block->size = count * size;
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
    char *copy = cut(arena, length + 1, true);

    return copy == NULL ? NULL : memcpy(copy, start, length);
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

bool cr_grow(cr_arena *arena, void *array, size_t *capacity, size_t count, size_t size)
{
    char *items = NULL;

    if (count <= *capacity) {
        return true;
    }
    const size_t wanted = cr_larger_capacity(*capacity, count);
    memcpy(&items, array, sizeof items);
    cr_block *block = items == NULL ? NULL : (void *)(items - offsetof(cr_block, items));
    if (block == NULL || block->next == block) {
        items = cr_alloc(arena, wanted, size);
        if (block != NULL && items != NULL) {
            memcpy(items, block->items, block->size < wanted * size ? block->size : wanted * size);
        }
    } else {
        block = cr_size_fits(wanted, size) ? realloc(block, sizeof(cr_block) + wanted * size) : NULL;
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
