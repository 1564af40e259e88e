/* A hash table with linear probing. */
#include "core/index.h"

#include <string.h>

typedef struct cr_slot {
    uint32_t hash;
    uint32_t entry; /* The key's number plus 1; 0 in a free slot. */
} cr_slot;

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93U;
    return hash ^ (hash >> 32);
}

uint64_t cr_hash(uint64_t hash, const void *bytes, size_t size)
{
    const unsigned char *at = bytes;
    uint64_t word = 0;

    for (; size >= sizeof word; size -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    word = size + 1;
    while (size > 0) {
        word = word << 8 | at[--size];
    }
    return mix(hash, word);
}

static size_t start_of(const cr_index *index, size_t number)
{
    return number == 0 ? 0 : index->end[number - 1];
}

/* The slot that holds the key, or the free one where it belongs. */
static cr_slot *slot_of(const cr_index *index, uint32_t hash, const void *key, size_t size)
{
    for (size_t at = hash;; at++) {
        cr_slot *slot = &index->slots[at & (index->slot_count - 1)];
        if (slot->entry == 0) {
            return slot;
        }
        if (slot->hash == hash) {
            const size_t start = start_of(index, slot->entry - 1);
            if (index->end[slot->entry - 1] - start == size + 1 && memcmp(index->bytes + start, key, size) == 0) {
                return slot;
            }
        }
    }
}

static bool spread(cr_index *index)
{
    const size_t count = index->slot_count == 0 ? 64 : 2 * index->slot_count;
    cr_slot *slots = cr_alloc(index->arena, count, sizeof *slots);

    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < index->slot_count; i++) {
        if (index->slots[i].entry != 0) {
            size_t at = index->slots[i].hash;
            while (slots[at & (count - 1)].entry != 0) {
                at++;
            }
            slots[at & (count - 1)] = index->slots[i];
        }
    }
    index->slots = slots;
    index->slot_count = count;
    return true;
}

static size_t add_hashed(cr_index *index, uint32_t hash, const void *key, size_t size)
{
    if (2 * index->count >= index->slot_count && !spread(index)) {
        return CR_NONE;
    }
    cr_slot *slot = slot_of(index, hash, key, size);
    if (slot->entry == 0) {
        const size_t start = start_of(index, index->count);
        if (!cr_grow(index->arena, &index->bytes, &index->byte_capacity, start + size + 1, 1) ||
            !cr_grow(index->arena, &index->end, &index->end_capacity, index->count + 1, sizeof *index->end)) {
            return CR_NONE;
        }
        memcpy(index->bytes + start, key, size);
        index->bytes[start + size] = '\0';
        index->end[index->count++] = start + size + 1;
        *slot = (cr_slot){hash, (uint32_t)index->count};
    }
    return slot->entry - 1;
}

size_t cr_index_add(cr_index *index, const void *key, size_t size)
{
    return add_hashed(index, (uint32_t)cr_hash(0, key, size), key, size);
}

/* A look-up reads a slot, then the key's place, then its bytes. Each pass asks for one of those. */
static void fetch_ahead(const cr_index *index, size_t count, const uint32_t *hashes)
{
    const size_t mask = index->slot_count - 1;
    size_t entries[CR_INDEX_BATCH];

    for (size_t i = 0; i < count; i++) {
        CR_PREFETCH(&index->slots[hashes[i] & mask]);
    }
    for (size_t i = 0; i < count; i++) {
        size_t at = hashes[i];
        while (index->slots[at & mask].entry != 0 && index->slots[at & mask].hash != hashes[i]) {
            at++;
        }
        entries[i] = index->slots[at & mask].entry;
        CR_PREFETCH(&index->end[entries[i] > 1 ? entries[i] - 2 : 0]);
    }
    for (size_t i = 0; i < count; i++) {
        CR_PREFETCH(index->bytes + (entries[i] > 0 ? start_of(index, entries[i] - 1) : 0));
    }
}

void cr_index_add_strings(cr_index *index, size_t count, const char *const *strings, size_t *numbers)
{
    uint32_t hashes[CR_INDEX_BATCH] = {0};
    size_t sizes[CR_INDEX_BATCH] = {0};

    for (size_t i = 0; i < count; i++) {
        if (strings[i] != NULL) {
            sizes[i] = strlen(strings[i]);
            hashes[i] = (uint32_t)cr_hash(0, strings[i], sizes[i]);
        }
    }
    if (index->count > 0) {
        fetch_ahead(index, count, hashes);
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = strings[i] == NULL ? CR_NONE : add_hashed(index, hashes[i], strings[i], sizes[i]);
    }
}

size_t cr_index_find(const cr_index *index, const void *key, size_t size)
{
    if (index->count == 0) {
        return CR_NONE;
    }
    const cr_slot *slot = slot_of(index, (uint32_t)cr_hash(0, key, size), key, size);
    return slot->entry == 0 ? CR_NONE : slot->entry - 1;
}

const char *cr_index_key(const cr_index *index, size_t number)
{
    return index->bytes + start_of(index, number);
}
