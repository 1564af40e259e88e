#include "data/read/ids.h"

#include <string.h>

#include "core/quote.h"
#include "core/words.h"
#include "data/read/roles.h"
#include "data/read/values.h"

enum { LONGEST_COMPARED = 128 };

/* An id in lower case and without the zeros that lead its numbers, which a spreadsheet or a typist may have changed. */
static const char *loosen(const char *id, char *loose)
{
    size_t length = 0;

    for (bool in_number = false; *id != '\0' && length < LONGEST_COMPARED; id++) {
        if (*id != '0' || in_number || !cr_is_digit(id[1])) {
            loose[length++] = cr_lower(*id);
            in_number = cr_is_digit(*id);
        }
    }
    loose[length] = '\0';
    return loose;
}

static void warn_of_placeholder(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t row)
{
    const char *id = cr_cell_text(sheet, row, column);

    if (strpbrk(id, "0123456789") == NULL &&
        cr_is_one_of(id, "?|-|.|n/a|#n/a|nan|null|none|no tag|notag|untagged|unmarked|unbanded|unringed|unknown|unk")) {
        cr_warn_of_repairs(reader, CR_PLACEHOLDER_ID, (cr_repairs){1, cr_line(sheet, row), sheet->columns[column].name},
                           "all rows with the id '%s' count as one animal; if they had no mark, leave them out with "
                           "--where %s",
                           id, cr_quoted("%s!=%s", sheet->columns[column].name, id).text);
    }
}

/* Tags that are plain numbers, as most that machines read, cannot be alike without being the same. */
static bool is_loose(const char *id)
{
    char loose[LONGEST_COMPARED + 1];

    return strcmp(loosen(id, loose), id) == 0;
}

static size_t batch_size(size_t first, size_t end)
{
    return end - first < CR_INDEX_BATCH ? end - first : CR_INDEX_BATCH;
}

static caprecap_status warn_of_alike_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, const cr_ids *ids)
{
    cr_arena scratch = {0};
    cr_index loose_ids = {.arena = &scratch};
    cr_repairs alike = {0};
    size_t pair[2] = {0, 0};

    for (size_t first = 0, known = 0; first < ids->count && !scratch.failed; first += CR_INDEX_BATCH) {
        const size_t count = batch_size(first, ids->count);
        char room[CR_INDEX_BATCH][LONGEST_COMPARED + 1];
        const char *loose[CR_INDEX_BATCH];
        size_t numbers[CR_INDEX_BATCH];
        for (size_t i = 0; i < count; i++) {
            loose[i] = loosen(cr_cell_text(sheet, ids->first_row[first + i], column), room[i]);
        }
        cr_index_add_strings(&loose_ids, count, loose, numbers);
        for (size_t i = 0; i < count; i++) {
            if (numbers[i] < known && alike.count == 0) { /* Until now, each animal has had a loose id of its own. */
                pair[0] = ids->first_row[numbers[i]];
                pair[1] = ids->first_row[first + i];
            }
            if (numbers[i] < known) {
                cr_note_repair(&alike, cr_line(sheet, ids->first_row[first + i]));
            }
            known += numbers[i] == known;
        }
    }
    alike.column = sheet->columns[column].name;
    cr_warn_of_repairs(reader, CR_SIMILAR_IDS, alike,
                       "the id '%.60s' differs from '%.60s' in %s %zu only in case or leading zeros, and they count as "
                       "two animals; if they are one, write them alike",
                       cr_cell_text(sheet, pair[1], column), cr_cell_text(sheet, pair[0], column), reader->line_word,
                       cr_line(sheet, pair[0]));
    reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_number_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, const bool *captured,
                              cr_ids *ids)
{
    cr_arena scratch = {0};
    cr_index known = {.arena = &scratch};
    bool all_loose = true;
    caprecap_status status = CAPRECAP_OK;

    *ids = (cr_ids){.of_row = cr_alloc(&reader->arena, sheet->row_count, sizeof(uint32_t)),
                    .first_row = cr_alloc(&reader->arena, sheet->row_count, sizeof(uint32_t))};
    for (size_t r = 0; r < sheet->row_count && status == CAPRECAP_OK && !reader->arena.failed && !scratch.failed;
         r += CR_INDEX_BATCH) {
        const size_t count = batch_size(r, sheet->row_count);
        const char *texts[CR_INDEX_BATCH];
        size_t numbers[CR_INDEX_BATCH];
        for (size_t i = 0; i < count; i++) {
            texts[i] = captured[r + i] ? cr_cell_text(sheet, r + i, column) : NULL;
        }
        status = cr_step(reader, CR_NUMBERING_IDS, r, sheet->row_count);
        cr_index_add_strings(&known, count, texts, numbers);
        for (size_t i = 0; i < count; i++) {
            ids->of_row[r + i] = (uint32_t)numbers[i];
            if (numbers[i] == ids->count) {
                ids->first_row[ids->count++] = (uint32_t)(r + i);
                warn_of_placeholder(reader, sheet, column, r + i);
                all_loose = all_loose && is_loose(cr_cell_text(sheet, r + i, column));
            }
        }
    }
    for (size_t r = 0; r < sheet->row_count && !reader->arena.failed; r++) {
        if (!captured[r]) {
            const char *id = cr_cell_text(sheet, r, column);
            ids->of_row[r] = (uint32_t)cr_index_find(&known, id, strlen(id));
        }
    }
    reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return all_loose || status != CAPRECAP_OK ? status : warn_of_alike_ids(reader, sheet, column, ids);
}

