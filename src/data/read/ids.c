#include "data/read/ids.h"

#include <string.h>

#include "core/words.h"
#include "data/read/alike_ids.h"
#include "data/read/roles.h"
#include "data/read/values.h"

bool cr_says_no_mark(const char *id)
{
    return !cr_is_digit(*id) && strpbrk(id, "0123456789") == NULL &&
           cr_is_one_of(id, "?|-|.|n/a|nan|null|none|no tag|notag|untagged|unmarked|unbanded|unringed|unknown|unk");
}

/* An empty value stands first, where its comma cannot pass for the sentence's. */
const char *cr_suggest_unmarked(cr_reader *reader, const char *ids)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_unmarked);

    if (given == NULL) {
        return cr_suggest(reader, &cr_data_option_unmarked, "%s", ids);
    }
    return cr_suggest(reader, &cr_data_option_unmarked, "%s,%s", *ids == '\0' ? ids : given,
                      *ids == '\0' ? given : ids);
}

/* Whether an id is in the list of --unmarked, which may be NULL. */
static bool is_unmarked(const char *list, const char *id)
{
    for (const char *at = list; at != NULL; at = strchr(at, ',') == NULL ? NULL : strchr(at, ',') + 1) {
        const char *item = cr_skip_blanks(at);
        size_t length = strcspn(item, ",");
        while (length > 0 && cr_is_blank(item[length - 1])) {
            length--;
        }
        if (cr_is_missing(id) ? length == 0 || (length == 2 && strncmp(item, "NA", 2) == 0)
                              : strncmp(id, item, length) == 0 && id[length] == '\0') {
            return true;
        }
    }
    return false;
}

caprecap_status cr_require_id(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column)
{
    const char *id = cr_cell_text(sheet, row, column);
    const char *name = sheet->columns[column].name;
    const bool missing = cr_is_missing(id);

    if ((!missing && !cr_is_error_value(id)) ||
        is_unmarked(cr_option_text(reader->options, &cr_data_option_unmarked), id)) {
        return CAPRECAP_OK;
    }
    id = missing ? "" : id;
    return cr_refuse_at(reader, missing ? CR_MISSING_VALUE : CR_BAD_VALUE, cr_cell_spot(sheet, row, column),
                        "'%.60s' is %s%s; fill it in, or give %s to count such animals in the catch as unmarked, or %s "
                        "to leave them out",
                        name, missing ? "missing" : "the spreadsheet's error ", id, cr_suggest_unmarked(reader, id),
                        cr_suggest(reader, &cr_data_option_where, "%s!=%s", name, id));
}

static void warn_of_placeholder(cr_reader *reader, const cr_sheet *sheet, size_t column, size_t row)
{
    const char *id = cr_cell_text(sheet, row, column);
    const char *name = sheet->columns[column].name;

    if (cr_says_no_mark(id)) {
        cr_warn_of_repairs(reader, CR_PLACEHOLDER_ID, (cr_repairs){1, cr_line(sheet, row), name},
                           "all rows with the id '%s' count as one animal; if they had no mark, give %s to count them "
                           "in the catch, or %s to leave them out",
                           id, cr_suggest_unmarked(reader, id),
                           cr_suggest(reader, &cr_data_option_where, "%s!=%s", name, id));
    }
}

/* Tags that are plain numbers, as most that machines read, cannot be alike without being the same. */
static bool is_loose(const char *id)
{
    char loose[CR_LONGEST_LOOSENED + 1];

    return strcmp(cr_loosen(id, loose), id) == 0;
}

typedef struct id_survey {
    cr_reader *reader;
    const cr_sheet *sheet;
    size_t column;
    cr_index known;
    const char *unmarked;
    bool is_merging; /* Ids that differ only in form are one. */
    bool all_loose;
} id_survey;

static caprecap_status number_batch(id_survey *survey, size_t first, const bool *captured, cr_ids *ids)
{
    const size_t count = cr_batch_size(first, survey->sheet->row_count);
    char room[CR_INDEX_BATCH][CR_LONGEST_LOOSENED + 1];
    const char *texts[CR_INDEX_BATCH] = {NULL};
    size_t numbers[CR_INDEX_BATCH];
    const caprecap_status status = cr_step(survey->reader, CR_NUMBERING_IDS, first, survey->sheet->row_count);

    for (size_t i = 0; i < count; i++) {
        const char *id = cr_cell_text(survey->sheet, first + i, survey->column);
        if (captured[first + i] && !is_unmarked(survey->unmarked, id)) {
            texts[i] = survey->is_merging ? cr_loosen(id, room[i]) : id;
        }
    }
    cr_index_add_strings(&survey->known, count, texts, numbers);
    for (size_t i = 0; status == CAPRECAP_OK && i < count; i++) {
        ids->of_row[first + i] = (uint32_t)numbers[i];
        if (numbers[i] == ids->count) {
            ids->first_row[ids->count++] = (uint32_t)(first + i);
            survey->all_loose = survey->all_loose && is_loose(texts[i]);
            warn_of_placeholder(survey->reader, survey->sheet, survey->column, first + i);
        }
    }
    return survey->known.arena->failed ? cr_reader_out_of_memory(survey->reader) : status;
}

