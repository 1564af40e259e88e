#include "data/read/faults.h"

#include <string.h>

#include "core/error.h"

/* A cell, or where no column is known, a code in a line. */
typedef struct fault_place {
    uint64_t line;
    uint64_t within;
} fault_place;

static bool has_place(const cr_faults *faults, fault_place place)
{
    return cr_index_find(&faults->places, &place, sizeof place) != CR_NONE;
}

bool cr_faults_add(cr_faults *faults, const caprecap_error *error)
{
    cr_arena *arena = faults->warnings.arena;
    const cr_code code = cr_error_code(error);
    const cr_spot spot = cr_error_spot(error);
    const uint64_t line = spot.file == NULL ? spot.line : cr_hash(spot.line, spot.file, strlen(spot.file));
    const fault_place place = {line, spot.column == NULL ? code : cr_hash(1, spot.column, strlen(spot.column))};

    if (has_place(faults, place) || has_place(faults, (fault_place){line, code}) ||
        has_place(faults, (fault_place){line, CR_ROW_LENGTH})) {
        return true;
    }
    if (faults->count == CR_MOST_FAULTS) {
        return false;
    }
    cr_index_add(&faults->places, &place, sizeof place);
    if (cr_grow(arena, &faults->items, &faults->capacity, faults->count + 1, sizeof *faults->items)) {
        faults->items[faults->count++] =
            (cr_warning){code, cr_keep_spot(arena, spot), cr_string(arena, caprecap_error_message(error))};
    }
    return !arena->failed;
}
