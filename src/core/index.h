/* Numbers distinct keys 0, 1, 2, ... in the order in which they are first met. */
#ifndef CR_CORE_INDEX_H
#define CR_CORE_INDEX_H

#include <stdint.h>

#include "core/memory.h"

#define CR_NONE SIZE_MAX

/* Starts as {.arena = ...}; its memory is the arena's. */
typedef struct cr_index {
    cr_arena *arena;
    size_t count;
    char *bytes; /* The keys, each followed by a zero. */
    size_t byte_capacity;
    size_t *end; /* Where each key's successor starts. */
    size_t end_capacity;
    struct cr_slot *slots;
    size_t slot_count;
} cr_index;

/* The key's number, which is `count` as it was if the key is new. CR_NONE if memory ran out. */
size_t cr_index_add(cr_index *index, const void *key, size_t size);

enum { CR_INDEX_BATCH = 32 };

/* As cr_index_add() for up to that many strings in turn, but waits for the memory of all at once, which pays in an
 * index larger than the cache. NULL is no key, and gets CR_NONE. */
void cr_index_add_strings(cr_index *index, size_t count, const char *const *strings, size_t *numbers);

/* CR_NONE if the key is not there. */
size_t cr_index_find(const cr_index *index, const void *key, size_t size);

/* A key, followed by a zero, and not aligned. It moves when another is added. */
const char *cr_index_key(const cr_index *index, size_t number);

/* Continues a hash, which starts from any constant. */
uint64_t cr_hash(uint64_t hash, const void *bytes, size_t size);

#endif
