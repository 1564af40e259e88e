#include "data/parts.h"

const cr_part *cr_part_of_line(const cr_parts *parts, size_t line)
{
    size_t low = 0;

    for (size_t high = parts->count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        *(parts->items[middle].lines_before < line ? &low : &high) = middle;
    }
    return parts->count == 0 || line == 0 ? NULL : &parts->items[low];
}

cr_spot cr_spot_in_part(const cr_parts *parts, cr_spot spot)
{
    const cr_part *part = spot.file == NULL ? cr_part_of_line(parts, spot.line) : NULL;

    if (part != NULL) {
        spot.file = part->name;
        spot.line -= part->lines_before;
    }
    return spot;
}

cr_parts cr_copy_parts(cr_arena *arena, const cr_parts *parts)
{
    cr_part *items = parts->count == 0 ? NULL : cr_copy(arena, parts->items, parts->count, sizeof *items);

    for (size_t i = 0; items != NULL && i < parts->count; i++) {
        items[i].name = cr_string(arena, items[i].name);
    }
    return (cr_parts){arena->failed ? 0 : parts->count, items};
}