caprecap_status cr_find_ids(cr_reader *reader, cr_sheet *sheet, size_t *column)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_id);
    caprecap_status status = CAPRECAP_OK;

    if (given != NULL) {
        status = cr_named_column(reader, sheet, &cr_data_option_id, given, column);
    } else {
        *column = cr_find_role(reader, sheet, CR_ROLE_ID);
    }
    if (status != CAPRECAP_OK || *column == CR_NONE) {
        return status;
    }
    sheet->columns[*column].is_id = true;
    return cr_check_digits_kept(reader, sheet, *column, "id");
}

size_t cr_first_repeated_id(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t *earlier)
{
    cr_index ids = {.arena = &reader->arena};

    for (size_t r = 0; column != CR_NONE && r < sheet->row_count; r++) {
        const char *id = cr_cell_text(sheet, r, column);
        const size_t known = ids.count;
        if (!cr_is_missing(id) && cr_index_add(&ids, id, strlen(id)) < known) {
            *earlier = 0;
            while (strcmp(cr_cell_text(sheet, *earlier, column), id) != 0) {
                ++*earlier;
            }
            return r;
        }
    }
    return CR_NONE;
}

caprecap_status cr_refuse_repeated_ids(cr_reader *reader, const cr_sheet *sheet, size_t column)
{
    cr_index ids = {.arena = &reader->arena};
    uint32_t *first_row = column == CR_NONE ? NULL : cr_alloc(&reader->arena, sheet->row_count, sizeof *first_row);
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = 0; status == CAPRECAP_OK && first_row != NULL && r < sheet->row_count; r++) {
        const char *id = cr_cell_text(sheet, r, column);
        const size_t known = ids.count;
        const size_t number = cr_is_missing(id) ? CR_NONE : cr_index_add(&ids, id, strlen(id));
        if (number == known) {
            first_row[number] = (uint32_t)r;
        } else if (number < known) {
            status = cr_read_on(
                reader, cr_refuse_at(
                            reader, CR_REPEATED_ID, cr_cell_spot(sheet, r, column),
                            "the id '%.60s' is also in %s %zu, and a wide table has one row for each animal; merge the "
                            "rows, or name the right column with --id",
                            id, reader->line_word, cr_line(sheet, first_row[number])));
        }
    }
    return status;
}

void cr_keep_ids(cr_reader *reader, const cr_sheet *sheet, const uint32_t *rows)
{
    caprecap_dataset *data = reader->data;
    size_t column = 0;

    while (column < sheet->column_count && !sheet->columns[column].is_id) {
        column++;
    }
    for (size_t i = 0; column < sheet->column_count && i < data->history_count; i++) {
        const char *id = cr_cell_text(sheet, rows[i], column);
        if (!cr_is_missing(id)) {
            cr_dataset_set_id(data, &data->histories[i], id);
        }
    }
}
