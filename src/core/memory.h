/* Memory: arenas, whose blocks are freed together, and arrays that grow. */
#ifndef CR_CORE_MEMORY_H
#define CR_CORE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#include "core/reserve.h"
#include "core/text.h"

#define CR_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Asks for memory that will soon be read, where a loop jumps about in more than the processor's cache holds. */
#ifdef __GNUC__
#define CR_PREFETCH(address) __builtin_prefetch(address)
#else
#define CR_PREFETCH(address) ((void)(address))
#endif

/* Starts as {0}. Code that allocates from an arena may return early, since the arena's owner frees it. */
typedef struct cr_arena {
    struct cr_block *blocks;
    char *spare; /* The unused end of a block that holds small arrays and strings. */
    size_t spare_size;
    bool failed; /* Some allocation has failed: one check serves a run of them. */
} cr_arena;

/* Zeroed memory for `count` items, which may be none. NULL if there is no memory, or the size overflows. */
void *cr_alloc(cr_arena *arena, size_t count, size_t size);
double *cr_doubles(cr_arena *arena, size_t count);
void *cr_copy(cr_arena *arena, const void *items, size_t count, size_t size);

/* Copies of text, with a zero at the end. cr_string() copies NULL as NULL. */
char *cr_string(cr_arena *arena, const char *string);
char *cr_substring(cr_arena *arena, const char *start, size_t length);
char *cr_format(cr_arena *arena, const char *format, ...) CR_PRINTF(2, 3);

/* Moves a text into the arena, and leaves `text` empty. */
char *cr_keep_text(cr_arena *arena, cr_text *text);

/* As cr_reserve(), for an array of the arena. */
bool cr_grow(cr_arena *arena, void *array, size_t *capacity, size_t count, size_t size);

void cr_arena_free(cr_arena *arena);

#endif
