#include "data/read/alike_ids.h"

#include "core/words.h"

/* Between a letter and a digit, such a mark tells nothing. In the toe clips 1-12 and 11-2 it does. */
static bool is_idle_mark(const char *at, char previous)
{
    return (*at == '-' || *at == '_' || *at == '.' || *at == '/') &&
           ((cr_is_letter(previous) && cr_is_digit(at[1])) || (cr_is_digit(previous) && cr_is_letter(at[1])));
}

const char *cr_loosen(const char *id, char *loose)
{
    size_t length = 0;
    char previous = '\0';
    const char *at = id + (*id == '\'');

    for (; *at != '\0' && length < CR_LONGEST_LOOSENED; at++) {
        if (cr_is_digit(*at) && (*at != '0' || cr_is_digit(previous) || !cr_is_digit(at[1]))) {
            previous = loose[length++] = *at;
            continue;
        }
        if (*at == '0' || *at == ' ' || is_idle_mark(at, previous)) {
            continue;
        }
        if (at[0] == '\xC2' && at[1] == '\xA0') {
            at++;
            continue;
        }
        previous = loose[length++] = cr_lower(*at);
    }
    length -= length > 2 && loose[length - 1] == '0' && (loose[length - 2] == '.' || loose[length - 2] == ',') ? 2 : 0;
    loose[length] = '\0';
    return *at == '\0' ? loose : id;
}

caprecap_status cr_warn_of_alike_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t animals,
                                     const uint32_t *first_row)
{
    cr_arena scratch = {0};
    cr_index loose_ids = {.arena = &scratch};
    cr_repairs alike = {0};
    size_t pair[2] = {0, 0};

    for (size_t first = 0, known = 0; first < animals && !scratch.failed; first += CR_INDEX_BATCH) {
        const size_t count = cr_batch_size(first, animals);
        char room[CR_INDEX_BATCH][CR_LONGEST_LOOSENED + 1];
        const char *loose[CR_INDEX_BATCH];
        size_t numbers[CR_INDEX_BATCH];
        for (size_t i = 0; i < count; i++) {
            loose[i] = cr_loosen(cr_cell_text(sheet, first_row[first + i], column), room[i]);
        }
        cr_index_add_strings(&loose_ids, count, loose, numbers);
        for (size_t i = 0; i < count; i++) {
            if (numbers[i] < known && alike.count == 0) { /* Until now, each animal has had a loose id of its own. */
                pair[0] = first_row[numbers[i]];
                pair[1] = first_row[first + i];
            }
            if (numbers[i] < known) {
                cr_note_repair(&alike, cr_line(sheet, first_row[first + i]));
            }
            known += numbers[i] == known;
        }
    }
    alike.column = sheet->columns[column].name;
    cr_warn_of_repairs(
        reader, CR_SIMILAR_IDS, alike,
        "the id '%.60s' differs from '%.60s' in %s only in case, blanks, marks, leading zeros or a final "
        ".0, and they count as two animals; give --ids loose if they are one, or else --ids text",
        cr_cell_text(sheet, pair[1], column), cr_cell_text(sheet, pair[0], column),
        cr_line_name(reader, cr_line(sheet, pair[0])).text);
    reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}