/* Each capture that has no animal yet is one of its own. */
static caprecap_status add_unmarked(const id_survey *survey, const bool *captured, cr_ids *ids)
{
    cr_reader *reader = survey->reader;
    cr_repairs rows = {.column = survey->sheet->columns[survey->column].name};

    ids->unmarked = cr_alloc(&reader->arena, survey->sheet->row_count, sizeof *ids->unmarked);
    if (ids->unmarked == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t r = 0; r < survey->sheet->row_count; r++) {
        if (captured[r] && ids->of_row[r] == CR_NO_ROW) {
            ids->unmarked[ids->count] = true;
            ids->first_row[ids->count] = (uint32_t)r;
            ids->of_row[r] = (uint32_t)ids->count++;
            cr_note_repair(&rows, cr_line(survey->sheet, r));
        }
    }
    cr_warn_of_repairs(reader, CR_UNMARKED_ANIMALS, rows,
                       "an animal without a mark counts in the catch, and as not released");
    if (rows.count == 0) {
        cr_warn(&reader->warnings, CR_IDLE_OPTION, "--unmarked names no id that a capture has; check its spelling");
    }
    return CAPRECAP_OK;
}

caprecap_status cr_number_ids(cr_reader *reader, const cr_sheet *sheet, size_t column, const bool *captured,
                              cr_ids *ids)
{
    const char *unmarked = cr_option_text(reader->options, &cr_data_option_unmarked);
    cr_arena scratch = {0};
    id_survey survey = {.reader = reader,
                        .sheet = sheet,
                        .column = column,
                        .known = {.arena = &scratch},
                        .unmarked = unmarked,
                        .is_merging = cr_option_is(reader->options, &cr_data_option_ids, "loose"),
                        .all_loose = true};

    *ids = (cr_ids){.of_row = cr_alloc(&reader->arena, sheet->row_count, sizeof(uint32_t)),
                    .first_row = cr_alloc(&reader->arena, sheet->row_count, sizeof(uint32_t))};
    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r += CR_INDEX_BATCH) {
        status = number_batch(&survey, r, captured, ids);
    }
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        if (!captured[r]) {
            char room[CR_LONGEST_LOOSENED + 1];
            const char *cell = cr_cell_text(sheet, r, column);
            const char *id = survey.is_merging ? cr_loosen(cell, room) : cell;
            ids->of_row[r] = (uint32_t)cr_index_find(&survey.known, id, strlen(id));
        }
    }
    cr_arena_free(&scratch);
    if (status == CAPRECAP_OK && !survey.all_loose && !cr_option_given(reader->options, &cr_data_option_ids)) {
        status = cr_warn_of_alike_ids(reader, sheet, column, ids->count, ids->first_row);
    }
    return status != CAPRECAP_OK || unmarked == NULL ? status : add_unmarked(&survey, captured, ids);
}

caprecap_status cr_check_ids(cr_reader *reader, const cr_sheet *sheet, size_t column)
{
    cr_repairs damaged = {.column = sheet->columns[column].name};

    if (!cr_option_is(reader->options, &cr_data_option_ids, "text")) {
        return cr_check_digits_kept(reader, sheet, column, "id");
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (cr_is_scientific(cr_cell_text(sheet, r, column))) {
            cr_note_repair(&damaged, cr_line(sheet, r));
        }
    }
    cr_warn_of_repairs(reader, CR_DIGITS_LOST, damaged,
                       "an id in scientific notation was taken as it stands, so some animals may have merged");
    return CAPRECAP_OK;
}

double cr_share_of_single_ids(cr_reader *reader, const cr_sheet *sheet, size_t column)
{
    cr_arena scratch = {0};
    cr_index ids = {.arena = &scratch};
    bool *repeats = cr_alloc(&scratch, sheet->row_count, sizeof *repeats);
    size_t repeated = 0;

    for (size_t r = 0; r < sheet->row_count && !scratch.failed; r++) {
        const char *id = cr_cell_text(sheet, r, column);
        const size_t known = ids.count;
        const size_t number = cr_is_missing(id) ? CR_NONE : cr_index_add(&ids, id, strlen(id));
        if (number < known) {
            repeated += !repeats[number];
            repeats[number] = true;
        }
    }
    reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    return repeated == 0 ? 1 : (double)(ids.count - repeated) / (double)ids.count;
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
    return cr_check_ids(reader, sheet, *column);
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
            const size_t earlier = cr_line(sheet, first_row[number]);
            status = cr_read_on(
                reader,
                cr_refuse_at(reader, CR_REPEATED_ID, cr_cell_spot(sheet, r, column),
                             "the id '%.60s' is also in %s, and a wide table has one row for each animal; %smerge the "
                             "rows, or name the right column with --id%s",
                             id, cr_line_name(reader, earlier).text,
                             cr_part_of_line(&reader->parts, earlier) ==
                                     cr_part_of_line(&reader->parts, cr_line(sheet, r))
                                 ? ""
                                 : "if each file has its own occasions, add its year to their headers, as in 'May "
                                   "2020', and the files will be joined by id; otherwise ",
                             cr_find_role(reader, sheet, CR_ROLE_WHEN) == CR_NONE
                                 ? ""
                                 : "; if each row is one capture, give --from log"));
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
